//! The queues between a socket and a machine's thread. Both ways are bounded, so no client can fill the memory.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};

use app::{Bytes, Outlet, Seat};
use link::MAX_MESSAGE_BYTES;
use tokio::sync::{Semaphore, mpsc};

use super::runner::{Command, Runner};

/// What a message counts as, beside its length, so that tiny ones are bounded too.
const MESSAGE_OVERHEAD: usize = 4096;
/// A socket is not read while this much of what it sent is still to be answered.
const MOST_UNANSWERED_BYTES: usize = MAX_MESSAGE_BYTES + 1 + MESSAGE_OVERHEAD;
/// A client's next message waits while it has this much to read.
const MOST_UNREAD_BYTES: usize = 1 << 20;
/// Events cannot wait, so a client that leaves this many unread is cut off.
const MOST_UNREAD: usize = 4096;

/// What there is for a socket to write.
pub(super) enum Outgoing {
    Text(String),
    Packet(Bytes),
}

/// How full the queues are.
struct Levels {
    /// For messages that are not answered yet.
    room: Semaphore,
    unread_bytes: AtomicUsize,
    unread_packet: AtomicBool,
}

/// The socket's way in. Dropping it disconnects the client.
pub(super) struct Sender {
    runner: Runner,
    key: u64,
    levels: Arc<Levels>,
}

/// The socket's way out.
pub(super) struct Receiver {
    outgoing: mpsc::Receiver<Outgoing>,
    levels: Arc<Levels>,
}

/// The machine's end of both.
pub(super) struct Queue {
    outgoing: mpsc::Sender<Outgoing>,
    levels: Arc<Levels>,
}

pub(super) fn connect(runner: Runner, seat: Seat) -> (Sender, Receiver) {
    static KEYS: AtomicU64 = AtomicU64::new(0);
    let key = KEYS.fetch_add(1, Ordering::Relaxed);
    let (sender, outgoing) = mpsc::channel(MOST_UNREAD);
    let room = Semaphore::new(MOST_UNANSWERED_BYTES);
    let levels = Arc::new(Levels { room, unread_bytes: 0.into(), unread_packet: false.into() });
    runner.send(Command::Join(key, seat, Queue { outgoing: sender, levels: levels.clone() }));
    (Sender { runner, key, levels: levels.clone() }, Receiver { outgoing, levels })
}

fn room_for(bytes: usize) -> usize {
    (bytes + MESSAGE_OVERHEAD).min(MOST_UNANSWERED_BYTES)
}

impl Sender {
    pub(super) async fn send(&self, message: Bytes) {
        if let Ok(room) = self.levels.room.acquire_many(room_for(message.len()) as u32).await {
            // The machine gives it back with the answer.
            room.forget();
            self.runner.send(Command::Receive(self.key, message));
        }
    }

    /// Waits until all that was sent is answered.
    pub(super) async fn drain(&self) {
        drop(self.levels.room.acquire_many(MOST_UNANSWERED_BYTES as u32).await);
    }
}

impl Drop for Sender {
    fn drop(&mut self) {
        self.runner.send(Command::Leave(self.key));
    }
}

impl Receiver {
    /// `None` once the client is disconnected.
    pub(super) async fn next(&mut self) -> Option<Outgoing> {
        let next = self.outgoing.recv().await?;
        match &next {
            Outgoing::Text(text) => _ = self.levels.unread_bytes.fetch_sub(text.len(), Ordering::Relaxed),
            Outgoing::Packet(_) => self.levels.unread_packet.store(false, Ordering::Relaxed),
        }
        Some(next)
    }
}

impl Outlet for Queue {
    fn send(&mut self, text: String) -> bool {
        self.levels.unread_bytes.fetch_add(text.len(), Ordering::Relaxed);
        self.outgoing.try_send(Outgoing::Text(text)).is_ok()
    }

    fn show(&mut self, packet: Bytes) {
        self.levels.unread_packet.store(true, Ordering::Relaxed);
        // There is room, unless the socket has closed.
        let _ = self.outgoing.try_send(Outgoing::Packet(packet));
    }

    fn has_shown(&self) -> bool {
        !self.levels.unread_packet.load(Ordering::Relaxed)
    }

    fn has_room(&self) -> bool {
        self.outgoing.capacity() > MOST_UNREAD / 2
            && self.levels.unread_bytes.load(Ordering::Relaxed) < MOST_UNREAD_BYTES
    }

    fn answered(&mut self, bytes: usize) {
        self.levels.room.add_permits(room_for(bytes));
    }
}

impl Drop for Queue {
    fn drop(&mut self) {
        self.levels.room.close();
    }
}
