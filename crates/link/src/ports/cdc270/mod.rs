//! The CDC Digigraphic System 270.

mod channel;
mod describe;
#[cfg(test)]
mod tests;

use std::ops::Range;

use asm::Image;
use beam::{Dark, KeyAction, Pen, Sink, Time};
use cdc270::{
    BAND_BYTES, BANDS, CORE_ADDRESS, Cdc270, Channel, Con, ConsoleArray, ControllerArray, Fault, Key, MAX_WORDS,
    REVOLUTION, Sel, status,
};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::journal::Journal;
use crate::port::{Port, Register, Reply};
use crate::{Call, Device, Error, Host, Interface, Options};

const BAND: u32 = BAND_BYTES as u32;
const MOST_CODE: u64 = 0o7777;
const MOST_WORD: u64 = 0o7777_7777;
const USUAL_TIMEOUT_US: u64 = 100_000;
const MOST_TIMEOUT_US: u64 = 60_000_000;
/// How far to look ahead for the end of a transfer, which a pen may bring about at any time.
const LOOK_AHEAD: Time = Time::from_ms(2);

#[derive(Clone)]
pub(super) struct Digigraphic {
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
    Ended(Value),
}

#[derive(Deserialize)]
struct CodeParams {
    code: u64,
}

#[derive(Deserialize)]
struct MaskParams {
    mask: u64,
}

#[derive(Deserialize)]
struct OutputParams {
    words: Vec<u32>,
}

#[derive(Deserialize)]
struct InputParams {
    count: u64,
    timeout_us: Option<u64>,
}

#[derive(Deserialize)]
struct FaultParams {
    #[serde(with = "FaultKind")]
    kind: Fault,
    #[serde(default)]
    unit: Unit,
}

#[derive(Deserialize)]
#[serde(remote = "Fault", rename_all = "lowercase")]
enum FaultKind {
    Parity,
    Power,
}

#[derive(Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Unit {
    #[default]
    Console,
    Controller,
}

fn at_most(call: &Call, name: &str, value: u64, most: u64) -> Result<u64, Error> {
    if value > most {
        return Err(Error::invalid(format!("{}: {name} is {value}, but at most {most} is allowed", call.method())));
    }
    Ok(value)
}

impl Digigraphic {
    pub(super) fn new(options: &Options) -> Self {
        let system = Cdc270::new(options.consoles.unwrap_or(1) as u8);
        Self { system, journal: Journal::default(), selected: None, transfer: Transfer::Ended(Value::Null) }
    }

    fn output(&mut self, call: &Call) -> Result<Reply, Error> {
        let OutputParams { words } = call.parse()?;
        at_most(call, "the number of words", words.len() as u64, MAX_WORDS as u64)?;
        at_most(call, "one of the words", words.iter().copied().max().unwrap_or(0).into(), MOST_WORD)?;
        if !self.outw(&words) {
            return Ok(Reply::Now(json!({"reply": false})));
        }
        Ok(self.begin(Transfer::Output))
    }

    fn input(&mut self, call: &Call) -> Result<Reply, Error> {
        let InputParams { count, timeout_us } = call.parse()?;
        let count = at_most(call, "count", count, MAX_WORDS as u64)?;
        let timeout = at_most(call, "timeout_us", timeout_us.unwrap_or(USUAL_TIMEOUT_US), MOST_TIMEOUT_US)?;
        if !self.inpw(count as usize) {
            return Ok(Reply::Now(json!({"reply": false, "words": [], "end_of_record": false})));
        }
        Ok(self.begin(Transfer::Input { timeout: self.system.now() + Time::from_us(timeout) }))
    }

    fn begin(&mut self, transfer: Transfer) -> Reply {
        self.transfer = transfer;
        self.settle();
        Port::transfer(self)
    }

    fn timeout(&self) -> Time {
        if let Transfer::Input { timeout } = self.transfer { timeout } else { Time::NEVER }
    }

    /// Passes on the system's events, and ends a client's transfer if it is over or has timed out.
    fn settle(&mut self) {
        while let Some((time, _)) = self.system.take_event() {
            self.journal.event(time, "interrupt", json!({}));
            self.journal.note(time, None, "Interrupt");
        }
        if self.system.now() >= self.timeout() {
            self.system.clear();
        }
        match self.transfer {
            _ if self.system.busy() => {}
            Transfer::Output => self.transfer = Transfer::Ended(json!({"reply": true})),
            Transfer::Input { .. } => {
                let input = self.take_input().unwrap_or_default();
                let reply = json!({"reply": true, "words": input.words, "end_of_record": input.end_of_record});
                self.transfer = Transfer::Ended(reply);
            }
            Transfer::Ended(_) => {}
        }
    }
}

impl Port for Digigraphic {
    fn now(&self) -> Time {
        self.system.now()
    }

    fn consoles(&self) -> Range<u8> {
        1..self.system.consoles() + 1
    }

    fn run_until(&mut self, end: Time, sink: &mut dyn Sink) {
        for stop in [self.timeout().min(end), end] {
            self.system.run_until(stop, sink);
            self.settle();
        }
    }

    fn journal(&mut self) -> &mut Journal {
        &mut self.journal
    }

    fn interface(&mut self) -> Interface<'_> {
        Interface::Cdc270(self)
    }

    fn query(&self, call: &Call) -> Result<Value, Error> {
        match call.method() {
            "copy" => call.expect_nothing().map(|()| json!({"status": self.system.status_lines()})),
            "exs" => {
                let mask = at_most(call, "mask", call.parse::<MaskParams>()?.mask, MOST_CODE)?;
                Ok(json!({"active": u64::from(self.system.status_lines()) & mask != 0}))
            }
            _ => Err(call.unknown()),
        }
    }

    fn call(&mut self, call: &Call) -> Result<Reply, Error> {
        let code = || Ok::<_, Error>(at_most(call, "code", call.parse::<CodeParams>()?.code, MOST_CODE)? as u16);
        let result = match call.method() {
            "con" => json!({"reply": self.con(code()?)}),
            "sel" => json!({"reply": self.sel(code()?)}),
            "outw" => return self.output(call),
            "inpw" => return self.input(call),
            "fault" => {
                let FaultParams { kind, unit } = call.parse()?;
                let console = (unit == Unit::Console).then_some(call.console());
                self.journal.note(self.system.now(), console, format!("{kind:?} fault"));
                self.system.inject(console, kind);
                self.settle();
                json!({})
            }
            _ => return Err(call.unknown()),
        };
        Ok(Reply::Now(result))
    }

    fn transfer(&self) -> Reply {
        if let Transfer::Ended(reply) = &self.transfer {
            return Reply::Now(reply.clone());
        }
        let (mut ahead, horizon) = (self.system.clone(), self.timeout().min(self.system.now() + LOOK_AHEAD));
        ahead.run_until(horizon, &mut Dark);
        Reply::Later(ahead.free_at().min(horizon))
    }

    fn set_pen(&mut self, console: u8, pen: Pen) {
        self.system.set_pen(console, pen);
    }

    fn key(&mut self, console: u8, key: &str, action: KeyAction) -> Result<(), Error> {
        let unknown = || Error::invalid(format!("the cdc270 has no key `{key}`: its keys are K1 to K24 and LP"));
        self.system.key(console, Key::named(key).ok_or_else(unknown)?, action);
        self.settle();
        Ok(())
    }

    fn reset(&mut self) {
        self.system.reset();
        self.selected = None;
        self.journal.note(self.system.now(), None, "Master clear");
        self.settle();
    }

    fn restart(&mut self) {
        self.reset();
        for (console, key) in self.consoles().flat_map(|console| Key::all().map(move |key| (console, key))) {
            self.system.key(console, key, KeyAction::Up);
        }
    }

    fn load(&mut self, image: &Image) -> Result<Option<Box<dyn Host>>, Error> {
        self.system.load(0, &vec![0; CORE_ADDRESS as usize]);
        self.system.load(image.origin, &image.units().map(|unit| unit as u16).collect::<Vec<_>>());
        for console in self.consoles() {
            let start = image.starts.iter().find(|start| start.0 == console).map_or(image.entry, |start| start.1);
            self.con(Con::assign(console, (start / BAND).min(u32::from(BANDS) - 1) as u8).encode());
        }
        Ok(None)
    }

    fn panel(&self, console: u8) -> Value {
        let (system, picture) = (&self.system, self.system.picture(console));
        let faults = system.controller_array(ControllerArray::MaintenanceInterrupts);
        json!({
            "down": Key::all().filter(|&key| system.is_down(console, key)).map(|key| key.to_string()).collect::<Vec<_>>(),
            "bands": (0..BANDS).filter(|&band| picture.bands[usize::from(band)]).collect::<Vec<_>>(),
            "core": picture.core,
            "revolutions": picture.revolutions.max(1),
            "used": (0..BANDS).map(|band| system.used(band)).collect::<Vec<_>>(),
            "pen": system.console_array(console, ConsoleArray::State) & status::PEN_LEVEL != 0,
            "parity": faults & status::console_parity(console) != 0,
            "power": faults & status::console_power(console) != 0,
        })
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

    fn budget(&self) -> Time {
        REVOLUTION
    }
}
