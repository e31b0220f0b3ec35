//! A drawing, and its files.

use std::sync::Arc;

use drawing::{GivenUnit, Unit, Warnings};

use crate::entity::MAX_CHARACTERS;
use crate::list::DigigraphicList;
use crate::view::View;
use crate::{Error, Result, convert, json, refuse};

/// A kind of file that a drawing is kept in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// The program's own, which keeps everything.
    Json,
    /// Scalable Vector Graphics.
    Svg,
    /// The Drawing Exchange Format.
    Dxf,
}

impl Format {
    /// The format that a file's name ends with, in any letter case.
    pub fn of_name(name: &str) -> Option<Self> {
        let ending = name.rsplit_once('.')?.1;
        [Self::Json, Self::Svg, Self::Dxf].into_iter().find(|format| ending.eq_ignore_ascii_case(format.ending()))
    }

    pub(crate) fn ending(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Svg => "svg",
            Self::Dxf => "dxf",
        }
    }
}

/// A drawing with its name, unit and view. A copy is cheap.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) name: String,
    pub(crate) unit: Unit,
    pub(crate) view: View,
    pub(crate) list: DigigraphicList,
    /// The file that was last opened at its console, which REVERT goes back to.
    pub(crate) opened: Option<Arc<Self>>,
}

/// A blank sheet.
impl Default for Document {
    fn default() -> Self {
        let (view, list) = Default::default();
        Self { name: "drawing".into(), unit: Unit::Millimetre, view, list, opened: None }
    }
}

impl Document {
    /// Whether it would be saved as `other` would.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.view, self.unit, &self.name) == (other.view, other.unit, &other.name) && self.list == other.list
    }

    /// The largest file of the program's own format that is read.
    pub const MAX_BYTES: usize = 128 << 20;

    /// Reads a file of any of the formats. `name` is for messages and names the drawing; it is never opened.
    pub fn read(name: &str, bytes: &[u8]) -> Result<(Self, Warnings)> {
        Self::read_in(name, bytes, None)
    }

    /// The same, with the unit of a DXF file that names none.
    pub fn read_in(name: &str, bytes: &[u8], unit: Option<GivenUnit>) -> Result<(Self, Warnings)> {
        let named = |error: Error| Error::new(format!("{name}: {error}"));
        if bytes.len() > Self::MAX_BYTES {
            return refuse(format!("the file is larger than the limit of {} MB", Self::MAX_BYTES >> 20)).map_err(named);
        }
        let format = Format::of_name(name);
        if !matches!(format, Some(Format::Svg | Format::Dxf)) {
            match text::decode_undeclared(bytes) {
                Ok(text) if format.is_some() || text.trim_start().starts_with('{') => {
                    let mut warnings = Warnings::default();
                    warnings.count_guessed_characters(bytes);
                    return Ok((json::read(&text).map_err(named)?, warnings));
                }
                Err(error) if format.is_some() => return refuse(format!("not a drawing: {error}")).map_err(named),
                _ => {}
            }
        }
        let (mut drawing, mut warnings) = drawing::read(name, bytes).map_err(|error| Error::new(error.to_string()))?;
        unit.inspect(|unit| unit.apply(&mut drawing, &mut warnings));
        let mut list = DigigraphicList::default();
        convert::add_items(&mut list, &drawing.items, &mut warnings).map_err(named)?;
        let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let name = file.rsplit_once('.').map_or(file, |(stem, _)| stem).chars().take(MAX_CHARACTERS).collect();
        let view = list.bounds(list.roots()).map_or_else(View::default, |bounds| View::default().fitted(bounds));
        Ok((Self { name, unit: drawing.unit, view, list, opened: None }, warnings))
    }

    /// The text of a file, and counts of what the format could not hold.
    pub fn write(&self, format: Format) -> (String, Warnings) {
        let format = match format {
            Format::Json => return (json::write(self), Warnings::default()),
            Format::Svg => drawing::Format::Svg,
            Format::Dxf => drawing::Format::Dxf,
        };
        let mut warnings = Warnings::default();
        let (text, more) = drawing::write(&convert::to_drawing(self, &mut warnings), format);
        warnings.merge(more);
        (text, warnings)
    }
}
