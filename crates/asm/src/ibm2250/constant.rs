//! `DC`, `DS` and `GDCDS`.

use crate::context::Context;
use crate::error::{Problem, Result, quoted};
use crate::statement::{Statement, choice};

const SPACE: u8 = ibm2250::charset::SPACE;

pub(super) fn gdcds(statement: &Statement, context: &mut Context) -> Result<()> {
    let [kind, operand] = statement.take(2, "C,value` or `GDCDS S,count")?;
    if choice(kind, &[("C", true), ("S", false)])? {
        let value = context.number(operand, "the value", -0x8000..=0xFFFF_i32)?;
        context.emit_all((value as u16).to_be_bytes());
    } else {
        let count = context.number(operand, "the count", 0..=context.device.capacity())?;
        context.reserve(count);
    }
    Ok(())
}

/// `DC` and `DS`, whose operands are a repeat count, a type, a length and values, as in `2CL4'AB'`.
pub(super) fn define(statement: &Statement, context: &mut Context) -> Result<()> {
    let ([first], rest) = statement.take_at_least("X'2A82'")?;
    for operand in [first].iter().chain(rest) {
        let constant = Constant::read(operand, context)?;
        if constant.length.is_none() {
            context.align(constant.kind.natural_length().unwrap_or(1));
        }
        let bytes = match constant.values {
            "" if statement.operation == "DS" => vec![0; constant.length_or(1)],
            "" => return Err(Problem::at(operand, "this constant has no value").help("add one in quotes, or use DS")),
            _ => constant.bytes(context)?,
        };
        context.place_labels(bytes.len() as u32);
        let total = (bytes.len() as u32).saturating_mul(constant.repeat);
        if statement.operation == "DS" || total > context.device.capacity() {
            context.reserve(total);
        } else {
            context.emit_all(bytes.repeat(constant.repeat as usize));
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Kind {
    Characters,
    /// With the bits in a digit.
    Digits(u32),
    /// Numbers in quotes, with their natural length.
    Fixed(u32),
    /// Expressions in parentheses, with their natural length.
    Address(u32),
}

impl Kind {
    /// Its length, and the boundary that it goes to, when no length is given.
    fn natural_length(self) -> Option<u32> {
        match self {
            Self::Fixed(length) | Self::Address(length) => Some(length),
            Self::Characters | Self::Digits(_) => None,
        }
    }
}

struct Constant<'a> {
    repeat: u32,
    kind: Kind,
    length: Option<u32>,
    /// With their quotes or parentheses.
    values: &'a str,
}

impl<'a> Constant<'a> {
    fn read(operand: &'a str, context: &mut Context) -> Result<Self> {
        let (repeat, rest) = split_factor(operand);
        let most = context.device.capacity();
        let repeat = if repeat.is_empty() { 1 } else { context.number(repeat, "the repeat count", 0..=most)? };
        let (letter, mut values) = rest.split_at(rest.ceil_char_boundary(1));
        let kind = match letter {
            "C" => Kind::Characters,
            "X" => Kind::Digits(4),
            "B" => Kind::Digits(1),
            "H" => Kind::Fixed(2),
            "F" => Kind::Fixed(4),
            "D" if matches!(values, "" | "'0'") => Kind::Fixed(8),
            "Y" => Kind::Address(2),
            "A" => Kind::Address(4),
            _ => {
                let problem = Problem::at(operand, format!("{} is not a constant", quoted(operand)));
                return Err(
                    problem.help("write X'2A82', C'TEXT', CL8'TEXT', H'100', F'100', B'101', Y(label) or A(label)")
                );
            }
        };
        let mut length = None;
        if let Some(after) = values.strip_prefix('L') {
            let factor;
            (factor, values) = split_factor(after);
            let longest = if kind.natural_length().is_some() { 8 } else { most };
            length = Some(context.number(factor, "the length", 1..=longest)?);
        }
        Ok(Self { repeat, kind, length, values })
    }

    fn length_or(&self, implied: usize) -> usize {
        self.length.or(self.kind.natural_length()).map_or(implied, |length| length as usize)
    }

    /// One copy of all its values.
    fn bytes(&self, context: &mut Context) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match self.kind {
            Kind::Characters => {
                bytes = context.text(self.values)?;
                bytes.resize(self.length_or(bytes.len()), SPACE);
            }
            Kind::Digits(bits) => {
                for value in self.list('\'', '\'')? {
                    bytes.extend(self.digits(value, bits)?);
                    if bytes.len() > context.device.capacity() as usize {
                        break;
                    }
                }
            }
            Kind::Fixed(_) | Kind::Address(_) => {
                let fixed = matches!(self.kind, Kind::Fixed(_));
                for operand in if fixed { self.list('\'', '\'')? } else { self.list('(', ')')? } {
                    let value = context.value_at(operand.trim(), i64::from(context.location()) + bytes.len() as i64)?;
                    let length = self.length_or(0);
                    let largest = i64::MAX >> (63_usize.saturating_sub(8 * length));
                    let value = context.within(operand, value, "the value", -(largest / 2) - 1..=largest);
                    bytes.extend(&value.to_be_bytes()[8 - length..]);
                }
            }
        }
        // `DS` and a repeat count of zero store none of this, but it took time.
        context.work += bytes.len() as u64;
        Ok(bytes)
    }

    /// The values between `open` and `close`.
    fn list(&self, open: char, close: char) -> Result<impl Iterator<Item = &'a str>> {
        let inside = self.values.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
        let wrong = || Problem::at(self.values, format!("the value must stand between {open} and {close}"));
        let mut depth = 0;
        Ok(inside.ok_or_else(wrong)?.split(move |character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            character == ',' && depth == 0
        }))
    }

    /// Hexadecimal or binary digits, padded or cut on the left.
    fn digits(&self, value: &str, bits: u32) -> Result<Vec<u8>> {
        let digits: Option<Vec<u32>> = value.chars().filter(|&c| c != ' ').map(|c| c.to_digit(1 << bits)).collect();
        let digits = digits.filter(|digits| !digits.is_empty()).ok_or_else(|| {
            let (kind, allowed) = if bits == 4 { ("hexadecimal", "0-9 and A-F") } else { ("binary", "0 and 1") };
            Problem::at(value, format!("{} is not {kind}", quoted(value))).help(format!("the digits are {allowed}"))
        })?;
        let byte = |digits: &[u32]| digits.iter().fold(0, |byte, digit| byte << bits | digit) as u8;
        let mut bytes: Vec<u8> = digits.rchunks(8 / bits as usize).map(byte).collect();
        bytes.resize(self.length_or(bytes.len()), 0);
        bytes.reverse();
        Ok(bytes)
    }
}

/// Splits off a leading decimal number or expression in parentheses.
fn split_factor(text: &str) -> (&str, &str) {
    let mut depth = 0;
    let closes = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    };
    let end = if text.starts_with('(') {
        text.find(closes).map(|at| at + 1)
    } else {
        text.find(|c: char| !c.is_ascii_digit())
    };
    text.split_at(end.unwrap_or(text.len()))
}
