//! The character editor's work, as it is saved.

use serde::{Deserialize, Serialize};
use xds7580::ebcdic;

use crate::work_file::WorkFile;

pub(super) const SAMPLE_LENGTH: usize = 16;

pub(super) type Table = [u32; 64];

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Alphabet {
    pub table: Vec<u32>,
    #[serde(default)]
    pub sample: String,
}

impl WorkFile for Alphabet {
    const EXHIBIT: &str = "characters";

    fn checked(self) -> Result<Self, String> {
        if Table::try_from(&self.table[..]).is_err() {
            return Err(format!("the table has 64 words, not {}", self.table.len()));
        }
        if self.sample.chars().count() > SAMPLE_LENGTH || self.sample.chars().any(|it| ebcdic::encode(it).is_none()) {
            return Err(format!("the sample is at most {SAMPLE_LENGTH} of the 7580's characters"));
        }
        Ok(self)
    }
}
