//! The link methods, the event and the panel.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ta22::{Cell, Channel, Charset, Display, ErrorCode, POSITIONS, Space};

use super::{BasicMachine, describe, keys};
use crate::{Done, Error, Methods};

crate::methods! {
    "write_memory": WriteBytes => Done, Input, NoVisitors;
    "read_memory": ReadBytes => Bytes, Query, NoVisitors;
    "execute": Execute => Executed, Input, NoVisitors;
    "status": ReadStatus => CardStatus, Query, NoVisitors;
    "screen": ReadScreen => Screen, Query, NoVisitors;
    "read_keys": ReadKeys => KeysRead, Input, NoVisitors;
}

pub(super) fn all() -> Methods<BasicMachine> {
    Methods::<BasicMachine>::new()
        .input(|port, _, WriteBytes { space, address, data }| {
            port.write_memory(*space, *address, data).map(|()| Done {}).map_err(Error::invalid)
        })
        .query(|port, _, &ReadBytes { space, address, count }| {
            Ok(Bytes { data: hex::encode(port.read_memory(space, address, count).map_err(Error::invalid)?) })
        })
        .input(execute)
        .query(|port, _, _: &ReadStatus| {
            let status = port.status();
            Ok(CardStatus { busy: status.busy, markers: describe::markers(status), auxiliary1: status.auxiliary1 })
        })
        .query(|port, _, ReadScreen { memory }| Ok(screen(&port.display, memory)))
        .input(read_keys)
        .telling::<Ta22Panel>()
        .telling::<Ta22Event>()
}

#[derive(Serialize, JsonSchema)]
#[serde(tag = "event", rename_all = "lowercase")]
pub(super) enum Ta22Event {
    Done { markers: Vec<u8>, auxiliary1: u16 },
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(remote = "Space", rename_all = "lowercase")]
enum SpaceName {
    Data,
    Program,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct WriteBytes {
    #[serde(default, with = "SpaceName")]
    space: Space,
    address: usize,
    #[serde(with = "hex")]
    #[schemars(with = "String")]
    data: Vec<u8>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadBytes {
    #[serde(default, with = "SpaceName")]
    space: Space,
    address: usize,
    count: usize,
}

#[derive(Serialize, JsonSchema)]
struct Bytes {
    data: String,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Execute {
    #[serde(with = "hex")]
    #[schemars(with = "String")]
    command: Vec<u8>,
}

#[derive(Serialize, JsonSchema)]
struct Executed {
    error: Option<&'static str>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadStatus {}

#[derive(Serialize, JsonSchema)]
struct CardStatus {
    busy: bool,
    markers: Vec<u8>,
    auxiliary1: u16,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadKeys {
    count: Option<u64>,
}

#[derive(Serialize, JsonSchema)]
struct KeysRead {
    keys: Vec<String>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadScreen {
    #[serde(default)]
    memory: CardMemory,
}

#[derive(Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum CardMemory {
    #[default]
    Screen,
    Main,
    Sub,
}

#[derive(Serialize, JsonSchema)]
struct Screen {
    lines: Vec<String>,
    /// Its line and position, from 1.
    cursor: Option<[u8; 2]>,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct Ta22Panel {
    #[serde(flatten)]
    screen: Screen,
    /// The lines of the card's two memories, which the screen is made of.
    main: Vec<String>,
    sub: Vec<String>,
    busy: bool,
    error: Option<String>,
    german: bool,
}

pub(super) fn panel(display: &Display) -> Ta22Panel {
    Ta22Panel {
        screen: screen(display, &CardMemory::Screen),
        main: screen(display, &CardMemory::Main).lines,
        sub: screen(display, &CardMemory::Sub).lines,
        busy: display.status().busy,
        error: display.error().map(|error| error.to_string()),
        german: display.charset() == Charset::Din66003,
    }
}

fn screen(display: &Display, memory: &CardMemory) -> Screen {
    let screen = display.screen();
    let cells: Vec<Cell> = match memory {
        CardMemory::Screen => screen.screen_memory().collect(),
        CardMemory::Main => screen.main_memory().collect(),
        CardMemory::Sub => screen.submemory().map(|cell| cell.unwrap_or(Cell::BLANK)).collect(),
    };
    let text = |line: &[Cell]| line.iter().map(|cell| display.charset().character(cell.code())).collect();
    let cursor = display.cursor().map(|place| [place.line, place.position]);
    Screen { lines: cells.chunks(POSITIONS).map(text).collect(), cursor }
}

fn execute(port: &mut BasicMachine, _console: u8, Execute { command }: &Execute) -> Result<Executed, Error> {
    match command.len() {
        2..=4 | 6 => Ok(Executed { error: port.execute(command, None).err().map(ErrorCode::letters) }),
        length => Err(Error::invalid(format!("execute: a command has 2, 3, 4 or 6 bytes, not {length}"))),
    }
}

fn read_keys(port: &mut BasicMachine, _console: u8, params: &ReadKeys) -> Result<KeysRead, Error> {
    let charset = port.display.charset();
    let keys = (0..params.count.unwrap_or(u64::MAX)).map_while(|_| port.read_key());
    Ok(KeysRead { keys: keys.map(|key| keys::name(key, charset)).collect() })
}
