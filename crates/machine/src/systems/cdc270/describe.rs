//! Instructions and status in the manual's words, for the debugger.

use cdc270::{BANDS, CONSOLES, Cdc270, Channel, Con, ConsoleArray, ControllerArray, Input, Sel, status, unpack};

use crate::port::Register;

/// The names whose conditions hold.
fn listed<'a>(parts: impl IntoIterator<Item = (bool, &'a str)>, separator: &str) -> String {
    parts.into_iter().filter_map(|(holds, name)| holds.then_some(name)).collect::<Vec<_>>().join(separator)
}

fn assignment(band: Option<u8>) -> String {
    match band {
        Some(band @ BANDS..) => format!("assign band {band} (core display)"),
        Some(band) => format!("assign band {band}"),
        None => String::new(),
    }
}

pub(super) fn con(code: u16) -> String {
    let meaning = match Con::decode(code) {
        Some(
            Con::Controller { clear_logic: false, clear_maintenance: false, .. } | Con::Console { band: None, .. },
        ) => "connect".into(),
        Some(Con::Controller { clear_logic, clear_maintenance, .. }) => {
            format!(
                "clear {} interrupts",
                listed([(clear_logic, "logic"), (clear_maintenance, "maintenance")], " and ")
            )
        }
        Some(Con::Console { band, .. }) => assignment(band),
        None => "other equipment".into(),
    };
    format!("CON {code:04o}, {meaning}")
}

pub(super) fn sel(code: u16) -> String {
    let meaning = match Sel::decode(code) {
        Sel::Controller { sector_pulse, logic, maintenance, band, sector } => {
            let enabled =
                listed([(sector_pulse, "sector pulse"), (logic, "logic"), (maintenance, "maintenance")], ", ");
            format!("band {band} sector {sector}; interrupts: {}", if enabled.is_empty() { "none" } else { &enabled })
        }
        Sel::Console { enable, pen, keyboard, band, mode, release, .. } => {
            let causes = listed([(pen, "light pen"), (keyboard, "keyboard")], " and ");
            let change = format!("{} {causes}", if enable { "enable" } else { "disable" });
            let (assign, mode) = (assignment(band), format!("ab={:02b}", mode as u8));
            listed([(pen || keyboard, &*change), (release, "release"), (band.is_some(), &assign), (true, &mode)], ", ")
        }
    };
    format!("SEL {code:04o}, {meaning}")
}

fn transfer(name: &str, words: usize, selected: Option<Sel>, modes: [&str; 4]) -> String {
    let meaning = match selected {
        Some(Sel::Controller { band, sector, .. }) => format!("band {band} from sector {sector}"),
        Some(Sel::Console { mode, .. }) => modes[mode as usize].into(),
        None => "with nothing selected".into(),
    };
    format!("{name} {words} word{}, {meaning}", if words == 1 { "" } else { "s" })
}

pub(super) fn outw(words: usize, selected: Option<Sel>) -> String {
    let modes = [
        "core display, then hold",
        "core display, then back to the drum",
        "core display until gain of light",
        "core display until loss of light",
    ];
    transfer("OUTW", words, selected, modes)
}

pub(super) fn inpw(count: usize, selected: Option<Sel>) -> String {
    transfer(
        "INPW",
        count,
        selected,
        ["status word", "status map", "ID mode on gain of light", "ID mode on loss of light"],
    )
}

pub(super) fn id_record(input: &Input) -> String {
    const SHOWN: usize = 4;
    let Some((&first, rest)) = input.words.split_first() else { return "The pen struck nothing".into() };
    let [x, y] = status::position(first);
    let ids: String = unpack(&rest[..rest.len().min(SHOWN)]).iter().map(|id| format!(" {id:03o}")).collect();
    let (more, end) = (rest.len() > SHOWN, input.end_of_record);
    let tail = listed([(!rest.is_empty(), ", ID"), (true, &ids), (more, " …"), (end, ", end of record")], "");
    format!("Read X {x}, Y {y}{tail}")
}

/// An array in octal, and the names of those of `bits` that are set.
fn flags(array: u16, bits: &[(u16, &str)]) -> String {
    let names = listed(bits.iter().map(|&(bit, name)| (array & bit != 0, name)), " ");
    format!("{array:04o} {names}").trim_end().into()
}

pub(super) fn registers(system: &Cdc270, console: u8) -> Vec<Register> {
    let (array, shared) = (|array| system.console_array(console, array), |array| system.controller_array(array));
    let accumulator = |axis| format!("{:04o} = {}", array(axis), status::coordinate(array(axis)));
    let state_bits = [
        (status::CORE_DISPLAY, "Tc"),
        (status::TERMINATED_TO_INDEX, "Pi"),
        (status::TERMINATED_TO_SECTOR, "Ps"),
        (status::TERMINATED_TO_RESET, "Rxy"),
        (status::X_OVERFLOW, "Xov"),
        (status::Y_OVERFLOW, "Yov"),
        (status::BEAM_ON, "BEAM"),
        (status::KEYBOARD_LEVEL, "KB"),
        (status::PEN_LEVEL, "LP"),
    ];
    let causes = |last| {
        let pens = (1..=CONSOLES).map(status::pen).zip(["LP1", "LP2", "LP3"]);
        let keyboards = (1..=CONSOLES).map(status::keyboard).zip(["KB1", "KB2", "KB3"]);
        pens.chain(keyboards).chain([(status::SECTOR_PULSE_ENABLED, last)]).collect::<Vec<_>>()
    };
    let keyboard = format!("{:04o} {:04o}", array(ConsoleArray::UpperKeyboard), array(ConsoleArray::LowerKeyboard));
    vec![
        Register::new("X accumulator", accumulator(ConsoleArray::X)),
        Register::new("Y accumulator", accumulator(ConsoleArray::Y)),
        Register::new("Byte buffer", flags(array(ConsoleArray::ByteBuffer), &[])),
        Register::new("Head band", status::band(array(ConsoleArray::State))),
        Register::new("Sector", status::sector(shared(ControllerArray::State))),
        Register::new("Console state map", flags(array(ConsoleArray::State), &state_bits)),
        Register::new("Keyboard", keyboard),
        Register::new("Controller state map", flags(shared(ControllerArray::State), &causes("SPE"))),
        Register::new("Logic interrupts", flags(shared(ControllerArray::LogicInterrupts), &causes("SPI"))),
        Register::new("Maintenance interrupts", flags(shared(ControllerArray::MaintenanceInterrupts), &[])),
        Register::new("E register", flags(shared(ControllerArray::WriteBuffer), &[])),
        Register::new("Interrupt line", if system.interrupt() { "up" } else { "down" }),
        Register::new("Channel", if system.busy() { "busy" } else { "free" }),
    ]
}
