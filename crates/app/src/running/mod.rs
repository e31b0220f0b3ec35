//! One machine on the real clock. While nobody needs it, it rests and its clock stands still.

mod client;
mod company;
mod pacer;
mod screens;

use std::time::Duration;

use beam::{Dark, Time};
use bytes::Bytes;
use link::{Output, Role, Session, notification};
use machine::{Done, Message, Restart};

use self::client::Client;
pub use self::client::Outlet;
use self::company::Census;
pub(crate) use self::company::Company;
use self::pacer::Pacer;
pub(crate) use self::screens::Problem;
use self::screens::Screens;
pub use self::screens::Subject;
use crate::keeper::Keeper;
use crate::{Description, Error, Handle, Mode, Opened, Seat, Storage, WorkName};

/// A finished refresh or an event waits at most this long to be sent.
const TICK: Duration = Duration::from_millis(4);
/// How often lamps, stills and work are looked at.
const STATE_INTERVAL: Duration = Duration::from_millis(25);
/// A machine whose tube is out of sight runs on for this long after a message, so that keys and lamps still answer.
const LINGER: Duration = Duration::from_secs(1);
/// A program has taken the last key or stroke by this long after it.
const SETTLING: Time = Time::from_ms(700);
/// The most that is run before messages are looked at again.
const LONGEST_RUN: Time = Time::from_ms(25);
/// A host's transfer may run this far ahead of the wall clock, since no sleep is as short as it is.
const MOST_LEAD: Time = Time::from_ms(2);

/// A machine on the real clock, with its clients.
///
/// Its front end passes on what happens, then calls [`Self::step`], and calls that again when [`Self::next_step`] says.
/// The wall clock is the time since any moment that the front end likes.
pub struct Running<O, S> {
    description: Description,
    session: Session,
    pacer: Pacer,
    jumps: u64,
    screens: Screens,
    clients: Vec<Client<O>>,
    keeper: Option<Keeper<S>>,
    /// Why work is not being kept.
    not_kept: Option<String>,
    awake: bool,
    /// When the last message was taken, if one has been since the last restart.
    last_used: Option<Duration>,
    /// When someone last left who may have been in the middle of a stroke.
    last_left: Option<Duration>,
    follows_file: bool,
    /// Whether it is a kiosk's recording, which begins anew for whoever finds it with no one there.
    is_film: bool,
    next_state: Duration,
    reports: Vec<String>,
}

impl<O: Outlet, S: Storage> Running<O, S> {
    /// If the machine's work is to be kept, `storage` is asked for a place, and the machine takes up what is there.
    pub fn new(opened: Opened, mode: Mode, storage: impl FnOnce(&WorkName) -> Option<S>) -> Self {
        let (description, mut session) = (opened.description(mode), opened.session);
        let is_film = mode.idle().is_some() && session.is_replaying();
        if mode.idle().is_some() {
            session.mark_start();
        }
        let storage = description.work.clone().and_then(|name| Some((storage(&name)?, name)));
        let mut running = Self {
            pacer: Pacer::new(Duration::ZERO, session.now(), 0.0),
            jumps: session.pace().jumps,
            session,
            screens: Screens::new(description.tube, description.consoles.clone()),
            description,
            clients: Vec::new(),
            keeper: None,
            not_kept: None,
            awake: false,
            last_used: None,
            last_left: None,
            follows_file: false,
            is_film,
            next_state: Duration::ZERO,
            reports: Vec::new(),
        };
        running.keeper = storage.map(|(storage, name)| running.resume(storage, name));
        running
    }

    fn resume(&mut self, storage: S, name: WorkName) -> Keeper<S> {
        let (keeper, warnings) = Keeper::resume(storage, name, &mut self.session);
        if !warnings.is_empty() {
            self.screens.set_problem(Subject::Work, Some(&warnings.join("\n")));
        }
        self.reports.extend(warnings.iter().map(|warning| format!("warning: {warning}")));
        keeper
    }

    /// What it is.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// For what only its front end does, such as recording to a file.
    pub fn session(&mut self) -> &mut Session {
        &mut self.session
    }

    /// Adds a client, which its front end knows by `key`.
    pub fn join(&mut self, key: u64, seat: Seat, outlet: O) {
        if self.is_film && self.clients.is_empty() {
            self.start_over();
        }
        self.clients.push(Client::new(key, seat, outlet, &mut self.session));
        self.next_state = Duration::ZERO;
    }

    /// Queues one of a client's link messages.
    pub fn receive(&mut self, key: u64, message: Bytes) {
        if let Some(client) = self.clients.iter_mut().find(|client| client.key == key) {
            client.queue(message);
        }
    }

    /// A client has gone. What it sent last still counts.
    pub fn leave(&mut self, key: u64) {
        self.clients.iter_mut().filter(|client| client.key == key).for_each(|client| client.leaving = true);
    }

    /// Shows a newer version of its file, by the input that [`List::load`](crate::List::load) gives.
    pub fn reload(&mut self, load: Message) {
        self.follows_file = true;
        match self.session.reload(load) {
            Ok(()) => self.screens.set_problem(Subject::File, None),
            Err(error) => self.report(Subject::File, error.to_string()),
        }
    }

    /// Tells its pages, and its owner through [`Self::take_reports`], of something that is wrong.
    pub fn report(&mut self, subject: Subject, text: String) {
        self.screens.set_problem(subject, Some(&text));
        self.reports.push(text);
    }

    /// Lines for whoever started it.
    pub fn take_reports(&mut self) -> Vec<String> {
        let news = self.keeper.iter_mut().flat_map(|keeper| keeper.news.drain(..));
        self.reports.drain(..).chain(news).collect()
    }

    /// Runs up to the wall clock, takes a message from each client, and sends what there is.
    pub fn step(&mut self, wall: Duration) {
        self.restart_if_idle(wall);
        self.catch_up(wall);
        self.serve_clients(wall);
        for failure in self.session.take_failures() {
            self.report(Subject::File, format!("{}: {failure}", self.description.title));
        }
        // Going back past a save does not undo it in the file.
        if let Some(load) = self.session.take_discarded_load().filter(|_| self.follows_file) {
            self.reload(load);
        }
        self.remove_leavers(wall);
        let was_awake = self.awake;
        self.follow_pace(wall);
        self.publish(wall, was_awake && !self.awake);
    }

    /// How long there is nothing to do, unless something happens. `None` is for ever.
    pub fn next_step(&self, wall: Duration) -> Option<Duration> {
        if self.clients.iter().any(|client| client.is_ready() || client.leaving) {
            return Some(Duration::ZERO);
        }
        if !self.awake {
            return self.idle_at().filter(|_| !self.clients.is_empty()).map(|time| time.saturating_sub(wall));
        }
        let next = self.session.deadline().unwrap_or(Time::NEVER).min(self.session.now() + LONGEST_RUN);
        Some(self.pacer.until(wall, next).map_or(STATE_INTERVAL, |wait| wait.min(TICK)))
    }

    /// Whether its clock stands still because nobody needs it.
    pub fn is_resting(&self) -> bool {
        !self.awake
    }

    /// Takes the messages that can still be taken, and keeps the last of its users' work, before it is dropped.
    pub fn finish(&mut self, wall: Duration) -> Result<(), Error> {
        while self.clients.iter().any(Client::is_ready) {
            self.serve_clients(wall);
        }
        let Some(keeper) = &mut self.keeper else { return Ok(()) };
        // A stroke that is on the tube ends where it is.
        self.clients.drain(..).for_each(|client| self.session.disconnect(client.id));
        self.session.leave_debugger();
        self.session.return_to_present();
        if self.awake && !self.session.is_replaying() {
            self.session.advance(self.session.now() + SETTLING, &mut Dark);
        }
        keeper.finish(&mut self.session, wall);
        keeper.failure().map_or(Ok(()), |text| Err(Error::input(text)))
    }

    fn catch_up(&mut self, wall: Duration) {
        let now = self.session.now();
        let due = self.pacer.due(wall, now).min(now + LONGEST_RUN);
        if due > now {
            self.session.advance(due, &mut self.screens);
        }
        self.screens.update_frames(self.session.now());
        self.deliver();
    }

    fn serve_clients(&mut self, wall: Duration) {
        if !self.clients.iter().any(Client::is_ready) {
            return;
        }
        for client in self.clients.iter_mut().filter(|client| client.is_ready()) {
            client.serve_next(&mut self.session);
        }
        self.last_used = Some(wall);
        self.follow_pace(wall);
        let limit = self.pacer.due(wall, self.session.now()).min(self.session.now()) + MOST_LEAD;
        while let Some(deadline) = self.session.deadline().filter(|&deadline| deadline <= limit)
            && self.pacer.speed() == 1.0
            && !self.session.pace().paused
        {
            self.session.advance(deadline, &mut self.screens);
        }
        self.deliver();
    }

    fn deliver(&mut self) {
        for (id, output) in self.session.take_outputs() {
            if let Some(client) = self.clients.iter_mut().find(|client| client.id == id) {
                client.deliver(output);
            }
        }
        self.clients.iter_mut().for_each(|client| client.follow_batch(&self.session));
    }

    fn remove_leavers(&mut self, wall: Duration) {
        while let Some(index) = self.clients.iter().position(|client| client.leaving && !client.is_ready()) {
            let client = self.clients.remove(index);
            self.session.disconnect(client.id);
            // A page that is closed in the debugger must not leave the next visitor a frozen machine.
            let can_debug = |client: &Client<O>| !matches!(client.role, Role::Visitor(_));
            if matches!(client.role, Role::Operator(_)) && !self.clients.iter().any(can_debug) {
                self.session.leave_debugger();
            }
            if self.keeper.is_some() && !client.is_preview() {
                // A worker may end with its last page.
                self.keep(wall, true);
                self.last_left = Some(wall);
            }
        }
    }

    /// Starts, stops or slows the clock, as the debugger and the clients want, and draws only what is looked at.
    fn follow_pace(&mut self, wall: Duration) {
        let (clients, session, pace) = (&self.clients, &self.session, self.session.pace());
        let last = self.last_used.filter(|_| !clients.is_empty()).max(self.last_left);
        let lingers = last.is_some_and(|last| wall < last + LINGER);
        self.awake = lingers || clients.iter().any(|client| client.keeps_awake(session));
        let speed = if pace.paused || !self.awake { 0.0 } else { pace.speed };
        if speed != self.pacer.speed() || pace.jumps != self.jumps {
            self.pacer = Pacer::new(wall, session.now(), speed);
            self.jumps = pace.jumps;
            self.screens.start_afresh(speed == 1.0);
        }
        self.screens.follow(
            session.now(),
            |console| clients.iter().any(|client| client.looks_at(session) == Some(console)),
            |console| clients.iter().any(|client| client.sits_at() == Some(console)),
        );
    }

    fn publish(&mut self, wall: Duration, going_to_rest: bool) {
        if !self.awake || wall >= self.next_state {
            self.next_state = wall + STATE_INTERVAL;
            self.screens.update_state(&self.session);
            self.keep(wall, going_to_rest);
            let census = Census::of(self.clients.iter().filter_map(Client::person));
            self.clients.iter_mut().for_each(|client| client.tell_of_company(&census, &self.session));
        }
        for client in &mut self.clients {
            client.bring_up_to_date(&self.screens, &self.session, wall);
        }
    }

    fn keep(&mut self, wall: Duration, urgent: bool) {
        let Some(keeper) = &mut self.keeper else { return drop(self.session.take_saves()) };
        keeper.keep(&mut self.session, wall, urgent);
        let failure = keeper.failure();
        match (&self.not_kept, &failure) {
            (None, Some(text)) => self.report(Subject::Work, text.clone()),
            (Some(_), None) => self.screens.set_problem(Subject::Work, None),
            _ => {}
        }
        self.not_kept = failure;
    }

    fn idle_at(&self) -> Option<Duration> {
        Some(self.last_used? + self.description.mode.idle()?)
    }

    /// Returns whether it could. The file may have been saved since the start, and then only a restart has it as it is.
    fn start_over(&mut self) -> bool {
        let has = !self.follows_file && self.session.start_over();
        if has {
            // At a standstill, so that the next step sets the pace anew.
            self.pacer = Pacer::new(Duration::ZERO, self.session.now(), 0.0);
            self.screens.start_afresh(false);
        }
        has
    }

    fn restart_if_idle(&mut self, wall: Duration) {
        if self.idle_at().is_some_and(|time| wall >= time) {
            self.last_used = None;
            if !self.start_over()
                && let Err(error) = self.session.send(Message::new(Restart {}))
            {
                self.report(Subject::File, error.to_string());
            }
            for page in self.clients.iter_mut().filter(|client| client.sits_at().is_some()) {
                page.deliver(Output::Notification(notification("idle", &Done {})));
            }
        }
    }
}

/// For a front end with one thread, which holds its machines themselves.
impl<O, S> Handle for Running<O, S> {
    fn description(&self) -> &Description {
        &self.description
    }

    fn is_in_use(&self) -> bool {
        !self.clients.is_empty()
    }
}
