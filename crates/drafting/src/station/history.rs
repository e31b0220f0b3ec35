//! Undo and redo, by keeping the drawing as it was.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::document::Document;

const MOST_STEPS: usize = 200;
/// How much that has since been replaced may be kept, in points: about 32 MB.
const MOST_WEIGHT: usize = 2_000_000;
/// How many whole drawings may be kept, whose weight is not counted.
const MOST_SHEETS: usize = 4;

#[derive(Clone)]
struct State {
    document: Document,
    /// Whether the step from it replaced the whole drawing, view and unit included.
    whole: bool,
}

#[derive(Clone, Default)]
pub(super) struct History {
    past: Arc<VecDeque<State>>,
    future: Arc<VecDeque<State>>,
}

impl History {
    pub(super) fn remember(&mut self, document: Document, whole: bool) {
        let (past, written) = (Arc::make_mut(&mut self.past), document.list.written());
        past.push_back(State { document, whole });
        while past.len() > MOST_STEPS
            || past.iter().filter(|state| state.whole).count() > MOST_SHEETS
            || past.iter().any(|state| written.saturating_sub(state.document.list.written()) > MOST_WEIGHT)
        {
            past.pop_front();
        }
        self.future = Arc::default();
    }

    /// Returns whether there was anything to undo.
    pub(super) fn undo(&mut self, document: &mut Document) -> bool {
        travel(&mut self.past, &mut self.future, document)
    }

    pub(super) fn redo(&mut self, document: &mut Document) -> bool {
        travel(&mut self.future, &mut self.past, document)
    }
}

fn travel(from: &mut Arc<VecDeque<State>>, to: &mut Arc<VecDeque<State>>, document: &mut Document) -> bool {
    let Some(mut state) = Arc::make_mut(from).pop_back() else { return false };
    if state.whole {
        std::mem::swap(document, &mut state.document);
    } else {
        std::mem::swap(&mut document.list, &mut state.document.list);
    }
    Arc::make_mut(to).push_back(state);
    true
}
