use std::f64::consts::TAU;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// Half a unit of simplifying, and the rounding of corners and of the pieces between them.
const TOLERANCE: f64 = 2.0;

#[track_caller]
fn assert_draws(import: &Import, expected: &[Line]) {
    let lit = shown(import).lit;
    let (extra, missing) = (stray(&lit, expected), stray(expected, &lit));
    assert!(extra < TOLERANCE && missing < TOLERANCE, "{extra} too much, {missing} too little:\n{}", import.source);
}

fn curve(at: impl Fn(f64) -> (f64, f64)) -> Vec<Line> {
    chain(&(0..=200).map(|step| at(f64::from(step) / 200.0)).collect::<Vec<_>>())
}

#[test]
fn lines_circles_arcs_curves_and_dots_are_drawn_where_the_drawing_has_them() {
    let body = r#"<circle cx="300" cy="700" r="200"/><ellipse cx="700" cy="200" rx="150" ry="40"/>
        <path d="M600 800 a100 100 0 0 0 100 -100"/><path d="M100 100 Q300 500 500 100"/>
        <path d="M900 900 h0" stroke-linecap="round"/><polygon points="800,500 812,503 805,520"/>"#;
    let expected = [
        frame(),
        curve(|t| (300.0 + 200.0 * (TAU * t).cos(), 700.0 + 200.0 * (TAU * t).sin())),
        curve(|t| (700.0 + 150.0 * (TAU * t).cos(), 200.0 + 40.0 * (TAU * t).sin())),
        curve(|t| (600.0 + 100.0 * (TAU * t / 4.0).cos(), 700.0 + 100.0 * (TAU * t / 4.0).sin())),
        curve(|t| (100.0 + 400.0 * t, 100.0 + 800.0 * t * (1.0 - t))),
        chain(&[(900.0, 900.0); 2]),
        chain(&[(800.0, 500.0), (812.0, 503.0), (805.0, 520.0), (800.0, 500.0)]),
    ];
    for device in VECTOR {
        let import = imported(&format!("{FRAME}{body}"), device);
        assert_eq!(import.warnings, [""; 0]);
        assert_draws(&import, &expected.concat());
    }
}

#[test]
fn a_dxf_of_any_size_and_place_fills_the_screen_the_right_way_up() {
    for (scale, offset) in [(1e-6, 0.0), (1.0, 5e6), (3e4, -1e7)] {
        let lines = [frame(), chain(&[(0.0, 980.0), (300.0, 500.0)])].concat();
        let entity = |Line { p0, p1 }: &Line| {
            let [a, b, c, d] = [p0.x, p0.y, p1.x, p1.y].map(|value| value * scale + offset);
            format!("0\nLINE\n10\n{a}\n20\n{b}\n11\n{c}\n21\n{d}\n")
        };
        let dxf =
            format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", String::from_iter(lines.iter().map(entity)));
        for device in VECTOR {
            assert_draws(&import::import("PLAN.DXF", dxf.as_bytes(), device, None).unwrap(), &lines);
        }
    }
}

#[test]
fn a_circle_fills_the_round_tube_and_a_wide_drawing_keeps_its_shape() {
    assert!(imported(r#"<circle cx="3" cy="4" r="1"/>"#, Device::Cdc270).source.contains("CIRCLE  0,0,1960"));
    let wide = chain(&[(0.0, 392.0), (980.0, 392.0), (980.0, 588.0), (0.0, 588.0), (0.0, 392.0)]);
    assert_draws(&imported(r#"<rect width="50" height="10"/>"#, Device::Ibm2250), &wide);
}

#[test]
fn a_dashed_line_has_gaps() {
    for device in VECTOR {
        let lit = shown(&imported(&format!(r#"{FRAME}<path d="M90 490 H890" stroke-dasharray="9 5"/>"#), device)).lit;
        let inside = |line: &Line| line.p0.distance(Point::new(490.0, 490.0)) < 450.0;
        let dashes: Vec<Line> = lit.into_iter().filter(inside).collect();
        assert!(stray(&dashes, &chain(&[(90.0, 490.0), (890.0, 490.0)])) < TOLERANCE);
        assert!((400.0..600.0).contains(&length(&dashes)), "{device}: {}", length(&dashes));
    }
}

#[test]
fn lettering_stands_where_it_did_by_the_character_generator_or_by_strokes() {
    // The font's capitals are 0.7 of its size.
    for (text, size, generated) in [("MONA'S &amp; DONNA", 35, true), ("It’s small", 30, false), ("HUGE", 200, false)]
    {
        let body = format!(
            r#"{FRAME}<text transform="matrix(1 0 0 -1 490 400)" text-anchor="middle" font-size="{size}" fill="black">{text}</text>"#
        );
        for device in VECTOR {
            let import = imported(&body, device);
            if device != Device::Cdc270 {
                assert_eq!(import.source.contains("'MONA''S && DONNA'"), generated, "{device} {text}");
            }
            let ends = shown(&import).lit.into_iter().flat_map(|line| [line.p0, line.p1]);
            let inner = ends.filter(|end| (end.x - 490.0).abs().max((end.y - 490.0).abs()) < 480.0);
            let bounds = inner.map(|end| kurbo::Rect::from_points(end, end)).reduce(|a, b| a.union(b)).unwrap();
            let height = bounds.height() / (0.7 * f64::from(size));
            assert!((bounds.center().x - 490.0).abs() < 4.0 && (bounds.y0 - 400.0).abs() < 2.0, "{device}: {bounds:?}");
            assert!((0.7..1.2).contains(&height), "{device} {text}: {height}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..ProptestConfig::default()
    })]

    /// Steps of every size, so that each encoding follows each other.
    #[test]
    fn any_lines_and_dots_are_drawn_as_they_are(
        steps in vec((0..4, prop_oneof![Just(14.0), Just(70.0), Just(400.0)], -1.0..1.0, -1.0..1.0), 1..40),
    ) {
        let (mut at, mut lines) = (Point::new(490.0, 490.0), frame());
        for (kind, reach, dx, dy) in steps {
            let to = [at.x + reach * dx, at.y + reach * dy].map(|value: f64| value.clamp(0.0, 980.0));
            let from = std::mem::replace(&mut at, Point::new(to[0], to[1]));
            lines.extend([None, Some(Line::new(at, at))].get(kind as usize).copied().unwrap_or(Some(Line::new(from, at))));
        }
        let body = format!(r#"<g stroke-linecap="round">{}</g>"#, markup(&lines));
        for device in VECTOR {
            assert_draws(&imported(&body, device), &lines);
        }
    }
}
