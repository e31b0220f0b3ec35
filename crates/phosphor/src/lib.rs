//! Turns a beam's strokes into light.
//!
//! A [`Tube`] holds the constants of one cathode-ray tube. A [`Shot`] writes what it shows as a picture, a film or
//! sound for an oscilloscope. A [`Framer`] cuts a console's strokes into [`Packet`]s, one for each refresh, which the
//! browser console draws.
//!
//! ```
//! use beam::{Kind, Mark, Sink, Stroke, Time};
//! use phosphor::{Format, Shot, Tube};
//!
//! // A display that draws one line 40 times a second. With a real one, this is its `run_until`.
//! let mut start = Time::ZERO;
//! let run_until = |end: Time, sink: &mut dyn Sink| {
//!     while start < end {
//!         let (from, to, duration) = ([0.0, 0.0], [1023.0, 1023.0], Time::from_us(100));
//!         sink.mark(0, start, Mark::Refresh);
//!         sink.stroke(&Stroke { console: 0, kind: Kind::Vector, address: 0, start, duration, from, to, intensity: 1.0 });
//!         start += Time::period(40);
//!     }
//! };
//! let mut shot = Shot::new(Tube::of("ibm2250").unwrap(), 0, Format::Png);
//! shot.size = 256;
//! let mut png = Vec::new();
//! assert!(shot.write(run_until, &mut png)?.lit);
//! # Ok::<(), phosphor::Error>(())
//! ```

// Light is never fed back into a machine, so it need not be the same to the last bit everywhere.
#![allow(clippy::disallowed_methods)]

mod camera;
mod cutter;
mod export;
mod film;
mod optics;
mod packet;
mod picture;
mod reel;
mod screen;
mod shot;
mod tube;

pub use film::Film;
pub use packet::{Framer, Packet, still};
pub use shot::{Error, Format, Look, Outcome, Shot};
pub use tube::{Decay, Face, Halo, Shape, Tube};
