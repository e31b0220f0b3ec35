//! The XDS 7580's dialect: a statement for each of the five formats, text, subroutines and the character table.

mod disassemble;
mod locate;
pub(crate) mod sigma;

use xds7580::ebcdic::{self, NEW_LINE, REPEAT_ABSOLUTE, REPEAT_RELATIVE};
use xds7580::glyph::STANDARD_TABLE;
use xds7580::instruction::{
    Action, Attributes, Character, Control, Instruction, Intensity, Long, Short, Size, State, switches_repeat,
};

pub(crate) use locate::locate;

use crate::Image;
use crate::context::Context;
use crate::dialect::Dialect;
use crate::error::{Problem, Result};
use crate::listing::Listing;
use crate::statement::{Statement, choice, keyword};

const OPERATIONS: [&str; 15] = [
    "MOVE", "LINE", "POINT", "STEP", "CHAR", "TAB", "TEXT", "CONTROL", "BRANCH", "CALL", "SUBR", "RETURN", "NOP",
    "CHARS", "GLYPH",
];
const SIZES: [(&str, Size); 3] = [("1", Size::Normal), ("2", Size::Double), ("4", Size::Quadruple)];
const INTENSITIES: [(&str, Intensity); 3] =
    [("BLANKED", Intensity::Blanked), ("NORMAL", Intensity::Normal), ("BRIGHT", Intensity::Bright)];
/// Where a list with no `ORG` goes: clear of the character table, and where the manual's example is.
const USUAL_ORIGIN: u32 = 0x1000;
/// The Secondary Controller's format flag, which every word of Table 3 has.
const GLYPH_FLAG: u32 = 1 << 23;

#[derive(Default)]
pub(crate) struct Xds7580 {
    /// The address after the last instruction, and the state in which it leaves the controller.
    after: Option<(u32, State)>,
    /// The `SUBR` that has not yet returned.
    subroutine: Option<u32>,
}

/// The options among a statement's operands.
struct Options<'a>(Vec<&'a str>);

impl<'a> Options<'a> {
    /// `operands`, all of which must be `known`.
    fn only(operands: &[&'a str], known: &[&'a str]) -> Result<Self> {
        let known: Vec<_> = known.iter().map(|&name| (name, name)).collect();
        operands.iter().map(|operand| choice(operand, &known)).collect::<Result<_>>().map(Self)
    }

    /// The `known` options that end `operands`, and what comes before them.
    fn trailing<'o>(operands: &'o [&'a str], known: &[&str]) -> (&'o [&'a str], Self) {
        let count = operands.iter().rev().take_while(|operand| known.contains(operand)).count();
        let (rest, options) = operands.split_at(operands.len() - count);
        (rest, Self(options.to_vec()))
    }

    fn has(&self, name: &str) -> bool {
        self.0.contains(&name)
    }

    fn attributes(&self) -> Attributes {
        Attributes { blink: self.has("BLINK"), inhibit: self.has("INHIBIT"), intensify: !self.has("DARK") }
    }
}

impl Dialect for Xds7580 {
    fn operations(&self) -> &'static [&'static str] {
        &OPERATIONS
    }

    fn statement(&mut self, statement: &Statement, context: &mut Context) -> Result<()> {
        let operation = statement.operation;
        if matches!(operation, "CHARS" | "GLYPH") {
            let words = if operation == "CHARS" { STANDARD_TABLE.to_vec() } else { vec![glyph(statement, context)?] };
            store_without_starting(words, context);
            return Ok(());
        }
        if !context.placed && context.reach() == 0 {
            context.set_location(USUAL_ORIGIN);
        }
        let instructions = match operation {
            "MOVE" | "LINE" | "POINT" => vec![long(statement, context)?],
            "STEP" => steps(statement, context)?,
            "CHAR" => vec![character(statement, context)?],
            "TAB" => tabular(statement, context)?,
            "TEXT" => text(statement, context)?,
            "NOP" | "SUBR" => vec![Instruction::Null],
            _ => vec![self.control(statement, context)?],
        };
        self.check_state(statement, context);
        if operation == "SUBR" {
            self.subroutine = Some(context.location());
        }
        // The display starts at the first instruction that is in no subroutine.
        let words = instructions.iter().map(|instruction| instruction.encode());
        if self.subroutine.is_some() {
            store_without_starting(words, context)
        } else {
            context.emit_all(words)
        }
        self.after = instructions.last().map(|last| (context.location(), last.next_state()));
        if let [Instruction::Control(Control { action: Action::Branch, address, .. })] = instructions[..] {
            self.subroutine.take_if(|subroutine| *subroutine == address);
        }
        Ok(())
    }

    fn character_set(&self) -> fn(char) -> Option<u8> {
        ebcdic::encode
    }

    fn disassemble(&self, image: &Image, listing: &mut Listing) {
        disassemble::disassemble(image, listing);
    }
}

impl Xds7580 {
    /// Reports a statement that the controller would take for another format, after the one just before it.
    fn check_state(&self, statement: &Statement, context: &mut Context) {
        let Some((_, state)) = self.after.filter(|&(address, _)| address == context.location()) else { return };
        let (message, help) = match (state, statement.operation) {
            (State::RepeatShort, "STEP") | (State::RepeatTabular, "TAB") => return,
            (State::RepeatShort, _) => ("the repeat of STEPs has not ended", "put EXIT on the last STEP"),
            (State::RepeatTabular, _) => ("the repeat of TABs has not ended", "put EXIT at the end of the last TAB"),
            (State::Normal, "STEP") => ("no repeat has begun", "put REPEAT on the MOVE, LINE or POINT before it"),
            (State::Normal, "TAB") => ("no repeat has begun", "put CHAR REPEAT,x,y before it, or use TEXT"),
            (State::Normal, _) => return,
        };
        context.report(Problem::at(statement.operation, message).help(help));
    }

    fn control(&self, statement: &Statement, context: &mut Context) -> Result<Instruction> {
        let (mut control, operands) = match statement.operation {
            "CONTROL" => (Control::default(), statement.operands()?),
            "RETURN" => {
                let lost = || Problem::at("", "this RETURN has no SUBR").help("begin the subroutine with `NAME SUBR`");
                (Control::branch(self.subroutine.ok_or_else(lost)?), &[][..])
            }
            operation => {
                let ([address], rest) = statement.take_at_least("address[,option…]")?;
                let action = if operation == "CALL" { Action::Call } else { Action::Branch };
                (Control { action, address: context.address(address)?, ..Control::default() }, rest)
            }
        };
        for &operand in operands {
            match keyword(operand) {
                Some(("SIZE", size)) => control.size = Some(choice(size, &SIZES)?),
                Some(("INTENSITY", intensity)) => control.intensity = Some(choice(intensity, &INTENSITIES)?),
                _ => {
                    let option = Options::only(&[operand], &["CYCLE", "INTERRUPT", "INDIRECT", "SIZE=", "INTENSITY="])?;
                    control.cycle |= option.has("CYCLE");
                    control.interrupt |= option.has("INTERRUPT");
                    control.indirect |= option.has("INDIRECT");
                }
            }
        }
        Ok(Instruction::Control(control))
    }
}

fn store_without_starting(words: impl IntoIterator<Item = u32>, context: &mut Context) {
    let entry = context.entry;
    context.emit_all(words);
    context.entry = entry;
}

fn coordinates(operands: [&str; 2], relative: bool, context: &mut Context) -> Result<[i32; 2]> {
    let (names, range) = if relative { (["dx", "dy"], -512..=511) } else { (["x", "y"], 0..=xds7580::EDGE) };
    Ok([context.number(operands[0], names[0], range.clone())?, context.number(operands[1], names[1], range)?])
}

fn long(statement: &Statement, context: &mut Context) -> Result<Instruction> {
    let (xy, rest) = statement.take_at_least("x,y[,option…]")?;
    let options = Options::only(rest, &["REL", "SHORT", "REPEAT", "BLINK", "INHIBIT", "DARK"])?;
    let mut attributes = options.attributes();
    attributes.intensify &= statement.operation != "MOVE";
    Ok(Instruction::Long(Long {
        repeat: options.has("REPEAT"),
        vector: statement.operation != "POINT",
        relative: options.has("REL"),
        short: options.has("SHORT"),
        attributes,
        xy: coordinates(xy, options.has("REL"), context)?,
    }))
}

fn steps(statement: &Statement, context: &mut Context) -> Result<Vec<Instruction>> {
    let (increments, options) = Options::trailing(statement.operands()?, &["DARK", "EXIT"]);
    let (pairs, odd) = increments.as_chunks::<2>();
    if let [last] = odd {
        return Err(statement.misuse(last, "this dx has no dy", "dx,dy[,dx,dy…][,DARK][,EXIT]"));
    }
    let mut step =
        |&[dx, dy]: &[&str; 2]| Ok([context.number(dx, "dx", -15..=15)?, context.number(dy, "dy", -16..=15)?]);
    let steps: Vec<[i8; 2]> = pairs.iter().map(&mut step).collect::<Result<_>>()?;
    let words = steps.len().div_ceil(3).max(1);
    let word = |n: usize| Short::new(&steps[3 * n..], !options.has("DARK"), options.has("EXIT") && n + 1 == words);
    Ok((0..words).map(word).map(Instruction::Short).collect())
}

fn character(statement: &Statement, context: &mut Context) -> Result<Instruction> {
    let ([operand, x, y], rest) = statement.take_at_least("character,x,y[,option…]")?;
    let options = Options::only(rest, &["REL", "BLINK", "INHIBIT", "DARK"])?;
    let code = match operand {
        "NL" => NEW_LINE,
        "REPEAT" => REPEAT_ABSOLUTE,
        _ => context.number(operand, "the character's code", 0..=u8::MAX)?,
    };
    random_character(code, [x, y], &options, context)
}

fn random_character(code: u8, xy: [&str; 2], options: &Options, context: &mut Context) -> Result<Instruction> {
    let code = match code {
        _ if !options.has("REL") || ebcdic::is_relative(code) => code,
        REPEAT_ABSOLUTE => REPEAT_RELATIVE,
        _ => ebcdic::to_relative(code),
    };
    let xy = coordinates(xy, ebcdic::is_relative(code), context)?;
    Ok(Instruction::Character(Character { code, attributes: options.attributes(), xy }))
}

/// The codes of operands that are each text, `NL`, `EXIT` or a number.
fn codes(operands: &[&str], context: &mut Context) -> Result<Vec<u8>> {
    let mut codes = Vec::new();
    for &operand in operands {
        match operand {
            "NL" => codes.push(NEW_LINE),
            "EXIT" => codes.push(REPEAT_ABSOLUTE),
            _ if operand.starts_with('\'') && operand.ends_with('\'') => codes.extend(context.text(operand)?),
            _ => codes.push(context.number(operand, "the character's code", 0..=u8::MAX)?),
        }
    }
    Ok(codes)
}

/// Format 4 words, the last filled out with exits.
fn pack(codes: &[u8]) -> Vec<Instruction> {
    let word = |codes: &[u8]| std::array::from_fn(|loc| codes.get(loc).copied().unwrap_or(REPEAT_ABSOLUTE));
    codes.chunks(4).map(word).map(Instruction::Tabular).collect()
}

/// Fails if any word but the last would end the repeat.
fn check_exits(words: Vec<Instruction>) -> Result<Vec<Instruction>> {
    if words.iter().rev().skip(1).any(|word| word.next_state() == State::Normal) {
        return Err(Problem::at("", "an exit code comes before the end of the text").help("remove the X'27' or X'37'"));
    }
    Ok(words)
}

fn tabular(statement: &Statement, context: &mut Context) -> Result<Vec<Instruction>> {
    statement.take_at_least::<1>("'text'[,NL,'text'…][,EXIT]")?;
    check_exits(pack(&codes(statement.operands()?, context)?))
}

fn text(statement: &Statement, context: &mut Context) -> Result<Vec<Instruction>> {
    let ([x, y, _], _) = statement.take_at_least("x,y,'text'[,NL,'text'…][,option…]")?;
    let (pieces, options) = Options::trailing(&statement.operands()?[2..], &["REL", "BLINK", "INHIBIT", "DARK"]);
    let mut codes = codes(pieces, context)?;
    if !codes.last().copied().is_some_and(switches_repeat) {
        codes.push(REPEAT_ABSOLUTE);
    }
    let start = random_character(REPEAT_ABSOLUTE, [x, y], &options, context)?;
    check_exits([start].into_iter().chain(pack(&codes)).collect())
}

fn glyph(statement: &Statement, context: &mut Context) -> Result<u32> {
    let mut bit = |operand: &&str| context.number(operand, "the bit", 0..=22_u32);
    statement.operands()?.iter().try_fold(GLYPH_FLAG, |word, operand| Ok(word | 1 << bit(operand)?))
}
