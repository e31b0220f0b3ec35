//! The inputs of a recording that could not be played.

use std::collections::BTreeSet;

use crate::Error;

const MOST_NAMED: usize = 20;

/// Names each once, however often the debugger plays it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Failures {
    lines: BTreeSet<usize>,
    untold: Vec<Error>,
}

impl Failures {
    pub(crate) fn add(&mut self, line: usize, cause: &Error) {
        if self.lines.len() <= MOST_NAMED && self.lines.insert(line) {
            let last = if self.lines.len() > MOST_NAMED { "; no more such lines will be named" } else { "" };
            self.untold.push(Error::invalid(format!("line {line} cannot be played{last}: {cause}")));
        }
    }

    pub(crate) fn take(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.untold)
    }
}
