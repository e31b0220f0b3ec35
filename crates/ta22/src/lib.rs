//! The TA 22 Display: a 5-inch yellow screen of 12 lines of 40 characters, and the SBAP 01 card that drives it.
//!
//! The specification is chapter 11, "Display", of the TA 22's manual, which has neither a form number nor numbered
//! figures. Its sections are "Set of characters" ([`Charset`]), "Communication area" ([`Area`]), "Set of commands"
//! ([`Command`]), "Addition to the commands" ([`Channel::read_key`]) and "Function description" ([`Screen`]).
//!
//! Not emulated: the basic machine's own instructions, which the chapter does not describe, and the card's 8085 and
//! its PROMs, so a command takes no time. The dot matrix is lost, and this one is our own.
//!
//! ```
//! use beam::{Capture, KeyAction, Time};
//! use ta22::{Address, Area, Channel, Command, Display, Key, Operand::Direct, Space};
//!
//! let mut display = Display::default();
//! display.write_memory(Space::Data, 32, &Area::whole_screen(1000).encode())?;
//! display.write_memory(Space::Data, 1000, &[b' '; 440])?;
//! display.write_memory(Space::Data, 1000, b"Name?")?;
//! display.command(Command::Open { area: Direct(4) })?;
//! display.command(Command::Bbs)?;
//! display.command(Command::Put { capacity: Direct(10), field: Address::data(1006) })?;
//!
//! for key in [Key::Character(b'A'), Key::Character(b'l'), Key::Start1] {
//!     display.key(key, KeyAction::Tap);
//! }
//! assert_eq!(display.lines()[0].trim_end(), "Name? Al");
//! assert_eq!(display.status().auxiliary1, 2);
//!
//! let mut picture = Capture::default();
//! display.run_until(Time::from_ms(20), &mut picture);
//! assert!(!picture.strokes.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod area;
mod card;
mod channel;
mod charset;
mod command;
mod display;
mod font;
mod keyboard;
mod memory;
mod put;
mod raster;
mod screen;
pub mod sequence;

pub use area::{Area, CursorKeys};
pub use channel::{Channel, ErrorCode, Status};
pub use charset::Charset;
pub use command::{Address, Command, Operand};
pub use display::{Config, Display, Event};
pub use keyboard::{Key, Selection};
pub use memory::{OutsideUserArea, REGISTER_BYTES, Space};
pub use raster::FRAME;
pub use screen::{Cell, LINES, POSITIONS, Place, Screen};
