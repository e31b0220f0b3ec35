//! A display list, from whatever kind of file.

use std::borrow::Cow;
use std::path::Path;

use asm::Image;
use machine::{Device, Load, Message, System};

use crate::Error;

/// A display list that was read from source, a dump, a raw image or a drawing.
#[derive(Debug)]
#[non_exhaustive]
pub struct List {
    /// As the machine holds it.
    pub image: Image,
    /// `None` for a raw image.
    source: Option<String>,
    /// What was left out or changed on the way in.
    pub warnings: Vec<String>,
}

impl List {
    /// Reads a file of any of those kinds. Its `name` says which, and is never opened.
    pub fn read(name: &str, bytes: &[u8], device: Option<Device>) -> Result<Self, Error> {
        if ends_in(name, "bin") {
            if let Some(kind) = other_kind(bytes) {
                return Err(Error::in_file(name, format_args!("this is {kind}, not a raw image")));
            }
            let image = Image::from_raw(needed(device, name, "a raw image")?, bytes);
            return Ok(Self {
                image: image.map_err(|cause| Error::in_file(name, cause))?,
                source: None,
                warnings: Vec::new(),
            });
        }
        if is_drawing(name) {
            let import = import::import(name, bytes, needed(device, name, "a drawing")?, None)?;
            return Ok(Self { warnings: import.warnings, ..Self::of_text(name, import.source, device)? });
        }
        Self::assemble(name, bytes, device)
    }

    /// Reads assembler source or a dump, whatever its name.
    pub fn assemble(name: &str, bytes: &[u8], device: Option<Device>) -> Result<Self, Error> {
        Self::of_text(name, decode(name, bytes)?, device)
    }

    fn of_text(name: &str, text: String, device: Option<Device>) -> Result<Self, Error> {
        let (image, source, warnings) = match asm::assemble(name, &text, device) {
            Ok(assembly) => (assembly.image, text, assembly.notes),
            Err(_) if asm::is_dump(&text) => {
                let (image, notes) = asm::read_dump_with_notes(name, &text, needed(device, name, "a dump")?)?;
                // As source it keeps its addresses.
                let source = asm::disassemble(&image);
                (image, source, notes)
            }
            Err(error) => return Err(error.into()),
        };
        Ok(Self { image, source: Some(source), warnings })
    }

    /// The input that shows it.
    pub fn load(&self, name: &str) -> Message {
        let name = without_folders(name);
        Message::new(match &self.source {
            Some(source) => Load::source(&name, source),
            None => Load::image(&name, &self.image),
        })
    }

    /// Enough for every console that it gives a start of its own.
    pub(crate) fn consoles(&self) -> u32 {
        let system = System::of(self.image.device);
        self.image.starts.iter().map(|&(console, _)| system.consoles_up_to(console)).max().unwrap_or(1)
    }
}

/// A recording is passed around, and the folders on this computer are nobody else's business.
pub(crate) fn without_folders(name: &str) -> Cow<'_, str> {
    Path::new(name).file_name().map_or(name.into(), |name| name.to_string_lossy())
}

/// Whether `name` has this ending, in any letter case.
pub fn ends_in(name: impl AsRef<Path>, ending: &str) -> bool {
    name.as_ref().extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

/// Whether a file is named as a drawing. The readers say what to do with the last two kinds.
pub fn is_drawing(name: &str) -> bool {
    ["svg", "dxf", "svgz", "dwg"].iter().any(|ending| ends_in(name, ending))
}

fn decode(name: &str, bytes: &[u8]) -> Result<String, Error> {
    asm::decode_ebcdic(bytes).map_or_else(|| text::decode_undeclared(bytes), Ok).map_err(|cause| match cause {
        text::Error::Binary { .. } => Error::in_file(name, format_args!("{cause}; a raw image's name ends in .bin")),
        _ => Error::in_file(name, cause),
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

fn needed(device: Option<Device>, name: &str, kind: &str) -> Result<Device, Error> {
    let refusal = || format!("{name}: {kind} does not say which machine it is for; name one with --device");
    device.ok_or_else(|| Error::usage(refusal()))
}
