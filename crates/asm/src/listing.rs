//! Writes source.

use std::fmt::{Display, Write};

use crate::{Device, Image, dialect};

/// Source that assembles to `image`, whatever it holds.
pub fn disassemble(image: &Image) -> String {
    let mut listing = Listing { device: image.device, text: String::new() };
    listing.statement("", "DEVICE", image.device, "");
    dialect::of(image.device).disassemble(image, &mut listing);
    listing.text
}

/// Source in the making, laid out in a card's columns.
pub(crate) struct Listing {
    device: Device,
    text: String,
}

impl Listing {
    /// Adds a statement. Any part may be empty.
    pub(crate) fn statement(&mut self, label: &str, operation: &str, operands: impl Display, remark: impl Display) {
        let (fields, remark) = (format!("{label:8} {operation:5} {operands}"), remark.to_string());
        let _ = match remark.as_str() {
            "" => writeln!(self.text, "{}", fields.trim_end()),
            _ => writeln!(self.text, "{fields:39} ; {remark}"),
        };
    }

    /// Adds the `ORG` and `BEGIN` statements that `image` needs.
    pub(crate) fn placement(&mut self, image: &Image) {
        if image.origin != 0 {
            self.statement("", "ORG", self.number(image.origin), "");
        }
        if image.entry != image.origin {
            self.statement("", "BEGIN", self.number(image.entry), "");
        }
        for &(console, address) in &image.starts {
            self.statement("", "BEGIN", format!("{},{console}", self.number(address)), "");
        }
    }

    /// `value` as the device's manual would give it: in octal or hexadecimal.
    pub(crate) fn number(&self, value: u32) -> String {
        match self.device {
            Device::Cdc270 => format!("O'{value:04o}'"),
            _ => format!("X'{value:02X}'"),
        }
    }
}

/// `text` as an operand: in quotes, with its quotes and ampersands doubled.
pub(crate) fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''").replace('&', "&&"))
}
