//! The queues between a socket and a machine's thread. Both ways are bounded, so no client can fill the memory.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use axum::body::Bytes;
use link::{ClientId, MAX_MESSAGE_BYTES, Output, Role, Session};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc};

use super::runner::{Message, Runner};

/// What a message counts as, beside its length, so that tiny ones are bounded too.
const MESSAGE_OVERHEAD: usize = 4096;
/// A socket is not read while this much of what it sent is still to be answered.
const MOST_UNANSWERED_BYTES: usize = MAX_MESSAGE_BYTES + 1 + MESSAGE_OVERHEAD;
/// A client's next message waits while it has this much to read.
const MOST_UNREAD_BYTES: usize = 1 << 20;
/// Events cannot wait, so a client that leaves this many unread is cut off.
const MOST_UNREAD: usize = 4096;

/// A link message, with the room that it takes until it is answered.
pub(super) struct Letter {
    bytes: Bytes,
    room: OwnedSemaphorePermit,
}

/// The socket's way in. Dropping it disconnects the client.
pub(super) struct Inlet {
    runner: Arc<Runner>,
    key: u64,
    room: Arc<Semaphore>,
}

/// The socket's way out.
pub(super) struct Outlet {
    texts: mpsc::Receiver<String>,
    unread_bytes: Arc<AtomicUsize>,
}

/// The other end of both, as it is sent to the machine's thread.
pub(super) struct Arrival {
    pub key: u64,
    role: Role,
    texts: mpsc::Sender<String>,
    unread_bytes: Arc<AtomicUsize>,
}

pub(super) fn connect(runner: &Arc<Runner>, role: Role) -> (Inlet, Outlet) {
    static KEYS: AtomicU64 = AtomicU64::new(0);
    let key = KEYS.fetch_add(1, Ordering::Relaxed);
    let (sender, texts) = mpsc::channel(MOST_UNREAD);
    let unread_bytes = Arc::<AtomicUsize>::default();
    runner.send(Message::Join(Arrival { key, role, texts: sender, unread_bytes: unread_bytes.clone() }));
    let room = Arc::new(Semaphore::new(MOST_UNANSWERED_BYTES));
    (Inlet { runner: runner.clone(), key, room }, Outlet { texts, unread_bytes })
}

impl Inlet {
    pub(super) async fn send(&self, bytes: Bytes) {
        let size = (bytes.len() + MESSAGE_OVERHEAD).min(MOST_UNANSWERED_BYTES);
        if let Ok(room) = self.room.clone().acquire_many_owned(size as u32).await {
            self.runner.send(Message::Link(self.key, Letter { bytes, room }));
        }
    }

    /// Waits until all that was sent is answered.
    pub(super) async fn drain(&self) {
        drop(self.room.acquire_many(MOST_UNANSWERED_BYTES as u32).await);
    }
}

impl Drop for Inlet {
    fn drop(&mut self) {
        self.runner.send(Message::Leave(self.key));
    }
}

impl Outlet {
    /// The next reply or event; `None` once the client is disconnected.
    pub(super) async fn next(&mut self) -> Option<String> {
        let text = self.texts.recv().await?;
        self.unread_bytes.fetch_sub(text.len(), Ordering::Relaxed);
        Some(text)
    }
}

/// A connection as the machine's thread keeps it. Its messages are taken one at a time, so its replies are in order.
pub(super) struct Client {
    pub id: ClientId,
    arrival: Arrival,
    waiting: VecDeque<Letter>,
    in_hand: Option<OwnedSemaphorePermit>,
}

impl Client {
    pub(super) fn new(arrival: Arrival, session: &mut Session) -> Self {
        Self { id: session.connect(arrival.role), arrival, waiting: VecDeque::new(), in_hand: None }
    }

    pub(super) fn key(&self) -> u64 {
        self.arrival.key
    }

    pub(super) fn role(&self) -> Role {
        self.arrival.role
    }

    pub(super) fn queue(&mut self, letter: Letter) {
        self.waiting.push_back(letter);
    }

    pub(super) fn is_ready(&self) -> bool {
        let Arrival { texts, unread_bytes, .. } = &self.arrival;
        let keeps_up = texts.capacity() > MOST_UNREAD / 2 && unread_bytes.load(Ordering::Relaxed) < MOST_UNREAD_BYTES;
        keeps_up && self.in_hand.is_none() && !self.waiting.is_empty()
    }

    pub(super) fn serve_next(&mut self, session: &mut Session) {
        if let Some(Letter { bytes, room }) = self.waiting.pop_front() {
            self.in_hand = Some(room);
            session.receive(self.id, &bytes);
        }
    }

    /// Returns whether the client took it.
    pub(super) fn deliver(&mut self, output: Output) -> bool {
        let (text, _answered) = match output {
            Output::Reply(text) => (text, self.in_hand.take()),
            Output::Notification(text) => (Some(text), None),
        };
        text.is_none_or(|text| {
            self.arrival.unread_bytes.fetch_add(text.len(), Ordering::Relaxed);
            self.arrival.texts.try_send(text).is_ok()
        })
    }
}
