//! "Console Display Operation", the summary table of bytes, and Appendices C and D.

use beam::{Capture, Kind, Level, Mark, Stroke, Time, Wants};
use cdc270::{BYTE_TIME, Byte, Consoles, REVOLUTION, Until};

use crate::rig::*;

fn strokes(bytes: &[u16]) -> Vec<Stroke> {
    let strokes = showing(bytes).revolutions(1).strokes;
    strokes.into_iter().filter(|stroke| stroke.console == 1).collect()
}

fn accumulators(bytes: &[u16]) -> [u16; 2] {
    let mut system = showing(bytes);
    system.revolutions(1);
    [system.status(2, 1), system.status(3, 1)]
}

#[test]
fn the_summary_table() {
    let (one, two, three) = (Consoles::only(1), Consoles::only(2), Consoles::only(3));
    for (bits, byte) in [
        (0o0000, Byte::Identification(0)),
        (0o0377, Byte::Identification(255)),
        (0o0401, Byte::Intensity { beam: false, level: Level::Dim }),
        (0o4402, Byte::Intensity { beam: true, level: Level::Normal }),
        (0o4404, Byte::Intensity { beam: true, level: Level::Bright }),
        (0o0430, Byte::Assignment { consoles: one, band: 0 }),
        (0o0453, Byte::Assignment { consoles: two, band: 3 }),
        (0o0515, Byte::Assignment { consoles: three, band: 5 }),
        (0o0621, Byte::Termination { consoles: one, until: Until::Reset }),
        (0o0642, Byte::Termination { consoles: two, until: Until::Sector }),
        (0o0704, Byte::Termination { consoles: three, until: Until::Index }),
        (0o4322, Byte::Reset { x: 0b1101, y: 0b0010 }),
        (0o1000, Byte::WAIT),
        (0o5000, Byte::POINT),
    ] {
        assert_eq!(Byte::decode(bits), byte);
    }
}

#[test]
fn every_byte_encodes_to_itself() {
    assert!((0..0o10000).all(|bits| Byte::decode(bits).encode() == bits));
}

#[test]
fn an_undefined_byte_does_nothing() {
    let undefined: Vec<u16> = (0..0o10000).filter(|&bits| matches!(Byte::decode(bits), Byte::Undefined(_))).collect();
    // Of the 512 control codes, 6 are intensities, 7 × 6 assignments and 7 × 3 terminations.
    assert_eq!(undefined.len(), 512 - 6 - 42 - 21);
    let mut system = showing(&[&[0o4404][..], &undefined, &[step(1, 2, 2), OFF]].concat());
    let capture = system.revolutions(1);
    assert_eq!(ends(&capture), [[1, 2]]);
    assert!(capture.strokes.iter().all(|stroke| stroke.intensity == 2.0));
    assert_eq!(capture.strokes.len(), 3 * (undefined.len() + 2));
    assert_eq!(system.status(0, 1), 0);
}

#[test]
fn appendix_d_step_by_step() {
    let mut system = showing(&[0o4322, 0o3507, 0o2003, 0o1003]);
    for expected in [[0o6400, 0o1000], [0o6600, 0o1340], [0o6600, 0o1354], [0o6600, 0o1357]] {
        assert!(system.run_bytes(1).strokes.is_empty());
        assert_eq!([system.status(2, 1), system.status(3, 1)], expected);
    }
}

#[test]
fn a_reset_clears_the_low_bits_and_keeps_the_beam_as_it_was() {
    assert_eq!(accumulators(&[step(7, 7, 6), OFF, reset(0o17, 0o10)]), [0o7400, 0o4000]);
    assert!(strokes(&[OFF, reset(1, 1)]).is_empty());
    let lit = strokes(&[0o4402, reset(1, 0), OFF]);
    assert_eq!((lit[1].from, lit[1].to), ([0.0, 0.0], [128.0, 0.0]));
}

#[test]
fn six_scale_factors_in_ones_complement() {
    for (factor, multiplier) in [(2, 1), (3, 2), (4, 4), (5, 8), (6, 16), (7, 32)] {
        for delta in (-7..=7).filter(|&delta| delta != 0) {
            let capture = showing(&[step(delta, -delta, factor), OFF]).revolutions(1);
            let distance = i32::from(delta) * multiplier;
            assert_eq!(ends(&capture), [[distance, -distance]]);
        }
    }
}

#[test]
fn the_carry_goes_end_around() {
    assert_eq!(accumulators(&[step(-3, 2, 2), step(5, -7, 2), OFF]), [0o0002, 0o7772]);
    assert_eq!(accumulators(&[step(3, 0, 2), step(-3, 0, 2), OFF]), [0o7777, 0o0000]);
}

#[test]
fn an_overflow_wraps_and_is_flagged_until_the_next_reset() {
    let (right, down) = (step(7, 0, 7) & 0o3777, step(0, -1, 2) & 0o3777);
    let mut system = showing(&[reset(7, 0o10), right, right, down, reset(0, 0)]);
    system.run_bytes(2);
    assert_eq!(system.status(0, 1), 0);
    system.run_bytes(1);
    // 1792 + 448 = 2240, which is 4300 in octal.
    assert_eq!((system.status(0, 1), system.status(2, 1)), (0o0020, 0o4300));
    system.run_bytes(1);
    assert_eq!((system.status(0, 1), system.status(3, 1)), (0o0030, 0o3777));
    system.run_bytes(1);
    assert_eq!(system.status(0, 1), 0);
}

#[test]
fn the_beam_covers_half_of_the_way_in_each_byte_time() {
    let path: Vec<f32> = strokes(&[step(1, 0, 7), 0, 0, 0, OFF]).iter().map(|stroke| stroke.to[0]).collect();
    assert_eq!(path, [16.0, 24.0, 28.0, 30.0]);
}

#[test]
fn sixteen_byte_times_settle_the_worst_reset_and_none_leave_a_trace() {
    let far = start(0o10, 0o10);
    let settled = strokes(&[&far[..], &start(7, 7), &[POINT, OFF]].concat());
    assert!(settled[0].from.iter().all(|value| (value - 1792.0).abs() < 0.1));
    let hasty = strokes(&[&far[..], &[reset(7, 7), 0o5377, 0o5377, OFF]].concat());
    assert!((hasty[0].from[0] - (1792.0 - 3839.0 / 2.0)).abs() < 0.1);
    assert!((hasty[1].to[0] - (1792.0 - 3839.0 / 8.0)).abs() < 0.1);
}

#[test]
fn a_hundred_vectors_make_a_round_nine_inch_circle() {
    // A plain list, with no look ahead: each byte goes as near to the next vertex as 8:1 or 16:1 allows.
    let (radius, mut at, mut bytes) = (4.5 * 204.75, [0_i16; 2], Vec::new());
    for vertex in 1..=200 {
        let (sin, cos) = (f64::from(vertex) * std::f64::consts::TAU / 100.0).sin_cos();
        let way = [radius * sin - f64::from(at[0]), radius * (1.0 - cos) - f64::from(at[1])];
        let (factor, scale) = if way.iter().all(|part| part.abs() < 60.0) { (5, 8) } else { (6, 16) };
        let deltas = way.map(|part| (part / f64::from(scale)).round() as i16);
        at = [at[0] + deltas[0] * scale, at[1] + deltas[1] * scale];
        bytes.push(step(deltas[0], deltas[1], factor));
    }
    bytes.push(OFF);
    let capture = showing(&bytes).revolutions(1);
    let spread = |points: &mut dyn Iterator<Item = [f64; 2]>| {
        let radii: Vec<f64> = points.skip(100).take(100).map(|[x, y]| x.hypot(y - radius)).collect();
        radii.iter().copied().fold(0.0, f64::max) - radii.iter().copied().fold(f64::MAX, f64::min)
    };
    let beam = spread(&mut capture.strokes.iter().map(|stroke| stroke.to.map(f64::from)));
    let registers = spread(&mut capture.elements.iter().map(|element| element.to.map(f64::from)));
    assert!(beam < 8.0 && beam < 0.75 * registers, "the beam strays {beam}, the accumulators {registers}");
}

#[test]
fn plus_zero_plots_a_point_and_the_next_move_is_dark() {
    let lit = strokes(&[POINT, step(1, 0, 2), step(1, 0, 2), OFF]);
    assert_eq!(lit.iter().map(|s| (s.address, s.kind)).collect::<Vec<_>>(), [(0, Kind::Point), (2, Kind::Vector)]);
    assert!(lit[0].intensity > 2.0 * lit[1].intensity);
    assert_eq!(strokes(&[POINT, reset(0, 1)]).len(), 1);
    assert_eq!(strokes(&[POINT, 0o0001]).len(), 1);
    assert!(strokes(&[WAIT]).is_empty());
}

#[test]
fn minus_zero_keeps_the_beam_on_at_normal_intensity() {
    let lit = strokes(&[0o5377, 0o0007, step(1, 0, 2), OFF]);
    assert_eq!(lit.iter().map(|s| (s.kind, s.intensity)).collect::<Vec<_>>(), [(Kind::Vector, 1.0); 3]);
    assert_eq!(lit[1].to, [0.0; 2]);
}

#[test]
fn intensity_is_half_normal_or_twice_until_changed() {
    let right = step(1, 0, 2);
    let lit = strokes(&[0o0401, right, reset(0, 0), 0o0404, right, 0o4402, OFF]);
    let expected = [(1, 0.5), (2, 0.5), (4, 2.0), (5, 1.0)];
    assert_eq!(lit.iter().map(|stroke| (stroke.address, stroke.intensity)).collect::<Vec<_>>(), expected);
}

#[test]
fn each_termination_hides_from_the_consoles_that_it_names() {
    for (bit, console) in [(0o020, 1), (0o040, 2), (0o100, 3)] {
        for (m, flag, seen) in [(1, 0o0400, vec![1, 2]), (2, 0o1000, vec![2]), (4, 0o2000, vec![])] {
            let mut system = showing(&[&[0o0600 | bit | m, step(4, 0, 7), OFF][..], &line(1)].concat());
            system.load(1250, &line(2));
            system.run_bytes(2);
            assert_eq!(system.status(0, console.into()), flag);
            system.run_bytes(19_998);
            system.load(0, &[&start(0, 0)[..], &[0o0600 | bit | m, step(4, 0, 7), OFF], &line(1)].concat());
            let capture = system.revolutions(1);
            for other in 1..=3 {
                assert_eq!(rows(&capture, other), if other == console { seen.clone() } else { vec![0, 1, 2] });
            }
        }
    }
}

#[test]
fn termination_turns_the_beam_off() {
    assert_eq!(strokes(&[step(1, 0, 2), 0o0624]).len(), 1);
}

#[test]
fn an_assignment_takes_effect_at_the_next_sector_for_its_console_only() {
    for (code, console) in [(0o0432, 1), (0o0452, 2), (0o0512, 3)] {
        let mut system = showing(&[&[code][..], &line(1)].concat());
        system.load(1250, &line(2));
        system.load(40_000, &line(3));
        system.load(41_250, &line(4));
        let capture = system.revolutions(1);
        for other in 1..=3 {
            assert_eq!(rows(&capture, other), if other == console { [1, 4] } else { [1, 2] });
        }
    }
}

#[test]
fn a_chain_of_bands_is_one_picture_at_a_lower_rate() {
    let mut system = showing(&[line(1), vec![0o0431, 0o0624]].concat());
    system.load(20_000, &[line(2), vec![0o0430, 0o0624]].concat());
    let capture = system.revolutions(5);
    assert_eq!(refreshes(&capture, 1), [0, 2, 4].map(|turn| REVOLUTION * turn));
    assert_eq!(refreshes(&capture, 2).len(), 5);
    let second = capture.strokes.iter().filter(|stroke| stroke.address == 20_018).map(|stroke| stroke.start);
    assert_eq!(second.collect::<Vec<_>>(), [1, 3].map(|turn| REVOLUTION * turn + BYTE_TIME * 18));
    assert!(capture.elements.iter().all(|element| element.address < 100));
}

#[test]
fn a_picture_is_complete_at_its_first_empty_sector_unless_more_may_come() {
    let idles = |capture: Capture, console| -> Vec<Time> {
        capture.marks.iter().filter(|mark| mark.0 == console && mark.2 == Mark::Idle).map(|mark| mark.1).collect()
    };
    let mut system = showing(&[0o0451]);
    system.load(3 * 1250, &line(1));
    system.load(20_000, &[0o0450]);
    let capture = system.revolutions(2);
    assert_eq!(idles(capture.clone(), 1), [BYTE_TIME * 5000, BYTE_TIME * 25_000]);
    assert_eq!(idles(capture, 2), [], "console 2 is on a chain");
    system.output(0o0011, &line(2));
    assert_eq!(idles(system.revolutions(3), 1), [BYTE_TIME * 85_000]);
}

#[test]
fn detail_shows_blanked_moves_and_fetches_but_not_the_empty_drum() {
    let mut capture = Capture::new(Wants::DETAIL);
    showing(&[OFF, reset(1, 0)]).run_until(REVOLUTION, &mut capture);
    assert_eq!((capture.strokes[0].to, capture.strokes[0].intensity), ([128.0, 0.0], 0.0));
    assert_eq!(capture.marks[1..3], [(1, Time::ZERO, Mark::Fetch(0)), (1, BYTE_TIME, Mark::Fetch(1))]);
    assert!(capture.marks.len() < 100);
}
