//! One unit: its Primary Controller's registers, and what direct I/O does to them.

use beam::{Pen, Time};

use crate::direct::{
    Address, ConditionCode, ControlWord, Function, GunMode, KeyboardStatus, Operation, OverflowCodes, Source, Status,
};
use crate::frame::FrameFinder;
use crate::gun::Gun;
use crate::instruction::{Attributes, Instruction, Intensity, Size, State};
use crate::keyboard::Keyboard;
use crate::{ADDRESS_SPACE, InterruptLevel};

/// The highest coordinate.
pub const EDGE: i32 = 1023;

/// The toggle switches inside a Primary Controller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Switches {
    /// The five boundary switches, 0 to 31: the high bits of the lowest address that it may use.
    pub boundary: u8,
    /// Direct I/O moves a Sigma 2/3's 16 bits at a time, in the low half of the data.
    pub halfwords: bool,
}

impl Switches {
    /// The lowest address allowed, which is also where the character table is.
    pub fn lowest_address(self) -> u32 {
        (u32::from(self.boundary) << 12) % ADDRESS_SPACE
    }
}

/// The Primary Controller's registers and flip-flops.
///
/// Assumed: a reset leaves the size and the intensity normal; the manual gives no meaning to either register's zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// "Run", not "idle".
    pub running: bool,
    /// ADR: the word in hand, or the next.
    pub address: u32,
    /// The repeat flip-flops.
    pub state: State,
    /// The next element of a Format 2 or 4 word.
    pub loc: u8,
    /// X and Y. A character at the right edge may leave X beyond it.
    pub xy: [i32; 2],
    /// PV of the last Format 1.
    pub vector: bool,
    /// SL of the last Format 1.
    pub short: bool,
    /// B, L and I.
    pub attributes: Attributes,
    /// S.
    pub size: Size,
    /// M.
    pub intensity: Intensity,
    /// In the "cycle" state, the pulse that it waits for.
    pub cycle: Option<Time>,
    /// The Read Direct Buffer and the interrupt flags.
    pub status: Status,
}

/// Light that the gun is seeing. It becomes a hit when the beam has finished with it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sighting {
    pub(crate) source: Source,
    pub(crate) began: Time,
}

/// One Graphic Display Unit: a Primary Controller and its console.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Unit {
    pub(crate) console: u8,
    pub(crate) switches: Switches,
    pub(crate) registers: Registers,
    pub(crate) switched_off: bool,
    pub(crate) overflow_codes: OverflowCodes,
    pub(crate) scans_by_pulses_alone: bool,
    pen: Pen,
    pub(crate) gun: Gun,
    pub(crate) keyboard: Keyboard,
    pub(crate) frames: FrameFinder,
    /// The word at ADR, from its fetch to its last element or level of indirection.
    pub(crate) in_hand: Option<Instruction>,
    /// When the beam and the memory port are free.
    pub(crate) busy_until: Time,
    pub(crate) sighting: Option<Sighting>,
    /// When it went idle, until the sink has been told.
    pub(crate) stopped: Option<Time>,
    /// Bits 16-31 of a Sigma 2/3's control word.
    second_half: u32,
    /// The last WD was unsuccessful.
    refused: bool,
}

impl Unit {
    pub(crate) fn new(console: u8) -> Self {
        Self { console, ..Self::default() }
    }

    /// How its switches are set.
    pub fn switches(&self) -> Switches {
        self.switches
    }

    /// Its Primary Controller's registers.
    pub fn registers(&self) -> &Registers {
        &self.registers
    }

    /// What a PC status RD would give.
    pub fn status_word(&self) -> u32 {
        let status = self.registers.status;
        Status { error: status.error.map(|code| self.overflow_codes.wire(code)), ..status }.encode()
    }

    /// What a keyboard RD would give.
    pub fn keyboard(&self) -> KeyboardStatus {
        self.keyboard.status
    }

    /// Where its gun is.
    pub fn pen(&self) -> Pen {
        self.pen
    }

    /// Whether its console is switched on.
    pub fn has_power(&self) -> bool {
        !self.switched_off
    }

    /// What its gun is enabled for.
    pub fn gun_mode(&self) -> GunMode {
        self.gun.mode
    }

    /// Whether its raster is enabled.
    pub fn raster_enabled(&self) -> bool {
        self.gun.raster_enabled
    }

    /// Whether `level` has been triggered and not yet cleared.
    pub fn is_pending(&self, level: InterruptLevel) -> bool {
        match level {
            InterruptLevel::Pc => self.registers.status.interrupts(),
            InterruptLevel::Keyboard => self.keyboard.status.interrupts(),
        }
    }

    pub(crate) fn set_pen(&mut self, pen: Pen, now: Time) {
        self.pen = pen;
        self.gun.set_pen(Pen { switch: pen.switch && self.has_power(), ..pen }, now);
    }

    pub(crate) fn clear_interrupt(&mut self, level: InterruptLevel, now: Time) {
        match level {
            InterruptLevel::Pc => {
                self.registers.status = Status { source: self.registers.status.source, ..Status::default() };
            }
            InterruptLevel::Keyboard => self.keyboard.clear_interrupt(now),
        }
    }

    pub(crate) fn write_direct(&mut self, address: Address, data: u32, now: Time) -> ConditionCode {
        if address.function != Function::Control {
            return ConditionCode::default();
        }
        let was_running = self.registers.running;
        self.refused = !match (self.switches.halfwords, address.second_half) {
            (false, _) => self.control(ControlWord::decode(data), now),
            (true, false) => self.control(ControlWord::decode(data << 16 | self.second_half), now),
            // Assumed: a running controller refuses the second half; the manual says only that it must be idle.
            (true, true) if was_running => false,
            (true, true) => {
                self.second_half = data & 0xFFFF;
                true
            }
        };
        ConditionCode { cc3: self.refused, cc4: was_running }
    }

    pub(crate) fn read_direct(&mut self, address: Address) -> (u32, ConditionCode) {
        let (word, condition) = match address.function {
            Function::Control => Default::default(),
            // The appendix learns from this RD whether its WD was successful.
            Function::Status => (self.status_word(), ConditionCode { cc3: self.refused, cc4: self.registers.running }),
            Function::Keyboard => {
                let status = self.keyboard.read();
                (status.encode(), ConditionCode { cc3: false, cc4: status.interrupts() })
            }
        };
        let data = match (self.switches.halfwords, address.second_half) {
            (false, _) => word,
            (true, false) => word >> 16,
            (true, true) => word & 0xFFFF,
        };
        (data, condition)
    }

    /// Carries out `word`, or returns false and ignores all of it.
    fn control(&mut self, word: ControlWord, now: Time) -> bool {
        // Assumed: C overrides the rest of its word, since it "sets PC to idle" and clears what the rest would set.
        if word.clear {
            self.clear(now);
            return true;
        }
        match (word.operation, self.registers.running) {
            (Operation::None, _) => {}
            (Operation::Continue | Operation::Start, true) | (Operation::Halt, false) => return false,
            (Operation::Halt, true) => self.go_idle(now),
            (Operation::Continue, false) => self.run(now),
            (Operation::Start, false) => {
                let registers = &mut self.registers;
                (registers.address, registers.state) = (word.address, State::Normal);
                (registers.loc, registers.cycle) = (0, None);
                self.frames.start(word.address);
                self.run(now);
            }
        }
        self.gun.mode = word.gun.unwrap_or(self.gun.mode);
        self.gun.raster_enabled = word.raster.unwrap_or(self.gun.raster_enabled);
        self.gun.plan_scan(now);
        true
    }

    fn run(&mut self, now: Time) {
        self.registers.running = true;
        self.busy_until = self.busy_until.max(now);
        self.gun.resume(now);
    }

    /// Assumed: on continuing, the word is fetched again and taken up at the same element, so a program can mend it.
    pub(crate) fn go_idle(&mut self, time: Time) {
        if self.registers.running {
            self.stopped.get_or_insert(time.max(self.busy_until));
        }
        self.registers.running = false;
        (self.in_hand, self.sighting, self.gun.scan_line) = (None, None, None);
    }

    /// What the C bit and a system reset do. The function switches and the gun stay where hands have put them.
    pub(crate) fn clear(&mut self, now: Time) {
        self.go_idle(now);
        (self.registers, self.second_half, self.refused) = Default::default();
        self.frames.start(0);
        self.gun = Gun::default();
        self.set_pen(self.pen, now);
        self.keyboard.clear_interrupt(now);
        self.keyboard.status.character = 0;
    }

    /// When the Primary Controller next does something.
    #[inline]
    pub(crate) fn controller_due(&self) -> Time {
        if let Some(stopped) = self.stopped {
            return stopped;
        }
        match self.registers.cycle {
            _ if !self.registers.running => Time::NEVER,
            Some(pulse) if self.sighting.is_none() && self.gun.scan_line.is_none() => {
                pulse.min(self.gun.scan_due().unwrap_or(pulse)).max(self.busy_until)
            }
            _ => self.busy_until,
        }
    }

    /// When any part of the unit next does something.
    pub(crate) fn due(&self) -> Time {
        self.controller_due().min(self.keyboard.due())
    }
}
