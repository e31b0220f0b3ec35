//! The typewriter's and the printer's characters.

/// Return.
pub const NEW_LINE: u8 = 0x15;
pub(crate) const TAB: u8 = 0x05;
/// End of message.
pub(crate) const EOM: u8 = 0x08;

/// By the low six bits of their codes.
#[rustfmt::skip]
const CHARACTERS: [char; 64] = [
    ' ', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', '¢', '.', '<', '(', '+', '|',
    '&', 'J', 'K', 'L', 'M', 'N', 'O', 'P', 'Q', 'R', '!', '$', '*', ')', ';', '¬',
    '-', '/', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', '^', ',', '%', '_', '>', '?',
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', ':', '#', '@', '\'', '=', '"',
];

/// The code of a key. Small letters are taken as capitals, and Control-D is EOM.
pub fn encode(character: char) -> Option<u8> {
    match character {
        '\n' => Some(NEW_LINE),
        '\t' => Some(TAB),
        '\u{4}' => Some(EOM),
        _ => {
            let index = CHARACTERS.iter().position(|&known| known == character.to_ascii_uppercase())?;
            Some(index as u8 | if character.is_ascii_alphanumeric() { 0xC0 } else { 0x40 })
        }
    }
}

/// What the printer makes of any code.
pub(crate) fn graphic(code: u8) -> char {
    CHARACTERS[usize::from(code & 0x3F)]
}

/// What the typewriter puts on its paper. Assumed: the other control codes do nothing.
pub(crate) fn typed(code: u8) -> Option<char> {
    match code {
        NEW_LINE => Some('\n'),
        TAB => Some('\t'),
        ..0x40 | 0xFF => None,
        _ => Some(graphic(code)),
    }
}
