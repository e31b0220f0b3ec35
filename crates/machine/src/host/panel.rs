//! What a host program has the page show: words for the keys, and perhaps a panel of its own.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Serialize, Serializer};

use crate::Data;

/// A host program's part of a console's panel. A copy is cheap.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct HostPanel {
    /// By the key's name on the link.
    legends: Arc<BTreeMap<String, Legend>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    #[schemars(default)]
    chords: Arc<[Chord]>,
    /// The keys that should stand out, in place of those that are down.
    #[serde(skip_serializing_if = "Option::is_none")]
    lit: Option<Vec<String>>,
    /// The module in `web/panels/` that shows the program's own fields.
    #[serde(skip_serializing_if = "Option::is_none")]
    panel: Option<&'static str>,
    #[serde(flatten)]
    #[schemars(skip)]
    state: Option<Data>,
}

impl HostPanel {
    /// These words for the keys with these names.
    pub fn new<K: Into<String>>(legends: impl IntoIterator<Item = (K, Legend)>) -> Self {
        let legends = Arc::new(legends.into_iter().map(|(key, legend)| (key.into(), legend)).collect());
        Self { legends, chords: Arc::default(), lit: None, panel: None, state: None }
    }

    /// With a plate of chords.
    pub fn with_chords(self, chords: Vec<Chord>) -> Self {
        Self { chords: chords.into(), ..self }
    }

    /// With these keys standing out.
    pub fn with_lit(self, keys: Vec<String>) -> Self {
        Self { lit: Some(keys), ..self }
    }

    /// With the page's module `web/panels/NAME.js`, which is given the fields of `state`.
    pub fn with_own(self, name: &'static str, state: impl Serialize + Send + Sync + 'static) -> Self {
        Self { panel: Some(name), state: Some(Data::new(state)), ..self }
    }
}

/// A host program's words for a key.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Legend {
    label: Cow<'static, str>,
    /// The `KeyboardEvent.key` that works it, perhaps after `Control+` or `Shift+`.
    #[serde(skip_serializing_if = "Option::is_none")]
    shortcut: Option<&'static str>,
    repeat: Repeat,
}

impl Legend {
    /// With no shortcut, and not repeating.
    pub const fn new(label: &'static str) -> Self {
        Self { label: Cow::Borrowed(label), shortcut: None, repeat: Repeat::Never }
    }

    /// The same, with a label that is made as the program runs.
    pub fn of_string(label: String) -> Self {
        Self { label: label.into(), ..Self::new("") }
    }

    /// Worked by this key of the visitor's own keyboard: a `KeyboardEvent.key`, perhaps after `Control+` or `Shift+`.
    pub const fn with_shortcut(mut self, shortcut: &'static str) -> Self {
        self.shortcut = Some(shortcut);
        self
    }

    /// Pressed again and again while it is held.
    pub const fn repeating(mut self, repeat: Repeat) -> Self {
        self.repeat = repeat;
        self
    }
}

/// What holding a key does. Some keyboards report only a press, so the page presses again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, JsonSchema)]
#[schemars(with = "RepeatOnTheLink")]
#[non_exhaustive]
pub enum Repeat {
    /// Nothing.
    Never,
    /// Its shortcut repeats as typing does.
    AsTyping,
    /// It is tapped this often, while its shortcut or the drawn key is held.
    EveryMs(u32),
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged, rename = "Repeat")]
enum RepeatOnTheLink {
    AsTyping(bool),
    EveryMs(u32),
}

impl Serialize for Repeat {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::EveryMs(ms) => RepeatOnTheLink::EveryMs(ms),
            other => RepeatOnTheLink::AsTyping(other == Self::AsTyping),
        }
        .serialize(serializer)
    }
}

/// Keys that are pressed together.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Chord {
    /// They go down in this order, and come up in reverse.
    keys: Vec<String>,
    #[serde(flatten)]
    legend: Legend,
}

impl Chord {
    /// The keys go down in this order, and come up in reverse.
    pub fn new(keys: Vec<String>, legend: Legend) -> Self {
        Self { keys, legend }
    }
}
