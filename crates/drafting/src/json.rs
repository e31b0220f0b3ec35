//! The program's own file format: JSON, with one entity on each line.

use drawing::Unit;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::document::Document;
use crate::entity::{Entity, MAX_CHARACTERS};
use crate::grid::Address;
use crate::list::DigigraphicList;
use crate::view::View;
use crate::{Error, Result, refuse};

const FORMAT: &str = "lightpen drawing";
const VERSION: u32 = 1;

/// Read first, so that another program's file or a later version is called what it is.
#[derive(Deserialize)]
struct Heading {
    format: Option<String>,
    version: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format: String,
    version: u32,
    name: String,
    #[serde(with = "UnitName")]
    unit: Unit,
    view: Option<View>,
    #[serde(skip_serializing)]
    entities: Vec<Numbered<Entity>>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct Numbered<E> {
    pub(crate) address: Address,
    #[serde(flatten)]
    pub(crate) entity: E,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Unit")]
enum UnitName {
    #[serde(rename = "mm")]
    Millimetre,
    #[serde(rename = "in")]
    Inch,
}

pub(crate) fn read(text: &str) -> Result<Document> {
    if text.trim().is_empty() {
        return refuse("the file is empty");
    }
    let damaged = |error| Error::new(format!("damaged drawing: {error}"));
    match serde_json::from_str(text).map_err(damaged)? {
        Heading { format, .. } if format.as_deref() != Some(FORMAT) => {
            return refuse(format!("not a drawing: its \"format\" is not \"{FORMAT}\""));
        }
        Heading { version: Some(version), .. } if version != VERSION => {
            return refuse(format!("the drawing is of version {version}, and this program reads version {VERSION}"));
        }
        _ => {}
    }
    let File { name, unit, view, entities, .. } = serde_json::from_str(text).map_err(damaged)?;
    if name.chars().count() > MAX_CHARACTERS {
        return refuse(format!("the drawing's name has at most {MAX_CHARACTERS} characters"));
    }
    let mut list = DigigraphicList::default();
    for Numbered { address, entity } in entities {
        if list.get(address).is_some() {
            return refuse(format!("entity {address} is given twice"));
        }
        list.put(address, entity).map_err(|error| Error::new(format!("entity {address}: {error}")))?;
    }
    list.check_pointers()?;
    let fitted = || list.bounds(list.roots()).map(|bounds| View::default().fitted(bounds));
    let view = view.or_else(fitted).unwrap_or_default().check()?;
    Ok(Document { name, unit, view, list, opened: None })
}

pub(crate) fn write(document: &Document) -> String {
    fn line(value: &impl Serialize) -> String {
        serde_json::to_string(value).expect("a drawing has only strings for keys")
    }
    let Document { name, unit, view, list, .. } = document.clone();
    let mut text =
        line(&File { format: FORMAT.into(), version: VERSION, name, unit, view: Some(view), entities: Vec::new() });
    let entities: Vec<_> = list.iter().map(|(address, entity)| line(&Numbered { address, entity })).collect();
    text.pop();
    format!("{text},\"entities\":[\n{}\n]}}\n", entities.join(",\n"))
}
