//! The logic-design program: the first application that the manual names.

mod circuit;
mod examples;
mod file;
mod gesture;
mod picture;
mod router;

use std::sync::{Arc, LazyLock};

use machine::{Done, Error, Legend, Methods, Revision, SetWork, Work};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use xds7580::direct::{ActionKey, GunMode, KeyboardStatus};
use xds7580::ebcdic;

use self::circuit::{Circuit, GRID, Kind, LONGEST_NAME, Pin};
use self::file::LogicFile;
use self::gesture::Gesture;
use self::router::Wire;
use super::list::List;
use super::monitor::{Hit, Monitor, Program, Sigma};
use super::plus;
use crate::history::History;
use crate::work_file::WorkFile;

// Function switches.
const STOP_CLOCK: u8 = 1;
const FAST_CLOCK: u8 = 2;
const SLOW_GATES: u8 = 3;
const SHOW_VALUES: u8 = 4;
const SHOW_GRID: u8 = 5;
const REDO: u8 = 6;

// In ticks.
const CLOCK_HALF_PERIOD: u32 = 80;
const SLOW_GATE_DELAY: u32 = 40;
/// How much faster the fast clock is.
const FAST: u32 = 5;

const MOST_STORED: usize = 16;

static EXAMPLES: LazyLock<Vec<Arc<Circuit>>> = LazyLock::new(|| examples::all().into_iter().map(Arc::new).collect());

/// An entry of the menu.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tool {
    Place(Kind),
    Erase,
}

#[derive(Clone)]
pub(super) struct Designer {
    circuit: Circuit,
    wires: Arc<[Wire]>,
    history: History<Circuit>,
    /// The examples, and what the user has stored; and which was last brought out.
    library: Vec<Arc<Circuit>>,
    shown: usize,
    tool: Option<Tool>,
    /// The part that the keyboard names and moves.
    selected: Option<usize>,
    /// The first end of a wire.
    loose_end: Option<Pin>,
    gesture: Option<Gesture>,
    /// Shown in place of the prompt until the next input.
    notice: Option<&'static str>,
    switches: KeyboardStatus,
    clock_phase: u32,
    gate_phase: u32,
    revision: Revision,
}

impl Default for Designer {
    fn default() -> Self {
        let library = EXAMPLES.clone();
        Self {
            circuit: (*library[0]).clone(),
            wires: router::route(&library[0]).into(),
            history: History::default(),
            library,
            shown: 0,
            tool: None,
            selected: None,
            loose_end: None,
            gesture: None,
            notice: None,
            switches: KeyboardStatus::default(),
            clock_phase: 0,
            gate_phase: 0,
            revision: Revision::LATEST,
        }
    }
}

impl Designer {
    /// Keeps the circuit for Undo.
    fn remember(&mut self) {
        self.history.remember(self.circuit.clone());
    }

    fn travel(&mut self, way: fn(&mut History<Circuit>, &mut Circuit) -> bool, otherwise: &'static str) {
        if way(&mut self.history, &mut self.circuit) {
            self.reroute();
            self.let_go();
        } else {
            self.notice = Some(otherwise);
        }
    }

    fn reroute(&mut self) {
        self.wires = router::route(&self.circuit).into();
    }

    fn edit(&mut self, change: impl FnOnce(&mut Circuit)) {
        self.remember();
        change(&mut self.circuit);
        self.reroute();
    }

    /// Forgets whatever refers to a part by its number.
    fn let_go(&mut self) {
        (self.selected, self.loose_end) = (None, None);
        self.gesture.iter_mut().for_each(Gesture::let_go);
    }

    fn replace(&mut self, circuit: Circuit) {
        self.edit(|old| *old = circuit);
        self.let_go();
        self.tool = None;
    }

    fn erase(&mut self, part: usize) {
        self.edit(|circuit| circuit.remove(part));
        self.let_go();
    }

    fn store(&mut self) {
        if self.library.len() == MOST_STORED {
            self.notice = Some("THE STORE IS FULL");
            return;
        }
        self.shown = self.library.len();
        self.circuit.title = format!("CIRCUIT {}", self.shown + 1);
        self.library.push(Arc::new(self.circuit.clone()));
        self.notice = Some("STORED. INT1 COMES ROUND TO IT");
    }
}

impl Program for Designer {
    const SOURCE: (&str, &str) = ("symbols.s", include_str!("symbols.s"));
    const GUN: GunMode = GunMode::MultipleHits;
    const LEGENDS: &[(&str, Legend)] = &[
        ("INT1", Legend::new("Next circuit")),
        ("INT2", Legend::new("Undo").with_shortcut("Control+z")),
        ("STORE", Legend::new("Keep circuit")),
        ("RESET", Legend::new("Clear sheet")),
        ("FS1", Legend::new("Stop clock")),
        ("FS2", Legend::new("Fast clock")),
        ("FS3", Legend::new("Slow gates")),
        ("FS4", Legend::new("Show values")),
        ("FS5", Legend::new("Show grid")),
        ("FS6", Legend::new("Redo").with_shortcut("Control+y")),
    ];

    fn hit(&mut self, hit: Hit, sigma: &mut Sigma) {
        self.follow(hit, sigma.channel.now());
    }

    fn typed(&mut self, code: u8) {
        self.notice = None;
        let Some(part) = self.selected else {
            self.notice = Some("SHOOT A PART FIRST");
            return;
        };
        let mut nudge = |step| {
            let to = plus(self.circuit.parts[part].at, step);
            if self.circuit.has_room(to, Some(part)) {
                self.edit(|circuit| circuit.parts[part].at = to);
            }
        };
        match (code, ebcdic::decode(code)) {
            (ebcdic::LEFT, _) => nudge([-GRID, 0]),
            (ebcdic::RIGHT, _) => nudge([GRID, 0]),
            (ebcdic::UP, _) => nudge([0, GRID]),
            (ebcdic::DOWN, _) => nudge([0, -GRID]),
            (ebcdic::DELETE, _) => self.erase(part),
            (ebcdic::BACKSPACE, _) => self.edit(|circuit| _ = circuit.parts[part].name.pop()),
            (_, None) => self.let_go(),
            _ if self.circuit.parts[part].name.chars().count() == LONGEST_NAME => {
                self.notice = Some("THE NAME IS FULL")
            }
            (_, Some(character)) => self.edit(|circuit| circuit.parts[part].name.push(character)),
        }
    }

    fn action(&mut self, key: ActionKey, _sigma: &mut Sigma) {
        self.notice = None;
        match key {
            ActionKey::Int1 => {
                self.shown = (self.shown + 1) % self.library.len();
                self.replace((*self.library[self.shown]).clone());
            }
            ActionKey::Int2 => self.travel(History::undo, "NOTHING TO UNDO"),
            ActionKey::Store => self.store(),
            ActionKey::Reset => self.replace(Circuit::default()),
        }
    }

    fn tick(&mut self, switches: KeyboardStatus, sigma: &mut Sigma) {
        self.switches = switches;
        self.notice_release(sigma.channel.now());
        if !switches.switch(STOP_CLOCK) {
            let speed = if switches.switch(FAST_CLOCK) { FAST } else { 1 };
            self.clock_phase = (self.clock_phase + speed) % (2 * CLOCK_HALF_PERIOD);
        }
        self.gate_phase = if switches.switch(SLOW_GATES) { (self.gate_phase + 1) % SLOW_GATE_DELAY } else { 0 };
        if self.gate_phase == 0 {
            self.circuit.propagate();
        }
        for clock in self.circuit.parts.iter_mut().filter(|part| part.kind == Kind::Clock) {
            clock.high = self.clock_phase >= CLOCK_HALF_PERIOD;
        }
    }

    fn draw(&self, list: &mut List) {
        picture::draw(self, list);
    }

    fn thrown(&mut self, switch: u8, _sigma: &mut Sigma) {
        if switch == REDO {
            self.notice = None;
            self.travel(History::redo, "NOTHING TO REDO");
        }
    }

    fn work(&self) -> Work {
        LogicFile { circuit: self.circuit.clone(), stored: self.library[EXAMPLES.len()..].to_vec() }.into_work()
    }

    fn take_up(&mut self, _console: u8, work: &SetWork) -> Result<(), Error> {
        let LogicFile { circuit, stored } = LogicFile::read(&work.text)?;
        self.library = [&EXAMPLES[..], &stored].concat();
        self.shown = self.library.iter().position(|other| other.title == circuit.title).unwrap_or(0);
        self.replace(circuit);
        if work.afresh {
            self.history = History::default();
        }
        Ok(())
    }

    fn behave_as(&mut self, revision: Revision) {
        self.revision = revision;
    }

    fn methods() -> Methods<Monitor<Self>> {
        Methods::<Monitor<Self>>::new()
            .query(|monitor, console, _: &ReadCircuit| Ok(monitor.program(console).circuit.clone()))
            .input(|monitor, console, SetCircuit(circuit)| {
                let circuit =
                    circuit.clone().checked().map_err(|fault| Error::invalid(format!("set_circuit: {fault}")))?;
                monitor.program_mut(console).replace(circuit);
                Ok(Done {})
            })
    }
}

machine::methods! {
    "circuit": ReadCircuit => Circuit, Query, NoVisitors;
    "set_circuit": SetCircuit => Done, Input, NoVisitors;
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadCircuit {}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
struct SetCircuit(Circuit);
