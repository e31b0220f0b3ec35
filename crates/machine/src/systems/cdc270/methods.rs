//! The link methods, the event and the panel.

use beam::Time;
use cdc270::{BANDS, Cdc270, Channel, ConsoleArray, ControllerArray, Fault, Key, MAX_WORDS, status};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Digigraphic, Transfer};
use crate::{Done, Error, Methods, Reply};

const MOST_CODE: u64 = 0o7777;
const MOST_WORD: u64 = 0o7777_7777;
const USUAL_TIMEOUT_US: u64 = 100_000;
const MOST_TIMEOUT_US: u64 = 60_000_000;

crate::methods! {
    "con": Connect => Answer, Input, NoVisitors;
    "sel": Select => Answer, Input, NoVisitors;
    "copy": CopyStatus => StatusLines, Query, NoVisitors;
    "exs": SenseStatus => Sensed, Query, NoVisitors;
    "outw": OutputWords => Answer, Input, NoVisitors;
    "inpw": InputWords => WordsRead, Input, NoVisitors;
    "fault": InjectFault => Done, Input, NoVisitors;
}

pub(super) fn all() -> Methods<Digigraphic> {
    Methods::<Digigraphic>::new()
        .input(|port, _, Connect { code }| Ok(Answer { reply: port.con(twelve_bits("con: code", *code)?) }))
        .input(|port, _, Select { code }| Ok(Answer { reply: port.sel(twelve_bits("sel: code", *code)?) }))
        .query(|port, _, _: &CopyStatus| Ok(StatusLines { status: port.system.status_lines() }))
        .query(|port, _, SenseStatus { mask }| {
            Ok(Sensed { active: port.system.status_lines() & twelve_bits("exs: mask", *mask)? != 0 })
        })
        .transfer(output)
        .transfer(input)
        .input(fault)
        .telling::<Cdc270Panel>()
        .telling::<Cdc270Event>()
}

#[derive(Serialize, JsonSchema)]
#[serde(tag = "event", rename_all = "lowercase")]
pub(super) enum Cdc270Event {
    Interrupt,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Connect {
    code: u64,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Select {
    code: u64,
}

#[derive(Clone, Serialize, JsonSchema)]
pub(super) struct Answer {
    /// False for a reject.
    pub reply: bool,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct CopyStatus {}

#[derive(Serialize, JsonSchema)]
struct StatusLines {
    status: u16,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct SenseStatus {
    mask: u64,
}

#[derive(Serialize, JsonSchema)]
struct Sensed {
    active: bool,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct OutputWords {
    words: Vec<u32>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct InputWords {
    count: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    timeout_us: Option<u64>,
}

#[derive(Clone, Default, Serialize, JsonSchema)]
pub(super) struct WordsRead {
    pub reply: bool,
    pub words: Vec<u32>,
    pub end_of_record: bool,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct InjectFault {
    #[serde(with = "FaultKind")]
    kind: Fault,
    #[serde(default)]
    unit: Unit,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(remote = "Fault", rename_all = "lowercase")]
enum FaultKind {
    Parity,
    Power,
}

#[derive(Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Unit {
    #[default]
    Console,
    Controller,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct Cdc270Panel {
    /// The keys that are down.
    down: Vec<String>,
    /// The head bands that the last picture came from.
    bands: Vec<u8>,
    /// Whether any of it was core display.
    core: bool,
    /// How many revolutions it took.
    revolutions: u32,
    /// For each band, how far its bytes reach.
    used: Vec<usize>,
    /// Whether the pen's switch or the LP key is down.
    pen: bool,
    parity: bool,
    power: bool,
}

pub(super) fn panel(system: &Cdc270, console: u8) -> Cdc270Panel {
    let picture = system.picture(console);
    let faults = system.controller_array(ControllerArray::MaintenanceInterrupts);
    Cdc270Panel {
        down: Key::all().filter(|&key| system.is_down(console, key)).map(|key| key.to_string()).collect(),
        bands: (0..BANDS).filter(|&band| picture.bands[usize::from(band)]).collect(),
        core: picture.core,
        revolutions: picture.revolutions.max(1).into(),
        used: (0..BANDS).map(|band| system.used(band)).collect(),
        pen: system.console_array(console, ConsoleArray::State) & status::PEN_LEVEL != 0,
        parity: faults & status::console_parity(console) != 0,
        power: faults & status::console_power(console) != 0,
    }
}

fn at_most(what: &str, value: u64, most: u64) -> Result<u64, Error> {
    if value > most {
        return Err(Error::invalid(format!("{what} is {value}, but at most {most} is allowed")));
    }
    Ok(value)
}

fn twelve_bits(what: &str, value: u64) -> Result<u16, Error> {
    Ok(at_most(what, value, MOST_CODE)? as u16)
}

fn output(port: &mut Digigraphic, _console: u8, OutputWords { words }: &OutputWords) -> Result<Reply<Answer>, Error> {
    at_most("outw: the number of words", words.len() as u64, MAX_WORDS as u64)?;
    at_most("outw: one of the words", words.iter().copied().max().unwrap_or(0).into(), MOST_WORD)?;
    Ok(if port.outw(words) { port.begin(Transfer::Output) } else { Reply::Now(Answer { reply: false }) })
}

fn input(port: &mut Digigraphic, _console: u8, params: &InputWords) -> Result<Reply<WordsRead>, Error> {
    let count = at_most("inpw: count", params.count, MAX_WORDS as u64)?;
    let timeout = at_most("inpw: timeout_us", params.timeout_us.unwrap_or(USUAL_TIMEOUT_US), MOST_TIMEOUT_US)?;
    if !port.inpw(count as usize) {
        return Ok(Reply::Now(WordsRead::default()));
    }
    Ok(port.begin(Transfer::Input { timeout: port.system.now() + Time::from_us(timeout) }))
}

fn fault(port: &mut Digigraphic, console: u8, InjectFault { kind, unit }: &InjectFault) -> Result<Done, Error> {
    let console = (*unit == Unit::Console).then_some(console);
    port.journal.note(port.system.now(), console, format!("{kind:?} fault"));
    port.system.inject(console, *kind);
    port.catch_up();
    Ok(Done {})
}
