//! Cutting figures to the frame, and into dashes.

use std::f64::consts::{FRAC_PI_2, TAU};

use drawing::{Arc, Point, Rect};

/// Points nearer together than this are one to the beam.
const GRAIN: f64 = 1.5;

/// The part of a line that is in `window`, as fractions of its length.
fn span(from: Point, to: Point, window: Rect) -> Option<(f64, f64)> {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for (start, way, low, high) in
        [(from.x, to.x - from.x, window.x0, window.x1), (from.y, to.y - from.y, window.y0, window.y1)]
    {
        if way != 0.0 {
            let (a, b) = ((low - start) / way, (high - start) / way);
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        } else if start < low || start > high {
            return None;
        }
    }
    (enters <= leaves).then_some((enters, leaves))
}

/// Visits each unbroken part of a polyline that is in `window`.
pub(super) fn runs(points: impl IntoIterator<Item = Point>, window: Rect, mut visit: impl FnMut(&[Point])) {
    let mut points = points.into_iter().peekable();
    let Some(mut from) = points.next() else { return };
    let mut run = Vec::new();
    while let Some(to) = points.next() {
        let is_last = points.peek().is_none();
        if !is_last && from.distance_squared(to) < GRAIN * GRAIN {
            continue;
        }
        let inside = span(from, to, window);
        if let Some((enters, leaves)) = inside {
            run.extend(run.is_empty().then(|| from.lerp(to, enters)));
            run.push(from.lerp(to, leaves));
        }
        if !run.is_empty() && (is_last || inside.is_none_or(|(_, leaves)| leaves < 1.0)) {
            visit(&run);
            run.clear();
        }
        from = to;
    }
}

/// The parts of an arc that are in `window`. They are found exactly, since the circle may be vastly larger than the tube.
pub(super) fn arcs(arc: Arc, window: Rect) -> Vec<Arc> {
    let reaches =
        [window.x1 - arc.centre.x, window.y1 - arc.centre.y, arc.centre.x - window.x0, arc.centre.y - window.y0];
    let mut cuts = vec![0.0, arc.sweep];
    for (reach, side) in reaches.into_iter().zip(0..).filter(|(reach, _)| reach.abs() < arc.radius) {
        let (facing, spread) = (f64::from(side) * FRAC_PI_2 - arc.start, libm::acos(reach / arc.radius));
        cuts.extend(
            [facing - spread, facing + spread]
                .map(|cut| cut.rem_euclid(TAU))
                .into_iter()
                .filter(|&cut| cut < arc.sweep),
        );
    }
    cuts.sort_by(f64::total_cmp);
    let parts = cuts.array_windows().map(|[from, to]| Arc { start: arc.start + from, sweep: to - from, ..arc });
    parts.filter(|part| window.contains(part.at(0.5))).collect()
}

/// Visits the lit pieces of a run. The pattern is stretched so that both ends are lit.
pub(super) fn dashes(run: &[Point], pattern: &[f64], mut visit: impl FnMut(&[Point])) {
    let length: f64 = run.array_windows().map(|[from, to]| from.distance(*to)).sum();
    let period: f64 = pattern.iter().sum();
    let repeats = ((length - pattern[0]) / period).round();
    if repeats < 1.0 {
        return visit(run);
    }
    let stretch = length / (repeats * period + pattern[0]);
    let (mut dash, mut index, mut left) = (vec![run[0]], 0, pattern[0] * stretch);
    for &[mut from, to] in run.array_windows() {
        while from.distance(to) > left + GRAIN / 100.0 {
            from = from.lerp(to, left / from.distance(to));
            dash.push(from);
            if index % 2 == 0 {
                visit(&dash);
            }
            (dash, index) = (vec![from], index + 1);
            left = pattern[index % pattern.len()] * stretch;
        }
        left -= from.distance(to);
        dash.push(to);
    }
    if index % 2 == 0 {
        visit(&dash);
    }
}
