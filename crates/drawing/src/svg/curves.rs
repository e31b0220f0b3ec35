//! Turns subpaths into shapes. Many programs write circles and arcs as cubics, so round cubics are joined up again.

use std::f64::consts::TAU;

use kurbo::{Affine, CubicBez, ParamCurve, Point};

use super::figure::{Step, Subpath};
use crate::outline::{self, Outline};
use crate::turn::Bearing;
use crate::{Arc, Shape};

/// How far from round a cubic may be, as a part of its size. A quarter circle's best cubic is off by 0.0003.
const ROUNDNESS: f64 = 1e-3;

/// With `close`, a last line goes back to its start.
pub(super) fn shapes(subpath: &Subpath, place: Affine, close: bool) -> Vec<Shape> {
    let start = place * subpath.start;
    let mut tracer = Tracer { outline: Outline::new(start), at: start, bend: None };
    for step in subpath.steps.iter().map(|step| step.placed(place)) {
        let bend = match step {
            Step::Line(_) => None,
            Step::Cubic([a, b, to]) => Bend::of(CubicBez::new(tracer.at, a, b, to)),
            Step::Arc { centre, axes: [u, v], sweep, .. } => {
                outline::is_round([u, v]).then(|| Bend { centre, from: tracer.at, sweep: sweep * u.cross(v).signum() })
            }
        };
        match bend {
            Some(bend) => tracer.bend_to(bend, step.end()),
            None => step.follow(tracer.at, |to| tracer.line_to(to)),
        }
    }
    if close {
        tracer.line_to(start);
    }
    tracer.end_bend();
    tracer.outline.finish()
}

/// An arc in the direction of travel.
#[derive(Clone, Copy)]
struct Bend {
    centre: Point,
    from: Point,
    sweep: f64,
}

impl Bend {
    fn of(cubic: CubicBez) -> Option<Self> {
        let (leaving, arriving, chord) = (cubic.p1 - cubic.p0, cubic.p3 - cubic.p2, cubic.p3 - cubic.p0);
        let sweep = libm::atan2(leaving.cross(arriving), leaving.dot(arriving));
        let centre = cubic.p0.midpoint(cubic.p3) + chord.turn_90() / (2.0 * libm::tan(sweep / 2.0));
        let (radius, slack) = (centre.distance(cubic.p0), chord.length() * ROUNDNESS);
        let even = (leaving.length() - arriving.length()).abs() < 2.0 * slack;
        let round = [0.2, 0.5, 0.8].iter().all(|&t| (cubic.eval(t).distance(centre) - radius).abs() < slack);
        (sweep.abs() > 0.01 && even && round).then_some(Self { centre, from: cubic.p0, sweep })
    }

    /// This and `next` as one arc, if they are on one circle.
    fn joined(self, next: Self) -> Option<Self> {
        let sweep = self.sweep + next.sweep;
        let same = self.centre.distance(next.centre) < self.centre.distance(self.from) * 2.0 * ROUNDNESS;
        let centre = self.centre.lerp(next.centre, next.sweep / sweep);
        (same && self.sweep * next.sweep > 0.0 && sweep.abs() < TAU + 0.01).then_some(Self { centre, sweep, ..self })
    }
}

/// Follows one subpath.
struct Tracer {
    outline: Outline,
    at: Point,
    bend: Option<Bend>,
}

impl Tracer {
    fn end_bend(&mut self) {
        let Some(Bend { centre, from, sweep }) = self.bend.take() else { return };
        let (first, last) = (from - centre, self.at - centre);
        let radius = f64::midpoint(first.length(), last.length());
        let shape = if sweep.abs() > TAU - 1e-3 {
            outline::ellipse(centre, [(radius, 0.0).into(), (0.0, radius).into()], 0.0, TAU)
        } else {
            let turned = ((last.bearing() - first.bearing()) * sweep.signum()).rem_euclid(TAU);
            Shape::Arc(Arc::new(centre, radius, first.bearing(), turned.copysign(sweep)))
        };
        self.outline.curve_to(shape, self.at);
    }

    fn line_to(&mut self, to: Point) {
        // A file's rounding leaves an arc a hair from where the next line says that it is.
        if self.bend.is_none_or(|bend| self.at.distance(to) > bend.centre.distance(to) * 1e-5) {
            self.end_bend();
            self.outline.line_to(to);
            self.at = to;
        }
    }

    fn bend_to(&mut self, bend: Bend, to: Point) {
        let joined = self.bend.and_then(|before| before.joined(bend));
        if joined.is_none() {
            self.end_bend();
        }
        (self.bend, self.at) = (joined.or(Some(bend)), to);
    }
}
