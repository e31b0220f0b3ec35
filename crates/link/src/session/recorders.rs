//! Starting and stopping recordings.

use beam::Time;

use super::methods::Recorded;
use super::{ClientId, Session};
use crate::Error;
use crate::recording::Recorder;
use crate::timeline::{Input, Person, Timeline};

/// A recording made by the `record` method is held in memory, and takes nothing more once it is this long.
const MOST_HELD_BYTES: usize = 24 << 20;
const MOST_TAKES: usize = 8;

/// A recording of the `record` method's, which only the person who began it can end.
#[derive(Debug)]
struct Take {
    person: Person,
    recorder: Recorder,
    /// The machine was started again while they were away.
    cut_short: bool,
}

impl Take {
    fn is_running(&self) -> bool {
        !self.cut_short && self.recorder.text.len() < MOST_HELD_BYTES
    }
}

#[derive(Debug, Default)]
pub(super) struct Recorders {
    /// Its text is taken as it comes, for a file.
    owner: Option<Recorder>,
    /// Oldest first.
    takes: Vec<Take>,
}

impl Recorders {
    fn running(&mut self) -> impl Iterator<Item = &mut Recorder> {
        let takes = self.takes.iter_mut().filter(|take| take.is_running());
        self.owner.iter_mut().chain(takes.map(|take| &mut take.recorder))
    }

    pub(super) fn input(&mut self, input: &Input) {
        self.running().for_each(|recorder| recorder.input(input));
    }

    pub(super) fn heartbeat(&mut self, now: Time) {
        self.running().for_each(|recorder| recorder.heartbeat(now));
    }

    pub(super) fn rewind(&mut self, now: Time) {
        self.running().for_each(|recorder| recorder.rewind(now));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.owner.is_none() && !self.is_in_use()
    }

    pub(super) fn is_in_use(&self) -> bool {
        !self.takes.is_empty()
    }

    pub(super) fn is_recording(&self, person: &Person) -> bool {
        self.takes.iter().any(|take| take.person == *person)
    }
}

impl Session {
    /// Starts a recording, whose text comes from [`Self::take_recorded`].
    pub fn start_recording(&mut self) -> Result<(), Error> {
        self.recorders.owner = Some(self.recorder().ok_or_else(too_old)?);
        Ok(())
    }

    /// The recording's new lines. With `complete`, they bring it up to the present.
    pub fn take_recorded(&mut self, complete: bool) -> String {
        let now = self.now();
        let Some(recorder) = &mut self.recorders.owner else { return String::new() };
        if complete {
            recorder.stamp(now);
        }
        std::mem::take(&mut recorder.text)
    }

    fn recorder(&self) -> Option<Recorder> {
        self.timeline.whole_life().map(|inputs| Recorder::new(self.machine(), inputs))
    }

    /// The `record` method.
    pub(super) fn record(&mut self, id: ClientId, on: bool) -> Result<Recorded, Error> {
        let person = self.clients.get(&id).map_or(Person::Program, |client| client.person.clone());
        if on { self.begin_take(person) } else { self.end_take(&person) }
    }

    fn begin_take(&mut self, person: Person) -> Result<Recorded, Error> {
        if self.recorders.is_recording(&person) {
            return Err(Error::invalid("a recording is already being made"));
        }
        if self.recorders.takes.len() == MOST_TAKES {
            let left = self.recorders.takes.iter().position(|take| !self.is_present(&take.person));
            let refusal = || Error::invalid(format!("{MOST_TAKES} people are recording, which is the limit"));
            self.recorders.takes.remove(left.ok_or_else(refusal)?);
        }
        let restarted = self.timeline.whole_life().is_none();
        if restarted {
            self.power_on_again()?;
        }
        let recorder = self.recorder().ok_or_else(too_old)?;
        self.recorders.takes.push(Take { person, recorder, cut_short: false });
        Ok(Recorded::Begun { restarted })
    }

    fn end_take(&mut self, person: &Person) -> Result<Recorded, Error> {
        // Someone who gave no name cannot be known again when they come back.
        let is_stray = |take: &Take| matches!(take.person, Person::Unnamed(_)) && !self.is_present(&take.person);
        let takes = &self.recorders.takes;
        let own = takes.iter().position(|take| take.person == *person).or_else(|| takes.iter().rposition(is_stray));
        let cause = if takes.is_empty() { "nothing is being recorded" } else { "the recording is someone else's" };
        let mut take = self.recorders.takes.remove(own.ok_or_else(|| Error::invalid(cause))?);
        let full = !take.is_running();
        if !full {
            take.recorder.stamp(self.now());
        }
        Ok(Recorded::Ended { recording: take.recorder.text, full })
    }

    /// Starts again from time zero with the same program and the newest work, since a recording begins at power-on.
    fn power_on_again(&mut self) -> Result<(), Error> {
        if self.recorders.owner.is_some() {
            return Err(Error::invalid("this machine is already being recorded to a file"));
        }
        if self.recorders.takes.iter().any(|take| take.is_running() && self.is_present(&take.person)) {
            let cause = "the machine is too old for a second recording, which would cut off someone else's";
            return Err(Error::invalid(format!("{cause}; try again when they have finished")));
        }
        let mut timeline = Timeline::new(self.pristine.clone());
        for message in self.timeline.newest().work_since(&self.pristine)? {
            timeline.apply(&message, None)?;
        }
        self.recorders.takes.iter_mut().for_each(|take| take.cut_short = true);
        self.timeline = timeline;
        self.debugger.note_jump();
        self.releases.clear();
        Ok(())
    }
}

fn too_old() -> Error {
    Error::invalid("the machine has run too long for a recording to begin at its power-on")
}
