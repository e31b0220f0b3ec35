//! The state of one pass over the source, and all that a dialect may do to it.
//!
//! Passes repeat until no label moves, so a statement's length may depend on labels that come after it. A label that
//! is not yet known counts as zero, and only the last pass's errors are shown.

use std::collections::{BTreeMap, HashMap};
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use crate::error::{self, Problem, Result, quoted};
use crate::memory::{Section, Space};
use crate::statement::{self, Statement};
use crate::xds7580::sigma;
use crate::{Assembly, Device, Image, Line, Segment, expression};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Symbol {
    pub value: i64,
    /// For `L'NAME`.
    length: u32,
    line: u32,
    /// Made by `SET` or `REPT`, and so free to change.
    variable: bool,
}

pub(crate) type Symbols<'a> = HashMap<&'a str, Symbol>;

pub(crate) struct Context<'a> {
    pub device: Device,
    /// Where the display starts; by default, at the first thing stored.
    pub entry: Option<u32>,
    /// Becomes [`Image::program`].
    pub program: Option<u32>,
    /// Whether there has been an `ORG`.
    pub placed: bool,
    /// Becomes [`Image::cursors`].
    pub cursors: Vec<u32>,
    /// Becomes [`Image::starts`].
    pub starts: Vec<(u8, u32)>,
    character_set: fn(char) -> Option<u8>,
    /// All that the statements are slices of.
    deck: &'a str,
    pub(super) symbols: Symbols<'a>,
    pub(super) earlier: Symbols<'a>,
    /// Those of a deck's other programs.
    pub(super) outer: Rc<Symbols<'a>>,
    /// Whether a symbol was used before this pass had defined it.
    pub(super) looked_ahead: bool,
    /// Units stored and characters read, to bound the time that a source can take.
    pub(super) work: u64,
    /// Labels that wait for the next thing stored, each with its line.
    waiting: Vec<(&'a str, u32)>,
    sections: Vec<Section<'a>>,
    section: usize,
    spaces: BTreeMap<u8, Space>,
    lines: Vec<Line>,
    line: u32,
    operation: &'a str,
    /// Whether the last of `lines` is the current statement's.
    listed: bool,
    pub(super) problems: Vec<(u32, Problem)>,
}

/// Operands.
impl Context<'_> {
    /// The value of an expression.
    pub(crate) fn value(&mut self, operand: &str) -> Result<i64> {
        self.value_at(operand, self.location().into())
    }

    /// The same, with `*` standing for `here`.
    pub(crate) fn value_at(&mut self, operand: &str, here: i64) -> Result<i64> {
        expression::evaluate(operand, here, self)
    }

    /// The value of an expression that must lie in `range`. `what` is like "x" or "the count".
    pub(crate) fn number<T>(&mut self, operand: &str, what: &str, range: RangeInclusive<T>) -> Result<T>
    where
        T: Copy + Into<i64> + TryFrom<i64>,
    {
        let value = self.value(operand)?;
        Ok(self.within(operand, value, what, range))
    }

    /// `value` if it lies in `range`. If not, reports that at `operand`, and gives a stand-in so that assembly goes on.
    pub(crate) fn within<T>(&mut self, operand: &str, value: i64, what: &str, range: RangeInclusive<T>) -> T
    where
        T: Copy + Into<i64> + TryFrom<i64>,
    {
        let (low, high) = ((*range.start()).into(), (*range.end()).into());
        if !(low..=high).contains(&value) {
            let message = format!("{what} is {value}, which is out of range");
            self.report(Problem::at(operand, message).help(format!("it must be from {low} to {high}")));
        }
        let stand_in = if (low..=high).contains(&value) { value } else { 0.min(high).max(low) };
        T::try_from(stand_in).unwrap_or(*range.start())
    }

    /// The value of an expression that is an address in the device's memory.
    pub(crate) fn address(&mut self, operand: &str) -> Result<u32> {
        self.number(operand, "the address", 0..=self.device.capacity() - 1)
    }

    /// The device's codes for an operand like `'TEXT'`.
    pub(crate) fn text(&self, operand: &str) -> Result<Vec<u8>> {
        let code = |(character, place): (char, &str)| {
            (self.character_set)(character).ok_or_else(|| {
                let (shown, number) = (character.escape_debug(), u32::from(character));
                let problem =
                    Problem::at(place, format!("the {} has no character `{shown}` (U+{number:04X})", self.device));
                match character {
                    '‘' | '’' => problem.help("this is a curly quote: write '' for a straight one"),
                    '“' | '”' => problem.help("this is a curly quote: write \" for a straight one"),
                    _ => problem.help("use another, or give its code as a number"),
                }
            })
        };
        statement::string(operand)?.into_iter().map(code).collect()
    }

    /// Records an error and lets the statement go on. Only the first of each line is kept.
    pub(crate) fn report(&mut self, problem: Problem) {
        if self.wants_problem() {
            self.problems.push((self.line, problem.or_at(self.operation, self.deck)));
        }
    }

    pub(super) fn wants_problem(&self) -> bool {
        !error::enough(self.problems.len()) && self.problems.iter().all(|known| known.0 != self.line)
    }

    pub(super) fn symbol(&mut self, name: &str) -> i64 {
        self.look_up(name).map_or(0, |symbol| symbol.value)
    }

    pub(super) fn length_of(&mut self, name: &str) -> i64 {
        self.look_up(name).map_or(0, |symbol| symbol.length.into())
    }

    fn look_up(&mut self, name: &str) -> Option<Symbol> {
        if let Some(&symbol) = self.symbols.get(name) {
            return Some(symbol);
        }
        self.looked_ahead = true;
        let found = self.earlier.get(name).or(self.outer.get(name)).copied();
        if found.is_some_and(|symbol| symbol.variable) {
            self.report(
                Problem::at(name, format!("{} has no value yet", quoted(name))).help("SET it before this line"),
            );
            return None;
        }
        if found.is_none() && self.wants_problem() {
            let problem = Problem::at(name, format!("{} is not defined", quoted(name)))
                .help("put it in column 1 of the statement that it names, or give it a value with EQU");
            self.report(problem.suggest(name, self.earlier.keys().copied()));
        }
        found
    }
}

/// Storing.
impl Context<'_> {
    /// The address of the next unit.
    pub(crate) fn location(&self) -> u32 {
        self.sections[self.section].location
    }

    /// The addresses that the current section may use.
    pub(crate) fn bounds(&self) -> Range<u32> {
        self.sections[self.section].bounds.clone()
    }

    /// The highest location that the current section has reached.
    pub(crate) fn reach(&self) -> u32 {
        self.sections[self.section].reach
    }

    /// Moves the location, as `ORG` does.
    pub(crate) fn set_location(&mut self, location: u32) {
        self.sections[self.section].location = location;
    }

    /// Goes on in the section that has these `bounds`, where it left off. Going past their end is an error that gives
    /// `name` and says by how much. Space 0 becomes [`Image::bytes`], and any other a [`Segment`].
    pub(crate) fn enter(&mut self, space: u8, bounds: Range<u32>, name: &str) {
        let known = self.sections.iter().position(|section| section.space == space && section.bounds == bounds);
        self.section = known.unwrap_or(self.sections.len());
        if known.is_none() {
            let (location, name) = (bounds.start, name.to_owned());
            self.sections.push(Section { space, bounds, name, location, reach: location, overflow: None });
        }
    }

    /// Stores one unit. The statement's label names the first that it stores.
    pub(crate) fn emit(&mut self, unit: impl Into<u32>) {
        if let [slot] = self.claim(1) {
            *slot = unit.into();
        }
    }

    /// Stores several.
    pub(crate) fn emit_all<T: Into<u32>>(&mut self, units: impl IntoIterator<Item = T>) {
        let units: Vec<u32> = units.into_iter().map(Into::into).collect();
        let slots = self.claim(units.len() as u32);
        slots.copy_from_slice(&units[..slots.len()]);
    }

    /// Passes over `count` units, which hold zeros unless something else is stored there.
    pub(crate) fn reserve(&mut self, count: u32) {
        self.claim(count);
    }

    /// Passes over units until the location is a multiple of `boundary`. A label names the place after them.
    pub(crate) fn align(&mut self, boundary: u32) {
        self.advance((boundary - self.location() % boundary) % boundary);
    }

    /// The slots of the statement's next `count` units, as far as they are in bounds.
    fn claim(&mut self, count: u32) -> &mut [u32] {
        self.place_labels(count);
        let address = self.location();
        if count > 0 && self.sections[self.section].space == 0 {
            self.entry.get_or_insert(address);
            match self.lines.last_mut() {
                Some(last) if self.listed && last.address.checked_add(last.length) == Some(address) => {
                    last.length = last.length.saturating_add(count);
                }
                _ => self.lines.push(Line { number: self.line, address, length: count }),
            }
            self.listed = true;
        }
        self.advance(count)
    }

    fn advance(&mut self, count: u32) -> &mut [u32] {
        self.work += u64::from(count);
        let section = &mut self.sections[self.section];
        let start = section.location;
        section.location = start.saturating_add(count);
        section.reach = section.reach.max(section.location);
        if section.location > section.bounds.end {
            section.overflow.get_or_insert(self.operation);
        }
        self.spaces.entry(section.space).or_default().cover(start..section.location.min(section.bounds.end))
    }
}

/// What the assembler itself needs.
impl<'a> Context<'a> {
    pub(super) fn new(
        device: Device,
        character_set: fn(char) -> Option<u8>,
        deck: &'a str,
        earlier: Symbols<'a>,
    ) -> Self {
        let mut context = Self {
            device,
            entry: None,
            program: None,
            placed: false,
            cursors: Vec::new(),
            starts: Vec::new(),
            character_set,
            deck,
            symbols: Symbols::with_capacity(earlier.len()),
            earlier,
            outer: Rc::default(),
            looked_ahead: false,
            work: 0,
            waiting: Vec::new(),
            sections: Vec::new(),
            section: 0,
            spaces: BTreeMap::new(),
            lines: Vec::new(),
            line: 0,
            operation: &deck[..0],
            listed: false,
            problems: Vec::new(),
        };
        context.enter(0, 0..device.capacity(), device.memory_name());
        context
    }

    /// Has nothing be stored below `origin` unless it is asked for.
    pub(super) fn start_at(&mut self, origin: u32) {
        let section = &mut self.sections[self.section];
        (section.location, section.reach) = (origin, origin);
    }

    pub(super) fn begin_statement(&mut self, statement: &Statement<'a>) {
        (self.line, self.listed) = (statement.line, false);
        self.operation = if statement.operation.is_empty() { statement.label } else { statement.operation };
        let operands: usize = statement.operands.iter().map(|operand| operand.len() + 1).sum();
        self.work += (16 + statement.label.len() + statement.operation.len() + operands) as u64;
    }

    /// Has `label` name the next thing stored.
    pub(super) fn hold_label(&mut self, label: &'a str) {
        if !label.is_empty() {
            self.waiting.push((label, self.line));
        }
    }

    /// Gives the waiting labels the current location, and `length` as their `L'`.
    pub(crate) fn place_labels(&mut self, length: u32) {
        while let Some((label, line)) = self.waiting.pop() {
            self.define(label, Symbol { value: self.location().into(), length, line, variable: false });
        }
    }

    /// Gives the location a name of the dialect's own.
    pub(crate) fn name_location(&mut self, name: &'static str) {
        self.assign(name, self.location().into(), false);
    }

    pub(super) fn assign(&mut self, name: &'a str, value: i64, variable: bool) {
        self.define(name, Symbol { value, length: 1, line: self.line, variable });
    }

    fn define(&mut self, name: &'a str, symbol: Symbol) {
        let problem = match self.symbols.get(name) {
            _ if !statement::is_name(name) => Problem::at(name, format!("{} cannot be a label", quoted(name))).help(
                "a label is a letter and then letters or digits; indent an operation, and start a comment with `*`",
            ),
            Some(old) if !(old.variable && symbol.variable) => {
                let help = if old.line == symbol.line {
                    "a label cannot stand inside REPT: use `*`, or SET".to_owned()
                } else {
                    format!("line {} defines it too: rename one of them", old.line)
                };
                Problem::at(name, format!("{} is defined twice", quoted(name))).help(help)
            }
            _ => {
                self.symbols.insert(name, symbol);
                return;
            }
        };
        self.report(problem);
    }

    /// Reports each section that is too long.
    pub(super) fn check_bounds(&mut self) {
        for section in &self.sections {
            let Some(operation) = section.overflow else { continue };
            let (excess, size) = (section.reach - section.bounds.end, section.bounds.len());
            let (name, unit) = (&section.name, self.device.unit_name());
            let plural = if excess == 1 { "" } else { "s" };
            let problem = Problem::at(operation, format!("the list is {excess} {unit}{plural} too long for {name}"));
            let help = format!("{name} holds {size} {unit}s, and this is the first statement that does not fit");
            self.problems.push((0, problem.help(help)));
        }
    }

    pub(super) fn into_assembly(self) -> Assembly {
        let main = self.spaces.get(&0).and_then(|space| space.image(self.device));
        let (origin, bytes) = main.unwrap_or_default();
        let segment = |(&space, memory): (&u8, &Space)| {
            memory.image(self.device).map(|(origin, bytes)| Segment { space, origin, bytes })
        };
        let image = Image {
            entry: self.entry.unwrap_or(origin),
            program: self.program,
            cursors: self.cursors,
            starts: self.starts,
            segments: self.spaces.range(1..).filter_map(segment).collect(),
            ..Image::new(self.device, origin, bytes)
        };
        let constants = self.symbols.iter().filter(|&(&name, symbol)| !symbol.variable && name != sigma::LITERALS);
        let symbols = constants.map(|(&name, symbol)| (name.to_owned(), symbol.value)).collect();
        Assembly { image, lines: self.lines, symbols, programs: Vec::new(), shown: None, notes: Vec::new() }
    }
}
