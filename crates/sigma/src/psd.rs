//! The program status doubleword, and the traps.

use std::cmp::Ordering;

use crate::instruction::ADDRESS_MASK;

pub(crate) const CC1: u8 = 8;
pub(crate) const CC2: u8 = 4;
pub(crate) const CC3: u8 = 2;
pub(crate) const CC4: u8 = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Psd {
    pub cc: u8,
    /// FS, FZ and FN.
    pub floating: u8,
    pub slave: bool,
    /// DM, which a Sigma 5 only keeps.
    pub decimal_mask: bool,
    /// AM: a fixed-point overflow traps.
    pub arithmetic_mask: bool,
    pub address: u32,
    pub write_key: u8,
    /// CI, II and EI.
    pub inhibits: u8,
    pub register_pointer: u8,
}

impl Psd {
    pub(crate) fn encode(self) -> u64 {
        let modes = u8::from(self.slave) << 7 | u8::from(self.decimal_mask) << 5 | u8::from(self.arithmetic_mask) << 4;
        let (first, fifth) = (self.cc << 4 | self.floating, self.write_key << 4 | self.inhibits);
        let rest = u64::from(self.address) << 32 | u64::from(self.register_pointer) << 4;
        u64::from_be_bytes([first, modes, 0, 0, fifth, 0, 0, 0]) | rest
    }

    pub(crate) fn decode(doubleword: u64) -> Self {
        let [first, modes, _, _, fifth, ..] = doubleword.to_be_bytes();
        Self {
            cc: first >> 4,
            floating: first & 7,
            slave: modes & 0x80 != 0,
            decimal_mask: modes & 0x20 != 0,
            arithmetic_mask: modes & 0x10 != 0,
            address: (doubleword >> 32) as u32 & ADDRESS_MASK,
            write_key: fifth >> 4 & 3,
            inhibits: fifth & 7,
            register_pointer: register_pointer(doubleword as u32),
        }
    }

    /// Replaces the bits of the condition code that are in `mask`.
    #[inline]
    pub(crate) fn set(&mut self, mask: u8, bits: u8) {
        self.cc = self.cc & !mask | bits;
    }
}

/// Bits 23 to 27.
pub(crate) fn register_pointer(word: u32) -> u8 {
    (word >> 4) as u8 & 0x1F
}

/// CC3 for greater, and CC4 for less.
#[inline]
pub(crate) fn ordering<T: Ord>(left: T, right: T) -> u8 {
    match left.cmp(&right) {
        Ordering::Less => CC4,
        Ordering::Equal => 0,
        Ordering::Greater => CC3,
    }
}

#[inline]
pub(crate) fn bit(on: bool, bit: u8) -> u8 {
    if on { bit } else { 0 }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Trap {
    pub location: u8,
    /// It is merged into the new condition code, and may be added to the new address.
    pub code: u8,
}

impl Trap {
    pub(crate) const NONEXISTENT_INSTRUCTION: Self = Self::nonallowed(CC1);
    pub(crate) const NONEXISTENT_MEMORY: Self = Self::nonallowed(CC2);
    pub(crate) const PRIVILEGED: Self = Self::nonallowed(CC3);
    pub(crate) const PROTECTED: Self = Self::nonallowed(CC4);
    pub(crate) const STACK_LIMIT: Self = Self { location: 0x42, code: 0 };
    pub(crate) const FIXED_OVERFLOW: Self = Self { location: 0x43, code: 0 };
    pub(crate) const FLOATING_FAULT: Self = Self { location: 0x44, code: 0 };

    pub(crate) const fn nonallowed(code: u8) -> Self {
        Self { location: 0x40, code }
    }

    pub(crate) fn name(self) -> &'static str {
        match (self.location, self.code) {
            (0x40, CC1..) => "a nonexistent instruction",
            (0x40, CC2..) => "an address with no memory",
            (0x40, CC3..) => "a privileged instruction in slave mode",
            (0x40, _) => "a store into locked memory",
            (0x42, _) => "a stack at its limit",
            (0x43, _) => "a fixed-point overflow",
            (0x44, _) => "a floating-point fault",
            _ => "a call",
        }
    }
}

pub(crate) type Result<T = ()> = std::result::Result<T, Trap>;
