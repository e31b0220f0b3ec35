//! The program as a host: the application interface and the page's files, as link methods.

use beam::Time;
use drawing::{Point, Unit, Vec2, Warnings};
use link::{Call, Host, Interface};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::display::surface;
use crate::entity::Entity;
use crate::executive::Console;
use crate::grid::Address;
use crate::json::Numbered;
use crate::keyboard::Keys;
use crate::station::Added;
use crate::view::{Frame, View};
use crate::{Document, Error, Format, Program, Result, Station, keyboard, refuse};

impl From<Error> for link::Error {
    fn from(error: Error) -> Self {
        Self::invalid(error)
    }
}

#[derive(Deserialize)]
struct Open {
    name: String,
    text: Option<String>,
    /// In hex.
    data: Option<String>,
    /// Whether to forget the drawing that was there, and make this the one that REVERT goes back to.
    #[serde(default)]
    afresh: bool,
}

#[derive(Deserialize)]
struct Rename {
    name: String,
}

#[derive(Deserialize)]
struct Save {
    format: Option<Format>,
}

#[derive(Deserialize)]
struct Press {
    button: String,
}

#[derive(Deserialize)]
struct Place {
    x: f64,
    y: f64,
}

#[derive(Deserialize)]
struct Type {
    text: String,
    enter: Option<bool>,
}

#[derive(Deserialize)]
struct Pick {
    items: Vec<Address>,
}

#[derive(Deserialize)]
struct Add {
    entities: Vec<Entity>,
}

#[derive(Deserialize)]
struct Look {
    frame: Option<Frame>,
    centre: Option<[f64; 2]>,
    zoom: Option<i32>,
    zoom_by: Option<i32>,
    /// A point of the tube.
    about: Option<[f64; 2]>,
    /// In the tube's units.
    pan_by: Option<[f64; 2]>,
}

impl Program {
    fn console(&self, number: u8) -> &Console {
        self.consoles.iter().find(|console| console.number == number).unwrap_or(&self.consoles[0])
    }
}

impl Host for Program {
    fn service(&mut self, interface: Interface<'_>) -> Time {
        let Interface::Cdc270(channel) = interface else { return Time::NEVER };
        self.run(channel)
    }

    fn query(&self, call: &Call) -> std::result::Result<Value, link::Error> {
        let console = self.console(call.console());
        match call.method() {
            "draft_state" => call.expect_nothing().map(|()| state(console)),
            "draft_list" => {
                call.expect_nothing()?;
                let list = &console.station.document.list;
                Ok(
                    json!({"entities": list.iter().map(|(address, entity)| Numbered { address, entity }).collect::<Vec<_>>()}),
                )
            }
            "draft_save" => {
                let (document, format) =
                    (console.station.document(), call.parse::<Save>()?.format.unwrap_or(Format::Json));
                let (text, warnings) = document.write(format);
                Ok(
                    json!({"name": format!("{}.{}", document.name, format.ending()), "text": text, "warnings": warnings.lines()}),
                )
            }
            _ => Err(call.unknown()),
        }
    }

    fn call(&mut self, call: &Call) -> std::result::Result<Value, link::Error> {
        let console = self.consoles.iter_mut().find(|console| console.number == call.console());
        let console = console.filter(|_| call.method().starts_with("draft_")).ok_or_else(|| call.unknown())?;
        // A call that fails must change nothing, so it works on a copy.
        let mut copy = console.clone();
        let (station, mut result) = (copy.station_mut(), json!({}));
        match call.method() {
            "draft_open" => result = json!({"warnings": open(station, call.parse()?)?.lines()}),
            "draft_name" => station.rename(&call.parse::<Rename>()?.name)?,
            "draft_press" => station.press(&call.parse::<Press>()?.button)?,
            "draft_point" => call.parse().map(|Place { x, y }| station.point(Point::new(x, y)))??,
            "draft_type" => match call.parse()? {
                Type { text, enter: Some(false) } => station.fill(&text)?,
                Type { text, .. } => station.enter(&text)?,
            },
            "draft_pick" => station.pick(&call.parse::<Pick>()?.items)?,
            "draft_add" => result = json!({"items": add(station, call.parse::<Add>()?.entities)?}),
            "draft_view" => look(station, &call.parse()?)?,
            "draft_button" => station.add_button(Added { button: call.parse()?, program: None })?,
            "draft_answers" => {
                call.expect_nothing()?;
                let answers = station.answered.drain(..).map(|(label, answers)| {
                    let points: Vec<_> = answers.points.iter().map(|at| [at.x, at.y]).collect();
                    json!({"label": label, "points": points, "numbers": answers.numbers, "picks": answers.picks})
                });
                result = json!({"answers": answers.collect::<Vec<_>>()});
            }
            _ => return Err(call.unknown()),
        }
        copy.note_changes();
        *console = copy;
        Ok(result)
    }

    fn panel(&self, console: u8) -> Value {
        let station = &self.console(console).station;
        let (legends, chords) = keyboard::legends();
        json!({
            "panel": "drafting",
            "legends": legends,
            "chords": chords,
            "signed_on": station.signed_on,
            "name": station.document.name,
            "prompt": station.prompt(),
            "register": register(station),
            "lit": Keys::lit(station),
        })
    }

    fn work(&self) -> Vec<(String, Value)> {
        let restore = |console: &Console| {
            let (text, _) = console.station.document().write(Format::Json);
            ("draft_open".to_owned(), json!({"console": console.number, "name": "work.json", "text": text}))
        };
        self.consoles.iter().filter(|console| console.changed_at.is_some()).map(restore).collect()
    }
}

fn register(station: &Station) -> Option<Value> {
    station.entry.as_ref().map(|entry| json!({"name": station.register_name(entry.register), "text": entry.text}))
}

fn state(console: &Console) -> Value {
    let station = &console.station;
    let control = |control: surface::Control| {
        let centre = control.area.center();
        json!({"label": control.label, "x": centre.x, "y": centre.y})
    };
    let controls = if station.signed_on { surface::controls(station) } else { Vec::new() };
    json!({
        "signed_on": station.signed_on,
        "name": station.document.name,
        "unit": if station.unit() == Unit::Inch { "in" } else { "mm" },
        "view": station.document.view,
        "scale": station.document.view.scale(),
        "prompt": station.prompt(),
        "status": console.status(),
        "controls": controls.into_iter().map(control).collect::<Vec<_>>(),
        "register": register(station),
        "cross": station.cross.map(|at| [at.x, at.y]),
        "tracking": station.gesture.is_some(),
        "points": station.picks.points.iter().map(|at| [at.x, at.y]).collect::<Vec<_>>(),
        "picks": *station.picks.items,
        "proposed": station.proposal.as_ref().map_or(0, |proposal| proposal.len()),
        "entities": station.document.list.len(),
        "bands": console.bands,
        "left_out": console.picture.left_out,
        "changed_us": console.changed_at.map(Time::as_us),
    })
}

fn open(station: &mut Station, Open { name, text, data, afresh }: Open) -> Result<Warnings> {
    let bytes = match (text, data) {
        (Some(text), None) => text.into_bytes(),
        (None, Some(data)) => hex::decode(data).map_err(|error| Error::new(format!("draft_open: data: {error}")))?,
        _ => return refuse("draft_open takes either `text` or `data`"),
    };
    let (document, warnings) = Document::read(&name, &bytes)?;
    station.open(document);
    if afresh {
        station.forget_the_past();
    }
    Ok(warnings)
}

fn add(station: &mut Station, entities: Vec<Entity>) -> Result<Vec<Address>> {
    station.begin()?;
    if entities.iter().any(|entity| entity.parent.is_some() || entity.body.kind() == "group") {
        return refuse("draft_add takes no groups or parents: pick the items and press GROUP");
    }
    station.edit(|list| entities.into_iter().map(|entity| list.add(entity)).collect())
}

fn look(station: &mut Station, look: &Look) -> Result {
    station.begin()?;
    let before = station.document.view;
    let centre = look.centre.map_or(before.centre, |[x, y]| Point::new(x, y).into());
    let view =
        View { frame: look.frame.unwrap_or(before.frame), centre, zoom: look.zoom.unwrap_or(before.zoom) }.check()?;
    let about = look.about.map_or(centre.point(), |[x, y]| view.under(Point::new(x, y)));
    let view = look.zoom_by.map_or(view, |by| view.zoomed(by, about));
    station.look(look.pan_by.map_or(view, |[x, y]| view.panned(Vec2::new(x, y) / view.scale())))
}
