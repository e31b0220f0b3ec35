//! The statements that put data in the user areas.

use ta22::sequence::{Block, Step};
use ta22::{Area, Charset, Command, CursorKeys, Place, REGISTER_BYTES, Space};

use super::{Ta22, enter_sequence, space};
use crate::context::Context;
use crate::error::{Problem, Result};
use crate::statement::{self, Statement};

/// Data begins after the registers that a command can name.
pub(super) const FIRST_ADDRESS: u32 = (Command::LARGEST_OPERAND as u32 + 1) * REGISTER_BYTES as u32;
/// How many bytes the largest user area has.
pub(super) const ADDRESSES: u32 = 1 << 16;
const LAST_REGISTER: u16 = (ADDRESSES as usize / REGISTER_BYTES - 1) as u16;

impl Ta22 {
    /// A statement whose data is in place before the sequence starts.
    pub(super) fn datum(&mut self, statement: &Statement, context: &mut Context) -> Result<()> {
        let data = match statement.operation {
            "ORG" => {
                let [address, memory] = statement.take(1, "address[,PROGRAM]")?;
                let address = context.number(address, "the address", 0..=ADDRESSES - 1)?;
                self.space = space(memory)?;
                self.enter_memory(context);
                context.set_location(address);
                return Ok(());
            }
            "RES" => {
                let [count] = statement.take(1, "count")?;
                let count = context.number(count, "the count", 0..=ADDRESSES)?;
                return take_room(count as usize, context).map(drop);
            }
            "AREA" | "REG" => return self.register(statement, context),
            "TEXT" => {
                let [text, width] = statement.take(1, "'text'[,width]")?;
                let mut data = self.text(text, context)?;
                if !width.is_empty() {
                    let least = data.len().min(u16::MAX.into()) as u16;
                    data.resize(context.number(width, "the width", least..=u16::MAX)?.into(), b' ');
                }
                data
            }
            "FILL" => {
                let [count, filler] = statement.take(1, "count[,'character']")?;
                let count = context.number(count, "the count", 0..=u16::MAX)?;
                let filler = if filler.is_empty() { vec![b' '] } else { self.items(&[filler], context)? };
                filler.into_iter().cycle().take(count.into()).collect()
            }
            "WORD" => {
                statement.take_at_least::<1>("value,…")?;
                let words = statement.operands()?.iter().map(|value| word(value, context));
                words.collect::<Result<Vec<_>>>()?.concat()
            }
            _ => {
                statement.take_at_least::<1>("'text' or byte,…")?;
                self.items(statement.operands()?, context)?
            }
        };
        let address = take_room(data.len(), context)?;
        self.load(Block { space: self.space, address, data: &data }, context);
        Ok(())
    }

    /// The bytes of a `STORE` or `SETR` step.
    pub(super) fn store(&self, statement: &Statement, context: &mut Context) -> Result<Vec<u8>> {
        let (space, address, data) = if statement.operation == "SETR" {
            let [register, value] = statement.take(2, "register,value")?;
            let register = context.number(register, "the register", 0..=LAST_REGISTER)?;
            (Space::Data, value_address(register), word(value, context)?.to_vec())
        } else {
            let ([address, _], _) = statement.take_at_least("address,'text' or byte,…[,PROGRAM]")?;
            let (space, items) = match &statement.operands()?[1..] {
                [items @ .., "PROGRAM"] => (Space::Program, items),
                items => (Space::Data, items),
            };
            (space, context.number(address, "the address", 0..=u16::MAX)?, self.items(items, context)?)
        };
        Ok(Step::Store(Block { space, address, data: &data }).encode())
    }

    /// The bytes of texts and numbers.
    pub(super) fn items(&self, operands: &[&str], context: &mut Context) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for operand in operands {
            if operand.starts_with('\'') {
                bytes.extend(self.text(operand, context)?);
            } else {
                bytes.push(context.number(operand, "the byte", -128..=255_i16)? as u8);
            }
        }
        Ok(bytes)
    }

    fn text(&self, operand: &str, context: &Context) -> Result<Vec<u8>> {
        let codes = context.text(operand)?;
        let mut characters = statement::string(operand)?.into_iter();
        let Some((character, place)) = characters.find(|&(character, _)| self.charset.code(character).is_none()) else {
            return Ok(codes);
        };
        let (this, other) =
            if self.charset == Charset::Din66003 { ("DIN 66003", "ISO646") } else { ("ISO 646", "DIN66003") };
        Err(Problem::at(place, format!("{this} has no character `{character}`"))
            .help(format!("put `CHARSET {other}` at the top, or use another")))
    }

    /// `AREA` or `REG`, whose label is the register's number.
    fn register(&self, statement: &Statement, context: &mut Context) -> Result<()> {
        let ([register], _) = statement.take_at_least("register,…")?;
        let register = context.number(register, "the register", 0..=LAST_REGISTER)?;
        let location = context.location();
        context.set_location(register.into());
        context.place_labels(1);
        context.set_location(location);
        let (address, data) = if statement.operation == "AREA" {
            (register * REGISTER_BYTES as u16, area(statement, context)?.encode().to_vec())
        } else {
            let [_, value] = statement.take(2, "register,value")?;
            (value_address(register), word(value, context)?.to_vec())
        };
        self.load(Block { space: Space::Data, address, data: &data }, context);
        Ok(())
    }

    fn load(&self, block: Block, context: &mut Context) {
        enter_sequence(context);
        context.emit_all(Step::Load(block).encode());
        self.enter_memory(context);
    }
}

/// Gives the statement's label the next `count` bytes of the user area, and returns their address.
fn take_room(count: usize, context: &mut Context) -> Result<u16> {
    let address = context.location();
    context.place_labels(count as u32);
    if address as usize + count > ADDRESSES as usize {
        let problem = Problem::at("", format!("this does not fit in the largest user area, of {ADDRESSES} bytes"));
        return Err(problem.help("put it lower with ORG"));
    }
    context.set_location(address + count as u32);
    Ok(address as u16)
}

/// Of the two bytes that an indirect operand reads.
fn value_address(register: u16) -> u16 {
    register * REGISTER_BYTES as u16 + (REGISTER_BYTES as u16 - 2)
}

fn word(operand: &str, context: &mut Context) -> Result<[u8; 2]> {
    Ok(context.number(operand, "the value", 0..=u16::MAX)?.to_be_bytes())
}

fn area(statement: &Statement, context: &mut Context) -> Result<Area> {
    let usage = "register,image[,first line,last line,first position,last position][,KEYS=ABCDEF]";
    let ([_, image, top, bottom, left, right], [keys]) = statement.take_with(2, usage, ["KEYS"])?;
    let whole = Area::whole_screen(context.number(image, "the address", 0..=u16::MAX)?);
    let mut byte = |text: &str, what, default| match text {
        "" => Ok(default),
        _ => context.number(text, what, 0..=u8::MAX),
    };
    if !keys.chars().all(|key| ('A'..='F').contains(&key)) {
        return Err(statement.misuse(keys, "the cursor keys are the letters A to F", usage));
    }
    let [a, b, c, d, e, f] = ['A', 'B', 'C', 'D', 'E', 'F'].map(|key| keys.contains(key));
    Ok(Area {
        first: Place::new(byte(top, "the line", whole.first.line)?, byte(left, "the position", whole.first.position)?),
        last: Place::new(byte(bottom, "the line", whole.last.line)?, byte(right, "the position", whole.last.position)?),
        cursor_keys: CursorKeys { left: a, right: b, up: c, down: d, home: e, clear: f },
        ..whole
    })
}
