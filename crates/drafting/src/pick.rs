//! The Pick Table, and finding what the pen is near.

use std::collections::BTreeSet;
use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use drawing::turn::Bearing;
use drawing::{Point, Rect, Shape, Unit, Vec2};
use kurbo::{Line, ParamCurve, ParamCurveNearest};

use crate::document::Document;
use crate::entity::{Body, Entity};
use crate::grid::Address;
use crate::lettering;
use crate::list::DigigraphicList;

/// Crossings are sought among this many of the nearest curves.
const MOST_CURVES: usize = 12;

/// The parameters that have been picked for the next operation ("Operational Data").
#[derive(Clone, Debug, Default)]
pub(crate) struct PickTable {
    /// No item here is inside another.
    pub(crate) items: Arc<BTreeSet<Address>>,
    pub(crate) points: Vec<Point>,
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

#[derive(Clone, Copy)]
enum Curve {
    Straight(Line),
    Round(drawing::Arc),
}

impl Curve {
    fn each(shape: &Shape, mut visit: impl FnMut(Self)) {
        match shape {
            Shape::Dot(at) => visit(Self::Straight(Line::new(*at, *at))),
            Shape::Circle { centre, radius } => visit(Self::Round(drawing::Arc::new(*centre, *radius, 0.0, TAU))),
            Shape::Arc(arc) => visit(Self::Round(*arc)),
            Shape::Text(text) => {
                // Its baseline, top and middle, so that a touch anywhere on the letters is near.
                let [a, b, c, d] = lettering::corners(text);
                (0..=4)
                    .map(|row| f64::from(row) / 4.0)
                    .for_each(|up| visit(Self::Straight(Line::new(a.lerp(d, up), b.lerp(c, up)))));
            }
            _ => shape.flatten(0.0).array_windows().for_each(|&[from, to]| visit(Self::Straight(Line::new(from, to)))),
        }
    }

    fn nearest(self, to: Point) -> Point {
        match self {
            Self::Straight(line) if line.p0 == line.p1 => line.p0,
            Self::Straight(line) => line.eval(line.nearest(to, 0.0).t),
            Self::Round(arc) => match (to - arc.centre).bearing() {
                angle if arc.covers(angle) => arc.centre + Vec2::toward(angle) * arc.radius,
                _ => closest(to, [arc.at(0.0), arc.at(1.0)]).unwrap_or(to),
            },
        }
    }

    /// Where the whole lines or circles that these are part of cross.
    fn crossings(self, other: Self) -> Vec<Point> {
        let either_side = |middle: Point, along: Vec2, square: f64| match square < 0.0 {
            true => Vec::new(),
            false => vec![middle + along * square.sqrt(), middle - along * square.sqrt()],
        };
        match (self, other) {
            (Self::Straight(a), Self::Straight(b)) => a.crossing_point(b).into_iter().collect(),
            (Self::Straight(line), Self::Round(arc)) | (Self::Round(arc), Self::Straight(line)) => {
                let along = (line.p1 - line.p0).normalize();
                let foot = line.p0 + along * (arc.centre - line.p0).dot(along);
                either_side(foot, along, arc.radius.powi(2) - foot.distance_squared(arc.centre))
            }
            (Self::Round(a), Self::Round(b)) => {
                let (apart, along) = (a.centre.distance(b.centre), (b.centre - a.centre).normalize());
                let reach = (apart.powi(2) + a.radius.powi(2) - b.radius.powi(2)) / (2.0 * apart);
                either_side(a.centre + along * reach, along.turn_90(), a.radius.powi(2) - reach.powi(2))
            }
        }
    }
}

fn closest(to: Point, points: impl IntoIterator<Item = Point>) -> Option<Point> {
    let finite = points.into_iter().filter(|point| point.is_finite());
    finite.min_by(|a, b| a.distance_squared(to).total_cmp(&b.distance_squared(to)))
}

fn is_near(bounds: Rect, at: Point, reach: f64) -> bool {
    bounds.inflate(reach, reach).contains(at)
}

/// How far `at` is from the nearest line of an entity.
pub(crate) fn distance(entity: &Entity, unit: Unit, at: Point) -> f64 {
    let mut least = f64::INFINITY;
    for shape in entity.body.shapes(unit) {
        Curve::each(&shape, |curve| least = least.min(curve.nearest(at).distance(at)));
    }
    least
}

/// The entity on display that is nearest to `at`, if any is within `reach`.
pub(crate) fn nearest_entity(document: &Document, at: Point, reach: f64) -> Option<Address> {
    let near = document.list.shown().filter(|(_, _, bounds)| is_near(*bounds, at, reach));
    let distances = near.map(|(address, entity, _)| (distance(entity, document.unit, at), address));
    distances.filter(|(distance, _)| *distance <= reach).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, address)| address)
}

/// The point on an entity that is meant by `at`: an end, middle, centre or crossing if one is within `reach`, or else
/// the point of a near curve that is nearest to `rounded`.
pub(crate) fn point_on<'a>(
    entities: impl Iterator<Item = (&'a Entity, Rect)>,
    [at, rounded]: [Point; 2],
    reach: f64,
) -> Option<Point> {
    let (mut marks, mut curves) = (Vec::new(), Vec::new());
    let mut mark = |point: Point| marks.extend(Some(point).filter(|point| point.distance(at) <= reach));
    for (entity, bounds) in entities {
        if let Body::Arc { centre, .. } = entity.body {
            mark(centre.point());
        }
        if !is_near(bounds, at, reach) || entity.body.lettering().is_some() {
            continue;
        }
        for shape in entity.body.shapes(Unit::Millimetre) {
            Curve::each(&shape, |curve| {
                match curve {
                    Curve::Straight(line) => [line.p0, line.midpoint(), line.p1].into_iter().for_each(&mut mark),
                    Curve::Round(arc) => {
                        [arc.centre, arc.at(0.0), arc.at(0.5), arc.at(1.0)].into_iter().for_each(&mut mark);
                        let quarters =
                            (0..4).map(|quarter| f64::from(quarter) * FRAC_PI_2).filter(|&angle| arc.covers(angle));
                        quarters.for_each(|angle| mark(arc.centre + Vec2::toward(angle) * arc.radius));
                    }
                }
                let distance = curve.nearest(at).distance(at);
                curves.extend((distance <= reach).then_some((distance, curve)));
            });
        }
    }
    curves.sort_by(|a, b| a.0.total_cmp(&b.0));
    curves.truncate(MOST_CURVES);
    for (index, &(_, a)) in curves.iter().enumerate() {
        for &(_, b) in &curves[..index] {
            let on_both =
                |point: &Point| [a, b].iter().all(|curve| curve.nearest(*point).distance(*point) < reach * 1e-3);
            a.crossings(b).into_iter().filter(on_both).for_each(&mut mark);
        }
    }
    let on_curve =
        || curves.first().filter(|(distance, _)| *distance <= reach * 0.6).map(|(_, curve)| curve.nearest(rounded));
    closest(at, marks).or_else(on_curve)
}
