//! The 7580 against its manual. Words are put together here from the manual's bit numbers, not by the crate's encoders.

mod characters;
mod control;
mod direct_io;
mod errors;
mod glyphs;
mod gun;
mod keyboard;
mod properties;
mod rig;
mod timing;
mod vectors;
