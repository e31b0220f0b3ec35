//! The commands and their flags.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand};
use link::{Device, Options};
use machine::OverflowCodes;

use crate::{assemble, draft, gallery, import, render, server, stdio};

/// A command line that makes no sense. It ends with exit status 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Usage(pub String);

/// The IBM 2250, CDC Digigraphic 270, XDS 7580 and TA 22 displays, in a browser, with the mouse as the light pen.
///
/// With no command, it serves the gallery and opens the browser.
#[derive(Debug, Parser)]
#[command(version, args_conflicts_with_subcommands = true, max_term_width = 110)]
#[command(after_long_help = "Exit status: 0 done, 1 bad input, 2 wrong usage.")]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    server: server::ServerArgs,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Run a machine in real time, with its console in the browser
    #[command(after_help = exhibit_names())]
    Run(server::RunArgs),
    /// Speak the link protocol on standard input and output, on a stepped clock
    #[command(after_help = exhibit_names())]
    Link(stdio::LinkArgs),
    /// Write what the tube shows as a picture, a film or sound for an oscilloscope
    #[command(after_help = exhibit_names())]
    Render(render::RenderArgs),
    /// Assemble source into a raw image
    Asm(assemble::AsmArgs),
    /// Print source that assembles to a raw image
    Disasm(assemble::DisasmArgs),
    /// Turn an SVG or DXF drawing into assembler source
    Import(import::ImportArgs),
    /// Open a drawing in the Digigraphic's drafting program, or convert it
    Draft(draft::DraftArgs),
    /// Give a copy of the site a curator's title, texts and exhibits
    Curate(gallery::CurateArgs),
    /// Print a shell's completions
    Completions { shell: clap_complete::Shell },
    /// Write the man pages into a folder
    Man { folder: PathBuf },
}

impl Cli {
    pub(crate) fn run(self) -> Result<()> {
        match self.command {
            None => server::serve(None, &self.server),
            Some(Command::Run(args)) => server::run(args),
            Some(Command::Link(args)) => stdio::link(&args),
            Some(Command::Render(args)) => render::render(&args),
            Some(Command::Asm(args)) => assemble::asm(&args),
            Some(Command::Disasm(args)) => assemble::disasm(&args),
            Some(Command::Import(args)) => import::import(&args),
            Some(Command::Draft(args)) => draft::draft(&args),
            Some(Command::Curate(args)) => gallery::curate(&args),
            Some(Command::Completions { shell }) => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "lightpen", &mut script);
                Ok(io::stdout().write_all(&script)?)
            }
            Some(Command::Man { folder }) => std::fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(Self::command(), &folder))
                .with_context(|| folder.display().to_string()),
        }
    }
}

fn consoles_help() -> String {
    let most = Device::ALL.into_iter().map(|device| (device, device.consoles().len()));
    let ranges: Vec<_> =
        most.filter(|&(_, most)| most > 1).map(|(device, most)| format!("{device} 1-{most}")).collect();
    format!("How many consoles: {} [default: 1, or as many as FILE needs]", ranges.join(", "))
}

/// How a machine is installed.
#[derive(Debug, Args)]
#[command(next_help_heading = "Machine options")]
pub(crate) struct MachineArgs {
    #[arg(long, value_name = "N", help = consoles_help())]
    consoles: Option<u32>,
    /// ibm2250: the length of each display's cable, up to 2000 [default: 100]
    #[arg(long, value_name = "F")]
    cable_feet: Option<u32>,
    /// xds7580: the five boundary switches; the lowest allowed address is N × 0x1000 [default: 0]
    #[arg(long, value_name = "N")]
    boundary: Option<u32>,
    /// xds7580: the size of the host's memory [default: 131072]
    #[arg(long, value_name = "N")]
    memory_words: Option<u32>,
    /// xds7580: direct I/O in a Sigma 2/3's 16-bit halves
    #[arg(long)]
    halfwords: bool,
    /// xds7580: whether error code 5 is X's overflow, as in the manual, or Y's, as in Xerox's diagnostic [default: manual]
    #[arg(long, value_name = "WIRING", value_parser = overflow_parser(), ignore_case = true)]
    overflow_codes: Option<OverflowCodes>,
    /// ta22: the size of the user area in each memory [default: 16384]
    #[arg(long, value_name = "N")]
    user_bytes: Option<u32>,
    /// ta22: the German character set
    #[arg(long)]
    german: bool,
}

impl MachineArgs {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.consoles = self.consoles;
        options.cable_feet = self.cable_feet;
        options.boundary = self.boundary;
        options.memory_words = self.memory_words;
        options.halfwords = self.halfwords;
        options.overflow_codes = self.overflow_codes;
        options.user_bytes = self.user_bytes;
        options.german = self.german;
        options
    }
}

#[derive(Debug, Args)]
pub(crate) struct UnitArgs {
    /// The unit of a DXF file that names none: mm, cm, m, in or ft. A picture that is fitted to a tube is the same in any
    #[arg(long, value_name = "UNIT")]
    pub(crate) unit: Option<drawing::GivenUnit>,
}

fn overflow_parser() -> impl TypedValueParser<Value = OverflowCodes> {
    PossibleValuesParser::new(["manual", "diagnostic"])
        .map(|name| if name.eq_ignore_ascii_case("manual") { OverflowCodes::Manual } else { OverflowCodes::Diagnostic })
}

/// Reads a DEVICE, and lists the four in help and completions. Its argument needs `ignore_case`.
pub(crate) fn device_parser() -> impl TypedValueParser<Value = Device> {
    PossibleValuesParser::new(Device::ALL.map(Device::name)).try_map(|name| name.parse::<Device>())
}

/// The names that stand for a FILE, a line for each system.
pub(crate) fn exhibit_names() -> String {
    let line = |device| {
        let own = exhibits::all().filter(|exhibit| exhibit.device == device);
        format!("\n  {device:8} {}", own.map(|exhibit| exhibit.name).collect::<Vec<_>>().join(", "))
    };
    format!("Exhibits:{}", Device::ALL.map(line).concat())
}
