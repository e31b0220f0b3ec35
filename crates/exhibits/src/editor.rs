//! Exhibits that edit files of their own.

use machine::{Error, Machine, Message};

use crate::Exhibit;

/// A file's name and contents.
pub(crate) type File<'a> = (&'a str, &'a [u8]);

/// An exhibit that can be started on a user's file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Editor {
    /// The exhibit.
    pub exhibit: &'static Exhibit,
    /// How the names of its own files end, without the dot.
    pub ending: &'static str,
    /// What to try, in place of the exhibit's own hint.
    pub hint: &'static str,
    /// The same for a visitor with no keyboard or wheel.
    pub touch_hint: &'static str,
    pub(crate) open: fn(&mut Machine, Option<File>) -> Result<Document, Error>,
}

/// A file that an [`Editor`] has read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Document {
    /// The file in the editor's own format.
    pub text: String,
    /// The input that opens it. The machine must be sent this too, since a recording holds only inputs.
    pub input: Message,
    /// What was left out or changed on the way in.
    pub warnings: Vec<String>,
}

impl Editor {
    /// Starts the exhibit's `machine` on a file, given by its name and contents, or else on a blank sheet. A restart goes
    /// back to that.
    pub fn open(&self, machine: &mut Machine, file: Option<(&str, &[u8])>) -> Result<Document, Error> {
        (self.open)(machine, file)
    }
}
