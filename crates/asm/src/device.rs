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

impl Device {
    /// All of them.
    pub const ALL: [Self; 4] = [Self::Ibm2250, Self::Cdc270, Self::Xds7580, Self::Ta22];

    /// Its name on the command line and the link.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ibm2250 => "ibm2250",
            Self::Cdc270 => "cdc270",
            Self::Xds7580 => "xds7580",
            Self::Ta22 => "ta22",
        }
    }

    /// The bits at one address: a byte, the Digigraphic's 12-bit byte, or the Sigma's word.
    pub const fn unit_bits(self) -> u32 {
        match self {
            Self::Ibm2250 | Self::Ta22 => 8,
            Self::Cdc270 => 12,
            Self::Xds7580 => 32,
        }
    }

    /// The bytes of an image that hold one address's unit, high byte first.
    pub const fn unit_bytes(self) -> usize {
        self.unit_bits().div_ceil(8) as usize
    }

    /// How many addresses an image may use. The Digigraphic's six bands follow one another, 20,000 bytes each.
    pub const fn capacity(self) -> u32 {
        match self {
            Self::Ibm2250 => 32 * 1024,
            Self::Cdc270 => 6 * 20_000,
            Self::Xds7580 => 128 * 1024,
            Self::Ta22 => 64 * 1024,
        }
    }

    /// The numbers that its consoles may have.
    pub(crate) const fn consoles(self) -> RangeInclusive<u8> {
        match self {
            Self::Ibm2250 => 0..=3,
            Self::Cdc270 => 1..=3,
            Self::Xds7580 => 0..=15,
            Self::Ta22 => 0..=0,
        }
    }

    pub(crate) const fn memory_name(self) -> &'static str {
        match self {
            Self::Ibm2250 => "the buffer",
            Self::Cdc270 => "the drum",
            Self::Xds7580 | Self::Ta22 => "the memory",
        }
    }

    pub(crate) const fn unit_name(self) -> &'static str {
        if matches!(self, Self::Xds7580) { "word" } else { "byte" }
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
        write!(f, "there is no device `{}`: the devices are ibm2250, cdc270, xds7580 and ta22", self.0)
    }
}

impl std::error::Error for UnknownDevice {}
