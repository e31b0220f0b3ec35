//! What each tool makes of its points.

use std::f64::consts::TAU;

use drawing::turn::{Bearing, rotation_about};
use drawing::{Anchor, Arc, Point, Rect};
use kurbo::Affine;

use super::{Entry, Station};
use crate::application::Answers;
use crate::entity::{Body, Entity};
use crate::function::{Register, Tool};
use crate::grid::{self, GridPoint};
use crate::lettering::Lettering;
use crate::list::DigigraphicList;
use crate::view::{Frame, View};
use crate::{Result, dimension, refuse};

/// The most points of one polystring from the console.
pub(super) const MOST_POINTS: usize = 4_000;
/// Answers that a program on the link has not fetched are kept up to this many.
const MOST_ANSWERS: usize = 64;
/// About how high new lettering is on the tube.
const TEXT_ON_TUBE: f64 = 36.0;

impl Station {
    pub(super) fn points_wanted(&self) -> usize {
        match self.button() {
            Some(button) => button.points.len(),
            None if matches!(self.tool, Tool::Polystring | Tool::Sketch) => MOST_POINTS,
            None => self.tool.prompts().len(),
        }
    }

    /// Whether the tool needs an item, and must have it before its first point.
    pub(super) fn must_pick_first(&self) -> bool {
        matches!(self.tool, Tool::Rotate | Tool::Scale | Tool::Mirror) && self.picks.items.is_empty()
    }

    /// The point that lengths and angles are measured from.
    pub(crate) fn base(&self) -> Option<Point> {
        let points = &self.picks.points;
        match self.tool {
            Tool::Polystring | Tool::Sketch => points.last().copied(),
            _ => points.first().copied(),
        }
    }

    pub(crate) fn text_height(&self) -> f64 {
        self.text_height
            .unwrap_or_else(|| grid::round_length(TEXT_ON_TUBE / self.document.view.scale(), self.document.unit))
    }

    /// Ends the operation in progress if it has all that it takes, so that the next can begin.
    pub(super) fn finish_last(&mut self) -> Result {
        if self.proposal.is_some() || (self.picks.points.len() >= self.points_wanted() && !self.wants_subject()) {
            self.settle()?;
            self.abandon();
        }
        Ok(())
    }

    /// Enters a point in the Pick Table, and carries out the operation if it was the last.
    pub(super) fn give_point(&mut self, at: Point) -> Result {
        self.finish_last()?;
        let at = GridPoint::from(at).point();
        match self.tool {
            _ if self.wants_subject() => return self.touch_subject(at, f64::INFINITY),
            Tool::Pick | Tool::Delete | Tool::Hide => return self.touch_item(self.item_near(at, None)),
            Tool::Pan => return self.look(View { centre: at.into(), ..self.document.view }),
            tool if tool.transforms() && self.picks.items.is_empty() => {
                let first = self.must_pick_first();
                self.borrow_item(at, None)?;
                if first {
                    return Ok(());
                }
            }
            _ => {}
        }
        self.cross = Some(at);
        if self.picks.points.last() == Some(&at) || (self.tool == Tool::Arc && self.base() == Some(at)) {
            return refuse("that is the same point again");
        }
        self.picks.points.push(at);
        let closes = self.picks.points.len() > 3 && self.picks.points[0] == at && self.tool == Tool::Polystring;
        if closes || self.picks.points.len() == self.points_wanted() { self.complete() } else { Ok(()) }
    }

    fn complete(&mut self) -> Result {
        let outcome = match (self.tool, &self.picks.points[..]) {
            (Tool::Application(_), _) => self.ask_or_run(),
            (Tool::Text | Tool::Label | Tool::Note, _) => {
                self.entry = Some(Entry::new(Register::Text));
                Ok(())
            }
            (Tool::Frame, &[a, b]) => {
                let view = self.document.view;
                let frame = Frame::around(view.projection().transform_rect_bbox(Rect::from_points(a, b)));
                self.abandon();
                self.look(View { frame, centre: a.midpoint(b).into(), ..view })
            }
            (tool, points) if tool.transforms() => match self.transformation(points) {
                Some(change) => self.transform(change),
                None => refuse("those points are too close together"),
            },
            _ => {
                self.borrowed_picks |= !self.picks.subjects.is_empty();
                self.propose_figure()
            }
        };
        if outcome.is_err() {
            self.abandon();
        }
        outcome
    }

    pub(crate) fn look(&mut self, view: View) -> Result {
        if !self.is_constructive()
            && view.frame != self.document.view.frame
            && view.frame.half.iter().any(|&it| it < 100)
        {
            return refuse("the frame must be at least an inch each way");
        }
        self.document.view = view.check()?;
        Ok(())
    }

    /// What the tool would do to the picked items, given these points.
    pub(crate) fn transformation(&self, points: &[Point]) -> Option<Affine> {
        let change = match (self.tool, points) {
            (Tool::Move | Tool::Copy, &[from, to]) => Affine::translate(to - from),
            (Tool::Rotate, &[pivot, from, to]) => {
                rotation_about((to - pivot).bearing() - (from - pivot).bearing(), pivot)
            }
            (Tool::Scale, &[fixed, from, to]) => Affine::scale_about(fixed.distance(to) / fixed.distance(from), fixed),
            (Tool::Mirror, &[a, b]) => Affine::reflect(a, b - a),
            _ => return None,
        };
        Some(change).filter(|change| change.is_finite() && change.determinant() != 0.0)
    }

    pub(super) fn transform(&mut self, change: Affine) -> Result {
        let items: Vec<_> = self.picks.items().collect();
        if self.tool == Tool::Copy {
            let mut copies = DigigraphicList::default();
            items.into_iter().try_for_each(|item| copies.copy(&self.document.list, item, change).map(drop))?;
            self.proposal = Some(copies);
        } else {
            self.edit(|list| list.transform(items, change))?;
            self.abandon();
        }
        Ok(())
    }

    pub(super) fn propose_figure(&mut self) -> Result {
        let (entities, mut proposal) = (self.figures(&self.picks.points)?, DigigraphicList::default());
        if !entities.is_empty() {
            entities.into_iter().try_for_each(|entity| proposal.add(entity).map(drop))?;
            self.proposal = Some(proposal);
        }
        Ok(())
    }

    /// The entities that the tool would make of these points, or why it can make none.
    pub(crate) fn figures(&self, points: &[Point]) -> Result<Vec<Entity>> {
        match (self.tool, points) {
            (Tool::Rect, &[a, b]) if a.x == b.x || a.y == b.y => refuse("a rectangle needs a width and a height"),
            (Tool::Rect, &[a, b]) => {
                let corners = [a, Point::new(b.x, a.y), b, Point::new(a.x, b.y), a].map(GridPoint::from);
                Ok(corners.array_windows().map(|&[from, to]| self.styled(Body::Line { from, to })).collect())
            }
            (Tool::Offset, &[side]) => self.offset_toward(side),
            (Tool::Radius | Tool::Diameter | Tool::Angular, &[at]) => Ok(vec![self.styled(self.value_at(at)?)]),
            _ => Ok(Vec::from_iter(self.figure(points))),
        }
    }

    fn styled(&self, body: Body) -> Entity {
        Entity { style: self.style, category: self.category.clone(), ..body.into() }
    }

    /// The one entity that a drawing tool would make of these points.
    pub(super) fn figure(&self, points: &[Point]) -> Option<Entity> {
        let text = self.entry.as_ref().filter(|entry| entry.register == Register::Text).map_or("", |entry| &entry.text);
        let lettering = |at: Point, anchor, angle| Lettering {
            at: at.into(),
            height: self.text_height().into(),
            angle,
            anchor,
            text: text.to_owned(),
        };
        let body = match (self.tool, points) {
            (Tool::Dot, &[at]) => Body::Dot { at: at.into() },
            (Tool::Line, &[from, to]) => Body::Line { from: from.into(), to: to.into() },
            (Tool::Circle, &[centre, rim]) => {
                Body::Circle { centre: centre.into(), radius: centre.distance(rim).into() }
            }
            (Tool::Arc, &[centre, from, to]) => {
                let start = (from - centre).bearing();
                let sweep = Some(((to - centre).bearing() - start).rem_euclid(TAU)).filter(|sweep| *sweep > 1e-9);
                Body::arc(Arc::new(centre, centre.distance(from), start, sweep.unwrap_or(TAU)))
            }
            (Tool::Polystring | Tool::Sketch, [first, .., last]) => {
                let closed = first == last && points.len() > 3;
                let points = points[..points.len() - usize::from(closed)].iter().map(|&at| at.into()).collect();
                Body::Polystring { points, closed }
            }
            (Tool::Text, &[at]) => Body::Text(lettering(at, Anchor::Start, self.text_angle)),
            (Tool::Note, &[at]) => Body::Note(lettering(at, Anchor::Start, self.text_angle)),
            (Tool::Label, &[tip, at]) => {
                let anchor = if at.x < tip.x { Anchor::End } else { Anchor::Start };
                Body::Label { tip: tip.into(), lettering: lettering(at, anchor, self.text_angle) }
            }
            (Tool::Value, &[from, to, at]) => dimension::distance(from, to, at, self.text_height()),
            _ => return None,
        };
        Some(self.styled(body))
    }

    /// Asks the application's next question, or hands it the answers.
    pub(super) fn ask_or_run(&mut self) -> Result {
        let Tool::Application(index) = self.tool else { return Ok(()) };
        let added = self.applications[index].clone();
        if self.numbers.len() < added.button.questions.len() {
            self.entry = Some(Entry::new(Register::Question(self.numbers.len())));
            return Ok(());
        }
        let answers = Answers {
            points: self.picks.points.clone(),
            numbers: self.numbers.clone(),
            picks: self.picks.items().collect(),
        };
        self.abandon();
        match added.program {
            Some(program) => return program.run(self, &answers),
            None if self.answered.len() == MOST_ANSWERS => return refuse("that application is not answering"),
            None => self.answered.push_back((added.button.label, answers)),
        }
        Ok(())
    }
}
