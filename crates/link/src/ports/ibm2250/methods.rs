//! The link methods.

use ibm2250::{BUFFER_BYTES, Ccw, Chain, Channel, Command, Fault, Keyboards, Status, Switch, Unit};
use serde::Deserialize;
use serde_json::json;

use super::Ibm2250Port;
use crate::port::Reply;
use crate::{Call, Error};

#[derive(Deserialize)]
struct CommandParams<'a> {
    code: u8,
    data: Option<&'a str>,
    count: Option<u16>,
    chain: Option<ChainName>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum ChainName {
    Data,
    Command,
}

#[derive(Deserialize)]
struct MaskParams {
    on: bool,
}

#[derive(Deserialize)]
struct OverlayParams {
    code: Option<u8>,
}

#[derive(Deserialize)]
struct KeyboardsParams {
    alphameric: bool,
    function: bool,
}

#[derive(Deserialize)]
struct SwitchParams {
    #[serde(default)]
    unit: UnitName,
    name: SwitchName,
    on: bool,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "snake_case")]
enum UnitName {
    #[default]
    Display,
    Control,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum SwitchName {
    Power,
    Enable,
    CeKey,
    DeviceStop,
}

#[derive(Deserialize)]
struct FaultParams {
    kind: FaultName,
    address: Option<u16>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum FaultName {
    Command,
    WriteData,
    Output,
    Equipment,
    Input,
    Buffer,
}

impl Ibm2250Port {
    pub(super) fn carry_out(&mut self, call: &Call) -> Result<Reply, Error> {
        let console = call.console();
        match call.method() {
            "command" => return self.command(console, &call.parse()?),
            "test_io" => return self.instruction(call, Self::test_io),
            "halt_io" => return self.instruction(call, Self::halt_io),
            "mask" => {
                self.set_mask(call.parse::<MaskParams>()?.on, self.hosted);
                self.stand_in = None;
            }
            "overlay" => self.device.set_overlay(console, call.parse::<OverlayParams>()?.code.unwrap_or(u8::MAX)),
            "keyboards" => {
                let KeyboardsParams { alphameric, function } = call.parse()?;
                self.device.set_keyboards(console, Keyboards { alphameric, function });
            }
            "switch" => self.switch(console, &call.parse()?)?,
            "fault" => self.device.inject(console, fault(&call.parse()?)?),
            _ => return Err(call.unknown()),
        }
        Ok(Reply::Now(json!({})))
    }

    fn command(&mut self, console: u8, params: &CommandParams) -> Result<Reply, Error> {
        let refuse = |cause: String| Error::invalid(format!("command: {cause}"));
        let data = hex::decode(params.data.unwrap_or_default()).map_err(|cause| refuse(format!("data: {cause}")))?;
        let (length, count) = (data.len(), params.count.map_or(data.len(), usize::from));
        if length > usize::from(u16::MAX) {
            return Err(refuse(format!("data has {length} bytes, and a CCW takes at most {}", u16::MAX)));
        }
        let takes_data = matches!(
            Command::decode(params.code),
            Some(
                Command::WriteBuffer
                    | Command::SetAddressAndStart
                    | Command::SetAddressAndStop
                    | Command::SetIndicators
            )
        );
        if takes_data && count != length {
            return Err(refuse(format!("count is {count}, but data has {length} bytes; leave count out")));
        }
        let chain = match params.chain {
            Some(ChainName::Data) => Chain::Data,
            Some(ChainName::Command) => Chain::Command,
            None => Chain::None,
        };

        self.stand_in = None;
        let reply = self.execute(console, Ccw { code: params.code, data: &data, count, chain });
        let mut result =
            json!({"status": reply.status.0, "data": hex::encode_upper(reply.data), "residual": reply.residual});
        for (name, set) in [("more", reply.more), ("not_operational", reply.not_operational)] {
            if set {
                result[name] = true.into();
            }
        }
        // Another console's command may reset the sense register before this host can ask.
        if let Some(bytes) = self.device.sense_bytes(console).filter(|_| reply.status.has(Status::UNIT_CHECK)) {
            result["sense"] = hex::encode_upper(bytes).into();
        }
        Ok(Reply::At(self.device.transfer_ends(), result))
    }

    fn instruction(&mut self, call: &Call, issue: fn(&mut Self, u8) -> Option<Status>) -> Result<Reply, Error> {
        call.expect_nothing()?;
        self.stand_in = None;
        Ok(Reply::Now(match issue(self, call.console()) {
            Some(status) => json!({"status": status.0}),
            None => json!({"status": 0, "not_operational": true}),
        }))
    }

    fn switch(&mut self, console: u8, params: &SwitchParams) -> Result<(), Error> {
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
        self.announcing_readiness(|port| port.device.set_switch(unit, switch, params.on));
        Ok(())
    }
}

fn fault(params: &FaultParams) -> Result<Fault, Error> {
    match (&params.kind, params.address) {
        (FaultName::Buffer, Some(address)) if usize::from(address) < BUFFER_BYTES => Ok(Fault::Buffer(address)),
        (FaultName::Buffer, _) => Err(Error::invalid(format!("fault: `buffer` needs an address below {BUFFER_BYTES}"))),
        (_, Some(_)) => Err(Error::invalid("fault: only `buffer` takes an address")),
        (FaultName::Command, None) => Ok(Fault::Command),
        (FaultName::WriteData, None) => Ok(Fault::WriteData),
        (FaultName::Output, None) => Ok(Fault::Output),
        (FaultName::Equipment, None) => Ok(Fault::Equipment),
        (FaultName::Input, None) => Ok(Fault::Input),
    }
}
