//! A machine with its past: every input with its time, and snapshots to replay them from. After a step backwards, or in a
//! recording, it has a future too, which plays until a new input replaces it.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::sync::Arc;

use beam::{Dark, Sink, Time};
use machine::{Event, Load, Message, Note, Reply};

use crate::failures::Failures;
use crate::{Error, Machine};

/// Snapshots are this far apart in the second before the present, and a second apart elsewhere.
const SNAPSHOT_INTERVAL: Time = Time::from_ms(100);
const HISTORY: Time = Time::from_ms(62_000);
/// Inputs are kept from power-on for this long, so that a recording can begin with what is already on the tube.
const WHOLE_LIFE: Time = Time::from_ms(600_000);
const MOST_INPUT_BYTES: usize = 80 << 20;
/// What snapshots may hold of work that has since been changed. Past it, the furthest from the present are given up.
const MOST_WORK_BYTES: u64 = 128 << 20;
const MOST_NOTES: usize = 2_000;
/// The furthest that one `run` or `seek` takes the machine.
pub(crate) const LONGEST_RUN: Time = Time::from_ms(3_600_000);

/// Who is behind a client.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Person {
    /// All programs count as one, since a script may use a connection for each call.
    Program,
    Named(Arc<str>),
    /// By their client's number.
    Unnamed(u64),
}

/// A message that changed the machine.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub time: Time,
    pub message: Message,
    /// `None` for the owner's, a recording's and an idle pointer's.
    pub author: Option<Person>,
    /// Where it stands in the recording that it came from.
    line: Option<usize>,
    /// Near enough, what it takes to keep.
    bytes: usize,
}

impl Input {
    pub(crate) fn new(time: Time, message: Message) -> Self {
        let mut length = Length(size_of::<Self>());
        // Its length as text stands in for its size, which its type does not tell.
        let _ = serde_json::to_writer(&mut length, &message);
        Self { time, message, author: None, line: None, bytes: length.0 }
    }

    pub(crate) fn recorded(line: usize, time: Time, message: Message) -> Self {
        Self { line: Some(line), ..Self::new(time, message) }
    }
}

struct Length(usize);

impl io::Write for Length {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A machine, and how many inputs it has had since power-on.
#[derive(Clone)]
struct State {
    machine: Machine,
    played: usize,
    noted: u64,
}

impl State {
    fn can_afford(&self, snapshot: &Self) -> bool {
        self.machine.bytes_taken().abs_diff(snapshot.machine.bytes_taken()) <= MOST_WORK_BYTES
    }
}

#[derive(Clone, Default)]
struct Inputs {
    kept: VecDeque<Input>,
    forgotten: usize,
    bytes: usize,
}

impl Inputs {
    fn push(&mut self, input: Input) {
        self.bytes += input.bytes;
        self.kept.push_back(input);
    }

    fn len(&self) -> usize {
        self.forgotten + self.kept.len()
    }

    fn truncate(&mut self, len: usize) {
        self.bytes -= self.kept.drain(len - self.forgotten..).map(|input| input.bytes).sum::<usize>();
    }

    fn forget_before(&mut self, index: usize) {
        self.bytes -= self.kept.drain(..index - self.forgotten).map(|input| input.bytes).sum::<usize>();
        self.forgotten = index;
    }

    /// Runs `state` to `end`, giving it the inputs up to and at that time.
    fn play(&self, state: &mut State, end: Time, sink: &mut dyn Sink, failures: &mut Failures) {
        while let Some(input) = self.kept.get(state.played - self.forgotten).filter(|input| input.time <= end) {
            state.machine.run_until(input.time, sink);
            // Any input but a recording's has been carried out once already.
            if let (Err(cause), Some(line)) = (state.machine.apply(&input.message), input.line) {
                failures.add(line, &cause);
            }
            state.played += 1;
        }
        state.machine.run_until(end, sink);
    }
}

#[derive(Clone)]
pub(crate) struct Timeline {
    state: State,
    inputs: Inputs,
    snapshots: BTreeMap<Time, State>,
    keeps_history: bool,
    /// The latest time reached or recorded.
    frontier: Time,
    /// The machine at the frontier, while the debugger has gone back from there.
    newest: Option<State>,
    events: Vec<Event>,
    log: VecDeque<Note>,
    failures: Failures,
}

impl Timeline {
    pub(crate) fn new(machine: Machine) -> Self {
        let frontier = machine.now();
        let state = State { machine, played: 0, noted: 0 };
        let (inputs, events, log) = (Inputs::default(), Vec::new(), VecDeque::new());
        let mut timeline = Self {
            state,
            inputs,
            snapshots: BTreeMap::new(),
            keeps_history: true,
            frontier,
            newest: None,
            events,
            log,
            failures: Failures::default(),
        };
        timeline.collect();
        timeline.snapshots.insert(frontier, timeline.state.clone());
        timeline
    }

    /// Sets the future of a new timeline.
    pub(crate) fn schedule(&mut self, inputs: impl Iterator<Item = Result<Input, (usize, Error)>>, end: Time) {
        for input in inputs {
            match input {
                Ok(input) => self.inputs.push(input),
                Err((line, cause)) => self.failures.add(line, &cause),
            }
        }
        self.frontier = end;
    }

    pub(crate) fn keep_no_history(&mut self) {
        self.keeps_history = false;
    }

    pub(crate) fn machine(&self) -> &Machine {
        &self.state.machine
    }

    pub(crate) fn now(&self) -> Time {
        self.state.machine.now()
    }

    pub(crate) fn earliest(&self) -> Time {
        self.snapshots.keys().next().copied().unwrap_or_default()
    }

    pub(crate) fn latest(&self) -> Time {
        self.frontier
    }

    pub(crate) fn has_future(&self) -> bool {
        self.now() < self.frontier
    }

    /// Whether its future is one that it has been through, and not only a recording's.
    pub(crate) fn has_gone_back(&self) -> bool {
        self.newest.is_some()
    }

    /// The machine at the latest time that it has reached.
    pub(crate) fn newest(&self) -> &Machine {
        &self.newest.as_ref().unwrap_or(&self.state).machine
    }

    /// The inputs that are still to be played.
    pub(crate) fn future(&self) -> impl Iterator<Item = &Input> {
        self.inputs.kept.range(self.state.played - self.inputs.forgotten..)
    }

    /// When the last `load` was, if it was after `since`.
    pub(crate) fn loaded_after(&self, since: Time) -> Option<Time> {
        let past = self.inputs.kept.range(..self.state.played - self.inputs.forgotten).rev();
        past.take_while(|input| input.time > since).find(|input| input.message.is::<Load>()).map(|input| input.time)
    }

    /// Every input since power-on, if they are all still kept.
    pub(crate) fn whole_life(&self) -> Option<impl Iterator<Item = &Input>> {
        (self.inputs.forgotten == 0 && self.now() <= WHOLE_LIFE).then(|| self.inputs.kept.iter())
    }

    pub(crate) fn log(&self) -> &VecDeque<Note> {
        &self.log
    }

    /// How many lines have been logged since power-on.
    pub(crate) fn noted(&self) -> u64 {
        self.state.noted
    }

    pub(crate) fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    pub(crate) fn take_failures(&mut self) -> Vec<Error> {
        self.failures.take()
    }

    /// Carries out a new input, which replaces any future. Returns it as it is kept.
    pub(crate) fn apply(&mut self, message: &Message, author: Option<Person>) -> Result<(Reply, Input), Error> {
        let reply = self.state.machine.apply(message)?;
        self.discard_future();
        let input = Input { author, ..Input::new(self.now(), message.clone()) };
        self.inputs.push(input.clone());
        self.state.played = self.inputs.len();
        self.collect();
        let is_costly = |(_, oldest)| !self.state.can_afford(oldest);
        if self.inputs.bytes > MOST_INPUT_BYTES || self.snapshots.first_key_value().is_some_and(is_costly) {
            self.snapshot();
        }
        Ok((reply, input))
    }

    pub(crate) fn discard_future(&mut self) {
        let now = self.now();
        self.inputs.truncate(self.state.played);
        self.snapshots.retain(|&time, _| time <= now);
        (self.frontier, self.newest) = (now, None);
    }

    pub(crate) fn advance(&mut self, end: Time, sink: &mut dyn Sink) {
        loop {
            let pulse = self.now().next_pulse(SNAPSHOT_INTERVAL);
            self.inputs.play(&mut self.state, pulse.min(end), sink, &mut self.failures);
            self.frontier = self.frontier.max(self.now());
            self.newest.take_if(|_| self.state.machine.now() == self.frontier);
            self.collect();
            if pulse > end {
                return;
            }
            self.snapshot();
        }
    }

    /// Goes to a time from [`Self::earliest`] on. Nobody hears of the events on the way.
    pub(crate) fn seek(&mut self, time: Time) {
        if time < self.now() && !self.has_future() {
            self.newest = Some(self.state.clone());
        }
        let nearest = self.newest.as_ref().filter(|_| time >= self.frontier).or(self.snapshot_before(time));
        if let Some(state) = nearest.filter(|state| time < self.now() || state.machine.now() > self.now()) {
            self.state = state.clone();
            self.log.retain(|note| note.serial < self.state.noted);
        }
        self.advance(time, &mut Dark);
        self.events.clear();
    }

    /// Shows `sink` what the machine did, or will do if left alone, between two times.
    pub(crate) fn survey(&self, from: Time, to: Time, sink: &mut dyn Sink) {
        let from = from.max(self.earliest());
        let start = if from >= self.now() { Some(&self.state) } else { self.snapshot_before(from) };
        let Some(mut state) = start.cloned() else { return };
        let unheard = &mut Failures::default();
        self.inputs.play(&mut state, from, &mut Dark, unheard);
        self.inputs.play(&mut state, to, sink, unheard);
    }

    fn snapshot_before(&self, time: Time) -> Option<&State> {
        self.snapshots.range(..=time).next_back().map(|(_, state)| state)
    }

    fn collect(&mut self) {
        let (events, notes) = self.state.machine.take_journal();
        self.events.extend(events);
        self.state.noted = notes.last().map_or(self.state.noted, |note| note.serial + 1);
        self.log.extend(notes);
        self.log.drain(..self.log.len().saturating_sub(MOST_NOTES));
    }

    /// Takes a snapshot, and forgets what is too old or too much.
    fn snapshot(&mut self) {
        let now = self.now();
        if !self.keeps_history {
            return;
        }
        self.snapshots.insert(now, self.state.clone());
        let earliest = self.earliest();
        self.snapshots.retain(|&time, snapshot| {
            let on_the_second = Time::SECOND * (time / Time::SECOND) == time;
            let recent = time <= now && now - time <= Time::SECOND;
            // Far ahead are only the snapshots of a long recording, which playing will make again.
            let is_near = now - time <= HISTORY && time - now <= HISTORY && self.state.can_afford(snapshot);
            (on_the_second || recent || time == earliest) && is_near
        });
        let crowded = |timeline: &Self| timeline.inputs.bytes > MOST_INPUT_BYTES && !timeline.has_future();
        while now > WHOLE_LIFE || crowded(self) {
            let Some((&time, oldest)) = self.snapshots.first_key_value() else { break };
            self.inputs.forget_before(oldest.played.max(self.inputs.forgotten));
            if time >= now || !crowded(self) {
                break;
            }
            self.snapshots.remove(&time);
        }
    }
}
