//! Tells the processor's words from the display's, and writes them as instructions.

use sigma::instruction::{Instruction, Operation};
use xds7580::instruction::{self, Action, State};

use super::mnemonics::{SHIFTS, usual_register};
use crate::Image;

/// For each of `words`, what it is to the display, if the list that starts at the image's entry comes to it.
pub(crate) fn displayed(image: &Image, words: &[u32]) -> Vec<Option<instruction::Instruction>> {
    let mut found = vec![None; words.len()];
    let mut open = Vec::from_iter(image.starts.iter().map(|start| start.1).chain([image.entry]));
    while let Some(start) = open.pop() {
        let (mut index, mut state) = (start.wrapping_sub(image.origin) as usize, State::Normal);
        // Empty memory is no list, though the display would run through it.
        while let Some(place @ None) = found.get_mut(index)
            && (words[index] != 0 || words.get(index + 1).is_some_and(|&next| next != 0))
        {
            let order = *place.insert(instruction::Instruction::decode(words[index], state));
            if let instruction::Instruction::Control(control) = order
                && control.action != Action::None
            {
                open.extend((!control.indirect).then_some(control.address + u32::from(control.action == Action::Call)));
                if control.action != Action::Call {
                    break;
                }
            }
            (index, state) = (index + 1, order.next_state());
        }
    }
    found
}

/// The operation and the operands that assemble to `word`, if there are any.
pub(crate) fn statement(word: u32) -> Option<(String, Vec<String>)> {
    let instruction = Instruction(word);
    let (operation, r, address) = (instruction.operation()?, instruction.register() as u32, instruction.address());
    let shift = SHIFTS.iter().find(|shift| (shift.1, shift.2 << 8) == (operation, address & !0x7F));
    let shift = shift.filter(|_| !instruction.is_indirect());
    let name = match (operation, shift) {
        (Operation::BCR, _) if r == 0 => "B".to_owned(),
        (Operation::MTB | Operation::MTH | Operation::MTW, _) if r >= 8 => {
            format!("{},-{}", operation.mnemonic(), 16 - r)
        }
        _ if usual_register(operation) == Some(r) => operation.mnemonic().to_owned(),
        _ => format!("{},{r}", shift.map_or(operation.mnemonic(), |shift| shift.0)),
    };
    if operation == Operation::WAIT {
        return (instruction == Instruction::new(false, operation, r, 0)).then(|| (name, Vec::new()));
    }
    if instruction.is_immediate() {
        return (!instruction.is_indirect()).then(|| (name, vec![number(instruction.value())]));
    }
    let first = match shift {
        Some(_) => ((address << 25) as i32 >> 25).to_string(),
        None => format!("{}{}", if instruction.is_indirect() { "*" } else { "" }, number(address as i32)),
    };
    let index = (instruction.index() != 0).then(|| instruction.index().to_string());
    Some((name, [first].into_iter().chain(index).collect()))
}

fn number(value: i32) -> String {
    if value < 16 { value.to_string() } else { format!("X'{value:X}'") }
}
