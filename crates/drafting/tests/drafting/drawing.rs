//! Making each kind of entity ("Data Structure").

use serde_json::json;

use crate::operator::{Operator, Source, assert_has, circle, distance, line, place};

#[test]
fn a_new_entity_is_on_core_display_until_it_is_accepted() {
    let mut operator = Operator::new();
    operator.drag([-60.0, 0.0], [60.0, 40.0]);
    assert_eq!(operator.light_at([0.0, 20.0]), Some(Source::Core));
    assert!(operator.entities().is_empty());
    operator.buttons(&["ACCEPT"]);
    assert_eq!(operator.light_at([0.0, 20.0]), Some(Source::Drum));
    assert_has(&operator.entities()[0], line([-60.0, 0.0], [60.0, 40.0]));

    operator.drag([-60.0, -40.0], [60.0, -40.0]);
    operator.buttons(&["REJECT"]);
    assert_eq!(operator.light_at([0.0, -40.0]), None);
    assert_eq!(operator.entities().len(), 1);
}

#[test]
fn the_pen_draws_circles_arcs_dots_and_polystrings() {
    let mut operator = Operator::new();
    operator.buttons(&["CIRCLE"]);
    operator.drag([-100.0, 100.0], [-70.0, 100.0]);
    operator.buttons(&["ARC"]);
    [[100.0, 100.0], [140.0, 100.0], [100.0, 150.0]].into_iter().for_each(|at| operator.touch(at));
    operator.buttons(&["DOT"]);
    operator.touch([0.0, 50.0]);
    operator.buttons(&["POLY"]);
    let corners = [[0.0, 0.0], [40.0, 0.0], [40.0, -30.0]];
    corners.into_iter().chain([[1.0, 1.0]]).for_each(|at| operator.touch(at));
    operator.buttons(&["ACCEPT"]);
    let made = operator.entities();
    assert_has(&made[0], circle([-100.0, 100.0], 30.0));
    assert_has(&made[1], json!({"type": "arc", "centre": [100.0, 100.0], "radius": 40.0, "start": 0.0, "sweep": 90.0}));
    assert_has(&made[2], json!({"type": "dot", "at": [0.0, 50.0]}));
    assert_has(&made[3], json!({"type": "polystring", "points": corners, "closed": true}));
}

#[test]
fn a_sketch_keeps_to_the_path_of_the_hand() {
    let mut operator = Operator::new();
    operator.buttons(&["SKETCH"]);
    let path: Vec<_> =
        (0..=60).map(|step| f64::from(step) / 20.0).map(|a| [a.cos() * 500.0, a.sin() * 500.0]).collect();
    operator.sweep(&path, 20);
    operator.keys(&["K1"]);
    let points = operator.entities()[0]["points"].as_array().unwrap().clone();
    assert!(points.len() > 30);
    for point in points {
        let radius = distance(operator.on_tube(place(&point)), [0.0; 2]);
        assert!((radius - 500.0).abs() < 15.0, "{radius}");
    }
}

#[test]
fn light_registers_give_exact_points_lengths_and_angles() {
    let mut operator = Operator::new();
    operator.buttons(&["X"]);
    operator.spell("-12.5");
    operator.spell("3/8");
    operator.buttons(&["LENGTH"]);
    operator.spell("50");
    operator.spell("90");
    operator.buttons(&["ACCEPT"]);
    assert_has(&operator.entities()[0], line([-12.5, 0.375], [-12.5, 50.375]));
}

#[test]
fn a_register_corrects_what_is_waiting_to_be_accepted() {
    let mut operator = Operator::new();
    operator.buttons(&["CIRCLE"]);
    operator.drag([20.0, 20.0], [50.0, 20.0]);
    operator.buttons(&["RADIUS"]);
    operator.spell("6.35");
    operator.buttons(&["ACCEPT"]);
    assert_eq!(operator.entities().len(), 1);
    assert_has(&operator.entities()[0], circle([20.0, 20.0], 6.35));
}

#[test]
fn typed_points_are_absolute_relative_or_polar_and_in_the_drawings_unit() {
    let mut operator = Operator::new();
    operator.enter(&["units", "line", "1,2", "@1/2,0", "2<90", ""]);
    let made = operator.entities();
    assert_has(&made[0], line([25.4, 50.8], [38.1, 50.8]));
    assert_has(&made[1], line([38.1, 50.8], [38.1, 101.6]));
}

#[test]
fn the_cross_catches_ends_middles_centres_and_crossings() {
    let mut operator = Operator::new();
    operator.add(json!([line([-80.3, 0.7], [40.1, 0.7]), circle([33.3, 60.7], 100.0)]));
    operator.keys(&["K8"]);
    // The line is 60 below the centre of a circle of 100, so they cross 80 to its left.
    for wanted in [[-80.3, 0.7], [-20.1, 0.7], [33.3, 60.7], [-46.7, 0.7]] {
        operator.touch([wanted[0] + 2.0, wanted[1] - 1.5]);
        assert_eq!(place(&operator.state()["cross"]), wanted);
        operator.keys(&["K2"]);
    }
}

#[test]
fn the_square_key_keeps_a_line_level_while_it_is_down() {
    let mut operator = Operator::new();
    operator.keys(&["K17"]);
    operator.drag([0.0, 0.0], [80.0, 14.0]);
    operator.keys(&["K17"]);
    operator.drag([0.0, 40.0], [80.0, 54.0]);
    operator.keys(&["K1"]);
    assert_has(&operator.entities()[0], line([0.0, 0.0], [80.0, 0.0]));
    assert_has(&operator.entities()[1], line([0.0, 40.0], [80.0, 54.0]));
}

#[test]
fn there_are_four_kinds_of_lettering() {
    let mut operator = Operator::new();
    operator.buttons(&["TEXT"]);
    operator.touch([-100.0, 100.0]);
    operator.spell("A1");
    operator.enter(&["label", "0,0", "30,30", "Ø8 hole", "note", "0,-50", "Deburr"]);
    operator.enter(&["value", "10,10", "50,40", "30,80", ""]);
    let made = operator.entities();
    assert_has(&made[0], json!({"type": "text", "at": [-100.0, 100.0], "text": "A1"}));
    assert_has(&made[1], json!({"type": "label", "tip": [0.0, 0.0], "at": [30.0, 30.0], "text": "Ø8 hole"}));
    assert_has(&made[2], json!({"type": "note", "text": "Deburr"}));
    let svg = operator.call("draft_save", json!({"format": "svg"}));
    assert!(svg["text"].as_str().unwrap().contains(">40<"), "a value above its points reads their width");
}

#[test]
fn a_refusal_is_shown_on_the_tube_and_changes_nothing() {
    let mut operator = Operator::new();
    operator.buttons(&["X"]);
    operator.spell("1/0");
    assert_eq!(operator.state()["prompt"], "1/0 IS NOT A NUMBER THAT CAN BE USED");
    operator.buttons(&["REJECT", "UNDO"]);
    assert_eq!(operator.state()["prompt"], "THERE IS NOTHING TO UNDO");
}
