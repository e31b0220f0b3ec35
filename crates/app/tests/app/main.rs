//! The application, with a clock, pages and storage that the tests hold in their hands.

mod company;
mod keeping;
mod opening;
mod page_types;
mod rig;
mod running;
mod whole;
