//! Splines as polylines.

use dxf::entities::Spline;
use kurbo::{CubicBez, ParamCurve, Point, Rect, Vec2};

use super::point;
use crate::outline::{Budget, FLATNESS};

const MAX_DEGREE: usize = 15;

/// Points along a spline; none if its knots do not suit its control points.
pub(super) fn points(spline: &Spline, budget: &mut Budget) -> Result<Vec<Point>, String> {
    let controls: Vec<_> = spline.control_points.iter().map(point).collect();
    let mut fits: Vec<_> = spline.fit_points.iter().map(point).collect();
    let bounds = controls.iter().chain(&fits).map(|&at| Rect::from_points(at, at)).reduce(|a, b| a.union(b));
    let tolerance = bounds.map_or(0.0, |bounds| bounds.size().max_side() * FLATNESS);
    let mut points = Vec::new();
    let mut follow = |curve: &dyn Fn(f64) -> Point, from: f64, to: f64| {
        points.extend(points.is_empty().then(|| curve(from)));
        divide(curve, [from, to], tolerance, 0, &mut points);
        if points.len() > crate::MAX_POINTS { budget.spend(0, points.len()) } else { Ok(()) }
    };
    let (degree, knots) = (spline.degree_of_curve as usize, &spline.knot_values);
    if (1..=MAX_DEGREE).contains(&degree) && knots.len() == controls.len() + degree + 1 && knots.is_sorted() {
        for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
            follow(&|t| de_boor(spline, &controls, span, t), knots[span], knots[span + 1])?;
        }
    } else {
        fits.extend(fits.first().copied().filter(|_| spline.is_closed()));
        fits.dedup();
        for cubic in through(&fits, [&spline.start_tangent, &spline.end_tangent].map(|end| point(end).to_vec2())) {
            follow(&|t| cubic.eval(t), 0.0, 1.0)?;
        }
    }
    if let [first, .., last] = &mut points[..]
        && first.distance(*last) < tolerance / 100.0
    {
        *last = *first;
    }
    Ok(points)
}

/// Halves a stretch of curve until it is straight enough.
fn divide(curve: &dyn Fn(f64) -> Point, [from, to]: [f64; 2], tolerance: f64, depth: u32, points: &mut Vec<Point>) {
    let (start, end) = (curve(from), curve(to));
    let strays = |part: f64| curve(from + (to - from) * part).distance(start.lerp(end, part)) > tolerance;
    if depth < 7 && [0.25, 0.5, 0.75].into_iter().any(strays) {
        let middle = f64::midpoint(from, to);
        divide(curve, [from, middle], tolerance, depth + 1, points);
        divide(curve, [middle, to], tolerance, depth + 1, points);
    } else {
        points.push(end);
    }
}

/// A rational B-spline at `t`, which lies in the knot span `span`.
fn de_boor(spline: &Spline, controls: &[Point], span: usize, t: f64) -> Point {
    let (degree, knots) = (spline.degree_of_curve as usize, &spline.knot_values);
    let first = span - degree;
    let mut weighted = [(Vec2::ZERO, 0.0); MAX_DEGREE + 1];
    for (slot, index) in weighted.iter_mut().zip(first..=span) {
        let weight = spline.weight_values.get(index).copied().filter(|weight| *weight > 0.0).unwrap_or(1.0);
        *slot = (controls[index].to_vec2() * weight, weight);
    }
    for round in 1..=degree {
        for index in (round..=degree).rev() {
            let (low, high) = (knots[first + index], knots[span + 1 + index - round]);
            let (part, before, here) = ((t - low) / (high - low), weighted[index - 1], weighted[index]);
            weighted[index] = (before.0.lerp(here.0, part), before.1 + (here.1 - before.1) * part);
        }
    }
    (weighted[degree].0 / weighted[degree].1).to_point()
}

/// The cubic spline through `fits`, by chord length. An end whose tangent is zero is left unbent.
fn through(fits: &[Point], tangents: [Vec2; 2]) -> Vec<CubicBez> {
    let chords: Vec<Vec2> = fits.array_windows().map(|[from, to]| *to - *from).collect();
    let (Some(first), Some(last)) = (chords.first(), chords.last()) else { return Vec::new() };
    // Each row is the weights of the slopes before, at and after a point, and what they add up to.
    let end = |tangent: Vec2, chord: &Vec2, [before, after]: [f64; 2]| match tangent == Vec2::ZERO {
        true => ([before, 2.0, after], chord.normalize() * 3.0),
        false => ([0.0, 1.0, 0.0], tangent.normalize()),
    };
    let mut rows = vec![end(tangents[0], first, [0.0, 1.0])];
    rows.extend(chords.array_windows().map(|[a, b]| {
        let (before, after) = (a.length(), b.length());
        ([after, 2.0 * (before + after), before], (a.normalize() * after + b.normalize() * before) * 3.0)
    }));
    rows.push(end(tangents[1], last, [1.0, 0.0]));
    for index in 1..rows.len() {
        let ([_, at, after], sum) = rows[index - 1];
        let factor = rows[index].0[0] / at;
        rows[index].0[1] -= factor * after;
        rows[index].1 -= sum * factor;
    }
    let mut slopes = vec![Vec2::ZERO; rows.len() + 1];
    for (index, ([_, at, after], sum)) in rows.into_iter().enumerate().rev() {
        slopes[index] = (sum - slopes[index + 1] * after) / at;
    }
    let cubic = |(index, chord): (usize, &Vec2)| {
        let (from, to, reach) = (fits[index], fits[index + 1], chord.length() / 3.0);
        CubicBez::new(from, from + slopes[index] * reach, to - slopes[index + 1] * reach, to)
    };
    chords.iter().enumerate().map(cubic).collect()
}
