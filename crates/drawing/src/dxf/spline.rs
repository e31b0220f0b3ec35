//! Splines as polylines.

use kurbo::{CubicBez, ParamCurve, Point, Vec2};

use super::Outcome;
use super::groups::Groups;
use super::view::View;
use crate::Warnings;
use crate::outline::{self, Budget, FLATNESS};

const MAX_DEGREE: usize = 15;
/// Knots may be out of order by this part of their range, even if the file gives no tolerance.
const KNOT_NOISE: f64 = 1e-7;

/// By its control points, or else by the points that it was fitted through.
#[derive(Default)]
pub(super) struct Spline {
    pub(super) degree: usize,
    pub(super) knots: Vec<f64>,
    pub(super) knot_tolerance: f64,
    pub(super) controls: Vec<Point>,
    pub(super) weights: Vec<f64>,
    pub(super) fits: Vec<Point>,
    /// At its two ends; zero for none.
    pub(super) tangents: [Vec2; 2],
    pub(super) closed: bool,
}

impl Spline {
    pub(super) fn of(own: Groups, view: View) -> Self {
        let [controls, fits] = [10, 11].map(|code| own.points(code).map(|at| view.point(at)).collect());
        let [knots, weights] = [40, 41].map(|code| own.numbers(code).collect());
        let (degree, tangents) =
            (own.get(71).unwrap_or(3.0) as usize, [12, 13].map(|code| view.vector(own.point(code))));
        let (knot_tolerance, closed) = (own.number(42), own.integer(70) & 1 != 0);
        Self { degree, knots, knot_tolerance, controls, weights, fits, tangents, closed }
    }

    /// Without their noise, or evenly spaced if the file has none; `None` if they do not suit the control points.
    fn sound_knots(&self) -> Option<Vec<f64>> {
        let spans = self
            .controls
            .len()
            .checked_sub(self.degree)
            .filter(|&spans| spans > 0 && (1..=MAX_DEGREE).contains(&self.degree))?;
        let (mut knots, count) = (self.knots.clone(), self.controls.len() + self.degree + 1);
        if knots.is_empty() && self.fits.is_empty() {
            knots.extend((0..count).map(|index| index.saturating_sub(self.degree).min(spans) as f64));
        }
        let noise = (knots.last()? - knots.first()?).abs() * KNOT_NOISE;
        for index in 1..knots.len() {
            if (-self.knot_tolerance.max(noise)..=noise / 1e4).contains(&(knots[index] - knots[index - 1])) {
                knots[index] = knots[index - 1];
            }
        }
        (knots.len() == count && knots.is_sorted()).then_some(knots)
    }

    pub(super) fn points(&self, budget: &mut Budget, warnings: &mut Warnings) -> Outcome<Vec<Point>> {
        let bounds = outline::around(self.controls.iter().chain(&self.fits).copied());
        let tolerance = bounds.map_or(0.0, |bounds| bounds.size().max_side() * FLATNESS);
        let mut points = Vec::new();
        let mut follow = |curve: &dyn Fn(f64) -> Point, from: f64, to: f64| {
            let before = points.len();
            points.extend(points.is_empty().then(|| curve(from)));
            divide(curve, [from, to], tolerance, 0, &mut points);
            budget.work((points.len() - before) * (8 + self.degree.min(MAX_DEGREE).pow(2)), "splines")?;
            budget.foresee(0, points.len())
        };
        if let Some(knots) = self.sound_knots() {
            for span in (self.degree..self.controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
                follow(&|t| de_boor(self, &knots, span, t), knots[span], knots[span + 1])?;
            }
        } else {
            let mut fits = self.fits.clone();
            fits.extend(fits.first().copied().filter(|_| self.closed));
            fits.dedup();
            // A closed one is fitted some way further round at each end, so that it closes smoothly.
            let (sides, lap) = (fits.len().saturating_sub(1), if self.closed && fits.len() > 3 { 12 } else { 0 });
            if lap > 0 {
                fits = (0..=sides + 2 * lap).map(|index| fits[(index + lap * (sides - 1)) % sides]).collect();
            }
            for cubic in through(&fits, self.tangents).into_iter().skip(lap).take(sides) {
                follow(&|t| cubic.eval(t), 0.0, 1.0)?;
            }
        }
        match &mut points[..] {
            [first, .., last] if first.distance(*last) < tolerance / 100.0 => *last = *first,
            [] => warnings.count("damaged splines left out"),
            _ => {}
        }
        Ok(points)
    }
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
fn de_boor(spline: &Spline, knots: &[f64], span: usize, t: f64) -> Point {
    let (degree, controls) = (spline.degree, &spline.controls);
    let first = span - degree;
    let mut weighted = [(Vec2::ZERO, 0.0); MAX_DEGREE + 1];
    for (slot, index) in weighted.iter_mut().zip(first..=span) {
        let weight = spline.weights.get(index).copied().filter(|weight| *weight > 0.0).unwrap_or(1.0);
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
