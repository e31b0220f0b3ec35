//! The file that an exhibit's work is saved and kept in: JSON, whose `format` names the exhibit.

use machine::{Error, Work};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Exhibit;

const FORMAT: &str = "lightpen ";
const VERSION: u32 = 1;
/// Many times the most that any of them holds.
const MOST_BYTES: usize = 4 << 20;

#[derive(Serialize, Deserialize)]
struct Heading {
    format: String,
    version: u32,
}

#[derive(Serialize)]
struct File<'a, T> {
    #[serde(flatten)]
    heading: Heading,
    #[serde(flatten)]
    work: &'a T,
}

/// One exhibit's work.
pub(crate) trait WorkFile: Serialize + DeserializeOwned + PartialEq + Send + Sync + 'static {
    const EXHIBIT: &str;

    /// The same, fit to be shown; or what is wrong with it.
    fn checked(self) -> Result<Self, String>;

    fn into_work(self) -> Work {
        Work::new(self, |work| {
            let heading = Heading { format: format!("{FORMAT}{}", Self::EXHIBIT), version: VERSION };
            serde_json::to_string(&File { heading, work }).expect("plain data always serialises") + "\n"
        })
    }

    fn read(text: &str) -> Result<Self, Error> {
        check_heading(text, Self::EXHIBIT)?;
        serde_json::from_str::<Self>(text).map_err(damaged)?.checked().map_err(damaged)
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::invalid(format!("damaged work: {cause}"))
}

fn check_heading(text: &str, exhibit: &str) -> Result<(), Error> {
    if text.len() > MOST_BYTES {
        return Err(Error::invalid(format!("the work is longer than the limit of {} MiB", MOST_BYTES >> 20)));
    }
    let Heading { format, version } = serde_json::from_str(text).map_err(damaged)?;
    if format.strip_prefix(FORMAT) != Some(exhibit) {
        return Err(Error::invalid(format!("not this exhibit's work: its \"format\" is not \"{FORMAT}{exhibit}\"")));
    }
    if version != VERSION {
        return Err(Error::invalid(format!("the work is of version {version}, and this lightpen reads {VERSION}")));
    }
    Ok(())
}

/// The exhibit whose work this is, by the start of a file. That is enough, so that one that is cut off is called damaged.
pub fn maker_of(text: &str) -> Option<&'static Exhibit> {
    let (_, rest) = text.trim_start().strip_prefix('{')?.split_once("\"format\"")?;
    let format = rest.trim_start().strip_prefix(':')?.trim_start().strip_prefix('"')?.split_once('"')?.0;
    crate::find(format.strip_prefix(FORMAT)?)
}
