//! A page's WebSocket: tube packets one way, and the link both ways.

use std::time::Duration;

use app::{Bytes, Handle, Mode, Place};
use axum::extract::ws::{Message, WebSocket};
use axum::extract::{Query, State, WebSocketUpgrade};
use axum::http::StatusCode;
use axum::response::Response;
use futures_util::stream::{SplitSink, SplitStream};
use futures_util::{SinkExt, StreamExt};
use link::{MAX_MESSAGE_BYTES, notification};
use machine::Done;
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::{Instant, timeout, timeout_at};

use super::SharedMachines;
use super::connection::{self, Outgoing, Receiver, Sender};
use super::routes::{Refusal, refusal};
use super::runner::Runner;

const MOST_VIEWERS: usize = 256;
/// Each is a thread that runs for one viewer.
const MOST_PRIVATE: usize = 32;
/// A viewer that takes nothing, or answers no ping, for this long is gone, and must not hold its machine.
const MOST_STALL: Duration = Duration::from_secs(120);
const PING_INTERVAL: Duration = Duration::from_secs(10);
/// A page cannot see pings, so it is sent `alive` when it has had nothing for this long.
const LONGEST_SILENCE: Duration = Duration::from_secs(3);

pub(super) async fn upgrade(
    State(machines): State<SharedMachines>,
    Query(place): Query<Place>,
    upgrade: WebSocketUpgrade,
) -> Result<Response, Refusal> {
    static VIEWERS: Semaphore = Semaphore::const_new(MOST_VIEWERS);

    let admitted = VIEWERS.try_acquire().map_err(|_| {
        (StatusCode::SERVICE_UNAVAILABLE, format!("The server has {MOST_VIEWERS} viewers, which is the limit."))
    })?;
    let own = admit_privately(&machines, &place)?;
    let runner = match own {
        Some(_) => Runner::start(machines.lock().open(&place).map_err(refusal)?, Mode::Private).map_err(refusal)?,
        None => find_or_start(&machines, &place).map_err(refusal)?,
    };
    let seat = runner.description().seat(&place).map_err(refusal)?;
    let upgrade = upgrade.max_message_size(MAX_MESSAGE_BYTES).max_frame_size(MAX_MESSAGE_BYTES);
    Ok(upgrade.read_buffer_size(4096).on_upgrade(async move |socket| {
        let ((sender, receiver), (sink, stream)) = (connection::connect(runner, seat), socket.split());
        tokio::select! {
            () = read(stream, &sender) => {}
            _ = write(sink, receiver) => {}
        }
        drop((admitted, own));
    }))
}

/// Whether a WebSocket would be seated. A browser does not tell a page why one was refused.
pub(super) async fn check(
    State(machines): State<SharedMachines>,
    Query(place): Query<Place>,
) -> Result<StatusCode, Refusal> {
    let seat = match admit_privately(&machines, &place)? {
        Some(_) => machines.lock().open(&place).and_then(|opened| opened.description(Mode::Private).seat(&place)),
        None => find_or_start(&machines, &place).map_err(refusal)?.description().seat(&place),
    };
    seat.map(|_| StatusCode::NO_CONTENT).map_err(refusal)
}

/// Room for a machine of the page's own, if it is to have one.
fn admit_privately(machines: &SharedMachines, place: &Place) -> Result<Option<SemaphorePermit<'static>>, Refusal> {
    static PRIVATE: Semaphore = Semaphore::const_new(MOST_PRIVATE);

    let full =
        |_| (StatusCode::SERVICE_UNAVAILABLE, format!("All {MOST_PRIVATE} of the server's spare machines are in use."));
    machines.lock().is_private(place).then(|| PRIVATE.try_acquire().map_err(full)).transpose()
}

/// An exhibit starts at its first visit.
fn find_or_start(machines: &SharedMachines, place: &Place) -> anyhow::Result<Runner> {
    let (mut machines, name) = (machines.lock(), place.machine());
    if let Some(runner) = machines.get(name) {
        return Ok(runner.clone());
    }
    let opened = machines.open(place)?;
    Ok(machines.start(name, opened, Runner::start)?.clone())
}

async fn read(mut stream: SplitStream<WebSocket>, sender: &Sender) {
    while let Ok(Some(Ok(message))) = timeout(MOST_STALL, stream.next()).await {
        if matches!(message, Message::Text(_) | Message::Binary(_)) {
            sender.send(message.into_data()).await;
        }
    }
}

/// Ends when the socket or the machine does.
async fn write(mut sink: SplitSink<WebSocket, Message>, mut receiver: Receiver) -> Option<()> {
    let (mut next_ping, mut last_sent) = (Instant::now() + PING_INTERVAL, Instant::now());
    loop {
        let message = if Instant::now() >= next_ping {
            next_ping = Instant::now() + PING_INTERVAL;
            Message::Ping(Bytes::new())
        } else {
            let next = timeout_at(last_sent + LONGEST_SILENCE, receiver.next()).await;
            last_sent = Instant::now();
            match next.unwrap_or_else(|_| Some(Outgoing::Text(notification("alive", &Done {}))))? {
                Outgoing::Text(text) => Message::text(text),
                Outgoing::Packet(packet) => Message::Binary(packet),
            }
        };
        timeout(MOST_STALL, sink.send(message)).await.ok()?.ok()?;
    }
}
