//! A display with its host program and the hands at its consoles, as a plain value.
//!
//! Each display is described by a [`System`]. A [`Machine`] is one of them, switched on. A [`HostProgram`] works it
//! through the channel that the real host had, and a [`Message`] is the only other way in. Clocks, clients, recordings
//! and the debugger are the `link` crate's, and a host program needs none of them.
//!
//! ```
//! use beam::{Dark, Time};
//! use machine::{Device, Error, HostProgram, Ibm2250Channel, Machine, Message, Methods, Options};
//!
//! /// Counts the 2250's interrupts.
//! #[derive(Clone, Default)]
//! struct Counter(u32);
//!
//! #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
//! struct Count {}
//!
//! #[derive(serde::Serialize, schemars::JsonSchema)]
//! struct Counted {
//!     interrupts: u32,
//! }
//!
//! machine::methods! {
//!     "count": Count => Counted, Query, Anyone;
//! }
//!
//! impl HostProgram for Counter {
//!     type Channel = Ibm2250Channel;
//!
//!     fn service(&mut self, channel: &mut dyn ibm2250::Channel) -> Time {
//!         self.0 += u32::from(channel.take_interrupt().is_some());
//!         channel.now() + Time::from_ms(1)
//!     }
//!
//!     fn methods() -> Methods<Self> {
//!         Methods::new().query(|counter: &Self, _console, _: &Count| Ok(Counted { interrupts: counter.0 }))
//!     }
//! }
//!
//! let mut machine = Machine::new(Device::Ibm2250, &Options::default())?;
//! machine.start_program(Counter::default())?;
//! machine.apply(&Message::new(machine::Key::tap("PF1")))?;
//! machine.run_until(Time::from_ms(100), &mut Dark);
//! let counted = machine.query(&Message::new(Count {}))?;
//! assert_eq!(counted.get::<Counted>().unwrap().interrupts, 1);
//!
//! let mut other = Machine::new(Device::Ta22, &Options::default())?;
//! assert!(other.start_program(Counter::default()).is_err());
//! # Ok::<(), Error>(())
//! ```

mod call;
mod common;
mod data;
mod error;
mod hand;
mod host;
mod journal;
mod machine;
mod message;
mod options;
mod port;
mod revision;
mod routes;
mod schemas;
mod systems;
mod work;

pub use asm::Device;
pub use call::Call;
pub use common::{ChooseProgram, Key, Load, Pen, Restart};
pub use data::{Data, Done, Microseconds};
pub use error::Error;
pub use host::{Chord, Host, HostPanel, HostProgram, Legend, Repeat};
pub use journal::{Event, Note};
pub use machine::{Machine, Source};
pub use message::{Callers, Kind, Message, Method, Signature};
pub use options::{Options, OverflowCodes};
pub use port::{Register, Reply};
pub use revision::Revision;
pub use routes::Methods;
pub use schemas::Schemas;
pub use systems::cdc270::Cdc270Channel;
pub use systems::ibm2250::Ibm2250Channel;
pub use systems::ta22::Ta22Channel;
pub use systems::xds7580::Xds7580Channel;
pub use systems::{Channel, Interface, System};
pub use work::{SavedFile, SetWork, Work};
