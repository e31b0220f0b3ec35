//! The TA 22's link methods: the basic machine's user areas, its commands to the card, and its keyboard.

use std::ops::Range;
use std::sync::Arc;

use asm::Image;
use beam::{KeyAction, Pen, Sink, Time};
use serde::Deserialize;
use serde_json::{Value, json};
use ta22::sequence::{Block, Step, steps};
use ta22::{Cell, Channel, Charset, Config, Display, ErrorCode, Event, Key, OutsideUserArea, POSITIONS, Space, Status};

use crate::journal::Journal;
use crate::port::{Port, Register, Reply};
use crate::{Call, Device, Error, Host, Interface, Options};

mod describe;
mod keys;
mod player;
#[cfg(test)]
mod tests;

/// A basic machine with a display and no processor.
#[derive(Clone)]
pub(super) struct BasicMachine {
    display: Display,
    config: Config,
    /// What was last loaded, for the listing.
    sequence: Arc<[u8]>,
    journal: Journal,
}

#[derive(Deserialize)]
#[serde(remote = "Space", rename_all = "lowercase")]
enum SpaceName {
    Data,
    Program,
}

#[derive(Deserialize)]
struct WriteMemory {
    #[serde(default, with = "SpaceName")]
    space: Space,
    address: usize,
    #[serde(with = "hex")]
    data: Vec<u8>,
}

#[derive(Deserialize)]
struct ReadMemory {
    #[serde(default, with = "SpaceName")]
    space: Space,
    address: usize,
    count: usize,
}

#[derive(Deserialize)]
struct Execute {
    #[serde(with = "hex")]
    command: Vec<u8>,
}

#[derive(Deserialize)]
struct ReadKeys {
    count: Option<usize>,
}

#[derive(Deserialize)]
struct ReadScreen {
    #[serde(default)]
    memory: CardMemory,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum CardMemory {
    #[default]
    Screen,
    Main,
    Sub,
}

impl BasicMachine {
    pub(super) fn new(options: &Options) -> Self {
        let mut config = Config::default();
        config.user_bytes = options.user_bytes.map_or(config.user_bytes, |bytes| bytes as usize);
        config.charset = if options.german { Charset::Din66003 } else { Charset::Iso646 };
        Self { display: Display::new(config), config, sequence: Arc::default(), journal: Journal::default() }
    }

    fn note(&mut self, text: impl Into<String>) {
        self.journal.note(self.display.now(), Some(0), text);
    }

    fn report_events(&mut self) {
        for (time, event) in self.display.drain_events() {
            if let Event::Done(status) = event {
                let markers = describe::markers(status);
                self.journal.event(time, "done", json!({"markers": markers, "auxiliary1": status.auxiliary1}));
                self.journal.note(time, Some(0), describe::done(status));
            }
        }
    }

    fn screen(&self, memory: &CardMemory) -> Value {
        let screen = self.display.screen();
        let cells: Vec<Cell> = match memory {
            CardMemory::Screen => screen.screen_memory().collect(),
            CardMemory::Main => screen.main_memory().collect(),
            CardMemory::Sub => screen.submemory().map(|cell| cell.unwrap_or(Cell::BLANK)).collect(),
        };
        let text = |line: &[Cell]| line.iter().map(|cell| self.display.charset().character(cell.code())).collect();
        let lines: Vec<String> = cells.chunks(POSITIONS).map(text).collect();
        json!({"lines": lines, "cursor": self.display.cursor().map(|place| [place.line, place.position])})
    }
}

impl Port for BasicMachine {
    fn now(&self) -> Time {
        self.display.now()
    }

    fn consoles(&self) -> Range<u8> {
        0..1
    }

    fn run_until(&mut self, end: Time, sink: &mut dyn Sink) {
        self.display.run_until(end, sink);
        self.report_events();
    }

    fn journal(&mut self) -> &mut Journal {
        &mut self.journal
    }

    fn interface(&mut self) -> Interface<'_> {
        Interface::Ta22(self)
    }

    fn query(&self, call: &Call) -> Result<Value, Error> {
        match call.method() {
            "read_memory" => {
                let ReadMemory { space, address, count } = call.parse()?;
                Ok(json!({"data": hex::encode(self.read_memory(space, address, count).map_err(Error::invalid)?)}))
            }
            "status" => {
                call.expect_nothing()?;
                let status @ Status { busy, auxiliary1, .. } = self.status();
                Ok(json!({"busy": busy, "markers": describe::markers(status), "auxiliary1": auxiliary1}))
            }
            "screen" => Ok(self.screen(&call.parse::<ReadScreen>()?.memory)),
            _ => Err(call.unknown()),
        }
    }

    fn call(&mut self, call: &Call) -> Result<Reply, Error> {
        Ok(Reply::Now(match call.method() {
            "write_memory" => {
                let WriteMemory { space, address, data } = call.parse()?;
                self.write_memory(space, address, &data).map_err(Error::invalid)?;
                json!({})
            }
            "execute" => {
                let Execute { command } = call.parse()?;
                let length = command.len();
                if !matches!(length, 2..=4 | 6) {
                    return Err(Error::invalid(format!("execute: a command has 2, 3, 4 or 6 bytes, not {length}")));
                }
                json!({"error": self.execute(&command, None).err().map(ErrorCode::letters)})
            }
            "read_keys" => {
                let (count, charset) = (call.parse::<ReadKeys>()?.count, self.display.charset());
                let keys = std::iter::from_fn(|| self.read_key()).take(count.unwrap_or(usize::MAX));
                json!({"keys": keys.map(|key| keys::name(key, charset)).collect::<Vec<_>>()})
            }
            _ => return Err(call.unknown()),
        }))
    }

    /// It has no pen.
    fn set_pen(&mut self, _console: u8, _pen: Pen) {}

    fn key(&mut self, _console: u8, key: &str, action: KeyAction) -> Result<(), Error> {
        let found = keys::parse(key, self.display.charset());
        self.display.key(found.ok_or_else(|| Error::invalid(format!("the ta22 has no key `{key}`")))?, action);
        self.report_events();
        Ok(())
    }

    fn reset(&mut self) {
        self.display.reset();
        self.note("System reset");
    }

    fn load(&mut self, image: &Image) -> Result<Option<Box<dyn Host>>, Error> {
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
        Ok(Some(Box::new(player::Player::new(self.sequence.clone(), entry))))
    }

    fn panel(&self, _console: u8) -> Value {
        let mut panel = self.screen(&CardMemory::Screen);
        panel["busy"] = self.status().busy.into();
        panel["error"] = self.display.error().map(|error| error.to_string()).into();
        panel["german"] = (self.display.charset() == Charset::Din66003).into();
        panel
    }

    fn registers(&self, _console: u8) -> Vec<Register> {
        describe::registers(&self.display)
    }

    fn memory(&self) -> Image {
        Image::new(Device::Ta22, 0, describe::live_sequence(&self.sequence, &self.display))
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
