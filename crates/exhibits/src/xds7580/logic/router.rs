//! Lays the wires along the grid with a maze router. Nothing is forbidden, only costly, so every wire finds a way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;

use super::circuit::{Circuit, GRID, Pin};
use crate::xds7580::{Point, plus};

const COLUMNS: RangeInclusive<i32> = 1..=63;
const ROWS: RangeInclusive<i32> = 10..=59;
const NODES: usize = 64 * 64;

// Costs, where one step along the grid is 2.
const STEP: u32 = 2;
const BESIDE_PART: u32 = 1;
const CROSSING: u32 = 4;
const BEND: u32 = 10;
/// Along or round a corner on another signal's wire, which would look like a connection.
const TOUCHING: u32 = 200;
const THROUGH_PART: u32 = 400;

#[derive(Debug, PartialEq)]
pub(super) struct Wire {
    pub driver: usize,
    pub to: Pin,
    /// Its ends and corners, from the driver's side.
    pub points: Vec<Point>,
    /// It begins on an earlier wire of the same signal.
    pub branches: bool,
}

/// A node of the grid, and the axis along which a wire passes it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Track(Point, usize);

impl Track {
    fn index(self) -> usize {
        2 * node(self.0) + self.1
    }
}

fn node([column, row]: Point) -> usize {
    (row * 64 + column) as usize
}

struct Board {
    obstacles: Vec<u32>,
    /// By track: the part whose signal is on it.
    signals: Vec<Option<usize>>,
}

impl Board {
    fn new(circuit: &Circuit) -> Self {
        let mut board = Self { obstacles: vec![0; NODES], signals: vec![None; 2 * NODES] };
        for (index, part) in circuit.parts.iter().enumerate() {
            let (middle, top) = (part.at.map(|axis| axis / GRID), if part.name.is_empty() { 2 } else { 4 });
            for [across, up] in (-4..=4_i32).flat_map(|across| (-2..=top).map(move |up| [across, up])) {
                let cost = if across.abs() < 4 { THROUGH_PART } else { BESIDE_PART };
                board.obstacles[node(plus(middle, [across, up]))] += cost;
            }
            for pin in circuit.pins(index) {
                let signal = pin.input.map_or(Some(index), |input| part.inputs[input]).unwrap_or(usize::MAX);
                let tip = circuit.tip(pin).map(|axis| axis / GRID);
                (0..2).for_each(|axis| board.signals[Track(tip, axis).index()] = Some(signal));
            }
        }
        board
    }

    fn is_foreign(&self, track: Track, signal: usize) -> bool {
        self.signals[track.index()].is_some_and(|other| other != signal)
    }

    fn cost(&self, from: Track, to: Track, signal: usize) -> u32 {
        let foreign = |at, axis| u32::from(self.is_foreign(Track(at, axis), signal));
        let bend = if from.1 == to.1 { 0 } else { BEND + TOUCHING * foreign(from.0, to.1) };
        STEP + bend + self.obstacles[node(to.0)] + TOUCHING * foreign(to.0, to.1) + CROSSING * foreign(to.0, 1 - to.1)
    }

    /// The cheapest way from any of `starts` to `goal`, by A*.
    fn search(&self, starts: &[Track], goal: Point, signal: usize) -> Vec<Track> {
        let estimate = |Track([x, y], _)| STEP * (x.abs_diff(goal[0]) + y.abs_diff(goal[1]));
        let mut came_from = vec![None; 2 * NODES];
        let mut queue: BinaryHeap<_> =
            starts.iter().map(|&start| Reverse((estimate(start), 0, start, start))).collect();
        while let Some(Reverse((_, cost, track, previous))) = queue.pop() {
            if came_from[track.index()].is_some() {
                continue;
            }
            came_from[track.index()] = Some(previous);
            if track.0 == goal {
                let back = |track: &Track| came_from[track.index()].filter(|previous| previous != track);
                return std::iter::successors(Some(track), back).collect::<Vec<_>>().into_iter().rev().collect();
            }
            for (step, axis) in [([1, 0], 0), ([-1, 0], 0), ([0, 1], 1), ([0, -1], 1)] {
                let next = Track(plus(track.0, step), axis);
                if COLUMNS.contains(&next.0[0]) && ROWS.contains(&next.0[1]) && came_from[next.index()].is_none() {
                    // A pin is horizontal, so coming to it vertically is one more bend.
                    let cost = cost + self.cost(track, next, signal) + BEND * u32::from(next == Track(goal, 1));
                    queue.push(Reverse((cost + estimate(next), cost, next, track)));
                }
            }
        }
        unreachable!("every pin is on the grid")
    }
}

/// A wire for each input that has a driver.
pub(super) fn route(circuit: &Circuit) -> Vec<Wire> {
    let (mut board, mut wires) = (Board::new(circuit), Vec::new());
    let on_grid = |pin| circuit.tip(pin).map(|axis| axis / GRID);
    for driver in 0..circuit.parts.len() {
        let pins = (0..circuit.parts.len()).flat_map(|part| circuit.pins(part));
        let loads = pins.filter(|pin| pin.input.is_some_and(|n| circuit.parts[pin.part].inputs[n] == Some(driver)));
        let mut tree = vec![Track(on_grid(Pin { part: driver, input: None }), 0)];
        for (count, to) in loads.enumerate() {
            let mut path = board.search(&tree, on_grid(to), driver);
            // To spare a bend it may have run back along its own signal, and the junction is where it leaves that.
            path.drain(..path.iter().take_while(|track| tree.iter().any(|old| old.0 == track.0)).count() - 1);
            let mut points = vec![path[0].0];
            for pair in path.windows(2) {
                let (from, next) = (pair[0], pair[1]);
                board.signals[Track(from.0, next.1).index()] = Some(driver);
                board.signals[next.index()] = Some(driver);
                if from.1 != next.1 && points.last() != Some(&from.0) {
                    points.push(from.0);
                }
                if !board.is_foreign(Track(next.0, 1 - next.1), driver) {
                    tree.push(next);
                }
            }
            points.push(on_grid(to));
            let points = points.into_iter().map(|point| point.map(|axis| axis * GRID)).collect();
            wires.push(Wire { driver, to, points, branches: count > 0 });
        }
    }
    wires
}
