//! The System Information Manual, section by section. Codes are written in octal from its figures, not made by the
//! crate's encoders.

mod bytes;
mod core_display;
mod drum;
mod instructions;
mod keyboard;
mod pen;
mod properties;
mod rig;
mod status_map;
mod stream;
