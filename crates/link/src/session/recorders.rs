//! Starting and stopping recordings.

use beam::Time;

use super::Session;
use super::methods::Recorded;
use crate::Error;
use crate::recording::Recorder;
use crate::timeline::{Input, Timeline};

/// A recording made by the `record` method is held in memory, and takes nothing more once it is this long.
const MOST_HELD_BYTES: usize = 24 << 20;

#[derive(Debug, Default)]
pub(super) struct Recorders {
    /// Its text is taken as it comes, for a file.
    owner: Option<Recorder>,
    /// Started by the `record` method.
    pub client: Option<Recorder>,
}

impl Recorders {
    fn running(&mut self) -> impl Iterator<Item = &mut Recorder> {
        self.owner.iter_mut().chain(self.client.iter_mut().filter(|recorder| recorder.text.len() < MOST_HELD_BYTES))
    }

    pub(super) fn input(&mut self, input: &Input) {
        self.running().for_each(|recorder| recorder.input(input));
    }

    pub(super) fn heartbeat(&mut self, now: Time) {
        self.running().for_each(|recorder| recorder.heartbeat(now));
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
    pub(super) fn record(&mut self, on: bool) -> Result<Recorded, Error> {
        if !on {
            let mut recorder =
                self.recorders.client.take().ok_or_else(|| Error::invalid("nothing is being recorded"))?;
            let full = recorder.text.len() >= MOST_HELD_BYTES;
            if !full {
                recorder.stamp(self.now());
            }
            return Ok(Recorded::Ended { recording: recorder.text, full });
        }
        if self.recorders.client.is_some() {
            return Err(Error::invalid("a recording is already being made"));
        }
        let restarted = self.timeline.whole_life().is_none();
        if restarted {
            self.power_on_again()?;
        }
        self.recorders.client = Some(self.recorder().ok_or_else(too_old)?);
        Ok(Recorded::Begun { restarted })
    }

    /// Starts again from time zero with the same program and the same work, since a recording begins at power-on.
    fn power_on_again(&mut self) -> Result<(), Error> {
        if self.recorders.owner.is_some() {
            return Err(Error::invalid("this machine is already being recorded to a file"));
        }
        let mut timeline = Timeline::new(self.pristine.clone());
        for message in self.machine().work_since(&self.pristine)? {
            timeline.apply(&message)?;
        }
        self.timeline = timeline;
        self.debugger.note_jump();
        Ok(())
    }
}

fn too_old() -> Error {
    Error::invalid("the machine has run too long for a recording to begin at its power-on")
}
