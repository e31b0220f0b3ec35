//! Tells a punched card from a line of free form, one line at a time, so that a deck may be edited in either.

/// Columns count from 0 here: the manuals' column 72 is 71.
pub(crate) const MARK: usize = 71;
const SEQUENCE: usize = 72;
pub(crate) const WIDTH: usize = 80;
const RESUME: usize = 15;
const TAB: usize = 8;

/// The part of a line that holds a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Card<'a> {
    /// The line without its continuation mark and sequence number.
    pub text: &'a str,
    /// It had one of those, so IBM's rules for blanks hold.
    pub punched: bool,
    /// The statement goes on in the next line.
    pub continued: bool,
}

impl<'a> Card<'a> {
    /// Reads `line`, which is the `first` of its statement or a continuation.
    pub(crate) fn read(line: &'a str, next: Option<&str>, first: bool) -> Self {
        let line = line.trim_end();
        let free = Self { text: line, punched: false, continued: false };
        let (text, rest) = split_at_column(line, MARK);
        if rest.is_empty() || !split_at_column(line, WIDTH).1.is_empty() {
            return free;
        }
        let (marked, sequence) = split_at_column(line, SEQUENCE);
        let numbered = sequence.len() == WIDTH - SEQUENCE
            && sequence.ends_with(|c: char| c.is_ascii_digit())
            && sequence.trim_start().chars().all(|c| c.is_ascii_alphanumeric() || "@#$.-".contains(c));

        if marked.len() == text.len() || marked.ends_with(char::is_whitespace) {
            let apart = marked.ends_with("   ") || marked.ends_with('\t');
            let quoted = sequence.contains(['\'', '"', '’', '”']);
            return if numbered || (apart && !quoted) { Self { text, punched: true, continued: false } } else { free };
        }
        let Some((margin, resumed)) = next.map(|next| split_at_column(next, RESUME)) else { return free };
        // A line that merely ends in column 72 is told from a card by the next, which must resume in column 16.
        let mark_apart = text.ends_with(char::is_whitespace);
        let resumes = if numbered {
            true
        } else if first && split_at_column(line, RESUME).0.trim().is_empty() {
            // Both lines are just indented a long way.
            false
        } else if text.matches('\'').count() % 2 == 1 && !rest.starts_with('\'') {
            sequence.is_empty() && !resumed.trim().is_empty()
        } else {
            (sequence.is_empty() || mark_apart) && resumed.starts_with(|c: char| !c.is_whitespace())
        };
        if margin.trim().is_empty() && !resumed.is_empty() && resumes {
            Self { text, punched: true, continued: true }
        } else {
            free
        }
    }

    /// What this card adds to a statement that the one before continued.
    pub(crate) fn resumed(self) -> &'a str {
        split_at_column(self.text, RESUME).1
    }
}

/// Splits before the first character that starts at or after `column`.
fn split_at_column(line: &str, column: usize) -> (&str, &str) {
    let mut here = 0;
    for (at, character) in line.char_indices() {
        if here >= column {
            return line.split_at(at);
        }
        here = if character == '\t' { (here / TAB + 1) * TAB } else { here + 1 };
    }
    line.split_at(line.len())
}
