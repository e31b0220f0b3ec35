//! Files as lines of text, though a tape or a mainframe's disk has records of one length, in EBCDIC.

use std::borrow::Cow;

use crate::card::{MARK, WIDTH as CARD};

/// A printer's line of 120 or 132 characters, after its carriage control.
const PRINTED: [usize; 2] = [121, 133];

/// `text` as the assembler counts its lines: every kind of line end is `\n`, cards that had none have one, and the marks
/// that editors put before and after a file are gone.
pub fn plain_lines(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    // U+0085 is what converters make of EBCDIC's New Line.
    let is_end = |character| matches!(character, '\n' | '\r' | '\u{85}');
    let body = text.trim_end_matches(is_end);
    if !body.contains(is_end)
        && let Some(lines) = records(body)
    {
        lines.into()
    } else if text.contains(['\r', '\u{85}']) {
        text.replace("\r\n", "\n").replace(is_end, "\n").into()
    } else {
        text.into()
    }
}

/// One long line as several, if it is plainly records that were filled out with blanks.
fn records(line: &str) -> Option<String> {
    let characters: Vec<char> = line.chars().collect();
    // Free form may have a long text with blanks in it, but a card would have to be marked as continued.
    let first: String = characters.get(..MARK + 1)?.iter().collect();
    let has_text = !first.starts_with(['*', '/']) && first.split_whitespace().take(3).any(|word| word.contains('\''));
    if has_text && first.matches('\'').count() % 2 == 1 && first.ends_with(' ') {
        return None;
    }
    let fits = |&width: &usize| {
        let whole = || characters.chunks_exact(width);
        let is_exact = characters.len().is_multiple_of(width);
        let is_padded = |record: &&[char]| {
            // If an editor has taken the blanks off the last card, only the others' right margins tell.
            let is_blank = |run: &[char]| run.iter().all(|&character| character == ' ');
            if is_exact {
                record[0] == '*' || record.windows(3).any(is_blank)
            } else {
                is_blank(&record[MARK - 6..MARK])
            }
        };
        let padded = whole().filter(is_padded).count();
        let regular = width == CARD || (is_exact && whole().all(|record| " 01-+".contains(record[0])));
        characters.len() > width && regular && 2 * padded > whole().len()
    };
    let width = PRINTED.into_iter().chain([CARD]).find(fits)?;
    Some(characters.chunks(width).flat_map(|record| record.iter().chain(&['\n'])).collect())
}

/// The text that `bytes` hold, if they are EBCDIC. A code with no character becomes U+FFFD, which a remark may hold and a
/// constant may not.
pub fn decode_ebcdic(bytes: &[u8]) -> Option<String> {
    let bytes = &bytes[..=bytes.iter().rposition(|byte| !matches!(byte, 0x00 | 0x1A | 0x3F))?];
    let is_end = |byte: &u8| matches!(byte, 0x0A | 0x0D | 0x15 | 0x25);
    // A card may be punched with any code, that of a line end too.
    let are_cards = bytes.len().is_multiple_of(CARD) && bytes.split(is_end).any(|line| line.len() > 2 * CARD);
    let character = |&code: &u8| match code {
        0x0D if !are_cards => Some('\r'),
        _ if is_end(&code) => Some('\n').filter(|_| !are_cards),
        0x05 => Some('\t'),
        0x0C => Some('\u{c}'),
        // What the 2250 lacks. Code pages 037 and 1047 differ in their brackets.
        0xBA | 0xAD => Some('['),
        0xBB | 0xBD => Some(']'),
        0x79 => Some('`'),
        0xA1 => Some('~'),
        0xB0 => Some('^'),
        0xC0 => Some('{'),
        0xD0 => Some('}'),
        0xE0 => Some('\\'),
        _ => ibm2250::charset::decode(code),
    };
    let characters: Vec<Option<char>> = (0..=u8::MAX).map(|code| character(&code)).collect();
    let decoded = || bytes.iter().map(|&code| characters[usize::from(code)]);
    // ASCII's blank, digits and most letters are no characters here.
    let is_ebcdic = bytes.contains(&ibm2250::charset::SPACE)
        && decoded().any(|character| character.is_some_and(|it| it.is_ascii_alphanumeric()))
        && decoded().filter(Option::is_none).count() * 20 <= bytes.len();
    is_ebcdic.then(|| decoded().map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}
