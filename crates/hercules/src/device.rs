//! One device line, with its two threads: one keeps the connection and reads it, the other presents attentions.
//!
//! The state is never locked during a call into Hercules that takes Hercules' own locks, nor while a socket blocks.

use std::mem::discriminant;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{io, thread};

use serde_json::{Value, json};

use crate::attentions::{Attention, Attentions, SenseBytes};
use crate::link::{Connection, Message, PATIENCE, Sender, Trouble};
use crate::target::Target;

const RECONNECT: Duration = Duration::from_millis(250);
const OFFER_AGAIN: Duration = Duration::from_millis(5);
/// A guest that starts one channel program after another leaves the device free for microseconds only. For this long
/// after each, a waiting attention is offered without pause.
const EAGER: Duration = Duration::from_millis(2);

/// How often Hercules is asked whether the device is still there. It does not say so itself.
const LOOK: Duration = Duration::from_millis(250);
/// Hyperion's `halt` does not say why it is called. Halt I/O concerns a channel program, and if none begins in this
/// time, it was a system reset.
const RESET_AFTER: Duration = Duration::from_millis(50);

/// What a device needs of Hercules.
pub(crate) trait Hercules: Send + Sync {
    fn log(&self, message: &str);

    /// Offers unsolicited status, and tells whether it was accepted.
    fn attention(&self, status: u8) -> bool;

    /// Whether the device has been neither detached nor replaced.
    fn is_attached(&self) -> bool;
}

/// Where the one outstanding request stands.
#[derive(Default)]
enum Exchange {
    #[default]
    Idle,
    Waiting,
    Answered(Result<Value, Trouble>),
    /// It was halted, and its answer is for nobody.
    Abandoned,
}

#[derive(Default)]
struct State {
    sender: Option<Sender>,
    exchange: Exchange,
    /// What the log said last, unless that was "ready".
    trouble: Option<Trouble>,
    attentions: Attentions,
    /// An attention is with Hercules, whose answer is not yet known.
    offering: bool,
    /// Hercules has called with a CCW.
    executing: bool,
    /// When the last channel program ended, unless another has begun.
    ended: Option<Instant>,
    /// Between a channel program's first CCW and its end.
    in_program: bool,
    /// Hercules wants that program to end.
    halted: bool,
    reset_due: Option<Instant>,
    retired: bool,
}

pub(crate) struct Device {
    target: Target,
    hercules: Box<dyn Hercules>,
    state: Mutex<State>,
    /// Wakes Hercules' threads.
    answered: Condvar,
    /// Wakes the thread that presents attentions.
    may_offer: Condvar,
}

type Guard<'a> = MutexGuard<'a, State>;

fn wait_while<'a>(signal: &Condvar, state: Guard<'a>, condition: impl FnMut(&mut State) -> bool) -> Guard<'a> {
    signal.wait_timeout_while(state, PATIENCE, condition).unwrap_or_else(PoisonError::into_inner).0
}

impl Device {
    /// Waits for the first attempt to connect, so that a guest that starts at once finds a running display ready.
    pub(crate) fn attach(target: Target, hercules: Box<dyn Hercules>) -> io::Result<Arc<Self>> {
        let (state, answered, may_offer) = Default::default();
        let device = Arc::new(Self { target, hercules, state, answered, may_offer });
        let spawn = |name: &str, work: fn(&Self)| {
            let own = Arc::clone(&device);
            thread::Builder::new().name(name.into()).spawn(move || work(&own)).inspect_err(|_| device.retire())
        };
        spawn("2250 link", Self::keep_connected)?;
        spawn("2250 attention", Self::present_attentions)?;
        drop(wait_while(&device.answered, device.lock(), |state| state.sender.is_none() && state.trouble.is_none()));
        Ok(device)
    }

    /// Ends both threads.
    pub(crate) fn retire(&self) {
        let mut state = self.lock();
        state.retired = true;
        state.sender.take().inspect(|sender| sender.hang_up());
        self.may_offer.notify_all();
        self.answered.notify_all();
    }

    /// Halt I/O, or a system reset. Hercules holds its locks, so this waits for nothing.
    pub(crate) fn halt(&self) {
        let mut state = self.lock();
        if state.in_program {
            state.halted = true;
        } else {
            state.reset_due = Some(Instant::now() + RESET_AFTER);
        }
        self.answered.notify_all();
        self.may_offer.notify_all();
    }

    pub(crate) fn is_halted(&self) -> bool {
        self.lock().halted
    }

    /// For Hercules' list of devices.
    pub(crate) fn describe(&self) -> String {
        let state = self.lock();
        let ready = state.sender.is_some() && state.trouble.is_none();
        format!("{} {}", self.target, if ready { "ready" } else { "not ready" })
    }

    fn lock(&self) -> Guard<'_> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sends a message and waits for its result. If there is none, the log says why.
    pub(crate) fn call(&self, method: &str, params: Value) -> Option<Value> {
        let mut state = self.lock();
        state = self.wait_for_display(state, |exchange| !matches!(exchange, Exchange::Idle));
        let sender = state.sender.clone().filter(|_| !state.halted)?;
        state.exchange = Exchange::Waiting;
        drop(state);
        if sender.send(method, params).is_err() {
            sender.hang_up();
        }
        let mut state = self.wait_for_display(self.lock(), |exchange| matches!(exchange, Exchange::Waiting));
        self.answered.notify_all();
        match std::mem::take(&mut state.exchange) {
            Exchange::Answered(Ok(result)) => return Some(result),
            Exchange::Answered(Err(trouble)) => {
                self.note(&mut state, trouble);
                // Connecting again ends in Device End, which the guest will be waiting for.
                sender.hang_up();
            }
            _ => state.exchange = Exchange::Abandoned,
        }
        None
    }

    /// Waits for as long as the display is connected, since to IBM's access method Intervention Required is permanent.
    fn wait_for_display<'a>(&'a self, state: Guard<'a>, is_busy: impl Fn(&Exchange) -> bool) -> Guard<'a> {
        let waits = |state: &mut State| is_busy(&state.exchange) && !state.halted && !state.retired;
        let mut state = wait_while(&self.answered, state, waits);
        if waits(&mut state) {
            self.hercules.log(&format!("LPN005I 2250 at {} is paused, and the guest waits for it", self.target));
        }
        self.answered.wait_while(state, waits).unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn report(&self, trouble: Trouble) {
        self.note(&mut self.lock(), trouble);
    }

    /// A command has been carried out. A reset ends JUMP's search with no event to tell of it.
    pub(crate) fn report_success(&self) {
        let mut state = self.lock();
        if matches!(state.trouble, Some(Trouble::Disabled | Trouble::Searching)) {
            self.note_ready(&mut state);
        }
    }

    /// Logs trouble once. An outage takes many forms, of which only a new kind of answer is news.
    fn note(&self, state: &mut State, trouble: Trouble) {
        let is_news =
            |old: &Trouble| !matches!(trouble, Trouble::Unreachable(_)) && discriminant(old) != discriminant(&trouble);
        if state.trouble.as_ref().is_none_or(is_news) && !state.retired {
            self.hercules.log(&format!("LPN002W 2250 at {} is not ready: {trouble}", self.target));
            state.trouble = Some(trouble);
        }
    }

    fn note_ready(&self, state: &mut State) {
        self.hercules.log(&format!("LPN001I 2250 at {} is ready", self.target));
        state.trouble = None;
    }

    fn recover(&self, state: &mut State) {
        self.note_ready(state);
        state.attentions.push(Attention::READY);
    }

    /// Does the work of a CCW. No attention is offered meanwhile.
    pub(crate) fn executing<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Done<'a>(&'a Device);
        impl Drop for Done<'_> {
            fn drop(&mut self) {
                self.0.lock().executing = false;
            }
        }
        let mut state = self.lock();
        (state.executing, state.in_program, state.ended, state.reset_due) = (true, true, None, None);
        drop(state);
        let _done = Done(self);
        work()
    }

    pub(crate) fn program_ended(&self) {
        let mut state = self.lock();
        (state.in_program, state.halted, state.ended) = (false, false, Some(Instant::now()));
        if !state.attentions.is_empty() {
            self.may_offer.notify_all();
        }
    }

    /// The sense bytes of the last attention, once. A quick guest asks before Hercules has said that it took it.
    pub(crate) fn take_sense(&self) -> Option<SenseBytes> {
        wait_while(&self.answered, self.lock(), |state| state.offering).attentions.take_sense()
    }

    fn keep_connected(&self) {
        while !self.lock().retired {
            let Err(trouble) = self.listen() else { return };
            let mut state = self.lock();
            state.sender = None;
            state.exchange = match std::mem::take(&mut state.exchange) {
                Exchange::Waiting => Exchange::Answered(Err(trouble.clone())),
                Exchange::Abandoned => Exchange::Idle,
                other => other,
            };
            self.note(&mut state, trouble);
            drop(state);
            self.answered.notify_all();
            thread::sleep(RECONNECT);
        }
    }

    /// Serves one connection to its end.
    fn listen(&self) -> Result<(), Trouble> {
        let (mut connection, backlog) = Connection::open(&self.target)?;
        let mut state = self.lock();
        if state.retired {
            return Ok(());
        }
        state.sender = Some(connection.sender.clone());
        if state.trouble.is_some() {
            self.recover(&mut state)
        } else {
            self.note_ready(&mut state)
        }
        backlog.attentions.into_iter().for_each(|attention| state.attentions.push(attention));
        state.attentions.announce_keys(backlog.locked_keyboards);
        loop {
            let has_attentions = !state.attentions.is_empty();
            drop(state);
            self.answered.notify_all();
            if has_attentions {
                self.may_offer.notify_all();
            }
            let message = connection.receive()?;
            state = self.lock();
            match (message, &state.exchange) {
                (Message::Attention(attention), _) => state.attentions.push(attention),
                (Message::Ready, _) => self.recover(&mut state),
                (Message::Reply(reply), Exchange::Waiting) => state.exchange = Exchange::Answered(reply),
                (Message::Reply(_), Exchange::Abandoned) => state.exchange = Exchange::Idle,
                (Message::Reply(reply), _) => drop(reply?),
            }
        }
    }

    fn present_attentions(&self) {
        while self.hercules.is_attached() {
            let mut state = self.lock();
            let now = Instant::now();
            if state.retired {
                return;
            }
            if state.reset_due.take_if(|due| *due <= now).is_some() {
                state.attentions = Attentions::default();
                drop(state);
                self.call("reset", json!({}));
                continue;
            }
            if let Some(status) = state.attentions.next(now).filter(|_| !state.executing && state.reset_due.is_none()) {
                state.offering = true;
                drop(state);
                let accepted = self.hercules.attention(status);
                state = self.lock();
                state.offering = false;
                self.answered.notify_all();
                if accepted {
                    state.attentions.accepted(Instant::now());
                }
                if accepted || state.ended.is_some_and(|ended| ended.elapsed() < EAGER) {
                    continue;
                }
            }
            let pause = if state.attentions.is_empty() && state.reset_due.is_none() { LOOK } else { OFFER_AGAIN };
            drop(self.may_offer.wait_timeout(state, pause));
        }
        self.retire();
    }
}
