//! The 7580's registers and direct I/O, in the manual's words.

use xds7580::direct::{
    ActionKey, Address, ConditionCode, ControlWord, ErrorCode, Function, GunMode, KeyboardStatus, Operation, Source,
    Status,
};
use xds7580::instruction::State;
use xds7580::{InterruptLevel, Key, Unit, Xds7580, ebcdic};

use super::NAMED_KEYS;
use crate::port::Register;

/// What an RD or WD addresses.
pub(super) struct Target<'a> {
    address: u16,
    found: Option<(Address, &'a Unit)>,
}

impl<'a> Target<'a> {
    pub(super) fn of(displays: &'a Xds7580, address: u16) -> Self {
        let with_unit = |decoded: Address| Some((decoded, displays.units().get(usize::from(decoded.console))?));
        Self { address, found: Address::decode(address).and_then(with_unit) }
    }

    pub(super) fn console(&self) -> Option<u8> {
        self.found.map(|(address, _)| address.console)
    }

    /// The unit, if this is its `function` and moves all 32 bits.
    pub(super) fn whole_word(&self, function: Function) -> Option<&'a Unit> {
        let found = self.found.filter(|(address, unit)| address.function == function && !unit.switches().halfwords);
        found.map(|(_, unit)| unit)
    }

    pub(super) fn write_direct(&self, data: u32, condition: ConditionCode) -> String {
        let meaning = match self.found {
            _ if self.whole_word(Function::Control).is_some() => control(ControlWord::decode(data)),
            Some((Address { function: Function::Control, .. }, _)) => "a halfword".to_owned(),
            _ => "no answer".to_owned(),
        };
        let outcome = if condition.cc3 { "; unsuccessful" } else { "" };
        format!("WD {:04X} {data:08X}: {meaning}{outcome}", self.address)
    }

    /// False for a poll that finds nothing.
    pub(super) fn read_is_news(&self, condition: ConditionCode) -> bool {
        match self.whole_word(Function::Status) {
            Some(unit) => unit.is_pending(InterruptLevel::Pc),
            None => condition.cc4 || self.whole_word(Function::Keyboard).is_none(),
        }
    }

    pub(super) fn read_direct(&self, data: u32) -> String {
        let meaning = if let Some(unit) = self.whole_word(Function::Status) {
            let status = unit.registers().status;
            format!("{}; {}", causes(status), source(status.source))
        } else if self.whole_word(Function::Keyboard).is_some() {
            keys(KeyboardStatus::decode(data))
        } else {
            match self.found {
                Some((Address { function: Function::Status | Function::Keyboard, .. }, _)) => "a halfword".to_owned(),
                _ => "no answer".to_owned(),
            }
        };
        format!("RD {:04X} {data:08X}: {meaning}", self.address)
    }
}

fn list<const N: usize>(parts: [Option<&str>; N]) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn control(word: ControlWord) -> String {
    let start = format!("run from {:05X}", word.address);
    let operation = match word.operation {
        _ if word.clear => return "clear".to_owned(),
        Operation::None => "no action",
        Operation::Continue => "continue",
        Operation::Halt => "halt",
        Operation::Start => &start,
    };
    let raster = word.raster.map(|on| if on { "raster enabled" } else { "raster disabled" });
    list([Some(operation), raster, word.gun.map(|mode| format!("gun: {}", gun(mode))).as_deref()])
}

fn gun(mode: GunMode) -> &'static str {
    match mode {
        GunMode::Disabled => "disabled",
        GunMode::SingleHit => "single hit",
        GunMode::MultipleHits => "multiple hits",
    }
}

pub(super) fn error(code: ErrorCode) -> &'static str {
    match code {
        ErrorCode::NonexistentMemory => "nonexistent memory",
        ErrorCode::Parity => "memory parity error",
        ErrorCode::Boundary => "access below the memory boundary",
        ErrorCode::XOverflow => "X overflow",
        ErrorCode::YOverflow => "Y overflow",
        ErrorCode::XYOverflow => "X and Y overflow",
    }
}

/// Why the PC level is pending; empty if it is not.
pub(super) fn why_stopped(unit: &Unit) -> Option<String> {
    let registers = Some(unit.registers()).filter(|registers| !registers.running)?;
    let address = match registers.status.source {
        Source::List { address, .. } if registers.status.hit => address,
        // After an error, MA is the last word that was right.
        _ => registers.address,
    };
    let causes = causes(registers.status);
    let cause = if causes.is_empty() { "it waits for the computer to start it" } else { &causes };
    Some(format!("The display list has stopped at word {address:05X}: {cause}."))
}

pub(super) fn causes(status: Status) -> String {
    let requested = status.program_interrupt.then_some("program request");
    list([status.hit.then_some("light gun hit"), status.error.map(error), requested])
}

fn source(source: Source) -> String {
    match source {
        Source::List { format, loc, address } => format!("F {format}, LOC {loc}, MA {address:05X}"),
        Source::Raster([x, y]) => format!("raster at {x}, {y}"),
    }
}

pub(super) fn keys(status: KeyboardStatus) -> String {
    let name = |key| NAMED_KEYS.iter().find(|known| known.1 == key).map(|known| known.0.to_owned());
    let character = ebcdic::decode(status.character).map(|character| format!("'{character}'"));
    let typed = character.or_else(|| name(Key::Code(status.character))).filter(|_| status.typed);
    let actions =
        ActionKey::ALL.into_iter().filter(|&key| status.pressed(key)).filter_map(|key| name(Key::Action(key)));
    typed.into_iter().chain(actions).collect::<Vec<_>>().join(", ")
}

pub(super) fn registers(unit: &Unit) -> Vec<Register> {
    let registers = unit.registers();
    let condition = match (registers.running, registers.cycle) {
        (false, _) => "idle",
        (true, Some(_)) => "run, cycle",
        (true, None) => "run",
    };
    let state = match registers.state {
        State::Normal => "normal".to_owned(),
        State::RepeatShort => format!("repeat: Format 2, LOC {}", registers.loc),
        State::RepeatTabular => format!("repeat: Format 4, LOC {}", registers.loc),
    };
    let attributes = registers.attributes;
    let bits = [registers.vector, registers.short, attributes.blink, attributes.inhibit, attributes.intensify];
    vec![
        Register::new("Condition", condition),
        Register::new("ADR", format!("{:05X}", registers.address)),
        Register::new("State", state),
        Register::new("X", registers.xy[0]),
        Register::new("Y", registers.xy[1]),
        Register::new("PV SL B L I", bits.map(|bit| if bit { "1" } else { "0" }).join(" ")),
        Register::new("Size", registers.size.scale()),
        Register::new("Intensity", format!("{:?}", registers.intensity).to_lowercase()),
        Register::new("Light gun", gun(unit.gun_mode())),
        Register::new("Raster", if unit.raster_enabled() { "enabled" } else { "disabled" }),
        Register::new("RDB", source(registers.status.source)),
        Register::new("PC status", format!("{:08X} {}", unit.status_word(), causes(registers.status)).trim_end()),
        Register::new("Keyboard", format!("{:08X}", unit.keyboard().encode())),
        Register::new("Boundary", format!("{:05X}", unit.switches().lowest_address())),
    ]
}
