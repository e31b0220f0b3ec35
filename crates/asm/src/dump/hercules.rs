//! What Hercules's `r`, `v` and `abs` commands show, among the other messages of its console or log.
//!
//! ```text
//! R:00000202:K:06=2A02 43200320 09600320 09600960 0320 .......-...-.-..                  version 3
//! 02:44:38 HHC02290I R:00000200      2A02 43200320 09600320 09600960    .......-...-.-   Hyperion
//! ```

use super::layout::Piece;
use super::notation::Notation;
use super::row::{is_like_digits, is_number, not_an_address, not_digits, words};
use crate::error::{Problem, Result, quoted};

const ROW_BYTES: usize = 16;
/// Four words, each with a blank.
const ROW_COLUMNS: usize = 36;

struct Row<'a> {
    address: &'a str,
    data: &'a str,
    /// Hyperion rounds a row's address down, and leaves blanks for the bytes that were not asked for.
    indented: bool,
}

impl<'a> Row<'a> {
    fn read(line: &'a str) -> Option<Self> {
        // Before it may stand a date, a time, a place in Hercules's source, a message number and a processor.
        let mut leading = words(line).take_while(|word| word.text.contains(|c: char| c == ':' || c.is_ascii_digit()));
        let tagged = |text: &'a str| text.strip_prefix(['R', 'V', 'A', 'r', 'v', 'a'])?.strip_prefix(':');
        let (word, rest) = leading.find_map(|word| Some((word, tagged(word.text)?)))?;
        let address = rest.split([':', '=']).next().filter(|address| address.len() >= 4)?;
        if let Some((_, first)) = rest.split_once('=') {
            return Some(Self { address, data: &line[line.len() - word.after.len() - first.len()..], indented: false });
        }
        // The others give a storage key or a translation, or say why there is no storage.
        let first = words(word.after).next()?.text;
        let is_data = is_like_digits(first) && !first.contains(':') && !rest.ends_with(':');
        is_data.then_some(Self { address, data: word.after.strip_prefix("  ").unwrap_or(word.after), indented: true })
    }

    fn piece(&self) -> Result<Piece<'a>> {
        let address = u64::from_str_radix(self.address, 16).ok().filter(|&address| address < 1 << 63);
        let indent = words(self.data).next().filter(|_| self.indented).map_or(0, |first| first.column);
        let skipped = indent / 9 * 4 + indent % 9 / 2;
        let offset = address.ok_or_else(|| not_an_address(self.address))? + skipped as u64;
        let mut bytes = Vec::new();
        for word in words(self.data).take_while(|word| word.column < ROW_COLUMNS) {
            // Mail and web pages squeeze the blanks, which brings the column of characters nearer.
            let is_characters = word.text.len() == bytes.len() && word.after.is_empty() && word.text.contains('.');
            if skipped + bytes.len() >= ROW_BYTES || is_characters {
                break;
            }
            if !word.text.bytes().all(|digit| digit.is_ascii_hexdigit()) {
                return Err(not_digits(word.text));
            }
            let place = ((offset % 4) as usize + bytes.len()) % 4;
            if word.text.len() > 2 * (4 - place) || (place != 0 && !bytes.is_empty()) {
                let message = format!("{} is out of step with the row's address", quoted(word.text));
                return Err(
                    Problem::at(word.text, message).help("compare the address and the digits with the original")
                );
            }
            bytes.extend(Notation::Hex.bytes(word.text)?);
        }
        Ok(Piece::new(self.address, offset, bytes))
    }
}

pub(super) fn is_display(lines: &[&str]) -> bool {
    lines.iter().any(|line| Row::read(line).is_some())
}

pub(super) fn pieces<'a>(lines: &[&'a str]) -> Result<Vec<Piece<'a>>> {
    let piece = |line: &&'a str| match Row::read(line) {
        Some(row) => Some(row.piece()),
        None => is_garbled_row(line).then(|| {
            let problem = Problem::at(line, "this is like a row of storage, but has no address that can be read");
            Err(problem.help("Hercules begins a row with R:, V: or A: and its address"))
        }),
    };
    lines.iter().filter_map(piece).collect()
}

/// Hercules's other messages, a PSW for one, have words of digits too, but neither these numbers nor a storage key.
fn is_garbled_row(line: &str) -> bool {
    let is_storage = ["HHC02290I", "HHC02291I", ":K:"].iter().any(|mark| line.contains(mark));
    is_storage && line.split([' ', '=']).any(|word| word.len() == 8 && is_number(word))
}
