//! A whole job as it was punched: job control, a System/360 program, and its order programs.

mod sort;
pub(crate) mod system360;

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::assembler::{Inherited, located, settle};
use crate::context::Symbols;
use crate::reader::Deck;
use crate::statement::{Statement, keyword};
use crate::{Assembly, Device, Error, Image, OrderProgram};

const MOST_PROGRAMS: usize = 64;
const MOST_NAMED_PICTURES: usize = 20;
/// No name of IBM's has an underscore.
const STARTER: &str = "_STARTER";
const ENTRY: &str = "_ENTRY";
const MIDDLE: &str = "2048";

/// What a deck is assembled for.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// Its order programs in sequence, and nothing more.
    Image,
    /// To show this one of them, or else the first that draws.
    Run(Option<usize>),
}

/// Whether the statements up to the first `END` are a System/360 program's. One stray instruction is a mistake instead.
pub(crate) fn is_deck(statements: &[Statement]) -> bool {
    let module = || statements.iter().take_while(|statement| statement.operation != "END");
    let has_section = module().any(|statement| matches!(statement.operation, "CSECT" | "START" | "USING" | "DSECT"));
    let has_orders = module().any(|statement| sort::is_graphic(statement.operation));
    if !has_section && !has_orders {
        return false;
    }
    let others = module().filter(|statement| !super::OPERATIONS.contains(&statement.operation));
    let kinds: BTreeSet<_> = others.filter(|it| system360::is_statement(it)).map(|it| it.operation).take(64).collect();
    kinds.len() >= if has_section { 1 } else { 3 }
}

pub(crate) fn assemble(name: &str, source: &str, purpose: Purpose) -> Result<Assembly, Error> {
    // Column 1 is always a label, and IBM's labels are often the names of orders.
    let deck = Deck::read(source, |_| false);
    let statements = deck.statements();
    let (mut programs, left_out) = sort::sort(&statements);
    let pictures = host_pictures(&statements);
    if programs.is_empty() {
        let help = pictures.unwrap_or_else(|| "only orders can be run here, and GINIT begins a program of them".into());
        return Err(Error::whole(name, "this System/360 program has no order program in it", help));
    }
    if programs.len() > MOST_PROGRAMS {
        let message = format!("the deck has {} order programs", programs.len());
        return Err(Error::whole(name, message, format!("the limit is {MOST_PROGRAMS}")));
    }
    let listed: Vec<_> = programs.iter().map(|program| describe(program)).collect();
    let shown = match purpose {
        Purpose::Image => None,
        Purpose::Run(chosen) => chosen.filter(|&index| index < programs.len()).or_else(|| first_that_draws(&programs)),
    };
    let starter = shown.map(|index| make_startable(&mut programs[index]));
    programs.extend(starter);

    let mut assembly = in_sequence(name, source, &deck, &programs)?;
    assembly.image.entry = assembly.symbols.remove(STARTER).map_or(assembly.image.entry, |address| address as u32);
    assembly.symbols.remove(ENTRY);
    let programs = (1..).zip(&listed).map(|(number, program)| format!("{number} is {program}")).collect::<Vec<_>>();
    let note = format!(
        "{name}: no System/360 runs here, so the host's {left_out} statements are left out. Of its order programs, {}.",
        programs.join(", ")
    );
    let note = pictures.map_or(note.clone(), |pictures| format!("{note} Also, {pictures}."));
    Ok(Assembly { programs: listed, shown, notes: vec![note], ..assembly })
}

fn describe(program: &[Statement]) -> OrderProgram {
    let head = program.iter().take_while(|statement| statement.operation == "GINIT").count() + 1;
    let label = program.iter().take(head).map(|statement| statement.label).find(|label| !label.is_empty());
    OrderProgram { label: label.map(str::to_owned), line: program[0].line }
}

fn first_that_draws(programs: &[Vec<Statement>]) -> Option<usize> {
    let draws =
        |program: &Vec<Statement>| program.iter().any(|statement| matches!(statement.operation, "GDV" | "GTXT"));
    programs.iter().position(draws).or(Some(0))
}

fn host_pictures(statements: &[Statement]) -> Option<String> {
    let call = |statement: &Statement| {
        system360::routine_of(statement).map(|(name, what)| format!("{what} by {name} at line {}", statement.line))
    };
    let mut calls: Vec<_> = statements.iter().filter_map(call).collect();
    if calls.len() > MOST_NAMED_PICTURES {
        let more = calls.drain(MOST_NAMED_PICTURES..).len();
        calls.push(format!("{more} more"));
    }
    (!calls.is_empty()).then(|| format!("these pictures need the host, and are not drawn: {}", calls.join(", ")))
}

/// Leads `program` round again wherever its host would have, and gives the orders that start it.
///
/// Assumed: a `GTRU 0` is one that the host fills in. At the head of a program it is a subroutine's return, and the
/// program begins after it.
fn make_startable<'a>(program: &mut Vec<Statement<'a>>) -> Vec<Statement<'a>> {
    let ours = |label, operation, operands: &[&'a str]| Statement {
        line: 0,
        label,
        operation,
        operands: operands.to_vec(),
        fault: None,
    };
    let is_open = |statement: &Statement| statement.operation == "GTRU" && statement.operands == ["0"];
    let head = program.iter().take_while(|it| matches!(it.operation, "GINIT" | "") || is_open(it)).count();
    program.iter_mut().filter(|statement| is_open(statement)).for_each(|transfer| transfer.operands = vec![STARTER]);
    program.insert(head, ours(ENTRY, "DS", &["0H"]));
    if program.iter().rfind(|it| !matches!(it.operation, "EQU" | "")).is_none_or(|last| last.operation != "GTRU") {
        program.push(ours("", "GTRU", &[STARTER]));
    }

    let setting = |key: &str| {
        let mut settings = program[..head].iter().flat_map(|it| &it.operands).filter_map(|operand| keyword(operand));
        settings.find(|&(name, value)| name == key && value != "0").map_or(MIDDLE, |(_, value)| value)
    };
    let has_timer = program.iter().any(|statement| statement.operation == "GSRT");
    let place = [ours("", "GEPM", &[]), ours("", "GDV", &[setting("BPX"), setting("BPY"), "B"])];
    let timer = (!has_timer).then(|| ours("", "GSRT", &[]));
    [ours(STARTER, "", &[])].into_iter().chain(timer).chain(place).chain([ours("", "GTRU", &[ENTRY])]).collect()
}

/// Each program has its own labels first, and the others' too. Those are known from a first round.
fn in_sequence<'a>(
    name: &str,
    source: &str,
    deck: &'a Deck,
    programs: &[Vec<Statement<'a>>],
) -> Result<Assembly, Error> {
    let operations = super::OPERATIONS.iter().copied().collect();
    let mut inherited = Inherited::default();
    let mut round = |outer: Symbols<'a>| {
        (inherited.origin, inherited.outer) = (0, Rc::new(outer));
        let assemble = |program: &Vec<Statement<'a>>| {
            let context = settle(Device::Ibm2250, deck.text(), program, &operations, &inherited);
            (inherited.origin, inherited.work) = (context.reach().next_multiple_of(2), context.work);
            context
        };
        programs.iter().map(assemble).collect::<Vec<_>>()
    };
    let outer = round(Symbols::new()).into_iter().rev().flat_map(|context| context.symbols).collect();
    let mut contexts = round(outer);
    let problems: Vec<_> = contexts.iter_mut().flat_map(|context| context.problems.drain(..)).collect();
    if !problems.is_empty() {
        return Err(located(name, source, deck, problems));
    }
    let parts = contexts.into_iter().map(|context| context.into_assembly());
    let joined = parts.filter(|part| !part.image.bytes.is_empty()).reduce(|mut whole, part| {
        let Image { origin, bytes, cursors, .. } = &mut whole.image;
        bytes.resize((part.image.origin - *origin) as usize, 0);
        bytes.extend(part.image.bytes);
        cursors.extend(part.image.cursors);
        whole.lines.extend(part.lines);
        part.symbols.into_iter().for_each(|(name, value)| _ = whole.symbols.entry(name).or_insert(value));
        whole
    });
    let mut joined =
        joined.ok_or_else(|| Error::whole(name, "there is nothing to assemble", "the deck has no orders"))?;
    joined.lines.retain(|line| line.number > 0);
    Ok(joined)
}
