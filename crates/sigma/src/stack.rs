//! Moves of several registers, and the push-down stacks.

use crate::Bus;
use crate::instruction::{Instruction, Operation};
use crate::operand::Cycle;
use crate::psd::{CC1, CC2, CC3, CC4, Result, Trap, bit};

/// In each half of a stack pointer's second word, the count. The bit above it inhibits the trap.
const COUNT: u32 = 0x7FFF;

impl<B: Bus + ?Sized> Cycle<'_, B> {
    /// The condition code says how many registers move, and 0 means all.
    fn register_count(&self) -> u32 {
        if self.sigma.psd.cc == 0 { 16 } else { self.sigma.psd.cc.into() }
    }

    pub(crate) fn load_multiple(&mut self, instruction: Instruction) -> Result {
        let (address, count) = (self.address(instruction)?, self.register_count());
        self.read(address + count - 1)?;
        (0..count).try_for_each(|offset| self.load_next(instruction, address, offset))
    }

    pub(crate) fn store_multiple(&mut self, instruction: Instruction) -> Result {
        self.store_registers(instruction, self.address(instruction)?, self.register_count())
    }

    fn load_next(&mut self, instruction: Instruction, address: u32, offset: u32) -> Result {
        self.sigma.registers[(instruction.register() + offset as usize) % 16] =
            self.read(address.wrapping_add(offset))?;
        Ok(())
    }

    /// Assumed: nothing is stored unless the last word can be, so that a trapped instruction can be tried again.
    fn store_registers(&mut self, instruction: Instruction, address: u32, count: u32) -> Result {
        self.read_to_write(address.wrapping_add(count - 1))?;
        (0..count).try_for_each(|offset| {
            let word = self.sigma.registers[(instruction.register() + offset as usize) % 16];
            self.write(address.wrapping_add(offset), word)
        })
    }

    /// The pointer is the top's address, the space left and the words held.
    pub(crate) fn work_stack(&mut self, operation: Operation, instruction: Instruction) -> Result {
        let at = self.address(instruction)? & !1;
        let (top, counts) = (self.read_to_write(at)?, self.read_to_write(at + 1)?);
        let change = match operation {
            Operation::PSW => 1,
            Operation::PLW => -1,
            Operation::PSM => self.register_count() as i32,
            Operation::PLM => -(self.register_count() as i32),
            _ => (self.sigma.registers[instruction.register()] as i16).into(),
        };
        let (space, words) = (counts >> 16 & COUNT, counts & COUNT);
        let (new_space, new_words) = (space.wrapping_add_signed(-change), words.wrapping_add_signed(change));
        let limits = |space: u32, words: u32| bit(space == 0, CC2) | bit(words == 0, CC4);
        if (new_space > COUNT && counts & 1 << 31 == 0) || (new_words > COUNT && counts & 1 << 15 == 0) {
            return Err(Trap::STACK_LIMIT);
        }
        if new_space > COUNT || new_words > COUNT {
            self.sigma.psd.cc = bit(new_space > COUNT, CC1) | bit(new_words > COUNT, CC3) | limits(space, words);
            return Ok(());
        }
        let (new_top, count) = (top.wrapping_add_signed(change), change.unsigned_abs());
        match operation {
            Operation::PSW | Operation::PSM => self.store_registers(instruction, top.wrapping_add(1), count)?,
            Operation::PLW | Operation::PLM => {
                let first = new_top.wrapping_add(1);
                self.read(first)?;
                (0..count).rev().try_for_each(|offset| self.load_next(instruction, first, offset))?;
            }
            _ => {}
        }
        self.sigma.psd.cc = limits(new_space, new_words);
        self.write(at, new_top)?;
        self.write(at + 1, counts & 0x8000_8000 | new_space << 16 | new_words)
    }
}
