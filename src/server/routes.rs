//! The HTTP routes. The page's own URLs are all relative, so a proxy may put them under any prefix.

use std::sync::Arc;

use app::{Cause, Gallery, Upload, UploadAnswer};
use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use link::Device;
use rust_embed::Embed;
use serde::Deserialize;
use tokio::sync::Semaphore;

use super::guard::{self, Guard};
use super::runner::Runner;
use super::{SharedMachines, socket, storage, upload};

#[derive(Embed)]
#[folder = "web/"]
struct Web;

pub(super) type Refusal = (StatusCode, String);

pub(super) fn refusal(error: impl Into<anyhow::Error>) -> Refusal {
    let error = error.into();
    let status = match error.downcast_ref::<app::Error>().map(app::Error::cause) {
        Some(Cause::NotFound) => StatusCode::NOT_FOUND,
        Some(Cause::Forbidden) => StatusCode::FORBIDDEN,
        Some(Cause::TooLarge) => StatusCode::PAYLOAD_TOO_LARGE,
        Some(Cause::Unavailable) | None => StatusCode::SERVICE_UNAVAILABLE,
        Some(_) => StatusCode::BAD_REQUEST,
    };
    (status, format!("{error:#}"))
}

pub(super) fn router(machines: SharedMachines, guard: Guard) -> Router {
    Router::new()
        .route("/", get(async |headers| asset("index.html", &headers)))
        .route("/console", get(async |headers| asset("console.html", &headers)))
        .route(guard::EMBED, get(async |headers| asset("console.html", &headers)))
        .route("/{*path}", get(async |Path(path): Path<String>, headers| asset(&path, &headers)))
        .route("/api/gallery", get(describe))
        .route("/api/open", post(open))
        .route("/api/seat", get(socket::check))
        .route("/ws", get(socket::upgrade))
        .with_state(machines)
        .layer(middleware::from_fn_with_state(Arc::new(guard), guard::stand))
}

fn asset(path: &str, request: &HeaderMap) -> Response {
    let Some(file) = Web::get(path) else { return (StatusCode::NOT_FOUND, "There is no such page.").into_response() };
    let tag = format!("\"{}\"", hex::encode(&file.metadata.sha256_hash()[..12]));
    if request.get(header::IF_NONE_MATCH).is_some_and(|known| *known == tag) {
        return StatusCode::NOT_MODIFIED.into_response();
    }
    let kind = format!("{}; charset=utf-8", file.metadata.mimetype());
    ([(header::CONTENT_TYPE, kind), (header::ETAG, tag)], file.data).into_response()
}

async fn describe(State(machines): State<SharedMachines>) -> Json<Gallery> {
    Json(machines.lock().gallery())
}

#[derive(Deserialize)]
struct OpenQuery {
    name: String,
    device: Option<Device>,
}

/// Makes a machine of the file in the body.
async fn open(
    State(machines): State<SharedMachines>,
    Query(OpenQuery { name, device }): Query<OpenQuery>,
    body: Body,
) -> Result<Json<UploadAnswer>, Refusal> {
    /// Reading a file takes a core and much memory, so files take turns.
    static TURNS: Semaphore = Semaphore::const_new(2);

    let mode = machines.lock().mode();
    Upload::admit(mode, &name).map_err(refusal)?;
    let received = upload::receive(&name, body).await?;
    let turn = TURNS.acquire().await;
    let start = move || -> anyhow::Result<_> {
        // Both are held until the work is done, even if the client leaves.
        let (_turn, received) = (turn, received);
        let mut opened = match Upload::open(mode, &name, &received.bytes, device)? {
            Upload::Opened(opened) => *opened,
            Upload::NeedsDevice(devices) => return Ok(UploadAnswer::Choice { devices }),
        };
        storage::find_origin(&mut opened);
        let (mut machines, warnings) = (machines.lock(), std::mem::take(&mut opened.warnings));
        if let Some(machine) = machines.doing(&opened).map(str::to_owned) {
            return Ok(UploadAnswer::Running { machine, warnings });
        }
        let machine = machines.next_file_name();
        machines.start(&machine, opened, Runner::start)?;
        Ok(UploadAnswer::Running { machine, warnings })
    };
    let answer = tokio::task::spawn_blocking(start).await;
    answer.map_err(|cause| (StatusCode::INTERNAL_SERVER_ERROR, cause.to_string()))?.map(Json).map_err(refusal)
}
