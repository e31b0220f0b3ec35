//! The drawing that the pad opens with: a suspension bridge in perspective, under a sky that is left for the visitor.

use std::f64::consts::PI;

use super::drawing::{Drawing, Figure};
use crate::ibm2250::list::Point;

/// The inside of the frame.
const LEFT: f64 = 12.0;
const RIGHT: f64 = 1011.0;
const HORIZON: f64 = 330.0;

/// The bridge's own measures: along it from the near tower, across it from its middle, and up from the water.
const SPAN: f64 = 620.0;
const SIDE_SPAN: f64 = 240.0;
const HALF_WIDTH: f64 = 20.0;
const DECK: f64 = 66.0;
const TOWER: f64 = 236.0;
const PANEL: f64 = 20.0;

pub(super) fn drawing() -> Drawing {
    let mut sheet = Sheet::default();
    deck(&mut sheet);
    cables(&mut sheet);
    for along in [0.0, SPAN] {
        tower(&mut sheet, along);
    }
    sunset(&mut sheet);
    boat(&mut sheet);
    Drawing::new(sheet.0)
}

#[derive(Default)]
struct Sheet(Vec<Figure>);

impl Sheet {
    /// Adds a figure that runs from left to right where it crosses the frame, and cuts it there.
    fn add(&mut self, points: impl IntoIterator<Item = [f64; 2]>) {
        let points: Vec<[f64; 2]> = points.into_iter().collect();
        let mut figure: Vec<Point> = Vec::new();
        for line in points.windows(2).filter(|line| line[1][0] >= LEFT && line[0][0] <= RIGHT) {
            let slope = (line[1][1] - line[0][1]) / (line[1][0] - line[0][0]);
            figure.extend(line.iter().map(|&[x, y]| {
                let inside = x.clamp(LEFT, RIGHT);
                [inside, if inside == x { y } else { y + (inside - x) * slope }].map(|n| n.round() as u16)
            }));
        }
        figure.dedup();
        if figure.len() > 1 {
            self.0.push(figure.into());
        }
    }
}

/// Where a point of the bridge appears, seen from a boat off the near tower.
fn see(along: f64, across: f64, up: f64) -> [f64; 2] {
    const FOCUS: f64 = 1000.0;
    const EYE: f64 = 40.0;
    let (sine, cosine) = libm::sincos(0.86);
    let (x, depth) = (along * cosine - across * sine - 125.0, along * sine + across * cosine + 450.0);
    [512.0 + FOCUS * x / depth, HORIZON + FOCUS * (up - EYE) / depth]
}

/// The places along the bridge where hangers meet the deck.
fn panels() -> impl Iterator<Item = f64> {
    (0..=((SPAN + 2.0 * SIDE_SPAN) / PANEL) as u16).map(|n| f64::from(n) * PANEL - SIDE_SPAN)
}

fn deck(sheet: &mut Sheet) {
    const DEPTH: f64 = 8.0;
    for (across, up) in [(-HALF_WIDTH, DECK), (-HALF_WIDTH, DECK - DEPTH), (HALF_WIDTH, DECK - DEPTH)] {
        sheet.add([-SIDE_SPAN, SPAN + SIDE_SPAN].map(|along| see(along, across, up)));
    }
    let truss = |along: f64| [see(along, -HALF_WIDTH, DECK), see(along + PANEL / 2.0, -HALF_WIDTH, DECK - DEPTH)];
    sheet.add(panels().filter(|&along| along < SPAN + SIDE_SPAN).flat_map(truss));
}

fn cables(sheet: &mut Sheet) {
    let height = |along: f64| {
        let outside = (-along).max(along - SPAN) / SIDE_SPAN;
        let rise = if outside > 0.0 {
            (1.0 - outside) * (1.0 - 0.4 * outside)
        } else {
            0.07 + 0.93 * (2.0 * along / SPAN - 1.0).powi(2)
        };
        DECK + (TOWER - DECK) * rise
    };
    for across in [-HALF_WIDTH, HALF_WIDTH] {
        sheet.add(panels().map(|along| see(along, across, height(along))));
    }
    for along in panels().filter(|&along| along != 0.0 && along != SPAN) {
        sheet.add([DECK, height(along)].map(|up| see(along, -HALF_WIDTH, up)));
    }
}

fn tower(sheet: &mut Sheet, along: f64) {
    const PIER: f64 = 9.0;
    const TOP: f64 = TOWER + 6.0;
    for leg in [-HALF_WIDTH, HALF_WIDTH] {
        let edge = |side: f64, up: f64| see(along, leg + side * (5.0 - 2.5 * up / TOP), up);
        sheet.add([edge(1.0, PIER), edge(1.0, TOP), edge(-1.0, TOP), edge(-1.0, PIER)]);
    }
    let inner = HALF_WIDTH - 3.5;
    let at = |side: f64, up: f64| see(along, side * inner, up);
    for (low, high) in [(PIER + 3.0, 52.0), (92.0, 128.0), (128.0, 164.0), (164.0, 200.0), (200.0, TOWER)] {
        sheet.add([at(1.0, low), at(-1.0, high), at(1.0, high), at(-1.0, low)]);
    }
    sheet.add([at(1.0, 92.0), at(-1.0, 92.0)]);
    let corners = [(-9.0, 30.0), (-9.0, -30.0), (9.0, -30.0)];
    let [top, foot] = [PIER, 0.0].map(|up| corners.map(|(by, across)| see(along + by, across, up)));
    sheet.add([top[1], top[0], foot[0], foot[1], foot[2], top[2], top[1], foot[1]]);
}

fn sunset(sheet: &mut Sheet) {
    const SUN: f64 = 868.0;
    const SUN_HEIGHT: f64 = 600.0;
    let around = |radius: f64, turn: f64| {
        [SUN + radius * libm::cos(turn * 2.0 * PI), SUN_HEIGHT + 50.0 + radius * libm::sin(turn * 2.0 * PI)]
    };
    sheet.add((0..=36).map(|n| around(44.0, f64::from(n) / 36.0)));
    for n in 0..16 {
        sheet.add([56.0, if n % 2 == 0 { 88.0 } else { 72.0 }].map(|radius| around(radius, f64::from(n) / 16.0)));
    }
    sheet.add([[LEFT, HORIZON], [RIGHT, HORIZON]]);

    // Ripples, which grow toward the eye.
    let ripples = [
        [60, 296],
        [400, 300],
        [560, 284],
        [880, 290],
        [90, 200],
        [330, 176],
        [850, 226],
        [140, 116],
        [420, 108],
        [830, 122],
    ];
    for [x, y] in ripples.map(|place| place.map(f64::from)) {
        let size = (HORIZON + 60.0 - y) / 70.0;
        let wave = |n: f64| [x + 2.5 * size * n, y + 2.0 * size * (1.0 - libm::sin(n * PI / 4.0).abs())];
        sheet.add((0..=12).map(f64::from).map(wave));
    }
    for (x, y, size) in [(560.0, 720.0, 5.0), (625.0, 765.0, 4.0), (650.0, 700.0, 3.0)] {
        let gull = [(-5.0, 0.6), (-3.0, 1.8), (-1.4, 1.5), (0.0, 0.0), (1.4, 1.7), (3.0, 2.3), (5.0, 1.4)];
        sheet.add(gull.map(|(dx, dy)| [x + size * dx, y + size * dy]));
    }
}

fn boat(sheet: &mut Sheet) {
    let parts: [&[(i8, i8)]; 4] = [
        &[(-62, 16), (70, 20), (52, 2), (44, 0), (-50, 0), (-62, 16)],
        &[(6, 18), (6, 127), (-10, 121), (6, 116)],
        &[(1, 110), (-22, 78), (-42, 48), (-54, 26), (1, 28), (1, 110)],
        &[(11, 108), (36, 76), (54, 48), (66, 25), (12, 27), (17, 66), (11, 108)],
    ];
    for part in parts {
        sheet.add(part.iter().map(|&(x, y)| [680.0 + f64::from(x), 140.0 + f64::from(y)]));
    }
}
