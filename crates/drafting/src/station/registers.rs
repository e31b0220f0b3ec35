//! The light registers: exact coordinates, lengths, angles and text ("Control Surface").

use drawing::turn::{Bearing, rotation_about};
use drawing::{Point, Vec2};
use kurbo::Affine;

use super::Station;
use crate::entity::{Entity, MAX_CHARACTERS};
use crate::function::{Function, Register, Tool};
use crate::{Error, Result, grid, refuse};

/// The selected register, and what has been keyed into it.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) register: Register,
    pub(crate) text: String,
}

impl Entry {
    pub(super) fn new(register: Register) -> Self {
        Self { register, text: String::new() }
    }
}

pub(super) fn positive(value: f64) -> Result<f64> {
    if value > 0.0 { Ok(value) } else { refuse("that must be more than 0") }
}

impl Station {
    pub(super) fn select(&mut self, register: Register) -> Result {
        match &self.entry {
            Some(entry) if entry.register == register => return Ok(()),
            Some(entry) if !entry.text.is_empty() => self.accept_entry()?,
            _ => {}
        }
        if register == Register::Reference && self.picks.items.is_empty() {
            return refuse("pick some items first");
        }
        self.entry = Some(Entry { register, text: self.take_line() });
        Ok(())
    }

    pub(super) fn key_in(&mut self, key: Function) {
        let Some(Entry { text, .. }) = &mut self.entry else { return };
        match key {
            Function::Character(character) => text.extend((text.chars().count() < MAX_CHARACTERS).then_some(character)),
            _ => drop(text.pop()),
        }
    }

    pub(super) fn accept_entry(&mut self) -> Result {
        let Some(Entry { register, text }) = self.entry.clone() else { return Ok(()) };
        let text = text.trim();
        if register == Register::Text && !text.is_empty() {
            self.propose_figure()?;
            return self.settle();
        }
        let is_point = Register::NUMERIC.contains(&register) && text.contains([',', '<']);
        let value =
            if register.takes_letters() || is_point || text.is_empty() { None } else { Some(self.number(text)?) };
        self.entry = None;
        match register {
            Register::Text => self.abandon(),
            Register::Search => return self.search(text),
            Register::Category if self.picks.items.is_empty() => {
                text.clone_into(&mut self.category);
                self.say(format!(
                    "new entities will have {}category {text}",
                    if text.is_empty() { "no " } else { "the " }
                ));
            }
            Register::Category => {
                let set = |entity: &mut Entity| text.clone_into(&mut entity.category);
                if self.is_constructive() { self.change_items(set) } else { self.change_picked(set) }?;
                self.describe_picks();
            }
            Register::Reference => {
                self.change_items(|entity| text.clone_into(&mut entity.reference))?;
                self.describe_picks();
            }
            Register::Question(index) => {
                let default =
                    self.button().and_then(|button| button.questions.get(index)).map(|question| question.default);
                self.numbers.extend(value.or(default));
                return self.ask_or_run();
            }
            _ if is_point => return self.enter_point(text),
            _ => return self.enter_number(register, value),
        }
        Ok(())
    }

    pub(super) fn enter_point(&mut self, text: &str) -> Result {
        let unit = self.document.unit.millimetres();
        let (relative, number) = (text.strip_prefix('@'), |text| self.number(text));
        let offset = match (relative.unwrap_or(text).split_once('<'), relative.unwrap_or(text).split_once(',')) {
            (Some((length, angle)), _) => Vec2::toward(number(angle)?.to_radians()) * number(length)? * unit,
            (None, Some((x, y))) => Vec2::new(number(x)?, number(y)?) * unit,
            (None, None) => return refuse("a point is x,y or @dx,dy or length<angle"),
        };
        if relative.is_none() && !text.contains('<') {
            return self.point(offset.to_point());
        }
        // A line goes on from the end of the last, and a move needs no point to start from.
        let from = match (self.tool, self.proposal.is_some(), self.picks.points.last().copied()) {
            (Tool::Line, true, Some(end)) => self.point(end).map(|()| end)?,
            (Tool::Move | Tool::Copy, true, _) | (Tool::Move | Tool::Copy, _, None) => {
                self.settle()?;
                self.pivot().and_then(|middle| self.point(middle).map(|()| middle))?
            }
            _ => self.base().ok_or_else(|| Error::new("give a first point to measure from"))?,
        };
        self.point(from + offset)
    }

    /// The first point, or else the middle of the picked items.
    fn pivot(&self) -> Result<Point> {
        let bounds =
            self.document.list.bounds(self.picks.items()).ok_or_else(|| Error::new("pick some items first"))?;
        Ok(self.base().unwrap_or(bounds.center()))
    }

    /// Accepts one of the four numeric registers. With no value it keeps what it shows.
    pub(super) fn enter_number(&mut self, register: Register, value: Option<f64>) -> Result {
        let length = value.map(|value| value * self.document.unit.millimetres());
        let cross = self.cross.unwrap_or(self.document.view.centre.point());
        match (register, self.tool, value) {
            (Register::X, ..) => {
                self.cross = Some(Point::new(length.unwrap_or(cross.x), cross.y));
                self.entry = Some(Entry::new(Register::Y));
                Ok(())
            }
            (Register::Y, ..) => self.point(Point::new(cross.x, length.unwrap_or(cross.y))),
            (Register::Length, Tool::Scale, Some(factor)) => {
                self.transform(Affine::scale_about(positive(factor)?, self.pivot()?))
            }
            (Register::Angle, Tool::Rotate, Some(angle)) => {
                self.transform(rotation_about(angle.to_radians(), self.pivot()?))
            }
            (Register::Length, Tool::Fillet | Tool::Offset, _) => self.set_size(length),
            (_, Tool::Trim | Tool::Extend, _) => refuse("that takes a point, such as 40,25"),
            (_, Tool::Rect, _) => self.enter_side(register, length),
            (_, tool, _) if tool.letters() => {
                if register == Register::Length {
                    self.text_height = length.map(positive).transpose()?;
                } else if let Some(angle) = value {
                    self.text_angle = grid::degrees(angle.to_radians());
                }
                if self.proposal.is_some() { self.propose_figure() } else { Ok(()) }
            }
            (Register::Length, ..) => self.enter_polar(length.map(positive).transpose()?, None, false),
            _ => self.enter_polar(None, value.map(f64::to_radians), true),
        }
    }

    /// Takes a rectangle's width, and asks for its height; or takes that.
    fn enter_side(&mut self, register: Register, length: Option<f64>) -> Result {
        let Some(base) = self.base() else { return refuse("give a first corner to measure from") };
        if self.proposal.take().is_some() {
            self.cross = self.picks.points.pop();
        }
        let size = self.cross.unwrap_or(base) - base;
        if register == Register::Angle {
            return self.point(base + (size.x, length.unwrap_or(size.y)));
        }
        (self.cross, self.entry) = (Some(base + (length.unwrap_or(size.x), size.y)), Some(Entry::new(Register::Angle)));
        Ok(())
    }

    /// Moves the cross to a length or an angle from the base. An entity that is waiting to be accepted is corrected.
    fn enter_polar(&mut self, length: Option<f64>, angle: Option<f64>, last: bool) -> Result {
        let Some(base) = self.base() else { return refuse("give a first point to measure from") };
        let corrects =
            self.proposal.is_some() && self.picks.points.len() > 1 && self.picks.points.len() == self.points_wanted();
        if corrects {
            (self.proposal, self.cross) = (None, self.picks.points.pop());
        }
        let mut spoke = self.cross.unwrap_or(base) - base;
        if let (Tool::Arc, [_, start], Some(radius)) = (self.tool, &mut self.picks.points[..], length) {
            *start = base + (*start - base).normalize() * radius;
        }
        spoke = Vec2::toward(angle.unwrap_or(spoke.bearing())) * length.unwrap_or(spoke.length());
        if last && spoke == Vec2::ZERO {
            return refuse("set the length first");
        }
        if last || corrects || matches!(self.tool, Tool::Circle | Tool::Application(_)) {
            return self.point(base + spoke);
        }
        (self.cross, self.entry) = (Some(base + spoke), Some(Entry::new(Register::Angle)));
        Ok(())
    }

    pub(crate) fn register_name(&self, register: Register) -> String {
        let name = match (register, self.tool) {
            (Register::Length, Tool::Circle | Tool::Arc | Tool::Fillet) => "RADIUS",
            (Register::Length, Tool::Offset) => "DISTANCE",
            (Register::Length, Tool::Rect) => "WIDTH",
            (Register::Angle, Tool::Rect) => "HEIGHT",
            (Register::Length, Tool::Scale) => "FACTOR",
            (Register::Length, tool) if tool.letters() => "HEIGHT",
            (Register::Text, _) => "TEXT",
            (Register::Reference, _) => "REFERENCE",
            (Register::Question(index), _) => {
                self.button().and_then(|button| button.questions.get(index)).map_or("", |question| &question.name)
            }
            _ => Function::Select(register).label(),
        };
        name.to_uppercase()
    }

    /// What a register shows while nothing has been keyed into it.
    pub(crate) fn reading(&self, register: Register) -> Option<String> {
        let measure = |length: f64| grid::measure(length, self.document.unit);
        let angle = |radians: f64| grid::decimal(grid::degrees(radians), 2) + "°";
        let spoke = self.cross.zip(self.base()).map(|(cross, base)| cross - base);
        Some(match (register, self.tool, &self.picks.points[..]) {
            (Register::X, ..) => measure(self.cross?.x),
            (Register::Y, ..) => measure(self.cross?.y),
            (Register::Length, tool, _) if tool.letters() => measure(self.text_height()),
            (Register::Angle, tool, _) if tool.letters() => angle(self.text_angle.to_radians()),
            (Register::Length, Tool::Fillet | Tool::Offset, _) => measure(self.size()?),
            (Register::Length, Tool::Rect, _) => measure(spoke?.x),
            (Register::Angle, Tool::Rect, _) => measure(spoke?.y),
            (Register::Length, Tool::Arc, &[centre, from, ..]) => measure(centre.distance(from)),
            (Register::Length, Tool::Scale, &[fixed, from]) => grid::decimal(spoke?.length() / fixed.distance(from), 3),
            (Register::Angle, Tool::Rotate, &[pivot, from]) => angle(spoke?.bearing() - (from - pivot).bearing()),
            (Register::Length | Register::Angle, Tool::Rotate | Tool::Scale, _) => return None,
            (Register::Length, ..) => measure(spoke?.length()),
            (Register::Angle, ..) => angle(spoke?.bearing()),
            (Register::Question(index), ..) => self.button()?.questions.get(index)?.default.to_string(),
            _ => return None,
        })
    }
}
