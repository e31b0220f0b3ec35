use serde::{Deserialize, Serialize};

/// Which generation of host programs a machine has. A recording holds this, so that a program which has since learnt to
/// answer an input differently still makes the same work of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Revision(u32);

impl Revision {
    /// That of a recording which names none.
    pub const FIRST: Self = Self(0);
    /// Typed text is accepted with the next action, and there are more ways to undo and redo.
    pub const UNDOABLE: Self = Self(1);
    /// Typing replaces an invoice's entry, lines keep to the sketch pad's frame, and a finger finds logic's pins.
    pub const FORGIVING: Self = Self(2);
    /// Drafting has construction tools and a typewriter's line, and keeps parts in their models.
    pub const CONSTRUCTIVE: Self = Self(3);
    /// That of a new machine.
    pub const LATEST: Self = Self::CONSTRUCTIVE;
}

impl Default for Revision {
    fn default() -> Self {
        Self::LATEST
    }
}
