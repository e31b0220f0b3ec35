//! The drawing as the operator sees it, which is with whatever is not yet accepted.

use kurbo::Affine;

use super::Station;
use crate::Result;
use crate::document::Document;
use crate::entity::Entity;
use crate::function::{Register, Tool};
use crate::list::DigigraphicList;

/// All that is on a console's working surface. A copy is cheap.
#[derive(Clone)]
pub(crate) struct Sheet {
    accepted: Document,
    proposal: Option<DigigraphicList>,
    unfinished: Option<Entity>,
}

impl PartialEq for Sheet {
    fn eq(&self, other: &Self) -> bool {
        self.unfinished == other.unfinished && self.proposal == other.proposal && self.accepted.is_like(&other.accepted)
    }
}

impl Sheet {
    /// The drawing as ACCEPT would make it. What a full drawing has no room for is left out.
    pub(crate) fn document(&self) -> Document {
        let mut list = self.accepted.list.clone();
        let added = match (&self.unfinished, &self.proposal) {
            (Some(entity), _) => list.add(entity.clone()).is_ok(),
            (None, proposal) => proposal.as_ref().is_some_and(|proposal| adopt(&mut list, proposal).is_ok()),
        };
        if added { Document { list, ..self.accepted.clone() } } else { self.accepted.clone() }
    }

    /// Without a figure that is still being drawn or typed.
    pub(super) fn finished(self) -> Self {
        Self { unfinished: None, ..self }
    }

    /// The memory that it takes to keep it beside `other`.
    pub(crate) fn bytes_apart_from(&self, other: &Self) -> u64 {
        let none = DigigraphicList::default();
        let [own, its] = [self, other].map(|sheet| sheet.proposal.as_ref().unwrap_or(&none));
        self.accepted.list.bytes_apart_from(&other.accepted.list) + own.bytes_apart_from(its)
    }
}

impl Station {
    pub(crate) fn sheet(&self) -> Sheet {
        let is_open = self.proposal.is_none() && matches!(self.tool, Tool::Polystring | Tool::Sketch);
        let unfinished = (is_open || self.is_lettering()).then(|| self.figure(&self.picks.points)).flatten();
        Sheet { accepted: self.document.clone(), proposal: self.proposal.clone(), unfinished }
    }

    /// Whether text is on the working surface that has been typed and not entered.
    pub(super) fn is_lettering(&self) -> bool {
        self.entry.as_ref().is_some_and(|entry| entry.register == Register::Text && !entry.text.trim().is_empty())
    }
}

pub(super) fn adopt(list: &mut DigigraphicList, proposal: &DigigraphicList) -> Result {
    proposal.roots().try_for_each(|item| list.copy(proposal, item, Affine::IDENTITY).map(drop))
}
