//! What a host program is made of, as far as it takes to know one.

use crate::statement::Statement;

/// Branches, and the other instructions that have one operand.
const ONE_OPERAND: &str = "B BR NOP NOPR BH BL BE BNH BNL BNE BO BP BM BZ BNO BNP BNM BNZ BHR BLR BER BNHR BNLR BNER BOR \
    BPR BMR BZR BNOR BNPR BNMR BNZR SVC SPM SSM LPSW TS SIO TIO HIO TCH STCK";
/// Of the System/360, with the few that a System/370 program is likely to add.
const TWO_OPERANDS: &str = "A AR AH AL ALR AP AD ADR AE AER AU AUR AW AWR BAL BALR BC BCR BCT BCTR BXH BXLE C CR CH CL CLR \
    CLC CLI CLM CLCL CP CD CDR CE CER CVB CVD D DR DP DD DDR DE DER ED EDMK EX HDR HER IC ICM ISK L LR LA LH LM LTR LCR \
    LNR LPR LD LDR LE LER LTDR LTER LCDR LCER LNDR LNER LPDR LPER M MR MH MP MD MDR ME MER MVC MVI MVN MVO MVZ MVCL N NR \
    NC NI O OR OC OI PACK UNPK S SR SH SL SLR SP SD SDR SE SER SU SUR SW SWR SLA SLL SLDA SLDL SRA SRL SRDA SRDL SSK ST \
    STC STCM STH STM STD STE TM TR TRT X XR XC XI ZAP CNOP CCW";
/// The supervisor's commoner macros, and those of the graphics access method.
const MACROS: &str = "SAVE RETURN CALL LINK LOAD DELETE XCTL OPEN CLOSE DCB WAIT POST WTO WTOR ABEND GETMAIN FREEMAIN GET PUT \
    STIMER GREAD GREADR GWRITE GCNTRL GUSTOR GSERV GDUAS GDULIST GDUTRANS GTRACE GENCB SAEC SPAR DAR ATTNINQ ASGNBFR \
    RLSEBFR BUFINQ OACB DEFKYMG ANALYZ";
/// IBM's problem-oriented routines, which make their orders while the host runs.
const ROUTINES: [(&str, &str); 11] = [
    ("GCGRID", "a grid"),
    ("GPGRID", "a polar grid"),
    ("GPVGRD", "a polar grid"),
    ("GARC", "an arc"),
    ("GVARC", "an arc"),
    ("GCPRNT", "text"),
    ("GLABEL", "a grid's labels"),
    ("GSPLOT", "a plot"),
    ("GSVPLT", "a plot"),
    ("GSDPLT", "a plot"),
    ("PENTRK", "a tracking pattern"),
];

fn is_among(names: &str, operation: &str) -> bool {
    operation.len() <= 8 && names.split_ascii_whitespace().any(|name| name == operation)
}

/// Whether a System/360's assembler or macro library has this operation.
pub(super) fn is_operation(operation: &str) -> bool {
    [ONE_OPERAND, TWO_OPERANDS, MACROS].iter().any(|names| is_among(names, operation))
}

/// Whether it is a host's statement with operands to match, and so no slip for `DC` or `DS`.
pub(crate) fn is_statement(Statement { operation, operands, .. }: &Statement) -> bool {
    let is_constant = operands.first().is_some_and(|first| first.ends_with('\''));
    match operands.len() {
        _ if is_among(MACROS, operation) => true,
        1 => !is_constant && is_among(ONE_OPERAND, operation),
        2 | 3 => !is_constant && is_among(TWO_OPERANDS, operation),
        _ => false,
    }
}

/// The routine that `statement` calls or loads, and what that draws.
pub(super) fn routine_of(statement: &Statement) -> Option<(&'static str, &'static str)> {
    let names = |operand: &str, name: &str| {
        let after = |mark: &str| operand.split_once(mark).map(|(_, rest)| rest.trim_end_matches(')'));
        (statement.operation == "CALL" && operand == name) || after("EP=") == Some(name) || after("V(") == Some(name)
    };
    ROUTINES.into_iter().find(|(name, _)| statement.operands.iter().any(|operand| names(operand, name)))
}
