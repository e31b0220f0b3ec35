//! Turns usvg's paths into shapes. usvg makes cubics of every circle and arc, so round cubics are joined up again.

use std::f64::consts::TAU;

use kurbo::{Affine, CubicBez, ParamCurve, PathEl, Point, QuadBez, Shape as _};
use usvg::tiny_skia_path::{self, PathSegment};

use crate::outline::{self, Budget, FLATNESS, Outline};
use crate::turn::Bearing;
use crate::{Arc, Shape};

/// How far from round a cubic may be, as a part of its size. A quarter circle's best cubic is off by 0.0003.
const ROUNDNESS: f64 = 1e-3;

pub(super) fn shapes(path: &tiny_skia_path::Path, place: Affine, budget: &mut Budget) -> Result<Vec<Shape>, String> {
    let point = |at: tiny_skia_path::Point| place * Point::new(at.x.into(), at.y.into());
    let (mut shapes, mut tracer, mut flattened) = (Vec::new(), None::<Tracer>, 0);
    for segment in path.segments() {
        match (segment, &mut tracer) {
            (PathSegment::MoveTo(at), _) => {
                shapes.extend(tracer.replace(Tracer::new(point(at))).into_iter().flat_map(Tracer::finish));
            }
            (_, None) => {}
            (PathSegment::LineTo(to), Some(tracer)) => tracer.line_to(point(to)),
            (PathSegment::Close, Some(tracer)) => tracer.close(),
            (PathSegment::QuadTo(a, to), Some(tracer)) => {
                flattened += tracer.flatten(QuadBez::new(tracer.at, point(a), point(to)).raise());
            }
            (PathSegment::CubicTo(a, b, to), Some(tracer)) => {
                flattened += tracer.cubic(CubicBez::new(tracer.at, point(a), point(b), point(to)));
            }
        }
        if flattened > crate::MAX_POINTS || shapes.len() > crate::MAX_SHAPES {
            budget.spend(shapes.len(), flattened)?;
        }
    }
    shapes.extend(tracer.into_iter().flat_map(Tracer::finish));
    Ok(shapes)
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
    start: Point,
    at: Point,
    bend: Option<Bend>,
    drawn: bool,
}

impl Tracer {
    fn new(start: Point) -> Self {
        Self { outline: Outline::new(start), start, at: start, bend: None, drawn: false }
    }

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
        self.drawn = true;
        // An arc ends where single precision left it, a hair from where the next line says that it is.
        if self.bend.is_none() || self.at.distance(to) > to.to_vec2().length() * 1e-6 {
            self.end_bend();
            self.outline.line_to(to);
            self.at = to;
        }
    }

    fn close(&mut self) {
        self.line_to(self.start);
    }

    /// Returns how many points it took.
    fn cubic(&mut self, cubic: CubicBez) -> usize {
        let Some(bend) = Bend::of(cubic) else { return self.flatten(cubic) };
        let joined = self.bend.and_then(|before| before.joined(bend));
        if joined.is_none() {
            self.end_bend();
        }
        (self.bend, self.at, self.drawn) = (joined.or(Some(bend)), cubic.p3, true);
        1
    }

    fn flatten(&mut self, cubic: CubicBez) -> usize {
        let size = cubic.p0.distance(cubic.p1) + cubic.p1.distance(cubic.p2) + cubic.p2.distance(cubic.p3);
        let mut points = 1;
        if size.is_normal() && size < crate::MAX_COORDINATE {
            kurbo::flatten(cubic.path_elements(0.0), size * FLATNESS, |element| {
                if let PathEl::LineTo(to) = element {
                    self.line_to(to);
                    points += 1;
                }
            });
        }
        self.line_to(cubic.p3);
        points
    }

    fn finish(mut self) -> Vec<Shape> {
        self.end_bend();
        if self.drawn { self.outline.finish() } else { Vec::new() }
    }
}
