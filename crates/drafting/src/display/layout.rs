//! Where the light buttons and light registers are, in the four segments round the frame.

use drawing::{Point, Rect};

use super::shelves;
use crate::Station;
use crate::function::{self, Function, Named, Register, Tool};
use crate::view::Frame;

pub(super) const BUTTON: (f64, f64) = (346.0, 112.0);
/// Between buttons. A touch in the gap counts for the nearer.
pub(super) const GAP: f64 = 16.0;
pub(super) const ROW: f64 = BUTTON.1 + GAP;
/// The middle of the first row above or below the square frame, and of the columns beside it.
const FIRST_ROW: f64 = 1524.0;
const COLUMN: f64 = 1650.0;
/// The slots of a bank beside the frame.
const BANK: usize = 13;
/// The places for applications' light buttons: what is left of a bank, and a row.
const APPLICATIONS_IN_BANK: usize = BANK - function::DRAWING.len();
const APPLICATIONS_IN_ROW: usize = 4;
const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ ,:'\"()+=°Ø±?";
const FIGURES: &str = "789456123-0./←";

/// A light button or light register.
pub(crate) struct Control {
    pub(crate) label: String,
    pub(crate) area: Rect,
    pub(crate) function: Function,
    pub(super) is_register: bool,
}

impl Control {
    pub(crate) fn is_touched(&self, at: Point) -> bool {
        self.area.inflate(GAP / 2.0, GAP / 2.0).contains(at)
    }
}

/// What has one place on the control surface.
#[derive(Clone)]
pub(super) enum Tile {
    Prompt,
    Status,
    Button(String, Function),
    Register(String, Register),
    /// Up to three, which take a button's place while a register is selected.
    Keys(Vec<char>),
}

pub(super) type Placed = Vec<(Tile, Rect)>;

pub(super) fn button((label, function): (&str, Function)) -> Tile {
    Tile::Button(label.to_owned(), function)
}

/// All that is in view.
#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) controls: Vec<Control>,
    pub(super) prompt: Option<Rect>,
    pub(super) status: Option<Rect>,
}

impl Layout {
    pub(crate) fn of(station: &Station) -> Self {
        let (edges, square) = (station.document.view.frame.edges(), Frame::SQUARE.edges().inflate(GAP, GAP));
        let is_wide = edges.x0 < square.x0 || edges.x1 > square.x1;
        let clear = if is_wide { wide_row(2.0) - BUTTON.1 / 2.0 - GAP / 2.0 } else { square.y1 };
        let tiles = match station.is_constructive() && edges.y1.max(-edges.y0) > clear {
            true => shelves::round(edges, tiles(station, false), station.surface_page),
            false => tiles(station, is_wide),
        };
        let mut layout = Self::default();
        tiles.into_iter().for_each(|(tile, area)| layout.add(tile, area));
        layout
    }

    fn add(&mut self, tile: Tile, area: Rect) {
        let mut add =
            |label, area, function, is_register| self.controls.push(Control { label, area, function, is_register });
        match tile {
            Tile::Prompt => self.prompt = Some(area),
            Tile::Status => self.status = Some(area),
            Tile::Button(label, function) => add(label, area, function, false),
            Tile::Register(label, register) => add(label, area, Function::Select(register), true),
            Tile::Keys(characters) => {
                let width = (BUTTON.0 - 2.0 * GAP) / 3.0;
                for (character, place) in characters.into_iter().zip([0.0, 1.0, 2.0]) {
                    let area = Rect::from_origin_size((area.x0 + place * (width + GAP), area.y0), (width, BUTTON.1));
                    let function = if character == '←' { Function::Rubout } else { Function::Character(character) };
                    add(character.into(), area, function, false);
                }
            }
        }
    }
}

/// Cell `index` of `count` in a row across the tube.
fn cell(y: f64, index: usize, count: usize, width: f64) -> Rect {
    Rect::from_center_size(((index as f64 - (count - 1) as f64 / 2.0) * (width + GAP), y), (width, BUTTON.1))
}

fn row(y: f64, buttons: &[Named], width: f64) -> impl Iterator<Item = (Tile, Rect)> {
    buttons.iter().enumerate().map(move |(index, &named)| (button(named), cell(y, index, buttons.len(), width)))
}

/// The middle of a row between a wide frame and the first row.
fn wide_row(inward: f64) -> f64 {
    FIRST_ROW - inward * ROW - GAP
}

/// A slot of the bank on the left (`side` -1) or the right (1). With a wide frame they move above and below it.
fn slot(is_wide: bool, side: f64, index: usize) -> Rect {
    let y = |inward: f64| -side * wide_row(inward);
    match (is_wide, side < 0.0, index) {
        (false, ..) => Rect::from_center_size((side * COLUMN, ((BANK / 2) as f64 - index as f64) * ROW), BUTTON),
        (true, true, ..6) => cell(y(1.0), index, 6, BUTTON.0),
        (true, true, _) => cell(y(2.0), index - 6, 7, BUTTON.0),
        (true, false, ..7) => cell(y(2.0), index, 7, BUTTON.0),
        (true, false, _) => cell(y(1.0), index - 7, 6, BUTTON.0),
    }
}

fn keys(characters: &str) -> Vec<Tile> {
    Vec::from_iter(characters.chars()).chunks(3).map(|three| Tile::Keys(three.to_vec())).collect()
}

/// The applications' light buttons that are in view. If there are more than places, the last place turns the page.
fn applications(station: &Station) -> Vec<Tile> {
    let (count, places) = (station.applications.len(), APPLICATIONS_IN_BANK + APPLICATIONS_IN_ROW);
    let tile =
        |index: usize| button((&station.applications[index].button.label, Function::Use(Tool::Application(index))));
    if count <= places {
        return (0..count).map(tile).collect();
    }
    let pages = count.div_ceil(places - 1);
    let page = station.applications_page % pages;
    let turn = button((&format!("PAGE {}/{pages}", page + 1), Function::Page));
    (page * (places - 1)..count).take(places - 1).map(tile).chain([turn]).collect()
}

/// The places for the square frame or the wide one. Old recordings touch these, so they never change.
fn tiles(station: &Station, is_wide: bool) -> Placed {
    let selected = station.entry.as_ref().map(|entry| entry.register);
    let spelling = station.is_spelling();
    let bank = |side, first, tiles: Vec<Tile>| tiles.into_iter().zip((first..).map(move |it| slot(is_wide, side, it)));
    let buttons = |named: &[Named]| named.iter().copied().map(button).collect();
    let mut tiles = vec![(Tile::Prompt, cell(FIRST_ROW - GAP, 0, 1, 2500.0))];
    tiles.extend(row(FIRST_ROW + ROW, &function::VIEWING, 326.0));
    let wide = selected.filter(|register| !Register::NUMERIC.contains(register));
    let registers = if wide.is_some() { wide.as_slice() } else { &Register::NUMERIC };
    let width = (2500.0 + GAP) / registers.len() as f64 - GAP;
    tiles.extend(registers.iter().enumerate().map(|(index, &register)| {
        (Tile::Register(station.register_name(register), register), cell(-FIRST_ROW, index, registers.len(), width))
    }));
    tiles.extend(row(-FIRST_ROW - ROW, &function::DECIDING, 640.0));
    tiles.extend(bank(-1.0, 0, if spelling { keys(LETTERS) } else { buttons(&function::DRAWING) }));
    let applications = applications(station);
    let has_row = applications.len() > APPLICATIONS_IN_BANK;
    for (index, tile) in applications.into_iter().enumerate() {
        let area = match index.checked_sub(APPLICATIONS_IN_BANK) {
            None if spelling => continue,
            None => slot(is_wide, -1.0, function::DRAWING.len() + index),
            Some(place) => cell(-FIRST_ROW - 2.0 * ROW, place, APPLICATIONS_IN_ROW, BUTTON.0),
        };
        tiles.push((tile, area));
    }
    tiles.extend(match selected {
        Some(_) => bank(1.0, 7, [keys(FIGURES), vec![button(("ENTER", Function::Accept))]].concat()),
        None => bank(1.0, 0, buttons(if station.more { &function::MORE } else { &function::EDITING })),
    });
    if station.is_constructive() && !spelling {
        tiles.extend(row(FIRST_ROW + 2.0 * ROW, &function::CONSTRUCTING, 326.0));
        if station.tool.measures() {
            tiles.extend(row(-FIRST_ROW - ROW * if has_row { 3.0 } else { 2.0 }, &function::MEASURING, BUTTON.0));
        }
    }
    tiles.push((Tile::Status, cell(FIRST_ROW + 3.0 * ROW - GAP, 0, 1, 1300.0)));
    tiles
}
