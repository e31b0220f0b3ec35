//! The Pick Table, and finding the entity that the pen is near.

use std::collections::BTreeSet;
use std::sync::Arc;

use drawing::{Point, Rect, Unit};

use crate::catch::Catch;
use crate::document::Document;
use crate::entity::{Body, Entity};
use crate::geometry::Curve;
use crate::grid::Address;
use crate::list::DigigraphicList;

/// The parameters that have been picked for the next operation ("Operational Data").
#[derive(Clone, Debug, Default)]
pub(crate) struct PickTable {
    /// No item here is inside another.
    pub(crate) items: Arc<BTreeSet<Address>>,
    pub(crate) points: Vec<Point>,
    /// What the first point caught on, if it came from the pen.
    pub(crate) first_catch: Option<Catch>,
    /// The entities that a construction or a value is made of, each with where it was touched.
    pub(crate) subjects: Vec<(Address, Option<Point>)>,
}

impl PickTable {
    pub(crate) fn items(&self) -> impl Iterator<Item = Address> {
        self.items.iter().copied()
    }

    pub(crate) fn set_items(&mut self, list: &DigigraphicList, items: impl IntoIterator<Item = Address>) {
        let all: BTreeSet<_> = items.into_iter().collect();
        let outermost = |item: &Address| !list.lineage(*item).skip(1).any(|group| all.contains(&group));
        self.items = Arc::new(all.iter().copied().filter(outermost).collect());
    }

    /// The picked item that an entity is, or is in.
    pub(crate) fn holder(&self, list: &DigigraphicList, address: Address) -> Option<Address> {
        if self.items.is_empty() { None } else { list.lineage(address).find(|item| self.items.contains(item)) }
    }
}

pub(crate) fn is_near(bounds: Rect, at: Point, reach: f64) -> bool {
    bounds.inflate(reach, reach).contains(at)
}

/// How far `at` is from the nearest line of an entity.
pub(crate) fn distance(entity: &Entity, unit: Unit, at: Point) -> f64 {
    let mut least = f64::INFINITY;
    for shape in entity.body.shapes(unit) {
        Curve::each(&shape, |curve| least = least.min(curve.distance(at)));
    }
    least
}

/// Of the entities on display that are `wanted`, the nearest to `at`, if any is within `reach`.
pub(crate) fn nearest_entity(document: &Document, at: Point, reach: f64, wanted: fn(&Body) -> bool) -> Option<Address> {
    let mut nearest = None;
    for (address, entity, bounds) in document.list.shown() {
        let within = nearest.map_or(reach, |(_, least)| least);
        if is_near(bounds, at, within) && wanted(&entity.body) {
            let distance = distance(entity, document.unit, at);
            if distance < within || (distance == reach && nearest.is_none()) {
                nearest = Some((address, distance));
            }
        }
    }
    nearest.map(|(address, _)| address)
}
