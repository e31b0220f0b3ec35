//! OFFSET: a parallel copy.
//!
//! A polystring's sides are each moved and joined up. That is cut wherever it crosses itself, the pieces that have come
//! too near the original are dropped, and the rest are joined again.

use std::f64::consts::TAU;

use drawing::{Arc, Point, Vec2};
use kurbo::Line;

use super::path::{Spot, polystring};
use super::{Curve, Index, Path, SLIVER, TOUCHING};
use crate::entity::Body;
use crate::{Result, refuse};

const NO_ROOM: &str = "there is no room for a copy that far to that side";
/// The cosine of the greatest turn whose outside is still brought to a point: 175°.
const SHARPEST: f64 = -0.9962;
const MOST_PIECES: usize = 200_000;

/// The copies of a path at `distance`, on the side where `toward` is. A polystring that is pinched gives several.
pub(crate) fn offset(path: &Path, distance: f64, toward: Point) -> Result<Vec<Body>> {
    let side = leftward(path, toward);
    if side.abs() < TOUCHING {
        return refuse("that is on neither side of it");
    }
    let by = distance.copysign(side);
    let bodies = match path.curves[0].shifted(by) {
        _ if path.is_polystring => parallel_polystrings(path, by)?,
        Some(Curve::Straight(line)) => vec![Body::Line { from: line.p0.into(), to: line.p1.into() }],
        Some(Curve::Round(arc)) if path.closed => {
            vec![Body::Circle { centre: arc.centre.into(), radius: arc.radius.into() }]
        }
        Some(Curve::Round(arc)) => vec![Body::arc(arc)],
        None => Vec::new(),
    };
    if bodies.is_empty() { refuse(NO_ROOM) } else { Ok(bodies) }
}

/// Off a corner, one of its two sides may have the point on the wrong hand, but never as far as the other has it right.
fn leftward(path: &Path, point: Point) -> f64 {
    let (Spot { curve, fraction }, count) = (path.nearest(point), path.curves.len());
    let neighbour = match fraction {
        0.0 if path.closed || curve > 0 => curve + count - 1,
        1.0 if path.closed || curve + 1 < count => curve + 1,
        _ => curve,
    };
    path.curve(curve).leftward(point).midpoint(path.curve(neighbour).leftward(point))
}

/// The corners of the moved sides, with loops still in them.
fn moved_sides(path: &Path, by: f64) -> Vec<Curve> {
    let aside = |heading: Vec2| heading.turn_90() * by;
    let off_end = |spot: Spot| (!path.closed).then(|| path.at(spot) + aside(path.curve(spot.curve).heading(0.0)));
    let mut points = Vec::from_iter(off_end(Spot::START));
    for number in 0..path.curves.len() - usize::from(!path.closed) {
        let (before, after) = (path.curve(number), path.curve(number + 1));
        let (corner, into, out) = (before.at(1.0), before.heading(0.0), after.heading(0.0));
        let (cosine, is_inside) = (into.dot(out), into.cross(out) * by > 0.0);
        let mitre = (aside(into) + aside(out)) / (1.0 + cosine);
        let has_room = mitre.dot(out).abs() <= before.length().min(after.length());
        match is_inside {
            true if has_room => points.push(corner + mitre),
            true => points.extend([corner + aside(into), corner, corner + aside(out)]),
            false if cosine >= SHARPEST => points.push(corner + mitre),
            false => points.extend([corner + aside(into) + into * by.abs(), corner + aside(out) - out * by.abs()]),
        }
    }
    points.push(off_end(path.end()).unwrap_or(points[0]));
    let sides = points.array_windows().map(|&[from, to]| Curve::Straight(Line::new(from, to)));
    sides.filter(|side| side.length() > TOUCHING / 100.0).collect()
}

fn parallel_polystrings(path: &Path, by: f64) -> Result<Vec<Body>> {
    let sides = moved_sides(path, by);
    let mut edges = sides.clone();
    if !path.closed {
        // An open one can also come too near its own back, or its ends.
        edges.extend(moved_sides(path, -by));
        edges.extend([Spot::START, path.end()].map(|end| Curve::Round(Arc::new(path.at(end), by.abs(), 0.0, TAU))));
    }
    let (edges, original) = (Index::new(edges), Index::new(path.curves.clone()));
    let (mut runs, mut pieces) = (Vec::<Vec<Point>>::new(), 0);
    for side in sides {
        let mut cuts: Vec<_> = edges.meetings(side)?.into_iter().map(|(_, cut)| cut).chain([0.0, 1.0]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|next, last| (*next - *last) * side.length() < TOUCHING / 100.0);
        pieces += cuts.len();
        if pieces > MOST_PIECES {
            return refuse("that polystring is too intricate to offset");
        }
        let mut run = None;
        for &[from, to] in cuts.array_windows() {
            let (from, to) = (side.at(from), side.at(to));
            if original.has_any_within(by.abs() - TOUCHING / 3.0, Curve::Straight(Line::new(from, to)))? {
                runs.extend(run.take());
            } else {
                run.get_or_insert_with(|| vec![from, to])[1] = to;
            }
        }
        runs.extend(run);
    }
    let is_loop = |run: &[Point]| run[0].distance(run[run.len() - 1]) < SLIVER;
    let whole = joined(runs).into_iter().filter(|run| is_loop(run) || !path.closed);
    Ok(whole.filter_map(|run| polystring(run.iter().copied(), is_loop(&run))).collect())
}

/// Joins each run to one that ends where it starts. That is nearly always the last.
fn joined(runs: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    const LOOKED_BACK: usize = 256;
    let mut longer = Vec::<Vec<Point>>::new();
    for run in runs {
        let meets = |before: &&mut Vec<Point>| before[before.len() - 1].distance(run[0]) < SLIVER;
        match longer.iter_mut().rev().take(LOOKED_BACK).find(meets) {
            Some(before) => before.extend(&run[1..]),
            None => longer.push(run),
        }
    }
    longer
}
