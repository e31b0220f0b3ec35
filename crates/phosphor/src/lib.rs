//! Turns a beam's strokes into light.
//!
//! A [`Tube`] holds the constants of one cathode-ray tube. A [`Framer`] cuts a console's strokes into [`Packet`]s, one
//! for each refresh, which the browser console draws.

mod cutter;
mod packet;
mod picture;
mod tube;

pub use packet::{Framer, Packet, still};
pub use tube::{Decay, Face, Halo, Shape, Tube};
