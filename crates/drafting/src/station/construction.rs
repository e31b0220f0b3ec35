//! The tools that work on entities already drawn: FILLET, TRIM, EXTEND and OFFSET, and the values of circles and angles.

use drawing::{Point, Rect, Shape, Unit};

use super::registers::positive;
use super::{Entry, Station};
use crate::dimension::{self, Measure};
use crate::entity::{Body, Entity};
use crate::function::{Register, Tool};
use crate::geometry::{self, Curve, Index, Leg, Path};
use crate::grid::Address;
use crate::list::DigigraphicList;
use crate::pick::{self, PickTable};
use crate::{Error, Result, refuse};

/// The entities that a tool can take, and what they are called.
fn takes(tool: Tool) -> (fn(&Body) -> bool, &'static str) {
    match tool {
        Tool::Radius | Tool::Diameter => (|it| matches!(it, Body::Circle { .. } | Body::Arc { .. }), "circle or arc"),
        Tool::Angular => (|it| matches!(it, Body::Line { .. } | Body::Polystring { .. }), "line"),
        _ => (Body::is_path, "line, arc, circle or polystring"),
    }
}

/// What FILLET does to the drawing.
struct Rounding {
    /// What takes the place of each entity that changes.
    changed: Vec<(Address, Vec<Body>)>,
    arc: Option<Body>,
}

impl Station {
    pub(super) fn wants_subject(&self) -> bool {
        self.picks.subjects.len() < self.tool.subjects().len()
    }

    fn path(&self, address: Address) -> Result<Path> {
        Path::of(&self.document.list.entity(address)?.body).ok_or_else(|| Error::new("that entity has no length"))
    }

    /// Takes the picked items as the tool's own, if they suit it. Returns whether they do.
    pub(super) fn adopt_subjects(&mut self) -> bool {
        let (suits, list) = (takes(self.tool).0, &self.document.list);
        let are_fit = !matches!(self.tool, Tool::Trim | Tool::Extend)
            && self.picks.items.len() <= self.tool.subjects().len()
            && self
                .picks
                .items()
                .all(|item| list.get(item).is_some_and(|entity| !entity.hidden && suits(&entity.body)));
        if are_fit {
            self.picks.subjects = self.picks.items().map(|item| (item, None)).collect();
            self.ask_for_size();
        }
        are_fit
    }

    /// Gives the tool the entity that passes nearest to `at`, even if that is in a group.
    pub(super) fn touch_subject(&mut self, at: Point, reach: f64) -> Result {
        let (suits, kind) = takes(self.tool);
        let Some(address) = pick::nearest_entity(&self.document, at, reach, suits) else {
            return refuse(format!("there is no {kind} there"));
        };
        let path = self.path(address)?;
        let bodies = match self.tool {
            Tool::Trim => {
                geometry::trim(&path, &self.curves_beside(address, self.document.list.bounds([address])), at)?
            }
            Tool::Extend => vec![geometry::extend(&path, &self.curves_beside(address, None), at)?],
            _ => return self.add_subject(address, &path, at),
        };
        self.picks = PickTable::default();
        self.edit(|list| list.reshape(address, bodies))
    }

    fn add_subject(&mut self, address: Address, path: &Path, at: Point) -> Result {
        if let [(first, touched)] = &mut self.picks.subjects[..] {
            if *first == address && path.curves.len() == 1 {
                return refuse("that is the same one again: touch the other side");
            }
            if *first == address && touched.is_none() {
                *touched = Some(at);
                return Ok(());
            }
            let first = self.curve(self.picks.subjects[0], at)?;
            if first.is_parallel(path.curve_nearest(at)) {
                return refuse("those lines are parallel, and make no corner");
            }
        }
        self.picks.subjects.push((address, Some(at)));
        self.picks.set_items(&self.document.list, self.picks.subjects.clone().into_iter().map(|(item, _)| item));
        self.borrowed_picks = true;
        self.ask_for_size();
        Ok(())
    }

    /// The part of a subject that was touched, or else the part that is nearest to `at`.
    fn curve(&self, (address, touched): (Address, Option<Point>), at: Point) -> Result<Curve> {
        Ok(self.path(address)?.curve_nearest(touched.unwrap_or(at)))
    }

    /// The curves of all the other entities on display, or of those that reach into `area`.
    fn curves_beside(&self, own: Address, area: Option<Rect>) -> Index {
        let area = area.map(|area| area.inflate(geometry::TOUCHING, geometry::TOUCHING));
        let is_wanted = |address, bounds| address != own && area.is_none_or(|area| area.overlaps(bounds));
        let others = self.document.list.shown().filter(|&(address, _, bounds)| is_wanted(address, bounds));
        Index::new(others.filter_map(|(_, entity, _)| Path::of(&entity.body)).flat_map(|path| path.curves).collect())
    }

    /// A fillet's radius is always asked for, so that a number typed next can only be that.
    fn ask_for_size(&mut self) {
        let is_wanted = self.tool == Tool::Fillet || (self.tool == Tool::Offset && self.offset_distance.is_none());
        if is_wanted && !self.wants_subject() {
            self.entry = Some(Entry::new(Register::Length));
        }
    }

    /// The radius or distance that the tool last had.
    pub(super) fn size(&self) -> Option<f64> {
        match self.tool {
            Tool::Fillet => self.fillet_radius,
            Tool::Offset => self.offset_distance,
            _ => None,
        }
    }

    /// After a size has been refused, the one before it must not stand in.
    pub(super) fn forget_size(&mut self) {
        match self.tool {
            Tool::Fillet => self.fillet_radius = None,
            Tool::Offset => self.offset_distance = None,
            _ => {}
        }
    }

    /// Whether FILLET lacks only its radius.
    pub(super) fn has_corner(&self) -> bool {
        self.tool == Tool::Fillet && !self.wants_subject()
    }

    /// The polystring that FILLET has been given alone, to round all its corners.
    pub(super) fn whole_polystring(&self) -> Option<Address> {
        let &[(address, _)] = &self.picks.subjects[..] else { return None };
        let is_one = matches!(self.document.list.get(address)?.body, Body::Polystring { .. });
        (is_one && self.tool == Tool::Fillet).then_some(address)
    }

    pub(super) fn set_size(&mut self, size: Option<f64>) -> Result {
        let name = self.register_name(Register::Length);
        let size = positive(size.or(self.size()).ok_or_else(|| Error::new(format!("set the {name} first")))?)?;
        if self.tool == Tool::Offset {
            self.offset_distance = Some(size);
            // It is for the next copy, and the prompt must say so.
            return if self.proposal.is_some() { self.settle() } else { Ok(()) };
        }
        if let Some(rounding) = self.rounding(size)? {
            let first = self.picks.subjects[0].0;
            self.edit(|list| rounding.apply(list, first))?;
            self.start_afresh();
        }
        self.fillet_radius = Some(size);
        Ok(())
    }

    fn rounding(&self, radius: f64) -> Result<Option<Rounding>> {
        if let Some(address) = self.whole_polystring() {
            let changed = vec![(address, geometry::round_corners(&self.path(address)?, radius)?)];
            return Ok(Some(Rounding { changed, arc: None }));
        }
        let &[(first, at_first), (second, at_second)] = &self.picks.subjects[..] else { return Ok(None) };
        let paths = [self.path(first)?, self.path(second)?];
        let legs = [Leg { path: &paths[0], touched: at_first }, Leg { path: &paths[1], touched: at_second }];
        let made = geometry::fillet(legs, first == second, radius)?;
        let changed = [first, second].into_iter().zip(made.legs).filter_map(|(address, left)| Some((address, left?)));
        Ok(Some(Rounding { changed: changed.collect(), arc: Some(Body::arc(made.arc)) }))
    }

    /// The arc that the radius in the register would give.
    pub(crate) fn fillet_preview(&self) -> Vec<Shape> {
        let typed = self.number(self.typed()).ok().map(|radius| radius * self.document.unit.millimetres());
        let radius = typed.or(self.size()).filter(|&radius| radius > 0.0 && self.has_corner());
        let arc = radius.and_then(|radius| self.rounding(radius).ok()??.arc);
        arc.map_or_else(Vec::new, |arc| arc.shapes(Unit::Millimetre))
    }

    pub(super) fn offset_toward(&self, side: Point) -> Result<Vec<Entity>> {
        let (Some(&(address, _)), Some(distance)) = (self.picks.subjects.first(), self.offset_distance) else {
            return refuse("set the distance first");
        };
        let Entity { category, style, .. } = self.document.list.entity(address)?;
        let copies = geometry::offset(&self.path(address)?, distance, side)?.into_iter();
        Ok(copies.map(|body| Entity { category: category.clone(), style: *style, ..body.into() }).collect())
    }

    /// The radius, diameter or angle of the subjects, with its figure at `at`.
    pub(super) fn value_at(&self, at: Point) -> Result<Body> {
        let curves = self.picks.subjects.iter().map(|&subject| self.curve(subject, at)).collect::<Result<Vec<_>>>()?;
        let measure = if self.tool == Tool::Radius { Measure::Radius } else { Measure::Diameter };
        match curves[..] {
            [Curve::Round(arc)] => Ok(dimension::radial(measure, arc, at, self.text_height())),
            [first, second] => dimension::angle([first, second], at, self.text_height()),
            _ => refuse("touch what is to be measured first"),
        }
    }
}

impl Rounding {
    /// What is new has the descriptor field of `first`.
    fn apply(self, list: &mut DigigraphicList, first: Address) -> Result {
        list.add_beside(first, self.arc.clone())?;
        for (address, mut bodies) in self.changed {
            if self.arc.is_none() {
                // What was one polystring is still one item.
                let mut parts = list.add_beside(address, bodies.split_off(1))?;
                parts.insert(0, address);
                list.group_in_place(parts)?;
            }
            list.reshape(address, bodies)?;
        }
        Ok(())
    }
}
