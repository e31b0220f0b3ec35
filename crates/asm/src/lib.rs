//! Display lists from source to image and back: one reader, and a dialect for each [`Device`].
//!
//! ```
//! let assembly = asm::assemble("words.s", "first DATA X'B0000000'+first\n", None)?;
//! assert_eq!(assembly.image.device, asm::Device::Xds7580);
//! assert_eq!(assembly.image.bytes, [0xB0, 0, 0, 0]);
//!
//! let again = asm::assemble("again.s", &asm::disassemble(&assembly.image), None)?;
//! assert_eq!(again.image, assembly.image);
//! # Ok::<(), asm::Error>(())
//! ```

mod assembler;
mod card;
mod cdc270;
mod context;
mod device;
mod dialect;
mod dump;
mod error;
mod expression;
mod ibm2250;
mod image;
mod lines;
mod listing;
mod memory;
mod reader;
mod statement;
mod ta22;
mod xds7580;

pub use assembler::{assemble, assemble_to_run};
pub use device::{Device, UnknownDevice};
pub use dump::{is_dump, read_dump, read_dump_with_notes};
pub use error::{Diagnostic, Error};
pub use image::{Assembly, Image, Line, OrderProgram, Segment};
pub use lines::{decode_ebcdic, plain_lines};
pub use listing::disassemble;

/// The longest source or dump, in bytes.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;
