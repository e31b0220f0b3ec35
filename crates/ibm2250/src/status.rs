//! The status byte (Table 7) and the sense bytes (Table 9).

use std::fmt;
use std::ops::{BitOr, BitOrAssign};

/// Gives a type of named bits its constants, `|`, `has`, and a `Display` that lists the names.
macro_rules! named_bits {
    ($type:ident: $($constant:ident = $bit:literal $name:literal,)*) => {
        impl $type {
            /// No bit at all.
            pub const NONE: Self = Self(0);
            $(#[doc = concat!($name, ".")] pub const $constant: Self = Self($bit);)*

            /// Whether every bit of `bits` is set.
            pub const fn has(self, bits: Self) -> bool {
                self.0 & bits.0 == bits.0
            }
        }

        impl BitOr for $type {
            type Output = Self;
            fn bitor(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }

        impl BitOrAssign for $type {
            fn bitor_assign(&mut self, other: Self) {
                self.0 |= other.0;
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let all = [$((Self::$constant, $name)),*];
                let names: Vec<_> = all.into_iter().filter(|&(bit, _)| self.has(bit)).map(|(_, name)| name).collect();
                if names.is_empty() { f.write_str("none") } else { f.write_str(&names.join(", ")) }
            }
        }
    };
}

/// The status byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Status(pub u8);

named_bits! { Status:
    ATTENTION = 0x80 "Attention",
    STATUS_MODIFIER = 0x40 "Status Modifier",
    CONTROL_UNIT_END = 0x20 "Control Unit End",
    BUSY = 0x10 "Busy",
    CHANNEL_END = 0x08 "Channel End",
    DEVICE_END = 0x04 "Device End",
    UNIT_CHECK = 0x02 "Unit Check",
}

impl Status {
    /// Channel End and Device End: how a command ends when all is well.
    pub const DONE: Self = Self(Self::CHANNEL_END.0 | Self::DEVICE_END.0);
}

/// Sense bytes 0 and 1. Bytes 2 and 3 are a buffer address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sense(pub u16);

named_bits! { Sense:
    COMMAND_REJECT = 0x8000 "Command Reject",
    BUS_OUT_CHECK = 0x2000 "Bus Out Check",
    EQUIPMENT_CHECK = 0x1000 "Equipment Check",
    DATA_CHECK = 0x0800 "Data Check",
    BUFFER_RUNNING = 0x0200 "Buffer Running",
    LIGHT_PEN_DETECT = 0x0080 "Light Pen Detect",
    END_ORDER_SEQUENCE = 0x0040 "End Order Sequence",
    CHARACTER_MODE = 0x0020 "Character Mode",
    OUTPUT_CHECK = 0x0004 "2840 Output Check",
    INPUT_CHECK = 0x0002 "2840 Input Check",
}

impl Sense {
    /// The bits and the address in the four bytes that a Sense command returns.
    pub const fn decode([a, b, c, d]: [u8; 4]) -> (Self, u16) {
        (Self(u16::from_be_bytes([a, b])), u16::from_be_bytes([c, d]))
    }

    /// The four bytes for these bits and an address.
    pub const fn encode(self, address: u16) -> [u8; 4] {
        let ([a, b], [c, d]) = (self.0.to_be_bytes(), address.to_be_bytes());
        [a, b, c, d]
    }
}
