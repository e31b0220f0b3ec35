//! Picking, changing and grouping ("Controls", "Data Structure").

use serde_json::{Value, json};

use crate::operator::{Operator, Source, assert_has, circle, line};

/// A line and a circle, at addresses 1 and 2.
fn two_items() -> Operator {
    let mut operator = Operator::new();
    operator.add(json!([line([0.0, 0.0], [60.0, 0.0]), circle([30.0, 50.0], 20.0)]));
    operator
}

#[test]
fn dragging_an_item_moves_it_and_nothing_else() {
    let mut operator = two_items();
    operator.buttons(&["MOVE"]);
    operator.drag([50.0, 50.0], [-50.0, 90.0]);
    assert_has(&operator.entities()[0], line([0.0, 0.0], [60.0, 0.0]));
    assert_has(&operator.entities()[1], circle([-70.0, 90.0], 20.0));
    assert_eq!(operator.light_at([-90.0, 90.0]), Some(Source::Drum));
    assert_eq!(operator.light_at([10.0, 50.0]), None);
}

#[test]
fn a_group_stays_together_until_it_is_taken_apart() {
    let mut operator = two_items();
    operator.buttons(&["PICK"]);
    operator.drag([-20.0, -20.0], [90.0, 90.0]);
    operator.buttons(&["GROUP", "REJECT", "COPY"]);
    operator.drag([60.0, 0.0], [-40.0, -100.0]);
    operator.buttons(&["ACCEPT"]);
    let made = operator.entities();
    assert_has(&made[2], json!({"type": "group", "members": [1, 2]}));
    assert_has(&made[3], line([-100.0, -100.0], [-40.0, -100.0]));
    assert_has(&made[4], json!({"centre": [-70.0, -50.0], "parent": 6}));

    operator.buttons(&["PICK"]);
    operator.touch([20.0, 0.0]);
    operator.buttons(&["APART", "DELETE"]);
    operator.touch([20.0, 0.0]);
    let left: Vec<_> = operator.entities().iter().map(|it| (it["address"].clone(), it["parent"].clone())).collect();
    assert_eq!(json!(left), json!([[2, null], [4, 6], [5, 6], [6, null]]));
}

#[test]
fn the_member_key_picks_inside_a_group() {
    let mut operator = two_items();
    operator.enter(&["all", "group", "reject"]);
    operator.keys(&["K19"]);
    operator.touch([20.0, 0.0]);
    assert_eq!(operator.state()["picks"], json!([1]));
}

#[test]
fn more_than_46_items_make_a_group_of_groups() {
    let mut operator = Operator::new();
    operator.add((0..47).map(|x| json!({"type": "dot", "at": [x, 0]})).collect());
    operator.enter(&["all", "group"]);
    let sizes: Vec<_> = operator.entities().iter().filter_map(|it| it["members"].as_array().map(Vec::len)).collect();
    assert_eq!(sizes, [46, 1, 2]);
}

#[test]
fn items_turn_scale_and_mirror_by_pen_and_by_number() {
    let mut operator = two_items();
    operator.buttons(&["ROTATE"]);
    operator.touch([20.0, 0.0]);
    operator.touch([0.0, 0.0]);
    operator.drag([60.0, 0.0], [0.0, -80.0]);
    assert_has(&operator.entities()[0], line([0.0, 0.0], [0.0, -60.0]));
    operator.enter(&["all", "scale", "0,0", "1/2"]);
    assert_has(&operator.entities()[1], circle([15.0, 25.0], 10.0));
    operator.enter(&["rotate", "0,0", "90"]);
    assert_has(&operator.entities()[1], circle([-25.0, 15.0], 10.0));
    operator.enter(&["arc", "0,0", "10,0", "0,10", "all", "mirror", "5,0", "5,1"]);
    assert_has(&operator.entities()[2], json!({"centre": [10.0, 0.0], "start": 90.0, "sweep": 90.0}));
}

#[test]
fn what_is_found_by_category_can_be_hidden_and_shown() {
    let mut operator = two_items();
    operator.buttons(&["PICK"]);
    operator.touch([50.0, 50.0]);
    operator.buttons(&["MORE", "CATEGORY"]);
    operator.spell("H");
    operator.buttons(&["REJECT", "SEARCH"]);
    operator.enter(&["h"]);
    assert_eq!(operator.state()["picks"], json!([2]));
    operator.buttons(&["HIDE"]);
    assert_eq!((operator.light_at([50.0, 50.0]), operator.entities().len()), (None, 2));
    operator.buttons(&["SHOW"]);
    assert_eq!(operator.light_at([50.0, 50.0]), Some(Source::Drum));
}

#[test]
fn chords_undo_and_redo_each_step() {
    let mut operator = two_items();
    let mut states: Vec<Vec<Value>> = vec![operator.entities()];
    for step in [&["all", "group"][..], &["move", "@5,5"], &["copy", "@0,-80", ""], &["delete"]] {
        operator.enter(step);
        assert_ne!(states.last(), Some(&operator.entities()));
        states.push(operator.entities());
    }
    operator.keys(&["K21"]);
    for expected in states.iter().rev().skip(1) {
        operator.keys(&["K2"]);
        assert_eq!(&operator.entities(), expected);
    }
    for expected in &states[1..] {
        operator.keys(&["K1"]);
        assert_eq!(&operator.entities(), expected);
    }
}

#[test]
fn a_clean_sheet_can_be_undone() {
    let mut operator = two_items();
    operator.buttons(&["NEW"]);
    assert!(operator.entities().is_empty());
    operator.buttons(&["UNDO"]);
    assert_eq!(operator.entities().len(), 2);
}
