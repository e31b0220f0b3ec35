//! The Control Data Digigraphic System 270 of 1965: a 271 controller, a 275 drum, and up to three 273 consoles, each
//! with a round 20-inch tube, a light pen and a chording keyboard.
//!
//! The specification is the *Digigraphic System 270 System Information Manual*, publication 60146600: Figures 3-2 and
//! 3-3 for [`Con`] and [`Sel`], Figure 3-4 for [`status`], "Console Display Operation" for [`Byte`], and Appendix D for
//! [`Stream::position`]. A comment that starts `Assumed:` marks each place where it is silent.
//!
//! Not emulated: the 3200 computer, whose place you take through [`Channel`]; the 400 ns time sharing of the three
//! consoles within a byte time; the parity track, though [`Cdc270::inject`] reports its errors; and analogue drift.
//!
//! ```
//! use beam::{Capture, Pen};
//! use cdc270::{Cdc270, Channel, Con, Mode, REVOLUTION, Sel, Stream, pack};
//!
//! let (mut system, mut tube) = (Cdc270::new(1), Capture::default());
//!
//! // Write a circle named 7 on band 0, which console 1 is showing.
//! let mut stream = Stream::new();
//! stream.circle([0.0, 0.0], 900.0).id(&[7]);
//! let drum = Sel::Controller { sector_pulse: false, logic: false, maintenance: false, band: 0, sector: 0 };
//! assert!(system.con(Con::CONNECT.encode()) && system.sel(drum.encode()) && system.outw(&pack(&stream.finish())));
//! system.run_until(REVOLUTION, &mut tube);
//! assert!(tube.strokes.iter().all(|stroke| (stroke.to[0].hypot(stroke.to[1]) - 900.0).abs() < 2.0));
//!
//! // Point at it, and read its name.
//! system.set_pen(1, Pen::at(0.0, 900.0, true));
//! let mode = Mode::GainOfLight;
//! let pick = Sel::Console { console: 1, enable: true, pen: true, keyboard: false, band: None, mode, release: false };
//! assert!(system.sel(pick.encode()) && system.inpw(4));
//! system.run_until(REVOLUTION * 2, &mut tube);
//! assert_eq!(system.take_input().unwrap().words[1..], [0o0007_0000]);
//! ```

mod byte;
mod channel;
mod console;
mod controller;
mod drum;
pub mod font;
mod function;
mod generator;
mod interrupts;
mod keyboard;
pub mod status;
mod stream;
mod system;
mod transfer;

use beam::Time;

pub use byte::{Byte, Consoles, Delta, Scale, Until, pack, unpack};
pub use channel::{Channel, Input, MAX_WORDS};
pub use console::Picture;
pub use function::{Con, ConsoleArray, ControllerArray, Mode, Sel};
pub use interrupts::{Event, Fault};
pub use keyboard::Key;
pub use stream::Stream;
pub use system::Cdc270;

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
