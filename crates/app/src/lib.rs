//! All that a running lightpen does, whatever carries its messages.
//!
//! There is no thread, clock, socket or file here. A front end, which is the server or a browser's worker, turns bytes
//! into an [`Opened`] machine, holds each one as a [`Running`] under its name in [`Machines`], and gives every client an
//! [`Outlet`]. It tells a machine the time, is told when to come back, and lends it a [`Storage`] for its users' work.
//!
//! ```
//! use std::time::Duration;
//!
//! use app::{Bytes, Mode, NoStorage, Opened, Outlet, Place, Running};
//! use link::{Clock, Options};
//!
//! struct Page(std::sync::mpsc::Sender<Bytes>);
//!
//! impl Outlet for Page {
//!     fn send(&mut self, _text: String) -> bool {
//!         true
//!     }
//!
//!     fn show(&mut self, packet: Bytes) {
//!         let _ = self.0.send(packet);
//!     }
//! }
//!
//! let opened = Opened::exhibit("tesseract", &Options::default(), Clock::Real)?;
//! let mut running = Running::<Page, NoStorage>::new(opened, Mode::Workbench, |_| None);
//! let (page, packets) = std::sync::mpsc::channel();
//! running.join(1, running.description().seat(&Place::default())?, Page(page));
//!
//! let mut wall = Duration::ZERO;
//! while wall < Duration::from_secs(1) {
//!     running.step(wall);
//!     wall += running.next_step(wall).expect("a machine that is watched does not rest");
//! }
//! assert!(packets.try_iter().count() > 30);
//! # Ok::<(), app::Error>(())
//! ```

mod catalogue;
mod curation;
mod error;
mod keeper;
mod list;
mod machines;
mod mode;
mod open;
mod running;
mod seat;
mod tape;
mod upload;

pub use bytes::Bytes;
pub use catalogue::Gallery;
pub use curation::Curation;
pub use error::{Cause, Error};
pub use keeper::{NoStorage, Storage, WorkName};
pub use list::{List, ends_in, is_drawing};
pub use machines::{Handle, MAIN, Machines};
pub use mode::Mode;
pub use open::Opened;
pub use running::{Outlet, Running, Subject};
pub use seat::{Description, Place, Seat};
pub use upload::{MOST_UPLOAD_BYTES, Upload, UploadAnswer};

/// Adds the types of all that a page is sent beside the link's results.
pub fn describe(schemas: &mut machine::Schemas) {
    schemas.add_type::<Gallery>();
    schemas.add_type::<UploadAnswer>();
    schemas.add_type::<seat::Hello>();
    schemas.add_type::<running::Problem>();
    schemas.add_type::<running::Company>();
}
