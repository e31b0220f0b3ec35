//! The layout of the source. Lines stay short of column 72, where a card has its continuation mark.

use std::fmt::{Display, Write};

use asm::Device;

use crate::Import;

const COMMENT_WIDTH: usize = 68;

/// Statements, and how many bytes they assemble to.
#[derive(Default)]
pub(crate) struct List {
    pub text: String,
    pub bytes: usize,
}

impl List {
    pub(crate) fn labelled(&mut self, label: &str, operation: &str, operands: impl Display, bytes: usize) {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{label:<8} {operation:<7} {operands}");
        self.text.truncate(self.text.trim_end().len());
        self.text.push('\n');
        self.bytes += bytes;
    }

    pub(crate) fn statement(&mut self, operation: &str, operands: impl Display, bytes: usize) {
        self.labelled("", operation, operands, bytes);
    }

    /// Sets what follows apart.
    pub(crate) fn gap(&mut self) {
        if !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }
}

pub(crate) fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''").replace('&', "&&"))
}

/// Comments on where the list came from and what it costs, and the `DEVICE` line.
pub(crate) fn heading(name: &str, import: &Import, device: Device) -> String {
    let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
    let remarks = [format!("Imported from {file}"), import.summary()];
    let mut heading = List::default();
    for remark in remarks.iter().chain(&import.warnings) {
        comment(&mut heading.text, remark);
    }
    heading.text.push_str("\n\n");
    heading.statement("DEVICE", device, 0);
    heading.text
}

/// A file's name, or a word from a file, may hold line ends, and must not become statements.
fn comment(text: &mut String, remark: &str) {
    let mut column = COMMENT_WIDTH;
    let words = remark.split(|character: char| character.is_whitespace() || character.is_control());
    for word in words.filter(|word| !word.is_empty()) {
        for piece in word.chars().collect::<Vec<_>>().chunks(COMMENT_WIDTH) {
            if column + piece.len() > COMMENT_WIDTH {
                text.push_str(if text.is_empty() { "*" } else { "\n*" });
                column = 0;
            }
            text.push(' ');
            text.extend(piece);
            column += 1 + piece.len();
        }
    }
}
