//! What every display has in common: emulated [`Time`], the [`Stroke`]s that its beam makes, the [`Sink`] that
//! receives them, and the [`Pen`] that may see them.
//!
//! A device's `run_until(end, sink)` carries out everything that *begins* before `end`, and hands each stroke over
//! whole. So a stroke may last past `end`, and any way of slicing time gives the same strokes.

mod pen;
mod sink;
mod stroke;
mod time;

pub use pen::Pen;
pub use sink::{Capture, Dark, Mark, Sink, Wants};
pub use stroke::{Element, Kind, Level, Stroke};
pub use time::Time;

/// What a finger does to a key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeyAction {
    /// Presses and releases it. Taps queue until the device can take them.
    #[default]
    Tap,
    /// Presses and holds it.
    Down,
    /// Releases it.
    Up,
}
