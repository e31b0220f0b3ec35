//! The fixed-point shifts.

use crate::Bus;
use crate::instruction::Instruction;
use crate::operand::Cycle;
use crate::psd::{CC1, CC2, Result, bit};

impl<B: Bus + ?Sized> Cycle<'_, B> {
    /// Bits 21 to 23 of the effective address, and the count from -64 to 63. An index changes only the count.
    pub(crate) fn shift_control(&self, instruction: Instruction) -> Result<(u32, i32)> {
        let address = self.direct_address(instruction)?;
        Ok((address >> 8 & 7, (address.wrapping_add(self.index(instruction)) << 25) as i32 >> 25))
    }

    pub(crate) fn shift(&mut self, instruction: Instruction) -> Result {
        let ((kind, count), r) = (self.shift_control(instruction)?, instruction.register());
        // The two kinds that only later Sigmas have act as a single arithmetic shift.
        let kind = if kind > 5 { 4 } else { kind };
        let (is_double, is_circular, is_arithmetic) = (kind & 1 == 1, kind >> 1 == 1, kind >> 1 == 2);
        let own = u64::from(self.sigma.registers[r]);
        // A single register stands at the left. With a copy of itself beside it, it goes round as a pair does.
        let value = if is_double { self.pair(r) } else { own << 32 | if is_circular { own } else { 0 } };
        let places = count.unsigned_abs();
        let result = match (count < 0, is_circular) {
            (false, true) => value.rotate_left(places),
            (false, false) => value << places,
            (true, true) => value.rotate_right(places),
            (true, false) if is_arithmetic => (value as i64 >> places.min(63)) as u64,
            (true, false) => value.checked_shr(places).unwrap_or(0),
        };
        // To the left, CC1 is the parity of the bits that leave bit 0, and CC2 tells whether that bit ever changes.
        let left = count.max(0) as u32;
        let is_odd = (value & !(!0 >> left)).count_ones() % 2 == 1;
        let changes = value.leading_zeros().max(value.leading_ones()) <= left;
        self.sigma.psd.set(CC1 | CC2, bit(is_odd, CC1) | bit(changes, CC2));
        if is_double {
            self.set_pair(r, result);
        } else {
            self.sigma.registers[r] = (result >> 32) as u32;
        }
        Ok(())
    }
}
