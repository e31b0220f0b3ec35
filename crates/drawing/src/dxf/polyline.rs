//! Polylines, with their arcs and widths.

use kurbo::{Affine, Line, Point, Vec2};

use super::file::Record;
use super::groups::Groups;
use super::view::{View, flat, normal};
use super::{FILLED, Outcome};
use crate::outline::{self, Budget, Outline, linear};
use crate::turn::{Bearing, rotation};
use crate::{Shape, Warnings};

/// An arc whose width changes is drawn in this many pieces.
const TAPER_STEPS: u8 = 24;
/// A mitre is at most this many half widths long.
const LONGEST_MITRE: f64 = 8.0;

/// A corner, and the bulge of the side after it: the tangent of a quarter of that side's angle.
pub(super) type Corner = (Point, f64);

pub(super) fn arc(place: Affine, centre: Point, radius: f64, start: f64, sweep: f64) -> Shape {
    let axes = [(radius.abs(), 0.0), (0.0, radius.abs())].map(|axis| linear(place, axis.into()));
    outline::ellipse(place * centre, axes, start, sweep)
}

pub(super) fn straight(corners: impl IntoIterator<Item = Point>, closed: bool) -> Vec<Shape> {
    bulging(corners.into_iter().map(|corner| (corner, 0.0)).collect(), closed, Affine::IDENTITY)
}

/// The centre and the angle of a side that bulges.
pub(super) fn bend((from, bulge): Corner, to: Point) -> Option<(Point, f64)> {
    let centre = from.midpoint(to) + (to - from).turn_90() * (1.0 - bulge * bulge) / (4.0 * bulge);
    (bulge.abs() >= 1e-6 && from != to).then(|| (centre, 4.0 * libm::atan(bulge)))
}

pub(super) fn bulging(mut corners: Vec<Corner>, closed: bool, place: Affine) -> Vec<Shape> {
    let Some(&first) = corners.first() else { return Vec::new() };
    corners.extend(closed.then_some(first));
    let mut outline = Outline::new(place * first.0);
    for &[from, (to, _)] in corners.array_windows() {
        match bend(from, to) {
            Some((centre, sweep)) => {
                let spoke = from.0 - centre;
                outline.curve_to(arc(place, centre, spoke.length(), spoke.bearing(), sweep), place * to);
            }
            None => outline.line_to(place * to),
        }
    }
    outline.finish()
}

#[derive(Clone, Copy)]
struct Side {
    from: Corner,
    to: Point,
    /// At its start and at its end.
    widths: [f64; 2],
}

impl Side {
    /// Its edge on the left (`hand` 1) or the right (-1), as corners from its start to its end.
    fn edge(self, hand: f64) -> Vec<Corner> {
        let half = |part: f64| (self.widths[0] + (self.widths[1] - self.widths[0]) * part) * hand / 2.0;
        let Some((centre, sweep)) = bend(self.from, self.to) else {
            let left = (self.to - self.from.0).normalize().turn_90();
            return vec![(self.from.0 + left * half(0.0), 0.0), (self.to + left * half(1.0), 0.0)];
        };
        let (spoke, steps) = (self.from.0 - centre, if self.widths[0] == self.widths[1] { 1 } else { TAPER_STEPS });
        let corner = |step: u8| {
            let part = f64::from(step) / f64::from(steps);
            let reach = Some(spoke.length() - half(part) * sweep.signum()).filter(|it| *it > spoke.length() * 1e-9);
            let at = centre + linear(rotation(sweep * part), spoke.normalize()) * reach.unwrap_or(0.0);
            (at, if steps == 1 && step == 0 { self.from.1 } else { 0.0 })
        };
        (0..=steps).map(corner).collect()
    }
}

/// One edge of some wide sides, mitred where straight ones of one width meet.
fn edge(sides: &[Side], hand: f64, closed: bool) -> Vec<Corner> {
    let mut edges: Vec<_> = sides.iter().map(|side| side.edge(hand)).collect();
    for before in 0..sides.len() - usize::from(!closed) {
        let after = (before + 1) % sides.len();
        let (last, width) = (edges[before].len() - 1, sides[before].widths[1]);
        let [into, out] = [&edges[before][last - 1..], &edges[after][..2]].map(|ends| Line::new(ends[0].0, ends[1].0));
        let are_straight = [before, after].iter().all(|&side| bend(sides[side].from, sides[side].to).is_none());
        let mitre = into.crossing_point(out).filter(|_| are_straight && width == sides[after].widths[0]);
        let mitre = mitre.filter(|at| at.distance(sides[before].to) <= LONGEST_MITRE * width / 2.0);
        if let Some(at) = mitre.or((into.p1.distance(out.p0) <= width * 1e-4).then_some(out.p0)) {
            (edges[before][last].0, edges[after][0].0) = (at, at);
        }
    }
    edges.concat()
}

/// The outline of sides that all have a width.
fn band(sides: &[Side], closed: bool, place: Affine) -> Vec<Shape> {
    let [left, mut right] = [1.0, -1.0].map(|hand| edge(sides, hand, closed));
    if closed {
        let edges = [left, right].into_iter().flat_map(|edge| bulging(edge, true, place));
        return edges.filter(|shape| !matches!(shape, Shape::Dot(_))).collect();
    }
    // Backward, each bulge belongs to the corner at its other end.
    (1..right.len()).rev().for_each(|index| right[index].1 = -right[index - 1].1);
    right[0].1 = 0.0;
    bulging(left.into_iter().chain(right.into_iter().rev()).collect(), true, place)
}

pub(super) fn shapes(entity: &Record, view: View, budget: &mut Budget, warnings: &mut Warnings) -> Outcome<Vec<Shape>> {
    let (own, is_light) = (entity.groups(), entity.kind == "LWPOLYLINE");
    let closed = own.integer(70) & 1 != 0;
    // A fitted spline's frame is not drawn.
    let drawn = entity.members.iter().map(Record::groups).filter(|vertex| vertex.integer(70) & 16 == 0);
    let vertices: Vec<Groups> = if is_light { own.runs(10).collect() } else { drawn.collect() };
    budget.work(vertices.iter().map(|vertex| 8 * vertex.0.len()).sum(), "blocks")?;
    let bends = vertices.iter().filter(|vertex| vertex.number(42) != 0.0).count();
    let is_round =
        outline::is_round([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(|axis| view.facing(normal(own)).vector(axis)));
    // A bend that is seen aslant takes a few dozen points.
    budget.foresee(bends, if is_round { 0 } else { 32 * bends })?;
    if !is_light && own.integer(70) & 8 != 0 {
        return Ok(straight(vertices.iter().map(|vertex| view.point(vertex.point(10))), closed));
    }
    let (place, usual) = (view.plane(own), if is_light { [43, 43] } else { [40, 41] }.map(|code| own.number(code)));
    let corner = |vertex: &Groups| (flat(vertex.point(10)), vertex.number(42));
    let side = |(from, to): (&Groups, &Groups)| {
        let given = [40, 41].map(|code| from.get(code).map(f64::abs));
        let widths =
            if is_light && usual[0] != 0.0 { usual } else { [0, 1].map(|end| given[end].unwrap_or(usual[end])) };
        Side { from: corner(from), to: corner(to).0, widths }
    };
    let ends = vertices.iter().zip(vertices.iter().skip(1).chain(vertices.first().filter(|_| closed)));
    let sides: Vec<_> = ends.map(side).filter(|side| side.to - side.from.0 != Vec2::ZERO).collect();
    let is_wide = |side: &Side| side.widths != [0.0; 2];
    if !sides.iter().any(is_wide) {
        return Ok(bulging(vertices.iter().map(corner).collect(), closed, place));
    }
    warnings.count(FILLED);
    let run = |run: &[Side]| match is_wide(&run[0]) {
        true => band(run, closed && run.len() == sides.len(), place),
        false => {
            bulging(run.iter().map(|side| side.from).chain([(run[run.len() - 1].to, 0.0)]).collect(), false, place)
        }
    };
    Ok(sides.chunk_by(|a, b| is_wide(a) == is_wide(b)).flat_map(run).collect())
}
