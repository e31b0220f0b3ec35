//! Finding and following the pen ("Controls").

use serde_json::json;

use crate::operator::{Operator, assert_has, distance, line, place};

#[test]
fn a_touch_in_the_dark_is_found_anywhere_in_the_frame() {
    let mut operator = Operator::new();
    operator.keys(&["K8", "K18"]);
    for step in 0..40 {
        let at = [f64::from(step * 977 % 2800) - 1400.0, f64::from(step * 1453 % 2800) - 1400.0];
        operator.click(at);
        let cross = place(&operator.state()["cross"]);
        let found = operator.on_tube(cross);
        assert!(distance(found, at) <= 4.0, "{at:?} was found at {found:?}");
    }
}

#[test]
fn the_cross_rests_at_the_upper_left_until_it_is_used() {
    let mut operator = Operator::new();
    let is_there = |operator: &mut Operator| {
        operator.strokes().iter().any(|([x, y], _)| (-1400.0..-1300.0).contains(x) && (1300.0..1400.0).contains(y))
    };
    assert!(is_there(&mut operator));
    operator.touch([10.0, 10.0]);
    assert!(!is_there(&mut operator));
    operator.keys(&["K2"]);
    assert!(is_there(&mut operator));
}

#[test]
fn the_cross_follows_a_slow_hand_and_a_fast_one() {
    for ms in [900, 300, 60] {
        let mut operator = Operator::new();
        let path = [[-150.0, -100.0], [140.0, 120.0]].map(|at| operator.on_tube(at));
        operator.sweep(&path, ms);
        operator.keys(&["K1"]);
        assert_has(&operator.entities()[0], line([-150.0, -100.0], [140.0, 120.0]));
    }
}

#[test]
fn a_drag_ends_where_the_switch_opens_even_if_the_hand_never_rests() {
    let mut operator = Operator::new();
    let [from, to] = [[-40.0, 0.0], [60.0, 30.0]].map(|at| operator.on_tube(at));
    operator.pen(from, true, 0);
    operator.wait(80);
    operator.pen(to, true, 200);
    operator.wait(200);
    operator.pen(to, false, 0);
    operator.wait(200);
    operator.keys(&["K1"]);
    assert_has(&operator.entities()[0], line([-40.0, 0.0], [60.0, 30.0]));
}

#[test]
fn the_lp_key_does_for_the_switch() {
    let mut operator = Operator::new();
    let at = operator.on_tube([30.0, 40.0]);
    operator.pen(at, false, 0);
    operator.keys(&["K8", "LP", "LP", "K1"]);
    assert_has(&operator.entities()[0], json!({"type": "dot", "at": [30.0, 40.0]}));
}

#[test]
fn a_pick_reads_the_address_from_the_id_bytes() {
    let mut operator = Operator::new();
    operator.add(json!([line([-50.0, 20.0], [50.0, 20.0]), line([-50.0, -20.0], [50.0, -20.0])]));
    operator.keys(&["K11"]);
    operator.touch([10.0, -20.0]);
    assert_eq!(operator.state()["picks"], json!([2]));
    let log = operator.call("log", json!({})).to_string();
    assert!(log.contains("ID 000 000 002"), "{log}");
}
