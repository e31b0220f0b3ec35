//! The control surface: the light buttons and light registers in the four segments round the frame.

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

fn draw_control(bytes: &mut ByteList, station: &Station, Control { label, area, function }: &Control, frame: Ink) {
    let entry = station.entry.as_ref().filter(|entry| Function::Select(entry.register) == *function);
    let lit = match *function {
        Function::Use(tool) => station.tool == tool,
        Function::Toggle(mode) => station.is_on(mode),
        Function::Accept => station.proposal.is_some() || station.entry.is_some(),
        _ => entry.is_some(),
    };
    bytes.rectangle(*area, if lit { Ink { pace: 12.0, ..Ink::BOLD } } else { frame });
    let ink = if lit { Ink::BOLD } else { Ink { brightness: 0.9, ..Ink::PLAIN } };
    let inner = area.inflate(-26.0, 0.0);
    let (left, right) = (Point::new(inner.x0, inner.center().y), Point::new(inner.x1, inner.center().y));
    match *function {
        Function::Select(register) if area.width() > BUTTON.0 => {
            write(bytes, label, (left, Anchor::Start), inner.width() * 0.42, Ink::THIN);
            let room = inner.width() - font::width(label, LETTERING).min(inner.width() * 0.42) - 30.0;
            let keyed = entry.filter(|entry| !entry.text.is_empty()).map(|entry| tail(&entry.text, room as usize / 34));
            let ink = if keyed.is_some() { Ink::BOLD } else { Ink::PLAIN };
            write(bytes, &keyed.or(station.reading(register)).unwrap_or_default(), (right, Anchor::End), room, ink);
        }
        Function::Style => {
            let name = match station.style {
                Style::Solid => "SOLID",
                Style::Thin => "THIN",
                Style::Dashed => "DASHED",
                Style::Centre => "CENTRE",
            };
            write(bytes, label, (left, Anchor::Start), inner.width(), Ink::THIN);
            write(bytes, name, (right, Anchor::End), inner.width(), ink);
        }
        _ => write(bytes, label, (inner.center(), Anchor::Middle), inner.width(), ink),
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

/// The frames of the buttons are drawn as slowly, and so as straight, as the room allows.
pub(crate) fn draw(station: &Station, status: &str) -> Vec<Sector> {
    let calm = draw_with(station, status, Ink::FAINT);
    if calm.is_full() { draw_with(station, status, Ink { pace: Stream::MAX_PACE, ..Ink::FAINT }) } else { calm }
        .finish()
}

/// What changes most is drawn last, so that few sectors have to be written again.
fn draw_with(station: &Station, status: &str, frames: Ink) -> ByteList {
    let (mut bytes, edges) = (ByteList::new(SECTORS, TUBE), station.document.view.frame.edges());
    bytes.rectangle(edges, Ink { brightness: 0.6, ..frames });
    let (registers, buttons): (Vec<_>, Vec<_>) =
        controls(station).into_iter().partition(|control| control.area.center().y == -FIRST_ROW);
    buttons.iter().for_each(|button| draw_control(&mut bytes, station, button, frames));
    let prompt: String = station.prompt().chars().take(80).collect();
    write(&mut bytes, &prompt, (Point::new(0.0, FIRST_ROW - GAP), Anchor::Middle), 2500.0, Ink::PLAIN);
    write(&mut bytes, status, (Point::new(0.0, FIRST_ROW + 2.0 * ROW + GAP), Anchor::Middle), 1500.0, Ink::THIN);
    if station.cross.is_none() {
        cross(&mut bytes, Point::new(edges.x0 + 85.0, edges.y1 - 85.0));
    }
    registers.iter().for_each(|register| draw_control(&mut bytes, station, register, frames));
    bytes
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
            let quick = Ink { pace: Stream::MAX_PACE, ..Ink::FAINT };
            assert!(!draw_with(&station, &status(&station, 3, 123_456), quick).is_full(), "{presses:?}");
        }
    }
}
