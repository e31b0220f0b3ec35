//! Puts lines on the grid with as few corners as a tolerance allows, and draws nothing twice.

use std::collections::HashSet;

use kurbo::{Line, ParamCurveNearest, Point};

use crate::figure::{Figure, Spot, spot};
use crate::fit::Picture;

/// A line is simplified in stretches of this many points, which keeps the worst case linear.
const STRETCH: usize = 1024;
/// A longer line is cut up, so that part of it can be left out.
const MOST_SPOTS: usize = 128;

pub(crate) fn figures(picture: &Picture, tolerance: f64) -> Vec<Figure> {
    let (mut figures, mut drawn) = (Vec::new(), HashSet::new());
    let mut specks = Vec::new();
    for line in &picture.lines {
        let mut spots = corners(line, tolerance);
        spots.dedup();
        if let [only] = spots[..] {
            specks.push(Figure::Dot(only));
        }
        let mut run: Vec<Spot> = Vec::new();
        for pair in spots.windows(2) {
            let is_new = drawn.insert([pair[0].min(pair[1]), pair[0].max(pair[1])]);
            if !run.is_empty() && (!is_new || run.len() == MOST_SPOTS) {
                figures.push(Figure::Line(std::mem::take(&mut run)));
            }
            if is_new {
                run.pop();
                run.extend(pair);
            }
        }
        if !run.is_empty() {
            figures.push(Figure::Line(run));
        }
    }
    let mut seen = HashSet::new();
    figures.extend(picture.figures.iter().chain(&specks).filter(|&figure| seen.insert(figure)).cloned());
    figures
}

/// Douglas and Peucker's method.
fn corners(line: &[Point], tolerance: f64) -> Vec<Spot> {
    let last = line.len() - 1;
    let mut pending: Vec<usize> = (STRETCH..last).step_by(STRETCH).chain([last]).collect();
    pending.reverse();
    let (mut from, mut kept) = (0, vec![0]);
    while let Some(&to) = pending.last() {
        if let Some(index) = farthest_stray(line, from, to, tolerance) {
            pending.push(index);
            continue;
        }
        // A chord that is parallel to a side splits it anywhere, and that corner is not needed.
        while let [.., before, _] = kept[..]
            && to - before <= STRETCH
            && farthest_stray(line, before, to, tolerance).is_none()
        {
            kept.pop();
        }
        kept.push(to);
        from = to;
        pending.pop();
    }
    kept.into_iter().map(|index| spot(line[index])).collect()
}

/// The point between two others that is farthest from their chord, if it is beyond the tolerance.
fn farthest_stray(line: &[Point], from: usize, to: usize, tolerance: f64) -> Option<usize> {
    let chord = Line::new(line[from], line[to]);
    let strays = (from + 1..to).map(|index| (index, chord.nearest(line[index], 0.0).distance_sq));
    strays.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|stray| stray.1 > tolerance * tolerance).map(|stray| stray.0)
}
