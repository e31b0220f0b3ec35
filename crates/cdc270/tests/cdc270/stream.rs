//! The builder, judged by where the emulated beam goes.

use std::f64::consts::{PI, TAU};

use beam::{Kind, Level, Stroke};
use cdc270::{Byte, Channel, Consoles, Stream, Until, font};
use proptest::prelude::*;

use crate::properties::config;
use crate::rig::*;

type Point = [f64; 2];

/// Console 1's strokes in the second revolution, after a stream that leaves the beam lit in a far corner.
fn draw(build: impl FnOnce(&mut Stream) -> &mut Stream) -> Vec<Stroke> {
    let mut stream = Stream::new();
    build(&mut stream);
    let mut system = showing(&stream.finish());
    system.load(19_980, &[start(0o10, 7), vec![0o4401]].concat());
    system.revolutions(1);
    let strokes = system.run_bytes(19_980).strokes;
    assert_eq!(system.status(0, 1) & 0o34, 0, "the beam is on, or an accumulator overflowed");
    strokes.into_iter().filter(|stroke| stroke.console == 1).collect()
}

fn gap(point: Point, [a, b]: [Point; 2]) -> f64 {
    let (way, to) = ([b[0] - a[0], b[1] - a[1]], [point[0] - a[0], point[1] - a[1]]);
    let along = ((to[0] * way[0] + to[1] * way[1]) / (way[0].powi(2) + way[1].powi(2)).max(1e-9)).clamp(0.0, 1.0);
    (to[0] - along * way[0]).hypot(to[1] - along * way[1])
}

/// The farthest that the beam strays from the figure, or that a vertex of the figure lies from the beam's path.
fn stray(strokes: &[Stroke], figure: &[Vec<Point>]) -> f64 {
    let path: Vec<[Point; 2]> = strokes.iter().map(|s| [s.from.map(f64::from), s.to.map(f64::from)]).collect();
    let edges: Vec<[Point; 2]> =
        figure.iter().flat_map(|line| line.windows(2).map(|pair| [pair[0], pair[1]])).collect();
    let farthest = |from: &[[Point; 2]], to: &[[Point; 2]]| {
        let nearest = |&point: &Point| to.iter().map(|&edge| gap(point, edge)).fold(f64::MAX, f64::min);
        from.iter().flatten().map(nearest).fold(0.0, f64::max)
    };
    farthest(&path, &edges).max(farthest(&edges, &path))
}

fn length(stroke: &Stroke) -> f32 {
    (stroke.to[0] - stroke.from[0]).hypot(stroke.to[1] - stroke.from[1])
}

fn ring(radius: f64, points: u32) -> Vec<Point> {
    let angles = (0..=points).map(|point| TAU * f64::from(point) / f64::from(points));
    angles.map(|angle| [radius * angle.cos(), radius * angle.sin()]).collect()
}

#[test]
fn position_is_the_example_of_appendix_d_with_its_sixteen_byte_times() {
    let mut stream = Stream::new();
    stream.position([-f64::from(0o1177), f64::from(0o1357)]);
    assert_eq!(stream.bytes(), [&[OFF, 0o4322, 0o3507, 0o2003, 0o1003][..], &[WAIT; 12]].concat());
}

#[test]
fn a_square_has_sharp_corners_and_even_sides() {
    let strokes = draw(|stream| stream.rectangle([-300.0, -300.0], [300.0, 300.0]));
    let corners = vec![[-300.0, -300.0], [300.0, -300.0], [300.0, 300.0], [-300.0, 300.0], [-300.0, -300.0]];
    assert!(stray(&strokes, &[corners]) < 1.0);
    assert_eq!(strokes.len(), 2400 / 12);
    assert!(strokes.iter().all(|stroke| (length(stroke) - 12.0).abs() < 1.5 && stroke.intensity == 1.0));
}

#[test]
fn a_nine_inch_circle_takes_a_hundred_vectors_at_pace_58() {
    let strokes = draw(|stream| stream.pace(58.0).circle([0.0; 2], 4.5 * 204.75));
    assert_eq!(strokes.len(), 100);
    assert!(stray(&strokes, &[ring(4.5 * 204.75, 360)]) < 4.5);
}

#[test]
fn small_circles_are_round_and_arcs_turn_either_way() {
    for radius in [4.0, 15.0, 60.0, 2040.0] {
        assert!(stray(&draw(|stream| stream.circle([0.0; 2], radius)), &[ring(radius, 360)]) < 2.0, "{radius}");
    }
    assert!(draw(|stream| stream.arc([0.0; 2], 100.0, 0.0, PI)).iter().all(|stroke| stroke.to[1] > -1.0));
    assert!(draw(|stream| stream.arc([0.0; 2], 100.0, 0.0, -PI)).iter().all(|stroke| stroke.to[1] < 1.0));
}

#[test]
fn a_finely_divided_curve_costs_only_its_length() {
    let strokes = draw(|stream| stream.polyline(&ring(300.0, 5000)));
    assert!(strokes.len() as f64 <= 1.1 * TAU * 300.0 / 12.0, "{}", strokes.len());
    assert!(stray(&strokes, &[ring(300.0, 360)]) < 1.5);
}

#[test]
fn dots_are_single_point_plots_and_do_not_darken_the_next_line() {
    let strokes = draw(|stream| stream.dot([100.0, -7.0]).dot([130.0, 5.0]).line_to([178.0, 5.0]));
    let kinds: Vec<Kind> = strokes.iter().map(|stroke| stroke.kind).collect();
    assert_eq!(kinds, [[Kind::Point; 2], [Kind::Vector; 2], [Kind::Vector; 2]].concat());
    assert!(stray(&strokes[..2], &[vec![[100.0, -7.0]; 2], vec![[130.0, 5.0]; 2]]) < 0.8);
}

#[test]
fn intensity_changes_in_the_middle_of_a_figure_without_a_gap() {
    let strokes = draw(|stream| stream.line([0.0; 2], [120.0, 0.0]).intensity(Level::Bright).line_to([120.0, 120.0]));
    assert!(stray(&strokes, &[vec![[0.0; 2], [120.0, 0.0], [120.0, 120.0]]]) < 1.0);
    assert_eq!(strokes.iter().map(|stroke| stroke.intensity).collect::<Vec<_>>(), [[1.0; 10], [2.0; 10]].concat());
}

#[test]
fn every_printable_character_has_a_shape_of_its_own_that_the_beam_follows() {
    let mut shapes = Vec::new();
    for character in ('!'..='~').chain("°⌀±".chars()) {
        let text = character.to_string();
        let shape = font::strokes(&text, 48.0);
        assert!(font::has(character) && !shapes.contains(&shape), "{character}");
        assert!(shape.iter().flatten().all(|&[x, y]| x >= -3.0 && x <= font::width(&text, 48.0) + 3.0 && y > -14.0));
        let stray = stray(&draw(|stream| stream.text([0.0; 2], 48.0, &text)), &shape);
        assert!(stray < 2.5, "{character} strays {stray}");
        shapes.push(shape);
    }
    assert!(!font::has('語') && !font::strokes("語", 48.0).is_empty());
    assert_eq!(font::width("111", 48.0), font::width("808", 48.0));
}

#[test]
fn small_text_takes_under_twenty_bytes_a_character() {
    let text = "THE QUICK BROWN FOX jumps over the lazy dog 0123456789";
    assert!(Stream::new().text([-1200.0, 0.0], 48.0, text).len() < 20 * text.len());
}

#[test]
fn ids_name_the_figure_before_them_even_at_the_end() {
    let mut stream = Stream::new();
    stream.circle([0.0; 2], 200.0).id(&[1, 0]).text([500.0, 0.0], 100.0, "HI").id(&[2]).id(&[3]);
    let mut system = showing(&stream.finish());
    for (x, ids) in [(200.0, 0o0001_0000), (500.0, 0o0002_0003)] {
        system.point_at(1, x, 20.0);
        assert_eq!(system.input(0o6021, 9).words[1..], [ids]);
    }
}

#[test]
fn a_hidden_figure_stays_hidden_however_far_it_moves_and_the_next_is_in_place() {
    let mut stream = Stream::new();
    stream.terminate(Consoles::except(2), Until::Reset).intensity(Level::Dim);
    stream.line([-1900.0, 256.0], [-1800.0, 256.0]).line([1800.0, 256.0], [1900.0, 256.0]);
    stream.position([1900.0, 512.0]).line_to([1800.0, 512.0]);
    let mut system = showing(&stream.finish());
    let capture = system.revolutions(1);
    for console in 1..=3 {
        let strokes: Vec<Stroke> = capture.strokes.iter().filter(|s| s.console == console).copied().collect();
        assert_eq!(strokes.len(), if console == 2 { 27 } else { 9 });
        assert!(stray(&strokes[strokes.len() - 9..], &[vec![[1900.0, 512.0], [1800.0, 512.0]]]) < 1.0);
        assert!(strokes.iter().all(|stroke| stroke.intensity == 0.5));
    }
    assert!(!system.busy());
}

#[test]
fn chain_and_next_sector_make_the_manuals_bytes() {
    assert_eq!(Stream::new().chain(Consoles::only(2), 4).bytes(), [0o0454, 0o0644]);
    assert_eq!(Stream::new().push(Byte::POINT).next_sector().bytes(), [&[POINT, WAIT][..], &[0; 1248]].concat());
}

proptest! {
    #![proptest_config(config(128))]

    #[test]
    fn the_beam_follows_any_lines_at_any_pace(
        figure in prop::collection::vec(prop::collection::vec([-1950.0..1950.0, -1950.0..1950.0], 2..4), 1..3),
        shrink in prop::sample::select(vec![1.0, 0.1, 0.02]),
        pace in 6.0..72.0,
    ) {
        let small = |line: &Vec<Point>| line.iter().map(|point| point.map(|value| value * shrink)).collect();
        let figure: Vec<Vec<Point>> = figure.iter().map(small).collect();
        let strokes = draw(|stream| figure.iter().fold(stream.pace(pace), |stream, line| stream.polyline(line)));
        prop_assert!(stray(&strokes, &figure) < 1.5 + pace / 7.0, "{}", stray(&strokes, &figure));
    }

    #[test]
    fn no_numbers_make_it_panic_run_away_or_overflow(numbers in prop::array::uniform6(prop_oneof![
        any::<f64>(), -3000.0..3000.0, Just(f64::NAN), Just(f64::INFINITY), Just(0.0), Just(2047.0),
    ])) {
        let [a, b, c, d, e, f] = numbers;
        let mut stream = Stream::new();
        stream.pace(a).line([a, b], [c, d]).arc([b, c], d, e, f).dot([e, f]).turned_text([c, d], e, f, "g\n%");
        prop_assert!(stream.len() < 200_000);
        draw(|stream| stream.polyline(&[[a, b], [c, d], [e, f]]));
    }
}
