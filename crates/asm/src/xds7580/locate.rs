//! Finds where a raw image belongs. It has no origin, but its branches hold absolute addresses.

use std::cmp::Reverse;
use std::collections::HashMap;

use xds7580::ADDRESS_SPACE;
use xds7580::glyph::STANDARD_TABLE;
use xds7580::instruction::{Action, Control, Instruction, State};

/// The origin and entry from which the controller would loop through most of `words` and never leave them.
/// Of two that do as well, the rounder origin is taken. If none loops, both are 0.
pub(crate) fn locate(words: &[u32]) -> (u32, u32) {
    let branches = branches(words);
    let closing = branches.iter().rev().find(|(_, control)| control.cycle).or(branches.last());
    let Some(&(closes_at, closing)) = closing else { return (0, 0) };

    // The list may come after a character table, or after subroutines.
    let table = words.iter().take_while(|&&word| is_table_word(word)).count();
    let first = if table >= STANDARD_TABLE.len() { table } else { 0 };
    let before = branches.iter().rfind(|(index, control)| *index < closes_at && control.action != Action::Call);
    let last_stretch = before.map_or(first, |(index, _)| index + 1);

    let lowest = branches.iter().map(|(_, control)| control.address).min().unwrap_or(0);
    let mut origins = vec![0, lowest, lowest & !0xFF, lowest & !0xFFF, closing.address & !0xFF];
    origins.extend([first, last_stretch].iter().filter_map(|&index| closing.address.checked_sub(index as u32)));
    origins.retain(|&origin| origin as usize + words.len() <= ADDRESS_SPACE as usize);
    origins.sort_unstable();
    origins.dedup();

    let trials =
        origins.into_iter().flat_map(|origin| [last_stretch, first].map(|index| (origin, origin + index as u32)));
    let scored = trials.filter_map(|(origin, entry)| Some((coverage(words, origin, entry)?, origin, entry)));
    let roundness = |origin: u32| (origin.is_multiple_of(0x100), origin.is_multiple_of(0x1000));
    let best = scored.max_by_key(|&(covered, origin, _)| (covered, roundness(origin), origin));
    best.map_or((0, 0), |(_, origin, entry)| (origin, entry))
}

/// Whether `word` could be an entry of the character table, or a gap.
pub(super) fn is_table_word(word: u32) -> bool {
    word == 0 || word >> 23 == 1
}

/// Each branch and call with its index, reading straight through.
fn branches(words: &[u32]) -> Vec<(usize, Control)> {
    let branch = |(index, instruction)| match instruction {
        Instruction::Control(control) if control.action != Action::None => Some((index, control)),
        _ => None,
    };
    sweep(words).enumerate().filter_map(branch).collect()
}

/// What each word is if the one before it was just carried out.
pub(super) fn sweep(words: &[u32]) -> impl Iterator<Item = Instruction> {
    words.iter().scan(State::Normal, |state, &word| {
        let instruction = Instruction::decode(word, *state);
        *state = instruction.next_state();
        Some(instruction)
    })
}

/// How many instructions the controller would reach, and how few gaps and glyphs; `None` if it would leave the image.
fn coverage(words: &[u32], origin: u32, entry: u32) -> Option<(usize, Reverse<usize>)> {
    let index = |address: u32| address.checked_sub(origin).map(|index| index as usize).filter(|&i| i < words.len());
    let mut reached = vec![false; words.len()];
    let mut returns = HashMap::new();
    let (mut address, mut state, mut pending) = (entry, State::Normal, None);
    for _ in 0..4 * words.len() + 4096 {
        let here = index(address)?;
        reached[here] = true;
        let word = returns.get(&address).copied().unwrap_or(words[here]);
        let (action, next, control) = match (pending.take(), Instruction::decode(word, state)) {
            (Some((action, next)), _) => (action, next, Control::decode(word)),
            (None, Instruction::Control(control)) if control.action != Action::None => {
                (control.action, address + 1, control)
            }
            (None, instruction) => {
                (address, state) = (address + 1, instruction.next_state());
                continue;
            }
        };
        address = control.address;
        if control.indirect {
            pending = Some((action, next));
        } else if action == Action::Call {
            index(address)?;
            returns.insert(address, Control::branch(next).encode());
            address += 1;
        }
    }
    let count =
        |table| words.iter().zip(&reached).filter(|&(&word, &seen)| seen && is_table_word(word) == table).count();
    Some((count(false), Reverse(count(true))))
}
