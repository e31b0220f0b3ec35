//! The points of entities that the tracking cross catches on.

use std::f64::consts::FRAC_PI_2;

use drawing::turn::Bearing;
use drawing::{Arc, Point, Rect, Unit, Vec2};

use crate::entity::{Body, Entity};
use crate::geometry::{self, Curve, TOUCHING, closest};
use crate::pick::is_near;

/// Crossings and tangents are sought among this many of the nearest curves.
const MOST_CURVES: usize = 12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Catch {
    pub(crate) at: Point,
    /// Whether it is a particular point, and not just any of a curve.
    pub(crate) is_mark: bool,
    /// The arc or circle that it is on.
    pub(crate) on: Option<Arc>,
}

impl Catch {
    /// The lines from within `reach` of here that are tangent both to this arc and to `other`.
    pub(crate) fn common_tangents(self, other: Arc, reach: f64) -> impl Iterator<Item = [Point; 2]> {
        let all = self.on.into_iter().flat_map(move |arc| geometry::tangents(arc, other.centre, other.radius));
        all.filter(move |[start, end]| {
            start.distance(self.at) <= reach && Curve::Round(other).distance(*end) < TOUCHING
        })
    }

    /// Where a line from here to `end` starts. It slides along its arc to be tangent, if that is within `reach`; but it
    /// leaves a mark only to be tangent at both ends.
    pub(crate) fn slid_toward(self, end: Point, caught: Option<Self>, reach: f64) -> Point {
        let mut common = caught.and_then(|it| it.on).into_iter().flat_map(|other| self.common_tangents(other, reach));
        let from_end = self.on.filter(|_| !self.is_mark).into_iter().flat_map(|arc| geometry::tangents(arc, end, 0.0));
        let single =
            closest(self.at, from_end.map(|[start, _]| start)).filter(|start| start.distance(self.at) <= reach);
        common.find(|[_, its_end]| *its_end == end).map(|[start, _]| start).or(single).unwrap_or(self.at)
    }
}

/// The point on an entity that is meant by `at`: an end, middle, centre, crossing or one of `tangents` if that is within
/// `reach`, or else the point of a near curve that is nearest to `rounded`. Curves within `slack` of each other cross.
pub(crate) fn point_on<'a>(
    entities: impl Iterator<Item = (&'a Entity, Rect)>,
    [at, rounded]: [Point; 2],
    [reach, slack]: [f64; 2],
    tangents: impl Fn(Curve) -> Vec<Point>,
) -> Option<Catch> {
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
                let distance = curve.distance(at);
                curves.extend((distance <= reach).then_some((distance, curve)));
            });
        }
    }
    curves.sort_by(|a, b| a.0.total_cmp(&b.0));
    curves.truncate(MOST_CURVES);
    for (index, &(_, a)) in curves.iter().enumerate() {
        tangents(a).into_iter().for_each(&mut mark);
        for &(_, b) in &curves[..index] {
            let on_both = |point: &Point| [a, b].iter().all(|curve| curve.distance(*point) < slack.max(reach * 1e-3));
            a.crossings(b, slack).into_iter().filter(on_both).for_each(&mut mark);
        }
    }
    let on_curve =
        || curves.first().filter(|(distance, _)| *distance <= reach * 0.6).map(|(_, curve)| curve.nearest(rounded));
    let marked = closest(at, marks);
    let at = marked.or_else(on_curve)?;
    let on = curves.iter().find_map(|&(_, curve)| match curve {
        Curve::Round(arc) if curve.distance(at) < TOUCHING => Some(arc),
        _ => None,
    });
    Some(Catch { at, is_mark: marked.is_some(), on })
}
