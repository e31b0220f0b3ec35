//! The device type `2250` for Hercules 3.13 and SDL Hyperion 4.x, on Unix.
//!
//! Each device line is one connection to the link port of `lightpen run --device ibm2250`. CCWs become `command`
//! messages, and `interrupt` events become attentions. The module has no Rust interface: see `docs/hercules.md`.

#![cfg(unix)]

#[allow(unsafe_code, reason = "this is the C interface")]
mod abi;
mod attentions;
mod channel;
mod device;
mod link;
mod polling;
mod target;
