//! What the first page lists.

use machine::{Device, System};
use schemars::JsonSchema;
use serde::Serialize;

use crate::curation::{Listed, Section, Texts};
use crate::{Curation, Description, MOST_UPLOAD_BYTES, Mode};

/// Every system with its exhibits, and what a page may do.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Gallery {
    kiosk: bool,
    /// How long a kiosk is left alone before it goes back to its start.
    idle_seconds: Option<f64>,
    /// How long it then shows its first page, unless it makes no tour.
    tour_after: Option<u32>,
    /// The exhibits' names, in the curator's order.
    tour: Vec<String>,
    texts: Texts,
    main: Option<MainMachine>,
    most_file_bytes: usize,
    /// In the order of their first exhibits. Those with none come last.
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
    name: String,
    year: Option<u16>,
    about: String,
    /// A curator's, in place of ours.
    placard: Option<Vec<Section>>,
    exhibits: Vec<GalleryExhibit>,
}

#[derive(Debug, Serialize, JsonSchema)]
struct GalleryExhibit {
    name: String,
    title: String,
    hint: String,
    consoles: Vec<u8>,
}

impl Gallery {
    pub(crate) fn new(mode: Mode, main: Option<&Description>, curation: &Curation) -> Self {
        let first = |system: &&System| curation.exhibits.iter().take_while(|it| it.device != system.device).count();
        let mut systems = Vec::from_iter(System::all());
        systems.sort_by_key(first);
        Self {
            kiosk: mode.is_for_visitors(),
            idle_seconds: mode.idle().map(|idle| idle.as_secs_f64()),
            tour_after: curation.tour_after,
            tour: curation.exhibits.iter().map(|listed| listed.name.clone()).collect(),
            texts: curation.texts.clone(),
            main: main.map(|main| MainMachine { device: main.device, title: main.title.clone() }),
            most_file_bytes: MOST_UPLOAD_BYTES,
            systems: systems.into_iter().map(|system| GallerySystem::of(system, mode, curation)).collect(),
        }
    }
}

impl GallerySystem {
    fn of(system: &System, mode: Mode, curation: &Curation) -> Self {
        let &System { device, name, year, about, .. } = system;
        let texts = curation.systems.get(&device).cloned().unwrap_or_default();
        let exhibit = |listed: &Listed| {
            let ours = exhibits::find(&listed.name);
            GalleryExhibit {
                name: listed.name.clone(),
                title: listed.title.clone().or(ours.map(|ours| ours.title.to_owned())).unwrap_or_default(),
                hint: listed.hint.clone().or(ours.map(|it| mode.hint(it.hint, it.debugger_hint))).unwrap_or_default(),
                consoles: system.consoles(listed.consoles).collect(),
            }
        };
        Self {
            device,
            name: texts.name.unwrap_or(name.to_owned()),
            year,
            about: texts.about.unwrap_or(about.to_owned()),
            placard: texts.placard,
            exhibits: curation.exhibits.iter().filter(|listed| listed.device == device).map(exhibit).collect(),
        }
    }
}
