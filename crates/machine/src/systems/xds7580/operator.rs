//! The processor's typewriter, printer and control panel, on the link.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use sigma::{Paper, Sigma5};

use super::Sigma;
use crate::port::Register;
use crate::{Done, Error, HostPanel, Legend, Methods};

crate::methods! {
    "sigma_type": Type => Done, Input, Anyone;
    "sigma_paper": ReadPaper => PaperText, Query, Anyone;
    "sigma_panel": WorkPanel => Done, Input, Anyone;
}

/// Types on the Sigma's typewriter.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "SigmaType")]
struct Type {
    /// `\n` is Return.
    text: String,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadPaper {
    /// The line printer's, and not the typewriter's.
    #[serde(default)]
    printer: bool,
}

#[derive(Serialize, JsonSchema)]
struct PaperText {
    text: String,
}

/// Works the Sigma's control panel.
#[derive(Serialize, Deserialize, JsonSchema)]
struct WorkPanel {
    /// The SENSE switches that are to be on, from 1 to 4.
    #[serde(skip_serializing_if = "Option::is_none")]
    sense: Option<Vec<u8>>,
    /// Presses INTERRUPT.
    #[serde(default)]
    interrupt: bool,
    /// Moves COMPUTE to RUN again, which ends a WAIT.
    #[serde(default)]
    run: bool,
}

#[derive(Serialize, JsonSchema)]
struct SigmaPanel {
    /// The SENSE switches that are on.
    sense: Vec<u8>,
    /// How many characters the typewriter has put on its paper; null while nothing has needed it.
    typed: Option<u64>,
    /// How many keys wait for the program.
    unread: usize,
    /// How many characters the line printer has printed.
    printed: u64,
    /// Why the processor cannot go on.
    halted: Option<String>,
}

fn no_processor() -> Error {
    Error::unavailable("no Sigma is running: load a tape, or a source with Sigma instructions")
}

pub(super) fn with_methods(methods: Methods<Sigma>) -> Methods<Sigma> {
    methods
        .input(|port, _, Type { text }| {
            let typed = port.processor.as_mut().ok_or_else(no_processor)?.type_text(port.displays.now(), text);
            typed.map(|()| Done {}).map_err(|cause| Error::invalid(format!("nothing was typed: {cause}")))
        })
        .query(|port, _, &ReadPaper { printer }| {
            let processor = port.processor.as_ref().ok_or_else(no_processor)?;
            let paper = if printer { Some(processor.printout()) } else { processor.paper() };
            Ok(PaperText { text: paper.map(Paper::text).unwrap_or_default() })
        })
        .input(work_panel)
        .telling::<SigmaPanel>()
}

fn work_panel(port: &mut Sigma, _console: u8, WorkPanel { sense, interrupt, run }: &WorkPanel) -> Result<Done, Error> {
    let processor = port.processor.as_mut().ok_or_else(no_processor)?;
    if let Some(wrong) = sense.iter().flatten().find(|number| !(1..=4).contains(*number)) {
        return Err(Error::invalid(format!("sigma_panel: sense has {wrong}, but the switches are 1 to 4")));
    }
    if let Some(on) = sense {
        processor.set_sense_switches(on.iter().fold(0, |bits, number| bits | 16 >> number));
    }
    if *interrupt {
        processor.press_interrupt(port.displays.now());
    }
    if *run {
        processor.resume(port.displays.now());
    }
    Ok(Done {})
}

pub(super) fn panel(processor: &Sigma5) -> HostPanel {
    let state = SigmaPanel {
        sense: (1..=4).filter(|number| processor.sense_switches() & 16 >> number != 0).collect(),
        typed: processor.paper().map(Paper::printed),
        unread: processor.unread(),
        printed: processor.printout().printed(),
        halted: processor.halt().map(|halt| halt.to_string()),
    };
    HostPanel::new::<&str>([] as [(_, Legend); 0]).with_own("sigma", state)
}

pub(super) fn registers(processor: &Sigma5) -> impl Iterator<Item = Register> {
    const NAMES: [&str; 16] =
        ["R0", "R1", "R2", "R3", "R4", "R5", "R6", "R7", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15"];
    let state = match (processor.halt(), processor.is_running()) {
        (Some(_), _) => "halted",
        (None, true) => "run",
        (None, false) => "wait",
    };
    let psd = processor.psd();
    let status = [
        Register::new("Sigma", state),
        Register::new("IA", format!("{:05X}", processor.next_address())),
        Register::new("CC", format!("{:04b}", psd >> 60)),
        Register::new("PSD", format!("{:08X} {:08X}", psd >> 32, psd as u32)),
        Register::new("Active level", processor.active_level().map_or("none".into(), |level| format!("{level:02X}"))),
    ];
    let general = NAMES.into_iter().zip(processor.registers());
    status.into_iter().chain(general.map(|(name, word)| Register::new(name, format!("{word:08X}"))))
}
