//! A four-engined jet of the 1960s, of our own design, seen from above with its nose up the screen.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::bands::{Part, Point};

const BODY: f64 = 120.0;
const TIP: f64 = 1560.0;
const ENGINES: [(f64, &str); 2] = [(560.0, "inboard"), (980.0, "outboard")];
const FRONT_SPAR: f64 = 0.16;
const REAR_SPAR: f64 = 0.68;

/// The point of the right wing at `x` that is `chord` of the way from the leading edge to the trailing edge.
fn wing(x: f64, chord: f64) -> Point {
    let leading = 520.0 - 0.64 * (x - BODY);
    let trailing = -130.0 - 0.385 * (x - 480.0).max(0.0);
    [x, leading + (trailing - leading) * chord]
}

/// The same, on the tailplane.
fn tail(x: f64, chord: f64) -> Point {
    let (leading, trailing) = (-780.0 - 0.74 * x, -1165.0 - 0.25 * x);
    [x, leading + (trailing - leading) * chord]
}

/// Half of the width of the fuselage.
fn body(y: f64) -> f64 {
    match y {
        1000.0.. => BODY * libm::pow((1.0 - ((y - 1000.0) / 400.0).powi(2)).max(0.0), 0.62),
        ..-480.0 => BODY * (1.0 - 0.86 * ((y + 480.0) / 780.0).powi(2)),
        _ => BODY,
    }
}

/// A line along the wing at one share of the chord, with its bend where the trailing edge has one.
fn span(from: f64, to: f64, chord: f64) -> Vec<Point> {
    [from, 480.0_f64.clamp(from.min(to), from.max(to)), to].map(|x| wing(x, chord)).into()
}

fn panel([inner, outer]: [f64; 2], [front, back]: [f64; 2]) -> Vec<Point> {
    [span(inner, outer, front), span(outer, inner, back), vec![wing(inner, front)]].concat()
}

fn ring([x, y]: Point, radius: f64) -> Vec<Point> {
    (0..=24)
        .map(|step| TAU * f64::from(step) / 24.0)
        .map(|angle| [x + radius * libm::cos(angle), y + radius * libm::sin(angle)])
        .collect()
}

fn mirrored(line: &[Point]) -> Vec<Point> {
    line.iter().map(|&[x, y]| [-x, y]).collect()
}

/// A part on the centre line.
fn single(name: &str, lines: Vec<Vec<Point>>) -> Vec<Part> {
    vec![Part { name: name.into(), lines }]
}

/// One part made of a right half and its mirror image.
fn symmetric(name: &str, right: Vec<Vec<Point>>) -> Vec<Part> {
    single(name, right.into_iter().flat_map(|line| [mirrored(&line), line]).collect())
}

/// A right-hand part and its twin.
fn pair(name: &str, right: Vec<Vec<Point>>) -> Vec<Part> {
    let left = right.iter().map(|line| mirrored(line)).collect();
    vec![Part { name: format!("Right {name}"), lines: right }, Part { name: format!("Left {name}"), lines: left }]
}

fn nacelle(x: f64) -> Vec<Vec<Point>> {
    let edge = wing(x, 0.0)[1];
    let side = [[30.0, 290.0], [42.0, 262.0], [46.0, 200.0], [42.0, 130.0], [26.0, 60.0]];
    let right = side.map(|[dx, dy]| [x + dx, edge + dy]);
    let left = side.map(|[dx, dy]| [x - dx, edge + dy]);
    let shell = right.into_iter().chain(left.into_iter().rev()).chain([right[0]]).collect();
    vec![shell, vec![[x - 9.0, edge + 60.0], [x, edge], [x + 9.0, edge + 60.0]]]
}

/// What every console sees.
pub(super) fn outline() -> Vec<Part> {
    let nose = (0..=24).map(|step| 1000.0 + 400.0 * libm::cos(FRAC_PI_2 * f64::from(step) / 24.0));
    let stations = nose.chain((0..=20).map(|step| -480.0 - 39.0 * f64::from(step)));
    let side = stations.map(|y| [body(y), y]).chain([[0.0, -1275.0]]).collect();
    let windscreen = vec![[0.0, 1290.0], [36.0, 1278.0], [66.0, 1222.0], [50.0, 1212.0], [28.0, 1246.0], [0.0, 1254.0]];
    let tip = [[TIP + 14.0, wing(TIP, 0.3)[1]], [TIP + 14.0, wing(TIP, 1.0)[1] - 5.0]];
    let mut parts = vec![
        symmetric("Fuselage", vec![side]),
        symmetric("Windscreen", vec![windscreen]),
        pair("wing", vec![[&[wing(BODY, 0.0), wing(TIP, 0.0)], &tip[..], &span(TIP, BODY, 1.0)].concat()]),
        pair("tailplane", vec![vec![tail(93.0, 0.0), tail(560.0, 0.0), tail(560.0, 1.0), tail(37.0, 1.0)]]),
        symmetric("Fin", vec![vec![[0.0, -720.0], [11.0, -860.0], [12.0, -1000.0], [0.0, -1240.0]]]),
    ];
    parts.extend(ENGINES.map(|(x, place)| pair(&format!("{place} engine"), nacelle(x))));
    parts.into_iter().flatten().collect()
}

/// What only some consoles see, in the order of [`LAYERS`](super::bands::LAYERS).
pub(super) fn layers() -> [Vec<Part>; 3] {
    [structure(), fuel(), controls()].map(|parts| parts.into_iter().flatten().collect())
}

fn structure() -> Vec<Vec<Part>> {
    let ribs = (0..15).map(|rib| 210.0 + 94.0 * f64::from(rib)).map(|x| vec![wing(x, FRONT_SPAR), wing(x, REAR_SPAR)]);
    let frames = |first: f64, count: u8| {
        (0..count).map(|frame| first - 80.0 * f64::from(frame)).map(|y| vec![[-body(y), y], [body(y), y]]).collect()
    };
    let (front, rear) = (wing(BODY, FRONT_SPAR), wing(BODY, REAR_SPAR));
    let [left_front, left_rear] = [front, rear].map(|[x, y]| [-x, y]);
    let tail_ribs = [170.0, 270.0, 370.0, 470.0].map(|x| vec![tail(x, 0.2), tail(x, 0.66)]);
    let tail_spars = [0.2, 0.66].map(|chord| vec![tail(70.0, chord), tail(560.0, chord)]);
    vec![
        pair("front spar", vec![span(BODY, TIP, FRONT_SPAR)]),
        pair("rear spar", vec![span(BODY, TIP, REAR_SPAR)]),
        pair("wing ribs", ribs.collect()),
        single("Centre wing box", vec![vec![front, left_front, rear, left_rear, front]]),
        single("Forward frames", frames(1140.0, 9)),
        single("Aft frames", frames(-10.0, 9)),
        pair("tailplane box", [&tail_spars[..], &tail_ribs].concat()),
    ]
}

fn fuel() -> Vec<Vec<Part>> {
    let tank = |name, ends: [f64; 2]| pair(name, vec![panel(ends, [0.2, 0.66])]);
    let (manifold, pumps) = (0.52, [300.0, 800.0, 1260.0]);
    let feed = |x: f64| vec![wing(x, manifold), [x, wing(x, 0.0)[1] + 170.0]];
    let valve = wing(BODY, manifold)[1];
    let bow_tie = vec![
        [-34.0, valve - 24.0],
        [34.0, valve + 24.0],
        [34.0, valve - 24.0],
        [-34.0, valve + 24.0],
        [-34.0, valve - 24.0],
    ];
    let pump = |x: f64| [ring(wing(x, 0.36), 22.0), vec![[x, wing(x, 0.36)[1] - 22.0], wing(x, manifold)]];
    vec![
        symmetric("Centre tank", vec![vec![[0.0, 390.0], [92.0, 390.0], [92.0, 70.0], [0.0, 70.0]]]),
        tank("inboard main tank", [160.0, 660.0]),
        tank("outboard main tank", [700.0, 1120.0]),
        tank("reserve tank", [1160.0, 1440.0]),
        pair("boost pumps", pumps.into_iter().flat_map(pump).collect()),
        pair("fuel manifold", vec![[vec![[34.0, valve]], span(BODY, pumps[2], manifold)].concat()]),
        single("Crossfeed valve", vec![bow_tie]),
        pair("engine feed lines", ENGINES.map(|(x, _)| feed(x)).into()),
    ]
}

fn controls() -> Vec<Vec<Part>> {
    let (cable, pulley) = (0.56, [60.0, wing(BODY, 0.56)[1]]);
    let aileron_cable = [vec![[60.0, 1120.0], pulley], span(BODY, 1300.0, cable), vec![wing(1300.0, 0.7)]].concat();
    let elevator_cable =
        vec![[24.0, 1120.0], [24.0, tail(200.0, 0.45)[1] + 40.0], tail(200.0, 0.45), tail(200.0, 0.68)];
    let hinged = |[inner, outer]: [f64; 2], front| {
        [vec![wing(inner, 1.0)], span(inner, outer, front), vec![wing(outer, 1.0)]].concat()
    };
    let slat =
        |[inner, outer]: [f64; 2]| [vec![wing(inner, 0.0)], span(inner, outer, 0.14), vec![wing(outer, 0.0)]].concat();
    vec![
        symmetric("Control columns", vec![ring([42.0, 1146.0], 22.0), vec![[24.0, 1120.0], [60.0, 1120.0]]]),
        pair("aileron cables", vec![aileron_cable, ring(pulley, 16.0)]),
        pair("elevator cables", vec![elevator_cable]),
        pair("aileron", vec![hinged([1110.0, 1500.0], 0.7)]),
        pair("inboard flap", vec![hinged([150.0, 470.0], 0.74)]),
        pair("outboard flap", vec![hinged([510.0, 1070.0], 0.74)]),
        pair("slats", [[170.0, 500.0], [620.0, 920.0], [1040.0, 1500.0]].map(slat).into()),
        pair("elevator", vec![vec![tail(90.0, 1.0), tail(90.0, 0.68), tail(530.0, 0.68), tail(530.0, 1.0)]]),
    ]
}
