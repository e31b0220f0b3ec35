//! Finding the curves that are near a place, within a limit on the work.

use std::cell::Cell;

use drawing::{Rect, Vec2};

use super::{Curve, TOUCHING};
use crate::{Result, refuse};

const BRANCHES: usize = 8;
/// How many boxes may be looked at, in all searches together.
const MOST_LOOKS: usize = 20_000_000;

/// Boxes round runs of curves, and round runs of those. Curves that follow each other are mostly near each other.
pub(crate) struct Index {
    curves: Vec<Curve>,
    /// The curves' own boxes first.
    levels: Vec<Vec<Rect>>,
    looks: Cell<usize>,
}

impl Index {
    pub(crate) fn new(curves: Vec<Curve>) -> Self {
        let own = curves.iter().map(|curve| curve.bounds().inflate(TOUCHING, TOUCHING)).collect();
        let above = |boxes: &Vec<Rect>| {
            let around = |run: &[Rect]| run.iter().fold(run[0], |all, one| all.union(*one));
            (boxes.len() > BRANCHES).then(|| boxes.chunks(BRANCHES).map(around).collect())
        };
        Self { levels: std::iter::successors(Some(own), above).collect(), curves, looks: Cell::new(0) }
    }

    pub(super) fn curves(&self) -> &[Curve] {
        &self.curves
    }

    /// Visits the curves whose boxes are `wanted`, until `visit` gives true. Returns whether it did.
    fn search(&self, wanted: impl Fn(Rect) -> bool, mut visit: impl FnMut(usize, Curve) -> bool) -> Result<bool> {
        let mut open = vec![(self.levels.len() - 1, 0)];
        while let Some((level, first)) = open.pop() {
            self.looks.set(self.looks.get() + BRANCHES);
            if self.looks.get() > MOST_LOOKS {
                return refuse("the drawing is too intricate there: hide some of it");
            }
            let run = (first..).zip(self.levels[level][first..].iter().take(BRANCHES));
            for (index, _) in run.filter(|(_, bounds)| wanted(**bounds)) {
                if level > 0 {
                    open.push((level - 1, index * BRANCHES));
                } else if visit(index, self.curves[index]) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Where the curves meet `curve`, as the number of each and the fraction of `curve`.
    pub(super) fn meetings(&self, curve: Curve) -> Result<Vec<(usize, f64)>> {
        let (bounds, mut found) = (curve.bounds(), Vec::new());
        self.search(
            |its| its.overlaps(bounds),
            |index, other| {
                let on_both = curve.meetings(other).into_iter().filter(|&point| curve.distance(point) <= TOUCHING);
                found.extend(on_both.map(|point| (index, curve.fraction(point).clamp(0.0, 1.0))));
                false
            },
        )?;
        Ok(found)
    }

    /// Whether any of the curves, which like `piece` are straight, comes within `reach` of it.
    pub(super) fn has_any_within(&self, reach: f64, piece: Curve) -> Result<bool> {
        let own = piece.bounds();
        let gap = |it: Rect| {
            Vec2::new((it.x0 - own.x1).max(own.x0 - it.x1).max(0.0), (it.y0 - own.y1).max(own.y0 - it.y1).max(0.0))
        };
        let ends_near = |a: Curve, b: Curve| b.distance(a.at(0.0)).min(b.distance(a.at(1.0))) < reach;
        let straddles = |a: Curve, b: Curve| b.leftward(a.at(0.0)) * b.leftward(a.at(1.0)) < 0.0;
        let is_near =
            |it| ends_near(it, piece) || ends_near(piece, it) || (straddles(it, piece) && straddles(piece, it));
        self.search(|bounds| gap(bounds).length() < reach, |_, curve| is_near(curve))
    }
}
