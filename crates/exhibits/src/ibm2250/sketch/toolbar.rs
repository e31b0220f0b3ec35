//! What the visitor can ask for, by a light button or by a function key.

use ibm2250::{Absolute, Size};
use machine::{Legend, Repeat};

use super::PROGRAM;
use crate::ibm2250::list::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tool {
    Line,
    Freehand,
    Erase,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Choose(Tool),
    Undo,
    Clear,
    Reset,
}

/// Each action's light button, whose word is also its label in the buffer program. They are in the order of [`LEGENDS`].
pub(super) const BUTTONS: [(Action, &str); 6] = [
    (Action::Choose(Tool::Line), "LINE"),
    (Action::Choose(Tool::Freehand), "FREEHAND"),
    (Action::Choose(Tool::Erase), "ERASE"),
    (Action::Undo, "UNDO"),
    (Action::Clear, "CLEAR"),
    (Action::Reset, "RESET"),
];

/// No shortcut is a character, since those are for the name.
pub(super) const LEGENDS: &[(u8, Legend)] = &[
    (4, Legend::new("Line")),
    (5, Legend::new("Freehand")),
    (6, Legend::new("Erase").with_shortcut("Delete")),
    (7, Legend::new("Undo").with_shortcut("Control+z").repeating(Repeat::AsTyping)),
    (8, Legend::new("Clear")),
    (9, Legend::new("Reset")),
    (REDO, Legend::new("Redo").with_shortcut("Control+y").repeating(Repeat::AsTyping)),
];

/// The one function key that has no light button.
pub(super) const REDO: u8 = 10;

/// The lower left and upper right corners of a box whose sides are `gap` from the middles of a button's letters.
fn bounds(button: &str, gap: u16) -> [Point; 2] {
    let pitch = Size::Large.character_spacing();
    let [first, y] = ["INDENT", "TOOLBAR"].map(|label| PROGRAM.at(label) / PROGRAM.at("RU"));
    let x = first + (PROGRAM.at(button) - PROGRAM.at("LINE")) * pitch;
    [[x - gap, y - gap], [x + (button.len() as u16 - 1) * pitch + gap, y + gap]]
}

/// The vectors that mark a light button as chosen.
pub(super) fn box_around(button: &str) -> Vec<u8> {
    let [[left, low], [right, high]] = bounds(button, 22);
    let corners = [(left, low), (right, low), (right, high), (left, high), (left, low)];
    corners.into_iter().enumerate().flat_map(|(index, (x, y))| Absolute::at(x, y, index == 0).encode()).collect()
}

/// The button that was meant by a press that missed its letters.
pub(super) fn button_near(place: Point) -> Option<Action> {
    let within = |[low, high]: [Point; 2]| (0..2).all(|axis| (low[axis]..=high[axis]).contains(&place[axis]));
    BUTTONS.iter().find(|button| within(bounds(button.1, 34))).map(|button| button.0)
}
