//! The application interface and the page's files, as link methods.

use drawing::{Point, Vec2};
use machine::{Done, Message, Method, Methods, SavedFile};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::entity::Entity;
use crate::grid::Address;
use crate::json::Numbered;
use crate::state::{DraftState, DraftingPanel};
use crate::station::Added;
use crate::view::{Frame, View};
use crate::{Document, Error, Format, LightButton, Program, Result, Station, refuse};

machine::methods! {
    "draft_state": ReadState => DraftState, Query, NoVisitors;
    "draft_list": ReadList => EntityList, Query, NoVisitors;
    "draft_save": Save => SavedFile, Query, NoVisitors;
    "draft_open": Open => OpenedDrawing, Input, NoVisitors;
    "draft_name": Rename => Done, Input, NoVisitors;
    "draft_press": Press => Done, Input, Anyone;
    "draft_point": Place => Done, Input, NoVisitors;
    "draft_type": Type => Done, Input, Anyone;
    "draft_pick": Pick => Done, Input, NoVisitors;
    "draft_add": Add => AddedItems, Input, NoVisitors;
    "draft_view": Look => Done, Input, Anyone;
    "draft_button": AddButton => Done, Input, NoVisitors;
    "draft_answers": TakeAnswers => ButtonUses, Input, NoVisitors;
}

pub(crate) fn all() -> Methods<Program> {
    Methods::<Program>::new()
        .query(|program, console, _: &ReadState| Ok(DraftState::of(program.console(console))))
        .query(|program, console, _: &ReadList| Ok(list(&program.console(console).station)))
        .query(|program, console, params| save(&program.console(console).station, params))
        .input(at_station(open))
        .input(doing(|station, Rename { name }| station.rename(name)))
        .input(doing(|station, Press { button }| station.press(button)))
        .input(doing(|station, &Place { x, y }| station.point(Point::new(x, y))))
        .input(doing(|station, Type { text, enter }| match enter {
            Some(false) => station.fill(text),
            _ => station.enter(text),
        }))
        .input(doing(|station, Pick { items }| station.pick(items)))
        .input(at_station(add))
        .input(doing(look))
        .input(doing(|station, AddButton(button)| station.add_button(Added { button: button.clone(), program: None })))
        .input(at_station(take_answers))
        .telling::<DraftingPanel>()
}

/// The inputs that give a new console all that this one has beside its drawing.
pub(crate) fn setting(station: &Station) -> Vec<Message> {
    let first = station.opened_first().map(|first| Open::text("drawing.json", first.write(Format::Json).0).afresh());
    let sign_on = station.signed_on.then(|| Press { button: "ACCEPT".into() });
    let linked = station.applications.iter().filter(|added| added.program.is_none());
    let buttons = linked.map(|added| Message::new(AddButton(added.button.clone())));
    first.map(Message::new).into_iter().chain(sign_on.map(Message::new)).chain(buttons).collect()
}

type Answer<T> = std::result::Result<T, machine::Error>;

impl From<Error> for machine::Error {
    fn from(error: Error) -> Self {
        Self::invalid(error)
    }
}

/// A call that fails must change nothing, so it works on a copy of its console.
fn at_station<M: Method>(
    work: impl Fn(&mut Station, &M) -> Result<M::Result>,
) -> impl Fn(&mut Program, u8, &M) -> Answer<M::Result> {
    move |program, number, params| {
        let console = program.console_mut(number);
        let mut copy = console.clone();
        let result = work(copy.station_mut(), params)?;
        copy.note_changes();
        *console = copy;
        Ok(result)
    }
}

fn doing<M: Method<Result = Done>>(
    work: fn(&mut Station, &M) -> Result,
) -> impl Fn(&mut Program, u8, &M) -> Answer<Done> {
    at_station(move |station, params| work(station, params).map(|()| Done {}))
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadState {}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadList {}

#[derive(Serialize, JsonSchema)]
struct EntityList {
    entities: Vec<Numbered<Entity>>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Save {
    format: Option<Format>,
}

/// The link's `draft_open`, which opens a file at a console.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Open {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    /// In hex.
    #[serde(skip_serializing_if = "Option::is_none")]
    data: Option<String>,
    /// Of a DXF file that names none: `mm`, `cm`, `m`, `in` or `ft`.
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<String>,
    /// Whether to forget the drawing that was there.
    #[serde(default)]
    afresh: bool,
}

impl Open {
    /// Of a file's text, which messages call `name`.
    pub fn text(name: &str, text: String) -> Self {
        Self { name: name.to_owned(), text: Some(text), data: None, unit: None, afresh: false }
    }

    /// The same, but it cannot be undone.
    pub fn afresh(self) -> Self {
        Self { afresh: true, ..self }
    }
}

/// What was left out or changed on the way in.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct OpenedDrawing {
    warnings: Vec<String>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Rename {
    name: String,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Press {
    button: String,
}

/// In millimetres.
#[derive(Serialize, Deserialize, JsonSchema)]
struct Place {
    x: f64,
    y: f64,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Type {
    text: String,
    /// If false, the text waits in the selected register, or on the typewriter's line.
    #[serde(skip_serializing_if = "Option::is_none")]
    enter: Option<bool>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Pick {
    items: Vec<Address>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Add {
    entities: Vec<Entity>,
}

#[derive(Serialize, JsonSchema)]
struct AddedItems {
    items: Vec<Address>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Look {
    #[serde(skip_serializing_if = "Option::is_none")]
    frame: Option<Frame>,
    #[serde(skip_serializing_if = "Option::is_none")]
    centre: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    zoom: Option<i32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    zoom_by: Option<i32>,
    /// A point of the tube.
    #[serde(skip_serializing_if = "Option::is_none")]
    about: Option<[f64; 2]>,
    /// In the tube's units.
    #[serde(skip_serializing_if = "Option::is_none")]
    pan_by: Option<[f64; 2]>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
struct AddButton(LightButton);

#[derive(Serialize, Deserialize, JsonSchema)]
struct TakeAnswers {}

#[derive(Serialize, JsonSchema)]
struct ButtonUses {
    answers: Vec<ButtonUse>,
}

#[derive(Serialize, JsonSchema)]
struct ButtonUse {
    label: String,
    points: Vec<[f64; 2]>,
    numbers: Vec<f64>,
    picks: Vec<Address>,
}

fn list(station: &Station) -> EntityList {
    let numbered = station.document.list.iter().map(|(address, entity)| Numbered { address, entity: entity.clone() });
    EntityList { entities: numbered.collect() }
}

fn save(station: &Station, params: &Save) -> Answer<SavedFile> {
    let (document, format) = (station.document(), params.format.unwrap_or(Format::Json));
    if format == Format::Dxf {
        drawing::can_write(drawing::Format::Dxf).map_err(machine::Error::invalid)?;
    }
    let (text, warnings) = document.write(format);
    Ok(SavedFile { name: format!("{}.{}", document.name, format.ending()), text, warnings: warnings.lines() })
}

fn open(station: &mut Station, Open { name, text, data, unit, afresh }: &Open) -> Result<OpenedDrawing> {
    let unit =
        unit.as_deref().map(str::parse).transpose().map_err(|cause| Error::new(format!("draft_open: {cause}")))?;
    let (document, warnings) = match (text, data) {
        (Some(text), None) => Document::read_in(name, text.as_bytes(), unit)?,
        (None, Some(data)) => {
            let bytes = hex::decode(data).map_err(|error| Error::new(format!("draft_open: data: {error}")))?;
            Document::read_in(name, &bytes, unit)?
        }
        _ => return refuse("draft_open takes either `text` or `data`"),
    };
    station.open_file(document);
    if *afresh {
        station.forget_the_past();
    }
    Ok(OpenedDrawing { warnings: warnings.lines() })
}

fn add(station: &mut Station, Add { entities }: &Add) -> Result<AddedItems> {
    station.begin()?;
    if entities.iter().any(|entity| entity.parent.is_some() || entity.body.kind() == "group") {
        return refuse("draft_add takes no groups or parents: pick the items and press GROUP");
    }
    Ok(AddedItems { items: station.edit(|list| entities.iter().map(|entity| list.add(entity.clone())).collect())? })
}

fn take_answers(station: &mut Station, _: &TakeAnswers) -> Result<ButtonUses> {
    let answers = station.answered.drain(..).map(|(label, answers)| {
        let points = answers.points.iter().map(|at| [at.x, at.y]).collect();
        ButtonUse { label, points, numbers: answers.numbers, picks: answers.picks }
    });
    Ok(ButtonUses { answers: answers.collect() })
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
