//! Effective addresses, and memory as an instruction sees it. Words 0 to 15 are the current registers.

use beam::Time;

use crate::instruction::{ADDRESS_MASK, Instruction, Size};
use crate::psd::{Result, Trap};
use crate::{Bus, Sigma5};

/// The processor during one instruction.
pub(crate) struct Cycle<'a, B: ?Sized> {
    pub sigma: &'a mut Sigma5,
    pub bus: &'a mut B,
    /// When the instruction began.
    pub now: Time,
}

impl<B: Bus + ?Sized> Cycle<'_, B> {
    #[inline]
    pub(crate) fn read(&self, address: u32) -> Result<u32> {
        match address & ADDRESS_MASK {
            register @ 0..16 => Ok(self.sigma.registers[register as usize]),
            address => self.bus.read(address).ok_or(Trap::NONEXISTENT_MEMORY),
        }
    }

    /// The word at an address where it may also store.
    #[inline]
    pub(crate) fn read_to_write(&self, address: u32) -> Result<u32> {
        let (address, key) = (address & ADDRESS_MASK, u32::from(self.sigma.psd.write_key));
        if key != 0 && address >= 16 {
            let page = address / 512;
            let lock = self.sigma.write_locks[page as usize / 16] >> (30 - page % 16 * 2) & 3;
            if lock != 0 && lock != key {
                let also = self.read(address).err().map_or(0, |trap| trap.code);
                return Err(Trap::nonallowed(Trap::PROTECTED.code | also));
            }
        }
        self.read(address)
    }

    #[inline]
    pub(crate) fn write(&mut self, address: u32, word: u32) -> Result {
        self.read_to_write(address)?;
        match address & ADDRESS_MASK {
            register @ 0..16 => self.sigma.registers[register as usize] = word,
            address => self.bus.write(address, word),
        }
        Ok(())
    }

    pub(crate) fn read_doubleword(&self, address: u32) -> Result<u64> {
        Ok(u64::from(self.read(address & !1)?) << 32 | u64::from(self.read(address | 1)?))
    }

    pub(crate) fn write_doubleword(&mut self, address: u32, doubleword: u64) -> Result {
        self.write(address & !1, (doubleword >> 32) as u32)?;
        self.write(address | 1, doubleword as u32)
    }

    /// The reference address, or the one that it points to.
    #[inline]
    pub(crate) fn direct_address(&self, instruction: Instruction) -> Result<u32> {
        let address = instruction.address();
        Ok(if instruction.is_indirect() { self.read(address)? & ADDRESS_MASK } else { address })
    }

    #[inline]
    pub(crate) fn index(&self, instruction: Instruction) -> u32 {
        if instruction.index() == 0 { 0 } else { self.sigma.registers[instruction.index()] }
    }

    /// The effective address, in bytes. The index counts in the operand's own size.
    #[inline]
    pub(crate) fn byte_address(&self, instruction: Instruction) -> Result<u32> {
        let offset = self.index(instruction) << instruction.size() as u32;
        Ok((self.direct_address(instruction)? << 2).wrapping_add(offset) & (ADDRESS_MASK << 2 | 3))
    }

    /// The same in words.
    #[inline]
    pub(crate) fn address(&self, instruction: Instruction) -> Result<u32> {
        Ok(self.byte_address(instruction)? >> 2)
    }

    /// The operand as a word: a byte with zeros before it, or a halfword or an immediate value with its sign.
    #[inline]
    pub(crate) fn operand(&self, instruction: Instruction) -> Result<u32> {
        if instruction.is_immediate() {
            return if instruction.is_indirect() {
                Err(Trap::NONEXISTENT_INSTRUCTION)
            } else {
                Ok(instruction.value() as u32)
            };
        }
        let address = self.byte_address(instruction)?;
        let leading = self.read(address >> 2)? << (address % 4 * 8);
        Ok(match instruction.size() {
            Size::Byte => leading >> 24,
            Size::Halfword => (leading as i32 >> 16) as u32,
            Size::Word | Size::Doubleword => leading,
        })
    }

    /// Stores the low end of `value` in the effective byte, halfword or word.
    #[inline]
    pub(crate) fn store(&mut self, instruction: Instruction, value: u32) -> Result {
        let address = self.byte_address(instruction)?;
        let unused = match instruction.size() {
            Size::Byte => 24,
            Size::Halfword => 16,
            Size::Word | Size::Doubleword => return self.write(address >> 2, value),
        };
        let place = |bits: u32| bits << unused >> (address % 4 * 8);
        self.write(address >> 2, self.read_to_write(address >> 2)? & !place(!0) | place(value))
    }

    pub(crate) fn doubleword(&self, instruction: Instruction) -> Result<u64> {
        self.read_doubleword(self.address(instruction)?)
    }

    /// R and Ru1. An odd R is both.
    pub(crate) fn pair(&self, r: usize) -> u64 {
        u64::from(self.sigma.registers[r]) << 32 | u64::from(self.sigma.registers[r | 1])
    }

    /// An odd R is left with the high word.
    pub(crate) fn set_pair(&mut self, r: usize, doubleword: u64) {
        self.sigma.registers[r | 1] = doubleword as u32;
        self.sigma.registers[r] = (doubleword >> 32) as u32;
    }
}
