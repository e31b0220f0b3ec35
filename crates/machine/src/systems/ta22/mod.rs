//! The TA 22: the basic machine's user areas, its commands to the card, and its keyboard.

mod describe;
mod keys;
mod methods;
mod player;
mod typist;

use std::sync::{Arc, LazyLock};

use asm::Image;
use beam::{KeyAction, Pen, Sink, Time};
use ta22::sequence::{Block, Step, steps};
use ta22::{Channel, Charset, Config, Display, ErrorCode, Event, Key, OutsideUserArea, Space, Status};

use self::methods::Ta22Event;
use self::typist::{Typist, Wish};
use super::Setting;
use crate::host::{Attached, Typed};
use crate::journal::Journal;
use crate::port::{Port, Register};
use crate::{Data, Device, Error, Interface, Options, Revision, System};

pub(super) static SYSTEM: System = System {
    device: Device::Ta22,
    name: "TA 22 Display",
    year: None,
    about: "Twelve lines of forty yellow characters on a 5-inch screen, which led the clerk at an office computer \
            through invoices and accounts.",
    settings: &[
        Setting { flag: "user-bytes", value: |options| options.user_bytes, range: 16..=65_536 },
        Setting { flag: "german", value: |options| options.german.then_some(1), range: 1..=1 },
    ],
    switch_on: |options| Ok(Box::new(BasicMachine::new(options))),
    routes: LazyLock::new(|| methods::all().routes),
};

super::channel! {
    /// A TA 22's user areas, display commands and keyboard.
    Ta22Channel: Ta22, ta22::Channel
}

/// A basic machine with a display and no processor.
#[derive(Clone)]
struct BasicMachine {
    display: Display,
    config: Config,
    /// What was last loaded, for the listing.
    sequence: Arc<[u8]>,
    journal: Journal,
    typist: Typist,
}

impl BasicMachine {
    fn new(options: &Options) -> Self {
        let mut config = Config::default();
        config.user_bytes = options.user_bytes.map_or(config.user_bytes, |bytes| bytes as usize);
        config.charset = if options.german { Charset::Din66003 } else { Charset::Iso646 };
        let (sequence, journal, typist) = Default::default();
        Self { display: Display::new(config), config, sequence, journal, typist }
    }

    fn note(&mut self, text: impl Into<String>) {
        self.journal.note(self.display.now(), Some(0), text);
    }

    fn report_events(&mut self) {
        for (time, event) in self.display.drain_events() {
            if let Event::Done(status) = event {
                let markers = describe::markers(status);
                self.journal.event(time, None, Ta22Event::Done { markers, auxiliary1: status.auxiliary1 });
                self.journal.note(time, Some(0), describe::done(status));
            }
        }
    }
}

impl Port for BasicMachine {
    fn now(&self) -> Time {
        self.display.now()
    }

    fn run_until(&mut self, end: Time, sink: &mut dyn Sink) {
        while self.typist.wake() < end {
            self.display.run_until(self.typist.wake(), sink);
            self.typist.work(&mut self.display);
        }
        self.display.run_until(end, sink);
        self.report_events();
    }

    fn journal(&mut self) -> &mut Journal {
        &mut self.journal
    }

    fn interface(&mut self) -> Interface<'_> {
        Interface::Ta22(self)
    }

    /// It has no pen.
    fn set_pen(&mut self, _console: u8, _pen: Pen) {}

    fn key(&mut self, _console: u8, key: &str, action: KeyAction) -> Result<(), Error> {
        let wish = match &*key.to_ascii_uppercase() {
            "RUBOUT" | "TAB" if action == KeyAction::Up => return Ok(()),
            "RUBOUT" => Wish::Rubout,
            "TAB" => Wish::Tab,
            _ => {
                let found = keys::parse(key, self.display.charset());
                Wish::Key(found.ok_or_else(|| Error::invalid(format!("the ta22 has no key `{key}`")))?, action)
            }
        };
        self.typist.ask(wish, &mut self.display);
        self.report_events();
        Ok(())
    }

    fn reset(&mut self) {
        self.display.reset();
        self.typist = Typist::default();
        self.note("System reset");
    }

    fn load(&mut self, image: &Image) -> Result<Option<Box<dyn Attached>>, Error> {
        let zeros = vec![0; self.config.user_bytes];
        for space in [Space::Data, Space::Program] {
            self.write_memory(space, 0, &zeros).map_err(Error::invalid)?;
        }
        self.display.set_charset(self.config.charset);
        for (_, step) in steps(&image.bytes) {
            let fits = match step {
                Step::Load(Block { space, address, data }) => self.write_memory(space, address.into(), data),
                Step::Store(Block { space, address, data }) => {
                    self.read_memory(space, address.into(), data.len()).map(drop)
                }
                Step::Charset(charset) => {
                    self.display.set_charset(charset);
                    Ok(())
                }
                _ => Ok(()),
            };
            fits.map_err(|cause| Error::invalid(format!("{cause}; --user-bytes makes it larger")))?;
        }
        self.sequence = image.bytes.as_slice().into();
        let entry = image.entry.saturating_sub(image.origin) as usize;
        Ok(Some(Box::new(Typed::new(player::Player::new(self.sequence.clone(), entry)))))
    }

    fn panel(&self, _console: u8) -> Data {
        Data::new(methods::panel(&self.display))
    }

    fn why_stopped(&self, _console: u8) -> Option<String> {
        let is_closed = self.display.communication_area().is_none();
        is_closed.then(|| "The display is closed: it waits for the program to give OPEN.".to_owned())
    }

    fn registers(&self, _console: u8) -> Vec<Register> {
        describe::registers(&self.display)
    }

    fn memory(&self) -> Image {
        Image::new(Device::Ta22, 0, describe::live_sequence(&self.sequence, &self.display))
    }

    fn behave_as(&mut self, revision: Revision) {
        self.display.count_from_past_the_end(revision == Revision::FIRST);
    }

    fn budget(&self) -> Time {
        ta22::FRAME
    }
}

impl Channel for BasicMachine {
    fn now(&self) -> Time {
        self.display.now()
    }

    fn execute(&mut self, command: &[u8], counter: Option<u32>) -> Result<(), ErrorCode> {
        let result = self.display.execute(command, counter);
        self.note(describe::command(command, result));
        self.report_events();
        result
    }

    fn status(&self) -> Status {
        self.display.status()
    }

    fn read_memory(&self, space: Space, address: usize, count: usize) -> Result<&[u8], OutsideUserArea> {
        self.display.read_memory(space, address, count)
    }

    fn write_memory(&mut self, space: Space, address: usize, data: &[u8]) -> Result<(), OutsideUserArea> {
        self.display.write_memory(space, address, data)
    }

    fn read_key(&mut self) -> Option<Key> {
        let key = self.display.read_key()?;
        self.note(format!("Keyboard read: {}", keys::name(key, self.display.charset())));
        Some(key)
    }
}
