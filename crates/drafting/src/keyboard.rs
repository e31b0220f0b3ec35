//! What the keys do ("Controls"). The assignments are a reconstruction.
//!
//! Only ACCEPT and REJECT spring back; the other keys latch. So a tool's key chooses it whichever way it flips, a mode is
//! on while its key is down, and whatever must happen exactly once is a chord that ends with ACCEPT or REJECT.

use std::sync::LazyLock;

use machine::{Chord, HostPanel, Legend};

use crate::Station;
use crate::function::{Function, Mode, Tool};

const ACCEPT: u8 = 1;
const REJECT: u8 = 2;
const ZOOM: u8 = 20;
const UNDO: u8 = 21;
const GROUP: u8 = 22;
const SHOW: u8 = 23;
const DELETE: u8 = 24;

/// Each with what is short for it on the typewriter.
const TOOLS: [(u8, Tool, &str); 14] = [
    (3, Tool::Line, "l Enter"),
    (4, Tool::Circle, "c Enter"),
    (5, Tool::Arc, "a Enter"),
    (6, Tool::Polystring, "p Enter"),
    (7, Tool::Sketch, "k Enter"),
    (8, Tool::Dot, "d Enter"),
    (9, Tool::Text, "t Enter"),
    (10, Tool::Value, "v Enter"),
    (11, Tool::Pick, "i Enter"),
    (12, Tool::Move, "m Enter"),
    (13, Tool::Copy, "o Enter"),
    (14, Tool::Rotate, "r Enter"),
    (15, Tool::Scale, "s Enter"),
    (16, Tool::Pan, "n Enter"),
];

const MODES: [(u8, Mode, &str); 3] =
    [(17, Mode::Square, "q Enter"), (18, Mode::Free, "f Enter"), (19, Mode::Member, "e Enter")];

/// Each with its legend, and what the tube says while it is down.
const CHORD_KEYS: [(u8, &str, &str); 5] = [
    (ZOOM, "Zoom", "THE ZOOM KEY IS DOWN: ACCEPT ZOOMS IN, REJECT OUT"),
    (UNDO, "Undo", "THE UNDO KEY IS DOWN: REJECT UNDOES, ACCEPT REDOES"),
    (GROUP, "Group", "THE GROUP KEY IS DOWN: ACCEPT GROUPS, REJECT PARTS"),
    (SHOW, "Show", "THE SHOW KEY IS DOWN: ACCEPT SHOWS, REJECT HIDES"),
    (DELETE, "Delete", "THE DELETE KEY IS DOWN: ACCEPT DELETES"),
];

/// A longer chord comes before those that it contains.
const CHORDS: [(&[u8], Function, &str, &str); 10] = [
    (&[ZOOM, SHOW, ACCEPT], Function::Fit, "Fit", "Home"),
    (&[ZOOM, ACCEPT], Function::ZoomIn, "Zoom in", "PageUp"),
    (&[ZOOM, REJECT], Function::ZoomOut, "Zoom out", "PageDown"),
    (&[UNDO, REJECT], Function::Undo, "Undo", "Control+z"),
    (&[UNDO, ACCEPT], Function::Redo, "Redo", "Control+y"),
    (&[GROUP, ACCEPT], Function::Group, "Group", "g Enter"),
    (&[GROUP, REJECT], Function::Apart, "Take apart", "u Enter"),
    (&[SHOW, REJECT], Function::Use(Tool::Hide), "Hide", "h Enter"),
    (&[SHOW, ACCEPT], Function::Show, "Show all", "w Enter"),
    (&[DELETE, ACCEPT], Function::Use(Tool::Delete), "Delete", "Delete"),
];

/// The keys that are down: key 1 is the lowest bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Keys(pub(crate) u32);

impl Keys {
    fn has(self, key: u8) -> bool {
        self.0 >> (key - 1) & 1 != 0
    }

    pub(crate) fn holds(self, mode: Mode) -> bool {
        MODES.iter().any(|&(key, its_mode, _)| its_mode == mode && self.has(key))
    }

    /// What to tell an operator who has left a chord half made.
    pub(crate) fn reminder(self) -> Option<&'static str> {
        CHORD_KEYS.iter().find(|(key, ..)| self.has(*key)).map(|(.., reminder)| *reminder)
    }

    /// What is asked for by the change from `before` to these.
    pub(crate) fn functions(self, before: Self) -> Vec<Function> {
        let flipped = TOOLS.iter().filter(|(key, ..)| self.has(*key) != before.has(*key));
        let mut functions: Vec<_> = flipped.map(|&(_, tool, _)| Function::Use(tool)).collect();
        for (key, alone) in [(ACCEPT, Function::Accept), (REJECT, Function::Reject)] {
            if self.has(key) && !before.has(key) {
                let chord =
                    CHORDS.iter().find(|(keys, ..)| keys.last() == Some(&key) && keys.iter().all(|&key| self.has(key)));
                functions.push(chord.map_or(alone, |chord| chord.1));
            }
        }
        functions
    }

    /// The keys that mean something now, for the page to light: the tool's, the modes' and those of a half-made chord.
    pub(crate) fn lit(station: &Station) -> Vec<String> {
        let tools = TOOLS.iter().filter(|(_, tool, _)| *tool == station.tool).map(|(key, ..)| key);
        let modes = MODES.iter().filter(|(_, mode, _)| station.is_on(*mode)).map(|(key, ..)| key);
        let chord = CHORD_KEYS.iter().map(|(key, ..)| key).filter(|key| station.keys.has(**key));
        if station.signed_on { tools.chain(modes).chain(chord).map(name).collect() } else { vec![name(&ACCEPT)] }
    }

    pub(crate) fn signs_on(self, before: Self) -> bool {
        self.has(ACCEPT) && !before.has(ACCEPT)
    }
}

/// What a letter that is typed by itself stands for.
pub(crate) fn abbreviated(letter: &str) -> Option<Function> {
    let tools = TOOLS.iter().map(|&(_, tool, short)| (Function::Use(tool), short));
    let modes = MODES.iter().map(|&(_, mode, short)| (Function::Toggle(mode), short));
    let mut all = tools.chain(modes).chain(CHORDS.iter().map(|&(_, function, _, short)| (function, short)));
    all.find(|(_, short)| short.strip_suffix(" Enter").is_some_and(|it| it.eq_ignore_ascii_case(letter)))
        .map(|(function, _)| function)
}

fn name(key: &u8) -> String {
    format!("K{key}")
}

/// The legends and chords for the page.
pub(crate) static LEGENDS: LazyLock<HostPanel> = LazyLock::new(|| {
    let titled = |function: Function| function.label()[..1].to_owned() + &function.label()[1..].to_lowercase();
    let plain = [(ACCEPT, Function::Accept, "Enter"), (REJECT, Function::Reject, "Escape")].into_iter();
    let single = plain
        .chain(TOOLS.map(|(key, tool, shortcut)| (key, Function::Use(tool), shortcut)))
        .chain(MODES.map(|(key, mode, shortcut)| (key, Function::Toggle(mode), shortcut)));
    let legends = single
        .map(|(key, function, shortcut)| (name(&key), Legend::of_string(titled(function)).with_shortcut(shortcut)))
        .chain(CHORD_KEYS.map(|(key, label, _)| (name(&key), Legend::new(label))));
    let chords = CHORDS.map(|(keys, _, label, shortcut)| {
        Chord::new(keys.iter().map(name).collect(), Legend::new(label).with_shortcut(shortcut))
    });
    HostPanel::new(legends).with_chords(chords.into())
});
