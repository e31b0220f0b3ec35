//! What each light button and chord does.

use drawing::{Style, Unit};
use machine::Revision;

use super::Station;
use crate::document::Document;
use crate::entity::{Body, Entity};
use crate::function::{Function, Tool};
use crate::grid::{self, Address};
use crate::list::DigigraphicList;
use crate::pick::PickTable;
use crate::view::{Frame, OCTAVE, View};
use crate::{Result, refuse};

impl Station {
    pub(crate) fn perform(&mut self, function: Function) -> Result {
        if !self.signed_on && function == Function::Accept {
            self.signed_on = true;
            return Ok(());
        }
        self.begin()?;
        let view = self.document.view;
        match function {
            Function::Use(tool) => return self.choose(tool),
            Function::Select(register) => return self.select(register),
            Function::Character(_) | Function::Rubout => self.key_in(function),
            Function::Toggle(mode) => self.lit_modes[mode as usize] ^= true,
            Function::Accept if self.entry.is_some() => return self.accept_typed(),
            Function::Accept if !self.line.trim().is_empty() && self.is_constructive() => return self.accept_typed(),
            Function::Accept => {
                self.settle()?;
                self.abandon();
                self.line.clear();
            }
            Function::Reject if !self.take_line().is_empty() => {}
            Function::Reject => self.reject(),
            Function::Undo | Function::Redo => return self.travel(function),
            Function::ZoomIn => self.document.view = view.zoomed(OCTAVE / 2, view.centre.point()),
            Function::ZoomOut => self.document.view = view.zoomed(-OCTAVE / 2, view.centre.point()),
            Function::Fit => self.fit(view.frame),
            Function::SquareFrame => self.fit(Frame::SQUARE),
            Function::WideFrame => self.fit(Frame::WIDE),
            Function::Group => return self.group(),
            Function::Apart => return self.take_apart(),
            Function::Show => return self.show(),
            Function::All => {
                self.choose(Tool::Pick)?;
                let list = &self.document.list;
                self.picks.set_items(list, list.shown().map(|(address, ..)| list.root(address)));
                self.more = false;
                self.describe_picks();
            }
            Function::Style => return self.next_style(),
            Function::Units => {
                self.take_typed();
                self.document.unit = if self.document.unit == Unit::Inch { Unit::Millimetre } else { Unit::Inch };
            }
            Function::More => self.more ^= true,
            Function::Page => self.applications_page += 1,
            Function::Next => self.surface_page += 1,
            Function::New => {
                let view = View { frame: view.frame, ..View::default() };
                self.open(Document { unit: self.document.unit, view, ..Document::default() });
                self.tool = Tool::Line;
                self.say("a clean sheet. UNDO brings the old one back".into());
            }
            Function::Revert => {
                self.open(self.document.opened.as_deref().unwrap_or(&self.first).clone());
                self.say("the drawing is as it was opened. UNDO brings your work back".into());
            }
            Function::SignOff => {
                self.settle()?;
                self.start_afresh();
                (self.signed_on, self.more) = (false, false);
            }
        }
        Ok(())
    }

    fn choose(&mut self, tool: Tool) -> Result {
        self.take_typed();
        self.settle()?;
        self.abandon();
        if matches!(tool, Tool::Delete | Tool::Hide) && !self.picks.items.is_empty() {
            return self.dispose(tool);
        }
        let before = std::mem::replace(&mut self.tool, tool);
        if !tool.transforms()
            && !matches!(tool, Tool::Pick | Tool::Pan | Tool::Application(_))
            && !self.adopt_subjects()
        {
            if !self.picks.items.is_empty() && !tool.subjects().is_empty() && !matches!(tool, Tool::Trim | Tool::Extend)
            {
                self.say(format!("what was picked does not suit it: {}", tool.subjects()[0]));
            }
            self.picks = PickTable::default();
        }
        match self.button() {
            Some(button) if button.points.is_empty() && button.questions.is_empty() => {
                let outcome = self.ask_or_run();
                self.tool = if self.tool == tool { before } else { self.tool };
                outcome
            }
            Some(button) if button.points.is_empty() => self.ask_or_run(),
            _ => Ok(()),
        }
    }

    /// Takes back the latest thing that is not yet in the drawing. If a whole figure goes, REDO brings it back.
    fn reject(&mut self) {
        let before = self.document();
        self.take_back();
        if self.revision >= Revision::UNDOABLE && before.list.len() > self.document().list.len() {
            self.history.put_ahead(before, &self.document);
        }
    }

    fn take_back(&mut self) {
        if self.tool == Tool::Polystring && self.entry.is_none() && self.picks.points.len() > 1 {
            self.picks.points.pop();
            (self.proposal, self.cross) = (None, self.picks.points.last().copied());
        } else if self.entry.take().is_some() && self.picks.points.len() < self.points_wanted() {
            self.cross = self.picks.points.last().copied();
        } else if self.proposal.is_some() || !self.picks.points.is_empty() {
            self.abandon();
        } else {
            self.start_afresh();
        }
    }

    fn travel(&mut self, function: Function) -> Result {
        self.take_typed();
        self.settle()?;
        self.start_afresh();
        match function {
            Function::Undo if !self.history.undo(&mut self.document) => self.undo_nothing(),
            Function::Redo if !self.history.redo(&mut self.document) => refuse("there is nothing to redo"),
            _ => Ok(()),
        }
    }

    /// Someone who remembers their last steps is told once why those are gone, and that is no fault of theirs.
    fn undo_nothing(&mut self) -> Result {
        if !std::mem::take(&mut self.began_with_kept_work) {
            return refuse("there is nothing to undo");
        }
        self.say("this is your work as it was kept. UNDO goes no further back".into());
        Ok(())
    }

    fn fit(&mut self, frame: Frame) {
        let view = View { frame, ..self.document.view };
        let drawn = if self.revision >= Revision::UNDOABLE { self.sheet() } else { self.sheet().finished() };
        let bounds = drawn.document().list.shown().map(|(.., bounds)| bounds).reduce(|a, b| a.union(b));
        self.document.view = bounds.map_or(View { frame, ..View::default() }, |bounds| view.fitted(bounds));
    }

    fn picked(&self) -> Result<Vec<Address>> {
        if self.picks.items.is_empty() { refuse("pick some items first") } else { Ok(self.picks.items().collect()) }
    }

    /// Changes the picked items and all that is in them.
    pub(super) fn change_picked(&mut self, change: impl Fn(&mut Entity)) -> Result {
        let all = self.document.list.contents(self.picked()?);
        self.edit(|list| all.into_iter().try_for_each(|address| list.change(address, &change)))
    }

    /// Changes the picked items alone.
    pub(super) fn change_items(&mut self, change: impl Fn(&mut Entity)) -> Result {
        let items = self.picked()?;
        self.edit(|list| items.into_iter().try_for_each(|address| list.change(address, &change)))
    }

    /// Deletes or hides the picked items.
    pub(super) fn dispose(&mut self, tool: Tool) -> Result {
        let items = self.picked()?;
        if tool == Tool::Delete {
            self.edit(|list| items.into_iter().try_for_each(|item| list.delete(item)))?;
        } else {
            self.change_picked(|entity| entity.hidden = entity.body.members().is_empty())?;
        }
        self.start_afresh();
        Ok(())
    }

    /// Shows what is hidden in the picked items; or, if none of that is, everything.
    fn show(&mut self) -> Result {
        let list = &self.document.list;
        let mut hidden: Vec<_> = list.iter().filter(|(_, entity)| entity.hidden).map(|(address, _)| address).collect();
        if hidden.iter().any(|&address| self.picks.holder(list, address).is_some()) {
            hidden.retain(|&address| self.picks.holder(list, address).is_some());
        }
        if hidden.is_empty() {
            return refuse("nothing is hidden");
        }
        self.edit(|list| {
            hidden.into_iter().try_for_each(|address| list.change(address, |entity| entity.hidden = false))
        })
    }

    fn group(&mut self) -> Result {
        let items = self.picked()?;
        if items.len() < 2 {
            return refuse("pick two or more items first");
        }
        self.settle()?;
        let group = if self.is_constructive() { DigigraphicList::group_in_place } else { DigigraphicList::group };
        let group = self.edit(|list| group(list, items))?;
        self.pick(&[group])?;
        self.describe_picks();
        Ok(())
    }

    fn take_apart(&mut self) -> Result {
        let items = self.picked()?;
        self.settle()?;
        let part = if self.is_constructive() { DigigraphicList::take_apart } else { DigigraphicList::scatter };
        let parts =
            self.edit(|list| items.into_iter().map(|item| part(list, item)).collect::<Result<Vec<_>>>())?.concat();
        if parts.is_empty() {
            return refuse("pick a group first");
        }
        self.start_afresh();
        self.say(format!("taken apart into {} items", parts.len()));
        Ok(())
    }

    /// The next kind of line, for what is picked or waiting, and for what is drawn from now on.
    fn next_style(&mut self) -> Result {
        let style = match self.style {
            Style::Solid => Style::Thin,
            Style::Thin => Style::Dashed,
            Style::Dashed => Style::Centre,
            Style::Centre => Style::Solid,
        };
        self.style = style;
        if let Some(proposal) = &mut self.proposal {
            let all = proposal.contents(proposal.roots());
            all.into_iter().try_for_each(|address| proposal.change(address, |entity| entity.style = style))
        } else if self.picks.items.is_empty() {
            Ok(())
        } else {
            self.change_picked(|entity| entity.style = style)
        }
    }

    /// Picks every item whose category or reference is `wanted`, hidden or not.
    pub(super) fn search(&mut self, wanted: &str) -> Result {
        let matches = |text: &str| text.to_uppercase() == wanted.to_uppercase() && !text.is_empty();
        self.choose(Tool::Pick)?;
        let list = &self.document.list;
        let found = list.iter().filter(|(_, entity)| matches(&entity.category) || matches(&entity.reference));
        self.picks.set_items(list, found.map(|(address, _)| address));
        if self.picks.items.is_empty() {
            return refuse(format!("nothing has the category or reference {wanted}"));
        }
        self.more = false;
        self.describe_picks();
        Ok(())
    }

    pub(super) fn describe_picks(&mut self) {
        let Some(entity) = self.picks.items.first().and_then(|&item| self.document.list.get(item)) else { return };
        if self.picks.items.len() > 1 {
            return self.say(format!("{} items picked", self.picks.items.len()));
        }
        let measure = |length: f64| grid::measure(length, self.document.unit);
        let mut parts = vec![match &entity.body {
            Body::Line { from, to } => format!("line of {}", measure(from.point().distance(to.point()))),
            Body::Circle { radius, .. } | Body::Arc { radius, .. } => {
                format!("{} of radius {}", entity.body.kind(), measure(radius.millimetres()))
            }
            Body::Group { members } => format!("group of {}", members.len()),
            body => body.kind().to_owned(),
        }];
        let fields = [("category", &entity.category), ("reference", &entity.reference)];
        parts.extend(
            fields.iter().filter(|(_, value)| !value.is_empty()).map(|(name, value)| format!("{name} {value}")),
        );
        self.say(format!("picked: {}", parts.join(", ")));
    }
}
