//! The privileged instructions.

use crate::Bus;
use crate::instruction::{ADDRESS_MASK, Instruction, Operation};
use crate::interrupts::{EXTERNAL, Levels};
use crate::operand::Cycle;
use crate::psd::{CC1, CC2, CC3, CC4, Psd, Result, Trap};

// In the R field of LPSD and XPSD.
const LOAD_POINTER: usize = 8;
const ADD_TRAP_CODE: usize = 4;
const CLEAR_LEVEL: usize = 2;
const ARM_LEVEL: usize = 1;

impl<B: Bus + ?Sized> Cycle<'_, B> {
    fn adopt(&mut self, instruction: Instruction, new: Psd) {
        if instruction.register() & LOAD_POINTER != 0 {
            self.sigma.point_to_block(new.register_pointer);
        }
        self.sigma.psd = Psd { register_pointer: self.sigma.psd.register_pointer, ..new };
    }

    pub(crate) fn load_psd(&mut self, instruction: Instruction) -> Result {
        self.adopt(instruction, Psd::decode(self.doubleword(instruction)?));
        if instruction.register() & CLEAR_LEVEL != 0
            && let Some(location) = self.sigma.interrupts.highest_active()
        {
            self.clear(Levels::at(location), instruction.register() & ARM_LEVEL != 0);
        }
        self.sigma.settle();
        Ok(())
    }

    /// Inhibits that were set stay set. `trap_code` is 0 unless a trap has led here.
    pub(crate) fn exchange_psd(&mut self, instruction: Instruction, trap_code: u8) -> Result {
        let (address, old) = (self.address(instruction)?, self.sigma.psd);
        self.write_doubleword(address, old.encode())?;
        let mut new = Psd::decode(self.read_doubleword(address + 2)?);
        (new.inhibits, new.cc) = (new.inhibits | old.inhibits, new.cc | trap_code);
        if instruction.register() & ADD_TRAP_CODE != 0 {
            new.address = (new.address + u32::from(trap_code)) & ADDRESS_MASK;
        }
        self.adopt(instruction, new);
        self.sigma.settle();
        Ok(())
    }

    /// Arms or disarms levels, and tells the devices of those that were active.
    ///
    /// Assumed: a device holds its request until its level has been cleared, so arming that level late still finds it.
    pub(crate) fn clear(&mut self, levels: Levels, arm: bool) {
        for location in self.sigma.interrupts.clear(levels, arm).locations().filter(|&it| it >= EXTERNAL) {
            self.bus.cleared(self.now, location);
            self.sigma.has_gone_outside = true;
        }
        for location in levels.locations().filter(|&it| it >= EXTERNAL && self.bus.is_requesting(it)) {
            self.sigma.interrupts.trigger(Levels::at(location));
        }
        self.sigma.start_counting(self.now);
    }

    /// Loads one word of write locks, and comes back to itself for the next. A Sigma 5 has no map, and traps
    /// at the forms that would load one.
    pub(crate) fn move_to_memory_control(&mut self, instruction: Instruction, here: u32) -> Result {
        const COUNT: u32 = 0xFF << 24;
        const START: u32 = 0xFC << 9;
        self.direct_address(instruction)?;
        if instruction.index() != 1 {
            return Err(Trap::NONEXISTENT_INSTRUCTION);
        }
        let r = instruction.register();
        let (locks, control) = (self.read(self.sigma.registers[r])?, self.sigma.registers[r | 1]);
        let first = (control & START) >> 9;
        for offset in 0..16 {
            let page = (first + offset) % 256;
            let (word, place) = (&mut self.sigma.write_locks[page as usize / 16], 30 - page % 16 * 2);
            *word = *word & !(3 << place) | (locks >> (30 - offset * 2) & 3) << place;
        }
        self.sigma.registers[r] = self.sigma.registers[r].wrapping_add(1);
        let control = self.sigma.registers[r | 1].wrapping_sub(1 << 24) & !START | (first + 16) << 9 & START;
        self.sigma.registers[r | 1] = control;
        if control & COUNT != 0 {
            self.sigma.psd.address = here;
        }
        Ok(())
    }

    pub(crate) fn read_direct(&mut self, r: usize, address: u16) {
        // Inside the processor nothing drives the data lines, and no memory module has a fault to show.
        let mut data = 0;
        match address {
            ..0x1000 => self.sigma.psd.cc = self.sigma.sense_switches,
            0x1000..0x2000 => {}
            _ => {
                let cc;
                (data, cc) = self.bus.read_direct(self.now, address);
                self.answered(cc);
            }
        }
        if r != 0 {
            self.sigma.registers[r] = data;
        }
    }

    /// Assumed: the alarm, and the other controls of mode 0, do nothing.
    pub(crate) fn write_direct(&mut self, r: usize, address: u16) {
        let inhibits = address as u8 & 7;
        match address {
            0x0020..0x0030 => self.sigma.psd.inhibits &= !inhibits,
            0x0030..0x0040 => self.sigma.psd.inhibits |= inhibits,
            ..0x1000 => {}
            0x1000..0x2000 => self.control_levels(address, self.sigma.registers[r] as u16),
            _ => {
                let cc = self.bus.write_direct(self.now, address, if r == 0 { 0 } else { self.sigma.registers[r] });
                return self.answered(cc);
            }
        }
        if address < 0x1000 {
            self.sigma.psd.cc = self.sigma.sense_switches;
        }
        self.sigma.settle();
    }

    fn answered(&mut self, cc: u8) {
        self.sigma.psd.set(CC3 | CC4, cc & (CC3 | CC4));
        self.sigma.has_gone_outside = true;
    }

    fn control_levels(&mut self, address: u16, bits: u16) {
        let Some(levels) = Levels::named(usize::from(address & 0xF), bits) else { return };
        match address >> 8 & 7 {
            1 => self.clear(levels, false),
            code @ (2 | 3) => {
                self.clear(levels, true);
                self.sigma.interrupts.enable(levels, code == 2);
            }
            code @ (4 | 5) => self.sigma.interrupts.enable(levels, code == 4),
            6 => self.sigma.interrupts.enable_only(levels),
            7 => self.sigma.interrupts.trigger(levels),
            _ => {}
        }
    }

    /// R0 names the first command. An even R gets the command's address, and Ru1 the status and the count.
    pub(crate) fn input_output(&mut self, operation: Operation, r: usize, address: u32) {
        let (iop, first_command) = (&mut self.sigma.iop, self.sigma.registers[0]);
        let answer = match operation {
            Operation::AIO => iop.acknowledge(),
            _ => iop.instruction(operation, address & 0x7FF, first_command, self.now, self.bus),
        };
        self.sigma.psd.set(CC1 | CC2, answer.map_or(CC1 | CC2, |answer| answer.cc));
        match answer.filter(|_| r != 0) {
            Some(answer) if operation == Operation::AIO => self.sigma.registers[r] = answer.status,
            Some(answer) => (self.sigma.registers[r], self.sigma.registers[r | 1]) = (answer.command, answer.status),
            None => {}
        }
        self.sigma.settle();
    }
}
