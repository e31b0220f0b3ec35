//! The link methods, the event and the panel.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use xds7580::direct::ConditionCode;
use xds7580::{Channel, InterruptLevel, Switches, Unit};

use super::{Sigma, describe, operator};
use crate::{Done, Error, Methods};

crate::methods! {
    "write_memory": WriteWords => Done, Input, NoVisitors;
    "read_memory": ReadWords => Words, Query, NoVisitors;
    "wd": WriteDirect => Condition, Input, NoVisitors;
    "rd": ReadDirect => WordRead, Input, NoVisitors;
    "clear_interrupt": ClearInterrupt => Done, Input, NoVisitors;
    "spoil_parity": SpoilParity => Done, Input, NoVisitors;
    "switches": SetSwitches => Done, Input, NoVisitors;
}

pub(super) fn all() -> Methods<Sigma> {
    operator::with_methods(Methods::new())
        .input(|port, _, WriteWords { address, words }| {
            port.write_memory(*address, words).map(|()| Done {}).map_err(|_| port.outside(*address, words.len()))
        })
        .query(|port, _, &ReadWords { address, count }| {
            let words: Option<_> = (0..count).map(|offset| port.core.peek(address.checked_add(offset)?)).collect();
            Ok(Words { words: words.ok_or_else(|| port.outside(address, count as usize))? })
        })
        .input(|port, _, &WriteDirect { address, data }| Ok(port.write_direct(address, data).into()))
        .input(|port, _, &ReadDirect { address }| {
            let (data, condition) = port.read_direct(address);
            Ok(WordRead { data, condition: condition.into() })
        })
        .input(|port, console, &ClearInterrupt { level }| {
            port.clear_interrupt(console, level);
            Ok(Done {})
        })
        .input(|port, _, &SpoilParity { address }| {
            port.core.spoil_parity(address).map(|()| Done {}).map_err(|_| port.outside(address, 1))
        })
        .input(set_switches)
        .telling::<Xds7580Panel>()
        .telling::<Xds7580Event>()
}

#[derive(Serialize, JsonSchema)]
#[serde(tag = "event", rename_all = "lowercase")]
pub(super) enum Xds7580Event {
    Interrupt { level: &'static str },
}

/// Stores words in the Sigma's memory.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
struct WriteWords {
    /// Of the first.
    address: u32,
    /// Of 32 bits each.
    words: Vec<u32>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadWords {
    address: u32,
    count: u32,
}

#[derive(Serialize, JsonSchema)]
struct Words {
    words: Vec<u32>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct WriteDirect {
    address: u16,
    data: u32,
}

#[derive(Serialize, JsonSchema)]
struct Condition {
    cc3: bool,
    cc4: bool,
}

impl From<ConditionCode> for Condition {
    fn from(ConditionCode { cc3, cc4 }: ConditionCode) -> Self {
        Self { cc3, cc4 }
    }
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadDirect {
    address: u16,
}

#[derive(Serialize, JsonSchema)]
struct WordRead {
    data: u32,
    #[serde(flatten)]
    condition: Condition,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ClearInterrupt {
    #[serde(with = "Level")]
    level: InterruptLevel,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(remote = "InterruptLevel", rename_all = "lowercase")]
enum Level {
    Pc,
    Keyboard,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct SpoilParity {
    address: u32,
}

/// Sets those that are given.
#[derive(Serialize, Deserialize, JsonSchema)]
struct SetSwitches {
    boundary: Option<u8>,
    halfwords: Option<bool>,
    power: Option<bool>,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct Xds7580Panel {
    /// The function switches that are on.
    switches: Vec<u8>,
    power: bool,
    /// Why the Primary Controller has stopped.
    error: Option<&'static str>,
}

pub(super) fn panel(unit: &Unit) -> Xds7580Panel {
    Xds7580Panel {
        switches: (1..=16).filter(|&number| unit.keyboard().switch(number)).collect(),
        power: unit.has_power(),
        error: unit.registers().status.error.map(describe::error),
    }
}

fn set_switches(port: &mut Sigma, console: u8, change: &SetSwitches) -> Result<Done, Error> {
    let old = port.unit(console).switches();
    let boundary = change.boundary.unwrap_or(old.boundary);
    if boundary > 31 {
        return Err(Error::invalid(format!("switches: boundary is {boundary}, but five switches count to 31")));
    }
    port.displays.set_switches(console, Switches { boundary, halfwords: change.halfwords.unwrap_or(old.halfwords) });
    change.power.into_iter().for_each(|on| port.displays.set_power(console, on));
    Ok(Done {})
}
