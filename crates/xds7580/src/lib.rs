//! The XDS 7580 Graphic Display Unit (1969), after *Graphic Display Unit Reference Manual for XDS Sigma Computers*,
//! publication 90 15 66B.
//!
//! A unit's Primary Controller reads a display list straight from the computer's memory, and its Secondary Controller
//! draws it (Table 1), with characters (Table 2) decoded from a table in that memory (Table 3). The console has a light
//! gun, a keyboard (Figure 1), four action keys (Figure 2) and sixteen function switches (Figure 3).
//!
//! Not emulated here: the computer, which lends its [`Memory`]; contention for the memory port; the tube's analog
//! controls (Table 4), warm-up and burning. Comments that start `Assumed:` mark where the manual is silent.
//!
//! ```
//! use beam::{Capture, Time};
//! use xds7580::{Core, Xds7580};
//!
//! // The manual's appendix: set size and intensity, position the beam, draw a vector, cycle and jump back.
//! let mut memory = Core::default();
//! memory.load(0x1000, &[0x8220_0000, 0x4101_9064, 0x4117_D1F4, 0xB000_1000])?;
//!
//! let mut displays = Xds7580::new(1);
//! assert!(!displays.write_direct(0xBC00, 0xC000_1000).cc3);
//!
//! let mut tube = Capture::default();
//! displays.run_until(Time::SECOND, &mut memory, &mut tube);
//! assert_eq!(tube.strokes.len(), 60);
//! assert_eq!((tube.strokes[0].from, tube.strokes[0].to), ([100.0, 100.0], [500.0, 500.0]));
//! # Ok::<(), xds7580::MemoryFault>(())
//! ```

mod channel;
pub mod direct;
pub mod ebcdic;
mod field;
mod frame;
pub mod glyph;
mod gun;
pub mod instruction;
mod keyboard;
mod memory;
mod primary;
mod secondary;
mod system;
mod unit;

pub use channel::{Channel, Interrupt, InterruptLevel};
pub use gun::GUN_RADIUS;
pub use keyboard::{Key, MAX_WAITING_TAPS, TooManyTaps};
pub use memory::{ADDRESS_SPACE, Core, Memory, MemoryFault};
pub use secondary::REFRESH_PERIOD;
pub use system::{MAX_UNITS, Xds7580};
pub use unit::{EDGE, Registers, Switches, Unit};
