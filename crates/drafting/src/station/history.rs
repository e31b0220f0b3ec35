//! Undo and redo, by keeping the drawing as it was.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::document::Document;

const MOST_STEPS: usize = 200;
/// Enough for two changes to every entity of the largest drawing. The last step is kept whatever it takes.
const MOST_BYTES: u64 = 192 << 20;
/// The first revision's limits, which its recordings may have run into: in replaced points, and in whole drawings.
const FIRST_MOST_WEIGHT: usize = 2_000_000;
const FIRST_MOST_SHEETS: usize = 4;

#[derive(Clone)]
struct State {
    document: Document,
    /// Whether the step from it replaced the whole drawing, view and unit included.
    whole: bool,
    /// What it does not share with its neighbour on the present's side.
    bytes: u64,
}

#[derive(Clone, Default)]
pub(super) struct History {
    past: Arc<VecDeque<State>>,
    future: Arc<VecDeque<State>>,
}

impl History {
    /// Notes a step from `document` to `present`.
    pub(super) fn remember(&mut self, document: Document, present: &Document, whole: bool) {
        push(&mut self.past, document, present, whole);
        self.future = Arc::default();
    }

    /// Makes `document` the next to be redone.
    pub(super) fn put_ahead(&mut self, document: Document, present: &Document) {
        push(&mut self.future, document, present, false);
    }

    pub(super) fn keep_to_first_limits(&mut self) {
        let past = Arc::make_mut(&mut self.past);
        let written = past.back().map_or(0, |last| last.document.list.written());
        while past.iter().filter(|state| state.whole).count() > FIRST_MOST_SHEETS
            || past.iter().any(|state| written.saturating_sub(state.document.list.written()) > FIRST_MOST_WEIGHT)
        {
            past.pop_front();
        }
    }

    /// Returns whether there was anything to undo.
    pub(super) fn undo(&mut self, document: &mut Document) -> bool {
        travel(&mut self.past, &mut self.future, document)
    }

    pub(super) fn redo(&mut self, document: &mut Document) -> bool {
        travel(&mut self.future, &mut self.past, document)
    }
}

/// Adds a state, and gives up the furthest that are past the limits.
fn push(states: &mut Arc<VecDeque<State>>, document: Document, present: &Document, whole: bool) {
    let (states, bytes) = (Arc::make_mut(states), document.list.bytes_apart_from(&present.list));
    states.push_back(State { document, whole, bytes });
    let bytes = |states: &VecDeque<State>| states.iter().map(|state| state.bytes).sum::<u64>();
    while states.len() > MOST_STEPS || (states.len() > 1 && bytes(states) > MOST_BYTES) {
        states.pop_front();
    }
}

fn travel(from: &mut Arc<VecDeque<State>>, to: &mut Arc<VecDeque<State>>, document: &mut Document) -> bool {
    let Some(mut state) = Arc::make_mut(from).pop_back() else { return false };
    if state.whole {
        std::mem::swap(document, &mut state.document);
    } else {
        std::mem::swap(&mut document.list, &mut state.document.list);
    }
    push(to, state.document, document, state.whole);
    true
}
