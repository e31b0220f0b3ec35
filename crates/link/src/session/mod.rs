//! A machine, its clock and its clients.

mod batch;
mod client;
mod dispatch;
mod hands;
mod methods;
mod people;
mod recorders;
mod work;

use std::collections::{BTreeMap, VecDeque};

use beam::{Dark, Sink, Stroke, Time};
use machine::{Data, Message, Reply, Schemas};
use serde_json::{Value, json};

use self::batch::Batch;
use self::client::{Client, Tracer};
pub use self::client::{ClientId, Role};
use self::hands::Hold;
pub use self::methods::ClockReading;
pub use self::people::Standing;
use self::recorders::Recorders;
use self::work::Drawer;
use crate::debugger::{Debugger, Stop};
use crate::rpc::{self, Answer, Received, Refusal, Request};
use crate::timeline::{Person, Timeline};
use crate::{Error, Machine, Pace, Recording};

/// Events are handed out at least this often, which bounds how many pile up.
const SLICE: Time = Time::from_ms(100);
/// The client that [`Session::call`] speaks as.
const OWNER: ClientId = ClientId(0);

/// Who moves a session's time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// The messages: time moves in `run` and for the length of a transfer.
    Stepped,
    /// The session's owner, by [`Session::advance`].
    Real,
}

/// What a session has for a client.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    /// One of its messages is done with. Each gives one of these, with no text if it wanted no reply.
    Reply(Option<String>),
    /// An event that it subscribed to.
    Notification(String),
}

/// A message whose reply is not yet due.
#[derive(Debug)]
struct Waiting<T> {
    client: ClientId,
    id: Option<Value>,
    on: T,
}

/// A machine that clients send messages to.
pub struct Session {
    clock: Clock,
    /// The machine as it was given, for a recording that has to begin at power-on.
    pristine: Machine,
    timeline: Timeline,
    /// What `start_over` goes back to.
    opening: Option<Timeline>,
    debugger: Debugger,
    /// Who last changed the debugger's settings.
    debugging: Option<Person>,
    recorders: Recorders,
    holds: BTreeMap<u8, Hold>,
    /// Keys and pens that are still to come up.
    releases: Vec<Message>,
    drawers: BTreeMap<u8, Drawer>,
    saves: Vec<Data>,
    discarded_load: Option<Message>,
    has_had_input: bool,
    clients: BTreeMap<ClientId, Client>,
    last_client: u64,
    runs: Vec<Waiting<Time>>,
    transfer: Option<Waiting<Reply>>,
    /// Host commands that wait for the transfer to end, or for what their client asked.
    held: VecDeque<Waiting<Message>>,
    batches: BTreeMap<ClientId, Batch>,
    outputs: Vec<(ClientId, Output)>,
    owners_answer: Option<Answer>,
}

impl Session {
    /// A session on a machine that has not run yet.
    pub fn new(machine: Machine, clock: Clock) -> Self {
        let mut owner = Client::new(Role::Program, Person::Program);
        // On a real clock the owner never asks `run` for its events, so none are kept for it.
        owner.subscribed = clock == Clock::Real;
        Self {
            clock,
            pristine: machine.clone(),
            timeline: Timeline::new(machine),
            opening: None,
            debugger: Debugger::default(),
            debugging: None,
            recorders: Recorders::default(),
            holds: BTreeMap::new(),
            releases: Vec::new(),
            drawers: BTreeMap::new(),
            saves: Vec::new(),
            discarded_load: None,
            has_had_input: false,
            clients: BTreeMap::from([(OWNER, owner)]),
            last_client: OWNER.0,
            runs: Vec::new(),
            transfer: None,
            held: VecDeque::new(),
            batches: BTreeMap::new(),
            outputs: Vec::new(),
            owners_answer: None,
        }
    }

    /// A session that plays `recording`, on a machine made as it says, and stands where the recorder was started. A
    /// key, a press of the pen or a host command takes over from it.
    pub fn replay(mut machine: Machine, recording: Recording, clock: Clock) -> Self {
        machine.behave_as(recording.revision());
        let mut session = Self::new(machine, clock);
        let (start, end) = (recording.start(), recording.end);
        session.timeline.schedule(recording.into_inputs(&session.pristine), end);
        session.timeline.seek(start);
        session
    }

    /// The inputs of its recording that have failed since this was last called, each with its line. Those that the machine
    /// cannot read are known from the start, and the others when their time comes. The recording plays on without them.
    pub fn take_failures(&mut self) -> Vec<Error> {
        self.timeline.take_failures()
    }

    /// Gives up going backwards, so that a long run needs no more memory than a short one.
    pub fn keep_no_history(&mut self) {
        self.timeline.keep_no_history();
    }

    /// Makes the present the moment that [`Self::start_over`] goes back to.
    pub fn mark_start(&mut self) {
        self.opening = Some(self.timeline.clone());
    }

    /// Goes back to the marked moment as if nothing had come after it, the clock too. It does not, and gives false, while
    /// a recording or a program counts on the time.
    pub fn start_over(&mut self) -> bool {
        let has_program = self.clients.iter().any(|(&id, client)| id != OWNER && client.role == Role::Program);
        let Some(opening) = self.opening.as_ref().filter(|_| !has_program && self.recorders.is_empty()) else {
            return false;
        };
        self.timeline = opening.clone();
        self.holds.clear();
        self.releases.clear();
        true
    }

    /// The machine as it is now.
    pub fn machine(&self) -> &Machine {
        self.timeline.machine()
    }

    /// The emulated time.
    pub fn now(&self) -> Time {
        self.timeline.now()
    }

    /// Whether it is playing a recording, or its own past.
    pub fn is_replaying(&self) -> bool {
        self.timeline.has_future()
    }

    /// How the real clock is to go.
    pub fn pace(&self) -> Pace {
        self.debugger.pace()
    }

    /// Runs on at full speed, with no breakpoints.
    pub fn leave_debugger(&mut self) {
        self.debugger.leave();
        self.debugging = None;
    }

    /// The result of the `clock` method.
    pub fn clock(&self) -> ClockReading {
        ClockReading { state: self.debugger.state(&self.timeline), recording: self.recorders.is_in_use() }
    }

    /// The same as JSON.
    pub fn clock_state(&self) -> Value {
        json!(self.clock())
    }

    /// Adds the types of every method that it answers, and of its machine's panels and events.
    pub fn describe(&self, schemas: &mut Schemas) {
        methods::TABLE.iter().for_each(|route| schemas.add(&route.signature));
        self.machine().describe(schemas);
    }

    /// What a console drew in the refresh period up to now, and that period: the picture of a paused machine.
    pub fn recent_strokes(&self, console: u8) -> (Vec<Stroke>, Time) {
        crate::debugger::recent_strokes(&self.timeline, console)
    }

    /// Sends a message as the session's owner. On a real clock, the result of one that takes time is not waited for.
    pub fn send(&mut self, message: Message) -> Result<Option<Data>, Error> {
        self.owners_answer = None;
        self.serve(OWNER, None, message);
        self.owners_answer.take().transpose()
    }

    /// Sends the `load` of a source that was edited. Breakpoints keep to their lines, and a paused machine is run on to
    /// its first picture or breakpoint, so that all the debugger shows is of the new source.
    pub fn reload(&mut self, load: Message) -> Result<(), Error> {
        let before = self.machine().source().cloned();
        self.send(load)?;
        self.debugger.follow_source(before.as_deref(), self.timeline.machine());
        if self.pace().paused {
            self.debugger.note_jump();
            self.abandon_waits();
            self.advance(self.now() + self.machine().budget() * 2, &mut Dark);
        }
        Ok(())
    }

    /// The same as [`Self::send`] in JSON, with null for a result that is not waited for.
    pub fn call(&mut self, method: &str, params: Value) -> Result<Value, Error> {
        let params = if params.is_null() { json!({}) } else { params };
        let message = self.read(Role::Program, Request { id: None, method: method.into(), params })?;
        serde_json::to_value(self.send(message)?).map_err(Error::invalid)
    }

    /// Whether a client wants frames: it does until it says otherwise with the `watch` method.
    pub fn is_watching(&self, id: ClientId) -> bool {
        self.clients.get(&id).is_some_and(|client| client.watching)
    }

    /// Takes one message. For its replies to come in order, a client sends the next after [`Output::Reply`]. Of a
    /// batch it takes the first call, and [`Self::continue_batch`] takes the others.
    pub fn receive(&mut self, client: ClientId, message: &[u8]) {
        if self.batches.contains_key(&client) {
            let early = Err(Error::invalid_request("the last batch has not been answered yet"));
            return self.outputs.push((client, Output::Reply(Some(rpc::reply(&Value::Null, &early)))));
        }
        match Received::parse(message) {
            Received::One(request) => self.take_request(client, request),
            Received::Batch(calls) if self.clients.contains_key(&client) => self.begin_batch(client, calls),
            Received::Batch(_) => {}
        }
    }

    fn take_request(&mut self, client: ClientId, request: Result<Request, Refusal>) {
        let Some(role) = self.clients.get(&client).map(|client| client.role) else { return };
        let (id, message) = match request {
            Ok(mut request) => (request.id.take(), self.read(role, request)),
            Err((id, error)) => (id, Err(error)),
        };
        match message {
            Ok(message) => self.serve(client, id, message),
            Err(error) => self.reply(client, id, Err(error)),
        }
    }

    /// What there is for the clients, in order.
    pub fn take_outputs(&mut self) -> Vec<(ClientId, Output)> {
        std::mem::take(&mut self.outputs)
    }

    /// When the next reply may be due.
    pub fn deadline(&self) -> Option<Time> {
        let transfer = self.transfer.as_ref().map(|transfer| match transfer.on {
            Reply::Now(_) => self.now(),
            Reply::At(time, _) | Reply::Later(time) => time,
        });
        let deferred = self.held.iter().filter_map(|held| Some(self.clients.get(&held.client)?.deferred_until));
        let deferred = deferred.filter(|&time| time > self.now());
        self.runs.iter().map(|run| run.on).chain(transfer).chain(deferred).min()
    }

    /// Runs to `end`, or to a breakpoint, where the session pauses.
    pub fn advance(&mut self, end: Time, sink: &mut dyn Sink) {
        loop {
            let slice = end.min(self.now() + SLICE).min(self.deadline().unwrap_or(Time::NEVER));
            let breakpoint = self.debugger.first_breakpoint(&self.timeline, slice);
            let until = breakpoint.as_ref().map_or(slice, |(time, _)| *time);
            if self.clients.values().any(|client| client.tracing) {
                self.timeline.advance(until, &mut (&mut Tracer(&mut self.clients), &mut *sink));
            } else {
                self.timeline.advance(until, sink);
            }
            self.recorders.heartbeat(self.timeline.now());
            self.release();
            self.hand_out_events();
            let stopped = breakpoint.map(|(_, reason)| self.debugger.stop(reason));
            self.settle(stopped);
            if stopped.is_some() || self.now() >= end {
                return;
            }
        }
    }

    fn serve(&mut self, client: ClientId, id: Option<Value>, message: Message) {
        self.dispatch(client, id, message);
        while let (Clock::Stepped, Some(deadline)) = (self.clock, self.deadline()) {
            self.advance(deadline, &mut Dark);
        }
    }

    fn hand_out_events(&mut self) {
        for event in self.timeline.take_events() {
            for (&id, client) in self.clients.iter_mut().filter(|(_, client)| client.hears(&event)) {
                if !client.subscribed {
                    client.keep_event(&event);
                } else if id != OWNER {
                    self.outputs.push((id, Output::Notification(rpc::notification("event", &event))));
                }
            }
        }
    }

    /// Gives the replies that are due. A breakpoint ends every `run`.
    fn settle(&mut self, stopped: Option<Stop>) {
        let now = self.now();
        let due: Vec<_> = self.runs.extract_if(.., |run| run.on <= now || stopped.is_some()).collect();
        for run in due {
            if let Some(report) = self.clients.get_mut(&run.client).map(|client| client.report(now, stopped)) {
                self.reply(run.client, run.id, Ok(Data::new(report)));
            }
        }
        if let Some(Waiting { client, id, on }) = self.transfer.take() {
            let reply = match on {
                Reply::Later(time) if time <= now => self.machine().transfer(),
                other => other,
            };
            self.reply_when_due(client, id, reply);
        }
        while let Some(next) = self.held.iter().position(|held| !self.must_wait(held.client))
            && let Some(Waiting { client, id, on }) = self.held.remove(next)
        {
            self.dispatch(client, id, on);
        }
    }

    fn reply_when_due(&mut self, client: ClientId, id: Option<Value>, reply: Reply) {
        match reply {
            Reply::Now(result) => self.reply(client, id, Ok(result)),
            Reply::At(time, result) if time <= self.now() => self.reply(client, id, Ok(result)),
            Reply::At(..) => self.transfer = Some(Waiting { client, id, on: reply }),
            Reply::Later(time) => {
                self.transfer = Some(Waiting { client, id, on: Reply::Later(time.max(self.now() + Time::TICK)) });
            }
        }
    }

    fn reply(&mut self, client: ClientId, id: Option<Value>, answer: Answer) {
        if client == OWNER {
            self.owners_answer = Some(answer);
        } else {
            self.put_out(client, id.map(|id| rpc::reply(&id, &answer)));
        }
    }
}
