//! The XDS 7580 Graphic Display Unit.

mod channel;
pub mod direct;
pub mod ebcdic;
mod field;
pub mod glyph;
pub mod instruction;
mod memory;

pub use channel::{Channel, Interrupt, InterruptLevel};
pub use memory::{ADDRESS_SPACE, Core, Memory, MemoryFault};
