//! The 2840's one status register and one sense register, which its 2250s take turns at (Appendix B).

use beam::Time;

use crate::display::Condition;
use crate::{Ccw, Channel, Happening, Ibm2250, Interrupt, Reply, Sense, Status};

#[derive(Clone, Copy, Debug)]
struct SenseRegister {
    /// The 2250 that caused the unit check.
    console: u8,
    bits: Sense,
    /// Where regeneration stopped, if that was the cause.
    address: Option<u16>,
    /// Sense has been issued, so a new condition may replace this one.
    read: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Interface {
    pub(crate) pending: Option<Interrupt>,
    sense: Option<SenseRegister>,
    masked: bool,
    /// When the last transfer ends.
    pub(crate) free_at: Time,
    /// When to look again for status to present and for switches to follow.
    pub(crate) poll_at: Time,
    /// The 2250 whose status was taken last.
    last_served: usize,
}

impl Interface {
    pub(crate) fn new() -> Self {
        Self { pending: None, sense: None, masked: true, free_at: Time::ZERO, poll_at: Time::NEVER, last_served: 0 }
    }

    pub(crate) fn reset(&mut self) {
        (self.pending, self.sense) = (None, None);
    }

    /// Frees the registers of a 2250 that can no longer be asked about them, and gives back its unread condition.
    pub(crate) fn withdraw(&mut self, console: u8) -> Option<Condition> {
        self.pending.take_if(|pending| pending.console == console);
        let sense = self.sense.take_if(|sense| sense.console == console).filter(|sense| !sense.read)?;
        Some(Condition { bits: sense.bits, address: sense.address? })
    }

    pub(crate) fn reset_sense(&mut self) {
        self.sense = None;
    }

    /// Notes the cause of a command's Unit Check.
    pub(crate) fn unit_check(&mut self, console: u8, bits: Sense) -> Status {
        self.sense = Some(SenseRegister { console, bits, address: None, read: false });
        Status::UNIT_CHECK
    }

    /// Whether Sense is answered for this 2250. It is not while the register describes another.
    pub(crate) fn read_sense(&mut self, console: u8) -> bool {
        match &mut self.sense {
            Some(sense) if sense.console != console => return false,
            Some(sense) => sense.read = true,
            None => {}
        }
        true
    }

    fn has_room(&self) -> bool {
        self.pending.is_none() && self.sense.is_none_or(|sense| sense.read)
    }
}

impl Ibm2250 {
    /// With the mask on, as it starts, status stays pending until [`Channel::take_interrupt`] or a command takes it.
    /// With it off, the channel accepts each interrupt at once, and only an [`Event`](crate::Event) tells of it.
    pub fn mask_interrupts(&mut self, masked: bool) {
        self.interface.masked = masked;
        self.poll_soon();
    }

    /// When the interface has finished the transfers of all commands so far.
    pub fn transfer_ends(&self) -> Time {
        self.interface.free_at.max(self.now)
    }

    /// The status that waits for the channel.
    pub fn pending_status(&self) -> Option<Interrupt> {
        self.interface.pending
    }

    /// What Sense would return for a 2250, without disturbing anything.
    pub fn sense_bytes(&self, console: u8) -> Option<[u8; 4]> {
        let display = self.displays.get(usize::from(console))?;
        let running = if display.running { Sense::BUFFER_RUNNING } else { Sense::NONE };
        let (bits, address) = match self.interface.sense.filter(|sense| sense.console == console) {
            Some(SenseRegister { bits, address: Some(address), .. }) => (bits, address),
            Some(SenseRegister { bits, .. }) => (bits | display.mode_bit(), display.address),
            None => (display.mode_bit(), display.address),
        };
        Some((bits | running).encode(address))
    }

    /// Until when chaining holds the interface.
    pub(crate) fn chain_ends(&self) -> Time {
        self.displays.iter().map(|display| display.chained_until).fold(Time::ZERO, Time::max)
    }

    /// Something has changed that may let status through, once the interface is free.
    pub(crate) fn poll_soon(&mut self) {
        self.interface.poll_at = self.transfer_ends();
    }

    pub(crate) fn poll(&mut self) {
        self.interface.poll_at = Time::NEVER;
        self.load_status();
        while !self.interface.masked && self.accept().is_some() {
            self.load_status();
        }
        self.follow_switches(false);
    }

    /// If the registers have room, takes status from the next 2250 in turn that has some.
    fn load_status(&mut self) {
        if !self.interface.has_room() || self.chain_ends() > self.now {
            return;
        }
        let (count, last) = (self.displays.len(), self.interface.last_served);
        for index in (1..=count).map(|n| (last + n) % count) {
            let console = index as u8;
            if !self.is_operational(console) {
                continue;
            }
            let display = &mut self.displays[index];
            let condition = display.stacked.take();
            if condition.is_some() || display.keys.take_attention() {
                let check = if condition.is_some() { Status::UNIT_CHECK } else { Status::NONE };
                self.interface.pending = Some(Interrupt { console, status: Status::ATTENTION | check });
                self.interface.sense = condition.map(|stop| SenseRegister {
                    console,
                    bits: stop.bits,
                    address: Some(stop.address),
                    read: false,
                });
                self.interface.last_served = index;
                return;
            }
        }
    }

    fn accept(&mut self) -> Option<Interrupt> {
        let Interrupt { console, status } = self.interface.pending.take()?;
        let sense = self.sense_bytes(console).filter(|_| status.has(Status::UNIT_CHECK));
        self.record(console, Happening::Interrupt { status, sense });
        Some(Interrupt { console, status })
    }

    /// The initial status for selecting a 2250 while status is pending (general conditions 3 to 5). `busy` goes with the
    /// 2250's own status, which is thereby cleared.
    pub(crate) fn answer_with_pending(&mut self, console: u8, busy: Status) -> Option<Status> {
        let pending = self.interface.pending.as_mut()?;
        if pending.console != console {
            pending.status |= Status::CONTROL_UNIT_END;
            return Some(Status::BUSY | Status::STATUS_MODIFIER);
        }
        let status = pending.status | busy;
        self.interface.pending = None;
        self.load_status();
        self.poll_soon();
        Some(status)
    }
}

impl Channel for Ibm2250 {
    fn now(&self) -> Time {
        self.now
    }

    fn consoles(&self) -> u8 {
        self.displays.len() as u8
    }

    fn execute(&mut self, console: u8, ccw: Ccw<'_>) -> Reply {
        self.execute_ccw(console, ccw)
    }

    fn test_io(&mut self, console: u8) -> Option<Status> {
        if !self.is_operational(console) {
            return None;
        }
        let working = self.displays[usize::from(console)].transfer.is_some();
        Some(if working { Status::BUSY } else { self.answer_with_pending(console, Status::NONE).unwrap_or_default() })
    }

    fn halt_io(&mut self, console: u8) -> Option<Status> {
        self.is_operational(console).then(|| self.disconnect(console))
    }

    fn take_interrupt(&mut self) -> Option<Interrupt> {
        self.load_status();
        self.accept().inspect(|_| self.poll_soon())
    }
}
