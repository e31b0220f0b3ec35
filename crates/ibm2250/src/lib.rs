//! The IBM 2250 Display Unit Model 3 and 2840 Display Control Model 2 (form A27-2721).

mod channel;
pub mod charset;
mod order;
mod status;

pub use channel::{Ccw, Chain, Channel, Command, Interrupt, ManualInput, Reply};
pub use order::{Absolute, Increment, Order, SET_MODE, Size};
pub use status::{Sense, Status};

/// The size of the 2840's buffer.
pub const BUFFER_BYTES: usize = 32_768;
