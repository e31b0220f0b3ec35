use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::{Device, Error};

/// How a machine is installed. What is `None` takes the device's default.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// How many consoles it has.
    pub consoles: Option<u32>,
    /// ibm2250: the length of each display's cable.
    pub cable_feet: Option<u32>,
    /// xds7580: the five memory boundary switches.
    pub boundary: Option<u32>,
    /// xds7580: the size of the host's memory.
    pub memory_words: Option<u32>,
    /// xds7580: direct I/O in a Sigma 2/3's 16-bit halves.
    pub halfwords: bool,
    /// ta22: the size of the user area in each memory.
    pub user_bytes: Option<u32>,
    /// ta22: the German character set, DIN 66003.
    pub german: bool,
}

impl Options {
    /// The defaults, with this many consoles.
    pub fn with_consoles(consoles: u32) -> Self {
        Self { consoles: Some(consoles), ..Self::default() }
    }

    /// These options, with `defaults` for those that they leave open.
    pub fn or(&self, defaults: &Self) -> Self {
        Self {
            consoles: self.consoles.or(defaults.consoles),
            cable_feet: self.cable_feet.or(defaults.cable_feet),
            boundary: self.boundary.or(defaults.boundary),
            memory_words: self.memory_words.or(defaults.memory_words),
            halfwords: self.halfwords || defaults.halfwords,
            user_bytes: self.user_bytes.or(defaults.user_bytes),
            german: self.german || defaults.german,
        }
    }

    /// Checks that `device` has each option that is set, and that its value is in range.
    pub fn check(&self, device: Device) -> Result<(), Error> {
        let most_consoles = match device {
            Device::Ibm2250 => 4,
            Device::Cdc270 => 3,
            Device::Xds7580 => 16,
            Device::Ta22 => 1,
        };
        let check = |name: &str, value: Option<u32>, owner: Device, range: RangeInclusive<u32>| match value {
            Some(_) if owner != device => Err(Error::invalid(format!("--{name} is for the {owner}, not the {device}"))),
            Some(value) if !range.contains(&value) => {
                let (least, most) = range.into_inner();
                Err(Error::invalid(format!("--{name} is {value}, but the {device} takes {least} to {most}")))
            }
            _ => Ok(()),
        };
        check("consoles", self.consoles, device, 1..=most_consoles)?;
        check("cable-feet", self.cable_feet, Device::Ibm2250, 0..=2000)?;
        check("boundary", self.boundary, Device::Xds7580, 0..=31)?;
        check("memory-words", self.memory_words, Device::Xds7580, 1..=131_072)?;
        check("halfwords", self.halfwords.then_some(1), Device::Xds7580, 1..=1)?;
        check("user-bytes", self.user_bytes, Device::Ta22, 16..=65_536)?;
        check("german", self.german.then_some(1), Device::Ta22, 1..=1)
    }
}
