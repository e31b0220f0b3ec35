//! One straight line or one arc. Its *whole* is the endless line, or the circle, that it is part of.

use std::f64::consts::{PI, TAU};

use drawing::turn::Bearing;
use drawing::{Arc, Point, Rect, Shape, Vec2};
use kurbo::{Line, ParamCurve, ParamCurveNearest};

use super::TOUCHING;
use crate::lettering;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Curve {
    Straight(Line),
    Round(Arc),
}

use Curve::{Round, Straight};

impl Curve {
    pub(crate) fn each(shape: &Shape, mut visit: impl FnMut(Self)) {
        match shape {
            Shape::Dot(at) => visit(Straight(Line::new(*at, *at))),
            Shape::Circle { centre, radius } => visit(Round(Arc::new(*centre, *radius, 0.0, TAU))),
            Shape::Arc(arc) => visit(Round(*arc)),
            Shape::Text(text) => {
                // Its baseline, top and middle, so that a touch anywhere on the letters is near.
                let [a, b, c, d] = lettering::corners(text);
                (0..=4)
                    .map(|row| f64::from(row) / 4.0)
                    .for_each(|up| visit(Straight(Line::new(a.lerp(d, up), b.lerp(c, up)))));
            }
            _ => shape.flatten(0.0).array_windows().for_each(|&[from, to]| visit(Straight(Line::new(from, to)))),
        }
    }

    /// The point so far along it, from 0 at its start to 1 at its end, or beyond those on its whole.
    pub(crate) fn at(self, fraction: f64) -> Point {
        match self {
            Straight(line) => line.eval(fraction),
            Round(arc) => arc.at(fraction),
        }
    }

    /// How far along it the point of its whole is that is nearest to `to`. A circle is cut opposite the arc's middle.
    pub(crate) fn fraction(self, to: Point) -> f64 {
        match self {
            Straight(Line { p0, p1 }) => (to - p0).dot(p1 - p0) / p0.distance_squared(p1),
            Round(arc) => {
                let from_middle = (to - arc.centre).bearing() - arc.start - arc.sweep / 2.0;
                0.5 + ((from_middle + PI).rem_euclid(TAU) - PI) / arc.sweep
            }
        }
    }

    /// The unit vector in which it runs there.
    pub(crate) fn heading(self, fraction: f64) -> Vec2 {
        match self {
            Straight(line) => (line.p1 - line.p0).normalize(),
            Round(arc) => Vec2::toward(arc.start + arc.sweep * fraction).turn_90(),
        }
    }

    pub(crate) fn length(self) -> f64 {
        match self {
            Straight(line) => line.p0.distance(line.p1),
            Round(arc) => arc.radius * arc.sweep,
        }
    }

    pub(super) fn bounds(self) -> Rect {
        match self {
            Straight(line) => Rect::from_points(line.p0, line.p1),
            Round(arc) => arc.bounds(),
        }
    }

    pub(crate) fn nearest(self, to: Point) -> Point {
        match self {
            Straight(line) if line.p0 == line.p1 => line.p0,
            Straight(line) => line.eval(line.nearest(to, 0.0).t),
            Round(arc) => match (to - arc.centre).bearing() {
                angle if arc.covers(angle) => arc.centre + Vec2::toward(angle) * arc.radius,
                _ => closest(to, [arc.at(0.0), arc.at(1.0)]).unwrap_or(to),
            },
        }
    }

    pub(crate) fn distance(self, to: Point) -> f64 {
        self.nearest(to).distance(to)
    }

    /// How far `point` is to the left of its whole. The left of a circle is its inside.
    pub(super) fn leftward(self, point: Point) -> f64 {
        match self {
            Straight(line) => self.heading(0.0).cross(point - line.p0),
            Round(arc) => arc.radius - arc.centre.distance(point),
        }
    }

    /// Its parallel so far to the left, unless nothing would be left of the circle.
    pub(super) fn shifted(self, by: f64) -> Option<Self> {
        match self {
            Straight(line) => Some(Straight(line + self.heading(0.0).turn_90() * by)),
            Round(arc) => (arc.radius - by > TOUCHING).then_some(Round(Arc { radius: arc.radius - by, ..arc })),
        }
    }

    /// Whether they are straight, and as parallel as the grid can tell.
    pub(crate) fn is_parallel(self, other: Self) -> bool {
        matches!((self, other), (Straight(_), Straight(_)))
            && self.heading(0.0).cross(other.heading(0.0)).abs() * self.length().min(other.length()) < TOUCHING
    }

    /// Where their wholes cross. If they come within `slack` of just touching, that is one point.
    pub(crate) fn crossings(self, other: Self, slack: f64) -> Vec<Point> {
        let either_side = |middle: Point, along: Vec2, square: f64, gap: f64| match square < 0.0 {
            _ if gap.abs() < slack => vec![middle],
            true => Vec::new(),
            false => vec![middle + along * square.sqrt(), middle - along * square.sqrt()],
        };
        let mut points = match (self, other) {
            _ if slack > 0.0 && self.is_parallel(other) => Vec::new(),
            (Straight(a), Straight(b)) => a.crossing_point(b).into_iter().collect(),
            (Straight(line), Round(arc)) | (Round(arc), Straight(line)) => {
                let along = (line.p1 - line.p0).normalize();
                let foot = line.p0 + along * (arc.centre - line.p0).dot(along);
                let square = arc.radius.powi(2) - foot.distance_squared(arc.centre);
                either_side(foot, along, square, arc.radius - foot.distance(arc.centre))
            }
            (Round(a), Round(b)) if a.centre.distance(b.centre) < slack => Vec::new(),
            (Round(a), Round(b)) => {
                let (apart, along) = (a.centre.distance(b.centre), (b.centre - a.centre).normalize());
                let reach = (apart.powi(2) + a.radius.powi(2) - b.radius.powi(2)) / (2.0 * apart);
                let gap = (apart - (a.radius - b.radius).abs()).min(a.radius + b.radius - apart);
                either_side(a.centre + along * reach, along.turn_90(), a.radius.powi(2) - reach.powi(2), gap)
            }
        };
        points.retain(|point| point.is_finite());
        points
    }

    /// Where `other` crosses its whole, touches it or ends on it.
    pub(super) fn meetings(self, other: Self) -> Vec<Point> {
        let mut points = self.crossings(other, TOUCHING);
        points.retain(|&point| other.distance(point) <= TOUCHING);
        if points.is_empty() && !matches!(other, Round(arc) if arc.sweep == TAU) {
            points.extend([other.at(0.0), other.at(1.0)].iter().filter(|&&end| self.leftward(end).abs() <= TOUCHING));
        }
        points
    }
}

pub(crate) fn closest(to: Point, points: impl IntoIterator<Item = Point>) -> Option<Point> {
    let finite = points.into_iter().filter(|point| point.is_finite());
    finite.min_by(|a, b| a.distance_squared(to).total_cmp(&b.distance_squared(to)))
}

/// The lines that are tangent to an arc and to a circle, each as its two points of contact. A point is a circle of radius 0.
pub(crate) fn tangents(arc: Arc, centre: Point, radius: f64) -> impl Iterator<Item = [Point; 2]> {
    let (apart, along) = (arc.centre.distance(centre), (centre - arc.centre).normalize());
    let ways = [(radius, 1.0), (radius, -1.0), (-radius, 1.0), (-radius, -1.0)].into_iter();
    ways.filter_map(move |(radius, side)| {
        let cosine = (arc.radius - radius) / apart;
        let normal = along * cosine + along.turn_90() * side * (1.0 - cosine * cosine).sqrt();
        (cosine.abs() < 1.0 && arc.covers(normal.bearing()))
            .then(|| [arc.centre + normal * arc.radius, centre + normal * radius])
    })
}
