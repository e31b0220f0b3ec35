//! The lines on the pad, and the part of the buffer program that shows them.

use std::sync::Arc;

use ibm2250::Order;
use serde::{Deserialize, Serialize};

use super::PROGRAM;
use crate::ibm2250::list::{List, Point};

/// What one stroke of the pen made: two points or more, joined in turn.
pub(super) type Figure = Arc<[Point]>;

/// The buffer would hold twice as many, but by now the picture flickers badly.
pub(super) const MOST_POINTS: usize = 2400;

/// The lower left and upper right corners of the frame that the buffer program's MARGIN draws.
const FRAME: [Point; 2] = [[12, 72], [1011, 932]];

/// How much drawing to do between two looks for the pen, and how long the buffer program's PAUSE takes.
const TRACKING_INTERVAL_US: u32 = 4200;
/// The beam's time before it comes to the drawing.
const MARGIN_US: u32 = 2400;
/// Pauses fill the 25 ms refresh up to here. The rest is left for searching.
const FILLED_US: u32 = 22_500;

/// Cheap to clone, since undo and the debugger keep many.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Drawing(Arc<Vec<Figure>>);

/// A drawing as the buffer holds it.
#[derive(Default)]
pub(super) struct Displayed {
    pub list: List,
    /// The address at which each figure ends.
    ends: Vec<u16>,
}

impl Displayed {
    /// Which figure has the data at `address`.
    pub(super) fn figure_at(&self, address: u16) -> Option<usize> {
        self.ends.iter().position(|&end| (PROGRAM.at("DRAWING")..end).contains(&address))
    }
}

impl Drawing {
    pub(super) fn new(figures: Vec<Figure>) -> Self {
        Self(Arc::new(figures))
    }

    pub(super) fn has_room_for(&self, points: usize) -> bool {
        self.0.iter().map(|figure| figure.len()).sum::<usize>() + points <= MOST_POINTS
    }

    /// The first figure that no pen could have made.
    pub(super) fn first_unsound(&self) -> Option<usize> {
        self.0.iter().position(|figure| figure.len() < 2 || figure.as_flattened().iter().any(|&axis| axis > 1023))
    }

    pub(super) fn with(&self, figure: Figure) -> Self {
        Self::new(self.0.iter().cloned().chain([figure]).collect())
    }

    pub(super) fn without(&self, index: usize) -> Self {
        Self::new(self.0.iter().enumerate().filter(|&(i, _)| i != index).map(|(_, figure)| figure.clone()).collect())
    }

    /// The figure that passes nearest to `point`, if it comes within `reach`.
    pub(super) fn nearest_figure(&self, point: Point, reach: f32) -> Option<usize> {
        let lines =
            self.0.iter().enumerate().flat_map(|(index, figure)| figure.windows(2).map(move |ends| (index, ends)));
        nearest(lines.map(|(index, ends)| (index, distance_to_line(point, ends[0], ends[1]))), reach)
    }

    /// The end of a figure that is within `reach` of `point`, so that lines meet exactly; or else `point`.
    pub(super) fn snap(&self, point: Point, reach: f32) -> Point {
        let ends = self.0.iter().flat_map(|figure| [figure[0], figure[figure.len() - 1]]);
        nearest(ends.map(|end| (end, distance(end, point))), reach).unwrap_or(point)
    }

    /// The orders for it and for a stroke that is `unfinished`. With `tracking`, they look for the pen at even times.
    pub(super) fn display(&self, unfinished: &[Point], tracking: bool) -> Displayed {
        let mut shown = Displayed { list: List::at(PROGRAM.at("DRAWING")), ends: Vec::new() };
        let (list, mut beam) = (&mut shown.list, None::<Point>);
        let (mut elapsed, mut tracked) = (MARGIN_US, 0);
        for figure in self.0.iter().map(|figure| &figure[..]).chain([unfinished]) {
            for line in figure.windows(2) {
                if tracking && elapsed - tracked > TRACKING_INTERVAL_US {
                    call(list, "TRACK");
                    (tracked, beam) = (elapsed, None);
                }
                for (point, lit) in [(line[0], false), (line[1], true)] {
                    if lit || beam != Some(point) {
                        list.vector(point, lit);
                        elapsed += vector_us(beam.unwrap_or([512; 2]), point);
                        beam = Some(point);
                    }
                }
            }
            shown.ends.push(list.address());
        }
        if tracking {
            call(list, "TRACK");
            for _ in 0..FILLED_US.saturating_sub(elapsed) / TRACKING_INTERVAL_US {
                call(list, "PAUSE");
            }
        }
        list.order(Order::Gtru(PROGRAM.at("DRAWN")));
        shown
    }
}

/// A line is cut where it crosses the frame, and a freehand stroke runs along it. What is all outside is nothing.
pub(super) fn within_frame(stroke: &[Point]) -> Vec<Point> {
    let clamped = |point: Point| [0, 1].map(|axis| point[axis].clamp(FRAME[0][axis], FRAME[1][axis]));
    let &[from, to] = stroke else {
        let is_seen = stroke.iter().any(|&point| clamped(point) == point);
        return stroke.iter().filter(|_| is_seen).map(|&point| clamped(point)).collect();
    };
    let (start, end) = (from.map(f32::from), to.map(f32::from));
    let (mut enters, mut leaves) = (0.0_f32, 1.0_f32);
    for axis in 0..2 {
        if from[axis] != to[axis] {
            let [a, b] = FRAME.map(|corner| (f32::from(corner[axis]) - start[axis]) / (end[axis] - start[axis]));
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        } else if clamped(from)[axis] != from[axis] {
            return Vec::new();
        }
    }
    let at = |part: f32| clamped([0, 1].map(|axis| (start[axis] + part * (end[axis] - start[axis])).round() as u16));
    if enters < leaves { vec![at(enters), at(leaves)] } else { Vec::new() }
}

fn call(list: &mut List, subroutine: &str) {
    let back = list.address() + Order::Gmva(0, 0).length() + Order::Gtru(0).length();
    list.order(Order::Gmva(PROGRAM.at("RETURN") + 2, back));
    list.order(Order::Gtru(PROGRAM.at(subroutine)));
}

/// About how long an absolute vector takes, from the manual's Table 3.
fn vector_us(from: Point, to: Point) -> u32 {
    let length = from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1]));
    (8 + u32::from(length) / 11).max(13)
}

fn nearest<T>(candidates: impl Iterator<Item = (T, f32)>, reach: f32) -> Option<T> {
    candidates.filter(|candidate| candidate.1 <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|found| found.0)
}

pub(super) fn distance(a: Point, b: Point) -> f32 {
    distance_to_line(a, b, b)
}

fn distance_to_line(point: Point, from: Point, to: Point) -> f32 {
    let offset = |p: Point| [0, 1].map(|axis| f32::from(p[axis]) - f32::from(from[axis]));
    let ([x, y], [dx, dy]) = (offset(point), offset(to));
    let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
    ((x - along * dx).powi(2) + (y - along * dy).powi(2)).sqrt()
}
