//! The circuits that come with the program.

use super::circuit::{Circuit, Kind, Kind::*, Part};
use crate::xds7580::Point;

/// A kind, a place, a name, and the parts that drive its inputs.
type Row = (Kind, Point, &'static str, &'static [usize]);

const FULL_ADDER: &[Row] = &[
    (Switch, [96, 832], "A", &[]),
    (Switch, [96, 672], "B", &[]),
    (Clock, [96, 512], "C", &[]),
    (Xor, [352, 816], "", &[0, 1]),
    (Xor, [608, 800], "", &[3, 2]),
    (And, [576, 528], "", &[3, 2]),
    (And, [352, 320], "", &[1, 0]),
    (Or, [768, 416], "", &[5, 6]),
    (Lamp, [928, 800], "SUM", &[4]),
    (Lamp, [928, 416], "CARRY", &[7]),
];

const COUNTER: &[Row] = &[
    (Switch, [80, 752], "RUN", &[]),
    (Clock, [80, 592], "", &[]),
    (And, [256, 672], "", &[0, 1]),
    (Flip, [416, 672], "", &[2]),
    (Flip, [576, 672], "", &[3]),
    (Flip, [736, 672], "", &[4]),
    (Lamp, [912, 352], "1", &[3]),
    (Lamp, [912, 512], "2", &[4]),
    (Lamp, [912, 672], "4", &[5]),
];

const LATCH: &[Row] = &[
    (Switch, [160, 432], "SET", &[]),
    (Switch, [160, 704], "RESET", &[]),
    (Nor, [496, 688], "", &[1, 3]),
    (Nor, [496, 448], "", &[2, 0]),
    (Lamp, [848, 688], "Q", &[2]),
    (Lamp, [848, 448], "¬Q", &[3]),
];

const FOUR_NANDS: &[Row] = &[
    (Switch, [96, 736], "A", &[]),
    (Switch, [96, 384], "B", &[]),
    (Nand, [320, 560], "", &[0, 1]),
    (Nand, [528, 720], "", &[0, 2]),
    (Nand, [528, 400], "", &[2, 1]),
    (Nand, [736, 560], "", &[3, 4]),
    (Lamp, [928, 560], "DIFFER", &[5]),
];

/// Each has its first switch on.
pub(super) fn all() -> Vec<Circuit> {
    let examples = [("FULL ADDER", FULL_ADDER), ("COUNTER", COUNTER), ("LATCH", LATCH), ("XOR FROM NANDS", FOUR_NANDS)];
    let part = |(index, &(kind, at, name, drivers)): (usize, &Row)| {
        let mut part = Part::new(kind, at);
        (part.name, part.inputs, part.high) =
            (name.to_owned(), drivers.iter().copied().map(Some).collect(), index == 0);
        part
    };
    let circuit = |(title, rows): (&str, &[Row])| Circuit {
        title: title.to_owned(),
        parts: rows.iter().enumerate().map(part).collect(),
    };
    examples.map(circuit).into()
}
