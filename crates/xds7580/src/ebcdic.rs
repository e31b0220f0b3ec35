//! Table 2: the codes of the 64 characters, of the keys that print nothing, and of the controls in Formats 3 and 4.

/// The DEL key.
pub const DELETE: u8 = 0x07;
/// The HOME key.
pub const HOME: u8 = 0x0E;
/// The UP key.
pub const UP: u8 = 0x0F;
/// The NL key, and New Line in a list.
pub const NEW_LINE: u8 = 0x15;
/// The BS key.
pub const BACKSPACE: u8 = 0x16;
/// The DOWN key.
pub const DOWN: u8 = 0x1F;
/// Enters the repeat state at a position, or leaves it.
pub const REPEAT_ABSOLUTE: u8 = 0x27;
/// The RIGHT key.
pub const RIGHT: u8 = 0x2F;
/// Enters the repeat state after an increment, or leaves it.
pub const REPEAT_RELATIVE: u8 = 0x37;
/// The LEFT key.
pub const LEFT: u8 = 0x3F;
/// The space bar.
pub const SPACE: u8 = 0x40;

/// By place in the character table. Unicode's nearest stand for the barred I and the barred H.
#[rustfmt::skip]
const CHARACTERS: [char; 64] = [
    ' ', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', '[', '.', '<', '(', '+', '|',
    '&', 'J', 'K', 'L', 'M', 'N', 'O', 'P', 'Q', 'R', ']', '$', '*', ')', '√', '¬',
    '-', '/', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', 'Σ', ',', 'Ɨ', '∞', '>', '?',
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', 'Δ', 'π', 'Ħ', '\'', '=', '"',
];

/// The place in the character table that `code` selects: its low six bits.
pub fn table_index(code: u8) -> usize {
    usize::from(code & 0x3F)
}

/// The code that the keyboard sends for a place in the character table, 0 to 63.
pub fn from_table_index(index: usize) -> u8 {
    let index = index % CHARACTERS.len();
    index as u8 | if CHARACTERS[index].is_ascii_alphanumeric() { 0xC0 } else { 0x40 }
}

/// The code of one of the 64 characters. Small letters are taken as capitals.
pub fn encode(character: char) -> Option<u8> {
    CHARACTERS.iter().position(|&known| known == character.to_ascii_uppercase()).map(from_table_index)
}

/// The character whose standard code is `code`.
pub fn decode(code: u8) -> Option<char> {
    let index = table_index(code);
    (from_table_index(index) == code).then_some(CHARACTERS[index])
}

/// Whether a Format 3 word with this code holds an increment, not a position.
pub fn is_relative(code: u8) -> bool {
    matches!(code, NEW_LINE | REPEAT_RELATIVE | 0x80..=0xBF)
}

/// The code that draws what `code` does, after an increment.
pub fn to_relative(code: u8) -> u8 {
    0x80 | table_index(code) as u8
}
