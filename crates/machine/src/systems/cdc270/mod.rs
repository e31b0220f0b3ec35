//! The CDC Digigraphic System 270.

mod channel;
mod describe;
mod methods;

use std::ops::Range;
use std::sync::LazyLock;

use asm::Image;
use beam::{Dark, KeyAction, Pen, Sink, Time};
use cdc270::{BAND_BYTES, BANDS, CORE_ADDRESS, Cdc270, Channel, Con, Key, REVOLUTION, Sel};

use self::methods::{Answer, Cdc270Event, WordsRead};
use crate::host::Attached;
use crate::journal::Journal;
use crate::port::{Port, Register, Reply};
use crate::{Data, Device, Done, Error, Interface, Options, System};

pub(super) static SYSTEM: System = System {
    device: Device::Cdc270,
    name: "CDC Digigraphic 270",
    year: Some(1965),
    about: "One of the first drafting systems that money could buy. A spinning drum redrew the picture on a round \
            20-inch tube, thirty times a second.",
    settings: &[],
    switch_on: |options| Ok(Box::new(Digigraphic::new(options))),
    routes: LazyLock::new(|| methods::all().routes),
};

super::channel! {
    /// A 3200's 3207 channel with a Digigraphic controller on it.
    Cdc270Channel: Cdc270, cdc270::Channel
}

const BAND: u32 = BAND_BYTES as u32;
/// How far to look ahead for the end of a transfer, which a pen may bring about at any time.
const LOOK_AHEAD: Time = Time::from_ms(2);

#[derive(Clone)]
struct Digigraphic {
    system: Cdc270,
    journal: Journal,
    /// The last SEL that was accepted, which says what a transfer means.
    selected: Option<Sel>,
    /// A client's transfer, or the reply to its last.
    transfer: Transfer,
}

#[derive(Clone)]
enum Transfer {
    Output,
    Input { timeout: Time },
    Ended(Data),
}

impl Digigraphic {
    fn new(options: &Options) -> Self {
        let system = Cdc270::new(options.consoles.unwrap_or(1) as u8);
        Self { system, journal: Journal::default(), selected: None, transfer: Transfer::Ended(Data::new(Done {})) }
    }

    fn consoles(&self) -> Range<u8> {
        SYSTEM.consoles(self.system.consoles().into())
    }

    /// Starts a client's transfer, whose result is a `T`.
    fn begin<T: Clone + 'static>(&mut self, transfer: Transfer) -> Reply<T> {
        self.transfer = transfer;
        self.catch_up();
        let ended = if let Transfer::Ended(result) = &self.transfer { result.get().cloned() } else { None };
        ended.map_or_else(|| Reply::Later(self.next_look()), Reply::Now)
    }

    /// When the transfer ends, or else when to look again.
    fn next_look(&self) -> Time {
        let (mut ahead, horizon) = (self.system.clone(), self.timeout().min(self.system.now() + LOOK_AHEAD));
        ahead.run_until(horizon, &mut Dark);
        ahead.free_at().min(horizon)
    }

    fn timeout(&self) -> Time {
        if let Transfer::Input { timeout } = self.transfer { timeout } else { Time::NEVER }
    }

    /// Passes on the system's events, and ends a client's transfer if it is over or has timed out.
    fn catch_up(&mut self) {
        while let Some((time, _)) = self.system.take_event() {
            self.journal.event(time, None, Cdc270Event::Interrupt);
            self.journal.note(time, None, "Interrupt");
        }
        if self.system.now() >= self.timeout() {
            self.system.clear();
        }
        match self.transfer {
            _ if self.system.busy() => {}
            Transfer::Output => self.transfer = Transfer::Ended(Data::new(Answer { reply: true })),
            Transfer::Input { .. } => {
                let input = self.take_input().unwrap_or_default();
                let reply = WordsRead { reply: true, words: input.words, end_of_record: input.end_of_record };
                self.transfer = Transfer::Ended(Data::new(reply));
            }
            Transfer::Ended(_) => {}
        }
    }
}

impl Port for Digigraphic {
    fn now(&self) -> Time {
        self.system.now()
    }

    fn run_until(&mut self, end: Time, sink: &mut dyn Sink) {
        for stop in [self.timeout().min(end), end] {
            self.system.run_until(stop, sink);
            self.catch_up();
        }
    }

    fn journal(&mut self) -> &mut Journal {
        &mut self.journal
    }

    fn interface(&mut self) -> Interface<'_> {
        Interface::Cdc270(self)
    }

    fn transfer(&self) -> Reply {
        match &self.transfer {
            Transfer::Ended(result) => Reply::Now(result.clone()),
            _ => Reply::Later(self.next_look()),
        }
    }

    fn set_pen(&mut self, console: u8, pen: Pen) {
        self.system.set_pen(console, pen);
    }

    fn key(&mut self, console: u8, key: &str, action: KeyAction) -> Result<(), Error> {
        let unknown = || Error::invalid(format!("the cdc270 has no key `{key}`: its keys are K1 to K24 and LP"));
        self.system.key(console, Key::named(key).ok_or_else(unknown)?, action);
        self.catch_up();
        Ok(())
    }

    fn reset(&mut self) {
        self.system.reset();
        self.selected = None;
        self.journal.note(self.system.now(), None, "Master clear");
        self.catch_up();
    }

    fn restart(&mut self) {
        self.reset();
        for (console, key) in self.consoles().flat_map(|console| Key::all().map(move |key| (console, key))) {
            self.system.key(console, key, KeyAction::Up);
        }
    }

    fn load(&mut self, image: &Image) -> Result<Option<Box<dyn Attached>>, Error> {
        self.system.load(0, &vec![0; CORE_ADDRESS as usize]);
        self.system.load(image.origin, &image.units().map(|unit| unit as u16).collect::<Vec<_>>());
        for console in self.consoles() {
            let start = image.starts.iter().find(|start| start.0 == console).map_or(image.entry, |start| start.1);
            self.con(Con::assign(console, (start / BAND).min(u32::from(BANDS) - 1) as u8).encode());
        }
        Ok(None)
    }

    fn panel(&self, console: u8) -> Data {
        Data::new(methods::panel(&self.system, console))
    }

    fn registers(&self, console: u8) -> Vec<Register> {
        describe::registers(&self.system, console)
    }

    fn memory(&self) -> Image {
        let reach = |band: u8| {
            Some(self.system.used(band) as u32).filter(|&used| used > 0).map(|used| u32::from(band) * BAND + used)
        };
        let end = (0..BANDS).rev().find_map(reach).unwrap_or(0);
        let bytes = (0..end).filter_map(|address| self.system.byte(address)).flat_map(u16::to_be_bytes);
        Image::new(Device::Cdc270, 0, bytes.collect())
    }

    /// Those of a core display, which has two bytes in a word.
    fn further_addresses(&self) -> u32 {
        2 * cdc270::MAX_WORDS as u32
    }

    fn budget(&self) -> Time {
        REVOLUTION
    }
}
