//! The unit of a DXF file that names none.

use std::str::FromStr;

use crate::{Drawing, Item, Shape, Unit, Warnings};

pub(crate) const UNNAMED: &str = "files that name no unit, taken as millimetres (give the unit with --unit)";

/// The unit that a user says a file is in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GivenUnit {
    millimetres: f64,
    shown: Unit,
}

impl FromStr for GivenUnit {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let (millimetres, shown) = match name.to_ascii_lowercase().as_str() {
            "mm" => (1.0, Unit::Millimetre),
            "cm" => (10.0, Unit::Millimetre),
            "m" => (1000.0, Unit::Millimetre),
            "in" => (25.4, Unit::Inch),
            "ft" => (304.8, Unit::Inch),
            _ => return Err("a unit is mm, cm, m, in or ft".into()),
        };
        Ok(Self { millimetres, shown })
    }
}

impl GivenUnit {
    /// Gives it to a drawing that has just been read, if its warnings say that its file named none.
    pub fn apply(self, drawing: &mut Drawing, warnings: &mut Warnings) {
        if warnings.excuse_unit() {
            drawing.unit = self.shown;
            scale(&mut drawing.items, self.millimetres);
        } else {
            warnings.count("given units not used, since the file has its own");
        }
    }
}

fn scale(items: &mut [Item], factor: f64) {
    for item in items {
        match &mut item.shape {
            Shape::Group(members) => scale(members, factor),
            shape => shape.change_lengths(|length| length * factor),
        }
    }
}
