//! The pad's work, as it is saved.

use ibm2250::charset;
use serde::{Deserialize, Serialize};

use super::Pad;
use super::drawing::{Drawing, MOST_POINTS};
use crate::work_file::WorkFile;

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct SketchFile {
    #[serde(default)]
    pub name: String,
    pub figures: Drawing,
}

impl WorkFile for SketchFile {
    const EXHIBIT: &str = "sketch";

    fn checked(self) -> Result<Self, String> {
        let longest = Pad::field_length("NAME");
        if self.name.chars().count() > longest || self.name.chars().any(|it| charset::encode(it).is_none()) {
            return Err(format!("the name is at most {longest} of the 2250's characters"));
        }
        if !self.figures.has_room_for(0) {
            return Err(format!("the pad holds at most {MOST_POINTS} points"));
        }
        match self.figures.first_unsound() {
            Some(index) => Err(format!("figure {index} needs two or more points, from 0 to 1023")),
            None => Ok(self),
        }
    }
}
