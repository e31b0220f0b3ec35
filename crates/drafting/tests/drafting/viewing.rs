//! The frame, zoom and large drawings ("Data Display Facility").

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::operator::{Operator, Place, Source, circle, distance, line, place};

/// Rows of 100 small circles, all in the frame.
fn circles(count: u32) -> Value {
    (0..count).map(|n| circle([f64::from(n % 100) * 3.4 - 170.0, f64::from(n / 100) * 3.4 - 170.0], 1.5)).collect()
}

#[test]
fn the_frames_are_14_by_14_and_11_by_17_inches_or_as_dragged() {
    let mut operator = Operator::new();
    // There are 4,095 units in 20 inches.
    assert_eq!(operator.state()["view"]["frame"]["half"], json!([1433, 1433]));
    operator.buttons(&["MORE", "11X17"]);
    assert_eq!(operator.state()["view"]["frame"]["half"], json!([1740, 1126]));
    operator.buttons(&["FRAME"]);
    operator.sweep(&[[-200.0, -100.0], [800.0, 500.0]], 300);
    let frame = operator.state()["view"]["frame"].clone();
    for (found, wanted) in [(&frame["centre"], [300, 200]), (&frame["half"], [500, 300])] {
        assert!((0..2).all(|axis| (found[axis].as_i64().unwrap() - wanted[axis]).abs() <= 4), "{frame}");
    }
}

/// The labels that can be reached, all of which must be on the tube, clear of the frame and clear of each other.
fn reachable(operator: &mut Operator) -> BTreeSet<String> {
    let mut labels = BTreeSet::new();
    loop {
        let (state, count) = (operator.state(), labels.len());
        let [centre, half] = ["centre", "half"].map(|name| place(&state["view"]["frame"][name]));
        let mut places = Vec::<Place>::new();
        for control in state["controls"].as_array().unwrap() {
            let at @ [x, y] = ["x", "y"].map(|axis| control[axis].as_f64().unwrap());
            let is_outside = (x - centre[0]).abs() > half[0] + 50.0 || (y - centre[1]).abs() > half[1] + 56.0;
            assert!(x.hypot(y) < 1990.0 && is_outside, "{control} with {}", state["view"]);
            assert!(places.iter().all(|&other| distance(other, at) > 110.0), "{control}");
            places.push(at);
            labels.insert(control["label"].as_str().unwrap().to_owned());
        }
        if !labels.remove("NEXT") || labels.len() == count {
            return labels;
        }
        operator.call("draft_press", json!({"button": "NEXT"}));
    }
}

#[test]
fn every_control_is_on_the_tube_and_outside_the_frame_whatever_the_frame() {
    for words in [&["line"][..], &["value"], &["search"], &["x"]] {
        let mut operator = Operator::new();
        operator.enter(words);
        let all = reachable(&mut operator);
        for (centre, half) in [
            ([0, 0], [1740, 1126]),
            ([0, 0], [1480, 1330]),
            ([0, 0], [900, 2040]),
            ([0, 0], [1700, 1500]),
            ([0, 0], [2047, 1650]),
            ([900, -900], [1100, 1100]),
            ([0, 1700], [1, 1]),
        ] {
            operator.call("draft_view", json!({"frame": {"centre": centre, "half": half}}));
            assert_eq!(reachable(&mut operator), all, "{centre:?} {half:?}");
        }
    }
}

#[test]
fn the_cross_is_always_within_the_frame() {
    let mut operator = Operator::new();
    operator.enter(&["line", "100,100"]);
    for half in [2000, 1433, 300, 40] {
        operator.call("draft_view", json!({"zoom": 16, "frame": {"centre": [0, 0], "half": [half, half]}}));
        operator.wait(200);
        let inside = |&([x, y], _): &(Place, u32)| x.abs().max(y.abs()) < f64::from(half - 20) && x.hypot(y) < 2040.0;
        assert!(operator.strokes().iter().any(inside), "{half}");
    }
}

#[test]
fn the_drawing_is_clipped_to_the_frame_at_any_zoom() {
    let mut operator = Operator::new();
    let outside = |operator: &mut Operator| {
        let is_beside = |x: f64, y: f64| x.abs().max(y.abs()) > 1440.0 && y.abs() < 1440.0;
        operator.strokes().into_iter().filter(|&([x, y], _)| is_beside(x, y)).count()
    };
    let controls = outside(&mut operator);
    operator.add(json!([line([-9e6, -3e6], [9e6, 3e6]), circle([0.0, -1e6], 1e6), circle([0.0, 0.0], 200.0)]));
    for zoom in [0, 3, 40, 100] {
        operator.call("draft_view", json!({"zoom": zoom}));
        operator.wait(100);
        assert_eq!(outside(&mut operator), controls, "at zoom {zoom}");
        assert_eq!(operator.light_at([0.0, 0.0]), Some(Source::Drum));
    }
}

#[test]
fn zoom_pan_and_fit_move_the_view_and_not_the_drawing() {
    let mut operator = Operator::new();
    operator.add(json!([circle([20.0, 0.0], 10.0)]));
    let before = operator.entities();
    operator.buttons(&["ZOOM +", "ZOOM +", "PAN"]);
    assert_eq!(operator.state()["status"], "DRAWING   MM   2:1");
    operator.drag([0.0, 0.0], [-40.0, 20.0]);
    let [x, y] = operator.on_tube([40.0, -20.0]);
    assert!(x.hypot(y) < 8.0, "{x} {y}");
    operator.keys(&["K20", "K23", "K1"]);
    let [rim, _] = operator.on_tube([30.0, 0.0]);
    assert!((1200.0..1433.0).contains(&rim), "{rim}");
    assert_eq!(operator.entities(), before);
}

#[test]
fn a_drawing_that_overflows_its_band_chains_to_others_and_gives_them_back() {
    let mut operator = Operator::new();
    operator.add(circles(900));
    operator.wait(500);
    let panel = operator.call("panel", json!({}));
    assert_eq!((&panel["bands"], &panel["revolutions"]), (&json!([0, 3]), &json!(2)));
    assert_eq!(operator.state()["left_out"], 0);
    assert_eq!(operator.light_at([-170.0, -170.0]), Some(Source::Drum));
    assert_eq!(operator.light_at([166.6, -142.8]), Some(Source::Drum));
    operator.buttons(&["PICK"]);
    operator.touch([166.6, -141.3]);
    assert_eq!(operator.state()["picks"], json!([900]));
    operator.buttons(&["UNDO"]);
    assert_eq!(operator.call("panel", json!({}))["bands"], json!([0]));
}

#[test]
fn beyond_that_the_tube_says_that_detail_is_left_out_and_the_drawing_stays_whole() {
    let mut operator = Operator::new();
    operator.add(circles(10_000));
    assert!(operator.state()["status"].as_str().unwrap().starts_with("DETAIL LEFT OUT"));
    let svg = operator.call("draft_save", json!({"format": "svg"}));
    assert_eq!(svg["text"].as_str().unwrap().matches("<circle").count(), 10_000);
    operator.call("draft_view", json!({"zoom": 24}));
    operator.wait(100);
    assert_eq!(operator.state()["left_out"], 0);
}
