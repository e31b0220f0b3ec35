//! What the host programs share: answering interrupts, as IBM's access method did for its applications.

use asm::Assembly;
use beam::Time;
use ibm2250::{Channel, ManualInput, Sense, Status};
use machine::{Device, Error, HostPanel, HostProgram, Ibm2250Channel, Legend, Machine, Revision, SetWork, Work};

const POLL: Time = Time::from_ms(1);
/// How often to check that the displays still run, since a reset or a power switch stops them without a word.
const WATCH: Time = Time::from_ms(500);

/// An assembled buffer program that loads at address 0.
pub(super) struct Program {
    pub name: &'static str,
    pub source: &'static str,
    assembly: Assembly,
}

impl Program {
    pub(super) fn new(name: &'static str, source: &'static str) -> Self {
        let assembly = asm::assemble(name, source, Some(Device::Ibm2250)).expect("the exhibit's source assembles");
        Self { name, source, assembly }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.assembly.image.bytes
    }

    /// The value of a label.
    pub(super) fn at(&self, label: &str) -> u16 {
        self.assembly.symbols[label] as u16
    }
}

/// Why a 2250 interrupted.
#[derive(Clone, Copy, Debug)]
pub(super) enum Attention {
    Key(ManualInput),
    /// The pen saw the data at this address, and the display has stopped.
    Pen(u16),
    /// The display has stopped at the GEOS before this address.
    Ended(u16),
}

/// A host program for the 2250.
pub(super) trait Application: Clone + Default + Send + Sync + 'static {
    /// How many consoles it uses.
    const CONSOLES: u8 = 1;

    fn program() -> &'static Program;

    /// Writes all that a console shows, and starts it: at first, and again whenever it has failed.
    fn load(&mut self, channel: &mut dyn Channel, console: u8);

    fn attend(&mut self, channel: &mut dyn Channel, console: u8, attention: Attention);

    /// What is written on the function keyboard's overlay, by the keys' numbers.
    fn legends(&self) -> &'static [(u8, Legend)];

    /// The user's work at its first console, if it has any.
    fn work(&self, _machine: &Machine) -> Option<Work> {
        None
    }

    /// Takes up work, which the [`Self::load`] that follows is to show.
    fn take_up(&mut self, _work: &SetWork) -> Result<(), Error> {
        Err(Error::no_work())
    }

    fn behave_as(&mut self, _revision: Revision) {}
}

/// The data of Set Programmed Function Indicators that lights `keys`.
pub(super) fn lamps(keys: impl IntoIterator<Item = u8>) -> u32 {
    keys.into_iter().fold(0, |lit, key| lit | 0x8000_0000 >> key)
}

/// Runs an [`Application`].
#[derive(Clone, Default)]
pub(super) struct System360<A> {
    application: A,
    /// When each console last gave a sign of life.
    heard: Vec<Time>,
}

impl<A: Application> System360<A> {
    fn answer(&mut self, channel: &mut dyn Channel, console: u8, status: Status) {
        let attention = if status.has(Status::UNIT_CHECK) {
            match channel.sense(console) {
                Some((sense, address)) if sense.has(Sense::LIGHT_PEN_DETECT) => Some(Attention::Pen(address)),
                Some((sense, address)) if sense.has(Sense::END_ORDER_SEQUENCE) => Some(Attention::Ended(address)),
                // A parity check. The watch rewrites the buffer, as Appendix B advises.
                _ => None,
            }
        } else if status.has(Status::ATTENTION) {
            channel.read_manual_input(console).map(Attention::Key)
        } else {
            None
        };
        if let (Some(attention), Some(heard)) = (attention, self.heard.get_mut(usize::from(console))) {
            *heard = channel.now();
            self.application.attend(channel, console, attention);
        }
    }
}

impl<A: Application> HostProgram for System360<A> {
    type Channel = Ibm2250Channel;

    fn service(&mut self, channel: &mut dyn Channel) -> Time {
        let now = channel.now();
        while let Some(interrupt) = channel.take_interrupt() {
            self.answer(channel, interrupt.console, interrupt.status);
        }
        if self.heard.is_empty() {
            self.heard = vec![now; A::CONSOLES.into()];
            (0..A::CONSOLES).for_each(|console| self.application.load(channel, console));
            // The 2840 started the source on every console, and the others are not this program's.
            for console in A::CONSOLES..channel.consoles() {
                channel.stop(console, 0);
            }
        }
        for (console, heard) in (0..).zip(&mut self.heard) {
            if now - *heard >= WATCH {
                *heard = now;
                if channel.sense(console).is_some_and(|(sense, _)| !sense.has(Sense::BUFFER_RUNNING)) {
                    self.application.load(channel, console);
                }
            }
        }
        now + POLL
    }

    fn panel(&self, console: u8) -> Option<HostPanel> {
        let legends = self.application.legends().iter().filter(|_| console < A::CONSOLES);
        Some(HostPanel::new(legends.map(|(key, legend)| (format!("PF{key}"), legend.clone()))))
    }

    fn work_at(&self, console: u8, machine: &Machine) -> Option<Work> {
        (console == 0).then(|| self.application.work(machine))?
    }

    fn take_up(&mut self, console: u8, work: &SetWork) -> Result<(), Error> {
        if console != 0 {
            return Err(Error::no_work());
        }
        self.application.take_up(work).inspect(|()| self.heard.clear())
    }

    fn behave_as(&mut self, revision: Revision) {
        self.application.behave_as(revision);
    }
}
