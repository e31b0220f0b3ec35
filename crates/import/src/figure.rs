//! What a display list draws, on the device's grid.

pub(crate) type Spot = [i32; 2];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Figure {
    /// Through two or more spots.
    Line(Vec<Spot>),
    Dot(Spot),
    /// Only for a system whose assembler has circles.
    Circle {
        centre: Spot,
        radius: i32,
    },
    Label(Label),
}

/// Lettering that the system draws by itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    /// The left end of its baseline.
    pub at: Spot,
    pub height: i32,
    /// In degrees.
    pub angle: i32,
    pub text: String,
}

/// About how many times its height the strokes of a letter are long.
const LETTER_LENGTH: f64 = 2.0;

impl Figure {
    /// How far the beam goes while lit.
    pub(crate) fn length(&self) -> f64 {
        match self {
            Self::Line(spots) => spots.windows(2).map(|pair| distance(pair[0], pair[1])).sum(),
            Self::Dot(_) => 0.0,
            Self::Circle { radius, .. } => std::f64::consts::TAU * f64::from(*radius),
            Self::Label(label) => LETTER_LENGTH * f64::from(label.height) * label.text.chars().count() as f64,
        }
    }
}

pub(crate) fn spot(point: kurbo::Point) -> Spot {
    [point.x.round() as i32, point.y.round() as i32]
}

pub(crate) fn distance(a: Spot, b: Spot) -> f64 {
    f64::from((a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2)).sqrt()
}

/// The change on the axis that changes more.
pub(crate) fn reach(from: Spot, to: Spot) -> i32 {
    (to[0] - from[0]).abs().max((to[1] - from[1]).abs())
}

/// `count` increments, as even as may be, that add up to the way from `from` to `to`.
pub(crate) fn increments(from: Spot, to: Spot, count: i32) -> impl Iterator<Item = Spot> {
    let along = move |axis: usize, n: i32| (2 * (to[axis] - from[axis]) * n + count).div_euclid(2 * count);
    (0..count).map(move |n| [0, 1].map(|axis| along(axis, n + 1) - along(axis, n)))
}
