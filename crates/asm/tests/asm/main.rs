//! The assembler, through its public interface.

mod cdc270;
mod decks;
mod diagnostics;
mod dumps;
mod ibm2250;
mod language;
mod lines;
mod printouts;
mod properties;
mod reader;
mod sigma;
mod ta22;
mod xds7580;

use asm::{Device, Diagnostic};

/// What a 2250 source assembles to, in hexadecimal.
#[track_caller]
fn ibm_hex(source: &str) -> String {
    hex::encode_upper(asm::assemble("test.s", source, Some(Device::Ibm2250)).unwrap().image.bytes)
}

/// The one fault in a 2250 source.
#[track_caller]
fn ibm_fault(source: &str) -> Diagnostic {
    let error = asm::assemble("test.s", source, Some(Device::Ibm2250)).unwrap_err();
    assert_eq!(error.diagnostics().len(), 1, "{error}");
    error.diagnostics()[0].clone()
}
