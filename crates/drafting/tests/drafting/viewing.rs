//! The frame, zoom and large drawings ("Data Display Facility").

use serde_json::{Value, json};

use crate::operator::{Operator, Source, circle, line};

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

#[test]
fn every_control_is_on_the_tube_and_clear_of_the_frame() {
    let mut operator = Operator::new();
    for (lines, [width, height]) in [(["14x14", "back"], [1433.0, 1433.0]), (["11x17", "search"], [1740.0, 1126.0])] {
        for line in lines {
            operator.enter(&[line]);
            for control in operator.state()["controls"].as_array().unwrap() {
                let [x, y] = ["x", "y"].map(|axis| control[axis].as_f64().unwrap().abs());
                assert!(x.hypot(y) < 2047.0 && (x > width || y > height), "{control}");
            }
        }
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
