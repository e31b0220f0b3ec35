//! Turning a station into display bytes: the drawing and the control surface for the drum, and what is still changing
//! for core display.

mod byte_list;
mod clip;
mod core;
mod layout;
mod picture;
mod shelves;
pub(crate) mod surface;

pub(crate) use byte_list::{Sector, WRITTEN_BYTES};
pub(crate) use core::core_display;
pub(crate) use layout::{Control, Layout};
pub(crate) use picture::{Picture, Scene};
