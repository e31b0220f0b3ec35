//! A thread and a clock for one machine.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Instant;

use anyhow::{Context, Result, anyhow};
use app::{Bytes, Description, Handle, Mode, Opened, Running, Seat, Subject};
use link::Session;
use machine::Message;

use super::connection::Queue;
use super::storage::Folder;
use crate::{files, tell};

/// The most that are passed on before the machine is given a step.
const MOST_COMMANDS: usize = 1024;

/// What a machine's thread is told.
pub(super) enum Command {
    Join(u64, Seat, Queue),
    Receive(u64, Bytes),
    Leave(u64),
    /// Its file was saved. This is the input that loads it, or why it cannot be read.
    Reload(Result<Message, String>),
    Stop,
}

/// The handle of a running machine. The machine stops when the last copy is dropped.
#[derive(Clone)]
pub(super) struct Runner(Arc<Shared>);

struct Shared {
    description: Description,
    commands: Sender<Command>,
    thread: Mutex<Option<JoinHandle<Result<()>>>>,
}

impl Runner {
    /// Returns at once. The machine takes up its kept work on its own thread, and its clients wait for that.
    pub(super) fn start(opened: Opened, mode: Mode) -> Result<Self> {
        Self::spawn(opened, mode, None, mpsc::channel().0)
    }

    /// Returns once the machine has said what work it goes on with, and has begun any recording.
    pub(super) fn start_and_wait(opened: Opened, mode: Mode, record: Option<PathBuf>) -> Result<Self> {
        let (begun, has_begun) = mpsc::channel();
        let runner = Self::spawn(opened, mode, record, begun)?;
        has_begun.recv().or_else(|_| runner.stop())?;
        Ok(runner)
    }

    fn spawn(opened: Opened, mode: Mode, record: Option<PathBuf>, begun: Sender<()>) -> Result<Self> {
        let (description, (commands, inbox)) = (opened.description(mode), mpsc::channel());
        let thread = thread::Builder::new().name(description.device.to_string()).spawn(move || {
            let mut running = Running::new(opened, mode, |name| Some(Folder::claim(name)));
            running.take_reports().iter().for_each(tell);
            let recording = record.map(|path| RecordingFile::begin(path, running.session())).transpose()?;
            let _ = begun.send(());
            run(running, recording, &inbox)
        })?;
        Ok(Self(Arc::new(Shared { description, commands, thread: Mutex::new(Some(thread)) })))
    }

    /// If the machine has stopped, the command is dropped, and that closes a connection that came with it.
    pub(super) fn send(&self, command: Command) {
        let _ = self.0.commands.send(command);
    }

    /// Stops the machine, once it has written what it has to.
    pub(super) fn stop(&self) -> Result<()> {
        self.send(Command::Stop);
        let (device, thread) =
            (self.description().device, self.0.thread.lock().ok().and_then(|mut thread| thread.take()));
        thread.map_or(Ok(()), |thread| thread.join().unwrap_or_else(|_| Err(anyhow!("the {device} failed"))))
    }
}

impl Handle for Runner {
    fn description(&self) -> &Description {
        &self.0.description
    }

    /// Each connection has a copy.
    fn is_in_use(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    fn is_alive(&self) -> bool {
        self.0.thread.lock().is_ok_and(|thread| thread.as_ref().is_some_and(|thread| !thread.is_finished()))
    }
}

fn run(
    mut running: Running<Queue, Folder>,
    mut recording: Option<RecordingFile>,
    inbox: &Receiver<Command>,
) -> Result<()> {
    let began = Instant::now();
    loop {
        let first = match running.next_step(began.elapsed()) {
            Some(wait) => inbox.recv_timeout(wait),
            None => inbox.recv().map_err(RecvTimeoutError::from),
        };
        let first = match first {
            Err(RecvTimeoutError::Disconnected) => Some(Command::Stop),
            first => first.ok(),
        };
        for command in first.into_iter().chain(inbox.try_iter().take(MOST_COMMANDS)) {
            match command {
                Command::Join(key, seat, queue) => running.join(key, seat, queue),
                Command::Receive(key, message) => running.receive(key, message),
                Command::Leave(key) => running.leave(key),
                Command::Reload(Ok(load)) => running.reload(load),
                Command::Reload(Err(text)) => running.report(Subject::File, text),
                Command::Stop => {
                    let kept = running.finish(began.elapsed()).map_err(Into::into);
                    running.take_reports().iter().for_each(tell);
                    return recording.map_or(Ok(()), |mut file| file.extend(running.session(), true)).and(kept);
                }
            }
        }
        running.step(began.elapsed());
        let complete = running.is_resting();
        if let Some(Err(error)) = recording.as_mut().map(|file| file.extend(running.session(), complete)) {
            running.report(Subject::Work, format!("{error:#}"));
        }
        running.take_reports().iter().for_each(tell);
    }
}

/// Written as it grows, so that a crash loses only its end.
struct RecordingFile {
    path: PathBuf,
    /// `None` after a failure.
    file: Option<File>,
}

impl RecordingFile {
    fn begin(path: PathBuf, session: &mut Session) -> Result<Self> {
        session.start_recording()?;
        let file = files::write_with(&path, |file| Ok(file.write_all(session.take_recorded(true).as_bytes())?))?;
        Ok(Self { path, file: Some(file) })
    }

    fn extend(&mut self, session: &mut Session, complete: bool) -> Result<()> {
        // Taken after a failure too, so that it does not pile up.
        let text = session.take_recorded(complete);
        let Some(mut file) = self.file.take() else { return Ok(()) };
        file.write_all(text.as_bytes()).with_context(|| format!("{}: the recording ends here", self.path.display()))?;
        self.file = Some(file);
        Ok(())
    }
}
