//! The XDS 7580's exhibits.

mod alphabet;
mod editor;
mod list;
mod logic;
mod monitor;
#[cfg(test)]
mod tests;

use machine::{Device, Error, Machine};

use crate::Exhibit;
use crate::demonstration::scripts;

pub(crate) const EXHIBITS: &[Exhibit] = &[
    Exhibit {
        name: "logic",
        device: Device::Xds7580,
        title: "Logic design",
        hint: "Shoot a switch and watch the signals brighten. Drag a part up from the bottom row, then drag from pin to \
               pin to wire it. The faint flash is the raster, finding your gun in the dark.",
        install: monitor::install::<logic::Designer>,
        demonstrate: Some(scripts::logic),
        ..Exhibit::PLAIN
    },
    Exhibit {
        name: "characters",
        device: Device::Xds7580,
        title: "Character editor",
        hint: "Each character is one word of memory, with a bit for each stroke. Shoot a character, then switch its \
               strokes and the curves beside them. Type to try your alphabet.",
        install: monitor::install::<editor::Editor>,
        demonstrate: Some(scripts::characters),
        ..Exhibit::PLAIN
    },
    Exhibit {
        name: "kaleidoscope",
        device: Device::Xds7580,
        title: "Kaleidoscope",
        hint: "Hold the trigger and draw slowly; the oldest strokes give way. Keys 1 to 8 set the arms, and CLEAR begins \
               again. A Sigma 5 does it all, in its own machine code.",
        debugger_hint: Some("The debugger has its source."),
        install: |machine| run_on_sigma(machine, "kaleidoscope.s", include_str!("kaleidoscope.s")),
        demonstrate: Some(scripts::kaleidoscope),
        ..Exhibit::PLAIN
    },
    Exhibit {
        name: "appendix",
        device: Device::Xds7580,
        title: "Xerox's example",
        hint: "The one program in the display's manual, running on a Sigma 5. Sixteen instructions make a vector and \
               start the display, which then needs no help.",
        debugger_hint: Some("Set a breakpoint in the debugger, press LOAD, and step by instruction."),
        install: |machine| run_on_sigma(machine, "appendix.s", include_str!("appendix.s")),
        ..Exhibit::PLAIN
    },
    Exhibit {
        name: "glyphs",
        device: Device::Xds7580,
        title: "The 63 glyphs",
        hint: "Xerox's own character table at the largest size, with no program running. Turn the focus, gain and \
               position knobs.",
        install: |machine| {
            let source = monitor::placed(include_str!("glyphs.s"), monitor::first_area(machine));
            machine.load_source("glyphs.s", &source)
        },
        ..Exhibit::PLAIN
    },
];

/// These programs have their lists from X'1000' on, and a Sigma 5's whole words.
fn run_on_sigma(machine: &mut Machine, name: &str, source: &str) -> Result<(), Error> {
    if machine.options().boundary > Some(1) || machine.options().halfwords {
        return Err(Error::invalid(format!("{name} needs a boundary of 0 or 1, and no --halfwords")));
    }
    machine.load_source(name, source)
}

/// A place on the screen, in raster units.
type Point = [i32; 2];

fn plus([x, y]: Point, [dx, dy]: Point) -> Point {
    [x + dx, y + dy]
}

/// The distance along the axis where it is greater.
fn reach(from: Point, to: Point) -> i32 {
    (to[0] - from[0]).abs().max((to[1] - from[1]).abs())
}

/// Whether the line through `points` passes within `radius` of `at`.
fn passes(points: &[Point], at: Point, radius: i32) -> bool {
    let float = |point: Point| point.map(|axis| axis as f32);
    let gun = beam::Pen { position: Some(float(at)), switch: true };
    points.windows(2).any(|piece| gun.sees_line(radius as f32, float(piece[0]), float(piece[1])))
}
