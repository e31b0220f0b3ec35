//! The character generator's strokes, on the grid of 7 by 8 points (Figure 7).
//!
//! Assumed: the shapes are our own, since the manual shows only the A.

use std::sync::LazyLock;

use crate::charset;

/// Raster units between grid points, at the basic size: a character is 10 units wide and 0.16 inch high.
const PITCH: [f32; 2] = [10.0 / 6.0, 0.16 * 1023.0 / 12.0 / 7.0];
/// From a basic character's centre to its corner.
pub(crate) const HALF_SIZE: [f32; 2] = [3.0 * PITCH[0], 3.5 * PITCH[1]];
/// The cursor's dash, from the centre of a basic character.
pub(crate) const CURSOR: [[f32; 2]; 2] = [[-HALF_SIZE[0], -10.0], [HALF_SIZE[0], -10.0]];

/// Each pair of digits is a grid point, x then y from the lower left. The beam is dark across a slash.
const SHAPES: [(char, &str); 62] = [
    ('A', "00 37 60 / 52 12"),
    ('B', "04 54 65 66 57 07 00 50 61 63 54"),
    ('C', "66 57 17 06 01 10 50 61"),
    ('D', "00 07 47 65 62 40 00"),
    ('E', "67 07 00 60 / 44 04"),
    ('F', "67 07 00 / 04 44"),
    ('G', "66 57 17 06 01 10 50 61 63 33"),
    ('H', "07 00 / 04 64 / 67 60"),
    ('I', "17 57 / 37 30 / 10 50"),
    ('J', "67 61 50 10 01 02"),
    ('K', "07 00 / 02 57 / 24 60"),
    ('L', "07 00 60"),
    ('M', "00 07 33 67 60"),
    ('N', "00 07 60 67"),
    ('O', "10 01 06 17 57 66 61 50 10"),
    ('P', "00 07 57 66 64 53 03"),
    ('Q', "40 10 01 06 17 57 66 62 40 / 33 60"),
    ('R', "00 07 57 66 64 53 03 / 33 60"),
    ('S', "66 57 17 06 05 14 53 62 61 50 10 01"),
    ('T', "07 67 / 37 30"),
    ('U', "07 01 10 50 61 67"),
    ('V', "07 30 67"),
    ('W', "07 10 35 50 67"),
    ('X', "07 60 / 00 67"),
    ('Y', "07 33 67 / 33 30"),
    ('Z', "07 67 00 60"),
    ('0', "20 02 05 27 47 65 62 40 20"),
    ('1', "15 37 30 / 10 50"),
    ('2', "06 17 57 66 65 01 00 60"),
    ('3', "06 17 57 66 65 54 24 / 54 63 61 50 10 01"),
    ('4', "50 57 02 62"),
    ('5', "67 07 04 54 63 61 50 10 01"),
    ('6', "57 27 05 01 10 50 61 63 54 04"),
    ('7', "07 67 20"),
    ('8', "14 05 06 17 57 66 65 54 14 03 01 10 50 61 63 54"),
    ('9', "10 40 62 66 57 17 06 04 13 63"),
    ('¢', "55 25 14 13 22 52 / 30 47"),
    ('.', "20 21 31 30 20"),
    ('<', "56 03 50"),
    ('(', "47 25 22 40"),
    ('+', "03 63 / 36 30"),
    ('|', "37 30"),
    ('&', "60 15 16 27 37 46 45 02 01 10 30 63"),
    ('!', "37 33 / 31 30"),
    ('$', "66 16 05 14 53 62 51 01 / 30 37"),
    ('*', "37 31 / 02 66 / 06 62"),
    (')', "27 45 42 20"),
    (';', "35 34 / 32 31 20"),
    ('¬', "04 64 62"),
    ('-', "13 53"),
    ('/', "00 67"),
    (',', "32 31 20"),
    ('%', "00 67 / 27 07 05 25 27 / 42 62 60 40 42"),
    ('_', "00 60"),
    ('>', "16 63 10"),
    ('?', "06 17 57 66 65 33 32 / 31 30"),
    (':', "35 34 / 32 31"),
    ('#', "10 27 / 57 40 / 62 02 / 05 65"),
    ('@', "42 45 25 22 52 63 66 57 17 06 01 10 50"),
    ('\'', "37 35"),
    ('=', "05 65 / 62 02"),
    ('"', "27 25 / 45 47"),
];

/// One deflection, in raster units from the centre of a basic character.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CharacterStroke {
    pub(crate) from: [f32; 2],
    pub(crate) to: [f32; 2],
    pub(crate) lit: bool,
}

/// By the low six bits of the code.
static GLYPHS: LazyLock<[Vec<CharacterStroke>; 64]> = LazyLock::new(|| {
    std::array::from_fn(|code| {
        let character = charset::shown(code as u8);
        SHAPES.iter().find(|shape| shape.0 == character).map_or_else(Vec::new, |shape| strokes(shape.1))
    })
});

/// The strokes for a code other than null and New Line. A space has none.
pub(crate) fn glyph(code: u8) -> &'static [CharacterStroke] {
    &GLYPHS[usize::from(code) % GLYPHS.len()]
}

fn strokes(shape: &str) -> Vec<CharacterStroke> {
    let place =
        |point: &str| [0, 1].map(|axis| f32::from(point.as_bytes()[axis] - b'0') * PITCH[axis] - HALF_SIZE[axis]);
    let runs = shape.split('/').map(str::split_whitespace);
    let points: Vec<_> = runs.flat_map(|run| run.enumerate().map(|(n, point)| (place(point), n > 0))).collect();
    points.windows(2).map(|pair| CharacterStroke { from: pair[0].0, to: pair[1].0, lit: pair[1].1 }).collect()
}
