//! Sorts a deck's statements into its order programs and its host's code.

use std::collections::{HashMap, HashSet};

use super::system360;
use crate::ibm2250::ORDERS;
use crate::statement::{Statement, is_name_character, keyword};

/// Beside the orders, what only an order program has.
const GRAPHIC_DATA: [&str; 8] = ["GDV", "GTXT", "GCNL", "GCNOP", "GDCDS", "GBFLM", "GBPST", "CURSOR"];
/// These store nothing in the buffer. `GSBLC`, `GSBPOS` and `GODEL` fill in the host's own tables.
const NEUTRAL: [&str; 13] =
    ["", "EQU", "SPACE", "EJECT", "TITLE", "PRINT", "ENTRY", "GIBLC", "GSBLC", "GSBPOS", "GBPOS", "GBINF", "GODEL"];

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Graphic,
    /// A `DC` or `DS`, which may be either side's.
    Constant,
    Neutral,
    Host,
}

pub(super) fn is_graphic(operation: &str) -> bool {
    operation == "GINIT" || ORDERS.contains(&operation) || GRAPHIC_DATA.contains(&operation)
}

/// The statements of each order program, and how many are left out as the host's.
pub(super) fn sort<'a>(deck: &[Statement<'a>]) -> (Vec<Vec<Statement<'a>>>, usize) {
    let (statements, graphic_macros) = without_macro_definitions(deck);
    let mut roles: Vec<Role> = statements.iter().map(|statement| role_of(statement, &graphic_macros)).collect();
    claim_slips(&statements, &mut roles);
    let graphic = statements.iter().zip(&roles).filter(|(_, role)| **role == Role::Graphic);
    let mut needed: HashSet<&str> = graphic.flat_map(|(statement, _)| names_in(statement)).collect();
    claim_constants(&statements, &mut roles, &mut needed);
    let equates = needed_equates(&statements, &mut needed);

    let mut programs: Vec<Vec<Statement>> = Vec::new();
    for (statement, &role) in statements.iter().zip(&roles) {
        if statement.operation == "GINIT" || (programs.is_empty() && role == Role::Graphic) {
            programs.push(Vec::new());
        }
        let Some(program) = programs.last_mut() else { continue };
        if role == Role::Graphic {
            program.push(without_groups(statement));
        } else if role == Role::Neutral && needed.contains(statement.label) && !is_plain_equate(statement) {
            // It names a place in the program.
            let operation = if statement.operation == "EQU" { "EQU" } else { "" };
            program.push(Statement { operation, ..(*statement).clone() });
        }
    }
    let kept = programs.iter().map(Vec::len).sum::<usize>();
    programs.retain(|program| program.iter().any(|statement| !matches!(statement.operation, "GINIT" | "EQU" | "")));
    for program in programs.iter_mut().take(super::MOST_PROGRAMS) {
        let own: HashSet<&str> = program.iter().map(|statement| statement.label).collect();
        // A deck of several modules may define a name in each.
        let line = program[0].line;
        let nearest = |all: &Vec<&Statement<'a>>| all.iter().min_by_key(|it| it.line.abs_diff(line)).copied().cloned();
        let start = program.len();
        program.extend(equates.values().filter_map(nearest).filter(|equate| !own.contains(equate.label)));
        program[start..].sort_by_key(|equate| equate.line);
    }
    (programs, deck.len().saturating_sub(kept + equates.len()))
}

/// Also the names of the macros that make orders.
fn without_macro_definitions<'s, 'a>(deck: &'s [Statement<'a>]) -> (Vec<&'s Statement<'a>>, HashSet<&'a str>) {
    let (mut open, mut graphic, mut statements) = (Vec::new(), HashSet::new(), deck.iter());
    while let Some(statement) = statements.next() {
        if statement.operation == "MACRO" {
            let name = statements.next().map_or("", |prototype| prototype.operation);
            let body = statements.by_ref().take_while(|statement| statement.operation != "MEND");
            graphic.extend(body.filter(|statement| is_graphic(statement.operation)).map(|_| name));
        } else {
            open.push(statement);
        }
    }
    (open, graphic)
}

fn role_of(statement: &Statement, graphic_macros: &HashSet<&str>) -> Role {
    match statement.operation {
        // It cannot be expanded, and the error will say so.
        operation if is_graphic(operation) || graphic_macros.contains(operation) => Role::Graphic,
        "DC" | "DS" if statement.operands.iter().all(|operand| suits_the_buffer(operand)) => Role::Constant,
        operation if NEUTRAL.contains(&operation) => Role::Neutral,
        _ => Role::Host,
    }
}

/// Main storage's addresses, and decimal and floating-point numbers, mean nothing to a 2840.
fn suits_the_buffer(constant: &str) -> bool {
    let kind = constant.trim_start_matches(|c: char| c.is_ascii_digit());
    kind.starts_with(['C', 'X', 'B', 'H', 'F', 'Y', '(']) || kind.starts_with("AL1") || kind.starts_with("AL2")
}

/// An unknown operation among the orders is a mistyped one, and must not vanish with the host's code.
fn claim_slips(statements: &[&Statement], roles: &mut [Role]) {
    let busy: Vec<usize> = (0..roles.len()).filter(|&at| matches!(roles[at], Role::Graphic | Role::Host)).collect();
    for pair in busy.windows(2) {
        let operation = statements[pair[1]].operation;
        let is_like = |name: &&str| operation.len() <= 8 && strsim::osa_distance(operation, name) == 1;
        if roles[pair[0]] == Role::Graphic
            && !system360::is_operation(operation)
            && ORDERS.iter().chain(&GRAPHIC_DATA).any(is_like)
        {
            roles[pair[1]] = Role::Graphic;
        }
    }
}

/// A run of constants is the program's if the beam passes through it to more orders, or as far as an order names it.
fn claim_constants<'a>(statements: &[&Statement<'a>], roles: &mut [Role], needed: &mut HashSet<&'a str>) {
    let graphic: Vec<usize> = (0..roles.len()).filter(|&at| roles[at] == Role::Graphic).collect();
    for before in graphic {
        let is_in_run = |&at: &usize| matches!(roles[at], Role::Constant | Role::Neutral);
        let run = before + 1..(before + 1..roles.len()).take_while(is_in_run).last().unwrap_or(before) + 1;
        let leads_on = roles.get(run.end) == Some(&Role::Graphic)
            && statements[run.end].operation != "GINIT"
            && !matches!(statements[before].operation, "GTRU" | "GEOS");
        let is_named = |&at: &usize| roles[at] == Role::Constant && needed.contains(statements[at].label);
        let end = if leads_on { run.end } else { run.clone().rfind(is_named).map_or(run.start, |last| last + 1) };
        for at in run.start..end {
            if roles[at] == Role::Constant {
                roles[at] = Role::Graphic;
                needed.extend(names_in(statements[at]));
            }
        }
    }
}

/// One whose value does not depend on where it stands.
fn is_plain_equate(statement: &Statement) -> bool {
    let is_location =
        |operand: &&str| operand.starts_with('*') || ["(*", "+*", "-*"].iter().any(|it| operand.contains(it));
    statement.operation == "EQU" && !statement.operands.first().is_some_and(is_location)
}

/// The plain equates that the programs need, by name. `needed` gains the names that any needed equate uses.
fn needed_equates<'s, 'a>(
    statements: &[&'s Statement<'a>],
    needed: &mut HashSet<&'a str>,
) -> HashMap<&'a str, Vec<&'s Statement<'a>>> {
    let mut equates: HashMap<&str, Vec<&Statement>> = HashMap::new();
    for &statement in statements.iter().filter(|statement| statement.operation == "EQU") {
        equates.entry(statement.label).or_default().push(statement);
    }
    let mut open = Vec::from_iter(needed.iter().copied());
    while let Some(name) = open.pop() {
        let used = equates.get(name).into_iter().flatten().flat_map(|equate| names_in(equate));
        open.extend(used.filter(|name| needed.insert(name)));
    }
    equates.retain(|name, all| {
        all.retain(|equate| is_plain_equate(equate));
        needed.contains(name) && !all.is_empty()
    });
    equates
}

/// The words of its operands, outside quotes. Of an operation that takes no address, they would be a remark's.
fn names_in<'s, 'a>(statement: &'s Statement<'a>) -> impl Iterator<Item = &'a str> + 's {
    let count = match statement.operation {
        "GDV" => 2,
        "GMVA" | "GMVD" | "GDCDS" | "GINIT" | "GBFLM" | "GBPST" | "DC" | "DS" => usize::MAX,
        "GTRU" | "GTDD" | "GTND" | "GSXY" | "GNOP4" | "GCNL" | "GCNOP" | "CURSOR" | "EQU" => 1,
        _ => 0,
    };
    let values = statement.operands.iter().take(count).map(|operand| keyword(operand).map_or(*operand, |it| it.1));
    let unquoted = values.flat_map(|operand| operand.split('\'').step_by(2));
    unquoted.flat_map(|text| text.split(|c| !is_name_character(c))).filter(|word| !word.is_empty())
}

/// IBM's macros name the program that a label is in. Here every label is already an address in the buffer.
fn without_groups<'a>(statement: &Statement<'a>) -> Statement<'a> {
    let mut statement = statement.clone();
    let operands = &mut statement.operands;
    match statement.operation {
        "GTRU" | "GTDD" | "GTND" | "GSXY" | "GNOP4" => operands.truncate(1),
        "GDCDS" => operands.truncate(2),
        "GMVA" | "GMVD" => {
            let moved = operands.iter().copied().find(|operand| keyword(operand).is_some());
            let first_of_pair = moved.and_then(|moved| Some(moved.strip_prefix("BADDR=(")?.split_once(',')?.0));
            operands.retain(|operand| keyword(operand).is_none());
            operands.truncate(1);
            operands.push(first_of_pair.or(moved).unwrap_or("0"));
        }
        _ => {}
    }
    statement
}
