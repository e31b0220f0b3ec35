//! A file that is dropped on the page or chosen in it.

use link::{Clock, Device, Options};
use schemars::JsonSchema;
use serde::Serialize;

use crate::{Cause, Error, List, Mode, Opened, is_drawing};

/// The longest file that a page can open.
pub const MOST_UPLOAD_BYTES: usize = 32 << 20;
const MOST_NAME_BYTES: usize = 255;

/// What became of a file.
pub enum Upload {
    /// It can run.
    Opened(Box<Opened>),
    /// It does not say which of these it is for. The page asks, and sends it again.
    NeedsDevice(Vec<Device>),
}

/// What the page is told of a file.
#[derive(Debug, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum UploadAnswer {
    /// It runs.
    Running {
        /// The machine's name.
        machine: String,
        /// What was left out or changed on the way in.
        warnings: Vec<String>,
    },
    /// It does not say which system it is for.
    Choice {
        /// Those that could run it.
        #[schemars(with = "Vec<String>")]
        devices: Vec<Device>,
    },
}

impl Upload {
    /// Refuses what can be refused before the file is read.
    pub fn admit(mode: Mode, name: &str) -> Result<(), Error> {
        if !mode.opens_files() {
            return Err(Error::new(Cause::Forbidden, "A kiosk opens no files."));
        }
        if name.len() > MOST_NAME_BYTES {
            return Err(Error::input(format_args!("A file's name is at most {MOST_NAME_BYTES} bytes long.")));
        }
        Ok(())
    }

    /// The refusal of a file that is longer than [`MOST_UPLOAD_BYTES`].
    pub fn too_large(name: &str) -> Error {
        let limit = MOST_UPLOAD_BYTES >> 20;
        Error::new(Cause::TooLarge, format_args!("{name}: the file is longer than the page's limit of {limit} MiB"))
    }

    /// Makes a machine of the file. The name only says what kind it is, and what to call it.
    pub fn open(mode: Mode, name: &str, bytes: &[u8], device: Option<Device>) -> Result<Self, Error> {
        Self::admit(mode, name)?;
        if bytes.len() > MOST_UPLOAD_BYTES {
            return Err(Self::too_large(name));
        }
        let error = match Opened::file(name, bytes, device, &Options::default(), Clock::Real) {
            Ok(opened) => return Ok(Self::Opened(Box::new(opened))),
            Err(error) if device.is_none() && matches!(error.cause(), Cause::Usage | Cause::Ambiguous) => error,
            Err(error) => return Err(error),
        };
        if is_drawing(name) {
            let devices: Vec<_> = Device::ALL.into_iter().filter(|&device| import::draws_on(device)).collect();
            // What the roomiest cannot show, none can, and then the question would be no use.
            List::read(name, bytes, devices.iter().copied().max_by_key(|device| device.capacity()))?;
            return Ok(Self::NeedsDevice(devices));
        }
        let refusals = Device::ALL.map(|device| (device, List::read(name, bytes, Some(device)).err()));
        let devices: Vec<_> = refusals.iter().filter(|(_, refusal)| refusal.is_none()).map(|it| it.0).collect();
        if !devices.is_empty() {
            return Ok(Self::NeedsDevice(devices));
        }
        if error.cause() == Cause::Ambiguous {
            return Err(error);
        }
        // Naming a device would not help. The one that reads furthest, or else the roomiest, is likeliest to be meant.
        let refusals = refusals.into_iter().filter_map(|(device, refusal)| Some((device, refusal?)));
        Err(refusals.max_by_key(|(device, refusal)| (refusal.place(), device.capacity())).map_or(error, |it| it.1))
    }
}
