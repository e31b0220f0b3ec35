//! The line above the frame, which tells the operator what to do next.

use super::Station;
use crate::function::{Function, Register, Tool};
use crate::grid;

impl Station {
    pub(crate) fn prompt(&self) -> String {
        if !self.signed_on {
            return "SIGNED OFF: THE ACCEPT KEY SIGNS ON".into();
        }
        if let Some(message) = self.message.as_deref().or(self.keys.reminder()) {
            return message.to_owned();
        }
        let name = self.button().map_or(Function::Use(self.tool).label(), |button| &button.label);
        let size = self.size().map(|size| grid::measure(size, self.document.unit));
        match (self.entry.as_ref().map(|entry| entry.register), self.tool, size) {
            (Some(register), ..) if register.takes_letters() => "SPELL IT OUT, THEN ACCEPT".into(),
            (Some(Register::Length), Tool::Fillet, Some(radius)) if self.has_corner() => {
                format!("FILLET: ACCEPT A RADIUS OF {radius}, OR KEY IN ANOTHER")
            }
            (Some(Register::Question(_) | Register::X | Register::Y), ..) => "KEY IN THE NUMBER, THEN ACCEPT".into(),
            (Some(register), ..) => format!("{name}: KEY IN THE {}, THEN ACCEPT", self.register_name(register)),
            _ if self.proposal.is_some() && self.gesture.is_none() => {
                format!("{name}: ACCEPT IT, REJECT IT, OR JUST GO ON")
            }
            (_, Tool::Offset, Some(distance)) => format!("OFFSET BY {distance}: {}", self.next_step()),
            _ => format!("{name}: {}", self.next_step()),
        }
    }

    fn next_step(&self) -> String {
        let (given, prompts) = (self.picks.points.len(), self.tool.prompts());
        let own_picks = if self.borrowed_picks { 0 } else { self.picks.items.len() };
        match (self.button(), self.tool, given) {
            (Some(button), ..) => button.points.get(given).map_or(String::new(), |prompt| prompt.to_uppercase()),
            _ if self.whole_polystring().is_some() => "TOUCH THE OTHER SIDE, OR SET RADIUS FOR ALL CORNERS".into(),
            _ if self.wants_subject() => self.tool.subjects()[self.picks.subjects.len()].into(),
            _ if self.must_pick_first() => "TOUCH THE ITEM".into(),
            (_, Tool::Move | Tool::Copy, 0) if own_picks == 1 => "DRAG WHAT IS PICKED, FROM ANY POINT".into(),
            (_, Tool::Move | Tool::Copy, 0) if own_picks > 1 => {
                format!("DRAG THE {own_picks} PICKED ITEMS, FROM ANY POINT")
            }
            (_, Tool::Value, 0) if self.is_constructive() => "TOUCH ONE END, OR ANOTHER KIND BELOW".into(),
            _ => prompts.get(given).or(prompts.last()).map_or("SET RADIUS", |prompt| prompt).into(),
        }
    }
}
