//! The display systems. Each has a folder with its descriptor, its channel, its port and its link methods.

pub(crate) mod cdc270;
pub(crate) mod ibm2250;
pub(crate) mod ta22;
pub(crate) mod xds7580;

use std::ops::{Range, RangeInclusive};
use std::sync::LazyLock;

use crate::port::Port;
use crate::routes::Routes;
use crate::{Device, Error, Options};

/// All that is said of a display system above its hardware and its assembler.
pub struct System {
    /// Its name on the command line and the link, its memory, and its consoles' numbers.
    pub device: Device,
    /// What its makers called it.
    pub name: &'static str,
    /// When it came out, if that is known.
    pub year: Option<u16>,
    /// Two sentences on what it was.
    pub about: &'static str,
    /// The options that it has beside `consoles`.
    pub(crate) settings: &'static [Setting],
    /// Makes one that has just been switched on. The options have been checked.
    pub(crate) switch_on: fn(&Options) -> Result<Box<dyn Port>, Error>,
    /// The link methods that its port answers.
    pub(crate) routes: LazyLock<Routes>,
}

/// One of the [`Options`], as a system takes it. One that is only on or off is 1 when it is on.
pub(crate) struct Setting {
    pub flag: &'static str,
    pub value: fn(&Options) -> Option<u32>,
    pub range: RangeInclusive<u32>,
}

impl System {
    /// The descriptor of `device`.
    pub fn of(device: Device) -> &'static Self {
        match device {
            Device::Ibm2250 => &ibm2250::SYSTEM,
            Device::Cdc270 => &cdc270::SYSTEM,
            Device::Xds7580 => &xds7580::SYSTEM,
            Device::Ta22 => &ta22::SYSTEM,
        }
    }

    /// Every system, in the gallery's order.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        Device::ALL.into_iter().map(Self::of)
    }

    /// The numbers of its first `count` consoles, or of as many as it can have.
    pub fn consoles(&self, count: u32) -> Range<u8> {
        let all = self.device.consoles();
        *all.start()..*all.start() + count.min(all.len() as u32) as u8
    }

    /// How many consoles it takes for there to be one with this number.
    pub fn consoles_up_to(&self, console: u8) -> u32 {
        (*self.device.consoles().start()..=console).len() as u32
    }
}

/// A kind of channel, by which a [`HostProgram`](crate::HostProgram) says what machine it is for.
pub trait Channel {
    /// The system that has it.
    const DEVICE: Device;

    /// What the program is given.
    type Access<'a>;

    /// The channel in `interface`, if it is of this kind.
    fn of(interface: Interface<'_>) -> Option<Self::Access<'_>>;
}

/// All that a host program can touch: what the real host computer had.
#[non_exhaustive]
pub enum Interface<'a> {
    /// A System/360 channel.
    Ibm2250(&'a mut dyn ::ibm2250::Channel),
    /// A 3200's 3207 channel.
    Cdc270(&'a mut dyn ::cdc270::Channel),
    /// A Sigma's memory, direct I/O and interrupt levels.
    Xds7580(&'a mut dyn ::xds7580::Channel),
    /// A TA 22's user areas, display commands and keyboard.
    Ta22(&'a mut dyn ::ta22::Channel),
}

/// Declares the [`Channel`] that is one variant of [`Interface`].
macro_rules! channel {
    ($(#[$doc:meta])* $name:ident: $variant:ident, $access:path) => {
        $(#[$doc])*
        #[derive(Debug)]
        pub enum $name {}

        impl crate::Channel for $name {
            const DEVICE: crate::Device = crate::Device::$variant;
            type Access<'a> = &'a mut dyn $access;

            fn of(interface: crate::Interface<'_>) -> Option<Self::Access<'_>> {
                if let crate::Interface::$variant(channel) = interface { Some(channel) } else { None }
            }
        }
    };
}

use channel;
