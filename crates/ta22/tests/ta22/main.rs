//! The display against its manual, section by section. Commands are put together here from the manual's bit numbers.

mod errors;
mod indirect;
mod input;
mod output;
mod properties;
mod raster;
mod system_line;

use beam::KeyAction;
use ta22::{Channel, Config, Display, ErrorCode, Key, Selection, Space};

const OPEN: u8 = 48;
const DIS: u8 = 50;
const PUT: u8 = 51;
const BBS: u8 = 52;
const WID: u8 = 53;
const SEC: u8 = 54;
const BCZ: u8 = 55;
const CLOSE: u8 = 56;
const DEL: u8 = 57;
/// The indirect-addressing bit of a one-byte operand.
const IA: u8 = 0x80;

const AREA_REGISTER: u8 = 4;
const AREA: usize = 32;
const IMAGE: usize = 1000;
const FIELD: usize = 2000;
const LETTERS: &[u8] = b"0123456789abcdefghijABCDEFGHIJ";

/// A display whose communication area describes `LETTERS` in lines 2 to 4, positions 5 to 14, with every cursor key.
#[derive(Clone)]
struct Desk(Display);

impl Desk {
    fn closed(user_bytes: usize) -> Self {
        let mut config = Config::default();
        config.user_bytes = user_bytes;
        let mut desk = Self(Display::new(config));
        desk.store(AREA, &[0x03, 0xE8, 2, 4, 5, 14, 9, 9, 1, 1, 1, 1, 1, 1]);
        desk.store(IMAGE, LETTERS);
        desk
    }

    fn opened() -> Self {
        let mut desk = Self::closed(16384);
        desk.ok(OPEN, &[AREA_REGISTER]);
        desk
    }

    fn showing() -> Self {
        let mut desk = Self::opened();
        desk.ok(BBS, &[0]);
        desk
    }

    fn execute(&mut self, code: u8, operands: &[u8]) -> Result<(), ErrorCode> {
        self.0.execute(&[&[code << 2], operands].concat(), None)
    }

    #[track_caller]
    fn ok(&mut self, code: u8, operands: &[u8]) {
        self.execute(code, operands).unwrap();
    }

    #[track_caller]
    fn dis(&mut self, line: u8, position: u8, text: &str) {
        self.store(FIELD, text.as_bytes());
        self.ok(DIS, &[line, position, text.len() as u8, 0x07, 0xD0]);
    }

    /// A PUT at an offset in the image memory, and then keys.
    #[track_caller]
    fn put(&mut self, capacity: u32, offset: usize, keys: &str) {
        self.ok(PUT, &put_operands(capacity, (IMAGE + offset) as u32));
        self.press(keys);
    }

    /// Besides characters: the arrows, `⌂` and `⎚` are keys A to F, `①` and `②` the start keys, `©` the correction key.
    fn press(&mut self, keys: &str) {
        for character in keys.chars() {
            let key = match character {
                '←' => Key::Select(Selection::A),
                '→' => Key::Select(Selection::B),
                '↑' => Key::Select(Selection::C),
                '↓' => Key::Select(Selection::D),
                '⌂' => Key::Select(Selection::E),
                '⎚' => Key::Select(Selection::F),
                '①' => Key::Start1,
                '②' => Key::Start2,
                '©' => Key::Correct,
                _ => Key::Character(character as u8),
            };
            self.0.key(key, KeyAction::Tap);
        }
    }

    fn store(&mut self, address: usize, data: &[u8]) {
        self.0.write_memory(Space::Data, address, data).unwrap();
    }

    /// Fills the rest of the register with ones, which must not count.
    fn set_register(&mut self, register: usize, value: u16) {
        self.store(8 * register, &(u64::MAX << 16 | u64::from(value)).to_be_bytes());
    }

    fn image(&self) -> &str {
        str::from_utf8(&self.0.memory(Space::Data)[IMAGE..][..LETTERS.len()]).unwrap()
    }

    /// As the communication area has it.
    fn entered_cursor(&self) -> &[u8] {
        &self.0.memory(Space::Data)[AREA + 6..][..2]
    }

    fn cursor(&self) -> Option<(u8, u8)> {
        self.0.cursor().map(|place| (place.line, place.position))
    }

    fn line(&self, line: usize) -> String {
        self.0.lines()[line - 1].trim_end().to_owned()
    }

    /// The window's three lines, run together.
    fn window(&self) -> String {
        self.0.lines()[1..4].iter().map(|line| &line[4..14]).collect()
    }

    /// Whether a PUT waits, the markers that are set, and auxiliary cell 1.
    fn outcome(&self) -> (bool, Vec<u8>, u16) {
        let status = self.0.status();
        let markers = [(1, status.marker1), (2, status.marker2), (3, status.marker3)];
        (status.busy, markers.iter().filter(|marker| marker.1).map(|marker| marker.0).collect(), status.auxiliary1)
    }
}

/// Bits 9 to 32 of PUT. Each argument may have its `ia` and `r` bits above its value.
fn put_operands(capacity: u32, address: u32) -> [u8; 3] {
    let [_, operands @ ..] = (capacity << 15 | address).to_be_bytes();
    operands
}
