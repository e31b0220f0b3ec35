//! The one way into a running machine. The page, Hercules, scripts, tests and recordings all send the messages of
//! `docs/link.md`.
//!
//! A [`Session`] runs a [`Machine`] for its clients, and remembers enough to go backwards and to record. The machine and
//! its host interface are the `machine` crate's, which is all that a host program needs.
//!
//! ```
//! use link::{Clock, Device, Machine, Options, Session};
//! use serde_json::json;
//!
//! let mut session = Session::new(Machine::new(Device::Ibm2250, &Options::default())?, Clock::Stepped);
//! let reply = session.call("command", json!({"code": 0x07, "data": "0000"}))?;
//! assert_eq!(reply["status"], 0x0C);
//! # Ok::<(), link::Error>(())
//! ```

mod debugger;
mod failures;
mod recording;
mod rpc;
mod session;
mod timeline;

pub use debugger::{ClockState, Pace};
pub use machine::{Call, Device, Error, Host, Interface, Machine, Options};
pub use recording::Recording;
pub use rpc::{MAX_MESSAGE_BYTES, notification};
pub use session::{ClientId, Clock, ClockReading, Output, Role, Session, Standing};
