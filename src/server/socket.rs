//! A page's WebSocket: tube packets one way, and the link both ways.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::ws::{Message, Utf8Bytes, WebSocket};
use axum::extract::{Query, State, WebSocketUpgrade};
use axum::http::StatusCode;
use axum::response::Response;
use futures_util::stream::{SplitSink, SplitStream};
use futures_util::{SinkExt, StreamExt};
use link::{MAX_MESSAGE_BYTES, Role};
use serde::Deserialize;
use serde_json::json;
use tokio::sync::{Semaphore, watch};
use tokio::time::{Instant, sleep_until, timeout};

use super::connection::{self, Inlet, Outlet};
use super::hall::{Hall, MAIN};
use super::routes::Refusal;
use super::runner::Runner;
use super::screens::{Frame, notification};

const MOST_VIEWERS: usize = 256;
/// Between the frames of the gallery's small pictures.
const PREVIEW_INTERVAL: Duration = Duration::from_millis(66);
/// A viewer that takes nothing for this long is gone, and must not keep its machine awake.
const MOST_STALL: Duration = Duration::from_secs(120);

#[derive(Deserialize)]
pub(super) struct Place {
    machine: Option<String>,
    console: Option<u8>,
    /// Present for a picture in the gallery, which gets fewer frames and cannot work the machine.
    preview: Option<String>,
}

pub(super) async fn upgrade(
    State(hall): State<Arc<Hall>>,
    Query(place): Query<Place>,
    upgrade: WebSocketUpgrade,
) -> Result<Response, Refusal> {
    static SEATS: Semaphore = Semaphore::const_new(MOST_VIEWERS);

    let seat = SEATS.try_acquire().map_err(|_| {
        (StatusCode::SERVICE_UNAVAILABLE, format!("The server has {MOST_VIEWERS} viewers, which is the limit."))
    })?;
    let machine = place.machine.as_deref().unwrap_or(MAIN);
    let runner = hall.find(machine).map_err(|error| (StatusCode::NOT_FOUND, format!("{error:#}")))?;
    let consoles = runner.broadcast.consoles.clone();
    let console = place.console.unwrap_or(consoles.start);
    if !consoles.contains(&console) {
        return Err((StatusCode::NOT_FOUND, format!("This machine has no console {console}.")));
    }
    let hello = json!({
        "machine": machine,
        "device": runner.device,
        "title": runner.title,
        "hint": runner.hint,
        "console": console,
        "consoles": consoles.collect::<Vec<_>>(),
        "tube": runner.broadcast.tube,
        "kiosk": hall.is_kiosk(),
    });
    let role =
        if hall.is_kiosk() || place.preview.is_some() { Role::Visitor(console) } else { Role::Operator(console) };
    let upgrade = upgrade.max_message_size(MAX_MESSAGE_BYTES).max_frame_size(MAX_MESSAGE_BYTES);
    Ok(upgrade.read_buffer_size(4096).on_upgrade(async move |socket| {
        let viewer = Viewer::new(&runner, console, place.preview.is_some());
        attend(socket, viewer, connection::connect(&runner, role), notification("hello", &hello)).await;
        drop(seat);
    }))
}

async fn attend(socket: WebSocket, viewer: Viewer, (inlet, outlet): (Inlet, Outlet), hello: Utf8Bytes) {
    let (sink, stream) = socket.split();
    let heeded = !viewer.preview;
    tokio::select! {
        () = read(stream, &inlet, heeded) => {}
        _ = viewer.write(sink, outlet, hello) => {}
    }
}

async fn read(mut stream: SplitStream<WebSocket>, inlet: &Inlet, heeded: bool) {
    while let Some(Ok(message)) = stream.next().await {
        if heeded && matches!(message, Message::Text(_) | Message::Binary(_)) {
            inlet.send(message.into_data()).await;
        }
    }
}

type Notices = watch::Receiver<Option<Utf8Bytes>>;

struct Viewer {
    frames: watch::Receiver<Frame>,
    panel: Notices,
    clock: Notices,
    problem: Notices,
    preview: bool,
}

impl Viewer {
    fn new(runner: &Runner, console: u8, preview: bool) -> Self {
        let broadcast = &runner.broadcast;
        let index = usize::from(console - broadcast.consoles.start);
        Self {
            frames: join(&broadcast.frames[index]),
            panel: join(&broadcast.panels[index]),
            clock: join(&broadcast.clock),
            problem: join(&broadcast.problem),
            preview,
        }
    }

    /// Ends when the socket or the machine does.
    async fn write(
        mut self,
        mut sink: SplitSink<WebSocket, Message>,
        mut outlet: Outlet,
        hello: Utf8Bytes,
    ) -> Option<()> {
        let mut message = Some(Message::Text(hello));
        // The picture that the page has, which need not be sent again.
        let mut picture = None;
        let mut next_preview = Instant::now();
        loop {
            if let Some(message) = message {
                timeout(MOST_STALL, sink.send(message)).await.ok()?.ok()?;
            }
            let frame = async {
                if self.preview {
                    sleep_until(next_preview).await;
                }
                latest(&mut self.frames).await
            };
            message = tokio::select! {
                text = outlet.next() => Some(Message::text(text?)).filter(|_| !self.preview),
                panel = latest(&mut self.panel), if !self.preview => panel?.map(Message::Text),
                clock = latest(&mut self.clock), if !self.preview => clock?.map(Message::Text),
                problem = latest(&mut self.problem), if !self.preview => problem?.map(Message::Text),
                frame = frame => {
                    next_preview = Instant::now() + PREVIEW_INTERVAL;
                    encode(frame?, &mut picture)
                }
            };
        }
    }
}

fn encode(frame: Frame, picture: &mut Option<u64>) -> Option<Message> {
    let bytes = match frame {
        Frame::None => return None,
        Frame::Live(packet) if picture.replace(packet.picture) == Some(packet.picture) => packet.repeat,
        Frame::Live(packet) => packet.full,
        Frame::Still(bytes) => {
            *picture = None;
            bytes
        }
    };
    Some(Message::Binary(bytes))
}

/// A late joiner gets the present value at once.
fn join<T>(sender: &watch::Sender<T>) -> watch::Receiver<T> {
    let mut receiver = sender.subscribe();
    receiver.mark_changed();
    receiver
}

async fn latest<T: Clone>(receiver: &mut watch::Receiver<T>) -> Option<T> {
    receiver.changed().await.ok()?;
    Some(receiver.borrow_and_update().clone())
}
