//! Words back to statements. A word with bits that the hardware ignores stays `DATA`, with its meaning as the remark.

use std::borrow::Cow;
use std::collections::BTreeMap;

use xds7580::ebcdic::{self, NEW_LINE, REPEAT_ABSOLUTE, REPEAT_RELATIVE};
use xds7580::glyph::{Glyph, STANDARD_TABLE};
use xds7580::instruction::{Action, Attributes, Control, Instruction, Short, switches_repeat};

use super::locate::{is_table_word, sweep};
use super::{INTENSITIES, SIZES, pack, sigma};
use crate::Image;
use crate::listing::{Listing, quote};

/// A longer text is given word by word.
const LONGEST_TEXT_WORDS: usize = 16;

pub(super) fn disassemble(image: &Image, listing: &mut Listing) {
    let words: Vec<u32> = image.units().collect();
    // Beside a program, the display's words are only those that its list comes to.
    let displayed = image.program.map(|_| sigma::disassemble::displayed(image, &words));
    let instructions: Vec<Instruction> = match &displayed {
        Some(displayed) => displayed.iter().map(|order| order.unwrap_or(Instruction::Null)).collect(),
        None => sweep(&words).collect(),
    };
    let mut labels = BTreeMap::new();
    for instruction in &instructions {
        if let Instruction::Control(Control { action, address, .. }) = *instruction
            && action != Action::None
            && (image.origin..image.end()).contains(&address)
        {
            *labels.entry(address).or_default() |= action == Action::Call;
        }
    }
    listing.statement("", "ORG", listing.number(image.origin), "");
    listing.statement("", "BEGIN", listing.number(image.entry), "");
    for &(console, address) in &image.starts {
        listing.statement("", "BEGIN", format!("{},{console}", listing.number(address)), "");
    }

    let writer = Writer { image, words: &words, instructions: &instructions, labels };
    let mut index = 0;
    while index < words.len() {
        let address = image.origin.saturating_add(index as u32);
        let Said { operation, operands, length, remark } = match displayed.as_ref().map(|all| all[index]) {
            Some(None | Some(Instruction::Null)) => writer.beside_the_list(index, address),
            _ => writer.statement(index, address),
        };
        let label = if writer.labels.contains_key(&address) { writer.name(address) } else { String::new() };
        listing.statement(&label, &operation, operands.join(","), format!("{address:05X} {remark}").trim_end());
        index += length;
    }
    if let Some(start) = image.program {
        listing.statement("", "END", listing.number(start), "");
    }
}

/// A statement that stands for `length` words.
struct Said {
    operation: Cow<'static, str>,
    operands: Vec<String>,
    length: usize,
    remark: String,
}

impl Said {
    fn new(operation: impl Into<Cow<'static, str>>, operands: Vec<String>) -> Self {
        Self { operation: operation.into(), operands, length: 1, remark: String::new() }
    }

    fn with<const N: usize>(mut self, options: [(&str, bool); N]) -> Self {
        self.operands.extend(options.into_iter().filter(|option| option.1).map(|option| option.0.to_owned()));
        self
    }

    fn with_attributes(self, Attributes { blink, inhibit, intensify }: Attributes) -> Self {
        let dark = !intensify && self.operation != "MOVE";
        self.with([("BLINK", blink), ("INHIBIT", inhibit), ("DARK", dark)])
    }
}

struct Writer<'a> {
    image: &'a Image,
    words: &'a [u32],
    instructions: &'a [Instruction],
    /// Each address that is branched to, and whether it is called.
    labels: BTreeMap<u32, bool>,
}

impl Writer<'_> {
    fn name(&self, address: u32) -> String {
        match self.labels.get(&address) {
            Some(true) => format!("S{address:04X}"),
            Some(false) => format!("L{address:04X}"),
            None => format!("X'{address:04X}'"),
        }
    }

    /// The index of the next label after `address`, which no statement may pass.
    fn end_after(&self, address: u32) -> usize {
        let next_label = self.labels.range(address.saturating_add(1)..).next();
        next_label.map_or(self.words.len(), |(label, _)| (label - self.image.origin) as usize)
    }

    /// A word of the processor's: an instruction if it can be one.
    fn beside_the_list(&self, index: usize, address: u32) -> Said {
        let words = &self.words[index..self.end_after(address)];
        match (words.iter().take_while(|&&word| word == 0).count(), sigma::disassemble::statement(words[0])) {
            (_, Some((name, operands))) => Said { remark: format!("{:08X}", words[0]), ..Said::new(name, operands) },
            (length @ 2.., _) => Said { length, ..Said::new("RES", vec![length.to_string()]) },
            _ if words.starts_with(&STANDARD_TABLE) => {
                Said { length: STANDARD_TABLE.len(), ..Said::new("CHARS", vec![]) }
            }
            _ => Said::new("DATA", vec![format!("X'{:08X}'", words[0])]),
        }
    }

    fn statement(&self, index: usize, address: u32) -> Said {
        let end = self.end_after(address);
        let (words, instruction) = (&self.words[index..end], self.instructions[index]);
        let word = words[0];
        let in_table = address < self.image.entry && address % 0x1000 < STANDARD_TABLE.len() as u32;
        match instruction {
            Instruction::Null if word == 0 => match words.iter().take_while(|&&word| word == 0).count() {
                1 => Said::new(if self.labels.get(&address) == Some(&true) { "SUBR" } else { "NOP" }, vec![]),
                length => Said { length, ..Said::new("RES", vec![length.to_string()]) },
            },
            Instruction::Character(_) if words.starts_with(&STANDARD_TABLE) => {
                Said { length: STANDARD_TABLE.len(), ..Said::new("CHARS", vec![]) }
            }
            Instruction::Character(_) if in_table && is_table_word(word) => {
                let bits = (0..23).filter(|&bit| Glyph(word).has(bit));
                let remark = ebcdic::decode(ebcdic::from_table_index(address as usize)).into_iter().collect();
                Said { remark, ..Said::new("GLYPH", bits.map(|bit| bit.to_string()).collect()) }
            }
            _ if says_exactly(instruction, word) => text(&self.instructions[index..end])
                .unwrap_or_else(|| Said { remark: format!("{word:08X}"), ..self.instruction(instruction) }),
            _ => {
                let meaning = self.instruction(instruction);
                let remark = format!("{} {}", meaning.operation, meaning.operands.join(","));
                Said { remark, ..Said::new("DATA", vec![format!("X'{word:08X}'")]) }
            }
        }
    }

    fn instruction(&self, instruction: Instruction) -> Said {
        match instruction {
            Instruction::Long(long) => {
                let line = if long.attributes.intensify { "LINE" } else { "MOVE" };
                Said::new(if long.vector { line } else { "POINT" }, numbers(&long.xy))
                    .with([("REL", long.relative), ("SHORT", long.short), ("REPEAT", long.repeat)])
                    .with_attributes(long.attributes)
            }
            Instruction::Short(short) => Said::new("STEP", numbers(short.steps().as_flattened()))
                .with([("DARK", !short.intensify), ("EXIT", short.exit)]),
            Instruction::Character(character) => {
                let absolute = ebcdic::from_table_index(ebcdic::table_index(character.code));
                let code = match character.code {
                    REPEAT_ABSOLUTE | REPEAT_RELATIVE => vec!["REPEAT".to_owned()],
                    code if code == ebcdic::to_relative(code) => pieces(&[absolute]),
                    code => pieces(&[code]),
                };
                Said::new("CHAR", [code, numbers(&character.xy)].concat())
                    .with([("REL", ebcdic::is_relative(character.code))])
                    .with_attributes(character.attributes)
            }
            Instruction::Tabular(codes) => {
                let padding = codes.iter().rev().take_while(|&&code| code == REPEAT_ABSOLUTE).count();
                Said::new("TAB", pieces(&codes[..codes.len() - padding.saturating_sub(1)]))
            }
            Instruction::Control(control) => self.control(control),
            Instruction::Null => Said::new("NOP", vec![]),
        }
    }

    fn control(&self, control: Control) -> Said {
        let mut said = match control.action {
            Action::None => Said::new("CONTROL", vec![]),
            Action::Branch | Action::UnlistedBranch => Said::new("BRANCH", vec![self.name(control.address)]),
            Action::Call => Said::new("CALL", vec![self.name(control.address)]),
        };
        let size = SIZES.iter().find(|size| Some(size.1) == control.size);
        let intensity = INTENSITIES.iter().find(|intensity| Some(intensity.1) == control.intensity);
        said.operands.extend(size.map(|(name, _)| format!("SIZE={name}")));
        said.operands.extend(intensity.map(|(name, _)| format!("INTENSITY={name}")));
        said.with([("INDIRECT", control.indirect), ("CYCLE", control.cycle), ("INTERRUPT", control.interrupt)])
    }
}

/// Whether the statement for `instruction` would assemble to `word`.
fn says_exactly(instruction: Instruction, word: u32) -> bool {
    match instruction {
        Instruction::Short(short) => Short::new(short.steps(), short.intensify, short.exit).encode() == word,
        Instruction::Control(Control { action: Action::UnlistedBranch, .. }) => false,
        Instruction::Control(Control { action: Action::None, address: 1.., .. }) => false,
        _ => instruction.encode() == word,
    }
}

/// The `TEXT` statement that `instructions` begin with, if there is one.
fn text(instructions: &[Instruction]) -> Option<Said> {
    let (Instruction::Character(start), rest) = instructions.split_first()? else { return None };
    let words = rest.iter().take(LONGEST_TEXT_WORDS).map_while(|instruction| match instruction {
        Instruction::Tabular(codes) => Some(*codes),
        _ => None,
    });
    let codes: Vec<u8> = words.flatten().take_while(|&code| !switches_repeat(code)).collect();
    let packed = pack(&[&codes[..], &[REPEAT_ABSOLUTE]].concat());
    if codes.is_empty() || !rest.starts_with(&packed) {
        return None;
    }
    let said = Said { length: 1 + packed.len(), ..Said::new("TEXT", [numbers(&start.xy), pieces(&codes)].concat()) };
    Some(said.with([("REL", start.code == REPEAT_RELATIVE)]).with_attributes(start.attributes))
}

fn numbers<T: ToString>(values: &[T]) -> Vec<String> {
    values.iter().map(T::to_string).collect()
}

/// `codes` as operands: runs of text, and the other codes one by one.
fn pieces(codes: &[u8]) -> Vec<String> {
    let runs = codes.chunk_by(|&a, &b| ebcdic::decode(a).and(ebcdic::decode(b)).is_some());
    let piece = |run: &[u8]| match run.iter().map(|&code| ebcdic::decode(code)).collect::<Option<String>>() {
        Some(text) => quote(&text),
        None if run[0] == NEW_LINE => "NL".to_owned(),
        None if run[0] == REPEAT_ABSOLUTE => "EXIT".to_owned(),
        None => format!("X'{:02X}'", run[0]),
    };
    runs.map(piece).collect()
}
