//! The set of characters.

/// The codes that DIN 66003 gives to German letters.
const GERMAN: [(u8, char); 8] =
    [(0x40, '§'), (0x5B, 'Ä'), (0x5C, 'Ö'), (0x5D, 'Ü'), (0x7B, 'ä'), (0x7C, 'ö'), (0x7D, 'ü'), (0x7E, 'ß')];

/// Assumed: code 7.15, which ISO 646 gives no shape, is a chequered block, as on many terminals.
const SYMBOLS: [(u8, char); 3] = [(0x7F, '▒'), (0x80, '◇'), (0x81, '‰')];

/// Which national variant of the ISO 7-bit code the character generator and the keyboard have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Charset {
    /// The international reference version, which is ASCII.
    #[default]
    Iso646,
    /// The German variant, with `§ÄÖÜäöüß` in place of `@[\]{|}~`.
    Din66003,
}

impl Charset {
    /// What the screen shows for a code.
    pub fn character(self, code: u8) -> char {
        match self.exceptions().find(|&(other, _)| other == code) {
            Some((_, character)) => character,
            None if (b' '..=b'~').contains(&code) => code.into(),
            None => '?',
        }
    }

    /// The code that shows as `character`, if there is one.
    pub fn code(self, character: char) -> Option<u8> {
        match self.exceptions().find(|&(_, other)| other == character) {
            Some((code, _)) => Some(code),
            None => u8::try_from(character).ok().filter(|&code| self.character(code) == character),
        }
    }

    fn exceptions(self) -> impl Iterator<Item = (u8, char)> {
        let national: &[_] = if self == Self::Din66003 { &GERMAN } else { &[] };
        national.iter().chain(&SYMBOLS).copied()
    }
}
