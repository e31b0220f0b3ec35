//! The control surface: the light buttons and light registers in the four segments round the frame.

use std::sync::{Arc, OnceLock};

use cdc270::{Stream, font};
use drawing::{Anchor, Point, Rect, Style, Text};

use super::byte_list::{ByteList, Ink, Sector};
use crate::Station;
use crate::function::{self, Function, Named, Register, Tool};
use crate::grid;
use crate::view::Frame;

/// How many sectors the control surface may take.
pub(crate) const SECTORS: usize = 6;
pub(super) const TUBE: Rect = Rect::new(-2040.0, -2040.0, 2040.0, 2040.0);
const BUTTON: (f64, f64) = (346.0, 112.0);
/// Between a control's frame and its words.
const MARGIN: f64 = 26.0;
/// The most of a register's width that its label takes.
const LABEL_SHARE: f64 = 0.42;
/// Between buttons. A touch in the gap counts for the nearer.
const GAP: f64 = 16.0;
const ROW: f64 = BUTTON.1 + GAP;
/// The middle of the first row above or below the square frame, and of the columns beside it.
const FIRST_ROW: f64 = 1524.0;
const COLUMN: f64 = 1650.0;
const LETTERING: f64 = 46.0;
/// The slots of a bank beside the frame.
const BANK: usize = 13;
const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ ,:'\"()+=°Ø±?";
const FIGURES: &str = "789456123-0./←";

/// A light button or light register.
pub(crate) struct Control {
    pub(crate) label: String,
    pub(crate) area: Rect,
    pub(crate) function: Function,
}

impl Control {
    fn new((label, function): (&str, Function), area: Rect) -> Self {
        Self { label: label.to_owned(), area, function }
    }

    pub(crate) fn is_touched(&self, at: Point) -> bool {
        self.area.inflate(GAP / 2.0, GAP / 2.0).contains(at)
    }
}

/// Cell `index` of `count` in a row across the tube.
fn cell(y: f64, index: usize, count: usize, width: f64) -> Rect {
    Rect::from_center_size(((index as f64 - (count - 1) as f64 / 2.0) * (width + GAP), y), (width, BUTTON.1))
}

/// A slot of the bank on the left (`side` -1) or the right (1). With a wide frame they move above and below it.
fn slot(frame: Frame, side: f64, index: usize) -> Rect {
    let (edges, square) = (frame.edges(), Frame::SQUARE.edges());
    let is_wide = edges.x0 < square.x0 - GAP || edges.x1 > square.x1 + GAP;
    let y = |row: f64| -side * (FIRST_ROW - row * ROW - GAP);
    match (is_wide, side < 0.0, index) {
        (false, ..) => Rect::from_center_size((side * COLUMN, ((BANK / 2) as f64 - index as f64) * ROW), BUTTON),
        (true, true, ..6) => cell(y(1.0), index, 6, BUTTON.0),
        (true, true, _) => cell(y(2.0), index - 6, 7, BUTTON.0),
        (true, false, ..7) => cell(y(2.0), index, 7, BUTTON.0),
        (true, false, _) => cell(y(1.0), index - 7, 6, BUTTON.0),
    }
}

/// While a register is selected, keys take the place of a bank, three to a slot.
fn keys(frame: Frame, side: f64, first_slot: usize, characters: &str) -> impl Iterator<Item = Control> {
    characters.chars().enumerate().map(move |(index, character)| {
        let (slot, width) = (slot(frame, side, first_slot + index / 3), (BUTTON.0 - 2.0 * GAP) / 3.0);
        let area = Rect::from_origin_size((slot.x0 + (index % 3) as f64 * (width + GAP), slot.y0), (width, BUTTON.1));
        let function = if character == '←' { Function::Rubout } else { Function::Character(character) };
        Control { label: character.into(), area, function }
    })
}

/// Every control that is in view.
pub(crate) fn controls(station: &Station) -> Vec<Control> {
    let frame = station.document.view.frame;
    let bank = |side, buttons: &[Named]| -> Vec<_> {
        buttons.iter().enumerate().map(|(index, &button)| Control::new(button, slot(frame, side, index))).collect()
    };
    let row = |y, buttons: &[Named], width| -> Vec<_> {
        buttons
            .iter()
            .enumerate()
            .map(|(index, &button)| Control::new(button, cell(y, index, buttons.len(), width)))
            .collect()
    };
    let selected = station.entry.as_ref().map(|entry| entry.register);
    let mut controls = row(FIRST_ROW + ROW, &function::VIEWING, 326.0);
    controls.extend(row(-FIRST_ROW - ROW, &function::DECIDING, 640.0));
    let spelling = selected.is_some_and(Register::takes_letters);
    controls.extend(if spelling { keys(frame, -1.0, 0, LETTERS).collect() } else { bank(-1.0, &function::DRAWING) });
    for (index, added) in station.applications.iter().enumerate() {
        let area = match function::DRAWING.len() + index {
            ..BANK if spelling => continue,
            place @ ..BANK => slot(frame, -1.0, place),
            place => cell(-FIRST_ROW - 2.0 * ROW, place - BANK, 4, BUTTON.0),
        };
        controls.push(Control::new((&added.button.label, Function::Use(Tool::Application(index))), area));
    }
    match selected {
        Some(_) => {
            controls.extend(keys(frame, 1.0, 7, FIGURES));
            controls.push(Control::new(("ENTER", Function::Accept), slot(frame, 1.0, BANK - 1)));
        }
        None => controls.extend(bank(1.0, if station.more { &function::MORE } else { &function::EDITING })),
    }
    let wide = selected.filter(|register| !Register::NUMERIC.contains(register));
    let registers = if wide.is_some() { wide.as_slice() } else { &Register::NUMERIC };
    let width = (2500.0 + GAP) / registers.len() as f64 - GAP;
    controls.extend(registers.iter().enumerate().map(|(index, &register)| Control {
        label: station.register_name(register),
        area: cell(-FIRST_ROW, index, registers.len(), width),
        function: Function::Select(register),
    }));
    controls
}

/// Writes a line about the middle of its height, smaller if need be.
fn write(bytes: &mut ByteList, words: &str, (at, anchor): (Point, Anchor), room: f64, ink: Ink) {
    let height = LETTERING.min(room / font::width(words, 1.0));
    bytes.text(&Text { at: at - (0.0, height / 2.0), anchor, height, angle: 0.0, text: words.to_owned() }, ink);
}

/// As much of the end of a text as there is room for.
fn tail(text: &str, characters: usize) -> String {
    text.chars().skip(text.chars().count().saturating_sub(characters)).collect()
}

pub(super) fn cross(bytes: &mut ByteList, at: Point) {
    for arm in [drawing::Vec2::new(52.0, 0.0), drawing::Vec2::new(0.0, 52.0)] {
        bytes.lines([at - arm, at + arm], Ink::BOLD);
    }
}

/// All that decides how a control is drawn.
#[derive(PartialEq)]
struct Face {
    label: String,
    area: Rect,
    lit: bool,
    contents: Contents,
}

#[derive(PartialEq)]
enum Contents {
    Nothing,
    /// A register's value, and whether it is being keyed in.
    Reading(String, bool),
    Choice(&'static str),
}

/// The part of a register that is left for its value.
fn room_beside(label: &str, area: Rect) -> f64 {
    let width = area.inflate(-MARGIN, 0.0).width();
    width - font::width(label, LETTERING).min(width * LABEL_SHARE) - 30.0
}

impl Face {
    fn of(station: &Station, Control { label, area, function }: Control) -> Self {
        let entry = station.entry.as_ref().filter(|entry| Function::Select(entry.register) == function);
        let lit = match function {
            Function::Use(tool) => station.tool == tool,
            Function::Toggle(mode) => station.is_on(mode),
            Function::Accept => station.proposal.is_some() || station.entry.is_some(),
            _ => entry.is_some(),
        };
        let contents = match function {
            Function::Select(register) if area.width() > BUTTON.0 => match entry.filter(|entry| !entry.text.is_empty())
            {
                Some(entry) => Contents::Reading(tail(&entry.text, room_beside(&label, area) as usize / 34), true),
                None => Contents::Reading(station.reading(register).unwrap_or_default(), false),
            },
            Function::Style => Contents::Choice(match station.style {
                Style::Solid => "SOLID",
                Style::Thin => "THIN",
                Style::Dashed => "DASHED",
                Style::Centre => "CENTRE",
            }),
            _ => Contents::Nothing,
        };
        Self { label, area, lit, contents }
    }

    fn draw(&self, bytes: &mut ByteList, frame: Ink) {
        let Self { label, area, lit, contents } = self;
        bytes.rectangle(*area, if *lit { Ink { pace: 12.0, ..Ink::BOLD } } else { frame });
        let ink = if *lit { Ink::BOLD } else { Ink { brightness: 0.9, ..Ink::PLAIN } };
        let inner = area.inflate(-MARGIN, 0.0);
        let (left, right) = (Point::new(inner.x0, inner.center().y), Point::new(inner.x1, inner.center().y));
        match contents {
            Contents::Reading(value, keyed) => {
                write(bytes, label, (left, Anchor::Start), inner.width() * LABEL_SHARE, Ink::THIN);
                let ink = if *keyed { Ink::BOLD } else { Ink::PLAIN };
                write(bytes, value, (right, Anchor::End), room_beside(label, *area), ink);
            }
            Contents::Choice(name) => {
                write(bytes, label, (left, Anchor::Start), inner.width(), Ink::THIN);
                write(bytes, name, (right, Anchor::End), inner.width(), ink);
            }
            Contents::Nothing => write(bytes, label, (inner.center(), Anchor::Middle), inner.width(), ink),
        }
    }
}

/// The line at the top of the tube.
pub(crate) fn status(station: &Station, bands: usize, left_out: usize) -> String {
    let document = &station.document;
    let size = match document.view.magnification() {
        large @ 1.0.. => format!("{}:1", grid::decimal(large, 1)),
        small => format!("1:{}", grid::decimal(small.recip(), 1)),
    };
    let unit = if document.unit == drawing::Unit::Inch { "INCHES" } else { "MM" };
    match (bands, left_out) {
        (_, 1..) => format!("DETAIL LEFT OUT ({left_out}): ZOOM IN"),
        (2.., _) => format!("{unit}   {size}   {} FRAMES A SECOND", 30 / bands),
        _ => format!("{}   {unit}   {size}", document.name.chars().take(18).collect::<String>().to_uppercase()),
    }
}

/// All of the surface but its row of registers. It seldom changes, and is most of the work.
#[derive(PartialEq)]
struct Surround {
    edges: Rect,
    buttons: Vec<Face>,
    prompt: String,
    status: String,
    cross_rests: bool,
}

impl Surround {
    /// With the registers.
    fn of(station: &Station, status: String) -> (Self, Vec<Face>) {
        let faces = controls(station).into_iter().map(|control| Face::of(station, control));
        let (registers, buttons) = faces.partition(|face| face.area.center().y == -FIRST_ROW);
        let (edges, prompt) = (station.document.view.frame.edges(), station.prompt().chars().take(80).collect());
        (Self { edges, buttons, prompt, status, cross_rests: station.cross.is_none() }, registers)
    }

    fn draw(&self, frames: Ink) -> ByteList {
        let mut bytes = ByteList::new(SECTORS, TUBE);
        bytes.rectangle(self.edges, Ink { brightness: 0.6, ..frames });
        self.buttons.iter().for_each(|button| button.draw(&mut bytes, frames));
        write(&mut bytes, &self.prompt, (Point::new(0.0, FIRST_ROW - GAP), Anchor::Middle), 2500.0, Ink::PLAIN);
        let top = Point::new(0.0, FIRST_ROW + 2.0 * ROW + GAP);
        write(&mut bytes, &self.status, (top, Anchor::Middle), 1500.0, Ink::THIN);
        if self.cross_rests {
            cross(&mut bytes, Point::new(self.edges.x0 + 85.0, self.edges.y1 - 85.0));
        }
        bytes
    }
}

/// The frames of the buttons are drawn as slowly, and so as straight, as the room allows.
const FRAMES: [Ink; 2] = [Ink::FAINT, Ink { pace: Stream::MAX_PACE, ..Ink::FAINT }];

/// Draws a console's control surface. While the pen moves only the registers change, so it keeps the rest.
#[derive(Clone, Default)]
pub(crate) struct Surface(Option<Arc<(Surround, [OnceLock<ByteList>; FRAMES.len()])>>);

impl Surface {
    /// What changes most is drawn last, so that few sectors have to be written again.
    pub(crate) fn draw(&mut self, station: &Station, status: String) -> Vec<Sector> {
        let (surround, registers) = Surround::of(station, status);
        let kept = self.0.take().filter(|kept| kept.0 == surround);
        let (surround, drawn) = &**self.0.insert(kept.unwrap_or_else(|| Arc::new((surround, Default::default()))));
        let draw_with = |index: usize| {
            let mut bytes = drawn[index].get_or_init(|| surround.draw(FRAMES[index])).clone();
            registers.iter().for_each(|register| register.draw(&mut bytes, FRAMES[index]));
            bytes
        };
        let calm = draw_with(0);
        if calm.is_full() { draw_with(1) } else { calm }.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::station::Added;
    use crate::{Document, LightButton};

    #[test]
    fn the_busiest_surface_fits_its_sectors() {
        for presses in [&["MORE"][..], &["11X17", "MORE"], &["11X17", "X"], &["11X17", "SEARCH"]] {
            let mut station = Station::new(Document::default());
            for n in 0..5 {
                let button =
                    LightButton { label: format!("PROGRAM{n}"), points: vec!["HERE".into()], questions: vec![] };
                station.add_button(Added { button, program: None }).unwrap();
            }
            presses.iter().for_each(|button| station.press(button).unwrap());
            station.fill(&"8".repeat(80)).unwrap();
            let (surround, registers) = Surround::of(&station, status(&station, 3, 123_456));
            let mut bytes = surround.draw(FRAMES[1]);
            registers.iter().for_each(|register| register.draw(&mut bytes, FRAMES[1]));
            assert!(!bytes.is_full(), "{presses:?}");
        }
    }
}
