//! The control surface round a frame that covers its usual places. It is "the areas which lie outside the working
//! surface", so the controls go wherever that leaves room, and in pages if it leaves too little.

use drawing::{Rect, Vec2};

use super::layout::{BUTTON, GAP, Placed, ROW, Tile, button};
use crate::function::Function;

/// The radius of the part of the tube that can be read and touched.
const FACE: f64 = 2030.0;
/// A wide control is made this narrow before it is sent elsewhere.
const LEAST_REGISTER: f64 = 480.0;

#[derive(Clone, Copy, PartialEq)]
enum Segment {
    Top,
    Bottom,
    Left,
    Right,
}

impl Segment {
    /// The one that a control is in when the frame is square.
    fn of(usual: Rect) -> Self {
        match usual.center() {
            at if at.x.abs() > at.y.abs() => {
                if at.x < 0.0 {
                    Self::Left
                } else {
                    Self::Right
                }
            }
            at if at.y < 0.0 => Self::Bottom,
            _ => Self::Top,
        }
    }
}

/// A free row of one segment.
#[derive(Clone)]
struct Shelf {
    segment: Segment,
    area: Rect,
    used: f64,
    tiles: Placed,
}

/// The rows above and below the frame, from it outward, and those beside it from the top down.
fn shelves(frame: Rect) -> Vec<Shelf> {
    let clear = frame.inflate(GAP, GAP);
    let shelf = |segment, y0: f64, x0: f64, x1: f64| {
        let chord = (FACE.powi(2) - y0.abs().max((y0 + BUTTON.1).abs()).powi(2)).max(0.0).sqrt();
        let area = Rect::new(x0.max(-chord), y0, x1.min(chord), y0 + BUTTON.1);
        (area.width() >= BUTTON.0).then_some(Shelf { segment, area, used: 0.0, tiles: Vec::new() })
    };
    let rows = || (0..(2.0 * FACE / ROW) as u8).map(|row| f64::from(row) * ROW);
    let beside = || rows().map(|down| frame.y1 - BUTTON.1 - down).take_while(|&y0| y0 >= frame.y0);
    let top = rows().map(|up| shelf(Segment::Top, clear.y1 + up, -FACE, FACE));
    let bottom = rows().map(|down| shelf(Segment::Bottom, clear.y0 - BUTTON.1 - down, -FACE, FACE));
    let left = beside().map(|y0| shelf(Segment::Left, y0, -FACE, clear.x0));
    top.chain(bottom)
        .chain(left)
        .chain(beside().map(|y0| shelf(Segment::Right, y0, clear.x1, FACE)))
        .flatten()
        .collect()
}

impl Shelf {
    fn take(&mut self, tile: &Tile, usual: Rect) -> bool {
        let (least, most) = match tile {
            Tile::Prompt | Tile::Status => (usual.width() / 2.0, usual.width()),
            Tile::Register(..) => (LEAST_REGISTER, usual.width()),
            Tile::Button(_, Function::Style) => (LEAST_REGISTER, LEAST_REGISTER),
            _ => (usual.width().min(BUTTON.0), usual.width().min(BUTTON.0)),
        };
        let width = (self.area.width() - self.used).min(most);
        let fits = width >= least || (self.used == 0.0 && matches!(tile, Tile::Register(..)));
        if fits {
            let area = Rect::from_origin_size((self.area.x0 + self.used, self.area.y0), (width, BUTTON.1));
            self.tiles.push((tile.clone(), area));
            self.used += width + GAP;
        }
        fits
    }

    /// Its tiles, in the middle of a row or next to the frame.
    fn placed(self) -> impl Iterator<Item = (Tile, Rect)> {
        let spare = self.area.width() + GAP - self.used;
        let shift = match self.segment {
            Segment::Top | Segment::Bottom => spare / 2.0,
            Segment::Left => spare,
            Segment::Right => 0.0,
        };
        self.tiles.into_iter().map(move |(tile, area)| (tile, area + Vec2::new(shift, 0.0)))
    }
}

/// Puts each tile in its own segment if there is room, and then the others anywhere. Returns those too that found none.
fn fill(mut shelves: Vec<Shelf>, first: &[(Tile, Rect)], mut rest: Placed) -> (Placed, Placed) {
    let mut place = |tile: &Tile, usual: Rect, anywhere: bool| {
        let mut open = shelves.iter_mut().filter(|shelf| anywhere || shelf.segment == Segment::of(usual));
        open.any(|shelf| shelf.take(tile, usual))
    };
    first.iter().for_each(|(tile, usual)| _ = place(tile, *usual, true));
    for anywhere in [false, true] {
        rest.retain(|(tile, usual)| !place(tile, *usual, anywhere));
    }
    rest.retain(|(tile, _)| !matches!(tile, Tile::Status));
    (shelves.into_iter().flat_map(Shelf::placed).collect(), rest)
}

/// New places for `tiles`, which have their usual ones and begin with the prompt.
pub(super) fn round(frame: Rect, mut tiles: Placed, page: usize) -> Placed {
    let (shelves, prompt) = (shelves(frame), tiles.remove(0));
    let (all, left_over) = fill(shelves.clone(), std::slice::from_ref(&prompt), tiles.clone());
    if left_over.is_empty() {
        return all;
    }
    let on_each = [prompt, (button(("NEXT", Function::Next)), Rect::from_origin_size((0.0, 0.0), BUTTON))];
    let mut pages = Vec::new();
    while !tiles.is_empty() {
        let count = tiles.len();
        let (placed, rest) = fill(shelves.clone(), &on_each, tiles);
        if rest.len() == count {
            break;
        }
        pages.push(placed);
        tiles = rest;
    }
    if pages.is_empty() { all } else { pages.swap_remove(page % pages.len()) }
}
