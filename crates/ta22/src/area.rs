//! The communication area, CA.

use crate::memory::Memory;
use crate::screen::SYSTEM_LINE;
use crate::{ErrorCode, POSITIONS, Place, Selection, Space};

/// Which selection keys work the cursor during PUT: bytes 9 to 14 of the communication area.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CursorKeys {
    /// Key B.
    pub right: bool,
    /// Key A.
    pub left: bool,
    /// Key C.
    pub up: bool,
    /// Key D.
    pub down: bool,
    /// Key E.
    pub home: bool,
    /// Key F.
    pub clear: bool,
}

impl CursorKeys {
    /// All six.
    pub const ALL: Self = Self { right: true, left: true, up: true, down: true, home: true, clear: true };

    pub(crate) fn allow(self, key: Selection) -> bool {
        match key {
            Selection::A => self.left,
            Selection::B => self.right,
            Selection::C => self.up,
            Selection::D => self.down,
            Selection::E => self.home,
            Selection::F => self.clear,
        }
    }
}

/// What a program specifies in the communication area: where the image memory is, and its window on the screen.
///
/// Assumed: every byte is binary, and the image memory lies in data memory, packed to the window's width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    /// Bytes 1 and 2: the address of the image memory.
    pub image: u16,
    /// Bytes 3 and 5: the window's upper left corner.
    pub first: Place,
    /// Bytes 4 and 6: its lower right corner.
    pub last: Place,
    /// Bytes 9 to 14.
    pub cursor_keys: CursorKeys,
}

impl Area {
    /// How long the communication area is.
    pub const BYTES: usize = 14;
    /// Where in it the cursor's line and position are kept.
    pub const CURSOR: usize = 6;

    /// A window of all 11 lines, with all the cursor keys.
    pub const fn whole_screen(image: u16) -> Self {
        let (first, last) = (Place::new(1, 1), Place::new(SYSTEM_LINE as u8 - 1, POSITIONS as u8));
        Self { image, first, last, cursor_keys: CursorKeys::ALL }
    }

    /// The bytes to store, with no cursor.
    pub fn encode(self) -> [u8; Self::BYTES] {
        let Self { image, first, last, cursor_keys: keys } = self;
        let [high, low] = image.to_be_bytes();
        let [b, a, c, d, e, f] = [keys.right, keys.left, keys.up, keys.down, keys.home, keys.clear].map(u8::from);
        [high, low, first.line, last.line, first.position, last.position, 0, 0, b, a, c, d, e, f]
    }

    /// Reads and checks the area at `address`.
    pub(crate) fn read(memory: &Memory, address: usize) -> Result<Self, ErrorCode> {
        let mut bytes = [0; Self::BYTES];
        bytes.copy_from_slice(memory.read(Space::Data, address, Self::BYTES)?);
        let [high, low, first_line, last_line, first_position, last_position, _, _, keys @ ..] = bytes;
        let ordered = |first: u8, last: u8, limit: usize| 1 <= first && first <= last && usize::from(last) <= limit;
        let window_fits =
            ordered(first_line, last_line, SYSTEM_LINE - 1) && ordered(first_position, last_position, POSITIONS);
        // Assumed: a key's byte that is neither 0 nor 1 is wrongly assigned too.
        if !window_fits || keys.iter().any(|&byte| byte > 1) {
            return Err(ErrorCode::Dc);
        }
        let [right, left, up, down, home, clear] = keys.map(|byte| byte == 1);
        let area = Self {
            image: u16::from_be_bytes([high, low]),
            first: Place::new(first_line, first_position),
            last: Place::new(last_line, last_position),
            cursor_keys: CursorKeys { right, left, up, down, home, clear },
        };
        memory.read(Space::Data, area.image.into(), area.size())?;
        Ok(area)
    }

    pub(crate) fn width(self) -> usize {
        usize::from(self.last.position - self.first.position) + 1
    }

    /// How many bytes the image memory has.
    pub(crate) fn size(self) -> usize {
        self.width() * (usize::from(self.last.line - self.first.line) + 1)
    }

    /// Which byte of the image memory shows at a line and position, if the window is there.
    pub(crate) fn offset(self, line: usize, position: usize) -> Option<usize> {
        let within = |n: usize, first: u8, last: u8| n.checked_sub(first.into()).filter(|_| n <= last.into());
        let row = within(line, self.first.line, self.last.line)?;
        Some(row * self.width() + within(position, self.first.position, self.last.position)?)
    }

    /// Where a byte of the image memory shows.
    pub(crate) fn place(self, offset: usize) -> Place {
        Place::new(self.first.line + (offset / self.width()) as u8, self.first.position + (offset % self.width()) as u8)
    }
}
