use std::collections::BTreeSet;

use beam::{Capture, Dark, Mark, Stroke, Time};
use link::{Clock, Options, Session};
use serde_json::json;

/// On the right front spar, the outer wall of the right inboard main tank, and the left aileron's hinge.
const LAYER_SPOTS: [[f32; 2]; 3] = [[1000.0, -89.0], [660.0, 20.0], [-1300.0, -382.0]];
const ON_FUSELAGE: [f32; 2] = [120.0, 660.0];
const IN_TWO_BANDS_BUTTON: [f32; 2] = [-790.0, 946.0];

fn started() -> Session {
    exhibit("airliner")
}

fn exhibit(name: &str) -> Session {
    let mut session = Session::new(crate::find(name).unwrap().machine(&Options::default()).unwrap(), Clock::Stepped);
    wait(&mut session, 500);
    session
}

fn wait(session: &mut Session, ms: u64) {
    session.advance(session.now() + Time::from_ms(ms), &mut Dark);
}

fn watch(session: &mut Session) -> Capture {
    let mut capture = Capture::default();
    session.advance(session.now() + Time::from_ms(200), &mut capture);
    capture
}

fn strokes(capture: &Capture, console: u8) -> impl Iterator<Item = &Stroke> {
    capture.strokes.iter().filter(move |stroke| stroke.console == console)
}

/// The highest intensity that `console` has at a place, or 0.
fn light(capture: &Capture, console: u8, [x, y]: [f32; 2]) -> f32 {
    let seen =
        strokes(capture, console).filter(|stroke| beam::Pen::at(x, y, true).sees_line(3.0, stroke.from, stroke.to));
    seen.map(|stroke| stroke.intensity).fold(0.0, f32::max)
}

fn layers(capture: &Capture, console: u8) -> [bool; 3] {
    LAYER_SPOTS.map(|spot| light(capture, console, spot) > 0.0)
}

fn bands(capture: &Capture, console: u8) -> Vec<u32> {
    strokes(capture, console).map(|stroke| stroke.address / 20_000).collect::<BTreeSet<_>>().into_iter().collect()
}

/// The shortest click that the page can make.
fn click(session: &mut Session, console: u8, [x, y]: [f32; 2]) {
    for switch in [true, false] {
        session.call("pen", json!({"console": console, "x": x, "y": y, "switch": switch, "glide_us": 0})).unwrap();
    }
}

#[test]
fn three_consoles_on_one_band_see_different_things() {
    let capture = watch(&mut started());
    for console in 1..=3 {
        assert_eq!(bands(&capture, console), [0]);
        assert_eq!(layers(&capture, console), [1, 2, 3].map(|own| own == console));
        assert_eq!(light(&capture, console, ON_FUSELAGE), 1.0);
    }
}

#[test]
fn latched_keys_choose_one_consoles_layers() {
    let mut session = started();
    for key in ["K3", "K4", "K5"] {
        session.call("key", json!({"console": 2, "key": key})).unwrap();
    }
    wait(&mut session, 200);
    let capture = watch(&mut session);
    assert_eq!([layers(&capture, 1), layers(&capture, 2)], [[true, false, false], [true, false, true]]);
    assert_eq!(session.call("panel", json!({"console": 2})).unwrap()["host"]["lit"], json!(["K3", "K5"]));
}

#[test]
fn the_keys_work_again_after_a_master_clear() {
    let mut session = started();
    session.call("reset", json!({})).unwrap();
    wait(&mut session, 500);
    session.call("key", json!({"key": "K4"})).unwrap();
    wait(&mut session, 200);
    assert_eq!(layers(&watch(&mut session), 1), [true, true, false]);
}

#[test]
fn a_fault_is_cleared_and_changes_only_its_own_consoles_caption() {
    let mut session = started();
    let caption = |capture: &Capture, console| -> Vec<_> {
        let below = strokes(capture, console).filter(|stroke| stroke.to[1] < -1400.0);
        below.map(|stroke| stroke.address).collect::<BTreeSet<_>>().into_iter().collect()
    };
    let before = watch(&mut session);
    session.call("fault", json!({"console": 2, "kind": "power"})).unwrap();
    wait(&mut session, 200);
    let after = watch(&mut session);
    assert_eq!([1, 2, 3].map(|console| caption(&before, console) == caption(&after, console)), [true, false, true]);
    assert_eq!(session.call("panel", json!({"console": 2})).unwrap()["power"], false);
}

#[test]
fn two_pens_pick_at_once_each_for_its_own_console_and_accept_clears() {
    let mut session = started();
    click(&mut session, 2, LAYER_SPOTS[1]);
    click(&mut session, 3, ON_FUSELAGE);
    // Console 1 cannot see the tank, so neither can its pen.
    click(&mut session, 1, LAYER_SPOTS[1]);
    wait(&mut session, 400);
    let capture = watch(&mut session);
    assert_eq!([1, 2, 3].map(|console| light(&capture, console, LAYER_SPOTS[1])), [0.0, 2.0, 0.0]);
    assert_eq!([1, 2, 3].map(|console| light(&capture, console, ON_FUSELAGE)), [1.0, 1.0, 2.0]);

    session.call("key", json!({"console": 2, "key": "K1"})).unwrap();
    wait(&mut session, 200);
    assert_eq!(light(&watch(&mut session), 2, LAYER_SPOTS[1]), 1.0);
}

#[test]
fn the_light_button_chains_two_bands_at_fifteen_frames_a_second() {
    let mut session = started();
    click(&mut session, 3, IN_TWO_BANDS_BUTTON);
    wait(&mut session, 300);
    let capture = watch(&mut session);
    let refreshes = |console| capture.marks.iter().filter(|mark| mark.0 == console && mark.2 == Mark::Refresh).count();
    assert_eq!((bands(&capture, 3), refreshes(3)), (vec![1, 2], 3));
    assert_eq!((bands(&capture, 1), refreshes(1)), (vec![0], 6));

    session.call("restart", json!({})).unwrap();
    wait(&mut session, 500);
    assert_eq!(bands(&watch(&mut session), 3), [0]);
}

#[test]
fn the_nine_inch_circle_is_a_hundred_vectors_and_round() {
    let capture = watch(&mut exhibit("beam"));
    let off_circle = |[x, y]: [f32; 2]| (x.hypot(y - 480.0) - 4.5 * 204.75).abs();
    let on_circle = strokes(&capture, 1).filter(|stroke| off_circle(stroke.from).max(off_circle(stroke.to)) < 4.0);
    assert_eq!(on_circle.map(|stroke| stroke.address).collect::<BTreeSet<_>>().len(), 100);
}

#[test]
fn each_byte_time_in_the_dark_halves_the_settling_trace() {
    let capture = watch(&mut exhibit("beam"));
    for (x, wait) in [(-511.0, 0), (-255.0, 1), (0.0, 2), (256.0, 4), (512.0, 16)] {
        let starts = strokes(&capture, 1).map(|stroke| stroke.from);
        let column = starts.filter(|from| (from[0] - x).abs() < 1.0 && (-1350.0..-760.0).contains(&from[1]));
        let length = -767.0 - column.map(|from| from[1]).reduce(f32::min).unwrap();
        // The reset byte's own time takes the beam half of the 1,024 units.
        assert!((length - 512.0 / 2.0_f32.powi(wait)).abs() < 0.5, "{length} after {wait}");
    }
}
