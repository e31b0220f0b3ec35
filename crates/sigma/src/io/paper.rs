use std::sync::Arc;

/// The end of a roll of paper: at least its last [`Self::KEPT`] characters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Paper {
    /// Full sheets never change, so a snapshot copies only the last.
    sheets: Vec<Arc<str>>,
    last: String,
    printed: u64,
    column: usize,
}

impl Paper {
    /// How many characters it keeps.
    pub const KEPT: usize = 65_536;
    const SHEET: usize = 1024;
    const TAB: usize = 8;

    /// What is on it, with `\n` between lines.
    pub fn text(&self) -> String {
        self.sheets.iter().map(|sheet| &**sheet).chain([self.last.as_str()]).collect()
    }

    /// How many characters have ever been put on it.
    pub fn printed(&self) -> u64 {
        self.printed
    }

    pub(super) fn print(&mut self, character: char) {
        if character == '\t' {
            return (self.column % Self::TAB..Self::TAB).for_each(|_| self.print(' '));
        }
        self.last.push(character);
        self.column = if character == '\n' { 0 } else { self.column + 1 };
        self.printed += 1;
        if self.printed.is_multiple_of(Self::SHEET as u64) {
            self.sheets.push(std::mem::take(&mut self.last).into());
            self.sheets.drain(..self.sheets.len().saturating_sub(Self::KEPT / Self::SHEET));
        }
    }
}
