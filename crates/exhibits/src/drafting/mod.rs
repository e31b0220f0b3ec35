//! The Digigraphic's drafting program, open on a sample drawing.

use cdc270::CONSOLES;
use drafting::{Document, Format, Open, Program};
use machine::{Device, Error, Machine, Message};

use crate::demonstration::scripts;
use crate::editor::File;
use crate::{Editor, Exhibit};

pub(crate) const EXHIBITS: &[Exhibit] = &[Exhibit {
    name: "drafting",
    device: Device::Cdc270,
    title: "Drafting",
    hint: "Drag the pen through the empty corner to draw a line. Touch CIRCLE, and drag out from a centre. Then touch MOVE, \
           and drag any part of the drawing. The line above the frame always says what to do next.",
    consoles: CONSOLES as u32,
    install: |machine| machine.start_program(Program::new([Some(sample()?), None, None])),
    demonstrate: Some(scripts::drafting),
    ..Exhibit::PLAIN
}];

pub(crate) const EDITOR: Editor = Editor {
    exhibit: &EXHIBITS[0],
    ending: "json",
    hint: "Touch a light button, and the line above the frame says what to do. Type numbers for exact sizes. \
           The wheel zooms.",
    touch_hint: "Touch a light button, and the line above the frame says what to do. Touch a register at the \
                 bottom to give an exact size.",
    open,
};

fn open(machine: &mut Machine, file: Option<File>) -> Result<crate::Document, Error> {
    let (document, warnings) = match file {
        Some((name, bytes)) => {
            let (document, warnings) = Document::read(name, bytes)?;
            (document, warnings.lines().iter().map(|warning| format!("{name}: {warning}")).collect())
        }
        None => (Document::default(), Vec::new()),
    };
    let (text, _) = document.write(Format::Json);
    machine.start_program(Program::new([Some(document), None, None]))?;
    Ok(crate::Document { input: Message::new(Open::text("drawing.json", text.clone()).afresh()), text, warnings })
}

fn sample() -> Result<Document, Error> {
    Ok(Document::read("geneva.json", include_bytes!("geneva.json"))?.0)
}

#[cfg(test)]
mod tests {
    use link::{Clock, Options, Session};
    use serde_json::json;

    #[test]
    fn the_sample_leaves_room_on_its_band_for_a_visitors_first_lines() {
        let mut session = Session::new(super::EXHIBITS[0].machine(&Options::default()).unwrap(), Clock::Stepped);
        for text in ["-160,-160", "0,-70", "circle", "-100,-110", "50", "all"] {
            session.call("draft_type", json!({"text": text})).unwrap();
        }
        session.call("draft_press", json!({"button": "REJECT"})).unwrap();
        session.call("run", json!({"us": 500_000})).unwrap();
        let state = session.call("draft_state", json!({})).unwrap();
        assert_eq!((&state["name"], &state["bands"]), (&json!("Geneva drive"), &json!(1)));
    }
}
