//! The IBM 2250's exhibits. Each buffer program is the source file beside its host program.

mod duel;
mod examples;
mod list;
mod sketch;
mod system360;
#[cfg(test)]
mod tests;

use machine::{Device, Error, Machine};

use self::system360::{Application, System360};
use crate::Exhibit;
use crate::demonstration::scripts;

pub(crate) const EXHIBITS: &[Exhibit] = &[
    Exhibit {
        name: "sketch",
        device: Device::Ibm2250,
        title: "Sketch pad",
        hint: "Press and drag to draw: the cross follows your pen with no help from the computer. Touch a word at the \
               bottom to draw freehand or to erase, and type your name.",
        install: install::<sketch::SketchPad>,
        demonstrate: Some(scripts::sketch),
        ..Exhibit::PLAIN
    },
    Exhibit {
        name: "duel",
        device: Device::Ibm2250,
        title: "Space duel",
        hint: "Press a lit key, or an arrow key, to take over a ship; Space fires. Mind the star. A second player joins \
               at the other console.",
        touch_hint: Some("Touch a lit key to take over a ship, and hold Left, Right, Thrust or Fire. Mind the star."),
        consoles: 2,
        install: install::<duel::Duel>,
        demonstrate: Some(scripts::duel),
        ..Exhibit::PLAIN
    },
    Exhibit {
        name: "box",
        device: Device::Ibm2250,
        title: "The manual's box",
        hint: "IBM's three examples. Press the Delete key and touch a side of the box; or type a name and press Enter, \
               which is END.",
        touch_hint: Some(
            "IBM's three examples. Touch the lit key under Delete, and then a side of the box; or type a name, and then \
             touch ALT and END.",
        ),
        install: install::<examples::Examples>,
        demonstrate: Some(scripts::the_box),
        ..Exhibit::PLAIN
    },
    Exhibit {
        name: "tesseract",
        device: Device::Ibm2250,
        title: "Tesseract",
        hint: "A four-dimensional cube turns inside out with no computer attached: each frame rewrites the order that \
               chooses the next.",
        install: |machine| machine.load_source("tesseract.s", include_str!("tesseract.s")),
        ..Exhibit::PLAIN
    },
    Exhibit {
        name: "testcard",
        device: Device::Ibm2250,
        title: "Test card",
        hint: "Every character in both sizes, points, and lines of every slope. Turn the brightness knobs, and type in \
               the field at the bottom.",
        install: |machine| machine.load_source("testcard.s", include_str!("testcard.s")),
        ..Exhibit::PLAIN
    },
];

fn install<A: Application>(machine: &mut Machine) -> Result<(), Error> {
    // The host writes the buffer program itself. Loading it here too gives the debugger its source.
    machine.load_source(A::program().name, A::program().source)?;
    machine.start_program(System360::<A>::default())
}
