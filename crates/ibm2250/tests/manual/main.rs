//! Form A27-2721, section by section. Programs are written in hexadecimal, so that they do not lean on the encoder.

mod appendix_b;
mod characters;
mod commands;
mod controls;
mod examples;
mod film;
mod keyboards;
mod light_pen;
mod orders;
mod properties;
mod rig;
mod timing;
