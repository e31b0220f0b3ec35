//! The Secondary Controller's 23-bit character codes, and the lines that they stand for.
//!
//! A character's cell has nine nodes: its corners, the middles of its edges, and its centre. Eighteen bits each light a
//! stroke between two nodes, and five round a corner. Here bit 0 is the *least* significant, and the beam takes the
//! strokes in the order of their bits. The manual gives the codes alone; the geometry is what makes them all legible.

use std::f32::consts::FRAC_1_SQRT_2;

/// Of a normal character, in raster units. Assumed: Chapter 2's 0.12 by 0.18 inch, where Table 1 has a height of 5/32.
pub const WIDTH: i32 = 12;
/// Of a normal character.
pub const HEIGHT: i32 = 18;
/// From one normal character to the next.
pub const PITCH: i32 = WIDTH * 3 / 2;
/// What a New Line takes from Y, at every size.
pub const LINE_PITCH: i32 = HEIGHT * 3 / 2;
/// Of a rounded corner. Assumed: a quarter of the width, which tells D from O and 5 from S at the normal size.
pub const RADIUS: f32 = 3.0;

/// Table 3, a word for each place in the character table.
#[rustfmt::skip]
pub const STANDARD_TABLE: [u32; 64] = [
    0x884228, 0x9CEC50, 0xBCAD3C, 0x8CE70C, 0x9CA51C, 0x84AD04, 0x84AC28, 0x8CE75C,
    0x908C50, 0x8621A4, 0x80A500, 0xC00D80, 0x801001, 0x80E700, 0x8208C0, 0x820080,
    0x83EF0D, 0x90031C, 0x889C29, 0x888524, 0x909412, 0x908413, 0x9CE71C, 0xBCAC08,
    0x9CE71D, 0xBCAC09, 0x940014, 0x8FE3FC, 0xC218C3, 0x9C001C, 0xC81408, 0x942010,
    0x800840, 0xC01000, 0x8DE37C, 0x8622A8, 0x90871C, 0xC89428, 0xD08411, 0xC8522B,
    0x8850AA, 0xC43104, 0xC42106, 0xC00C00, 0x8629C4, 0xBFE000, 0xC8402A, 0xBC6080,
    0xDCF71C, 0x8A22A8, 0xBC6D24, 0x84337C, 0x908A50, 0x84AB7C, 0x8CEF7C, 0xC43208,
    0xBDEF3C, 0x9DE35C, 0xC00105, 0x966090, 0x928CD0, 0x822002, 0x842A48, 0x920000,
];

type Point = [f32; 2];

const W: f32 = WIDTH as f32;
const H: f32 = HEIGHT as f32;
const LOWER_LEFT: Point = [0.0, 0.0];
const BOTTOM: Point = [W / 2.0, 0.0];
const LOWER_RIGHT: Point = [W, 0.0];
const LEFT: Point = [0.0, H / 2.0];
const CENTRE: Point = [W / 2.0, H / 2.0];
const RIGHT: Point = [W, H / 2.0];
const UPPER_LEFT: Point = [0.0, H];
const TOP: Point = [W / 2.0, H];
const UPPER_RIGHT: Point = [W, H];

/// One end of a stroke: its node, and the bit that bends it there, with the direction in which it bends.
#[derive(Clone, Copy)]
struct End(Point, Option<(u8, Point)>);

const fn sharp(node: Point) -> End {
    End(node, None)
}

const fn bent(node: Point, bit: u8, toward: Point) -> End {
    End(node, Some((bit, toward)))
}

const UPWARD: Point = [0.0, 1.0];
const DOWNWARD: Point = [0.0, -1.0];
const LEFTWARD: Point = [-1.0, 0.0];
const RIGHTWARD: Point = [1.0, 0.0];

/// Each stroke's bit and ends, in the beam's order. The curved bars, 16 and 21, do their own rounding.
const STROKES: [(u8, End, End); Glyph::STROKES] = [
    (0, sharp(LOWER_RIGHT), sharp(CENTRE)),
    (1, sharp(CENTRE), sharp(UPPER_LEFT)),
    (2, sharp(BOTTOM), bent(LOWER_RIGHT, 3, UPWARD)),
    (4, bent(LOWER_RIGHT, 3, LEFTWARD), bent(RIGHT, 5, LEFTWARD)),
    (6, bent(RIGHT, 5, DOWNWARD), sharp(CENTRE)),
    (7, sharp(CENTRE), sharp(BOTTOM)),
    (8, sharp(BOTTOM), bent(LOWER_LEFT, 9, UPWARD)),
    (10, bent(LOWER_LEFT, 9, RIGHTWARD), sharp(LEFT)),
    (11, sharp(LEFT), sharp(CENTRE)),
    (12, sharp(CENTRE), sharp(UPPER_RIGHT)),
    (13, sharp(TOP), bent(UPPER_LEFT, 14, DOWNWARD)),
    (15, bent(UPPER_LEFT, 14, RIGHTWARD), bent(LEFT, 16, RIGHTWARD)),
    (16, bent(LEFT, 16, UPWARD), sharp(CENTRE)),
    (17, sharp(CENTRE), sharp(TOP)),
    (18, sharp(TOP), bent(UPPER_RIGHT, 19, DOWNWARD)),
    (20, bent(UPPER_RIGHT, 19, LEFTWARD), bent(RIGHT, 21, LEFTWARD)),
    (21, bent(RIGHT, 21, UPWARD), sharp(CENTRE)),
    (22, sharp(CENTRE), sharp(LOWER_LEFT)),
];

/// The sine and cosine at each sixteenth of a turn, along a quarter circle.
const ARC: [Point; 5] =
    [[0.0, 1.0], [0.382_683_43, 0.923_879_5], [FRAC_1_SQRT_2; 2], [0.923_879_5, 0.382_683_43], [1.0, 0.0]];

/// One lit stroke of a normal character, with the curves at its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GlyphStroke {
    /// The bit that lights it.
    pub bit: u8,
    /// Its turn among the [`Glyph::STROKES`].
    pub(crate) turn: u8,
    points: [Point; 8],
    length: usize,
}

impl GlyphStroke {
    /// The line through it, from the cell's lower left corner.
    pub fn points(&self) -> &[Point] {
        &self.points[..self.length]
    }

    fn push(&mut self, point: Point) {
        self.points[self.length] = point;
        self.length += 1;
    }
}

/// A word of the character table.
///
/// Assumed: only the low 23 bits count. Table 3 also sets the next, the Secondary Controller's format flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glyph(pub u32);

impl Glyph {
    /// How many strokes the generator has.
    pub const STROKES: usize = 18;
    /// The bits that round a corner, and light nothing.
    pub const ROUNDING_BITS: [u8; 5] = [3, 5, 9, 14, 19];

    /// Whether `bit` is set.
    pub fn has(self, bit: u8) -> bool {
        self.0.checked_shr(bit.into()).is_some_and(|rest| rest & 1 != 0)
    }

    /// Whether it lights nothing.
    pub fn is_blank(self) -> bool {
        !STROKES.iter().any(|&(bit, ..)| self.has(bit))
    }

    /// Its lit strokes, in the beam's order.
    pub fn strokes(self) -> impl Iterator<Item = GlyphStroke> {
        (0..).zip(STROKES).filter(move |&(_, (bit, ..))| self.has(bit)).map(move |(turn, (bit, from, to))| {
            let mut stroke = GlyphStroke { bit, turn, points: [[0.0; 2]; 8], length: 0 };
            self.end(bit, from, to.0).rev().for_each(|point| stroke.push(point));
            self.end(bit, to, from.0).for_each(|point| stroke.push(point));
            stroke
        })
    }

    /// The points with which stroke `bit`, coming from `other`, reaches `end`. Two strokes that meet at a rounded corner
    /// draw half of its curve each, which gives C, J and S their hooks.
    fn end(self, bit: u8, End(node, bend): End, other: Point) -> impl DoubleEndedIterator<Item = Point> {
        let bend = bend.filter(|&(rounding, _)| self.has(rounding));
        // In B and 8 the bar is the one that curves upward, so the lower bowl must draw its whole corner to reach it.
        let whole = bit == 4 && node == RIGHT && self.has(21) && !self.has(6);
        let (count, radius, toward) = match bend {
            Some((_, toward)) => (if whole { ARC.len() } else { ARC.len() / 2 + 1 }, RADIUS, toward),
            None => (1, 0.0, [0.0; 2]),
        };
        let back = [0, 1].map(|axis| f32::from(other[axis].total_cmp(&node[axis]) as i8));
        ARC[..count].iter().map(move |[sine, cosine]| {
            [0, 1].map(|axis| node[axis] + radius * (back[axis] * (1.0 - sine) + toward[axis] * (1.0 - cosine)))
        })
    }
}
