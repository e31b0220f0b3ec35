//! What kept work is found by.

use std::hash::Hasher;

use serde::{Deserialize, Serialize};
use siphasher::sip::SipHasher;

const MOST_SAVES: usize = 16;
const VERSION: u32 = 1;

/// What a machine's work is kept under.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WorkName {
    /// The exhibit's name.
    pub program: &'static str,
    /// Stands for the document that the work began with. It has only letters and digits.
    pub document: String,
    /// Stands for the file that was opened. Work whose [`Self::SAVES`] has this in it was saved over that file, and goes on
    /// from it.
    pub file: Option<String>,
    /// Whether it begins as a recording. Kept work is then only offered, since taking it up would end the recording.
    pub is_replay: bool,
    /// What the file is called, without its folder.
    pub(crate) file_name: Option<String>,
}

impl WorkName {
    /// The kept file that tells what the work has been saved as.
    pub const SAVES: &str = "saves.json";

    pub(crate) fn of_exhibit(program: &'static str) -> Self {
        Self { program, document: "gallery".into(), file: None, is_replay: false, file_name: None }
    }

    /// Work is kept under the document that it began with, so a file that another program has changed opens as it is now.
    pub(crate) fn of_document(program: &'static str, text: &str, file: Option<(&str, &[u8])>) -> Self {
        let file_name = file.and_then(|(name, _)| name.rsplit(['/', '\\']).next()).map(str::to_lowercase);
        let contents = file.and_then(|(_, bytes)| text::decode_undeclared(bytes).ok());
        let file = file_name.as_ref().zip(contents).map(|(name, text)| mark_of_file(name, &text));
        Self { document: hash([text]), file, file_name, ..Self::of_exhibit(program) }
    }

    pub(crate) fn of_recording(program: &'static str, text: &str) -> Self {
        Self { document: hash(text.lines()), is_replay: true, ..Self::of_exhibit(program) }
    }

    /// Whether a machine of each would do the same work twice.
    pub(crate) fn is_shared_with(&self, other: &Self) -> bool {
        (self.program, &self.document) == (other.program, &other.document) && !self.is_replay
    }
}

fn hash<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hasher = SipHasher::new();
    parts.into_iter().for_each(|part| hasher.write(part.as_bytes()));
    format!("{:016x}", hasher.finish())
}

/// With its name, so that a copy which is saved beside it opens as it was saved. Line ends do not count.
fn mark_of_file(name: &str, text: &str) -> String {
    hash([name, "/"].into_iter().chain(text.split(['\r', '\n'])))
}

/// What the opened file would be known by, if one of the latest saves has gone over it.
#[derive(Serialize, Deserialize)]
pub(super) struct Saves {
    version: u32,
    saves: Vec<String>,
}

impl Saves {
    /// Damage costs only the way from a saved file to its later work, so it starts the list anew.
    pub(super) fn read(bytes: Option<Vec<u8>>) -> Self {
        let saves = bytes.and_then(|bytes| serde_json::from_slice(&bytes).ok());
        saves.unwrap_or(Self { version: VERSION, saves: Vec::new() })
    }

    pub(super) fn add(&mut self, file_name: &str, text: &str) {
        let mark = mark_of_file(file_name, text);
        self.saves.retain(|other| *other != mark);
        self.saves.push(mark);
        self.saves.drain(..self.saves.len().saturating_sub(MOST_SAVES));
    }

    pub(super) fn text(&self) -> String {
        serde_json::to_string(self).expect("plain data always serialises") + "\n"
    }
}
