//! The host program that plays an assembled sequence.

use std::sync::Arc;

use beam::Time;
use ta22::sequence::{Block, Step};

use super::Ta22Channel;
use crate::HostProgram;

/// Assumed: no instruction times are given. This lets the debugger tell steps apart, and makes a loop cost time.
const STEP: Time = Time::from_ms(1);
/// How often it asks whether the card is ready.
const POLL: Time = Time::from_ms(5);

#[derive(Clone)]
pub(super) struct Player {
    sequence: Arc<[u8]>,
    counter: usize,
}

impl Player {
    pub(super) fn new(sequence: Arc<[u8]>, entry: usize) -> Self {
        Self { sequence, counter: entry }
    }
}

impl HostProgram for Player {
    type Channel = Ta22Channel;

    fn service(&mut self, channel: &mut dyn ta22::Channel) -> Time {
        let now = channel.now();
        while let Some((step, length)) = self.sequence.get(self.counter..).and_then(Step::decode) {
            // The card takes no command, WID included, until a PUT has ended. The other steps run meanwhile.
            if matches!(step, Step::Command(_)) && channel.status().busy {
                return now + POLL;
            }
            let address = self.counter as u32;
            self.counter += length;
            let succeeded = match step {
                Step::Load(_) | Step::Charset(_) => continue,
                Step::Pause(milliseconds) => return now + STEP.max(Time::from_ms(milliseconds.into())),
                Step::Jump(offset) => {
                    self.counter = offset.into();
                    true
                }
                Step::Store(Block { space, address, data }) => {
                    channel.write_memory(space, address.into(), data).is_ok()
                }
                Step::Command(command) => channel.execute(command, Some(address)).is_ok(),
            };
            // Assumed: an error stops the program, so that its mark and lamp stay to be seen.
            return if succeeded { now + STEP } else { Time::NEVER };
        }
        Time::NEVER
    }
}
