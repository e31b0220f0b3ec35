//! Undo and redo, for work that is small enough to keep whole.

use std::collections::VecDeque;
use std::sync::Arc;

const MOST_STEPS: usize = 50;

/// A copy is cheap, since the debugger keeps many.
#[derive(Clone)]
pub(crate) struct History<T> {
    past: VecDeque<Arc<T>>,
    future: VecDeque<Arc<T>>,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        Self { past: VecDeque::new(), future: VecDeque::new() }
    }
}

impl<T: Clone> History<T> {
    /// Keeps the work as it is before a change.
    pub(crate) fn remember(&mut self, work: T) {
        self.past.push_back(Arc::new(work));
        self.past.drain(..self.past.len().saturating_sub(MOST_STEPS));
        self.future.clear();
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Returns whether there was anything to undo.
    pub(crate) fn undo(&mut self, work: &mut T) -> bool {
        travel(&mut self.past, &mut self.future, work)
    }

    pub(crate) fn redo(&mut self, work: &mut T) -> bool {
        travel(&mut self.future, &mut self.past, work)
    }
}

fn travel<T: Clone>(from: &mut VecDeque<Arc<T>>, to: &mut VecDeque<Arc<T>>, work: &mut T) -> bool {
    let Some(other) = from.pop_back() else { return false };
    to.push_back(Arc::new(std::mem::replace(work, Arc::unwrap_or_clone(other))));
    true
}
