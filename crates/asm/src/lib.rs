//! Display lists from source to image and back: one reader, and a dialect for each [`Device`].

mod device;
mod image;

pub use device::{Device, UnknownDevice};
pub use image::{Assembly, Image, Line, Segment};
