//! The geometry of paths and of the basic shapes.

use std::f64::consts::{FRAC_PI_2, TAU};

use kurbo::{Affine, CubicBez, PathEl, Point, QuadBez, Shape as _, Size, Vec2};
use svgtypes::{PathParser, PathSegment, PointsParser};

use super::style::{Own, Style};
use crate::outline::{self, FLATNESS, linear};
use crate::turn::Bearing;
use crate::{MAX_COORDINATE, MAX_POINTS, Warnings};

#[derive(Clone, Copy)]
pub(super) enum Step {
    Line(Point),
    Cubic([Point; 3]),
    /// Along `centre + u cos t + v sin t`.
    Arc {
        centre: Point,
        axes: [Vec2; 2],
        start: f64,
        sweep: f64,
        to: Point,
    },
}

pub(super) struct Subpath {
    pub(super) start: Point,
    pub(super) steps: Vec<Step>,
    pub(super) closed: bool,
}

impl Step {
    pub(super) fn end(self) -> Point {
        let (Self::Line(to) | Self::Cubic([.., to]) | Self::Arc { to, .. }) = self;
        to
    }

    pub(super) fn placed(self, place: Affine) -> Self {
        match self {
            Self::Line(to) => Self::Line(place * to),
            Self::Cubic(points) => Self::Cubic(points.map(|at| place * at)),
            Self::Arc { centre, axes, start, sweep, to } => Self::Arc {
                centre: place * centre,
                axes: axes.map(|axis| linear(place, axis)),
                start,
                sweep,
                to: place * to,
            },
        }
    }

    /// Visits points along it, after `from`.
    pub(super) fn follow(self, from: Point, mut visit: impl FnMut(Point)) {
        let mut points = Vec::new();
        match self {
            Self::Line(_) => {}
            Self::Cubic([a, b, to]) => {
                let size = from.distance(a) + a.distance(b) + b.distance(to);
                if size.is_normal() && size < MAX_COORDINATE {
                    let cubic = CubicBez::new(from, a, b, to);
                    kurbo::flatten(cubic.path_elements(0.0), size * FLATNESS, |it: PathEl| {
                        points.extend(it.end_point())
                    });
                }
            }
            Self::Arc { centre, axes, start, sweep, .. } => {
                points.extend(outline::along_ellipse(centre, axes, start, sweep))
            }
        }
        points.pop();
        points.into_iter().skip(1).chain([self.end()]).for_each(&mut visit);
    }

    /// The directions in which it leaves `from` and reaches its end. They are zero if it goes nowhere.
    pub(super) fn headings(self, from: Point) -> [Vec2; 2] {
        let first = |ways: [Vec2; 3]| ways.into_iter().find(|way| *way != Vec2::ZERO).unwrap_or_default();
        match self {
            Self::Line(to) => [to - from; 2],
            Self::Cubic([a, b, to]) => [first([a - from, b - from, to - from]), first([to - b, to - a, to - from])],
            Self::Arc { axes: [u, v], start, sweep, .. } => {
                [start, start + sweep].map(Vec2::toward).map(|at| (v * at.x - u * at.y) * sweep.signum())
            }
        }
    }

    /// An arc as a path gives it (SVG 2, appendix B.2).
    fn arc(from: Point, to: Point, radii: Vec2, turn: f64, [large, forward]: [bool; 2]) -> Self {
        let (u, v) = (Vec2::toward(turn) * radii.x.abs(), Vec2::toward(turn).turn_90() * radii.y.abs());
        // On the unit circle that the axes make of the ellipse.
        let half = (from - to) / 2.0;
        let half = Vec2::new(half.dot(u) / u.length_squared(), half.dot(v) / v.length_squared());
        if !half.length().is_normal() {
            return Self::Line(to);
        }
        let growth = half.length().max(1.0);
        let (u, v, half) = (u * growth, v * growth, half / growth);
        let depth = Some(1.0 - half.length_squared()).filter(|square| *square > 1e-14).map_or(0.0, f64::sqrt);
        let centre = half.normalize().turn_90() * if large == forward { depth } else { -depth };
        let start = (half - centre).bearing();
        let sweep = ((-half - centre).bearing() - start).rem_euclid(TAU) - if forward { 0.0 } else { TAU };
        Self::Arc { centre: from.midpoint(to) + u * centre.x + v * centre.y, axes: [u, v], start, sweep, to }
    }
}

impl Subpath {
    fn end(&self) -> Point {
        self.steps.last().map_or(self.start, |step| step.end())
    }

    /// About the most points that it can come to.
    pub(super) fn most_points(&self) -> usize {
        self.steps.iter().map(|step| if matches!(step, Step::Line(_)) { 1 } else { 130 }).sum()
    }

    /// Points along it, with the first again if it is closed.
    pub(super) fn points(&self, place: Affine) -> Vec<Point> {
        let mut points = vec![place * self.start];
        for step in &self.steps {
            step.placed(place).follow(points[points.len() - 1], |to| points.push(to));
        }
        points.extend(self.closed.then_some(points[0]));
        points
    }

    /// Whether a fill would show.
    pub(super) fn has_area(&self) -> bool {
        let spokes = |step: &Step| match *step {
            Step::Line(to) => [to - self.start; 3],
            Step::Cubic(points) => points.map(|at| at - self.start),
            Step::Arc { axes: [u, v], .. } => [u, v, v],
        };
        let mut spokes = self.steps.iter().flat_map(spokes).filter(|spoke| *spoke != Vec2::ZERO).map(Vec2::normalize);
        spokes.next().is_some_and(|first| spokes.any(|spoke| spoke.cross(first).abs() > 1e-9))
    }
}

fn path(data: &str, warnings: &mut Warnings) -> Vec<Subpath> {
    let mut subpaths = Vec::<Subpath>::new();
    // The last control points of a cubic and of a quadratic, which the next may mirror.
    let mut controls = [None::<Point>; 2];
    for segment in PathParser::from(data).take(MAX_POINTS + 1) {
        let Ok(segment) = segment else {
            warnings.count("damaged paths read only up to the damage");
            break;
        };
        let at = subpaths.last().map_or(Point::ZERO, |last| if last.closed { last.start } else { last.end() });
        let point = |abs: bool, x: f64, y: f64| if abs { Point::new(x, y) } else { at + (x, y) };
        let [cubic, quadratic] = std::mem::take(&mut controls).map(|last| last.map_or(at, |last| at + (at - last)));
        let mut raised = |control: Point, to: Point| {
            let CubicBez { p1, p2, .. } = QuadBez::new(at, control, to).raise();
            controls[1] = Some(control);
            Step::Cubic([p1, p2, to])
        };
        let step = match segment {
            PathSegment::MoveTo { abs, x, y } => {
                subpaths.push(Subpath { start: point(abs, x, y), steps: Vec::new(), closed: false });
                continue;
            }
            PathSegment::ClosePath { .. } => {
                subpaths.last_mut().into_iter().for_each(|last| last.closed = true);
                continue;
            }
            PathSegment::LineTo { abs, x, y } => Step::Line(point(abs, x, y)),
            PathSegment::HorizontalLineTo { abs, x } => Step::Line(Point::new(point(abs, x, 0.0).x, at.y)),
            PathSegment::VerticalLineTo { abs, y } => Step::Line(Point::new(at.x, point(abs, 0.0, y).y)),
            PathSegment::Quadratic { abs, x1, y1, x, y } => raised(point(abs, x1, y1), point(abs, x, y)),
            PathSegment::SmoothQuadratic { abs, x, y } => raised(quadratic, point(abs, x, y)),
            PathSegment::CurveTo { abs, x1, y1, x2, y2, x, y } => {
                Step::Cubic([point(abs, x1, y1), *controls[0].insert(point(abs, x2, y2)), point(abs, x, y)])
            }
            PathSegment::SmoothCurveTo { abs, x2, y2, x, y } => {
                Step::Cubic([cubic, *controls[0].insert(point(abs, x2, y2)), point(abs, x, y)])
            }
            PathSegment::EllipticalArc { abs, rx, ry, x_axis_rotation, large_arc, sweep, x, y } => {
                Step::arc(at, point(abs, x, y), Vec2::new(rx, ry), x_axis_rotation.to_radians(), [large_arc, sweep])
            }
        };
        match subpaths.last_mut() {
            Some(last) if !last.closed => last.steps.push(step),
            _ => subpaths.push(Subpath { start: at, steps: vec![step], closed: false }),
        }
    }
    subpaths
}

/// A rectangle with corners of these radii, clockwise on the page from the corner with this number; 0 is the upper right.
fn rounded(centre: Point, half: Vec2, radii: Vec2, first: u8) -> Subpath {
    let corner = |number: u8| {
        let [x, y] = [[1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]][usize::from(number % 4)];
        let middle = centre + (x * (half.x - radii.x), y * (half.y - radii.y));
        let [level, plumb] = [middle + (x * radii.x, 0.0), middle + (0.0, y * radii.y)];
        let (from, to) = if number.is_multiple_of(2) { (plumb, level) } else { (level, plumb) };
        let (axes, start) = ([Vec2::new(radii.x, 0.0), Vec2::new(0.0, radii.y)], (f64::from(number) - 1.0) * FRAC_PI_2);
        (from, to, Step::Arc { centre: middle, axes, start, sweep: FRAC_PI_2, to })
    };
    let mut subpath = Subpath { start: corner(first + 3).1, steps: Vec::new(), closed: true };
    for (from, _, arc) in (first..first + 4).map(corner) {
        subpath.steps.extend((subpath.end() != from).then_some(Step::Line(from)));
        subpath.steps.extend((radii != Vec2::ZERO).then_some(arc));
    }
    subpath
}

/// What an element of this name is made of. One with more than [`MAX_POINTS`] steps is read no further, and must be refused.
pub(super) fn of(name: &str, own: &Own, style: &Style, viewport: Size, warnings: &mut Warnings) -> Vec<Subpath> {
    let mut length = |name: &str| {
        let whole = match name {
            "r" => diagonal(viewport),
            _ if name.contains('x') || name == "width" => viewport.width,
            _ => viewport.height,
        };
        let text = own.get(name).filter(|text| !["auto", ""].contains(text))?;
        style.length(text, whole).or_else(|| {
            warnings.count("shapes with an unreadable length, taken as 0");
            None
        })
    };
    let mut pair = |names: [&str; 2]| names.map(&mut length);
    let point = |[x, y]: [Option<f64>; 2]| Point::new(x.unwrap_or(0.0), y.unwrap_or(0.0));
    // One radius stands for both.
    let radii = |radii: [Option<f64>; 2]| {
        let [x, y] = radii.map(|radius| radius.filter(|radius| *radius >= 0.0));
        Some(point([x.or(y), y.or(x)]).to_vec2()).filter(|it| it.x > 0.0 && it.y > 0.0)
    };
    Vec::from_iter(match name {
        "line" => {
            let steps = vec![Step::Line(point(pair(["x2", "y2"])))];
            Some(Subpath { start: point(pair(["x1", "y1"])), steps, closed: false })
        }
        "circle" | "ellipse" => {
            let size = radii(pair(if name == "circle" { ["r", ""] } else { ["rx", "ry"] }));
            size.map(|size| rounded(point(pair(["cx", "cy"])), size, size, 1))
        }
        "rect" => {
            let half = point(pair(["width", "height"])).to_vec2() / 2.0;
            let radii =
                radii(pair(["rx", "ry"])).map_or(Vec2::ZERO, |it| Vec2::new(it.x.min(half.x), it.y.min(half.y)));
            (half.x > 0.0 && half.y > 0.0).then(|| rounded(point(pair(["x", "y"])) + half, half, radii, 0))
        }
        "polyline" | "polygon" => {
            let text = own.get("points").unwrap_or_default();
            if svgtypes::NumberListParser::from(text).any(|number| number.is_err()) {
                warnings.count("damaged paths read only up to the damage");
            }
            let mut points = PointsParser::from(text).take(MAX_POINTS + 1).map(Point::from);
            points.next().map(|start| Subpath {
                start,
                steps: points.map(Step::Line).collect(),
                closed: name == "polygon",
            })
        }
        _ => {
            let data = own.get("d").filter(|data| *data != "none").unwrap_or_default();
            let quoted =
                data.strip_prefix("path(").map(|rest| rest.trim_end_matches(')').trim().trim_matches(['"', '\'']));
            return path(quoted.unwrap_or(data), warnings);
        }
    })
}

/// What a percentage is of when it is neither across nor down.
pub(super) fn diagonal(viewport: Size) -> f64 {
    viewport.to_vec2().length() / std::f64::consts::SQRT_2
}
