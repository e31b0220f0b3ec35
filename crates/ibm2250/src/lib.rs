//! The IBM 2250 Display Unit Model 3 and the 2840 Display Control Model 2 (1967), after *IBM System/360 Component
//! Description*, form A27-2721.
//!
//! A 2840 holds display programs in a 32 KiB buffer and runs them for up to four 2250s at once (Figure 13). Each 2250
//! has a light pen, an alphameric keyboard (Figure 11), 32 lighted function keys (Figure 12) and a buzzer. An
//! [`Ibm2250`] is one 2840 with its displays; a host reaches it through [`Channel`].
//!
//! Not emulated: the commands of the 2280 and 2282 film units, which the manual does not give ([`Ibm2250::film`] has
//! their picture); the 2285 copier; and the signals of the channel interface below the level of a CCW.
//! The shapes of the characters (Figure 8) are our own.
//!
//! ```
//! use beam::{Capture, Pen, Time};
//! use ibm2250::{Absolute, Channel, Ibm2250, Order, Sense};
//!
//! let mut program = [Order::Gsrt.encode(), Order::Gevm.encode()].concat();
//! program.extend(Absolute::at(100, 500, true).encode());
//! program.extend(Absolute::at(900, 500, false).encode());
//! program.extend(Order::Gtru(0).encode());
//!
//! let mut unit = Ibm2250::default();
//! unit.write(0, 0, &program);
//! unit.start(0, 0);
//! let mut screen = Capture::default();
//! unit.run_until(Time::from_ms(1010), &mut screen);
//! assert_eq!(screen.strokes.len(), 40);
//!
//! // Press the pen on the line: the host learns which data drew it.
//! unit.set_pen(0, Pen::at(500.0, 502.0, true));
//! unit.run_until(Time::from_ms(1050), &mut screen);
//! let interrupt = unit.take_interrupt().unwrap();
//! assert_eq!(unit.sense(interrupt.console), Some((Sense::LIGHT_PEN_DETECT, 8)));
//! ```

mod buffer;
mod channel;
pub mod charset;
mod commands;
mod cursor;
mod deflection;
mod display;
mod draw;
mod film;
mod font;
mod interface;
mod keyboard;
mod light_pen;
mod machine;
mod order;
mod panel;
mod regeneration;
mod status;
mod timing;

pub use channel::{Ccw, Chain, Channel, Command, Interrupt, ManualInput, Reply};
pub use display::{Fault, Keyboards, Mode, Registers};
pub use keyboard::{Key, MAX_TAPS};
pub use light_pen::{PEN_RADIUS, PenMode};
pub use machine::{ConfigError, Event, Happening, Ibm2250};
pub use order::{Absolute, Increment, Order, SET_MODE, Size};
pub use panel::{Panel, Switch, Unit};
pub use status::{Sense, Status};

/// The size of the 2840's buffer.
pub const BUFFER_BYTES: usize = 32_768;
/// How many 2250s a 2840 with the display multiplexor can have.
pub const MAX_CONSOLES: u8 = 4;
/// The longest cable from a 2840 to a 2250.
pub const MAX_CABLE_FEET: u32 = 2_000;
