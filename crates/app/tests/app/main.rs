//! The application, with a clock, pages and storage that the tests hold in their hands.

mod company;
mod curation;
mod keeping;
mod kiosk;
mod opening;
mod page_types;
mod rig;
mod running;
mod whole;
