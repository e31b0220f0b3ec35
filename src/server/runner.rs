//! One machine on the real clock, in a thread of its own. With no client the thread sleeps, and the clock stands still.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use beam::Time;
use link::{Device, Output, Role, Session};
use phosphor::Tube;
use serde_json::{Value, json};

use super::connection::{Arrival, Client, Letter};
use super::pacer::Pacer;
use super::screens::{Broadcast, Screens, notification};
use crate::load::{Keeper, Program};
use crate::{draft, files, tell};

/// A finished refresh or an event waits at most this long to be sent.
const TICK: Duration = Duration::from_millis(4);
/// How often lamps and stills are looked at.
const STATE_INTERVAL: Duration = Duration::from_millis(25);
const KEEP_INTERVAL: Duration = Duration::from_secs(1);
/// The most that is run before messages are looked at again.
const LONGEST_RUN: Time = Time::from_ms(25);
/// A host's transfer may run this far ahead of the wall clock, since no sleep is as short as it is.
const MOST_LEAD: Time = Time::from_ms(2);

/// What a machine does besides running.
#[derive(Debug)]
pub(super) struct Duties {
    /// It starts again when it has been used and then left alone for this long.
    pub idle: Option<Duration>,
    pub record: Option<PathBuf>,
}

pub(super) enum Message {
    Join(Arrival),
    Link(u64, Letter),
    Leave(u64),
    /// Its file was saved. These are the parameters of `load`.
    Reload(Value),
    Stop,
}

/// The handle of a running machine. The machine stops when this is dropped.
pub(super) struct Runner {
    pub device: Device,
    pub title: String,
    pub hint: String,
    pub broadcast: Arc<Broadcast>,
    messages: Sender<Message>,
    thread: Mutex<Option<JoinHandle<Result<()>>>>,
}

impl Runner {
    pub(super) fn start(mut program: Program, duties: Duties) -> Result<Arc<Self>> {
        // A kiosk's visitors leave nothing behind.
        let keeper = if duties.idle.is_none() { draft::resume(&mut program) } else { None };
        let Program { mut session, title, hint, .. } = program;
        let device = session.machine().device();
        let tube = Tube::of(device.name()).ok_or_else(|| anyhow!("the {device} has no tube"))?;
        let broadcast = Arc::new(Broadcast::new(tube, session.machine().consoles()));
        let recording = duties.record.map(|path| RecordingFile::begin(path, &mut session)).transpose()?;
        let wall = Instant::now();
        let running = Running {
            pacer: Pacer::new(wall, session.now(), 0.0),
            jumps: session.pace().jumps,
            session,
            screens: Screens::new(broadcast.clone()),
            clients: Vec::new(),
            recording,
            keeper,
            keeper_failed: false,
            idle: duties.idle,
            last_used: None,
            last_state: wall,
            last_kept: wall,
        };
        let (messages, inbox) = mpsc::channel();
        let thread = thread::Builder::new().name(device.to_string()).spawn(move || running.run(&inbox))?;
        Ok(Arc::new(Self { device, title, hint, broadcast, messages, thread: Mutex::new(Some(thread)) }))
    }

    /// If the machine has stopped, the message is dropped, and that closes a connection that came with it.
    pub(super) fn send(&self, message: Message) {
        let _ = self.messages.send(message);
    }

    pub(super) fn is_alive(&self) -> bool {
        self.thread.lock().is_ok_and(|thread| thread.as_ref().is_some_and(|thread| !thread.is_finished()))
    }

    pub(super) fn is_in_use(&self) -> bool {
        self.broadcast.frames.iter().any(|frames| frames.receiver_count() > 0)
    }

    pub(super) fn stop(&self) -> Result<()> {
        self.send(Message::Stop);
        let thread = self.thread.lock().ok().and_then(|mut thread| thread.take());
        thread.map_or(Ok(()), |thread| thread.join().unwrap_or_else(|_| Err(anyhow!("the {} failed", self.device))))
    }
}

/// Written as it grows, so that a crash loses only its end.
struct RecordingFile {
    path: PathBuf,
    file: File,
}

impl RecordingFile {
    fn begin(path: PathBuf, session: &mut Session) -> Result<Self> {
        session.start_recording()?;
        let file = files::write_with(&path, |file| Ok(file.write_all(session.take_recorded(true).as_bytes())?))?;
        Ok(Self { path, file })
    }

    fn extend(&mut self, session: &mut Session, complete: bool) -> Result<()> {
        let written = self.file.write_all(session.take_recorded(complete).as_bytes());
        written.with_context(|| format!("{}: the recording ends here", self.path.display()))
    }
}

struct Running {
    session: Session,
    pacer: Pacer,
    jumps: u64,
    screens: Screens,
    clients: Vec<Client>,
    recording: Option<RecordingFile>,
    keeper: Option<Keeper>,
    keeper_failed: bool,
    idle: Option<Duration>,
    /// When the last message came, if one has since the last restart.
    last_used: Option<Instant>,
    last_state: Instant,
    last_kept: Instant,
}

impl Running {
    fn run(mut self, inbox: &Receiver<Message>) -> Result<()> {
        loop {
            let first = match self.patience() {
                Some(patience) => inbox.recv_timeout(patience),
                None => inbox.recv().map_err(RecvTimeoutError::from),
            };
            let first = match first {
                Err(RecvTimeoutError::Disconnected) => Some(Message::Stop),
                first => first.ok(),
            };
            self.restart_if_idle();
            self.catch_up();
            for message in first.into_iter().chain(inbox.try_iter().take(1024)) {
                match message {
                    Message::Join(arrival) => self.clients.push(Client::new(arrival, &mut self.session)),
                    Message::Link(key, letter) => self.queue(key, letter),
                    Message::Leave(key) => self.disconnect(key),
                    Message::Reload(params) => self.reload(params),
                    Message::Stop => return self.finish(),
                }
            }
            self.serve_clients();
            self.follow_pace();
            self.publish();
        }
    }

    /// How long there is nothing to do, unless a message comes.
    fn patience(&self) -> Option<Duration> {
        if self.clients.is_empty() {
            return None;
        }
        let (wall, now) = (Instant::now(), self.session.now());
        if self.clients.iter().any(Client::is_ready) {
            return Some(Duration::ZERO);
        }
        let next = self.session.deadline().unwrap_or(Time::NEVER).min(now + LONGEST_RUN);
        Some(self.pacer.until(wall, next).map_or(STATE_INTERVAL, |wait| wait.min(TICK)))
    }

    fn catch_up(&mut self) {
        let now = self.session.now();
        let due = self.pacer.due(Instant::now(), now).min(now + LONGEST_RUN);
        if due > now {
            self.session.advance(due, &mut self.screens);
        }
        self.screens.publish_frames(self.session.now());
        self.deliver();
    }

    fn queue(&mut self, key: u64, letter: Letter) {
        if let Some(client) = self.clients.iter_mut().find(|client| client.key() == key) {
            client.queue(letter);
            self.last_used = Some(Instant::now());
        }
    }

    fn disconnect(&mut self, key: u64) {
        // What it sent last, a key for one, still counts.
        self.serve_clients();
        let Some(client) = self.clients.extract_if(.., |client| client.key() == key).next() else { return };
        self.session.disconnect(client.id);
        // A page that is closed in the debugger must not leave the next visitor a frozen machine.
        let can_debug = |client: &Client| !matches!(client.role(), Role::Visitor(_));
        if matches!(client.role(), Role::Operator(_)) && !self.clients.iter().any(can_debug) {
            self.session.leave_debugger();
        }
    }

    /// Takes the clients' messages in turn, for up to a tick.
    fn serve_clients(&mut self) {
        let began = Instant::now();
        while self.clients.iter().any(Client::is_ready) && began.elapsed() < TICK {
            for client in self.clients.iter_mut().filter(|client| client.is_ready()) {
                client.serve_next(&mut self.session);
            }
            self.follow_pace();
            let limit = self.pacer.due(Instant::now(), self.session.now()) + MOST_LEAD;
            let limit = limit.min(self.session.now() + MOST_LEAD);
            while let Some(deadline) = self.session.deadline().filter(|&deadline| deadline <= limit)
                && self.pacer.speed() == 1.0
                && !self.session.pace().paused
            {
                self.session.advance(deadline, &mut self.screens);
            }
            self.deliver();
        }
    }

    fn deliver(&mut self) {
        for (id, output) in self.session.take_outputs() {
            let Some(index) = self.clients.iter().position(|client| client.id == id) else { continue };
            if !self.clients[index].deliver(output) {
                self.clients.remove(index);
                self.session.disconnect(id);
            }
        }
    }

    /// Starts, stops or slows the clock, as the debugger and the number of clients want.
    fn follow_pace(&mut self) {
        let pace = self.session.pace();
        let speed = if pace.paused || self.clients.is_empty() { 0.0 } else { pace.speed };
        if speed != self.pacer.speed() || pace.jumps != self.jumps {
            self.pacer = Pacer::new(Instant::now(), self.session.now(), speed);
            self.jumps = pace.jumps;
            self.screens.start_afresh(speed == 1.0);
        }
    }

    fn publish(&mut self) {
        let wall = Instant::now();
        let going_to_sleep = self.clients.is_empty();
        if going_to_sleep || wall - self.last_state >= STATE_INTERVAL {
            self.last_state = wall;
            self.screens.follow_viewers();
            self.screens.publish_state(&self.session);
            if let Err(error) = self.record(going_to_sleep) {
                self.report(&error);
            }
        }
        if going_to_sleep || wall - self.last_kept >= KEEP_INTERVAL {
            self.last_kept = wall;
            match (self.keep(), self.keeper_failed) {
                (Err(error), false) => self.report(&error),
                (Ok(()), true) => self.screens.broadcast().set_problem(None),
                _ => return,
            }
            self.keeper_failed = !self.keeper_failed;
        }
    }

    fn record(&mut self, complete: bool) -> Result<()> {
        let Some(mut recording) = self.recording.take() else {
            // After a failure, so that the text does not pile up.
            self.session.take_recorded(false);
            return Ok(());
        };
        recording.extend(&mut self.session, complete)?;
        self.recording = Some(recording);
        Ok(())
    }

    fn keep(&mut self) -> Result<()> {
        self.keeper.as_mut().map_or(Ok(()), |keeper| keeper(&mut self.session))
    }

    fn restart_if_idle(&mut self) {
        if self.last_used.zip(self.idle).is_some_and(|(used, idle)| used.elapsed() >= idle) {
            self.last_used = None;
            if let Err(error) = self.session.call("restart", Value::Null) {
                self.report(&error.into());
            }
            let idle = notification("idle", &json!({}));
            for page in self.clients.iter_mut().filter(|client| client.role() != Role::Program) {
                page.deliver(Output::Notification(idle.to_string()));
            }
        }
    }

    fn reload(&mut self, params: Value) {
        match self.session.call("load", params) {
            Ok(_) => self.screens.broadcast().set_problem(None),
            Err(error) => self.report(&error.into()),
        }
    }

    fn report(&self, error: &anyhow::Error) {
        let text = format!("{error:#}");
        tell(&text);
        self.screens.broadcast().set_problem(Some(&text));
    }

    fn finish(mut self) -> Result<()> {
        self.record(true).and(self.keep())
    }
}
