//! What the page and applications are told of a console.

use beam::Time;
use drawing::Unit;
use schemars::JsonSchema;
use serde::Serialize;

use crate::Station;
use crate::display::{Control, Layout};
use crate::executive::Console;
use crate::grid::Address;
use crate::view::View;

#[derive(Serialize, JsonSchema)]
pub(crate) struct DraftingPanel {
    signed_on: bool,
    /// The drawing's.
    name: String,
    prompt: String,
    /// The one that is selected.
    register: Option<LightRegister>,
    /// What has been typed and not yet entered: the selected register's text, if one is.
    line: String,
}

#[derive(Serialize, JsonSchema)]
struct LightRegister {
    name: String,
    text: String,
}

impl DraftingPanel {
    pub(crate) fn of(station: &Station) -> Self {
        let register = station.entry.as_ref();
        Self {
            signed_on: station.signed_on,
            name: station.document.name.clone(),
            prompt: station.prompt(),
            line: station.typed().to_owned(),
            register: register
                .map(|entry| LightRegister { name: station.register_name(entry.register), text: entry.text.clone() }),
        }
    }
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct DraftState {
    #[serde(flatten)]
    panel: DraftingPanel,
    unit: &'static str,
    view: View,
    /// The tube's units in a millimetre.
    scale: f64,
    status: String,
    controls: Vec<ControlPlace>,
    cross: Option<[f64; 2]>,
    tracking: bool,
    points: Vec<[f64; 2]>,
    picks: Vec<Address>,
    /// How many entities wait for ACCEPT.
    proposed: usize,
    entities: usize,
    bands: usize,
    left_out: usize,
    changed_us: Option<f64>,
}

/// The middle of a light button or register, on the tube.
#[derive(Serialize, JsonSchema)]
struct ControlPlace {
    label: String,
    x: f64,
    y: f64,
}

impl DraftState {
    pub(crate) fn of(console: &Console) -> Self {
        let station = &console.station;
        let place = |control: Control| {
            let centre = control.area.center();
            ControlPlace { label: control.label, x: centre.x, y: centre.y }
        };
        let controls = if station.signed_on { Layout::of(station).controls } else { Vec::new() };
        Self {
            panel: DraftingPanel::of(station),
            unit: if station.unit() == Unit::Inch { "in" } else { "mm" },
            view: station.document.view,
            scale: station.document.view.scale(),
            status: console.status(),
            controls: controls.into_iter().map(place).collect(),
            cross: station.cross.map(|at| [at.x, at.y]),
            tracking: station.gesture.is_some(),
            points: station.picks.points.iter().map(|at| [at.x, at.y]).collect(),
            picks: station.picks.items.iter().copied().collect(),
            proposed: station.proposal.as_ref().map_or(0, |proposal| proposal.len()),
            entities: station.document.list.len(),
            bands: console.bands,
            left_out: console.picture.left_out,
            changed_us: console.changed_at.map(Time::as_us),
        }
    }
}
