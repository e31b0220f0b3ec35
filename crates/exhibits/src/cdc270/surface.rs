//! Ripples on a round pond, plotted as two families of curves with the hidden lines removed.

use super::bands::{Part, Point};

const CURVES: u32 = 49;
const SAMPLES: u32 = 240;
/// The pond's radius on the screen, and how far below the centre it lies.
const RADIUS: f64 = 1800.0;
const DROP: f64 = 330.0;
/// The sine and cosine of the angle from which it is seen, above the horizon, and of its turn about the vertical.
const ELEVATION: (f64, f64) = (0.5, 0.866);
const TURN: (f64, f64) = (0.6, 0.8);

/// The height at `radius` from the centre, in the pond's radii.
fn height(radius: f64) -> f64 {
    let phase = 17.3 * radius + 1e-9;
    0.85 * libm::sin(phase) / phase * (1.0 - 0.45 * radius)
}

/// The place on the screen of the pond's point `u`, `v`, unless a nearer ripple hides it.
fn project(u: f64, v: f64) -> Option<Point> {
    let (x, depth) = (u * TURN.1 - v * TURN.0, u * TURN.0 + v * TURN.1);
    let z = height((x * x + depth * depth).sqrt());
    let hides = |nearer: f64| {
        let radius = (x * x + (depth - nearer).powi(2)).sqrt();
        radius < 1.0 && height(radius) > z + nearer * ELEVATION.0 / ELEVATION.1
    };
    let hidden = (1..=100).map(|step| 1.5 * (f64::from(step) / 100.0).powi(2)).any(hides);
    (!hidden).then_some([RADIUS * x, RADIUS * (depth * ELEVATION.0 + z * ELEVATION.1) - DROP])
}

/// The curves for each of the two bands.
pub(super) fn curves() -> [Vec<Part>; 2] {
    [1, 2].map(|band| {
        let curve = |number: u32| {
            let across = 2.0 * f64::from(number) / f64::from(CURVES + 1) - 1.0;
            let reach = (1.0 - across * across).sqrt();
            let along = (0..=SAMPLES).map(|sample| reach * (2.0 * f64::from(sample) / f64::from(SAMPLES) - 1.0));
            let points: Vec<_> =
                along.map(|along| if band == 1 { project(along, across) } else { project(across, along) }).collect();
            let runs = points.split(Option::is_none).filter(|run| run.len() > 1);
            let lines = runs.map(|run| run.iter().flatten().copied().collect()).collect();
            Part { name: format!("Band {band}, curve {number}"), lines }
        };
        (1..=CURVES).map(curve).collect()
    })
}
