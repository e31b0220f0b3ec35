//! What the first page lists.

use machine::{Device, System};
use schemars::JsonSchema;
use serde::Serialize;

use crate::{Description, MOST_UPLOAD_BYTES, Mode};

/// Every system with its exhibits, and what a page may do.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Gallery {
    kiosk: bool,
    main: Option<MainMachine>,
    most_file_bytes: usize,
    systems: Vec<GallerySystem>,
}

/// The command line's machine.
#[derive(Debug, Serialize, JsonSchema)]
struct MainMachine {
    #[schemars(with = "String")]
    device: Device,
    title: String,
}

#[derive(Debug, Serialize, JsonSchema)]
struct GallerySystem {
    #[schemars(with = "String")]
    device: Device,
    name: &'static str,
    year: Option<u16>,
    about: &'static str,
    exhibits: Vec<GalleryExhibit>,
}

#[derive(Debug, Serialize, JsonSchema)]
struct GalleryExhibit {
    name: &'static str,
    title: &'static str,
    hint: &'static str,
    consoles: Vec<u8>,
}

impl Gallery {
    pub(crate) fn new(mode: Mode, main: Option<&Description>) -> Self {
        Self {
            kiosk: mode.is_kiosk(),
            main: main.map(|main| MainMachine { device: main.device, title: main.title.clone() }),
            most_file_bytes: MOST_UPLOAD_BYTES,
            systems: System::all().map(GallerySystem::of).collect(),
        }
    }
}

impl GallerySystem {
    fn of(system: &System) -> Self {
        let &System { device, name, year, about, .. } = system;
        let exhibits = exhibits::all().filter(|exhibit| exhibit.device == device).map(|exhibit| GalleryExhibit {
            name: exhibit.name,
            title: exhibit.title,
            hint: exhibit.hint,
            consoles: system.consoles(exhibit.consoles).collect(),
        });
        Self { device, name, year, about, exhibits: exhibits.collect() }
    }
}
