//! The Sigma's mnemonics, and those by which Xerox's assemblers fill in a field.

use sigma::instruction::Operation::{self, *};

/// How a mnemonic's statement is written.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// `LW,r address`. With a number, the register may be left out.
    Plain(Operation, Option<u32>),
    /// `BE address`, which has this R field.
    Fixed(Operation, u32),
    /// `SLS,r count`, which has these bits 21 to 23.
    Shift(Operation, u32),
}

pub(super) const SHIFTS: [(&str, Operation, u32); 8] = [
    ("SLS", S, 0),
    ("SLD", S, 1),
    ("SCS", S, 2),
    ("SCD", S, 3),
    ("SAS", S, 4),
    ("SAD", S, 5),
    ("SFS", SF, 0),
    ("SFL", SF, 1),
];

const FIXED: [(&str, Operation, u32); 27] = [
    ("B", BCR, 0),
    ("BE", BCR, 3),
    ("BEZ", BCR, 3),
    ("BNE", BCS, 3),
    ("BNEZ", BCS, 3),
    ("BL", BCS, 1),
    ("BLZ", BCS, 1),
    ("BG", BCS, 2),
    ("BGZ", BCS, 2),
    ("BGE", BCR, 1),
    ("BGEZ", BCR, 1),
    ("BLE", BCR, 2),
    ("BLEZ", BCR, 2),
    ("BAZ", BCR, 4),
    ("BANZ", BCS, 4),
    ("BOV", BCS, 4),
    ("BNOV", BCR, 4),
    ("BC", BCS, 8),
    ("BNC", BCR, 8),
    ("BOD", BCS, 8),
    ("BEV", BCR, 8),
    ("BIL", BCR, 9),
    ("BOL", BCS, 9),
    ("LC", LCF, 2),
    ("LF", LCF, 1),
    ("LCI", LCFI, 2),
    ("LFI", LCFI, 1),
];

pub(super) fn form(mnemonic: &str) -> Option<Form> {
    let among = |table: &[(&str, Operation, u32)]| table.iter().find(|it| it.0 == mnemonic).map(|it| (it.1, it.2));
    let plain = Operation::ALL.iter().find(|operation| operation.mnemonic() == mnemonic);
    let plain = plain.map(|&operation| Form::Plain(operation, usual_register(operation)));
    plain
        .or_else(|| among(&FIXED).map(|(operation, r)| Form::Fixed(operation, r)))
        .or_else(|| among(&SHIFTS).map(|(operation, kind)| Form::Shift(operation, kind)))
}

pub(super) fn usual_register(operation: Operation) -> Option<u32> {
    match operation {
        LCF | LCFI => Some(3),
        WAIT | LRP | STCF | EXU | LPSD | XPSD => Some(0),
        _ => None,
    }
}

pub(crate) fn all() -> impl Iterator<Item = &'static str> {
    Operation::ALL.iter().map(|operation| operation.mnemonic()).chain(FIXED.iter().chain(&SHIFTS).map(|it| it.0))
}
