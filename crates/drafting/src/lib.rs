//! The Function Control Program (FCP), the drafting software of the CDC Digigraphic System 270, rebuilt from "Graphic
//! Operations" and "Software System" in its System Information Manual (publication 60146600).
//!
//! The manual gives the program's parts and their names. Its key names, light buttons and record layouts are lost, so
//! those here are a reconstruction.
//!
//! A [`Program`] is a [`machine::HostProgram`], and reaches the hardware only through [`cdc270::Channel`]. It has a [`Station`]
//! for each console, whose methods are the application interface.
//!
//! ```
//! use drafting::{Document, Format, Station};
//!
//! let mut station = Station::new(Document::default());
//! station.press("CIRCLE")?;
//! station.point((40.0, 25.0).into())?;
//! station.enter("12.5")?;
//! station.press("ACCEPT")?;
//! let (svg, _warnings) = station.document().write(Format::Svg);
//! assert!(svg.contains(r#"<circle cx="40" cy="-25" r="12.5"/>"#));
//! # Ok::<(), drafting::Error>(())
//! ```

mod application;
mod catch;
mod convert;
mod dimension;
mod display;
mod document;
mod entity;
mod executive;
mod function;
mod gears;
mod geometry;
mod grid;
mod host;
mod json;
mod keyboard;
mod lettering;
mod list;
mod methods;
mod pick;
mod state;
mod station;
mod view;

pub use application::{Answers, Application, LightButton, Question};
pub use document::{Document, Format};
pub use executive::Program;
pub use grid::Address;
pub use methods::{Open, OpenedDrawing};
pub use station::Station;

/// Why something was refused. It has changed nothing in the drawing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    /// A refusal for this reason. On the tube it is shown in capitals, on one line.
    pub fn new(cause: impl Into<String>) -> Self {
        Self(cause.into())
    }
}

type Result<T = ()> = std::result::Result<T, Error>;

fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::new(cause))
}
