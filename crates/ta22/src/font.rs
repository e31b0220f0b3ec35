//! The character generator: 7 dots by 13, of which a capital takes the upper 10. The shapes are drawn in `font.txt`.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;

use crate::{Cell, Charset};

pub(crate) const ROWS: usize = 13;
pub(crate) const CAPITAL_ROWS: usize = 10;

/// The rows from the top, each with its leftmost dot in bit 0.
pub(crate) type Glyph = [u8; ROWS];

struct Generator {
    iso646: [Glyph; 256],
    din66003: [Glyph; 256],
    boxed: [Glyph; 256],
    inverse_c: Glyph,
    rectangle: Glyph,
}

static GENERATOR: LazyLock<Generator> = LazyLock::new(|| {
    let drawn = read(include_str!("font.txt"));
    let named = |name: &str| drawn.get(name).copied().unwrap_or_default();
    let set = |charset: Charset| std::array::from_fn(|code| named(&charset.character(code as u8).to_string()));
    Generator {
        iso646: set(Charset::Iso646),
        din66003: set(Charset::Din66003),
        boxed: std::array::from_fn(|code| named(&format!("[{}]", char::from(code as u8)))),
        inverse_c: named("inverse"),
        rectangle: named("cursor"),
    }
});

/// Reads bands of shapes side by side, each band under a line of their names.
fn read(sheet: &str) -> BTreeMap<&str, Glyph> {
    let lines: Vec<_> = sheet.lines().filter(|line| !line.is_empty()).collect();
    let mut drawn = BTreeMap::<_, Glyph>::new();
    for band in lines.chunks(1 + ROWS) {
        for (row, line) in band[1..].iter().enumerate() {
            for (name, dots) in band[0].split_whitespace().zip(line.split_whitespace()) {
                drawn.entry(name).or_default()[row] =
                    dots.bytes().rfold(0, |bits, dot| bits << 1 | u8::from(dot == b'#'));
            }
        }
    }
    drawn
}

pub(crate) fn glyph(cell: Cell, charset: Charset) -> &'static Glyph {
    match (cell, charset) {
        (Cell::Code(code), Charset::Iso646) => &GENERATOR.iso646[usize::from(code)],
        (Cell::Code(code), Charset::Din66003) => &GENERATOR.din66003[usize::from(code)],
        (Cell::Boxed(code), _) => &GENERATOR.boxed[usize::from(code)],
        (Cell::InverseC, _) => &GENERATOR.inverse_c,
    }
}

pub(crate) fn rectangle() -> &'static Glyph {
    &GENERATOR.rectangle
}

/// The runs of lit dots in a row, from the left.
pub(crate) fn runs(row: u8) -> impl Iterator<Item = Range<u32>> {
    let mut rest = u32::from(row);
    std::iter::from_fn(move || {
        let start = (rest != 0).then(|| rest.trailing_zeros())?;
        let end = start + (rest >> start).trailing_ones();
        rest = rest >> end << end;
        Some(start..end)
    })
}
