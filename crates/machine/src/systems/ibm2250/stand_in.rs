//! The host of a display list that was loaded from a file.
//!
//! With no host at all, one pen detect would end the picture for good and one END would lock the keyboard. The stand-in
//! acknowledges each interrupt and starts the list again. It retires as soon as a real host uses the channel.

use beam::Time;
use ibm2250::{Channel, Sense};

use super::Ibm2250Port;

const POLL: Time = Time::from_ms(5);
/// How long an interrupt is left for a real host to answer. It also lets the user see that the pen stopped the picture.
const GRACE: Time = Time::from_ms(500);
/// A list that ends with GEOS is started again no more often than this, like one that loops through GSRT.
const REFRESH: Time = Time::from_ms(25);

#[derive(Clone, Debug)]
struct Schedule {
    start: u16,
    started: Time,
    restart_at: Time,
    read_keys_at: Time,
}

#[derive(Clone, Debug)]
pub(super) struct StandIn {
    consoles: Vec<Schedule>,
}

impl StandIn {
    pub(super) fn new(starts: &[u16]) -> Self {
        let schedule =
            |&start| Schedule { start, started: Time::ZERO, restart_at: Time::NEVER, read_keys_at: Time::NEVER };
        Self { consoles: starts.iter().map(schedule).collect() }
    }

    pub(super) fn notice(&mut self, console: u8, time: Time, sense: Option<Sense>) {
        let schedule = &mut self.consoles[usize::from(console)];
        match sense {
            Some(sense) if sense.has(Sense::END_ORDER_SEQUENCE) => schedule.restart_at = schedule.started + REFRESH,
            Some(_) => schedule.restart_at = time + GRACE,
            None => schedule.read_keys_at = schedule.read_keys_at.min(time + GRACE),
        }
    }
}

impl Ibm2250Port {
    /// Does the stand-in's work that is due, and returns when to ask again.
    pub(super) fn serve_as_stand_in(&mut self) -> Time {
        let now = self.device.now();
        let Some(mut stand_in) = self.stand_in.take() else { return Time::NEVER };
        // Only on the pulse, so that it acts alike however time is sliced.
        if now.ticks().is_multiple_of(POLL.ticks()) {
            for (console, schedule) in (0..).zip(&mut stand_in.consoles) {
                if schedule.read_keys_at <= now {
                    schedule.read_keys_at = Time::NEVER;
                    while self.device.registers(console).is_some_and(|r| r.alphameric_locked || r.function_locked)
                        && self.read_manual_input(console).is_some()
                    {}
                }
                // A console that is switched off is tried again, seldom.
                if schedule.restart_at <= now {
                    let started = self.start(console, schedule.start) == ibm2250::Status::DONE;
                    (schedule.started, schedule.restart_at) = (now, if started { Time::NEVER } else { now + GRACE });
                }
            }
        }
        self.stand_in = Some(stand_in);
        now.next_pulse(POLL)
    }
}
