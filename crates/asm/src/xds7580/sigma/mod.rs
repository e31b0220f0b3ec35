//! The Sigma's instructions, as the 7580 manual's appendix writes them.

pub(super) mod disassemble;
pub(crate) mod mnemonics;

use std::collections::HashMap;

use sigma::ebcdic;
use sigma::instruction::{ADDRESS_MASK, Instruction, Operation};

use self::mnemonics::Form;
use super::{OPERATIONS, Xds7580, store_without_starting};
use crate::Image;
use crate::context::Context;
use crate::dialect::Dialect;
use crate::error::{Problem, Result, quoted};
use crate::listing::Listing;
use crate::statement::{self, Statement};

/// Where a program with no `ORG` goes: above the interrupts' locations.
const USUAL_ORIGIN: u32 = 0x200;
/// The name of the literals' place, which no source can write.
pub(crate) const LITERALS: &str = "literals";
/// LCFI with nothing to load. The display ignores it too.
const NOP: Instruction = Instruction::new(false, Operation::LCFI, 0, 0);

/// Whether `operation` is a mnemonic, perhaps with its register.
pub(crate) fn is_instruction(operation: &str) -> bool {
    mnemonics::form(operation.split_once(',').map_or(operation, |parts| parts.0)).is_some()
}

/// Whether a statement can only be the Sigma's. Before the dialect is known, one in column 1 is read as a label.
pub(crate) fn names_a_register(statement: &Statement) -> bool {
    let is_one = |word: &str| word.contains(',') && is_instruction(word);
    is_one(statement.operation) || is_one(&statement.label.to_ascii_uppercase())
}

/// The 7580's dialect, in a source that also has a program for the processor.
#[derive(Default)]
pub(crate) struct Sigma {
    display: Xds7580,
    /// Each value's place among the literals.
    literals: HashMap<u32, u32>,
    /// An instruction has been stored that a program could begin with.
    has_start: bool,
}

impl Dialect for Sigma {
    fn operations(&self) -> &'static [&'static str] {
        &OPERATIONS
    }

    fn also_knows(&self, operation: &str) -> bool {
        operation == "BOUND" || is_instruction(operation)
    }

    fn begin(&mut self, context: &mut Context) {
        context.set_location(USUAL_ORIGIN);
    }

    fn statement(&mut self, statement: &Statement, context: &mut Context) -> Result<()> {
        let (mnemonic, register) = statement.operation.split_once(',').unwrap_or((statement.operation, ""));
        if let Some(form) = mnemonics::form(mnemonic) {
            // Room is taken even so, or one mistake would move every later label.
            let instruction = self.instruction(form, register, statement, context);
            self.store(*instruction.as_ref().unwrap_or(&NOP), context);
            return instruction.map(drop);
        }
        match (mnemonic, &statement.operands[..]) {
            ("NOP", _) => self.store(NOP, context),
            ("BOUND", _) => {
                let [bytes] = statement.take(1, "bytes")?;
                let bytes = context.number(bytes, "the boundary", 1..=32_768_u32)?;
                context.align(bytes.div_ceil(4));
            }
            ("TEXT", [text]) if text.starts_with('\'') => store_without_starting(typewriter_text(text)?, context),
            _ => return self.display.statement(statement, context),
        }
        Ok(())
    }

    /// The literals follow the highest address that the source fills.
    fn finish(&mut self, context: &mut Context) -> Result<()> {
        context.set_location(context.reach());
        context.name_location(LITERALS);
        let mut literals = Vec::from_iter(&self.literals);
        literals.sort_by_key(|literal| literal.1);
        store_without_starting(literals.into_iter().map(|literal| *literal.0), context);
        Ok(())
    }

    fn character_set(&self) -> fn(char) -> Option<u8> {
        |character| xds7580::ebcdic::encode(character).or(ebcdic::encode(character))
    }

    fn disassemble(&self, image: &Image, listing: &mut Listing) {
        self.display.disassemble(image, listing);
    }
}

impl Sigma {
    /// Unless `END` says otherwise, the program begins with the first that does not serve a trap or an interrupt.
    fn store(&mut self, instruction: Instruction, context: &mut Context) {
        if !self.has_start {
            let location = *context.program.insert(context.location());
            self.has_start = !match instruction.operation() {
                Some(Operation::XPSD) => (0x40..0x140).contains(&location),
                Some(Operation::MTB | Operation::MTH | Operation::MTW) => (0x52..0x80).contains(&location),
                _ => false,
            };
        }
        store_without_starting([instruction.0], context);
    }

    fn instruction(
        &mut self,
        form: Form,
        register: &str,
        statement: &Statement,
        context: &mut Context,
    ) -> Result<Instruction> {
        let (operation, usual) = match form {
            Form::Fixed(..) if !register.is_empty() => {
                return Err(Problem::at(register, "this mnemonic takes no register").help("leave out the comma and it"));
            }
            Form::Plain(operation, usual) => (operation, usual),
            Form::Fixed(operation, r) => (operation, Some(r)),
            Form::Shift(operation, _) => (operation, None),
        };
        let lowest = if matches!(operation, Operation::MTB | Operation::MTH | Operation::MTW) { -8 } else { 0 };
        let r = match (register, usual) {
            ("", Some(r)) => r,
            ("", None) => {
                let help = format!("write `{},r …`", statement.operation.trim_end_matches(','));
                return Err(Problem::at(statement.operation, "this instruction needs a register").help(help));
            }
            _ => context.number(register, "the register", lowest..=15)? as u32,
        };
        let plain = Instruction::new(false, operation, r, 0);
        if operation == Operation::WAIT {
            return Ok(plain);
        }
        if plain.is_immediate() {
            let [value] = statement.take(1, "value")?;
            let value = match statement.operation {
                "LCI" => context.number(value, "the condition code", 0..=15)? << 4,
                // Twenty bits that are spelled out may have the sign among them.
                _ if value.starts_with("X'") => context.number(value, "the value", -0x8_0000..=0xF_FFFF)?,
                _ => context.number(value, "the value", -0x8_0000..=0x7_FFFF)?,
            };
            return Ok(Instruction::new(false, operation, r, value as u32));
        }
        let (is_indirect, address, index) = match form {
            Form::Shift(_, kind) => {
                let [count, index] = statement.take(1, "count[,index]")?;
                if count.starts_with('*') {
                    let help = "write `S,r *address`, and put the kind of shift in that word too";
                    return Err(Problem::at(count, "this mnemonic takes no indirect count").help(help));
                }
                (false, kind << 8 | context.number(count, "the count", -64..=63)? as u32 & 0x7F, index)
            }
            _ => {
                let [operand, index] = statement.take(1, "[*]address[,index]")?;
                // As in the other dialects, `*` and `*+1` are the location.
                let pointer =
                    operand.strip_prefix('*').filter(|rest| !rest.is_empty() && !rest.starts_with(['+', '-']));
                let is_doubleword = plain.names_a_doubleword() && pointer.is_none();
                let address = self.address(pointer.unwrap_or(operand), is_doubleword, !index.is_empty(), context)?;
                (pointer.is_some(), address, index)
            }
        };
        let index = if index.is_empty() { 0 } else { context.number(index, "the index register", 0..=7_u32)? };
        Ok(Instruction::new(is_indirect, operation, r, index << 17 | address))
    }

    /// `L(value)` and `=value` name a word that holds the value.
    fn address(&mut self, operand: &str, is_doubleword: bool, is_indexed: bool, context: &mut Context) -> Result<u32> {
        let enclosed = operand.strip_prefix("L(").map(|rest| rest.strip_suffix(')').unwrap_or(rest));
        let Some(literal) = enclosed.or(operand.strip_prefix('=')) else {
            let last = ADDRESS_MASK as i32;
            let address = context.number(operand, "the address", if is_indexed { -last } else { 0 }..=last)?;
            // The processor would ignore the low bit. Whoever spells out a number may mean that.
            let is_named = !operand.starts_with(|c: char| c.is_ascii_digit()) && !operand.starts_with("X'");
            if is_doubleword && is_named && address > 15 && address % 2 == 1 {
                let problem = Problem::at(operand, "this doubleword is at an odd address");
                context.report(problem.help("put `BOUND 8` before it"));
            }
            return Ok(address as u32 & ADDRESS_MASK);
        };
        if is_doubleword {
            let help = "put `BOUND 8` and two words of DATA elsewhere, and name them";
            return Err(Problem::at(operand, "a literal is one word, and this instruction takes two").help(help));
        }
        let value = context.number(literal, "the literal", i64::from(i32::MIN)..=u32::MAX.into())? as u32;
        let next = self.literals.len() as u32;
        Ok((context.symbol(LITERALS) as u32 + *self.literals.entry(value).or_insert(next)) % xds7580::ADDRESS_SPACE)
    }
}

/// Four characters to a word, and blanks to fill the last.
fn typewriter_text(operand: &str) -> Result<Vec<u32>> {
    let code = |(character, place): (char, &str)| {
        ebcdic::encode(character).ok_or_else(|| Problem::at(place, format!("the typewriter has no {}", quoted(place))))
    };
    let codes = statement::string(operand)?.into_iter().map(code).collect::<Result<Vec<_>>>()?;
    let word = |codes: &[u8]| std::array::from_fn(|at| codes.get(at).copied().unwrap_or(xds7580::ebcdic::SPACE));
    Ok(codes.chunks(4).map(word).map(u32::from_be_bytes).collect())
}
