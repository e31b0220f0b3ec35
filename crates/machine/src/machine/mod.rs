mod messages;
mod work;

use std::ops::Range;
use std::sync::Arc;

use asm::{Assembly, Image};
use beam::{Sink, Time};
use serde_json::Value;
use sigma::Tape;

use crate::common::{Panel, Programs};
use crate::hand::{Hand, RefreshCounter};
use crate::host::{Attached, Typed, Untyped, to_json};
use crate::port::Port;
use crate::{Channel, Data, Device, Error, Event, Host, HostProgram, Note, Options, Register, Reply, Revision, System};

/// A host program is never called more often than this.
const LEAST_HOST_INTERVAL: Time = Time::from_us(10);

/// A device, the hands at its consoles, and the program on its host. Cloning it is a snapshot.
#[derive(Clone)]
pub struct Machine {
    system: &'static System,
    options: Options,
    exhibit: Option<String>,
    revision: Revision,
    port: Box<dyn Port>,
    hands: Vec<Hand>,
    host: Option<Box<dyn Attached>>,
    host_wake: Time,
    boot: Boot,
}

/// What a restart goes back to.
#[derive(Clone, Default)]
struct Boot {
    image: Option<Arc<Image>>,
    source: Option<Arc<Source>>,
    tape: Option<Tape>,
    host: Option<Arc<dyn Attached>>,
}

/// Assembler source that a machine was loaded with.
#[derive(Debug)]
#[non_exhaustive]
pub struct Source {
    /// What errors and the debugger call it.
    pub name: String,
    /// All of it.
    pub text: String,
    /// What the assembler made of it.
    pub assembly: Assembly,
}

impl Machine {
    /// A blank machine that has just been switched on.
    pub fn new(device: Device, options: &Options) -> Result<Self, Error> {
        options.check(device)?;
        let system = System::of(device);
        let port = (system.switch_on)(options)?;
        let hands = vec![Hand::default(); options.consoles.unwrap_or(1) as usize];
        let (options, revision, boot) = (options.clone(), Revision::LATEST, Boot::default());
        Ok(Self { system, options, exhibit: None, revision, port, hands, host: None, host_wake: Time::NEVER, boot })
    }

    /// Assembles `source` and shows it. Errors and the debugger call it `name`.
    pub fn load_source(&mut self, name: &str, source: &str) -> Result<(), Error> {
        // A deck that is saved again goes on with the program that was chosen.
        let chosen = self.source().filter(|before| before.name == name).and_then(|before| before.assembly.shown);
        self.load_program(name, source, chosen)
    }

    fn load_program(&mut self, name: &str, source: &str, program: Option<usize>) -> Result<(), Error> {
        let assembly = asm::assemble_to_run(name, source, Some(self.device()), program).map_err(Error::invalid)?;
        let image = Some(Arc::new(assembly.image.clone()));
        let source = Some(Arc::new(Source { name: name.to_owned(), text: asm::plain_lines(source).into(), assembly }));
        self.start(Boot { image, source, ..Boot::default() })
    }

    /// Starts a program on the host, if this machine has its channel. It comes after any source that it is to find in
    /// the device.
    pub fn start_program<P: HostProgram>(&mut self, program: P) -> Result<(), Error> {
        let (needed, device) = (P::Channel::DEVICE, self.device());
        if needed != device {
            return Err(Error::invalid(format!("this host program is for the {needed}, not the {device}")));
        }
        self.start_host(Arc::new(Typed::new(program)));
        Ok(())
    }

    /// Starts a program that does not say which channel it needs. Otherwise it is like [`Self::start_program`].
    pub fn attach(&mut self, host: impl Host + 'static) {
        self.start_host(Arc::new(Untyped(Box::new(host))));
    }

    fn start_host(&mut self, host: Arc<dyn Attached>) {
        self.host = Some(dyn_clone::clone_box(&*host));
        self.boot.host = Some(host);
        self.host_wake = self.now();
    }

    /// Resets the device and starts `boot`, unless the device refuses it.
    fn start(&mut self, boot: Boot) -> Result<(), Error> {
        let mut port = self.port.clone();
        port.restart();
        let loader = boot.image.as_deref().map(|image| port.load(image)).transpose()?.flatten();
        boot.tape.iter().try_for_each(|tape| port.boot(tape))?;
        self.host = boot.host.as_deref().map(dyn_clone::clone_box).or(loader);
        (self.host_wake, self.port, self.boot) = (port.now(), port, boot);
        Ok(())
    }

    /// Says which exhibit this machine is, so that a recording can ask for it again.
    pub fn name_exhibit(&mut self, name: &str) {
        self.exhibit = Some(name.to_owned());
    }

    /// The exhibit that it was made as.
    pub fn exhibit(&self) -> Option<&str> {
        self.exhibit.as_deref()
    }

    /// Which system it is.
    pub fn device(&self) -> Device {
        self.system.device
    }

    /// How it is installed.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The consoles, by the manual's numbering.
    pub fn consoles(&self) -> Range<u8> {
        self.system.consoles(self.hands.len() as u32)
    }

    /// The time since it was switched on.
    pub fn now(&self) -> Time {
        self.port.now()
    }

    /// Runs the hands, the host and the device. What is due exactly at `end` is left for the next run, so that inputs at
    /// that time come first however time is sliced.
    pub fn run_until(&mut self, end: Time, sink: &mut dyn Sink) {
        while self.now() < end {
            let now = self.now();
            let mut next = end;
            for (console, hand) in self.consoles().zip(&mut self.hands) {
                if hand.wake() <= now {
                    self.port.set_pen(console, hand.step(now));
                }
                next = next.min(hand.wake());
            }
            if let Some(host) = &mut self.host {
                if self.host_wake <= now {
                    self.host_wake = host.service(self.port.interface()).max(now + LEAST_HOST_INTERVAL);
                }
                next = next.min(self.host_wake);
            }
            if self.hands.iter().any(Hand::counts_refreshes) {
                let mut counter = RefreshCounter { first: self.consoles().start, hands: &mut self.hands };
                self.port.run_until(next, &mut (&mut counter, &mut *sink));
            } else {
                self.port.run_until(next, sink);
            }
        }
    }

    /// The events and the lines for the log since this was last called. They pile up until it is.
    pub fn take_journal(&mut self) -> (Vec<Event>, Vec<Note>) {
        self.port.journal().take()
    }

    /// After [`Reply::Later`]: the reply by now.
    pub fn transfer(&self) -> Reply {
        self.port.transfer()
    }

    /// One console's lamps and latches, with the host program's legends under `host`.
    pub fn panel(&self, console: u8) -> Value {
        to_json(self.whole_panel(console))
    }

    /// The same as [`Self::panel`], not yet written as JSON.
    pub fn panel_data(&self, console: u8) -> Data {
        Data::new(self.whole_panel(console))
    }

    fn whole_panel(&self, console: u8) -> Panel {
        let host = self.host.as_ref().and_then(|host| host.panel(console));
        let host = host.or_else(|| self.port.processor_panel().map(Data::new));
        let programs = self.source().and_then(|source| {
            let Assembly { programs, shown, .. } = &source.assembly;
            Some(Programs { chosen: (*shown)? + 1, names: programs.iter().map(ToString::to_string).collect() })
        });
        Panel { system: self.port.panel(console), host, stopped: self.port.why_stopped(console), programs }
    }

    /// One console's registers and status, by their names in the manual.
    pub fn registers(&self, console: u8) -> Vec<Register> {
        self.port.registers(console)
    }

    /// If its host's processor is emulated, the address of that one's next instruction.
    pub fn next_instruction(&self) -> Option<u32> {
        self.port.next_instruction()
    }

    /// How many addresses its strokes and marks can have.
    pub fn addresses(&self) -> u32 {
        self.device().capacity() + self.port.further_addresses()
    }

    /// The memory that the display lists are in. Empty ends may be left out.
    pub fn memory(&self) -> Image {
        self.port.memory()
    }

    /// The lines of one pass of a console's list, on the 4,096 grid of a film unit. `None` if the system had none.
    pub fn film(&self, console: u8) -> Option<Vec<[[f32; 2]; 2]>> {
        self.port.film(console)
    }

    /// How long a refresh may take before the display slows down.
    pub fn budget(&self) -> Time {
        self.port.budget()
    }

    /// The source that was loaded last, unless an image has been since.
    pub fn source(&self) -> Option<&Arc<Source>> {
        self.boot.source.as_ref()
    }

    /// The generation of host programs that it has.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// Has its device and its host program answer as it did at an earlier revision, for a recording of that time.
    pub fn behave_as(&mut self, revision: Revision) {
        self.revision = revision;
        self.port.behave_as(revision);
        let mut at_restart = self.boot.host.as_deref().map(dyn_clone::clone_box);
        self.host.iter_mut().chain(&mut at_restart).for_each(|host| host.behave_as(revision));
        self.boot.host = at_restart.map(Arc::from);
    }
}
