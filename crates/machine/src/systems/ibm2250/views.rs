//! The device's state, for the page's panel and for the debugger.

use asm::Image;
use beam::Time;
use ibm2250::{Channel, Ibm2250, Mode, Panel, PenMode, Sense, Size, Unit};
use schemars::JsonSchema;
use serde::Serialize;

use crate::Device;
use crate::port::Register;

const PARITY_CHECKS: [Sense; 4] = [Sense::DATA_CHECK, Sense::EQUIPMENT_CHECK, Sense::OUTPUT_CHECK, Sense::INPUT_CHECK];

pub(super) fn lit_keys(indicators: u32) -> Vec<u32> {
    (0..u32::BITS).filter(|key| indicators << key >> 31 == 1).collect()
}

pub(super) fn sense_text(bytes: [u8; 4]) -> String {
    let (bits, address) = Sense::decode(bytes);
    format!("{bits}; address {address:04X}")
}

/// A meter counts thousandths of an hour, so the panel seldom changes for its sake.
fn hours(meter: Time) -> f64 {
    (meter / Time::from_ms(3_600)) as f64 / 1000.0
}

/// The switches, lamp and meters of a 2250 or the 2840.
#[derive(Serialize, JsonSchema)]
struct UnitPanel {
    power: bool,
    enable: bool,
    ready: bool,
    ce_key: bool,
    customer_hours: f64,
    ce_hours: f64,
}

impl From<Panel> for UnitPanel {
    fn from(panel: Panel) -> Self {
        Self {
            power: panel.power,
            enable: panel.enable_switch,
            ready: panel.is_ready(),
            ce_key: panel.ce_key,
            customer_hours: hours(panel.customer_meter),
            ce_hours: hours(panel.ce_meter),
        }
    }
}

#[derive(Serialize, JsonSchema)]
struct ControlPanel {
    #[serde(flatten)]
    unit: UnitPanel,
    device_stop: bool,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct Ibm2250Panel {
    /// The function keys whose lamps are on.
    lit: Vec<u32>,
    overlay: u8,
    alphameric_locked: bool,
    function_locked: bool,
    continuous: bool,
    searching: bool,
    running: bool,
    warming: bool,
    display: UnitPanel,
    control: ControlPanel,
    /// For each console.
    ready: Vec<bool>,
}

pub(super) fn panel(device: &Ibm2250, console: u8) -> Option<Ibm2250Panel> {
    let registers = device.registers(console)?;
    let (display, control) = (device.panel(Unit::Display(console))?, device.panel(Unit::Control)?);
    let is_ready =
        |console| control.power && device.panel(Unit::Display(console)).is_some_and(|panel| panel.is_ready());
    Some(Ibm2250Panel {
        lit: lit_keys(registers.indicators),
        overlay: registers.overlay,
        alphameric_locked: registers.alphameric_locked,
        function_locked: registers.function_locked,
        continuous: registers.continuous,
        searching: registers.searching,
        running: registers.running,
        warming: display.power && device.now() < registers.warm_at,
        display: display.into(),
        control: ControlPanel { unit: control.into(), device_stop: device.is_at_device_stop() },
        ready: (0..device.consoles()).map(is_ready).collect(),
    })
}

/// `check` is the address register at the last Unit Check, and its sense bytes.
pub(super) fn why_stopped(device: &Ibm2250, console: u8, check: Option<(u16, [u8; 4])>) -> Option<String> {
    let address = device.registers(console).filter(|registers| !registers.running)?.address;
    let checked = check.filter(|check| check.0 == address).map(|check| check.1);
    let cause = |bytes| match Sense::decode(bytes) {
        (sense, at) if sense.has(Sense::LIGHT_PEN_DETECT) => Some((at, "the pen saw the light that is drawn there")),
        (sense, at) if sense.has(Sense::END_ORDER_SEQUENCE) => Some((at.wrapping_sub(2), "a GEOS order ends it")),
        (sense, at) if PARITY_CHECKS.into_iter().any(|check| sense.has(check)) => Some((at, "a parity error")),
        _ => None,
    };
    let found = device.sense_bytes(console).into_iter().chain(checked).find_map(cause);
    let (at, cause) = found.unwrap_or((address, "it waits for the computer to start it"));
    Some(format!("The display list has stopped at address {at:04X}: {cause}."))
}

fn mode_text(mode: Mode) -> String {
    match mode {
        Mode::None => "none".into(),
        Mode::Graphic { incremental, vectors } => {
            let format = if incremental { "incremental" } else { "absolute" };
            format!("{format} {}", if vectors { "vector" } else { "point" })
        }
        Mode::Character { size, protected } => {
            let size = if size == Size::Large { "large" } else { "basic" };
            format!("{size} character{}", if protected { ", protected" } else { "" })
        }
    }
}

pub(super) fn registers(device: &Ibm2250, console: u8) -> Vec<Register> {
    let (Some(registers), Some(sense)) = (device.registers(console), device.sense_bytes(console)) else {
        return Vec::new();
    };
    let [x, y] = registers.position.raster_units();
    let beam = match (registers.off_grid, registers.position.blanked) {
        (true, _) => "off the grid",
        (false, true) => "blanked",
        (false, false) => "unblanked",
    };
    let pen = match registers.pen_mode {
        PenMode::Switch => "switch detect",
        PenMode::NoSwitch => "no-switch detect",
        PenMode::Disabled => "disabled",
    };
    let response = match (registers.deferring, registers.detect_pending) {
        (true, true) => "deferred, detect pending",
        (true, false) => "deferred",
        (false, true) => "immediate, detect pending",
        (false, false) => "immediate",
    };
    let lock = |locked| if locked { "locked" } else { "unlocked" };
    let status = device.pending_status().filter(|pending| pending.console == console).map(|pending| pending.status);
    vec![
        Register::new("Address register", format!("{:04X}", registers.address)),
        Register::new("Regeneration", if registers.running { "running" } else { "stopped" }),
        Register::new(
            "Regeneration timer",
            format!("{:.2} ms", (registers.timer_expires - device.now()).as_us() / 1e3),
        ),
        Register::new("Mode", mode_text(registers.mode)),
        Register::new("X position", x),
        Register::new("Y position", y),
        Register::new("Beam", beam),
        Register::new("Light pen", pen),
        Register::new("Response to detects", response),
        Register::new("Pending status", status.unwrap_or_default()),
        Register::new("Sense", sense_text(sense)),
        Register::new("Alphameric keyboard", lock(registers.alphameric_locked)),
        Register::new("Function keyboard", lock(registers.function_locked)),
        Register::new("Indicators", format!("{:08X}", registers.indicators)),
    ]
}

/// The part of the buffer that is not zero, if there is one.
pub(super) fn memory(device: &Ibm2250) -> Option<Image> {
    /// The last order may end in two halfwords of zeros.
    const OPERAND_BYTES: usize = 4;
    let buffer = device.buffer();
    let first = buffer.iter().position(|&byte| byte != 0)? & !1;
    let last = buffer.iter().rposition(|&byte| byte != 0)? & !1;
    let ends = (last.saturating_sub(OPERAND_BYTES).max(first)..=last)
        .step_by(2)
        .filter_map(|at| ibm2250::Order::decode(&buffer[at..]).map(|order| at + usize::from(order.length())));
    let end = ends.fold(last + 2, usize::max);
    let mut image = Image::new(Device::Ibm2250, first as u32, buffer[first..end].to_vec());
    image.cursors = (first as u16..end as u16).filter(|&address| device.has_cursor(address)).map(u32::from).collect();
    Some(image)
}
