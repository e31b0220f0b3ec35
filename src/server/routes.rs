//! The HTTP routes. The page's own URLs are all relative, so a proxy may put them under any prefix.

use std::sync::Arc;

use axum::body::{Body, to_bytes};
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use link::{Clock, Device, Options};
use rust_embed::Embed;
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::sync::Semaphore;

use super::guard::{self, Guard};
use super::hall::{Hall, MAIN};
use super::{gallery, socket};
use crate::load::{self, Program};

const MOST_UPLOAD_BYTES: usize = 32 << 20;
const MOST_NAME_BYTES: usize = 255;

#[derive(Embed)]
#[folder = "web/"]
struct Web;

pub(super) type Refusal = (StatusCode, String);

pub(super) fn router(hall: Arc<Hall>, guard: Guard) -> Router {
    Router::new()
        .route("/", get(async |headers| asset("index.html", &headers)))
        .route("/console", get(async |headers| asset("console.html", &headers)))
        .route("/{*path}", get(async |Path(path): Path<String>, headers| asset(&path, &headers)))
        .route("/api/gallery", get(describe))
        .route("/api/open", post(open))
        .route("/ws", get(socket::upgrade))
        .with_state(hall)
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

async fn describe(State(hall): State<Arc<Hall>>) -> Json<Value> {
    let main = hall.find(MAIN).ok().map(|main| json!({"device": main.device, "title": main.title}));
    Json(
        json!({"kiosk": hall.is_kiosk(), "main": main, "most_file_bytes": MOST_UPLOAD_BYTES, "systems": gallery::systems()}),
    )
}

#[derive(Deserialize)]
struct OpenQuery {
    name: String,
    device: Option<Device>,
}

/// Makes a machine of the file in the body. The name only says what kind it is, and what to call it.
async fn open(
    State(hall): State<Arc<Hall>>,
    Query(OpenQuery { name, device }): Query<OpenQuery>,
    body: Body,
) -> Result<Json<Value>, Refusal> {
    /// Reading a file takes a core and much memory, so files take turns.
    static TURNS: Semaphore = Semaphore::const_new(2);

    if hall.is_kiosk() {
        return Err((StatusCode::FORBIDDEN, "A kiosk opens no files.".into()));
    }
    if name.len() > MOST_NAME_BYTES {
        return Err((StatusCode::BAD_REQUEST, format!("A file's name is at most {MOST_NAME_BYTES} bytes long.")));
    }
    let _turn = TURNS.acquire().await;
    let bytes = to_bytes(body, MOST_UPLOAD_BYTES).await.map_err(|_| {
        let text = format!("{name}: the file is longer than the page's limit of {} MiB", MOST_UPLOAD_BYTES >> 20);
        (StatusCode::PAYLOAD_TOO_LARGE, text)
    })?;
    let opened = tokio::task::spawn_blocking(move || {
        let mut program = match Program::of_bytes(&name, &bytes, device, &Options::default(), Clock::Real) {
            Ok(program) => program,
            // The page asks which, and sends the file again.
            Err(error)
                if device.is_none()
                    && let devices @ [_, ..] = &load::possible_devices(&name, &bytes, &error)[..] =>
            {
                return Ok(Json(json!({"devices": devices})));
            }
            Err(error) => return Err((StatusCode::BAD_REQUEST, format!("{error:#}"))),
        };
        let warnings = std::mem::take(&mut program.warnings);
        let machine = hall.open(program).map_err(|error| (StatusCode::SERVICE_UNAVAILABLE, format!("{error:#}")))?;
        Ok(Json(json!({"machine": machine, "warnings": warnings})))
    });
    opened.await.map_err(|cause| (StatusCode::INTERNAL_SERVER_ERROR, cause.to_string()))?
}
