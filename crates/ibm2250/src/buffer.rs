//! The 2840's core buffer. Beside its eight bits, each byte has a cursor bit and a parity bit.

use crate::{BUFFER_BYTES, SET_MODE};

/// The address `by` bytes after `address`, with wrap-around.
#[inline]
pub(crate) const fn offset(address: u16, by: i16) -> u16 {
    address.wrapping_add_signed(by) % BUFFER_BYTES as u16
}

/// Where a transfer to `address` begins to look for an order: there, or at the next even address.
#[inline]
pub(crate) const fn next_even(address: u16) -> u16 {
    offset(address, 1) & !1
}

#[inline]
const fn index(address: u16) -> usize {
    address as usize % BUFFER_BYTES
}

/// One bit for each byte.
#[derive(Clone, Debug)]
struct Plane {
    words: Box<[u64; BUFFER_BYTES / 64]>,
    ones: u32,
}

impl Plane {
    fn new() -> Self {
        Self { words: Box::new([0; _]), ones: 0 }
    }

    #[inline]
    fn get(&self, address: u16) -> bool {
        self.words[index(address) / 64] >> (address % 64) & 1 != 0
    }

    fn set(&mut self, address: u16, on: bool) {
        if self.get(address) != on {
            self.words[index(address) / 64] ^= 1 << (address % 64);
            self.ones = if on { self.ones + 1 } else { self.ones - 1 };
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Buffer {
    bytes: Box<[u8; BUFFER_BYTES]>,
    cursors: Plane,
    bad_parity: Plane,
}

impl Buffer {
    pub(crate) fn new() -> Self {
        Self { bytes: Box::new([0; _]), cursors: Plane::new(), bad_parity: Plane::new() }
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &*self.bytes
    }

    #[inline]
    pub(crate) fn byte(&self, address: u16) -> u8 {
        self.bytes[index(address)]
    }

    /// The even-odd pair that holds `address`: what one access fetches.
    #[inline]
    pub(crate) fn pair(&self, address: u16) -> [u8; 2] {
        [self.byte(address & !1), self.byte(address | 1)]
    }

    pub(crate) fn starts_order(&self, address: u16) -> bool {
        address.is_multiple_of(2) && self.byte(address) == SET_MODE
    }

    /// Writing a byte takes away its cursor and mends its parity.
    pub(crate) fn write(&mut self, address: u16, byte: u8) {
        self.bytes[index(address)] = byte;
        self.cursors.set(address, false);
        self.bad_parity.set(address, false);
    }

    /// Writes whole pairs, as an order does: the low bit of the address is not looked at.
    pub(crate) fn write_pairs(&mut self, address: u16, bytes: &[u8]) {
        for (n, &byte) in (0..).zip(bytes) {
            self.write(offset(address & !1, n), byte);
        }
    }

    #[inline]
    pub(crate) fn has_cursor(&self, address: u16) -> bool {
        self.cursors.get(address)
    }

    pub(crate) fn has_any_cursor(&self) -> bool {
        self.cursors.ones > 0
    }

    /// A pair has room for one cursor, so this takes away the other byte's.
    pub(crate) fn insert_cursor(&mut self, address: u16) {
        self.cursors.set(address ^ 1, false);
        self.cursors.set(address, true);
    }

    pub(crate) fn remove_cursor(&mut self, address: u16) {
        self.cursors.set(address, false);
    }

    pub(crate) fn spoil_parity(&mut self, address: u16) {
        self.bad_parity.set(address, true);
    }

    /// The first of `length` bytes from `address` whose parity is bad.
    #[inline]
    pub(crate) fn parity_error(&self, address: u16, length: u16) -> Option<u16> {
        if self.bad_parity.ones == 0 {
            return None;
        }
        (0..length.cast_signed()).map(|n| offset(address, n)).find(|&at| self.bad_parity.get(at))
    }
}
