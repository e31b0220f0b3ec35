//! The XDS Sigma 5 (1967), with floating point, write locks, 32 register blocks and all its interrupt levels. Its I/O
//! processor has a typewriter, a line printer and a tape unit.
//!
//! Memory and whatever answers direct I/O are lent through a [`Bus`]. Bit 0 is a word's most significant. Comments that
//! start `Assumed:` mark what is guessed.
//!
//! ```
//! use beam::Time;
//! use sigma::Sigma5;
//!
//! // LI,3 6; MI,3 7; STW,3 X'104'; WAIT.
//! let mut memory = vec![0; 0x200];
//! memory[0x100..0x104].copy_from_slice(&[0x2230_0006, 0x2330_0007, 0x3530_0104, 0x2E00_0000]);
//!
//! let mut sigma = Sigma5::default();
//! sigma.start(Time::ZERO, 0x100);
//! sigma.run_until(Time::SECOND, &mut memory[..]);
//! assert_eq!((memory[0x104], sigma.due()), (42, Time::NEVER));
//! ```

mod bus;
mod control;
pub mod ebcdic;
mod execute;
mod float;
pub mod instruction;
mod interrupts;
mod io;
mod operand;
mod processor;
mod psd;
mod shift;
mod stack;

pub use bus::Bus;
pub use io::{Paper, Tape, TapeError, TypingError};
pub use processor::{Halt, INSTRUCTION_TIME, Sigma5};
