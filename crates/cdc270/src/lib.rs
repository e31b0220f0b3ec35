//! The CDC Digigraphic System 270.

mod byte;
mod channel;
pub mod font;
mod function;
pub mod status;
mod stream;

use beam::Time;

pub use byte::{Byte, Consoles, Delta, Scale, Until, pack, unpack};
pub use channel::{Channel, Input, MAX_WORDS};
pub use function::{Con, ConsoleArray, ControllerArray, Mode, Sel};
pub use stream::Stream;

/// How many consoles a controller serves. They are numbered from 1.
pub const CONSOLES: u8 = 3;
/// How many head bands the drum has. The two numbers after them stand for core display.
pub const BANDS: u8 = 6;
/// How many sectors a head band has.
pub const SECTORS: u8 = 16;
/// How many bytes a sector holds.
pub const SECTOR_BYTES: usize = 1250;
/// How many bytes a head band holds.
pub const BAND_BYTES: usize = SECTOR_BYTES * SECTORS as usize;
/// The [`beam::Stroke::address`] of the first byte of a core display. A drum byte's is band × 20,000 + index.
pub const CORE_ADDRESS: u32 = BANDS as u32 * BAND_BYTES as u32;
/// The period of the drum clock.
pub const BYTE_TIME: Time = Time::period(600_000);
/// One turn of the drum. The index passes at every multiple of this.
pub const REVOLUTION: Time = Time::period(30);
/// Coordinates run from minus this to this, with the origin at the centre of the tube.
pub const LIMIT: i32 = 2047;
/// The 20-inch face is 4,095 units across.
pub const UNITS_PER_INCH: f64 = 4095.0 / 20.0;
/// The radius of the pen's 1/8-inch aperture.
pub const PEN_RADIUS: f32 = 13.0;
