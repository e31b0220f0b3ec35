use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Device, Error};

/// A display list as the machine holds it, and how to start it.
///
/// Addresses count the device's units ([`Device::unit_bits`]).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Image {
    /// The machine that it is for.
    pub device: Device,
    /// Where `bytes` loads.
    pub origin: u32,
    /// Where the display starts.
    pub entry: u32,
    /// The raw image: [`Device::unit_bytes`] for each address, high byte first. Gaps hold zeros.
    #[serde(with = "hex")]
    pub bytes: Vec<u8>,
    /// Where the 2250's cursors go.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cursors: Vec<u32>,
    /// The consoles that have a start of their own, with its address.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub starts: Vec<(u8, u32)>,
    /// What loads elsewhere than `bytes` does, such as the data that the TA 22's commands name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub segments: Vec<Segment>,
    /// Where the host's processor starts, if the image has a program for it. That then starts the display.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub program: Option<u32>,
}

/// Part of an [`Image`] that loads into another memory.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Segment {
    /// Which memory, from 1, as the device's dialect numbers them.
    pub space: u8,
    /// Where it loads.
    pub origin: u32,
    /// What loads.
    #[serde(with = "hex")]
    pub bytes: Vec<u8>,
}

impl Image {
    /// `bytes`, to be loaded and started at `origin`.
    pub fn new(device: Device, origin: u32, bytes: Vec<u8>) -> Self {
        let (cursors, starts, segments) = Default::default();
        Self { device, origin, entry: origin, bytes, cursors, starts, segments, program: None }
    }

    /// A raw image, to be loaded and started at address 0; or, for the 7580, where its own branches show that it belongs.
    ///
    /// # Errors
    /// If it is empty, too long for the device, or not made of the device's units. The error does not name the file.
    pub fn from_raw(device: Device, bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        let image = Self::new(device, 0, bytes.into());
        let (length, size, bits) = (image.bytes.len(), device.unit_bytes(), device.unit_bits());
        let (limit, memory) = (device.capacity() as usize * size, device.memory_name());
        let fault = if length == 0 {
            return Err(Error::whole("", "the image is empty", "there is nothing to load"));
        } else if length > limit {
            format!("the image is {} bytes too long for {memory}, which takes {limit}", length - limit)
        } else if !length.is_multiple_of(size) {
            format!("the image is {length} bytes long, which is not a whole number of {size}-byte units")
        } else if let Some(index) = image.units().position(|unit| u64::from(unit) >> bits != 0) {
            format!("the unit at offset {} has more than {bits} bits", index * size)
        } else {
            return Ok(image.located());
        };
        Err(Error::whole("", fault, format!("is it an image for the {device}?")))
    }

    /// Moves an image that came without addresses to where it belongs, if that can be told.
    pub(crate) fn located(mut self) -> Self {
        if self.device == Device::Xds7580 {
            (self.origin, self.entry) = crate::xds7580::locate(&self.units().collect::<Vec<_>>());
        }
        self
    }

    /// The contents of each address, from `origin` on.
    pub fn units(&self) -> impl ExactSizeIterator<Item = u32> + Clone {
        let units = self.bytes.chunks_exact(self.device.unit_bytes());
        units.map(|unit| unit.iter().fold(0, |value, &byte| value << 8 | u32::from(byte)))
    }

    /// The address after the last.
    pub fn end(&self) -> u32 {
        self.origin.saturating_add(self.units().len() as u32)
    }
}

/// What a source assembles to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assembly {
    /// What to load.
    pub image: Image,
    /// Which line made which part of [`Image::bytes`], in the order assembled. A repeated line comes once each time.
    pub lines: Vec<Line>,
    /// The value of each label and `EQU`, by its name in capitals.
    pub symbols: BTreeMap<String, i64>,
    /// The order programs of a deck that also has its host's code. Other sources have none.
    pub programs: Vec<OrderProgram>,
    /// The index of the one that [`assemble_to_run`](crate::assemble_to_run) has made the image start.
    pub shown: Option<usize>,
    /// What was left out.
    pub notes: Vec<String>,
}

/// One of a deck's order programs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OrderProgram {
    /// That of its `GINIT` or its first order.
    pub label: Option<String>,
    /// Where it begins in the source, from 1.
    pub line: u32,
}

impl fmt::Display for OrderProgram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at line {}", self.label.as_deref().unwrap_or("the one"), self.line)
    }
}

/// The place of one statement in the source and in the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Line {
    /// The line of the source where it begins, from 1.
    pub number: u32,
    /// The first address that it fills.
    pub address: u32,
    /// How many it fills.
    pub length: u32,
}
