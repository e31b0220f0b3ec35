use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::systems::Setting;
use crate::{Device, Error, System};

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
    /// xds7580: which of the error codes 5 and 6 is X's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overflow_codes: Option<OverflowCodes>,
    /// ta22: the size of the user area in each memory.
    pub user_bytes: Option<u32>,
    /// ta22: the German character set, DIN 66003.
    pub german: bool,
}

/// How a 7580's two overflow codes are wired.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum OverflowCodes {
    /// 5 is X's, as its manual says.
    Manual,
    /// 6 is X's, as Xerox's diagnostic program expects.
    Diagnostic,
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
            overflow_codes: self.overflow_codes.or(defaults.overflow_codes),
            user_bytes: self.user_bytes.or(defaults.user_bytes),
            german: self.german || defaults.german,
        }
    }

    /// Checks that `device` has each option that is set, and that its value is in range.
    pub fn check(&self, device: Device) -> Result<(), Error> {
        let in_range = |flag: &str, value: u32, range: &RangeInclusive<u32>| {
            let (least, most) = (range.start(), range.end());
            let refusal = || Error::invalid(format!("--{flag} is {value}, but the {device} takes {least} to {most}"));
            range.contains(&value).then_some(()).ok_or_else(refusal)
        };
        in_range("consoles", self.consoles.unwrap_or(1), &(1..=device.consoles().len() as u32))?;
        for System { device: owner, settings, .. } in System::all() {
            for Setting { flag, value, range } in *settings {
                match value(self) {
                    Some(_) if *owner != device => {
                        return Err(Error::invalid(format!("--{flag} is for the {owner}, not the {device}")));
                    }
                    Some(value) => in_range(flag, value, range)?,
                    None => {}
                }
            }
        }
        Ok(())
    }
}
