//! Drawing the control surface: the light buttons, the light registers and the frame.

use std::sync::{Arc, OnceLock};

use cdc270::{Stream, font};
use drawing::{Anchor, Point, Rect, Style, Text};

use super::byte_list::{ByteList, Ink, Sector};
use super::layout::{Control, Layout};
use crate::Station;
use crate::function::{Function, Tool};
use crate::grid;

/// How many sectors the control surface may take.
pub(crate) const SECTORS: usize = 6;
pub(super) const TUBE: Rect = Rect::new(-2040.0, -2040.0, 2040.0, 2040.0);
/// Between a control's frame and its words.
const MARGIN: f64 = 26.0;
/// The most of a register's width that its label takes.
const LABEL_SHARE: f64 = 0.42;
const LETTERING: f64 = 46.0;
/// How far inside the frame's upper left corner the tracking cross rests.
const REST: f64 = 85.0;

/// Writes a line about the middle of its height, smaller if need be.
fn write(bytes: &mut ByteList, words: &str, (at, anchor): (Point, Anchor), room: f64, ink: Ink) {
    let height = LETTERING.min(room / font::width(words, 1.0));
    bytes.text(&Text { at: at - (0.0, height / 2.0), anchor, height, angle: 0.0, text: words.to_owned() }, ink);
}

/// As much of the end of a text as there is room for.
fn tail(text: &str, characters: usize) -> String {
    text.chars().skip(text.chars().count().saturating_sub(characters)).collect()
}

/// Where the tracking cross is on the tube, unless it rests. It does while its point is out of view, since it "is always
/// shown within the frame"; only for a new frame does it leave the old.
pub(super) fn cross_in_use(station: &Station) -> Option<Point> {
    let view = station.document.view;
    let is_in_view = |at: &Point| station.tool == Tool::Frame || view.frame.edges().inflate(1.0, 1.0).contains(*at);
    station.cross.map(|at| view.projection() * at).filter(is_in_view)
}

/// The upper left corner of the frame, or as near to that as the round tube shows.
fn rest(frame: Rect) -> Point {
    let middle = frame.center();
    let corner = Point::new(middle.x.min(frame.x0 + REST), middle.y.max(frame.y1 - REST));
    let mut inward = (0..20).map(|step| corner.lerp(middle, f64::from(step) / 20.0));
    inward.find(|at| at.to_vec2().length() < TUBE.x1 - REST).unwrap_or(middle)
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
    fn of(station: &Station, Control { label, area, function, is_register }: Control) -> Self {
        let typed = station.register_typed_in().filter(|&register| Function::Select(register) == function);
        let lit = match function {
            Function::Use(tool) => station.tool == tool,
            Function::Toggle(mode) => station.is_on(mode),
            Function::Accept => station.proposal.is_some() || station.entry.is_some(),
            _ => typed.is_some(),
        };
        let contents = match function {
            Function::Select(register) if is_register => match typed.map_or("", |_| station.typed()) {
                "" => Contents::Reading(station.reading(register).unwrap_or_default(), false),
                text => Contents::Reading(tail(text, (room_beside(&label, area) as usize / 34).max(8)), true),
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
                write(bytes, label, (left, Anchor::Start), inner.width() * LABEL_SHARE, Ink::THIN);
                write(bytes, name, (right, Anchor::End), room_beside(label, *area), ink);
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
    /// The prompt and the status, where there is room for them.
    lines: [(String, Option<Rect>); 2],
    cross_rests: bool,
}

impl Surround {
    /// With the registers.
    fn of(station: &Station, status: String) -> (Self, Vec<Face>) {
        let layout = Layout::of(station);
        let faces = layout.controls.into_iter().map(|control| Face::of(station, control));
        let (registers, buttons) = faces.partition(|face| matches!(face.contents, Contents::Reading(..)));
        let lines = [(station.prompt().chars().take(80).collect(), layout.prompt), (status, layout.status)];
        let edges = station.document.view.frame.edges();
        (Self { edges, buttons, lines, cross_rests: cross_in_use(station).is_none() }, registers)
    }

    fn draw(&self, frames: Ink) -> ByteList {
        let mut bytes = ByteList::new(SECTORS, TUBE);
        bytes.rectangle(self.edges, Ink { brightness: 0.6, ..frames });
        self.buttons.iter().for_each(|button| button.draw(&mut bytes, frames));
        for ((words, area), ink) in self.lines.iter().zip([Ink::PLAIN, Ink::THIN]) {
            area.inspect(|area| write(&mut bytes, words, (area.center(), Anchor::Middle), area.width(), ink));
        }
        if self.cross_rests {
            bytes.window = self.edges;
            cross(&mut bytes, rest(self.edges));
            bytes.window = TUBE;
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
        for presses in [
            &["MORE"][..],
            &["11X17", "MORE"],
            &["11X17", "X"],
            &["11X17", "SEARCH"],
            &["VALUE", "MORE"],
            &["VALUE", "X"],
        ] {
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
