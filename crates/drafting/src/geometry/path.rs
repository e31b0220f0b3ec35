//! A line, an arc, a circle or a polystring, as curves end to end.

use drawing::{Arc, Point, Unit};

use super::{Curve, SLIVER};
use crate::entity::Body;
use crate::grid::GridPoint;

#[derive(Clone)]
pub(crate) struct Path {
    /// At least one, and each has a length.
    pub(crate) curves: Vec<Curve>,
    pub(crate) closed: bool,
    pub(crate) is_polystring: bool,
}

/// A place on one of a path's curves, or on that curve's whole. Round a closed path, the curves' numbers go on.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Spot {
    pub(super) curve: usize,
    pub(super) fraction: f64,
}

impl Spot {
    pub(super) const START: Self = Self { curve: 0, fraction: 0.0 };
}

impl Path {
    pub(crate) fn of(body: &Body) -> Option<Self> {
        let closed = match body {
            Body::Line { .. } | Body::Arc { .. } => false,
            Body::Circle { .. } => true,
            Body::Polystring { points, closed } => *closed || points.first() == points.last(),
            _ => return None,
        };
        let mut curves = Vec::new();
        for shape in body.shapes(Unit::Millimetre) {
            Curve::each(&shape, |curve| curves.extend((curve.length() > 0.0).then_some(curve)));
        }
        (!curves.is_empty()).then_some(Self { curves, closed, is_polystring: matches!(body, Body::Polystring { .. }) })
    }

    pub(super) fn curve(&self, number: usize) -> Curve {
        self.curves[number % self.curves.len()]
    }

    pub(super) fn at(&self, spot: Spot) -> Point {
        self.curve(spot.curve).at(spot.fraction)
    }

    pub(super) fn end(&self) -> Spot {
        Spot { curve: self.curves.len() - 1, fraction: 1.0 }
    }

    /// The same place of a closed path, once more round.
    pub(super) fn round_again(&self, spot: Spot) -> Spot {
        Spot { curve: spot.curve + self.curves.len(), ..spot }
    }

    pub(super) fn nearest(&self, to: Point) -> Spot {
        let distances = self.curves.iter().map(|curve| curve.distance(to)).enumerate();
        let curve = distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(number, _)| number);
        Spot { curve, fraction: self.curves[curve].fraction(to).clamp(0.0, 1.0) }
    }

    pub(crate) fn curve_nearest(&self, to: Point) -> Curve {
        self.curves[self.nearest(to).curve]
    }

    /// Negative if `to` comes first.
    pub(super) fn length_between(&self, from: Spot, to: Spot) -> f64 {
        let within = |spot: Spot| self.curve(spot.curve).length() * spot.fraction;
        let passed = |from: Spot, to: Spot| (from.curve..to.curve).map(|it| self.curve(it).length()).sum::<f64>();
        passed(from, to) - passed(to, from) + within(to) - within(from)
    }

    /// The entity that runs between two places, if there is anything of it.
    pub(super) fn part(&self, from: Spot, to: Spot) -> Option<Body> {
        let length = Some(self.length_between(from, to)).filter(|&length| length > SLIVER)?;
        Some(match self.curves[0] {
            Curve::Round(arc) => {
                Body::arc(Arc::new(arc.centre, arc.radius, arc.start + arc.sweep * from.fraction, length / arc.radius))
            }
            Curve::Straight(_) if self.is_polystring => {
                let corners = (from.curve..to.curve).map(|number| self.curve(number).at(1.0));
                let points = [self.at(from)].into_iter().chain(corners).chain([self.at(to)]);
                polystring(points, false)?
            }
            Curve::Straight(_) => Body::Line { from: self.at(from).into(), to: self.at(to).into() },
        })
    }
}

/// A polystring through these points, but for any that only rounding sets apart from the one before.
pub(super) fn polystring(points: impl Iterator<Item = Point>, closed: bool) -> Option<Body> {
    let mut points: Vec<GridPoint> = points.map(Into::into).collect();
    points.dedup_by(|next, last| next.point().distance(last.point()) < SLIVER);
    if closed && points[0].point().distance(points[points.len() - 1].point()) < SLIVER {
        points.pop();
    }
    (points.len() > 1 + usize::from(closed)).then_some(Body::Polystring { points, closed })
}
