//! A Sigma 5 as the displays' host, on their clock and in their memory.

use beam::{Dark, Mark, Sink, Time, Wants};
use sigma::{Bus, Sigma5};
use xds7580::direct::ConditionCode;
use xds7580::{Channel, InterruptLevel, Memory};

use super::Sigma;

/// Assumed: the units' pairs of levels follow one another from the first external level.
const FIRST_LEVEL: u32 = 0x60;

fn location(console: u8, level: InterruptLevel) -> u32 {
    FIRST_LEVEL + 2 * u32::from(console) + u32::from(level == InterruptLevel::Keyboard)
}

fn level_at(location: u32) -> (u8, InterruptLevel) {
    let level = if location.is_multiple_of(2) { InterruptLevel::Pc } else { InterruptLevel::Keyboard };
    (((location - FIRST_LEVEL) / 2) as u8, level)
}

/// The processor's way to memory and the displays.
pub(super) struct Wiring<'a> {
    port: &'a mut Sigma,
    sink: &'a mut dyn Sink,
    /// The console on which the sink wants to hear of instructions.
    watched: Option<u8>,
}

impl<'a> Wiring<'a> {
    pub(super) fn new(port: &'a mut Sigma, sink: &'a mut dyn Sink) -> Self {
        let watched = (0..port.displays.units().len() as u8).find(|&it| sink.wants(it).has(Wants::INSTRUCTIONS));
        Self { port, sink, watched }
    }

    /// Each side does all that it can before the other's next step. At the same instant, the processor is first.
    pub(super) fn run_until(&mut self, end: Time, processor: &mut Sigma5) {
        while self.port.displays.now() < end {
            let port = &mut *self.port;
            if port.displays.run_to_interrupt(processor.due().min(end), &mut port.core, self.sink) {
                port.report_interrupts(Some(processor));
            } else {
                processor.run_until(end.min(port.displays.due() + Time::TICK), self);
            }
        }
    }

    /// The port, with its clock at `now`. No display has anything to do before then.
    fn at(&mut self, now: Time) -> &mut Sigma {
        self.port.displays.run_until(now, &mut self.port.core, &mut Dark);
        self.port
    }
}

pub(super) fn trigger(processor: &mut Sigma5, interrupt: xds7580::Interrupt) {
    processor.trigger(interrupt.time, location(interrupt.console, interrupt.level));
}

fn bits(ConditionCode { cc3, cc4 }: ConditionCode) -> u8 {
    u8::from(cc3) << 1 | u8::from(cc4)
}

impl Bus for Wiring<'_> {
    /// Assumed: the processor takes no notice of bad parity.
    #[inline]
    fn read(&self, address: u32) -> Option<u32> {
        self.port.core.peek(address)
    }

    #[inline]
    fn write(&mut self, address: u32, word: u32) {
        // The processor has seen that there is memory.
        let _ = self.port.core.write(address, word);
    }

    fn read_direct(&mut self, now: Time, address: u16) -> (u32, u8) {
        let (data, condition) = self.at(now).read_direct(address);
        (data, bits(condition))
    }

    fn write_direct(&mut self, now: Time, address: u16, data: u32) -> u8 {
        bits(self.at(now).write_direct(address, data))
    }

    fn is_requesting(&self, location: u32) -> bool {
        let (console, level) = level_at(location);
        self.port.is_pending(console, level)
    }

    fn cleared(&mut self, now: Time, location: u32) {
        let (console, level) = level_at(location);
        self.at(now).clear_interrupt(console, level);
    }

    #[inline]
    fn begins(&mut self, now: Time, address: u32) {
        if let Some(console) = self.watched {
            self.sink.mark(console, now, Mark::Instruction(address));
        }
    }
}
