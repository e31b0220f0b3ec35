//! What a user has made at a console, and the methods that save it and put it back.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Done;

crate::methods! {
    "save_work": SaveWork => SavedFile, Query, NoVisitors;
    "set_work": SetWork => Done, Input, NoVisitors;
}

/// One console's work at one moment. It is cheap to take, copy and compare, and becomes text only when it is asked to.
#[derive(Clone)]
pub struct Work(Arc<dyn Held>);

trait Held: Any + Send + Sync {
    fn text(&self) -> String;

    fn is_same(&self, other: &dyn Any) -> bool;
}

struct Value<T>(T, fn(&T) -> String);

impl<T: PartialEq + Send + Sync + 'static> Held for Value<T> {
    fn text(&self) -> String {
        self.1(&self.0)
    }

    fn is_same(&self, other: &dyn Any) -> bool {
        other.downcast_ref().is_some_and(|other: &Self| other.0 == self.0)
    }
}

impl Work {
    /// A program's own `value`, of which `write` makes a JSON document.
    pub fn new<T: PartialEq + Send + Sync + 'static>(value: T, write: fn(&T) -> String) -> Self {
        Self(Arc::new(Value(value, write)))
    }

    /// Its document.
    pub fn text(&self) -> String {
        self.0.text()
    }
}

/// A document that is written already.
impl From<String> for Work {
    fn from(text: String) -> Self {
        Self::new(text, String::clone)
    }
}

impl PartialEq for Work {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_same(&*other.0)
    }
}

impl fmt::Debug for Work {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct SaveWork {}

/// A file for the user to keep.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct SavedFile {
    /// A name to offer.
    pub name: String,
    /// All of it.
    pub text: String,
    /// What its format could not hold.
    pub warnings: Vec<String>,
}

/// Gives a console the work in a document, in place of what it has.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SetWork {
    /// What `save_work` gave.
    pub text: String,
    /// Whether the console begins with it, and so has nothing to undo.
    #[serde(default)]
    pub afresh: bool,
}

impl SetWork {
    /// One that can be undone.
    pub fn new(text: String) -> Self {
        Self { text, afresh: false }
    }

    /// One that the console begins with.
    pub fn afresh(text: String) -> Self {
        Self { text, afresh: true }
    }
}
