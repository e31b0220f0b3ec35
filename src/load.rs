//! The command line's FILE.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use app::Opened;
use clap::Args;
use link::{Clock, Device, Options};
use machine::{ChooseProgram, Message};

use crate::cli::{UnitArgs, Usage, exhibit_names};
use crate::{files, tell};

/// A machine that was named on the command line.
pub(crate) struct Loaded {
    pub opened: Opened,
    /// The file to load again whenever it is saved.
    pub watched: Option<PathBuf>,
}

impl From<Opened> for Loaded {
    fn from(opened: Opened) -> Self {
        Self { opened, watched: None }
    }
}

/// How to take FILE.
#[derive(Debug, Args)]
pub(crate) struct ProgramArgs {
    /// Which order program of a System/360 deck, by its number or label [default: the first that draws]
    #[arg(long, value_name = "N|LABEL")]
    program: Option<String>,
    #[command(flatten)]
    unit: UnitArgs,
}

impl ProgramArgs {
    pub(crate) fn is_given(&self) -> bool {
        self.program.is_some()
    }

    pub(crate) fn choose(&self, opened: &mut Opened) -> Result<(), Usage> {
        let Some(name) = &self.program else { return Ok(()) };
        let outcome = opened.session.send(Message::new(ChooseProgram::named(name)));
        outcome.map(drop).map_err(|cause| Usage(format!("--program: {cause}")))
    }
}

/// Whether FILE looks like an exhibit's name, and is neither that nor a file.
pub(crate) fn is_unknown_name(file: &Path) -> bool {
    !file.exists() && file.extension().is_none() && exhibits::find(&file.to_string_lossy()).is_none()
}

/// Opens a file if there is one, and else the exhibit of that name.
pub(crate) fn open(file: &Path, device: Option<Device>, options: &Options, clock: Clock) -> Result<Loaded> {
    let name = file.display().to_string();
    if let Some(exhibit) = exhibits::find(&name).filter(|_| !file.is_file()) {
        Opened::check_device(&name, exhibit.device, device)?;
        return Ok(Opened::exhibit(&name, options, clock)?.into());
    }
    if is_unknown_name(file) {
        bail!("{name}: there is no such file or exhibit\n\n{}", exhibit_names());
    }
    let mut opened = Opened::file(&name, &files::read(file)?, device, options, clock)?;
    opened.title = file.file_name().map_or(name, |name| name.display().to_string());
    let watched = (file.is_file() && opened.is_list()).then(|| file.to_owned());
    if watched.is_some() {
        opened.workbench_hint = Some("Save the file, and the picture follows.");
    }
    Ok(Loaded { opened, watched })
}

pub(crate) fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| tell(format_args!("warning: {warning}")));
}
