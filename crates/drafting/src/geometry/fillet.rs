//! FILLET: an arc that is tangent to two entities, which are cut back or lengthened to meet it.

use std::f64::consts::{PI, TAU};

use drawing::turn::Bearing;
use drawing::{Arc, Point};

use super::path::Spot;
use super::{Curve, Index, Path, SLIVER, TOUCHING};
use crate::entity::Body;
use crate::{Error, Result, refuse};

const NO_FIT: &str = "an arc of that radius does not fit there";
/// How far from a corner its two sides are told apart, in millimetres.
const BESIDE: f64 = 0.05;

/// One of the two entities, and where it was touched, which is on the part that is to stay.
#[derive(Clone, Copy)]
pub(crate) struct Leg<'a> {
    pub(crate) path: &'a Path,
    pub(crate) touched: Option<Point>,
}

pub(crate) struct Fillet {
    pub(crate) arc: Arc,
    /// What is left of each entity. If the two are one polystring, the first has all of that.
    pub(crate) legs: [Option<Vec<Body>>; 2],
}

/// Where the arc meets a leg, and whether the leg goes on forward from there.
#[derive(Clone, Copy)]
struct Joint {
    spot: Spot,
    forward: bool,
}

/// The curves of two paths that make the corner: those that were touched, or else those that meet, or the nearest ends.
fn corner_curves(legs: [Leg; 2]) -> Result<[usize; 2]> {
    let touched = legs.map(|leg| leg.touched.map(|at| leg.path.nearest(at).curve));
    if let [Some(first), Some(second)] = touched {
        return Ok([first, second]);
    }
    let is_allowed = |pair: &[usize; 2]| (0..2).all(|leg| touched[leg].is_none_or(|curve| curve == pair[leg]));
    let [first, second] = legs.map(|leg| leg.path);
    let index = Index::new(second.curves.clone());
    for (number, &curve) in first.curves.iter().enumerate() {
        if let Some(pair) = index.meetings(curve)?.iter().map(|&(other, _)| [number, other]).find(is_allowed) {
            return Ok(pair);
        }
    }
    let ends = |leg: usize| {
        let (own, other) = (legs[leg].path, legs[1 - leg].path);
        let near = [Spot::START, other.end()].map(|end| own.nearest(other.at(end)));
        let spots = if own.closed { near } else { [Spot::START, own.end()] };
        spots.map(|spot| (touched[leg].unwrap_or(spot.curve), own.at(spot)))
    };
    let pairs = ends(0).into_iter().flat_map(|(a, from)| ends(1).map(|(b, to)| ([a, b], from.distance(to))));
    Ok(pairs.min_by(|a, b| a.1.total_cmp(&b.1)).map_or([0, 0], |(pair, _)| pair))
}

/// A point of a leg that tells which of the corners between the two is meant. Untouched, that is on its longer side.
fn hint(leg: Leg, number: usize, other: Curve) -> Point {
    let (path, curve) = (leg.path, leg.path.curve(number));
    if let Some(at) = leg.touched.map(|at| curve.nearest(at)).filter(|&at| other.leftward(at).abs() > TOUCHING) {
        return at;
    }
    let ends = [curve.at(0.0), curve.at(1.0), other.at(0.0), other.at(1.0)];
    let remoteness = |at: &Point| {
        let to_an_end = ends.iter().map(|end| end.distance(*at)).fold(f64::INFINITY, f64::min);
        curve.distance(*at) + other.distance(*at) + to_an_end * 1e-6
    };
    let corners = curve.crossings(other, TOUCHING).into_iter();
    let Some(corner) = corners.min_by(|a, b| remoteness(a).total_cmp(&remoteness(b))) else {
        return curve.nearest(other.nearest(curve.at(0.5)));
    };
    let spot = Spot { curve: number, fraction: curve.fraction(corner) };
    let is_forward = path.length_between(spot, path.end()) >= path.length_between(Spot::START, spot);
    curve.at(spot.fraction + BESIDE / curve.length() * if is_forward { 1.0 } else { -1.0 })
}

/// The arcs that are tangent to both wholes in the corner that the hints mean, the nearest to those first.
fn arcs(curves: [Curve; 2], numbers: [usize; 2], hints: [Point; 2], radius: f64) -> Result<Vec<(Arc, [Joint; 2])>> {
    if curves[0].is_parallel(curves[1]) {
        return refuse("those lines are parallel, and make no corner");
    }
    let [Some(first), Some(second)] =
        [0, 1].map(|leg| curves[leg].shifted(radius.copysign(curves[leg].leftward(hints[1 - leg]))))
    else {
        return refuse(NO_FIT);
    };
    let about = |centre: Point| {
        let fractions = curves.map(|curve| curve.fraction(centre));
        let [from, to] = [0, 1].map(|leg| curves[leg].at(fractions[leg]) - centre);
        let sweep = (to.bearing() - from.bearing() + PI).rem_euclid(TAU) - PI;
        // Each leg goes on the way that the arc leaves.
        let leaving = [-from.turn_90() * sweep, to.turn_90() * sweep];
        let joints = [0, 1].map(|leg| Joint {
            spot: Spot { curve: numbers[leg], fraction: fractions[leg] },
            forward: curves[leg].heading(fractions[leg]).dot(leaving[leg]) > 0.0,
        });
        let remoteness = (centre + from).distance(hints[0]) + (centre + to).distance(hints[1]);
        (remoteness, Arc::new(centre, radius, from.bearing(), sweep), joints)
    };
    let mut found: Vec<_> = first.crossings(second, TOUCHING / 3.0).into_iter().map(about).collect();
    if matches!(found[..], [(first, ..), (second, ..)] if second < first) {
        found.reverse();
    }
    // Where they cross, a further arc is in another corner.
    if !curves[0].crossings(curves[1], TOUCHING).is_empty() {
        found.truncate(1);
    }
    found.retain(|(_, arc, _)| arc.radius * arc.sweep > SLIVER);
    Ok(found.into_iter().map(|(_, arc, joints)| (arc, joints)).collect())
}

/// Whether the arc leaves anything of the curve that it joins, or takes exactly all of it.
fn fits(path: &Path, Joint { spot, forward }: Joint) -> bool {
    let left = if forward { 1.0 - spot.fraction } else { spot.fraction };
    left * path.curve(spot.curve).length() > -SLIVER
}

/// What is left of a leg. A closed one stays whole, since it has no end to give up.
fn cut_back(path: &Path, Joint { spot, forward }: Joint) -> Option<Vec<Body>> {
    let (from, to) = if forward { (spot, path.end()) } else { (Spot::START, spot) };
    (!path.closed).then(|| path.part(from, to).into_iter().collect())
}

/// What is left of a polystring that has both joints.
fn cut_out(path: &Path, mut joints: [Joint; 2]) -> Option<Vec<Body>> {
    if joints[1].spot < joints[0].spot {
        joints.reverse();
    }
    let [first, second] = joints.map(|joint| joint.spot);
    let parts = match joints.map(|joint| joint.forward) {
        [true, false] => vec![path.part(first, second)],
        [false, true] if path.closed => vec![path.part(second, path.round_again(first))],
        [false, true] => vec![path.part(Spot::START, first), path.part(second, path.end())],
        _ => return None,
    };
    Some(parts.into_iter().flatten().collect())
}

/// `is_one` says that both legs are sides of one polystring.
pub(crate) fn fillet(legs: [Leg; 2], is_one: bool, radius: f64) -> Result<Fillet> {
    let numbers = corner_curves(legs)?;
    if is_one && numbers[0] == numbers[1] {
        return refuse("a corner is between two different lines");
    }
    let curves = [0, 1].map(|leg| legs[leg].path.curve(numbers[leg]));
    let hints = [0, 1].map(|leg| hint(legs[leg], numbers[leg], curves[1 - leg]));
    let made = arcs(curves, numbers, hints, radius)?.into_iter().find_map(|(arc, joints)| {
        let suits = |leg: usize| {
            let (path, joint) = (legs[leg].path, joints[leg]);
            let stays_whole = path.closed && !is_one;
            fits(path, joint) && (!stays_whole || fits(path, Joint { forward: !joint.forward, ..joint }))
        };
        let legs = match is_one {
            true => [Some(cut_out(legs[0].path, joints)?), None],
            false => [0, 1].map(|leg| cut_back(legs[leg].path, joints[leg])),
        };
        (suits(0) && suits(1)).then_some(Fillet { arc, legs })
    });
    let is_round = curves.iter().any(|curve| matches!(curve, Curve::Round(_)));
    let are_tangent = is_round && curves[0].crossings(curves[1], TOUCHING).len() == 1;
    made.ok_or_else(|| Error::new(if are_tangent { "those meet smoothly already" } else { NO_FIT }))
}

/// A polystring as lines and arcs, with every corner rounded.
pub(crate) fn round_corners(path: &Path, radius: f64) -> Result<Vec<Body>> {
    let count = path.curves.len();
    let mut sides = vec![([0.0, 1.0], None); count];
    for before in 0..count - usize::from(!path.closed) {
        let numbers = [before, (before + 1) % count];
        let curves = numbers.map(|number| path.curve(number));
        if curves[0].is_parallel(curves[1]) {
            continue;
        }
        let found = arcs(curves, numbers, [curves[0].at(0.0), curves[1].at(1.0)], radius)?;
        let Some(&(arc, [into, out])) = found.first() else { continue };
        (sides[before].0[1], sides[before].1) = (into.spot.fraction, Some(arc));
        sides[numbers[1]].0[0] = out.spot.fraction;
    }
    if sides.iter().all(|(_, arc)| arc.is_none()) {
        return refuse("it has no corner");
    }
    let mut bodies = Vec::new();
    for (curve, ([from, to], arc)) in path.curves.iter().zip(sides) {
        match (to - from) * curve.length() {
            left if left < -SLIVER => return refuse("an arc of that radius does not fit every corner"),
            SLIVER.. => bodies.push(Body::Line { from: curve.at(from).into(), to: curve.at(to).into() }),
            _ => {}
        }
        bodies.extend(arc.map(Body::arc));
    }
    Ok(bodies)
}
