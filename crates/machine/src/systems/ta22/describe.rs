//! The TA 22 in the debugger: log lines, registers and the live listing.

use ta22::sequence::{Block, Step, steps};
use ta22::{Channel, Command, Display, ErrorCode, REGISTER_BYTES, Space, Status};

use super::keys;
use crate::Device;
use crate::port::Register;

/// How many of the FIFO's keys are shown.
const FIFO_SHOWN: usize = 20;
/// A line of the listing has this many bytes of memory.
const ROW: usize = 4 * REGISTER_BYTES;

pub(super) fn markers(status: Status) -> Vec<u8> {
    (1..).zip([status.marker1, status.marker2, status.marker3]).filter_map(|(n, set)| set.then_some(n)).collect()
}

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() { "none".into() } else { items.join(" ") }
}

pub(super) fn command(bytes: &[u8], result: Result<(), ErrorCode>) -> String {
    let text = Command::decode(bytes).map_or_else(|| format!("X'{}'", hex::encode_upper(bytes)), |c| c.to_string());
    match result {
        Ok(()) => text,
        Err(error) => format!("{text}: error {error}"),
    }
}

pub(super) fn done(status: Status) -> String {
    format!("PUT ended: markers {}, auxiliary cell 1 = {}", list(markers(status)), status.auxiliary1)
}

pub(super) fn registers(display: &Display) -> Vec<Register> {
    let (status, open) = (display.status(), display.communication_area());
    let window = open.map(|(_, area)| {
        let (first, last) = (area.first, area.last);
        format!("lines {}-{}, positions {}-{}", first.line, last.line, first.position, last.position)
    });
    let cursor = display.cursor().map(|place| format!("line {}, position {}", place.line, place.position));
    let waiting = display.fifo().take(FIFO_SHOWN).map(|key| keys::name(key, display.charset()));
    let more = (display.fifo().len() > FIFO_SHOWN).then(|| "…".to_owned());
    vec![
        Register::new("OPEN marker", if open.is_some() { "set" } else { "reset" }),
        Register::new("Communication area", list(open.map(|(address, _)| address))),
        Register::new("Image memory", list(open.map(|(_, area)| area.image))),
        Register::new("Window", list(window)),
        Register::new("Cursor", list(cursor)),
        Register::new("Card", if status.busy { "in PUT" } else { "ready" }),
        Register::new("Markers", list(markers(status))),
        Register::new("Auxiliary cell 1", status.auxiliary1),
        Register::new("Error", list(display.error())),
        Register::new("FIFO", list(waiting.chain(more))),
    ]
}

/// The loaded sequence with its data as memory now has it; or, with none loaded, the rows of memory that are in use.
pub(super) fn live_sequence(sequence: &[u8], display: &Display) -> Vec<u8> {
    if sequence.is_empty() {
        let rows = [Space::Data, Space::Program].into_iter().flat_map(|space| {
            let rows = display.memory(space).chunks(ROW).enumerate();
            rows.map(move |(row, data)| Block { space, address: (row * ROW) as u16, data })
        });
        let used = rows.filter(|row| row.data.iter().any(|&byte| byte != 0)).map(|row| Step::Load(row).encode());
        let fitting = Device::Ta22.capacity() as usize / used.clone().next().map_or(1, |row| row.len());
        return used.take(fitting).flatten().collect();
    }
    let refresh = |(_, step)| match step {
        Step::Load(block) => {
            let data = display.read_memory(block.space, block.address.into(), block.data.len()).unwrap_or(block.data);
            Step::Load(Block { data, ..block }).encode()
        }
        _ => step.encode(),
    };
    steps(sequence).flat_map(refresh).collect()
}
