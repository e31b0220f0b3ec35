//! The construction grid, and addresses in the Digigraphic List.

use std::fmt;

use drawing::{MAX_COORDINATE, Point, Unit};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Assumed: the manual gives no size for the grid. With this one a micron and a thousandth of an inch are both whole.
const STEPS_PER_MILLIMETRE: f64 = 10_000.0;

/// A length on the grid. In files it is a number of millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(from = "f64", into = "f64")]
pub(crate) struct Fixed(i64);

impl Fixed {
    pub(crate) fn millimetres(self) -> f64 {
        self.0 as f64 / STEPS_PER_MILLIMETRE
    }
}

impl From<f64> for Fixed {
    fn from(millimetres: f64) -> Self {
        Self((millimetres * STEPS_PER_MILLIMETRE).round() as i64)
    }
}

impl From<Fixed> for f64 {
    fn from(length: Fixed) -> Self {
        length.millimetres()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct GridPoint([Fixed; 2]);

impl GridPoint {
    pub(crate) fn point(self) -> Point {
        Point::new(self.0[0].into(), self.0[1].into())
    }
}

impl From<Point> for GridPoint {
    fn from(at: Point) -> Self {
        Self([at.x.into(), at.y.into()])
    }
}

pub(crate) fn is_on_grid(at: Point) -> bool {
    at.x.abs() <= MAX_COORDINATE && at.y.abs() <= MAX_COORDINATE
}

/// An angle as it is stored: in degrees from 0 up to 360, without the noise of arithmetic.
pub(crate) fn degrees(radians: f64) -> f64 {
    ((radians.to_degrees().rem_euclid(360.0) * 1e9).round() / 1e9) % 360.0 + 0.0
}

/// A number with at most `places` decimals, and no trailing zeros.
pub(crate) fn decimal(value: f64, places: i32) -> String {
    let steps = 10_f64.powi(places);
    ((value * steps).round() / steps + 0.0).to_string()
}

/// A length as the operator reads it.
pub(crate) fn measure(millimetres: f64, unit: Unit) -> String {
    decimal(millimetres / unit.millimetres(), if unit == Unit::Inch { 4 } else { 3 })
}

/// The least length of 1, 2 or 5 times a power of ten units that is at least `millimetres`.
pub(crate) fn round_length(millimetres: f64, unit: Unit) -> f64 {
    let decade = libm::pow(10.0, libm::log10(millimetres / unit.millimetres()).floor()) * unit.millimetres();
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * decade)
        .find(|&length| length >= millimetres)
        .unwrap_or(10.0 * decade)
}

/// The place of an entity in the Digigraphic List, from 1. It is given out again once the entity is deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
pub struct Address(pub(crate) u32);

impl Address {
    /// The three ID bytes that follow the entity on the drum.
    pub(crate) fn id_bytes(self) -> [u8; 3] {
        let [_, bytes @ ..] = self.0.to_be_bytes();
        bytes
    }

    pub(crate) fn from_id_bytes([high, middle, low]: [u8; 3]) -> Self {
        Self(u32::from_be_bytes([0, high, middle, low]))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}
