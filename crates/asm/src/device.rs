use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// One of the four display systems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Device {
    /// The IBM 2250-3 with its 2840-2.
    Ibm2250,
    /// The CDC Digigraphic System 270.
    Cdc270,
    /// The XDS 7580.
    Xds7580,
    /// The TA 22 Display.
    Ta22,
}

/// What the assembler knows of a device's memory and consoles.
struct Facts {
    name: &'static str,
    unit_bits: u32,
    unit_name: &'static str,
    capacity: u32,
    memory_name: &'static str,
    consoles: RangeInclusive<u8>,
}

impl Device {
    /// All of them.
    pub const ALL: [Self; 4] = [Self::Ibm2250, Self::Cdc270, Self::Xds7580, Self::Ta22];

    const fn facts(self) -> Facts {
        let (name, unit_bits, unit_name, capacity, memory_name, consoles) = match self {
            Self::Ibm2250 => ("ibm2250", 8, "byte", 32 * 1024, "the buffer", 0..=3),
            Self::Cdc270 => ("cdc270", 12, "byte", 6 * 20_000, "the drum", 1..=3),
            Self::Xds7580 => ("xds7580", 32, "word", 128 * 1024, "the memory", 0..=15),
            Self::Ta22 => ("ta22", 8, "byte", 64 * 1024, "the memory", 0..=0),
        };
        Facts { name, unit_bits, unit_name, capacity, memory_name, consoles }
    }

    /// Its name on the command line and the link.
    pub const fn name(self) -> &'static str {
        self.facts().name
    }

    /// The bits at one address: a byte, the Digigraphic's 12-bit byte, or the Sigma's word.
    pub const fn unit_bits(self) -> u32 {
        self.facts().unit_bits
    }

    /// The bytes of an image that hold one address's unit, high byte first.
    pub const fn unit_bytes(self) -> usize {
        self.unit_bits().div_ceil(8) as usize
    }

    /// How many addresses an image may use. The Digigraphic's six bands follow one another, 20,000 bytes each.
    pub const fn capacity(self) -> u32 {
        self.facts().capacity
    }

    /// The numbers that its consoles may have, as in its manual.
    pub const fn consoles(self) -> RangeInclusive<u8> {
        self.facts().consoles
    }

    /// What to tell someone who has named another.
    pub(crate) fn choices() -> String {
        let [others @ .., last] = Self::ALL.map(Self::name);
        format!("the devices are {} and {last}", others.join(", "))
    }

    pub(crate) const fn memory_name(self) -> &'static str {
        self.facts().memory_name
    }

    pub(crate) const fn unit_name(self) -> &'static str {
        self.facts().unit_name
    }

    /// `units` as a raw image.
    pub(crate) fn pack(self, units: impl IntoIterator<Item = u32>) -> Vec<u8> {
        units.into_iter().flat_map(|unit| unit.to_be_bytes().into_iter().skip(4 - self.unit_bytes())).collect()
    }
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Letter case does not matter.
impl FromStr for Device {
    type Err = UnknownDevice;

    fn from_str(name: &str) -> Result<Self, UnknownDevice> {
        let found = Self::ALL.into_iter().find(|device| device.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| UnknownDevice(name.to_owned()))
    }
}

/// A name that is no [`Device`]'s.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownDevice(String);

impl fmt::Display for UnknownDevice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "there is no device `{}`: {}", self.0, Device::choices())
    }
}

impl std::error::Error for UnknownDevice {}
