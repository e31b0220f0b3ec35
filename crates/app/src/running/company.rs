//! Who else is at a machine.

use std::collections::{BTreeMap, BTreeSet};

use link::Standing;
use schemars::JsonSchema;
use serde::Serialize;

/// What a page is told of the other people, and of its own part, whenever that changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
pub(crate) struct Company {
    /// How many other people are at this console.
    here: usize,
    /// And at the machine's other consoles.
    elsewhere: usize,
    #[serde(flatten)]
    standing: Standing,
}

/// How many people each console has.
pub(super) struct Census(BTreeMap<u8, usize>);

impl Census {
    /// Of each page's console and person. Someone whose old connection has not closed yet has two pages.
    pub(super) fn of<'a>(pages: impl Iterator<Item = (u8, &'a str)>) -> Self {
        let mut people = BTreeMap::new();
        pages.collect::<BTreeSet<_>>().into_iter().for_each(|(console, _)| *people.entry(console).or_default() += 1);
        Self(people)
    }

    /// For one of the people at `console`.
    pub(super) fn company(&self, console: u8, standing: Standing) -> Company {
        let here = self.0.get(&console).copied().unwrap_or(0);
        Company { here: here.saturating_sub(1), elsewhere: self.0.values().sum::<usize>() - here, standing }
    }
}
