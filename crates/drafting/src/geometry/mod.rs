//! Lines and circles on the construction grid, and the constructions that are made with them. The manual has none of
//! these tools; they are our own.

mod curve;
mod fillet;
mod index;
mod offset;
mod path;
mod trim;

pub(crate) use curve::{Curve, closest, tangents};
pub(crate) use fillet::{Leg, fillet, round_corners};
pub(crate) use index::Index;
pub(crate) use offset::offset;
pub(crate) use path::Path;
pub(crate) use trim::{extend, trim};

/// In millimetres. Points are rounded to the grid, so two figures this near are taken to touch.
pub(crate) const TOUCHING: f64 = 3e-4;
/// A piece shorter than this is rounding, and is not kept.
const SLIVER: f64 = 1e-3;
