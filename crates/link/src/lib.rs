//! The one way into a machine. The page, Hercules, scripts, tests and recordings all send the messages of
//! `docs/link.md`.
//!
//! A [`Machine`] is a device with its host program, and a plain value. A [`Session`] runs one for its clients, and
//! remembers enough to go backwards and to record.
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

mod call;
mod debugger;
mod error;
mod hand;
mod host;
mod journal;
mod machine;
mod options;
mod port;
mod ports;
mod recording;
mod rpc;
mod session;
mod timeline;

pub use asm::Device;
pub use call::Call;
pub use error::Error;
pub use host::{Host, Interface};
pub use machine::Machine;
pub use options::Options;
pub use recording::Recording;
pub use rpc::MAX_MESSAGE_BYTES;
pub use session::{ClientId, Clock, Output, Pace, Role, Session};
