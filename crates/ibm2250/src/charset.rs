//! The character set (Figure 6): 63 characters of EBCDIC, and two controls.

/// Takes a byte in the buffer and no place on the screen.
pub const NULL: u8 = 0x00;
/// Sends the beam to the left edge, one line down.
pub const NEW_LINE: u8 = 0x15;
/// Takes a place on the screen and gives no light.
pub const SPACE: u8 = 0x40;

/// The characters by the low six bits of their codes. One place, 2A, is empty.
const SET: [char; 64] = [
    ' ', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', '¢', '.', '<', '(', '+', '|', //
    '&', 'J', 'K', 'L', 'M', 'N', 'O', 'P', 'Q', 'R', '!', '$', '*', ')', ';', '¬', //
    '-', '/', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', '\0', ',', '%', '_', '>', '?', //
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', ':', '#', '@', '\'', '=', '"',
];

/// The EBCDIC code of a character that the 2250 can show. A small letter has a code of its own, which draws as the
/// capital.
pub fn encode(character: char) -> Option<u8> {
    let capital = character.to_ascii_uppercase();
    let low_bits = SET.iter().position(|&c| c == capital && c != '\0')? as u8;
    let zone = match character {
        'a'..='z' => 0x80,
        'A'..='Z' | '0'..='9' => 0xC0,
        _ => 0x40,
    };
    Some(zone | low_bits)
}

/// The character that [`encode`] gives this code for; `None` for the controls and the undefined codes.
pub fn decode(code: u8) -> Option<char> {
    let capital = SET[usize::from(code & 0x3F)];
    [capital, capital.to_ascii_lowercase()].into_iter().find(|&character| encode(character) == Some(code))
}

/// The codes for some text: `\n` is [`NEW_LINE`], `\0` is [`NULL`], and what the set lacks is a question mark.
pub fn encode_text(text: &str) -> Vec<u8> {
    let code = |character| match character {
        '\0' => Some(NULL),
        '\n' => Some(NEW_LINE),
        _ => encode(character).or_else(|| encode('?')),
    };
    text.chars().filter_map(code).collect()
}

/// The text that some codes show, without the nulls.
pub fn decode_text(codes: &[u8]) -> String {
    codes.iter().filter(|&&code| code != NULL).map(|&code| if code == NEW_LINE { '\n' } else { shown(code) }).collect()
}

/// The character that the character generator draws for a code.
///
/// Assumed: an undefined code draws the character with the same low six bits. Figure 6 leaves it open, but six bits
/// are enough to tell the 63 apart, and ignoring the other two is why 81 and C1 are both A.
pub fn shown(code: u8) -> char {
    match SET[usize::from(code & 0x3F)] {
        '\0' => ' ',
        character => character,
    }
}
