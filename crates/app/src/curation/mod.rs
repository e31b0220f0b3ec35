//! A curator's choice of exhibits and words. The default is every exhibit, in our own words.

mod file;

use std::collections::BTreeMap;

use bytes::Bytes;
use link::{Clock, Device, Options};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Cause, Error, Opened};

/// What the gallery shows. A curator writes it as TOML, and the site carries it as JSON.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Curation {
    pub(crate) texts: Texts,
    /// How long an idle kiosk shows its first page, unless it makes no tour.
    pub(crate) tour_after: Option<u32>,
    pub(crate) systems: BTreeMap<Device, SystemTexts>,
    pub(crate) exhibits: Vec<Listed>,
}

/// A curator's words for the page as a whole.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename = "GalleryTexts")]
pub(crate) struct Texts {
    title: Option<String>,
    introduction: Option<String>,
    /// A BCP 47 tag.
    language: Option<String>,
    /// For the page's own labels, by their English.
    words: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SystemTexts {
    pub name: Option<String>,
    pub about: Option<String>,
    pub placard: Option<Vec<Section>>,
}

/// A part of a placard.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename = "PlacardSection")]
pub(crate) struct Section {
    heading: String,
    text: String,
}

/// An exhibit that is shown.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Listed {
    pub name: String,
    pub device: Device,
    pub consoles: u32,
    pub title: Option<String>,
    pub hint: Option<String>,
    pub touch_hint: Option<String>,
    pub own: Option<OwnFile>,
}

/// What a curator's own exhibit is made of.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct OwnFile {
    /// Without its folder.
    name: String,
    /// A recording begins anew for each viewer.
    is_recording: bool,
    #[serde(skip)]
    contents: Option<Bytes>,
}

const TOUR_AFTER: u32 = 15;

impl Default for Curation {
    fn default() -> Self {
        let (texts, systems, exhibits) = (Texts::default(), BTreeMap::new(), exhibits::all().map(Listed::of).collect());
        Self { texts, tour_after: Some(TOUR_AFTER), systems, exhibits }
    }
}

impl Listed {
    fn of(&exhibits::Exhibit { name, device, consoles, .. }: &exhibits::Exhibit) -> Self {
        Self { name: name.to_owned(), device, consoles, title: None, hint: None, touch_hint: None, own: None }
    }

    /// Gives it the curator's words.
    pub(crate) fn describe(&self, opened: &mut Opened) {
        self.title.iter().for_each(|title| opened.title.clone_from(title));
        if let Some(hint) = &self.hint {
            (opened.hint, opened.touch_hint, opened.workbench_hint) = (hint.clone(), None, None);
        }
        opened.touch_hint = self.touch_hint.clone().or(opened.touch_hint.take());
    }
}

impl Curation {
    /// The name and contents of each of the curator's own exhibits. In the site, only those that have been supplied.
    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.exhibits.iter().filter_map(|listed| Some((&*listed.name, &**listed.own.as_ref()?.contents.as_ref()?)))
    }

    /// The exhibit's own spelling of its name, if it cannot be opened until [`Self::supply`] has given it its contents.
    pub fn lacks(&self, name: &str) -> Option<&str> {
        self.find(name).filter(|it| it.own.as_ref().is_some_and(|own| own.contents.is_none())).map(|it| &*it.name)
    }

    /// Gives an exhibit the contents that its JSON leaves out.
    pub fn supply(&mut self, name: &str, contents: Bytes) {
        if let Some(own) = self.exhibits.iter_mut().find(|listed| listed.name == name).and_then(|it| it.own.as_mut()) {
            own.contents = Some(contents);
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Listed> {
        self.exhibits.iter().find(|listed| listed.name.eq_ignore_ascii_case(name))
    }

    pub(crate) fn is_recording(&self, name: &str) -> bool {
        self.find(name).and_then(|listed| listed.own.as_ref()).is_some_and(|own| own.is_recording)
    }

    /// A new machine of an exhibit that is shown.
    pub(crate) fn open(&self, name: &str) -> Result<Opened, Error> {
        let missing = || Error::new(Cause::NotFound, "There is no such machine.");
        let (listed, options) = (self.find(name).ok_or_else(missing)?, Options::default());
        let mut opened = match &listed.own {
            None => Opened::exhibit(&listed.name, &options, Clock::Real)?,
            Some(OwnFile { name, contents, .. }) => {
                Opened::file(name, contents.as_ref().ok_or_else(missing)?, Some(listed.device), &options, Clock::Real)?
            }
        };
        listed.describe(&mut opened);
        Ok(opened)
    }
}
