//! Picking and tracking: what a touch or a drag of the pen means.

use drawing::{Point, Rect};

use super::Station;
use super::tools::MOST_POINTS;
use crate::display::Layout;
use crate::document::Document;
use crate::entity::Entity;
use crate::function::{Mode, Register, Tool};
use crate::grid::Address;
use crate::pick::{self, PickTable};
use crate::view::View;
use crate::{Result, refuse};

/// In the tube's units: how near an item a touch must be to pick it.
const PICK_REACH: f64 = 55.0;
/// How far the pen must go for a touch to be a drag.
const DRAG: f64 = 30.0;
/// The least distance between the round values that the cross keeps to, and between the points of a sketch.
pub(super) const STEP: f64 = 12.0;

/// A closure of the pen's switch on the working surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gesture {
    /// Where it began, on the tube.
    pub(crate) from: Point,
    pub(crate) to: Point,
    pub(crate) dragged: bool,
    purpose: Purpose,
}

#[derive(Clone, Copy, Debug)]
enum Purpose {
    /// It has given a point or an entity already, and gives a point where it ends if it is a drag.
    TwoPoints,
    /// It gives one where it ends.
    Point,
    Item(Option<Address>),
    Sketch,
    Pan(View),
}

impl Station {
    /// Whether a touch here would pick an item, so that its ID is worth reading.
    pub(crate) fn would_pick(&self, on_tube: Point) -> bool {
        let picks = matches!(self.tool, Tool::Pick | Tool::Delete | Tool::Hide);
        let borrows = self.tool.transforms() && (self.picks.items.is_empty() || self.borrowed_picks);
        (picks || borrows) && self.document.view.frame.edges().contains(on_tube)
    }

    pub(super) fn pen_down(&mut self, on_tube: Point, struck: Option<Address>) -> Result {
        if let Some(control) = Layout::of(self).controls.iter().find(|control| control.is_touched(on_tube)) {
            return self.perform(control.function);
        }
        let view = self.document.view;
        if !view.frame.edges().inflate(STEP, STEP).contains(on_tube) && self.tool != Tool::Frame {
            return Ok(());
        }
        self.begin()?;
        if self.entry.as_ref().is_some_and(|entry| entry.register == Register::Text) {
            self.accept_entry()?;
        }
        self.leave_register()?;
        self.finish_last()?;
        let at = view.under(on_tube);
        let purpose = match self.tool {
            Tool::Pick | Tool::Delete | Tool::Hide => Purpose::Item(self.item_near(at, struck)),
            Tool::Pan => Purpose::Pan(view),
            Tool::Sketch => Purpose::Sketch,
            _ if self.wants_subject() => {
                self.touch_subject(at, PICK_REACH / view.scale())?;
                if self.wants_subject() || self.entry.is_some() {
                    return Ok(());
                }
                Purpose::TwoPoints
            }
            _ if self.must_pick_first() => return self.borrow_item(at, struck),
            _ if self.points_wanted() == 0 => return self.ask_or_run(),
            Tool::Polystring if !self.picks.points.is_empty() => Purpose::Point,
            _ if self.picks.points.len() + 1 == self.points_wanted() => Purpose::Point,
            tool => {
                if tool.transforms() && self.picks.items.is_empty() {
                    self.borrow_item(at, struck)?;
                }
                let first = self.aim(on_tube);
                self.give_point(first)?;
                Purpose::TwoPoints
            }
        };
        self.gesture = Some(Gesture { from: on_tube, to: on_tube, dragged: false, purpose });
        self.pen_moved(on_tube)
    }

    pub(super) fn pen_moved(&mut self, on_tube: Point) -> Result {
        let Some(gesture) = &mut self.gesture else { return Ok(()) };
        gesture.to = on_tube;
        gesture.dragged |= gesture.from.distance(on_tube) > DRAG;
        let (gesture, view) = (*gesture, self.document.view);
        match gesture.purpose {
            Purpose::TwoPoints if !gesture.dragged => {}
            Purpose::TwoPoints | Purpose::Point => self.cross = Some(self.aim(on_tube)),
            Purpose::Item(_) => self.cross = Some(self.within_frame(on_tube)),
            Purpose::Pan(start) if gesture.dragged => {
                return self.look(start.panned((gesture.from - on_tube) / start.scale()));
            }
            Purpose::Pan(_) => {}
            Purpose::Sketch => {
                let at = self.within_frame(on_tube);
                self.cross = Some(at);
                let points = &mut self.picks.points;
                if points.len() < MOST_POINTS
                    && points.last().is_none_or(|last| last.distance(at) * view.scale() > STEP)
                {
                    points.push(at);
                }
            }
        }
        Ok(())
    }

    pub(super) fn pen_up(&mut self) -> Result {
        let Some(Gesture { from, to, dragged, purpose }) = self.gesture.take() else { return Ok(()) };
        let view = self.document.view;
        match (purpose, self.cross) {
            (Purpose::TwoPoints, Some(at)) if dragged => self.give_point(at),
            (Purpose::Point, Some(at)) => self.give_point(at),
            (Purpose::Item(_), _) if dragged => self.box_items(Rect::from_points(view.under(from), view.under(to))),
            (Purpose::Item(item), _) => self.touch_item(item),
            (Purpose::Pan(_), _) if !dragged => self.give_point(view.under(from)),
            (Purpose::Sketch, _) if self.picks.points.len() > 1 => {
                self.picks.points = smoothed(&self.picks.points);
                self.propose_figure()
            }
            (Purpose::Sketch, _) => {
                self.abandon();
                Ok(())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn within_frame(&self, on_tube: Point) -> Point {
        let (view, edges) = (self.document.view, self.document.view.frame.edges());
        view.under(Point::new(on_tube.x.clamp(edges.x0, edges.x1), on_tube.y.clamp(edges.y0, edges.y1)))
    }

    fn item_of(&self, entity: Address) -> Address {
        if self.is_on(Mode::Member) { entity } else { self.document.list.root(entity) }
    }

    /// The item that the pen struck, unless it had moved on by then. A hand seldom finds a line with so small an
    /// aperture, so a near miss counts too.
    pub(super) fn item_near(&self, at: Point, struck: Option<Address>) -> Option<Address> {
        let (Document { list, view, unit, .. }, reach) = (&self.document, PICK_REACH / self.document.view.scale());
        let is_there = |entity: &Entity| !entity.hidden && pick::distance(entity, *unit, at) * view.scale() < DRAG;
        let struck = struck.filter(|&address| list.get(address).is_some_and(is_there));
        struck.or_else(|| pick::nearest_entity(&self.document, at, reach, |_| true)).map(|entity| self.item_of(entity))
    }

    /// Picks an item for one operation.
    pub(super) fn borrow_item(&mut self, at: Point, struck: Option<Address>) -> Result {
        let Some(item) = self.item_near(at, struck) else {
            return refuse("there is nothing there: touch a line of the item");
        };
        self.picks.set_items(&self.document.list, [item]);
        self.borrowed_picks = true;
        Ok(())
    }

    /// Picks an item, or lets it go if it is picked. A touch in the dark lets everything go.
    pub(super) fn touch_item(&mut self, item: Option<Address>) -> Result {
        match item.map(|item| self.picks.holder(&self.document.list, item).ok_or(item)) {
            Some(Ok(held)) => self.take_items(self.picks.items().filter(|&item| item != held).collect()),
            Some(Err(item)) => self.take_items(self.picks.items().chain([item]).collect()),
            None => self.take_items(Vec::new()),
        }
    }

    /// Picks the items that are wholly in a box.
    fn box_items(&mut self, area: Rect) -> Result {
        let list = &self.document.list;
        let (mut inside, mut outside) = (PickTable::default(), PickTable::default());
        for (table, within) in [(&mut inside, true), (&mut outside, false)] {
            let entities = list.shown().filter(|(.., bounds)| area.contains_rect(*bounds) == within);
            table.set_items(list, entities.map(|(address, ..)| self.item_of(address)));
        }
        self.take_items(inside.items.difference(&outside.items).copied().chain(self.picks.items()).collect())
    }

    fn take_items(&mut self, items: Vec<Address>) -> Result {
        self.abandon();
        self.picks.set_items(&self.document.list, items);
        if self.tool != Tool::Pick && !self.picks.items.is_empty() {
            return self.dispose(self.tool);
        }
        self.describe_picks();
        Ok(())
    }
}

/// The pen is found only once in each turn of the drum, so the corners between its places are cut.
fn smoothed(points: &[Point]) -> Vec<Point> {
    let cuts = points.array_windows().flat_map(|[from, to]| [from.lerp(*to, 0.25), from.lerp(*to, 0.75)]);
    points.first().copied().into_iter().chain(cuts).chain(points.last().copied()).collect()
}
