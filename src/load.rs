//! From what a user names or drops to a session that runs it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use asm::Image;
use exhibits::Exhibit;
use link::{Clock, Device, Machine, Options, Recording, Session};
use serde_json::{Value, json};

use crate::cli::{Usage, exhibit_names};
use crate::{draft, files, import};

/// Saves a user's work. The server calls it about once a second while the machine runs, and when it stops.
pub(crate) type Keeper = Box<dyn FnMut(&mut Session) -> Result<()> + Send>;

/// A machine with something in it, ready to run.
pub(crate) struct Program {
    pub session: Session,
    pub title: String,
    /// What to try.
    pub hint: String,
    /// What was left out or changed on the way in.
    pub warnings: Vec<String>,
    /// The exhibit that it is, unless it only replays one.
    pub exhibit: Option<&'static str>,
    /// The file to load again whenever it is saved.
    pub watched: Option<PathBuf>,
    /// For a drawing in the drafting program, the name that work on it is kept under.
    pub work: Option<String>,
}

impl Program {
    fn new(session: Session, title: &str, hint: &str) -> Self {
        let (title, hint) = (title.to_owned(), hint.to_owned());
        Self { session, title, hint, warnings: Vec::new(), exhibit: None, watched: None, work: None }
    }

    /// A machine that waits for a host.
    pub(crate) fn blank(device: Device, options: &Options, clock: Clock) -> Result<Self> {
        let machine = Machine::new(device, options).map_err(usage)?;
        Ok(Self::new(Session::new(machine, clock), "Your host", "This machine shows what a host sends over the link."))
    }

    pub(crate) fn exhibit(exhibit: &'static Exhibit, options: &Options, clock: Clock) -> Result<Self> {
        let session = Session::new(exhibit.machine(options).map_err(usage)?, clock);
        Ok(Self { exhibit: Some(exhibit.name), ..Self::new(session, exhibit.title, exhibit.hint) })
    }

    /// The command line's FILE: a file if there is one, and else an exhibit's name.
    pub(crate) fn open(file: &Path, device: Option<Device>, options: &Options, clock: Clock) -> Result<Self> {
        let name = file.display().to_string();
        if let Some(exhibit) = exhibits::find(&name).filter(|_| !file.is_file()) {
            check_device(&name, exhibit.device, device)?;
            return Self::exhibit(exhibit, options, clock);
        }
        if !file.exists() && file.extension().is_none() {
            bail!("{name}: there is no such file or exhibit\n\n{}", exhibit_names());
        }
        let mut program = Self::of_bytes(&name, &files::read(file)?, device, options, clock)?;
        program.title = file.file_name().map_or(name, |name| name.display().to_string());
        if file.is_file() && !program.session.is_replaying() && program.exhibit.is_none() {
            program.watched = Some(file.to_owned());
            program.hint = "Save the file, and the picture follows.".into();
        }
        Ok(program)
    }

    /// A file's contents, of any kind that can be run.
    pub(crate) fn of_bytes(
        name: &str,
        bytes: &[u8],
        device: Option<Device>,
        options: &Options,
        clock: Clock,
    ) -> Result<Self> {
        ensure!(!bytes.is_empty(), "{name}: the file is empty");
        let head = text::decode(&bytes[..bytes.len().min(64)]).unwrap_or_default();
        if files::ends_in(name, "lprec") || Recording::recognises(&head) {
            return Self::replay(name, bytes, device, options, clock);
        }
        if files::ends_in(name, "json") {
            check_device(name, Device::Cdc270, device)?;
            return draft::open(name, bytes, options, clock);
        }
        let list = List::read(name, bytes, device)?;
        let options = options.or(&Options::with_consoles(list.consoles()));
        let mut program = Self::blank(list.image.device, &options, clock)?;
        // As an input, so that a recording holds it.
        program.session.call("load", list.load_params(name)).with_context(|| name.to_owned())?;
        Ok(Self { warnings: list.warnings, ..Self::new(program.session, name, "") })
    }

    fn replay(name: &str, bytes: &[u8], device: Option<Device>, options: &Options, clock: Clock) -> Result<Self> {
        let recording = Recording::parse(&decode(name, bytes)?).with_context(|| name.to_owned())?;
        check_device(name, recording.device(), device)?;
        if options.or(recording.options()) != *recording.options() {
            return Err(usage(format!("{name}: a recording brings its own machine options")));
        }
        let machine = match recording.exhibit() {
            None => Machine::new(recording.device(), recording.options()),
            Some(exhibit) => exhibits::find(exhibit)
                .filter(|exhibit| exhibit.device == recording.device())
                .ok_or_else(|| anyhow!("{name}: line 1: the {} has no exhibit {exhibit:?}", recording.device()))?
                .machine(recording.options()),
        };
        let machine = machine.with_context(|| format!("{name}: line 1"))?;
        let cut_off = recording.is_cut_off().then(|| format!("{name} was cut off, and plays up to the cut"));
        let hint = "A recording. Press the pen or a key to take over from it.";
        let program = Self::new(Session::replay(machine, recording, clock), name, hint);
        Ok(Self { warnings: Vec::from_iter(cut_off), ..program })
    }
}

/// A display list, from whatever kind of file.
pub(crate) struct List {
    pub image: Image,
    /// `None` for a raw image.
    source: Option<String>,
    pub warnings: Vec<String>,
}

impl List {
    pub(crate) fn read(name: &str, bytes: &[u8], device: Option<Device>) -> Result<Self> {
        if files::ends_in(name, "bin") {
            if let Some(kind) = other_kind(bytes) {
                bail!("{name}: this is {kind}, not a raw image");
            }
            let image =
                Image::from_raw(needed(device, name, "a raw image")?, bytes).with_context(|| name.to_owned())?;
            return Ok(Self { image, source: None, warnings: Vec::new() });
        }
        if import::is_drawing(name) {
            let import = import::convert(name, bytes, needed(device, name, "a drawing")?, None)?;
            return Ok(Self { warnings: import.warnings, ..Self::of_text(name, import.source, device)? });
        }
        Self::of_text(name, decode(name, bytes)?, device)
    }

    /// Assembler source or a dump.
    pub(crate) fn of_text(name: &str, text: String, device: Option<Device>) -> Result<Self> {
        let (image, source) = match asm::assemble(name, &text, device) {
            Ok(assembly) => (assembly.image, text),
            Err(_) if asm::is_dump(&text) => {
                let image = asm::read_dump(name, &text, needed(device, name, "a dump")?)?;
                // As source it keeps its addresses.
                let source = asm::disassemble(&image);
                (image, source)
            }
            Err(error) => return Err(error.into()),
        };
        Ok(Self { image, source: Some(source), warnings: Vec::new() })
    }

    /// The parameters of the link's `load`.
    pub(crate) fn load_params(&self, name: &str) -> Value {
        // A recording is passed around, and the folders on this computer are nobody else's business.
        let name = Path::new(name).file_name().map_or(name.into(), |name| name.to_string_lossy());
        match &self.source {
            Some(source) => json!({"name": name, "source": source}),
            None => json!({"name": name, "image": hex::encode(&self.image.bytes)}),
        }
    }

    /// Enough for every console that it gives a start of its own.
    fn consoles(&self) -> u32 {
        let first = u32::from(self.image.device == Device::Cdc270);
        self.image.starts.iter().map(|&(console, _)| u32::from(console) + 1 - first).max().unwrap_or(1)
    }
}

/// The machines that could run a file, if all that `error` held against it was that it does not name one.
pub(crate) fn possible_devices(name: &str, bytes: &[u8], error: &anyhow::Error) -> Vec<Device> {
    let ambiguous = || error.downcast_ref::<asm::Error>().is_some_and(|error| error.diagnostics()[0].line == 0);
    let takes = |&device: &Device| match import::is_drawing(name) {
        true => device != Device::Ta22,
        false => List::read(name, bytes, Some(device)).is_ok(),
    };
    Device::ALL.into_iter().filter(|_| error.is::<Usage>() || ambiguous()).filter(takes).collect()
}

pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<String> {
    text::decode(bytes).map_err(|cause| match cause {
        text::Error::Binary { .. } => anyhow!("{name}: {cause}; a raw image's name ends in .bin"),
        _ => anyhow!("{name}: {cause}"),
    })
}

/// What `bytes` plainly are, since to a display any bytes would do.
fn other_kind(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 6] = [
        (b"\x89PNG\r\n", "a PNG picture"),
        (b"GIF89a", "a GIF picture"),
        (b"\xFF\xD8\xFF\xE0", "a JPEG picture"),
        (b"%PDF-", "a PDF document"),
        (b"PK\x03\x04", "a ZIP archive"),
        (b"\x7FELF", "a program"),
    ];
    let is_text =
        bytes.contains(&b'\n') && bytes.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    let signed = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature));
    signed.map(|(_, kind)| *kind).or(is_text.then_some("text"))
}

fn needed(device: Option<Device>, name: &str, kind: &str) -> Result<Device> {
    device.ok_or_else(|| usage(format!("{name}: {kind} does not say which machine it is for; name one with --device")))
}

fn check_device(name: &str, own: Device, asked: Option<Device>) -> Result<()> {
    match asked {
        Some(asked) if asked != own => bail!("{name} is for the {own}, not the {asked}"),
        _ => Ok(()),
    }
}

fn usage(cause: impl ToString) -> anyhow::Error {
    Usage(cause.to_string()).into()
}
