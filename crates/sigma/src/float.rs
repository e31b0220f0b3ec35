//! Floating point: a sign, a power of 16 in excess 64, and a fraction of 6 or 14 digits. A negative number is the two's
//! complement of the whole positive one. Results are truncated.

use crate::Bus;
use crate::instruction::Operation::{FAL, FAS, FML, FMS, FSL, FSS};
use crate::instruction::{Instruction, Operation, Size};
use crate::operand::Cycle;
use crate::psd::{CC1, CC2, CC3, CC4, Result, Trap, bit};

/// Trap when an addition loses more than two digits.
const FS: u8 = 4;
/// Trap on underflow.
const FZ: u8 = 2;
/// Do not normalize after an addition.
const FN: u8 = 1;

const BIAS: i32 = 64;
const CHARACTERISTICS: std::ops::Range<i32> = 0..128;
/// A fraction is worked on with 15 digits, the last a guard.
const WIDTH: u32 = 60;

#[derive(Clone, Copy, Default)]
struct Float {
    negative: bool,
    characteristic: i32,
    fraction: u64,
}

impl Float {
    /// A short number stands at the left.
    fn unpack(doubleword: u64) -> Self {
        let magnitude = (doubleword as i64).unsigned_abs();
        let characteristic = (magnitude >> 56) as i32 & 0x7F;
        Self { negative: doubleword >> 63 == 1, characteristic, fraction: magnitude << 8 >> 4 }
    }

    fn pack(self, digits: u32) -> u64 {
        let fraction = self.cut(digits).fraction >> 4;
        let magnitude = if fraction == 0 { 0 } else { (self.characteristic as u64 & 0x7F) << 56 | fraction };
        if self.negative { magnitude.wrapping_neg() } else { magnitude }
    }

    fn cut(self, digits: u32) -> Self {
        Self { fraction: self.fraction & !0 << (WIDTH - 4 * digits), ..self }
    }

    /// The same value, with its fraction so many digits to the right.
    fn shifted(self, digits: i32) -> Self {
        let bits = 4 * digits.unsigned_abs();
        let fraction = if digits < 0 { self.fraction.checked_shl(bits) } else { self.fraction.checked_shr(bits) };
        Self { characteristic: self.characteristic + digits, fraction: fraction.unwrap_or(0), ..self }
    }

    /// The zeros before its first digit: -1 after a carry.
    fn leading_zeros(self) -> i32 {
        self.fraction.leading_zeros() as i32 / 4 - 1
    }

    fn normalized(self) -> Self {
        self.shifted(-self.leading_zeros())
    }

    fn signed(self) -> i64 {
        if self.negative { -(self.fraction as i64) } else { self.fraction as i64 }
    }

    fn sign(self) -> u8 {
        bit(self.fraction != 0, if self.negative { CC4 } else { CC3 })
    }

    /// Not yet normalized, but for a carry. Only a short sum has a guard digit.
    fn plus(self, other: Self, digits: u32) -> Self {
        let (characteristic, kept) = (self.characteristic.max(other.characteristic), if digits == 6 { 7 } else { 14 });
        let aligned = |number: Self| number.shifted(characteristic - number.characteristic).cut(kept).signed();
        let total = aligned(self) + aligned(other);
        let sum = Self { negative: total < 0, characteristic, fraction: total.unsigned_abs() };
        if sum.leading_zeros() < 0 { sum.normalized() } else { sum }
    }

    fn times(self, other: Self) -> Self {
        let (left, right) = (self.normalized(), other.normalized());
        let fraction = ((u128::from(left.fraction) * u128::from(right.fraction)) >> WIDTH) as u64;
        let characteristic = left.characteristic + right.characteristic - BIAS;
        Self { negative: left.negative != right.negative, characteristic, fraction }.normalized()
    }

    fn over(self, other: Self) -> Option<Self> {
        let (left, right) = (self.normalized(), other.normalized());
        let fraction = (u128::from(left.fraction) << WIDTH).checked_div(right.fraction.into())? as u64;
        let characteristic = left.characteristic - right.characteristic + BIAS;
        Some(Self { negative: left.negative != right.negative, characteristic, fraction }.normalized())
    }
}

impl<B: Bus + ?Sized> Cycle<'_, B> {
    fn floating_register(&self, r: usize, is_long: bool) -> Float {
        Float::unpack(if is_long { self.pair(r) } else { u64::from(self.sigma.registers[r]) << 32 })
    }

    fn set_floating_register(&mut self, r: usize, is_long: bool, number: Float) {
        if is_long {
            self.set_pair(r, number.pack(14));
        } else {
            self.sigma.registers[r] = (number.pack(6) >> 32) as u32;
        }
    }

    /// A trap leaves the registers as they were.
    pub(crate) fn floating(&mut self, operation: Operation, instruction: Instruction) -> Result {
        let (r, is_long, mode) =
            (instruction.register(), instruction.size() == Size::Doubleword, self.sigma.psd.floating);
        let operand = if is_long { self.doubleword(instruction)? } else { u64::from(self.operand(instruction)?) << 32 };
        let (own, mut other) = (self.floating_register(r, is_long), Float::unpack(operand));
        other.negative ^= matches!(operation, FSS | FSL);
        let (result, has_lost_digits) = match operation {
            FAS | FAL | FSS | FSL => match own.plus(other, if is_long { 14 } else { 6 }) {
                sum if mode & FN == 0 => (Some(sum.normalized()), sum.leading_zeros() > 2),
                sum => (Some(sum), false),
            },
            FMS | FML => (Some(own.times(other)), false),
            _ => (own.over(other), false),
        };
        let is_insignificant = has_lost_digits && mode & FS != 0;
        let (cc, result) = match result {
            None => (CC2, None),
            Some(number) if number.fraction == 0 || CHARACTERISTICS.contains(&number.characteristic) => {
                (bit(has_lost_digits, CC1) | number.sign(), Some(number).filter(|_| !is_insignificant))
            }
            Some(number) if number.characteristic > 0 => (CC2 | number.sign(), None),
            Some(number) if mode & FZ != 0 => (CC1 | CC2 | number.sign(), None),
            Some(number) if is_insignificant => (CC1 | number.sign(), None),
            Some(_) => (CC1 | CC2, Some(Float::default())),
        };
        self.sigma.psd.cc = cc;
        result.map(|number| self.set_floating_register(r, is_long, number)).ok_or(Trap::FLOATING_FAULT)
    }

    /// It stops early when the number is normalized, or when its characteristic goes out of range.
    pub(crate) fn shift_floating(&mut self, instruction: Instruction) -> Result {
        let ((kind, count), r) = (self.shift_control(instruction)?, instruction.register());
        let is_long = kind & 1 == 1;
        let number = self.floating_register(r, is_long);
        let digits = match count {
            ..0 => (-count).min(CHARACTERISTICS.end - number.characteristic),
            _ => -count.min(number.leading_zeros()).min(number.characteristic + 1),
        };
        let result = number.shifted(digits).cut(if is_long { 14 } else { 6 });
        let is_normalized = count >= 0 && (result.fraction == 0 || result.leading_zeros() == 0);
        let is_out_of_range = result.fraction != 0 && !CHARACTERISTICS.contains(&result.characteristic);
        self.sigma.psd.cc = bit(is_normalized, CC1) | bit(is_out_of_range, CC2) | result.sign();
        self.set_floating_register(r, is_long, result);
        Ok(())
    }
}
