//! What both readers share: joining lines and arcs into shapes, and holding a drawing to the limits.

use std::f64::consts::TAU;

use kurbo::{Affine, Point, Vec2};

use crate::turn::Bearing;
use crate::{Anchor, Arc, Item, MAX_COORDINATE, MAX_POINTS, MAX_SHAPES, Shape, Text};

/// How far a polyline may stray from its curve, as a part of the curve's size.
pub(crate) const FLATNESS: f64 = 3e-4;

/// Gathers one connected path. Its straight runs become lines and polylines, and its arcs stay arcs.
pub(crate) struct Outline {
    shapes: Vec<Shape>,
    run: Vec<Point>,
}

impl Outline {
    pub(crate) fn new(start: Point) -> Self {
        Self { shapes: Vec::new(), run: vec![start] }
    }

    pub(crate) fn line_to(&mut self, to: Point) {
        if self.run.last() != Some(&to) {
            self.run.push(to);
        }
    }

    /// Goes on along a curved `shape` that ends at `to`.
    pub(crate) fn curve_to(&mut self, shape: Shape, to: Point) {
        self.end_run();
        self.shapes.push(shape);
        self.run = vec![to];
    }

    fn end_run(&mut self) {
        let mut points = std::mem::take(&mut self.run);
        match points[..] {
            [] | [_] => {}
            [from, to] => self.shapes.push(Shape::Line(from, to)),
            [first, .., last] => {
                let closed = first == last && points.len() > 3;
                points.truncate(points.len() - usize::from(closed));
                self.shapes.push(Shape::Polyline { points, closed });
            }
        }
    }

    pub(crate) fn finish(mut self) -> Vec<Shape> {
        if let ([], [only]) = (&self.shapes[..], &self.run[..]) {
            return vec![Shape::Dot(*only)];
        }
        self.end_run();
        self.shapes
    }
}

/// The curve `centre + u cos t + v sin t`, for `t` from `start` through `sweep`. It is a circle or an arc if it is round.
pub(crate) fn ellipse(centre: Point, [u, v]: [Vec2; 2], start: f64, sweep: f64) -> Shape {
    let (radius, whole) = (u.length(), sweep.abs() > TAU - 1e-6);
    if (v.length() - radius).abs() <= radius * 1e-6 && u.dot(v).abs() <= radius * radius * 1e-6 {
        let turn = u.cross(v).signum();
        return match whole {
            true => Shape::Circle { centre, radius },
            false => Shape::Arc(Arc::new(centre, radius, u.bearing() + turn * start, turn * sweep)),
        };
    }
    let unit = Arc::new(Point::ZERO, 1.0, start, sweep);
    let mut points: Vec<_> = unit.points(FLATNESS).map(|at| centre + u * at.x + v * at.y).collect();
    points.truncate(points.len() - usize::from(whole));
    Shape::Polyline { points, closed: whole }
}

/// Lettering at the origin of `place`, whose x axis is its baseline and whose y axis is as long as a capital is high.
pub(crate) fn lettering(place: Affine, anchor: Anchor, text: String) -> Shape {
    let [a, b, c, d, x, y] = place.as_coeffs();
    let (along, up) = (Vec2::new(a, b), Vec2::new(c, d));
    // Mirrored lettering is made readable in the same box.
    let (along, anchor) = match (along.cross(up) < 0.0, anchor) {
        (false, _) => (along, anchor),
        (true, Anchor::Start) => (-along, Anchor::End),
        (true, Anchor::Middle) => (-along, Anchor::Middle),
        (true, Anchor::End) => (-along, Anchor::Start),
    };
    let height = along.cross(up) / along.length();
    Shape::Text(Text { at: Point::new(x, y), anchor, height, angle: along.bearing(), text })
}

/// Nothing, the only item, or a group of them.
pub(crate) fn together(mut items: Vec<Item>) -> Option<Item> {
    if items.len() > 1 { Some(Shape::Group(items).into()) } else { items.pop() }
}

/// How much of the limits a drawing has used.
#[derive(Default)]
pub(crate) struct Budget {
    shapes: usize,
    points: usize,
}

impl Budget {
    pub(crate) fn spend(&mut self, shapes: usize, points: usize) -> Result<(), String> {
        self.shapes += shapes;
        self.points += points;
        if self.shapes > MAX_SHAPES {
            Err(format!("the drawing has more than the limit of {MAX_SHAPES} shapes"))
        } else if self.points > MAX_POINTS {
            Err(format!("the drawing has more than the limit of {MAX_POINTS} points"))
        } else {
            Ok(())
        }
    }

    /// Counts a finished shape, and checks that its numbers are usable.
    pub(crate) fn admit(&mut self, shape: &Shape) -> Result<(), String> {
        let sane = |value: f64| value.abs() <= MAX_COORDINATE;
        let near = |at: &Point| sane(at.x) && sane(at.y);
        let (usable, points) = match shape {
            Shape::Dot(at) => (near(at), 1),
            Shape::Line(from, to) => (near(from) && near(to), 2),
            Shape::Circle { centre, radius } => (near(centre) && sane(*radius), 1),
            Shape::Arc(arc) => (near(&arc.centre) && [arc.radius, arc.start, arc.sweep].into_iter().all(sane), 1),
            Shape::Polyline { points, .. } => (points.iter().all(near), points.len()),
            Shape::Text(text) => (near(&text.at) && sane(text.height) && sane(text.angle), text.text.len()),
            Shape::Group(_) => (true, 0),
        };
        if !usable {
            return Err(format!("a coordinate is not a number, or is beyond the limit of {MAX_COORDINATE:e} mm"));
        }
        self.spend(1, points)
    }
}
