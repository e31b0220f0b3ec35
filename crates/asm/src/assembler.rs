//! Chooses the dialect, makes the passes, and carries out the directives that all dialects share.

use std::collections::HashSet;
use std::rc::Rc;

use crate::context::{Context, Symbols};
use crate::dialect::{self, Dialect};
use crate::error::{Problem, Result, quoted};
use crate::ibm2250::deck::{self, Purpose, system360};
use crate::lines::plain_lines;
use crate::reader::Deck;
use crate::statement::Statement;
use crate::xds7580::sigma::{self, Sigma};
use crate::{Assembly, Device, Error, MAX_SOURCE_BYTES};

const DIRECTIVES: [&str; 10] = ["DEVICE", "EQU", "SET", "ORG", "DATA", "RES", "BEGIN", "REPT", "ENDR", "END"];
const MAX_PASSES: usize = 16;
const MAX_REPEAT: u32 = 131_072;
const MAX_NESTING: usize = 8;
/// In characters read and units stored, over all passes: a second or so.
const MAX_WORK: u64 = 48 << 20;

/// Assembles `source`, which errors call `name`. With no `device`, the source's `DEVICE` line or its operations tell.
///
/// # Errors
/// If the source has faults, stores nothing, or is past a limit.
pub fn assemble(name: &str, source: &str, device: Option<Device>) -> std::result::Result<Assembly, Error> {
    assemble_with(name, source, device, Purpose::Image)
}

/// The same, but that a deck's image starts one of its [programs](Assembly::programs) as its host would have: the one
/// with the index `program`, or else the first that draws.
///
/// # Errors
/// As for [`assemble`].
pub fn assemble_to_run(
    name: &str,
    source: &str,
    device: Option<Device>,
    program: Option<usize>,
) -> std::result::Result<Assembly, Error> {
    assemble_with(name, source, device, Purpose::Run(program))
}

fn assemble_with(
    name: &str,
    source: &str,
    device: Option<Device>,
    purpose: Purpose,
) -> std::result::Result<Assembly, Error> {
    let source = &*checked_text(name, source)?;
    let candidates = match device {
        Some(device) => vec![device],
        None => likely_devices(source),
    };
    let mut outcomes: Vec<_> = candidates.iter().map(|&device| assemble_for(name, source, device, purpose)).collect();
    // Where several are as likely, the one that finds the fewest faults is taken.
    outcomes.sort_by_key(|outcome| outcome.as_ref().err().map(|error| error.diagnostics().len()));
    if let [Ok(first), Ok(second), ..] = &outcomes[..] {
        let message = format!("this could be for the {} or the {}", first.image.device, second.image.device);
        return Err(Error::whole(name, message, "name the machine in a line like ` DEVICE ibm2250`, or with --device"));
    }
    outcomes.swap_remove(0)
}

/// `text` with plain line ends, if it is text and not too long.
pub(crate) fn checked_text<'t>(name: &str, text: &'t str) -> std::result::Result<std::borrow::Cow<'t, str>, Error> {
    if text.len() > MAX_SOURCE_BYTES {
        let help = format!("the limit is {} MiB", MAX_SOURCE_BYTES >> 20);
        return Err(Error::whole(name, format!("the file is {} bytes long", text.len()), help));
    }
    let text = plain_lines(text);
    if text.contains('\0') {
        return Err(Error::whole(name, "this is not text", "a raw image's name must end in .bin"));
    }
    Ok(text)
}

/// The device that the source names, or else those that know most of its operations.
fn likely_devices(source: &str) -> Vec<Device> {
    let known = Device::ALL.map(|device| dialect::of(device).operations().iter().copied().collect::<HashSet<_>>());
    let deck = Deck::read(source, |word| DIRECTIVES.contains(&word) || known.iter().any(|set| set.contains(word)));
    let statements = deck.statements();
    let mut naming = statements.iter().filter(|statement| statement.operation == "DEVICE");
    if let Some(device) = naming.find_map(|statement| statement.operands.first()?.parse().ok()) {
        return vec![device];
    }
    if statements.iter().any(sigma::names_a_register) {
        return vec![Device::Xds7580];
    }
    if deck::is_deck(&statements) {
        return vec![Device::Ibm2250];
    }
    let own = || statements.iter().filter(|statement| !DIRECTIVES.contains(&statement.operation));
    let votes = known.map(|set| own().filter(|statement| set.contains(statement.operation)).count());
    let most = votes.into_iter().max();
    Device::ALL.into_iter().zip(votes).filter(|&(_, votes)| Some(votes) == most).map(|(device, _)| device).collect()
}

fn assemble_for(name: &str, source: &str, device: Device, purpose: Purpose) -> std::result::Result<Assembly, Error> {
    let operations: HashSet<&str> = dialect::of(device).operations().iter().copied().collect();
    let is_known = |word: &str| operations.contains(word) || DIRECTIVES.contains(&word);
    let mut deck = Deck::read(source, is_known);
    // Only then are the Sigma's mnemonics reserved, so that a plain list may have a label `B` on a line of its own.
    let has_program = device == Device::Xds7580 && has_sigma_program(&deck.statements());
    if has_program {
        deck = Deck::read(source, |word| is_known(word) || Sigma::default().also_knows(word));
    }
    let statements = deck.statements();
    let inherited = Inherited { has_program, ..Inherited::default() };
    let context = settle(device, deck.text(), &statements, &operations, &inherited);
    if !context.problems.is_empty() {
        if device == Device::Ibm2250 && deck::is_deck(&statements) {
            return deck::assemble(name, source, purpose);
        }
        return Err(located(name, source, &deck, context.problems));
    }
    let assembly = context.into_assembly();
    let declared = statements.iter().any(|statement| statement.operation == "DEVICE");
    if assembly.image.bytes.is_empty() && assembly.image.segments.is_empty() && !declared {
        return Err(Error::whole(name, "there is nothing to assemble", "the file has no orders or data"));
    }
    Ok(assembly)
}

fn has_sigma_program(statements: &[Statement]) -> bool {
    let mut assembled = statements.iter().take_while(|statement| statement.operation != "END");
    assembled.any(|statement| sigma::names_a_register(statement) || sigma::is_instruction(statement.operation))
}

/// The report of a pass's `problems`, at their places in `source`.
pub(crate) fn located(name: &str, source: &str, deck: &Deck, problems: Vec<(u32, Problem)>) -> Error {
    let place = |problem: Problem| (deck.source_span(problem.span_in(deck.text()).unwrap_or(0..0)), problem);
    Error::new(name, source, problems.into_iter().map(|found| place(found.1)).collect())
}

/// What the passes begin with. One of a deck's programs takes it over from the others.
#[derive(Default)]
pub(crate) struct Inherited<'a> {
    pub origin: u32,
    pub outer: Rc<Symbols<'a>>,
    pub work: u64,
    /// The source has Sigma instructions.
    pub has_program: bool,
}

/// Makes passes until the labels stay where they are, and returns the last.
pub(crate) fn settle<'a>(
    device: Device,
    deck: &'a str,
    statements: &[Statement<'a>],
    operations: &HashSet<&str>,
    inherited: &Inherited<'a>,
) -> Context<'a> {
    let (mut earlier, mut work, mut passes) = (Symbols::new(), inherited.work, 0);
    loop {
        let dialect = if inherited.has_program { Box::<Sigma>::default() } else { dialect::of(device) };
        let mut context = Context::new(device, dialect.character_set(), deck, earlier);
        (context.work, context.outer) = (work, Rc::clone(&inherited.outer));
        context.start_at(inherited.origin);
        let mut context = Pass { context, dialect, operations, loops: Vec::new() }.run(statements);
        passes += 1;
        if !context.looked_ahead || context.symbols == context.earlier || context.work > MAX_WORK {
            return context;
        }
        if passes == MAX_PASSES {
            let moved = context.symbols.iter().filter(|&(name, symbol)| context.earlier.get(name) != Some(symbol));
            let name = moved.map(|(&name, _)| name).min_by_key(|name| name.as_ptr()).unwrap_or(&deck[..0]);
            let problem = Problem::at(name, format!("the value of {} does not settle", quoted(name)));
            context.problems.insert(0, (0, problem.help("it depends on itself, or on a long chain of later EQUs")));
            return context;
        }
        (earlier, work) = (context.symbols, context.work);
    }
}

/// A `REPT` that is under way.
struct Loop<'a> {
    /// The index of the `REPT` statement.
    start: usize,
    round: u32,
    count: u32,
    counter: &'a str,
}

struct Pass<'a, 'o> {
    context: Context<'a>,
    dialect: Box<dyn Dialect>,
    operations: &'o HashSet<&'o str>,
    loops: Vec<Loop<'a>>,
}

impl<'a> Pass<'a, '_> {
    fn run(mut self, statements: &[Statement<'a>]) -> Context<'a> {
        self.dialect.begin(&mut self.context);
        let mut next = 0;
        while let Some(statement) = statements.get(next) {
            self.context.begin_statement(statement);
            if self.context.work > MAX_WORK {
                let problem = Problem::at(statement.operation, "the source takes too much work to assemble");
                self.context.problems = vec![(0, problem.help("lower the counts of its repeats"))];
                return self.context;
            }
            next += 1;
            if let Err(problem) = self.statement(statement, statements, &mut next) {
                self.context.report(problem);
            }
            // A repeat's label waits for what is repeated, which may be stored in another memory.
            if !matches!(statement.operation, "" | "REPT") {
                self.context.place_labels(1);
            }
        }
        self.context.place_labels(1);
        if let Some(open) = self.loops.last() {
            self.context.begin_statement(&statements[open.start]);
            self.context.report(Problem::at("", "this REPT has no ENDR").help("put ENDR after the lines to repeat"));
        }
        if let Err(problem) = self.dialect.finish(&mut self.context) {
            self.context.report(problem);
        }
        self.context.check_bounds();
        self.context
    }

    /// Carries out `statement`, which may change the index of the `next`.
    fn statement(&mut self, statement: &Statement<'a>, all: &[Statement<'a>], next: &mut usize) -> Result<()> {
        let context = &mut self.context;
        if self.operations.contains(statement.operation) || self.dialect.also_knows(statement.operation) {
            context.hold_label(statement.label);
            return self.dialect.statement(statement, context);
        }
        match statement.operation {
            "EQU" | "SET" => return assign(statement, context),
            "ORG" => context.place_labels(1),
            _ => {}
        }
        context.hold_label(statement.label);
        match statement.operation {
            "" => Ok(()),
            "DEVICE" => check_device(statement, context.device),
            "ORG" => origin(statement, context),
            "DATA" => data(statement, context),
            "RES" => {
                let [count] = statement.take(1, "count")?;
                let count = context.number(count, "the count", 0..=context.device.capacity())?;
                context.reserve(count);
                Ok(())
            }
            "BEGIN" => begin(statement, context),
            "REPT" => self.repeat(statement, all, next),
            "ENDR" => self.end_repeat(next),
            "END" => {
                *next = all.len();
                match statement.operands.first() {
                    Some(start) if context.program.is_some() => context.program = Some(context.address(start)?),
                    Some(name) if context.symbols.contains_key(name) => context.entry = Some(context.address(name)?),
                    // A remark, or the start of a host program that is not here.
                    _ => {}
                }
                Ok(())
            }
            _ => Err(self.unknown(statement)),
        }
    }

    fn repeat(&mut self, statement: &Statement<'a>, all: &[Statement<'a>], next: &mut usize) -> Result<()> {
        let operands = statement.take(1, "count[,counter]").and_then(|[count, counter]| {
            if self.loops.len() >= MAX_NESTING {
                return Err(Problem::at("", format!("REPT nests more than {MAX_NESTING} deep")));
            }
            Ok((self.context.number(count, "the count", 0..=MAX_REPEAT)?, counter))
        });
        let (count, counter) = *operands.as_ref().unwrap_or(&(0, ""));
        self.loops.push(Loop { start: *next - 1, round: 0, count, counter });
        if !counter.is_empty() {
            self.context.assign(counter, 0, true);
        }
        // With nothing to do, go straight to the matching ENDR.
        let mut depth = u32::from(count == 0);
        while depth > 0
            && let Some(skipped) = all.get(*next)
        {
            depth = depth + u32::from(skipped.operation == "REPT") - u32::from(skipped.operation == "ENDR");
            *next += usize::from(depth > 0);
            self.context.work += 1;
        }
        operands.map(drop)
    }

    fn end_repeat(&mut self, next: &mut usize) -> Result<()> {
        let mut open = self.loops.pop().ok_or_else(|| Problem::at("", "this ENDR has no REPT").help("remove it"))?;
        open.round += 1;
        if open.round < open.count {
            if !open.counter.is_empty() {
                self.context.assign(open.counter, open.round.into(), true);
            }
            *next = open.start + 1;
            self.loops.push(open);
        }
        Ok(())
    }

    fn unknown(&self, statement: &Statement) -> Problem {
        let (operation, device) = (statement.operation, self.context.device);
        if !self.context.wants_problem() {
            return Problem::at(operation, "");
        }
        let problem = Problem::at(operation, format!("{} is not an operation of the {device}", quoted(operation)));
        let known = || self.dialect.operations().iter().copied().chain(DIRECTIVES);
        if device == Device::Ibm2250 && system360::is_statement(statement) {
            problem.help("it is a System/360's; those are left out only of a whole program, with its CSECT or USING")
        } else if let Some((mnemonic, _)) = operation.split_once(',').filter(|_| device == Device::Xds7580) {
            problem
                .help("a Sigma 5 has no such instruction, and nothing else takes a register")
                .suggest(mnemonic, sigma::mnemonics::all())
        } else if let Some(other) =
            Device::ALL.into_iter().find(|&other| dialect::of(other).operations().contains(&operation))
        {
            problem.help(format!("it belongs to the {other}; a line like ` DEVICE {other}` names the machine"))
        } else if statement.label.is_empty() && known().any(|name| statement.operands.first() == Some(&name)) {
            problem.help("if it is a label, start it in column 1 or end it with `:`")
        } else {
            problem
                .help("a statement is a label in column 1 or a blank, an operation, and operands")
                .suggest(operation, known())
        }
    }
}

fn assign<'a>(statement: &Statement<'a>, context: &mut Context<'a>) -> Result<()> {
    if statement.label.is_empty() {
        let help = format!("write `NAME {} value`, with the name in column 1", statement.operation);
        return Err(Problem::at("", format!("{} needs a name", statement.operation)).help(help));
    }
    let value = statement.take(1, "value").and_then(|[value]| context.value(value));
    // Defined even so, or each use would be an error too.
    context.assign(statement.label, *value.as_ref().unwrap_or(&0), statement.operation == "SET");
    value.map(drop)
}

fn check_device(statement: &Statement, device: Device) -> Result<()> {
    let [name] = statement.take(1, "ibm2250")?;
    match name.parse::<Device>() {
        Ok(named) if named == device => Ok(()),
        Ok(named) => Err(Problem::at(name, format!("this source is for the {named}, not the {device}"))
            .help("leave out --device, and have only one DEVICE line")),
        Err(_) => Err(Problem::at(name, format!("there is no device {}", quoted(name))).help(Device::choices())),
    }
}

fn origin(statement: &Statement, context: &mut Context) -> Result<()> {
    let [address] = statement.take(0, "address")?;
    let bounds = context.bounds();
    let location = match address {
        "" => context.reach(),
        _ => context.number(address, "the address", bounds.start..=bounds.end)?,
    };
    context.set_location(location);
    context.placed = true;
    Ok(())
}

fn data(statement: &Statement, context: &mut Context) -> Result<()> {
    let ([first], rest) = statement.take_at_least("value,…")?;
    let mask = (1_i64 << context.device.unit_bits()) - 1;
    for operand in [first].iter().chain(rest) {
        let value = context.number(operand, "the value", -(mask + 1) / 2..=mask)?;
        // The Digigraphic counts in one's complement.
        let borrow = i64::from(value < 0 && context.device == Device::Cdc270);
        context.emit(((value - borrow) & mask) as u32);
    }
    Ok(())
}

fn begin(statement: &Statement, context: &mut Context) -> Result<()> {
    let [address, console] = statement.take(1, "address[,console]")?;
    let address = context.address(address)?;
    if console.is_empty() {
        context.entry = Some(address);
    } else {
        let console = context.number(console, "the console", context.device.consoles())?;
        context.starts.retain(|start| start.0 != console);
        context.starts.push((console, address));
    }
    Ok(())
}
