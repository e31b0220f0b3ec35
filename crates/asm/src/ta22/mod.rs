//! The TA 22's dialect: the card's commands, and the data that they name, as one [`ta22::sequence`].
//!
//! A command's label is its offset in the sequence. A datum's label is its address in a user area.

mod data;
mod disassemble;

use ta22::sequence::Step;
use ta22::{Address, Charset, Command, Operand, Space};

use crate::context::Context;
use crate::dialect::Dialect;
use crate::error::Result;
use crate::listing::Listing;
use crate::statement::{Statement, choice};
use crate::{Device, Image};

const CHARSETS: [(&str, Charset); 2] = [("ISO646", Charset::Iso646), ("DIN66003", Charset::Din66003)];

#[derive(Default)]
pub(crate) struct Ta22 {
    charset: Charset,
    /// The memory that the last `ORG` chose.
    space: Space,
}

impl Dialect for Ta22 {
    fn operations(&self) -> &'static [&'static str] {
        &[
            "OPEN", "BBS", "DIS", "PUT", "SEC", "BCZ", "DEL", "WID", "CLOSE", "PAUSE", "JUMP", "RAW", "CHARSET",
            "STORE", "SETR", "ORG", "RES", "DATA", "TEXT", "WORD", "FILL", "AREA", "REG",
        ]
    }

    fn begin(&mut self, context: &mut Context) {
        self.enter_memory(context);
        context.set_location(data::FIRST_ADDRESS);
    }

    fn statement(&mut self, statement: &Statement, context: &mut Context) -> Result<()> {
        match statement.operation {
            "ORG" | "RES" | "DATA" | "TEXT" | "WORD" | "FILL" | "AREA" | "REG" => self.datum(statement, context),
            _ => {
                enter_sequence(context);
                let step = self.step(statement, context);
                context.emit_all(step.as_deref().unwrap_or_default().iter().copied());
                self.enter_memory(context);
                step.map(drop)
            }
        }
    }

    fn character_set(&self) -> fn(char) -> Option<u8> {
        |character| Charset::Iso646.code(character).or(Charset::Din66003.code(character))
    }

    fn disassemble(&self, image: &Image, listing: &mut Listing) {
        disassemble::sequence(image, listing);
    }
}

impl Ta22 {
    /// The bytes of a statement that takes its turn in the sequence.
    fn step(&mut self, statement: &Statement, context: &mut Context) -> Result<Vec<u8>> {
        Ok(match statement.operation {
            "PAUSE" => {
                let [time] = statement.take(1, "milliseconds")?;
                Step::Pause(context.number(time, "the time", 0..=u16::MAX)?).encode()
            }
            "JUMP" => {
                let [label] = statement.take(1, "label")?;
                Step::Jump(context.number(label, "the offset", 0..=u16::MAX)?).encode()
            }
            "CHARSET" => {
                let [name] = statement.take(1, "DIN66003")?;
                self.charset = choice(name, &CHARSETS)?;
                Step::Charset(self.charset).encode()
            }
            "RAW" => {
                statement.take_at_least::<1>("byte,…")?;
                self.items(statement.operands()?, context)?
            }
            "STORE" | "SETR" => self.store(statement, context)?,
            _ => command(statement, context)?.encode(),
        })
    }

    /// Between statements the location is that of the next datum, so that `*` and `EQU` work on data.
    fn enter_memory(&self, context: &mut Context) {
        context.enter(1 + self.space as u8, 0..data::ADDRESSES, "the user area");
    }
}

fn enter_sequence(context: &mut Context) {
    context.enter(0, 0..Device::Ta22.capacity(), Device::Ta22.memory_name());
}

fn command(statement: &Statement, context: &mut Context) -> Result<Command> {
    let mut short = |text, what| operand(text, what, Command::LARGEST_OPERAND, context);
    Ok(match statement.operation {
        "OPEN" => {
            let [area] = statement.take(1, "register")?;
            Command::Open { area: short(area, "the register")? }
        }
        "DIS" => {
            let [line, position, length, byte, space] = statement.take(4, "line,position,length,address[,PROGRAM]")?;
            Command::Dis {
                line: short(line, "the line")?,
                position: short(position, "the position")?,
                length: short(length, "the length")?,
                field: address(byte, space, Command::LARGEST_DIS_ADDRESS, context)?,
            }
        }
        "PUT" => {
            let [capacity, byte, space] = statement.take(2, "capacity,address[,PROGRAM]")?;
            Command::Put {
                capacity: operand(capacity, "the capacity", Command::LARGEST_CAPACITY, context)?,
                field: address(byte, space, Command::LARGEST_PUT_ADDRESS, context)?,
            }
        }
        "SEC" => {
            let [line, position] = statement.take(2, "line,position")?;
            Command::Sec { line: short(line, "the line")?, position: short(position, "the position")? }
        }
        "BCZ" => {
            let [line] = statement.take(1, "line")?;
            Command::Bcz { line: short(line, "the line")? }
        }
        "DEL" => {
            let [line, position, length] = statement.take(3, "line,position,length")?;
            Command::Del {
                line: short(line, "the line")?,
                position: short(position, "the position")?,
                length: short(length, "the length")?,
            }
        }
        "BBS" => Command::Bbs,
        "WID" => Command::Wid,
        _ => Command::Close,
    })
}

/// A value, or after `@` a register. Any that fits is taken: the card judges the rest.
fn operand(text: &str, what: &str, largest: u16, context: &mut Context) -> Result<Operand> {
    Ok(match text.strip_prefix('@').filter(|register| !register.is_empty()) {
        Some(register) => Operand::Indirect(context.number(register, "the register", 0..=largest)?),
        None => Operand::Direct(context.number(text, what, 0..=largest)?),
    })
}

fn address(byte: &str, memory: &str, largest: u16, context: &mut Context) -> Result<Address> {
    Ok(Address { byte: operand(byte, "the address", largest, context)?, space: space(memory)? })
}

fn space(name: &str) -> Result<Space> {
    if name.is_empty() { Ok(Space::Data) } else { choice(name, &[("DATA", Space::Data), ("PROGRAM", Space::Program)]) }
}
