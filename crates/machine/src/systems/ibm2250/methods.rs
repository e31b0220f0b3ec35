//! The link methods and events.

use ibm2250::{BUFFER_BYTES, Ccw, Chain, Channel, Command, Fault, Keyboards, Status, Switch, Unit};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Ibm2250Port;
use super::views::Ibm2250Panel;
use crate::{Done, Error, Methods, Reply};

crate::methods! {
    "command": Issue => Ending, Input, NoVisitors;
    "test_io": TestIo => IoStatus, Input, NoVisitors;
    "halt_io": HaltIo => IoStatus, Input, NoVisitors;
    "mask": Mask => Done, Input, NoVisitors;
    "overlay": LayOverlay => Done, Input, Anyone;
    "keyboards": FitKeyboards => Done, Input, NoVisitors;
    "switch": SetSwitch => Done, Input, NoVisitors;
    "fault": InjectFault => Done, Input, NoVisitors;
}

pub(super) fn all() -> Methods<Ibm2250Port> {
    Methods::new()
        .transfer(command)
        .input(|port, console, _: &TestIo| Ok(instruction(port, console, Ibm2250Port::test_io)))
        .input(|port, console, _: &HaltIo| Ok(instruction(port, console, Ibm2250Port::halt_io)))
        .input(mask)
        .input(overlay)
        .input(keyboards)
        .input(switch)
        .input(fault)
        .telling::<Ibm2250Panel>()
        .telling::<Ibm2250Event>()
}

#[derive(Serialize, JsonSchema)]
#[serde(tag = "event", rename_all = "lowercase")]
pub(super) enum Ibm2250Event {
    Interrupt {
        status: u8,
        #[serde(skip_serializing_if = "Option::is_none")]
        sense: Option<String>,
    },
    Alarm,
    Lamps {
        lit: Vec<u32>,
    },
    Ready,
}

/// One channel command word.
#[derive(Serialize, Deserialize, JsonSchema)]
struct Issue {
    code: u8,
    /// In hex.
    #[serde(skip_serializing_if = "Option::is_none")]
    data: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    chain: Option<ChainName>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum ChainName {
    Data,
    Command,
}

/// How a command ended.
#[derive(Serialize, JsonSchema)]
struct Ending {
    data: String,
    residual: usize,
    status: u8,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    more: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    not_operational: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    sense: Option<String>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct TestIo {}

#[derive(Serialize, Deserialize, JsonSchema)]
struct HaltIo {}

#[derive(Serialize, JsonSchema)]
struct IoStatus {
    status: u8,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    not_operational: bool,
}

/// While on, the channel takes no interrupt.
#[derive(Serialize, Deserialize, JsonSchema)]
struct Mask {
    on: bool,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct LayOverlay {
    code: Option<u8>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct FitKeyboards {
    alphameric: bool,
    function: bool,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct SetSwitch {
    #[serde(default)]
    unit: UnitName,
    name: SwitchName,
    on: bool,
}

#[derive(Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum UnitName {
    #[default]
    Display,
    Control,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum SwitchName {
    Power,
    Enable,
    CeKey,
    DeviceStop,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct InjectFault {
    kind: FaultName,
    #[serde(skip_serializing_if = "Option::is_none")]
    address: Option<u16>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum FaultName {
    Command,
    WriteData,
    Output,
    Equipment,
    Input,
    Buffer,
}

fn command(port: &mut Ibm2250Port, console: u8, params: &Issue) -> Result<Reply<Ending>, Error> {
    let refuse = |cause: String| Error::invalid(format!("command: {cause}"));
    let data =
        hex::decode(params.data.as_deref().unwrap_or_default()).map_err(|cause| refuse(format!("data: {cause}")))?;
    let (length, count) = (data.len(), params.count.map_or(data.len(), usize::from));
    if length > usize::from(u16::MAX) {
        return Err(refuse(format!("data has {length} bytes, and a CCW takes at most {}", u16::MAX)));
    }
    let takes_data = matches!(
        Command::decode(params.code),
        Some(Command::WriteBuffer | Command::SetAddressAndStart | Command::SetAddressAndStop | Command::SetIndicators)
    );
    if takes_data && count != length {
        return Err(refuse(format!("count is {count}, but data has {length} bytes; leave count out")));
    }
    let chain = match params.chain {
        Some(ChainName::Data) => Chain::Data,
        Some(ChainName::Command) => Chain::Command,
        None => Chain::None,
    };

    port.stand_in = None;
    let reply = port.execute(console, Ccw { code: params.code, data: &data, count, chain });
    // Another console's command may reset the sense register before this host can ask.
    let sense = port.device.sense_bytes(console).filter(|_| reply.status.has(Status::UNIT_CHECK));
    let ending = Ending {
        data: hex::encode_upper(reply.data),
        residual: reply.residual,
        status: reply.status.0,
        more: reply.more,
        not_operational: reply.not_operational,
        sense: sense.map(hex::encode_upper),
    };
    Ok(Reply::At(port.device.transfer_ends(), ending))
}

fn instruction(port: &mut Ibm2250Port, console: u8, issue: fn(&mut Ibm2250Port, u8) -> Option<Status>) -> IoStatus {
    port.stand_in = None;
    let status = issue(port, console);
    IoStatus { status: status.unwrap_or(Status::NONE).0, not_operational: status.is_none() }
}

fn mask(port: &mut Ibm2250Port, _console: u8, params: &Mask) -> Result<Done, Error> {
    port.set_mask(params.on, port.hosted);
    port.stand_in = None;
    Ok(Done {})
}

fn overlay(port: &mut Ibm2250Port, console: u8, params: &LayOverlay) -> Result<Done, Error> {
    port.device.set_overlay(console, params.code.unwrap_or(u8::MAX));
    Ok(Done {})
}

fn keyboards(port: &mut Ibm2250Port, console: u8, params: &FitKeyboards) -> Result<Done, Error> {
    port.device.set_keyboards(console, Keyboards { alphameric: params.alphameric, function: params.function });
    Ok(Done {})
}

fn switch(port: &mut Ibm2250Port, console: u8, params: &SetSwitch) -> Result<Done, Error> {
    let unit = match params.unit {
        UnitName::Display => Unit::Display(console),
        UnitName::Control => Unit::Control,
    };
    let switch = match params.name {
        SwitchName::Power => Switch::Power,
        SwitchName::Enable => Switch::Enable,
        SwitchName::CeKey => Switch::CeKey,
        SwitchName::DeviceStop if unit == Unit::Control => Switch::DeviceStop,
        SwitchName::DeviceStop => return Err(Error::invalid("switch: only the unit `control` has `device_stop`")),
    };
    port.announcing_readiness(|port| port.device.set_switch(unit, switch, params.on));
    Ok(Done {})
}

fn fault(port: &mut Ibm2250Port, console: u8, params: &InjectFault) -> Result<Done, Error> {
    let fault = match (&params.kind, params.address) {
        (FaultName::Buffer, Some(address)) if usize::from(address) < BUFFER_BYTES => Fault::Buffer(address),
        (FaultName::Buffer, _) => {
            return Err(Error::invalid(format!("fault: `buffer` needs an address below {BUFFER_BYTES}")));
        }
        (_, Some(_)) => return Err(Error::invalid("fault: only `buffer` takes an address")),
        (FaultName::Command, None) => Fault::Command,
        (FaultName::WriteData, None) => Fault::WriteData,
        (FaultName::Output, None) => Fault::Output,
        (FaultName::Equipment, None) => Fault::Equipment,
        (FaultName::Input, None) => Fault::Input,
    };
    port.device.inject(console, fault);
    Ok(Done {})
}
