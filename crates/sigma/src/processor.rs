//! The computer as a whole: its clock, its control panel, and how it takes traps and interrupts.

use std::fmt;

use beam::Time;

use crate::instruction::{ADDRESS_MASK, Instruction, Operation};
use crate::interrupts::{CONTROL_PANEL, COUNT_PULSE, COUNTER_ZERO, INPUT_OUTPUT, Interrupts, Levels};
use crate::io::Iop;
use crate::operand::Cycle;
use crate::psd::{Psd, Trap};
use crate::{Bus, Paper, Tape, TypingError};

/// Assumed: every instruction takes what the commonest did. Xerox's display diagnostic is known to work at this rate.
pub const INSTRUCTION_TIME: Time = Time::from_us(2);
/// Assumed: all four counters have the standard pulse.
const COUNT_PERIOD: Time = Time::period(500);

/// What the panel's LOAD puts in memory: a command that reads 88 bytes to X'2A', the unit's address, and a program that
/// starts the unit and waits for it.
const BOOTSTRAP: [u32; 8] =
    [0x0200_00A8, 0x0E00_0058, 0x0000_0011, 0x0000_0080, 0x3200_0024, 0xCC00_0025, 0xCD00_0025, 0x69C0_0028];
const BOOTSTRAP_ORIGIN: u32 = 0x22;
const BOOTSTRAP_ENTRY: u32 = 0x26;

/// Why the processor cannot go on.
///
/// Assumed: it halts where a trap's or an interrupt's location holds nothing that can serve. The real one hung in traps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halt {
    address: u32,
    location: u32,
    cause: &'static str,
}

impl fmt::Display for Halt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { address, location, cause } = self;
        write!(
            f,
            "The Sigma has halted at word {address:05X}: it met {cause}, and word {location:02X} has no XPSD for it."
        )
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum State {
    #[default]
    Idle,
    Running,
    Waiting,
    Halted(Halt),
}

/// A Sigma 5 without its memory. A clone is a snapshot, and shares the tape and the paper.
#[derive(Clone, Debug, PartialEq)]
pub struct Sigma5 {
    pub(crate) state: State,
    pub(crate) psd: Psd,
    /// The current block. Its place in `blocks` is out of date.
    pub(crate) registers: [u32; 16],
    pub(crate) blocks: [[u32; 16]; 32],
    /// Two bits for each page of 512 words, the first page's highest.
    pub(crate) write_locks: [u32; 16],
    pub(crate) sense_switches: u8,
    /// The address of the instruction that an EXU has named. Each in a chain takes its own time.
    pub(crate) subject: Option<u32>,
    /// When the next instruction may begin.
    pub(crate) free_at: Time,
    pub(crate) interrupts: Interrupts,
    ready: Option<u32>,
    pub(crate) next_count: Time,
    pub(crate) iop: Iop,
    /// The earlier of `next_count` and the I/O processor's next step.
    next_event: Time,
    pub(crate) has_gone_outside: bool,
}

/// Idle, with no tape.
impl Default for Sigma5 {
    fn default() -> Self {
        Self {
            state: State::Idle,
            psd: Psd::default(),
            registers: [0; 16],
            blocks: [[0; 16]; 32],
            write_locks: [0; 16],
            sense_switches: 0,
            subject: None,
            free_at: Time::ZERO,
            interrupts: Interrupts::default(),
            ready: None,
            next_count: Time::NEVER,
            iop: Iop::default(),
            next_event: Time::NEVER,
            has_gone_outside: false,
        }
    }
}

/// The operator's side. Each `now` is a time that it has been run to.
impl Sigma5 {
    /// SYSTEM RESET: it goes idle in master mode, with every level disarmed and every device stopped.
    pub fn reset(&mut self) {
        self.iop.reset();
        self.point_to_block(0);
        (self.state, self.psd, self.subject, self.interrupts) = Default::default();
        self.next_count = Time::NEVER;
        self.settle();
    }

    /// Has it run from `address`, one instruction's time after `now`.
    pub fn start(&mut self, now: Time, address: u32) {
        (self.state, self.subject, self.free_at) = (State::Running, None, now + INSTRUCTION_TIME);
        self.psd.address = address & ADDRESS_MASK;
    }

    /// Mounts `tape` on unit 080, and presses SYSTEM RESET, LOAD and RUN.
    pub fn boot<B: Bus + ?Sized>(&mut self, now: Time, tape: Tape, bus: &mut B) {
        self.reset();
        self.iop.tape_unit.mount(tape);
        self.iop.typewriter.paper.get_or_insert_default();
        for (address, word) in (BOOTSTRAP_ORIGIN..).zip(BOOTSTRAP) {
            if bus.read(address).is_some() {
                bus.write(address, word);
            }
        }
        self.start(now, BOOTSTRAP_ENTRY);
    }

    /// Moves the COMPUTE switch to IDLE and back to RUN, which ends a WAIT.
    pub fn resume(&mut self, now: Time) {
        self.wake_after(now);
        if self.state == State::Waiting {
            self.state = State::Running;
        }
    }

    /// The panel's INTERRUPT button.
    pub fn press_interrupt(&mut self, now: Time) {
        self.trigger(now, CONTROL_PANEL);
    }

    /// A device asks for the level at `location`. The external ones begin at X'60'.
    pub fn trigger(&mut self, now: Time, location: u32) {
        self.wake_after(now);
        self.interrupts.trigger(Levels::at(location));
        self.settle();
    }

    /// The four SENSE switches, with the first in the highest of the low four bits.
    pub fn sense_switches(&self) -> u8 {
        self.sense_switches
    }

    /// Sets them.
    pub fn set_sense_switches(&mut self, switches: u8) {
        self.sense_switches = switches & 0xF;
    }

    /// Strikes the typewriter's keys. Each waits until a program reads it.
    ///
    /// # Errors
    /// If a character has no key, or too many would wait. Then none is typed.
    pub fn type_text(&mut self, now: Time, text: &str) -> Result<(), TypingError> {
        self.iop.type_text(now, text)?;
        self.settle();
        Ok(())
    }

    /// How many typed characters no program has read yet.
    pub fn unread(&self) -> usize {
        self.iop.typewriter.unread()
    }

    /// The typewriter's paper, once a tape has been booted or a program has used the typewriter.
    pub fn paper(&self) -> Option<&Paper> {
        self.iop.typewriter.paper.as_ref()
    }

    /// The line printer's.
    pub fn printout(&self) -> &Paper {
        &self.iop.printer.paper
    }

    /// The current block of general registers.
    pub fn registers(&self) -> &[u32; 16] {
        &self.registers
    }

    /// The program status doubleword.
    pub fn psd(&self) -> u64 {
        self.psd.encode()
    }

    /// Where its next instruction comes from, as things stand.
    pub fn next_address(&self) -> u32 {
        self.ready.or(self.subject).unwrap_or(self.psd.address)
    }

    /// The location of the level whose routine is running.
    pub fn active_level(&self) -> Option<u32> {
        self.interrupts.highest_active()
    }

    /// Whether it is taking instructions: not idle, halted or in a WAIT.
    #[inline]
    pub fn is_running(&self) -> bool {
        self.state == State::Running
    }

    /// Why it has halted, if it has.
    pub fn halt(&self) -> Option<Halt> {
        if let State::Halted(halt) = self.state { Some(halt) } else { None }
    }
}

/// Time.
impl Sigma5 {
    /// When it next does anything, unless it is disturbed.
    #[inline]
    pub fn due(&self) -> Time {
        self.next_instruction().min(self.next_event)
    }

    #[inline]
    fn next_instruction(&self) -> Time {
        if self.is_running() { self.free_at } else { Time::NEVER }
    }

    /// Does what begins before `end`. It returns early after anything that it does to the bus but read and write memory,
    /// so that the devices there can answer in time.
    pub fn run_until<B: Bus + ?Sized>(&mut self, end: Time, bus: &mut B) {
        self.has_gone_outside = false;
        while self.due() < end && !self.has_gone_outside {
            if self.next_event < self.next_instruction() {
                self.serve(self.next_event, bus);
            } else {
                let now = self.free_at;
                self.free_at = now + INSTRUCTION_TIME;
                Cycle { sigma: self, bus, now }.step();
            }
        }
    }

    fn serve<B: Bus + ?Sized>(&mut self, now: Time, bus: &mut B) {
        self.wake_after(now);
        if self.next_count == now {
            (COUNT_PULSE..COUNT_PULSE + 4).for_each(|location| self.interrupts.trigger(Levels::at(location)));
            self.next_count = if self.interrupts.counts() { now + COUNT_PERIOD } else { Time::NEVER };
        }
        self.iop.serve(now, bus);
        self.settle();
    }

    /// A WAIT that ends because of what happens `now` ends just after it.
    fn wake_after(&mut self, now: Time) {
        if self.state == State::Waiting {
            self.free_at = self.free_at.max(now + Time::TICK);
        }
    }

    /// Works out again what follows from the levels, the inhibits and the devices.
    pub(crate) fn settle(&mut self) {
        if self.iop.interrupts() {
            self.interrupts.trigger(Levels::at(INPUT_OUTPUT));
        }
        self.ready = self.interrupts.ready(self.psd.inhibits);
        if self.state == State::Waiting && self.ready.is_some() {
            self.state = State::Running;
        }
        self.next_event = self.next_count.min(self.iop.due());
    }

    pub(crate) fn start_counting(&mut self, now: Time) {
        if self.interrupts.counts() {
            self.next_count = self.next_count.min(now.next_pulse(COUNT_PERIOD));
        }
    }

    pub(crate) fn point_to_block(&mut self, pointer: u8) {
        if pointer != self.psd.register_pointer {
            self.blocks[usize::from(self.psd.register_pointer)] = self.registers;
            (self.registers, self.psd.register_pointer) = (self.blocks[usize::from(pointer)], pointer);
        }
    }
}

impl<B: Bus + ?Sized> Cycle<'_, B> {
    #[inline]
    fn step(&mut self) {
        let subject = self.sigma.subject.take();
        if let Some(location) = self.sigma.ready {
            return self.interrupt(location);
        }
        let here = self.sigma.psd.address;
        let address = subject.unwrap_or(here);
        self.bus.begins(self.now, address);
        self.sigma.psd.address = (here + 1) & ADDRESS_MASK;
        if let Err(trap) = self.read(address).and_then(|word| self.execute(Instruction(word), here)) {
            self.sigma.psd.address = here;
            self.enter(trap.location.into(), Some(trap));
        }
    }

    fn interrupt(&mut self, location: u32) {
        self.bus.begins(self.now, location);
        self.sigma.interrupts.activate(Levels::at(location));
        self.enter(location, None);
        self.sigma.settle();
    }

    /// Carries out the instruction in a trap's or an interrupt's location, which no write lock hinders.
    #[cold]
    fn enter(&mut self, location: u32, trap: Option<Trap>) {
        let (instruction, before) = (Instruction(self.bus.read(location).unwrap_or(0)), self.sigma.psd);
        let locks = std::mem::take(&mut self.sigma.write_locks);
        let is_served = match instruction.operation() {
            Some(Operation::XPSD) => self.exchange_psd(instruction, trap.map_or(0, |trap| trap.code)).is_ok(),
            Some(Operation::MTB | Operation::MTH | Operation::MTW) if trap.is_none() => {
                let outcome = self.modify_and_test(instruction);
                self.sigma.psd.cc = before.cc;
                self.clear(Levels::at(location), true);
                if outcome == Ok(0) && (COUNT_PULSE..COUNT_PULSE + 4).contains(&location) {
                    self.sigma.interrupts.trigger(Levels::at(location - COUNT_PULSE + COUNTER_ZERO));
                }
                outcome.is_ok()
            }
            _ => false,
        };
        self.sigma.write_locks = locks;
        if !is_served {
            let cause = trap.map_or("an interrupt", Trap::name);
            self.sigma.state = State::Halted(Halt { address: before.address, location, cause });
        }
    }
}
