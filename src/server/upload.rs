//! Takes in a file from a page. One that comes slowly, or stops, holds only the memory of what has come.

use std::time::Duration;

use app::{MOST_UPLOAD_BYTES, Upload};
use axum::body::Body;
use axum::http::StatusCode;
use futures_util::StreamExt;
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::timeout;

use super::routes::{Refusal, refusal};

const MOST_STALL: Duration = Duration::from_secs(30);
/// Of all files that are arriving or waiting to be read.
const MOST_HELD_BYTES: usize = 16 * MOST_UPLOAD_BYTES;

static ROOM: Semaphore = Semaphore::const_new(MOST_HELD_BYTES);

pub(super) struct Received {
    pub bytes: Vec<u8>,
    room: SemaphorePermit<'static>,
}

pub(super) async fn receive(name: &str, body: Body) -> Result<Received, Refusal> {
    let refuse = |status, cause: &str| (status, format!("{name}: {cause}"));
    let take_room = |bytes: usize| {
        let cause = "the server is taking in too many files at once; try again soon";
        ROOM.try_acquire_many(bytes as u32).map_err(|_| refuse(StatusCode::SERVICE_UNAVAILABLE, cause))
    };
    let stalled =
        |_| refuse(StatusCode::REQUEST_TIMEOUT, &format!("nothing of it came for {} s", MOST_STALL.as_secs()));
    let (mut received, mut parts) = (Received { bytes: Vec::new(), room: take_room(0)? }, body.into_data_stream());
    while let Some(part) = timeout(MOST_STALL, parts.next()).await.map_err(stalled)? {
        let part = part.map_err(|_| refuse(StatusCode::BAD_REQUEST, "it was cut off on the way"))?;
        if received.bytes.len() + part.len() > MOST_UPLOAD_BYTES {
            return Err(refusal(Upload::too_large(name)));
        }
        received.room.merge(take_room(part.len())?);
        received.bytes.extend_from_slice(&part);
    }
    Ok(received)
}
