//! What each instruction does, and the fixed-point arithmetic.

use crate::Bus;
use crate::instruction::Operation::*;
use crate::instruction::{ADDRESS_MASK, Instruction, Size};
use crate::operand::Cycle;
use crate::processor::State;
use crate::psd::{CC1, CC2, CC3, CC4, Result, Trap, bit, ordering, register_pointer};

/// CC3 and CC4, which give a result's sign or a comparison.
const SIGN: u8 = CC3 | CC4;

impl<B: Bus + ?Sized> Cycle<'_, B> {
    /// Carries out `instruction`, which is at `here` or which the EXU there has named. The address has moved on already.
    #[inline]
    pub(crate) fn execute(&mut self, instruction: Instruction, here: u32) -> Result {
        let is_forbidden = self.sigma.psd.slave && instruction.is_privileged();
        let operation = match instruction.operation() {
            Some(_) if is_forbidden => return Err(Trap::PRIVILEGED),
            Some(operation) => operation,
            None => return Err(Trap::nonallowed(CC1 | bit(is_forbidden, CC3))),
        };
        let r = instruction.register();
        let (own, mask) = (self.sigma.registers[r], self.sigma.registers[r | 1]);
        match operation {
            LI | LB | LH | LW => self.load(r, self.operand(instruction)?),
            LCH => self.load(r, self.operand(instruction)?.wrapping_neg()),
            LAH => self.load(r, (self.operand(instruction)? as i32).unsigned_abs()),
            LCW | LAW => {
                let word = self.operand(instruction)? as i32;
                self.load(r, if operation == LCW { word.wrapping_neg() } else { word.wrapping_abs() } as u32);
                self.overflow(word == i32::MIN)?;
            }
            LS => self.load(r, own & !mask | self.operand(instruction)? & mask),
            LD => self.load_pair(r, self.doubleword(instruction)?),
            LCD | LAD => {
                let value = self.doubleword(instruction)? as i64;
                self.load_pair(r, if operation == LCD { value.wrapping_neg() } else { value.wrapping_abs() } as u64);
                self.overflow(value == i64::MIN)?;
            }
            LCFI | LCF => {
                let (byte, psd) = (self.operand(instruction)? as u8, &mut self.sigma.psd);
                psd.cc = if r & 2 == 0 { psd.cc } else { byte >> 4 };
                psd.floating = if r & 1 == 0 { psd.floating } else { byte & 7 };
            }
            XW => {
                let word = self.operand(instruction)?;
                self.store(instruction, own)?;
                self.load(r, word);
            }
            STB | STW => self.store(instruction, own)?,
            STH => {
                self.store(instruction, own)?;
                self.sigma.psd.set(CC2, bit(i16::try_from(own as i32).is_err(), CC2));
            }
            STD => self.write_doubleword(self.address(instruction)?, self.pair(r))?,
            STS => self.store(instruction, self.operand(instruction)? & !mask | own & mask)?,
            STCF => self.store(instruction, u32::from(self.sigma.psd.cc << 4 | self.sigma.psd.floating))?,
            LM => self.load_multiple(instruction)?,
            STM => self.store_multiple(instruction)?,
            PSW | PLW | PSM | PLM | MSP => self.work_stack(operation, instruction)?,

            ANLZ => self.analyze(r, Instruction(self.operand(instruction)?))?,
            INT => {
                let word = self.operand(instruction)?;
                self.sigma.psd.cc = (word >> 28) as u8;
                self.sigma.registers[r] = word >> 16 & 0xFFF;
                self.sigma.registers[r | 1] = word & 0xFFFF;
            }

            AI | AH | AW | SH | SW => {
                self.sigma.registers[r] = self.add_words(own, self.operand(instruction)?, matches!(operation, SH | SW));
                self.trap_overflow()?;
            }
            AD | SD => {
                let sum = self.add(self.pair(r), self.doubleword(instruction)?, operation == SD);
                self.set_pair(r, sum);
                self.trap_overflow()?;
            }
            AWM => {
                let word = self.read_to_write(self.address(instruction)?)?;
                let sum = self.add_words(word, own, false);
                self.store(instruction, sum)?;
                self.trap_overflow()?;
            }
            MTB | MTH | MTW => self.modify_and_test(instruction).and_then(|_| self.trap_overflow())?,
            MI | MW => {
                let product = i64::from(mask as i32) * i64::from(self.operand(instruction)? as i32);
                self.sigma.psd.set(CC2 | SIGN, bit(i32::try_from(product).is_err(), CC2) | ordering(product, 0));
                self.sigma.registers[r] = (product >> 32) as u32;
                self.sigma.registers[r | 1] = product as u32;
            }
            MH => self.load(r | 1, (i32::from(own as i16) * self.operand(instruction)? as i32) as u32),
            DH => {
                let quotient = (own as i32).checked_div(self.operand(instruction)? as i32);
                quotient.into_iter().for_each(|quotient| self.load(r, quotient as u32));
                self.overflow(quotient.is_none())?;
            }
            DW => self.divide_word(r, i64::from(self.operand(instruction)? as i32))?,

            AND => self.load(r, own & self.operand(instruction)?),
            OR => self.load(r, own | self.operand(instruction)?),
            EOR => self.load(r, own ^ self.operand(instruction)?),
            S => self.shift(instruction)?,
            SF => self.shift_floating(instruction)?,
            FAS | FAL | FSS | FSL | FMS | FML | FDS | FDL => self.floating(operation, instruction)?,

            CI | CB | CH | CW => {
                let (own, other) = (if operation == CB { own & 0xFF } else { own }, self.operand(instruction)?);
                self.sigma.psd.set(CC2 | SIGN, bit(own & other != 0, CC2) | ordering(own as i32, other as i32));
            }
            CD => self.sigma.psd.set(SIGN, ordering(self.pair(r) as i64, self.doubleword(instruction)? as i64)),
            CS => self.sigma.psd.set(SIGN, ordering(own & mask, self.operand(instruction)? & mask)),
            CLR => {
                let word = self.operand(instruction)? as i32;
                self.sigma.psd.cc = ordering(mask as i32, word) << 2 | ordering(own as i32, word);
            }
            CLM => {
                let limits = self.doubleword(instruction)?;
                self.sigma.psd.cc =
                    ordering(own as i32, limits as i32) << 2 | ordering(own as i32, (limits >> 32) as i32);
            }

            BCR => self.branch(instruction, self.sigma.psd.cc & r as u8 == 0)?,
            BCS => self.branch(instruction, self.sigma.psd.cc & r as u8 != 0)?,
            BIR | BDR => {
                let count = (own as i32).wrapping_add(if operation == BIR { 1 } else { -1 });
                self.branch(instruction, if operation == BIR { count < 0 } else { count > 0 })?;
                self.sigma.registers[r] = count as u32;
            }
            BAL => {
                let target = self.address(instruction)?;
                self.sigma.registers[r] = (here + 1) & ADDRESS_MASK;
                self.go_to(target)?;
            }
            EXU => (self.sigma.subject, self.sigma.psd.address) = (Some(self.address(instruction)?), here),
            CAL1 | CAL2 | CAL3 | CAL4 => return Err(Trap { location: 0x44 + operation as u8, code: r as u8 }),

            WAIT => self.sigma.state = self.address(instruction).map(|_| State::Waiting)?,
            LPSD => self.load_psd(instruction)?,
            XPSD => self.exchange_psd(instruction, 0)?,
            LRP => self.sigma.point_to_block(register_pointer(self.operand(instruction)?)),
            MMC => self.move_to_memory_control(instruction, here)?,
            RD => self.read_direct(r, self.address(instruction)? as u16),
            WD => self.write_direct(r, self.address(instruction)? as u16),
            SIO | TIO | TDV | HIO | AIO => self.input_output(operation, r, self.address(instruction)?),
        }
        Ok(())
    }

    #[inline]
    fn load(&mut self, r: usize, word: u32) {
        self.sigma.registers[r] = word;
        self.sigma.psd.set(SIGN, ordering(word as i32, 0));
    }

    fn load_pair(&mut self, r: usize, doubleword: u64) {
        self.set_pair(r, doubleword);
        self.sigma.psd.set(SIGN, ordering(doubleword as i64, 0));
    }

    fn overflow(&mut self, has: bool) -> Result {
        self.sigma.psd.set(CC2, bit(has, CC2));
        self.trap_overflow()
    }

    #[inline]
    fn trap_overflow(&self) -> Result {
        let psd = &self.sigma.psd;
        if psd.arithmetic_mask && psd.cc & CC2 != 0 { Err(Trap::FIXED_OVERFLOW) } else { Ok(()) }
    }

    /// Sets carry, overflow and sign. Narrower operands stand at the left, where they carry and overflow alike.
    #[inline]
    fn add(&mut self, left: u64, right: u64, subtract: bool) -> u64 {
        let ((sum, overflows), carries) = match subtract {
            false => ((left as i64).overflowing_add(right as i64), left.checked_add(right).is_none()),
            true => ((left as i64).overflowing_sub(right as i64), left >= right),
        };
        self.sigma.psd.cc = bit(carries, CC1) | bit(overflows, CC2) | ordering(sum, 0);
        sum as u64
    }

    #[inline]
    fn add_words(&mut self, left: u32, right: u32, subtract: bool) -> u32 {
        (self.add(u64::from(left) << 32, u64::from(right) << 32, subtract) >> 32) as u32
    }

    /// Adds R, as a number from -8 to 7, to memory, and returns the sum. A byte has no sign.
    pub(crate) fn modify_and_test(&mut self, instruction: Instruction) -> Result<u32> {
        let (change, unused) = ((instruction.0 << 8) as i32 >> 28, 32 - (8 << instruction.size() as u32));
        let operand = self.operand(instruction)?;
        if change != 0 {
            self.read_to_write(self.address(instruction)?)?;
        }
        let sum = self.add_words(operand << unused, (change as u32) << unused, false) >> unused;
        if instruction.size() == Size::Byte {
            self.sigma.psd.set(CC2 | SIGN, ordering(sum, 0));
        }
        if change != 0 {
            self.store(instruction, sum)?;
        }
        Ok(sum)
    }

    /// An odd R divides only itself, and keeps no remainder.
    fn divide_word(&mut self, r: usize, divisor: i64) -> Result {
        let dividend = if r % 2 == 1 { i64::from(self.sigma.registers[r] as i32) } else { self.pair(r) as i64 };
        let quotient = dividend.checked_div(divisor).filter(|quotient| quotient.unsigned_abs() < 1 << 31);
        if let Some(quotient) = quotient {
            self.sigma.registers[r] = (dividend % divisor) as u32;
            self.load(r | 1, quotient as u32);
        }
        self.overflow(quotient.is_none())
    }

    fn analyze(&mut self, r: usize, subject: Instruction) -> Result {
        let size = subject.size() as u8;
        if !subject.is_immediate() {
            self.sigma.registers[r] = self.byte_address(subject)? >> size;
        }
        self.sigma.psd.cc = size << 2 | bit(subject.is_indirect(), CC3) | bit(subject.is_immediate(), CC4);
        Ok(())
    }

    #[inline]
    fn branch(&mut self, instruction: Instruction, is_taken: bool) -> Result {
        let target = self.address(instruction)?;
        if is_taken { self.go_to(target) } else { Ok(()) }
    }

    /// A branch to where there is no memory traps before it is taken.
    #[inline]
    fn go_to(&mut self, target: u32) -> Result {
        self.read(target).map(|_| self.sigma.psd.address = target)
    }
}
