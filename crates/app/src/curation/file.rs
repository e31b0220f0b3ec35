//! The curator's file, which is TOML.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::Range;

use link::{Clock, Device, Options};
use serde::Deserialize;
use toml::Spanned;

use super::{Curation, Listed, OwnFile, SystemTexts, TOUR_AFTER, Texts};
use crate::{Error, MAIN, Opened};

const VERSION: u32 = 1;
const MOST_EXHIBITS: usize = 100;
const LONGEST_NAME: usize = 40;
const LONGEST_REST: u32 = 86_400;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: Option<u32>,
    title: Option<String>,
    introduction: Option<String>,
    language: Option<Spanned<String>>,
    tour: Option<bool>,
    tour_after: Option<Spanned<u32>>,
    #[serde(default)]
    words: BTreeMap<String, String>,
    #[serde(default)]
    system: BTreeMap<Device, SystemTexts>,
    #[serde(default)]
    exhibit: Vec<Entry>,
}

/// Read first, since a later version may have keys that this one refuses.
#[derive(Deserialize)]
struct Heading {
    version: Option<Spanned<u32>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: Spanned<String>,
    title: Option<String>,
    hint: Option<String>,
    touch_hint: Option<String>,
    file: Option<Spanned<String>>,
    device: Option<Spanned<Device>>,
}

/// Where in the text, and what is wrong there.
struct Fault(Range<usize>, String);

fn fault<T>(at: &Spanned<T>, cause: impl Display) -> Fault {
    Fault(at.span(), cause.to_string())
}

impl From<toml::de::Error> for Fault {
    fn from(error: toml::de::Error) -> Self {
        Self(error.span().unwrap_or_default(), error.message().trim_end().to_owned())
    }
}

type Fetch<'a> = &'a mut dyn FnMut(&str) -> Result<Vec<u8>, String>;

impl Curation {
    /// The longest curator's file.
    pub const MOST_BYTES: usize = 1 << 20;

    /// Reads the curator's file `name`, and tries each exhibit of their own, whose file `fetch` gives. Also returns the
    /// warnings about those.
    pub fn read(
        name: &str,
        bytes: &[u8],
        mut fetch: impl FnMut(&str) -> Result<Vec<u8>, String>,
    ) -> Result<(Self, Vec<String>), Error> {
        let text = text::decode_undeclared(bytes).map_err(|cause| Error::in_file(name, cause))?;
        let (text, mut warnings) = (text.replace("\r\n", "\n").replace('\r', "\n"), Vec::new());
        let curation = parse(&text, &mut fetch, &mut warnings).map_err(|Fault(span, cause)| {
            let line = 1 + text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
            Error::in_file(name, format_args!("line {line}: {cause}"))
        })?;
        Ok((curation, warnings))
    }
}

fn parse(text: &str, fetch: Fetch, warnings: &mut Vec<String>) -> Result<Curation, Fault> {
    if let Some(version) = toml::from_str::<Heading>(text)?.version.filter(|version| *version.get_ref() != VERSION) {
        return Err(fault(&version, format_args!("this lightpen reads version {VERSION}, not {version}")));
    }
    let File { title, introduction, language, tour, tour_after, words, system, exhibit, .. } = toml::from_str(text)?;
    if let Some(language) = language.as_ref().filter(|language| !is_language(language.get_ref())) {
        return Err(fault(language, "`language` is a tag such as \"de\" or \"pt-BR\""));
    }
    if let Some(seconds) = tour_after.as_ref().filter(|seconds| !(1..=LONGEST_REST).contains(seconds.get_ref())) {
        return Err(fault(seconds, format_args!("`tour_after` is from 1 to {LONGEST_REST} seconds")));
    }
    if let Some(entry) = exhibit.get(MOST_EXHIBITS) {
        return Err(fault(&entry.name, format_args!("a gallery has at most {MOST_EXHIBITS} exhibits")));
    }
    let mut exhibits = Vec::<Listed>::new();
    for entry in exhibit {
        if exhibits.iter().any(|listed| listed.name.eq_ignore_ascii_case(entry.name.get_ref())) {
            return Err(fault(&entry.name, format_args!("\"{}\" is in the gallery already", entry.name)));
        }
        let listed = match &entry.file {
            Some(file) => own(&entry, file, fetch, warnings)?,
            None => ours(&entry)?,
        };
        let Entry { title, hint, touch_hint, .. } = entry;
        exhibits.push(Listed { title: title.or(listed.title), hint, touch_hint, ..listed });
    }
    Ok(Curation {
        texts: Texts { title, introduction, language: language.map(Spanned::into_inner), words },
        tour_after: Some(tour_after.map_or(TOUR_AFTER, Spanned::into_inner)).filter(|_| tour != Some(false)),
        systems: system,
        exhibits: if exhibits.is_empty() { Curation::default().exhibits } else { exhibits },
    })
}

fn is_language(tag: &str) -> bool {
    let is_part = |part: &str| (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    tag.split('-').all(is_part) && matches!(tag.bytes().take_while(u8::is_ascii_alphabetic).count(), 2 | 3)
}

fn ours(Entry { name, device, .. }: &Entry) -> Result<Listed, Fault> {
    let exhibit = exhibits::find(name.get_ref()).ok_or_else(|| {
        let names = Vec::from_iter(exhibits::all().map(|exhibit| exhibit.name)).join(", ");
        fault(name, format_args!("there is no exhibit \"{name}\". There are {names}; one of your own needs a `file`"))
    })?;
    if let Some(device) = device {
        Opened::check_device(exhibit.name, exhibit.device, Some(*device.get_ref())).map_err(|it| fault(device, it))?;
    }
    Ok(Listed::of(exhibit))
}

fn own(entry: &Entry, file: &Spanned<String>, fetch: Fetch, warnings: &mut Vec<String>) -> Result<Listed, Fault> {
    let name = entry.name.get_ref().to_ascii_lowercase();
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    if !is_plain || !(1..=LONGEST_NAME).contains(&name.len()) {
        let cause = format_args!("a `name` is for the URL: 1 to {LONGEST_NAME} letters of A to Z, digits and hyphens");
        return Err(fault(&entry.name, cause));
    }
    if name == MAIN || name.starts_with("file-") || exhibits::find(&name).is_some() {
        return Err(fault(&entry.name, format_args!("the name \"{name}\" is taken; give your exhibit another")));
    }
    let (path, device) = (file.get_ref(), entry.device.as_ref().map(|device| *device.get_ref()));
    let contents = fetch(path).map_err(|cause| fault(file, cause))?;
    let mut opened = Opened::file(path, &contents, device, &Options::default(), Clock::Real).map_err(|cause| {
        // The command line's way to name a machine is not this file's.
        fault(file, cause.to_string().replace("--device", "`device`"))
    })?;
    let named = |text: String| if text.starts_with(path) { text } else { format!("{path}: {text}") };
    warnings.extend(opened.warnings.drain(..).map(named));
    let (machine, file_name) = (opened.session.machine(), path.rsplit(['/', '\\']).next().unwrap_or(path));
    let is_recording = opened.session.is_replaying();
    Ok(Listed {
        title: Some(entry.name.get_ref().clone()),
        device: machine.device(),
        consoles: machine.consoles().len() as u32,
        own: Some(OwnFile { name: file_name.to_owned(), is_recording, contents: Some(contents.into()) }),
        name,
        hint: None,
        touch_hint: None,
    })
}
