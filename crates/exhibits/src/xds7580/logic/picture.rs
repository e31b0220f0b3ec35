//! The sheet and the menu, as a display list. The gun sees the pins and the menu's words; the raster finds the rest.

use xds7580::EDGE;

use super::circuit::{Circuit, GRID, Kind, PIN_REACH, Pin};
use super::{Designer, SHOW_GRID, SHOW_VALUES, Tool};
use crate::xds7580::list::List;
use crate::xds7580::{Point, plus};

pub(super) const MENU_TOP: i32 = 128;
const MENU_PITCH: i32 = 93;
const MENU: [(Tool, &str); 11] = [
    (Tool::Place(Kind::Switch), "SW"),
    (Tool::Place(Kind::Clock), "CLK"),
    (Tool::Place(Kind::And), "AND"),
    (Tool::Place(Kind::Or), "OR"),
    (Tool::Place(Kind::Not), "NOT"),
    (Tool::Place(Kind::Nand), "NAND"),
    (Tool::Place(Kind::Nor), "NOR"),
    (Tool::Place(Kind::Xor), "XOR"),
    (Tool::Place(Kind::Flip), "FLIP"),
    (Tool::Place(Kind::Lamp), "LAMP"),
    (Tool::Erase, "DEL"),
];
/// Where the beam is when a symbol is called, from its middle.
const ENTRY: Point = [32, 0];
const HEADING: i32 = 990;

pub(super) fn tool_at(x: i32) -> Tool {
    MENU[((x / MENU_PITCH) as usize).min(MENU.len() - 1)].0
}

/// A kind's subroutine, and how far its outline is from its middle at the inputs and at the output.
fn symbol(kind: Kind, high: bool) -> (&'static str, i32, i32) {
    match kind {
        Kind::Switch => (if high { "CLOSED" } else { "OPEN" }, 32, 32),
        Kind::Clock => ("CLOCK", 32, 32),
        Kind::And => ("AND", 32, 32),
        Kind::Or => ("OR", 26, 32),
        Kind::Not => ("NOT", 24, 42),
        Kind::Nand => ("NAND", 32, 42),
        Kind::Nor => ("NOR", 26, 42),
        Kind::Xor => ("XOR", 35, 32),
        Kind::Flip => ("FLIP", 32, 32),
        Kind::Lamp => (if high { "LIT" } else { "LAMP" }, 24, 24),
    }
}

pub(super) fn draw(designer: &Designer, list: &mut List) {
    let circuit = &designer.circuit;
    // While the trigger is held, only the raster can say where the gun goes.
    list.inhibit_all = designer.gesture.is_some();
    menu(designer.tool, list);
    list.bright(false);
    list.text([8, HEADING], &circuit.title);
    let prompt = prompt(designer);
    let fits = list.width(&circuit.title) + list.width(prompt) < EDGE - 48;
    list.text([EDGE - 8 - list.width(prompt), if fits { HEADING } else { HEADING - 27 }], prompt);
    (0..circuit.parts.len()).for_each(|index| part(designer, index, list));
    for wire in designer.wires.iter() {
        list.bright(circuit.parts[wire.driver].high);
        if wire.branches {
            let diamond = [[0, 0], [4, 0], [0, 4], [-4, 0], [0, -4], [4, 0], [0, 0]];
            list.line(&diamond.map(|offset| plus(wire.points[0], offset)));
        }
        list.line(&wire.points);
    }
    list.bright(false);
    if let Some(pin) = designer.loose_end {
        loose_end(circuit.tip(pin), designer.gesture.and_then(|gesture| gesture.dragged_to), list);
    }
    if let Some(part) = designer.selected {
        brackets(circuit.parts[part].at, list);
    }
    if designer.switches.switch(SHOW_GRID) {
        let along = |first, last| (first..=last).map(|line| line * 4 * GRID);
        along(3, 14).for_each(|y| along(1, 15).for_each(|x| list.point([x, y])));
    }
}

fn prompt(designer: &Designer) -> &'static str {
    let Circuit { parts, .. } = &designer.circuit;
    designer.notice.unwrap_or(match (designer.tool, designer.loose_end) {
        (Some(Tool::Place(_)), _) => "SHOOT AN EMPTY PLACE",
        (Some(Tool::Erase), _) => "SHOOT A PART OR A WIRE TO DELETE IT",
        (_, Some(Pin { input: None, .. })) => "NOW AN INPUT",
        (_, Some(_)) => "NOW AN OUTPUT",
        _ if parts.len() < 2 => "PICK A PART FROM THE BOTTOM ROW",
        _ if parts.iter().any(|part| part.inputs.contains(&None)) => "DRAG FROM PIN TO PIN",
        _ => "SHOOT A SWITCH",
    })
}

fn menu(chosen: Option<Tool>, list: &mut List) {
    list.line(&[[0, MENU_TOP], [EDGE, MENU_TOP]]);
    for ((tool, word), left) in MENU.into_iter().zip((0..).step_by(MENU_PITCH as usize)) {
        let middle = left + MENU_PITCH / 2;
        list.bright(chosen == Some(tool));
        if chosen == Some(tool) {
            list.rectangle([left, 0], [left + MENU_PITCH, MENU_TOP]);
        }
        let name = match tool {
            Tool::Place(kind) => symbol(kind, false).0,
            Tool::Erase => "ERASE",
        };
        list.call(name, plus([middle, 78], ENTRY));
        list.sensed_text(list.centre([middle, 14], word), word);
    }
}

fn part(designer: &Designer, index: usize, list: &mut List) {
    let (circuit, part) = (&designer.circuit, &designer.circuit.parts[index]);
    let (name, left, right) = symbol(part.kind, part.high);
    for pin in circuit.pins(index) {
        let tip = circuit.tip(pin);
        let root = [part.at[0] + if pin.input.is_some() { -left } else { right }, tip[1]];
        list.bright(circuit.is_high(pin));
        // The inner half is left to the raster, which can tell it from the body.
        let middle = [(tip[0] + root[0]) / 2, tip[1]];
        list.target(plus(tip, [(middle[0] - tip[0]) / 2, 0]), |list| list.line(&[tip, middle]));
        list.line(&[middle, root]);
    }
    list.bright(part.high);
    list.call(name, plus(part.at, ENTRY));
    list.bright(false);
    list.text(list.centre(plus(part.at, [0, 48]), &part.name), &part.name);
    if designer.switches.switch(SHOW_VALUES) && part.kind != Kind::Lamp {
        list.text(plus(part.at, [PIN_REACH - 18, 10]), if part.high { "1" } else { "0" });
    }
}

fn loose_end(tip: Point, gun: Option<Point>, list: &mut List) {
    if let Some(gun) = gun {
        list.line(&[tip, gun.map(|axis| axis.clamp(0, EDGE))]);
    }
    list.blink = true;
    list.bright(true);
    list.rectangle(plus(tip, [-7, -7]), plus(tip, [7, 7]));
    list.bright(false);
    list.blink = false;
}

/// Marks the selected part.
fn brackets(middle: Point, list: &mut List) {
    for [right, up] in [[1, 1], [-1, 1], [-1, -1], [1, -1]] {
        list.line(&[[36, 40], [46, 40], [46, 30]].map(|[x, y]| plus(middle, [x * right, y * up])));
    }
}
