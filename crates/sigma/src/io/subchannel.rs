//! One device's share of the I/O processor: its command doublewords, their chaining, and how they end.

use beam::Time;

use crate::Bus;

// A command's flags.
const DATA_CHAIN: u8 = 0x80;
const INTERRUPT_AT_ZERO_COUNT: u8 = 0x40;
const COMMAND_CHAIN: u8 = 0x20;
const INTERRUPT_AT_CHANNEL_END: u8 = 0x10;
const HALT_ON_ERROR: u8 = 0x08;
const INTERRUPT_AT_UNUSUAL_END: u8 = 0x04;
const SUPPRESS_LENGTH: u8 = 0x02;
const SKIP: u8 = 0x01;

// The operational status.
const INCORRECT_LENGTH: u8 = 0x80;
const ADDRESS_ERROR: u8 = 0x10;
const CONTROL_ERROR: u8 = 0x04;
const IOP_HALT: u8 = 0x02;

// The causes of an interrupt, as AIO gives them.
const ZERO_COUNT: u8 = 0x20;
const CHANNEL_END: u8 = 0x10;
const UNUSUAL_END: u8 = 0x08;

const TRANSFER_IN_CHANNEL: u8 = 0x08;
const STOP: u8 = 0x00;
const BYTE_ADDRESS_MASK: u32 = (1 << 19) - 1;
/// From a command's fetch to the device's first step.
const SELECTION_TIME: Time = Time::from_us(10);

/// What a device says after a step.
pub(super) enum Progress {
    /// The next comes after this long.
    After(Time),
    /// It waits for its operator.
    Waiting,
    ChannelEnd,
    UnusualEnd,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Subchannel {
    /// The doubleword address of the current command.
    pub command: u32,
    order: u8,
    flags: u8,
    address: u32,
    count: u32,
    operational: u8,
    has_ended_unusually: bool,
    interrupt: Option<u8>,
    /// While it is busy, the time of the next step.
    next: Option<Time>,
    /// How many steps the device has taken for this order.
    steps: u32,
}

impl Subchannel {
    pub(super) fn due(&self) -> Time {
        self.next.unwrap_or(Time::NEVER)
    }

    pub(super) fn is_busy(&self) -> bool {
        self.next.is_some()
    }

    pub(super) fn interrupts(&self) -> bool {
        self.interrupt.is_some()
    }

    /// Interrupt pending, the device's condition, automatic, unusual end and the controller's condition.
    pub(super) fn device_status(&self, is_operational: bool) -> u8 {
        let condition = if self.is_busy() { 0x66 } else { u8::from(!is_operational) << 5 };
        u8::from(self.interrupts()) << 7 | condition | 0x10 | u8::from(self.has_ended_unusually) << 3
    }

    pub(super) fn status(&self, device: u8) -> u32 {
        u32::from(device) << 24 | u32::from(self.operational) << 16 | self.count & 0xFFFF
    }

    pub(super) fn start<B: Bus + ?Sized>(&mut self, now: Time, command: u32, bus: &B) {
        (self.operational, self.has_ended_unusually) = (0, false);
        self.begin_order(now, command, bus);
    }

    pub(super) fn halt(&mut self) {
        (self.next, self.interrupt) = (None, None);
    }

    /// Ends a wait for the operator.
    pub(super) fn wake(&mut self, now: Time) {
        if self.next == Some(Time::NEVER) {
            self.next = Some(now + SELECTION_TIME);
        }
    }

    /// The causes of its interrupt, and whether it ended unusually.
    pub(super) fn acknowledge(&mut self) -> (u8, bool) {
        let causes = self.interrupt.take().unwrap_or(0);
        (causes | self.operational & INCORRECT_LENGTH, causes & UNUSUAL_END != 0)
    }

    pub(super) fn step<B: Bus + ?Sized>(
        &mut self,
        now: Time,
        bus: &mut B,
        work: impl FnOnce(&mut Transfer<B>) -> Progress,
    ) {
        if self.order & 0x7F == STOP {
            self.interrupt = self.interrupt.or((self.order != STOP).then_some(0));
            self.next = None;
            return;
        }
        let progress = work(&mut Transfer { subchannel: self, bus });
        self.steps = self.steps.saturating_add(1);
        match progress {
            _ if self.operational & IOP_HALT != 0 => self.end_unusually(),
            Progress::After(time) => self.next = Some(now + time),
            Progress::Waiting => self.next = Some(Time::NEVER),
            Progress::UnusualEnd => self.end_unusually(),
            Progress::ChannelEnd => {
                self.interrupt_if(INTERRUPT_AT_CHANNEL_END, CHANNEL_END);
                self.next = None;
                if self.flags & COMMAND_CHAIN != 0 {
                    self.begin_order(now, self.command + 1, bus);
                }
            }
        }
    }

    fn begin_order<B: Bus + ?Sized>(&mut self, now: Time, command: u32, bus: &B) {
        match self.fetch(command, bus) {
            Some(order) => (self.order, self.steps, self.next) = (order, 0, Some(now + SELECTION_TIME)),
            None => self.end_unusually(),
        }
    }

    /// Takes up a command, and gives its order. It follows one transfer in channel, but not two.
    fn fetch<B: Bus + ?Sized>(&mut self, mut command: u32, bus: &B) -> Option<u8> {
        for _ in 0..2 {
            self.command = command & 0xFFFF;
            let Some((first, second)) = bus.read(2 * self.command).zip(bus.read(2 * self.command + 1)) else {
                self.operational |= ADDRESS_ERROR | IOP_HALT;
                return None;
            };
            let order = (first >> 24) as u8;
            if order & 0xF != TRANSFER_IN_CHANNEL {
                (self.address, self.flags) = (first & BYTE_ADDRESS_MASK, (second >> 24) as u8);
                // A count of 0 stands for 65,536.
                self.count = (second.wrapping_sub(1) & 0xFFFF) + 1;
                return Some(order);
            }
            command = first;
        }
        self.operational |= CONTROL_ERROR | IOP_HALT;
        None
    }

    fn end_unusually(&mut self) {
        self.interrupt_if(INTERRUPT_AT_UNUSUAL_END, UNUSUAL_END);
        (self.next, self.has_ended_unusually) = (None, true);
    }

    fn interrupt_if(&mut self, flag: u8, cause: u8) {
        if self.flags & flag != 0 {
            *self.interrupt.get_or_insert(0) |= cause;
        }
    }
}

/// A device's way to memory, for one step.
pub(super) struct Transfer<'a, B: ?Sized> {
    subchannel: &'a mut Subchannel,
    bus: &'a mut B,
}

impl<B: Bus + ?Sized> Transfer<'_, B> {
    pub(super) fn order(&self) -> u8 {
        self.subchannel.order
    }

    /// Whether this is the order's first step.
    pub(super) fn begins(&self) -> bool {
        self.subchannel.steps == 0
    }

    /// Whether no more bytes can pass.
    pub(super) fn is_exhausted(&self) -> bool {
        self.subchannel.count == 0 || self.subchannel.operational & IOP_HALT != 0
    }

    /// The next byte from memory.
    pub(super) fn take(&mut self) -> Option<u8> {
        self.pass(None, 1)
    }

    /// Stores a byte, and goes `direction` to the next. `None` if there is no room.
    pub(super) fn give(&mut self, byte: u8, direction: i32) -> Option<u8> {
        self.pass(Some(byte), direction)
    }

    fn pass(&mut self, given: Option<u8>, direction: i32) -> Option<u8> {
        if self.is_exhausted() {
            return None;
        }
        let (subchannel, mut taken) = (&mut *self.subchannel, 0);
        if subchannel.flags & SKIP == 0 {
            let (address, place) = (subchannel.address / 4, subchannel.address as usize % 4);
            let Some(mut bytes) = self.bus.read(address).map(u32::to_be_bytes) else {
                subchannel.operational |= ADDRESS_ERROR | IOP_HALT;
                return None;
            };
            taken = bytes[place];
            if let Some(byte) = given {
                bytes[place] = byte;
                self.bus.write(address, u32::from_be_bytes(bytes));
            }
        }
        subchannel.address = subchannel.address.wrapping_add_signed(direction) & BYTE_ADDRESS_MASK;
        subchannel.count -= 1;
        if subchannel.count == 0 {
            subchannel.interrupt_if(INTERRUPT_AT_ZERO_COUNT, ZERO_COUNT);
            if subchannel.flags & DATA_CHAIN != 0 {
                subchannel.fetch(subchannel.command + 1, self.bus);
            }
        }
        Some(taken)
    }

    /// The record and the count did not end together.
    pub(super) fn report_incorrect_length(&mut self) {
        let halts = self.subchannel.flags & (HALT_ON_ERROR | SUPPRESS_LENGTH) == HALT_ON_ERROR;
        self.subchannel.operational |= INCORRECT_LENGTH | if halts { IOP_HALT } else { 0 };
    }

    /// The device's own interrupt.
    pub(super) fn interrupt(&mut self) {
        self.subchannel.interrupt.get_or_insert(0);
    }
}
