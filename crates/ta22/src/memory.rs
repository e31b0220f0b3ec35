//! The basic machine's two user areas.

use std::fmt;
use std::ops::Range;

use crate::{ErrorCode, Operand};

/// The length of a register.
///
/// Assumed: register `vr` is the 8 bytes at data address 8 × `vr`. The chapter names registers but does not place them.
pub const REGISTER_BYTES: usize = 8;

/// One of the basic machine's memories: a command's `r` bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Space {
    /// `r` = 0. It holds the registers, the communication area and the image memory.
    #[default]
    Data,
    /// `r` = 1.
    Program,
}

/// Some of the bytes asked for lie past the end of a user area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutsideUserArea {
    address: usize,
    count: usize,
    user_bytes: usize,
}

impl fmt::Display for OutsideUserArea {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { address, count, user_bytes } = self;
        write!(f, "{count} bytes at address {address} do not fit in the user area of {user_bytes} bytes")
    }
}

impl std::error::Error for OutsideUserArea {}

impl From<OutsideUserArea> for ErrorCode {
    fn from(_: OutsideUserArea) -> Self {
        Self::Gj
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Memory([Vec<u8>; 2]);

impl Memory {
    pub(crate) fn new(user_bytes: usize) -> Self {
        Self([vec![0; user_bytes], vec![0; user_bytes]])
    }

    pub(crate) fn all(&self, space: Space) -> &[u8] {
        &self.0[space as usize]
    }

    pub(crate) fn read(&self, space: Space, address: usize, count: usize) -> Result<&[u8], OutsideUserArea> {
        Ok(&self.all(space)[self.range(address, count)?])
    }

    pub(crate) fn write(&mut self, space: Space, address: usize, data: &[u8]) -> Result<(), OutsideUserArea> {
        let range = self.range(address, data.len())?;
        self.all_mut(space)[range].copy_from_slice(data);
        Ok(())
    }

    pub(crate) fn all_mut(&mut self, space: Space) -> &mut [u8] {
        &mut self.0[space as usize]
    }

    /// Assumed: an indirect operand's value is its register's last two bytes, in binary, the high one first.
    pub(crate) fn value(&self, operand: Operand) -> Result<usize, OutsideUserArea> {
        match operand {
            Operand::Direct(value) => Ok(value.into()),
            Operand::Indirect(register) => {
                let bytes = self.read(Space::Data, usize::from(register) * REGISTER_BYTES, REGISTER_BYTES)?;
                Ok(u16::from_be_bytes([bytes[REGISTER_BYTES - 2], bytes[REGISTER_BYTES - 1]]).into())
            }
        }
    }

    fn range(&self, address: usize, count: usize) -> Result<Range<usize>, OutsideUserArea> {
        let user_bytes = self.all(Space::Data).len();
        match address.checked_add(count) {
            Some(end) if end <= user_bytes => Ok(address..end),
            _ => Err(OutsideUserArea { address, count, user_bytes }),
        }
    }
}
