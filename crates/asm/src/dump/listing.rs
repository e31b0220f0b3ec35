//! An assembler's listing, as IBM's lay it out. Only the first two columns give bytes; the statements explain the gaps.
//!
//! ```text
//!   LOC  OBJECT CODE    ADDR1 ADDR2  STMT   SOURCE STATEMENT
//!                             00320     2 LEFT     EQU   800
//!                                       3          GDV   LEFT,LEFT,B
//! 000004 43200320                       4+         DC    X'43200320'
//! ```

use super::layout::{LIST_ALL, Notes, Piece};
use super::most_common;
use super::row::{Group, Row, Word, is_like_digits, is_number, not_an_address, not_digits, words};
use super::table::Table;
use crate::Device;
use crate::error::{Problem, Result};

/// Anything that starts further in is of a later column.
const MARGIN: usize = 12;
/// The object code's column has room for 8 bytes.
const CODE_DIGITS: usize = 16;
/// Sections start on a doubleword.
const MOST_ALIGNMENT: u64 = 7;

pub(super) fn is_heading(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let is_location =
        |word: &str| ["LOC", "-LOC", "LOCATION"].iter().any(|end| word.to_ascii_uppercase().ends_with(end));
    words.next().is_some_and(is_location) && words.next().is_some_and(|word| word.eq_ignore_ascii_case("OBJECT"))
}

/// One line, in its columns.
struct Entry<'a> {
    location: Option<&'a str>,
    code: Vec<&'a str>,
    /// From the operation on. It has one only if it has a statement number.
    statement: Option<&'a str>,
}

impl<'a> Entry<'a> {
    fn read(line: &'a str) -> Self {
        let mut words = words(line).peekable();
        let is_location = |word: &Word| word.column < MARGIN && word.text.len() >= 4 && is_like_digits(word.text);
        let location = words.next_if(is_location);
        let mut code = Vec::new();
        if let Some(location) = location
            && let Some(first) = words.next_if(|word| word.column <= location.end() + 4 && is_like_digits(word.text))
        {
            code.push(first.text);
            let mut end = first.end();
            while let Some(word) =
                words.next_if(|it| it.column == end + 1 && it.column < first.column + CODE_DIGITS - 1)
            {
                code.push(word.text);
                end = word.end();
            }
        }
        for _ in 0..2 {
            words.next_if(|word| word.text.len() >= 5 && is_number(word.text) && word.after.starts_with(' '));
        }
        let statement = words.next().filter(|word| !word.is_close || code.is_empty()).and_then(Self::statement);
        Self { location: location.map(|word| word.text), code, statement }
    }

    /// What follows a statement number and any label. A macro's statements have a + between those.
    fn statement(number: Word<'a>) -> Option<&'a str> {
        let (digits, label) = number.text.split_at(number.text.find(['+', '=']).unwrap_or(number.text.len()));
        let is_labelled = label.is_empty() && words(number.after).next().is_some_and(|word| word.is_close);
        let rest = if is_labelled { words(number.after).next()? } else { number };
        let is_comment = (is_labelled && rest.text.starts_with(['*', '.'])) || label.starts_with("+*");
        let is_numbered = (1..=6).contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_digit());
        (is_numbered && !is_comment).then_some(rest.after.trim_start())
    }

    /// The operation or, with 1, the operands.
    fn field(&self, index: usize) -> String {
        self.statement.and_then(|it| it.split_whitespace().nth(index)).unwrap_or_default().to_ascii_uppercase()
    }

    fn is_full(&self) -> bool {
        self.code.iter().map(|group| group.len()).sum::<usize>() == CODE_DIGITS
    }
}

pub(super) struct Listing<'a> {
    entries: Vec<Entry<'a>>,
    /// Of most locations.
    width: usize,
}

impl<'a> Listing<'a> {
    /// `None` unless it has a listing's heading, or most of its rows have numbered statements.
    pub(super) fn read(lines: &[&'a str]) -> Option<Self> {
        let entries = lines.iter().map(|line| Entry::read(line));
        let entries: Vec<_> = entries.filter(|entry| !entry.code.is_empty() || entry.statement.is_some()).collect();
        let rows = || entries.iter().filter(|entry| !entry.code.is_empty());
        let has_operation = |entry: &&Entry| entry.statement.is_some_and(|it| it.starts_with(char::is_alphabetic));
        let width = most_common(rows().filter(has_operation).filter_map(|entry| entry.location).map(str::len));
        // The further rows of a long constant have no statement.
        let bare = rows().filter(|entry| entry.statement.is_none() && !entry.is_full()).count();
        let is_listing = if lines.iter().any(|line| is_heading(line)) {
            width.is_some() || (rows().next().is_none() && !entries.is_empty())
        } else {
            width > Some(4) && rows().filter(has_operation).count() >= bare
        };
        is_listing.then(|| Self { width: width.unwrap_or_default(), entries })
    }

    /// The entries that may store or reserve something.
    fn program(&self) -> Vec<&Entry<'a>> {
        let (mut is_dummy, mut has_ended) = (false, false);
        let is_program = |entry: &&Entry| {
            match &*entry.field(0) {
                "DSECT" | "COM" => is_dummy = true,
                "CSECT" | "RSECT" | "START" => (is_dummy, has_ended) = (false, false),
                "END" => (is_dummy, has_ended) = (false, true),
                _ => {}
            }
            // After END come literals, and then tables of symbols.
            let is_wanted = !is_dummy && (!has_ended || entry.statement.is_some_and(|it| it.starts_with('=')));
            let is_row = |location: &str| match entry.statement {
                Some(_) => true,
                None => location.len() == self.width && (is_number(location) || entry.is_full()),
            };
            is_wanted && entry.location.is_some_and(is_row)
        };
        self.entries.iter().filter(is_program).collect()
    }

    pub(super) fn pieces(&self, device: Device, notes: &mut Notes) -> Result<Vec<Piece<'a>>> {
        let program = self.program();
        let row = |entry: &&Entry<'a>| {
            let groups = entry.location.iter().chain(&entry.code).map(|digits| Group { digits, apart: false });
            Row { groups: groups.collect(), marked: true, stray: None }
        };
        let rows: Vec<Row> = program.iter().filter(|entry| !entry.code.is_empty()).map(row).collect();
        if rows.is_empty() {
            let problem =
                Problem::at(self.entries[0].statement.unwrap_or_default(), "this listing shows no object code");
            return Err(problem.help(LIST_ALL));
        }
        let (notation, scale) = Table::of_listing(rows, device);
        let mut pieces = Vec::new();
        for entry in &program {
            let (slack, moves_on) = match &*entry.field(0) {
                _ if !entry.code.is_empty() => (0, false),
                "ORG" => (u64::MAX, true),
                "DS" | "RES" | "BSS" => (MOST_ALIGNMENT, !entry.field(1).starts_with('0')),
                "CSECT" | "RSECT" | "START" | "LTORG" | "DC" => (MOST_ALIGNMENT, false),
                // Some assemblers put an equate's value where a location goes.
                _ => continue,
            };
            let address = entry.location.unwrap_or_default();
            let offset = scale.offset(address).ok_or_else(|| not_an_address(address))?;
            let mut bytes = Vec::new();
            for group in &entry.code {
                if !group.bytes().all(|digit| digit.is_ascii_hexdigit()) {
                    return Err(not_digits(group));
                }
                bytes.extend(notation.bytes(group)?);
            }
            let may_be_cut = entry.is_full() && entry.statement.is_some() && device.unit_bytes() == 1;
            pieces.push(Piece { slack, moves_on, may_be_cut, ..Piece::new(address, offset, bytes) });
        }
        self.note_hidden(notes);
        // No address follows the last statement, so only its operands tell how long it is.
        if let Some(last) = pieces.last().filter(|last| last.may_be_cut)
            && let Some(statement) = program.iter().rfind(|entry| !entry.code.is_empty()).and_then(|it| it.statement)
            && let Ok(whole) = crate::assemble("", &format!(" {statement}"), Some(Device::Ibm2250))
            && whole.image.bytes.len() > last.bytes.len()
        {
            notes.cut(last.address, (whole.image.bytes.len() - last.bytes.len()) as u64);
        }
        Ok(pieces)
    }

    /// What is hidden at the start or the end leaves no gap to find.
    fn note_hidden(&self, notes: &mut Notes) {
        let hides = |operand: &str| operand == "NOGEN" || operand == "OFF";
        let hiding =
            self.entries.iter().find(|entry| entry.field(0) == "PRINT" && entry.field(1).split(',').any(hides));
        if let Some(statement) = hiding.and_then(|entry| entry.statement) {
            notes.add(statement, |_| {
                "this PRINT keeps statements out of the listing, so their bytes may be missing".into()
            });
        }
    }
}
