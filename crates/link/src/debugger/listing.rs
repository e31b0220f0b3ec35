//! Source lines and the addresses that they fill.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use asm::{Assembly, Image, Line};

use super::methods::ListingLine;

#[derive(Debug, Default)]
pub(crate) struct Listing {
    name: String,
    source: String,
    /// Where each line lies in `source`.
    spans: Vec<Range<usize>>,
    /// In order of address.
    places: Vec<Line>,
    /// The numbers of the lines that begin with a label.
    labelled: Vec<u32>,
    version: String,
}

impl Listing {
    pub(crate) fn new(name: &str, source: &str, assembly: &Assembly) -> Self {
        let mut start = 0;
        let span = |line: &str| {
            start += line.len();
            start - line.len()..start
        };
        let spans = source.split_inclusive('\n').map(span).collect();
        let mut places: Vec<Line> = assembly.lines.iter().copied().filter(|line| line.length > 0).collect();
        places.sort_by_key(|line| line.address);
        let is_label = |line: &str| assembly.symbols.contains_key(&first_word(line).to_uppercase());
        let labelled = (1..).zip(source.lines()).filter(|(_, line)| is_label(line)).map(|(number, _)| number).collect();
        let mut hasher = DefaultHasher::new();
        (name, source).hash(&mut hasher);
        let version = format!("{:016x}", hasher.finish());
        Self { name: name.into(), source: source.into(), spans, places, labelled, version }
    }

    /// Disassembles `memory`. Assembling the result again is what tells each line's address.
    pub(crate) fn of_memory(memory: &Image) -> Self {
        const NAME: &str = "memory";
        let source = asm::disassemble(memory);
        match asm::assemble(NAME, &source, Some(memory.device)) {
            Ok(assembly) => Self::new(NAME, &source, &assembly),
            // Blank memory has no statements.
            Err(_) => Self { name: NAME.into(), ..Self::default() },
        }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// Changes when the text does.
    pub(crate) fn version(&self) -> &str {
        &self.version
    }

    /// The number of the line that fills `address`.
    pub(crate) fn line_at(&self, address: u32) -> Option<u32> {
        let line = self.places[..self.places.partition_point(|line| line.address <= address)].last()?;
        (address - line.address < line.length).then_some(line.number)
    }

    /// Where `addresses` are in an `edited` version. Those of lines that have gone are left out, and those of no line stay.
    pub(crate) fn moved_in(&self, edited: &Self, addresses: &BTreeSet<u32>) -> BTreeSet<u32> {
        let [old, new] = [self, edited].map(|it| (1..=it.spans.len() as u32).map(|n| it.text(n)).collect::<Vec<_>>());
        let head = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(old, new)| old == new).count();
        // Between the first change and the last, a line is the nearest that reads the same, or else the one in its place.
        let follow = move |index: usize| match index {
            _ if index < head => Some(index),
            _ if index >= old.len() - tail => Some(index + new.len() - old.len()),
            _ => (head..new.len() - tail)
                .filter(|&other| new[other] == old[index])
                .min_by_key(|other| other.abs_diff(index))
                .or((old.len() == new.len()).then_some(index)),
        };
        let moved = |&address: &u32| {
            let Some(number) = self.line_at(address) else { return Some(address) };
            let places = |listing: &Self, number| -> Vec<Line> {
                listing.places.iter().copied().filter(|place| place.number == number).collect()
            };
            let (before, after) = (places(self, number), places(edited, follow(number as usize - 1)? as u32 + 1));
            let round = before.iter().rposition(|place| place.address <= address)?;
            let (offset, place) = (address - before[round].address, after.get(round).or(after.first())?);
            Some(place.address + if offset < place.length { offset } else { 0 })
        };
        addresses.iter().filter_map(moved).collect()
    }

    /// The line with this number, from 1.
    pub(crate) fn text(&self, number: u32) -> &str {
        let span = self.spans.get((number as usize).wrapping_sub(1));
        span.map_or("", |span| self.source[span.clone()].trim_end())
    }

    /// The nearest label at or above a line, with its own line's number.
    pub(crate) fn label_above(&self, number: u32) -> Option<(u32, &str)> {
        let &labelled = self.labelled[..self.labelled.partition_point(|&line| line <= number)].last()?;
        Some((labelled, first_word(self.text(labelled))))
    }

    /// One line, without its addresses.
    pub(crate) fn line(&self, number: u32) -> ListingLine {
        ListingLine { number, text: self.text(number).to_owned(), ..ListingLine::default() }
    }

    /// Every line, with the addresses that it fills.
    pub(crate) fn lines(&self) -> Vec<ListingLine> {
        let mut lines: Vec<_> = (1..=self.spans.len() as u32).map(|number| self.line(number)).collect();
        for place in &self.places {
            let Some(line) = lines.get_mut((place.number as usize).wrapping_sub(1)) else { continue };
            if line.address.is_none() {
                (line.address, line.length) = (Some(place.address), Some(place.length));
            } else {
                line.repeats.push((place.address, place.length));
            }
        }
        lines
    }
}

/// What stands in column 1.
fn first_word(line: &str) -> &str {
    line.split([' ', '\t', ':']).next().unwrap_or_default()
}
