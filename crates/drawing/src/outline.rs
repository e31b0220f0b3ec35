//! What both readers share: joining lines and arcs into shapes, and holding a drawing to the limits.

use std::f64::consts::TAU;

use kurbo::{Affine, Point, Rect, Vec2};
use unicode_normalization::UnicodeNormalization;

use crate::turn::Bearing;
use crate::{Anchor, Arc, Item, MAX_COORDINATE, MAX_POINTS, MAX_SHAPES, Shape, Style, Text, Warnings};

/// How far a polyline may stray from its curve, as a part of the curve's size.
pub(crate) const FLATNESS: f64 = 3e-4;
/// Warnings that both readers give.
pub(crate) const FILLED: &str = "filled areas drawn as outlines";
pub(crate) const COLOURED: &str = "coloured lines drawn without their colour";
pub(crate) const STRETCHED: &str = "texts drawn without their width or slant";
pub(crate) const UPRIGHT: &str = "upright texts set level";
pub(crate) const DECORATED: &str = "lines under, over, through and round text left out";

/// The most work on one file. A step is about what it takes to read a byte, or to try one edge of a clip.
const MAX_STEPS: usize = 200_000_000;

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

/// Whether an ellipse with these two half axes is a circle.
pub(crate) fn is_round([u, v]: [Vec2; 2]) -> bool {
    (v.length() - u.length()).abs() <= u.length() * 1e-6 && u.dot(v).abs() <= u.length_squared() * 1e-6
}

/// The curve `centre + u cos t + v sin t`, for `t` from `start` through `sweep`. It is a circle or an arc if it is round.
pub(crate) fn ellipse(centre: Point, [u, v]: [Vec2; 2], start: f64, sweep: f64) -> Shape {
    let (radius, whole) = (u.length(), sweep.abs() > TAU - 1e-6);
    if is_round([u, v]) {
        let turn = u.cross(v).signum();
        return match whole {
            true => Shape::Circle { centre, radius },
            false => Shape::Arc(Arc::new(centre, radius, u.bearing() + turn * start, turn * sweep)),
        };
    }
    let mut points: Vec<_> = along_ellipse(centre, [u, v], start, sweep).collect();
    points.truncate(points.len() - usize::from(whole));
    Shape::Polyline { points, closed: whole }
}

/// Points of that curve from its start to its end.
pub(crate) fn along_ellipse(centre: Point, [u, v]: [Vec2; 2], start: f64, sweep: f64) -> impl Iterator<Item = Point> {
    let (way, sweep) = (sweep.signum(), sweep.abs().min(TAU));
    let unit = Arc { centre: Point::ZERO, radius: 1.0, start: start * way, sweep };
    unit.points(FLATNESS).map(move |at| centre + u * at.x + v * at.y * way)
}

/// What `place` does to a direction.
pub(crate) fn linear(place: Affine, vector: Vec2) -> Vec2 {
    (place.with_translation(Vec2::ZERO) * vector.to_point()).to_vec2()
}

/// The smallest upright box around some points.
pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Option<Rect> {
    points.into_iter().map(|at| Rect::from_points(at, at)).reduce(|a, b| a.union(b))
}

/// The kind of line for a pattern whose dashes have these lengths.
pub(crate) fn dashed(dashes: &[f64]) -> Style {
    if dashes.iter().all(|dash| (dash - dashes[0]).abs() <= dashes[0] * 0.05) { Style::Dashed } else { Style::Centre }
}

/// Lettering at the origin of `place`, whose x axis is its baseline and whose y axis is as long as a capital is high.
pub(crate) fn lettering(place: Affine, anchor: Anchor, text: &str, warnings: &mut Warnings) -> Option<Shape> {
    let [a, b, c, d, x, y] = place.as_coeffs();
    let (along, up) = (Vec2::new(a, b), Vec2::new(c, d));
    if text.trim().is_empty() || along.cross(up) == 0.0 {
        return None;
    }
    if (along.length() / up.length() - 1.0).abs() > 0.02 || along.normalize().dot(up.normalize()).abs() > 0.02 {
        warnings.count(STRETCHED);
    }
    if along.cross(up) < 0.0 {
        warnings.count("mirrored texts made readable");
    }
    // Mirrored lettering is made readable in the same box.
    let (along, anchor) = match (along.cross(up) < 0.0, anchor) {
        (false, _) => (along, anchor),
        (true, Anchor::Start) => (-along, Anchor::End),
        (true, Anchor::Middle) => (-along, Anchor::Middle),
        (true, Anchor::End) => (-along, Anchor::Start),
    };
    let height = along.cross(up) / along.length();
    let text = text.trim_end().nfc().map(|it| if it.is_control() || it.is_whitespace() { ' ' } else { it }).collect();
    Some(Shape::Text(Text { at: Point::new(x, y), anchor, height, angle: along.bearing(), text }))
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
    steps: usize,
}

impl Budget {
    /// Counts work that may leave no shape to show for it. `what` is doing it.
    pub(crate) fn work(&mut self, steps: usize, what: &str) -> Result<(), String> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > MAX_STEPS {
            return Err(format!("its {what} take more than the limit of {} million steps", MAX_STEPS / 1_000_000));
        }
        Ok(())
    }

    /// Refuses at once so many shapes and points that are about to be made.
    pub(crate) fn foresee(&mut self, shapes: usize, points: usize) -> Result<(), String> {
        if shapes > MAX_SHAPES || points > MAX_POINTS { self.spend(shapes, points) } else { Ok(()) }
    }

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
