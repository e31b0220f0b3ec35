//! Typing never gives a wrong size.

use serde_json::json;

use crate::desk::Desk;
use crate::operator::{Operator, assert_has, circle, line};

fn fill(operator: &mut Operator, text: &str) {
    operator.call("draft_type", json!({"text": text, "enter": false}));
    assert_eq!(operator.state()["line"], text);
}

#[test]
fn accept_or_the_next_tool_takes_the_line_and_leaves_it_empty() {
    let ways: [fn(&mut Operator); 3] = [|it| it.buttons(&["ACCEPT"]), |it| it.keys(&["K1"]), |it| it.buttons(&["DOT"])];
    for way in ways {
        let mut operator = Operator::new();
        operator.enter(&["circle", "0,0"]);
        fill(&mut operator, "12");
        way(&mut operator);
        assert_has(&operator.entities()[0], circle([0.0; 2], 12.0));
        assert_eq!(operator.state()["line"], "");
    }
}

#[test]
fn the_line_and_the_register_are_one_value() {
    let mut operator = Operator::new();
    operator.enter(&["circle", "0,0"]);
    fill(&mut operator, "1");
    operator.buttons(&["RADIUS", "5"]);
    assert_eq!((&operator.state()["line"], &operator.state()["register"]["text"]), (&json!("15"), &json!("15")));
    operator.buttons(&["REJECT"]);
    fill(&mut operator, "7");
    operator.buttons(&["REJECT"]);
    assert_eq!((&operator.state()["line"], &operator.state()["points"]), (&json!(""), &json!([[0.0, 0.0]])));
}

#[test]
fn a_refused_answer_is_rubbed_out_and_asked_for_again() {
    let mut operator = Operator::new();
    operator.enter(&["gear", "0,0", "40"]);
    operator.spell("5");
    assert_has(&operator.state(), json!({"line": "", "prompt": "THERE CAN BE FROM 6 TO 200 TEETH"}));
    operator.spell("8");
    operator.buttons(&["ACCEPT"]);
    // Each flank has seven points on the involute, and one at the root.
    assert_eq!(operator.entities()[0]["points"].as_array().unwrap().len(), 8 * 2 * 8);
}

#[test]
fn mixed_numbers_are_read_and_doubtful_ones_refused() {
    for (text, x) in [("1 1/2", 1.5), ("-1 1/2", -1.5), ("2-3/8", 2.375), (" 1  1 / 4", 1.25), ("-3/4", -0.75)] {
        let mut desk = Desk::with(&[]);
        desk.enter("dot").0.enter(&format!("{text},0")).unwrap();
        assert_has(&desk.entities()[0], json!({"at": [x, 0.0]}));
    }
    for text in ["1 2", "1 3/2", "1 -1/2", "1.5 1/2", "1 1/0", "12x"] {
        let refusal = Desk::with(&[]).enter("circle 0,0").0.enter(text).unwrap_err();
        assert!(refusal.to_string().contains("not a number"), "{text}: {refusal}");
    }
}

#[test]
fn a_word_is_a_light_button_even_while_a_number_is_asked_for() {
    assert_eq!(Desk::with(&[]).enter("length c 0,0 radius 5 L 0,0 9,0").shapes(), ["circle 0,0 5", "line 0,0 9,0"]);
}

#[test]
fn the_prompt_says_what_move_will_move() {
    let mut operator = Operator::new();
    operator.add(json!([line([0.0; 2], [9.0, 0.0]), circle([0.0; 2], 5.0)]));
    operator.enter(&["move"]);
    assert_eq!(operator.state()["prompt"], "MOVE: DRAG AN ITEM, OR TOUCH A POINT OF IT");
    operator.enter(&["all", "move"]);
    assert_eq!(operator.state()["prompt"], "MOVE: DRAG THE 2 PICKED ITEMS, FROM ANY POINT");
}

#[test]
fn a_number_is_taken_in_the_unit_that_it_was_typed_in() {
    let mut operator = Operator::new();
    operator.enter(&["circle", "0,0"]);
    fill(&mut operator, "12");
    operator.buttons(&["MORE", "UNITS", "ACCEPT"]);
    assert_has(&operator.entities()[0], circle([0.0; 2], 12.0));
}

#[test]
fn an_earlier_radius_does_not_stand_in_for_one_that_was_refused() {
    let mut operator = Operator::new();
    operator.enter(&["rect", "0,0", "50,40", "fillet", "7", "25,0", "50,20"]);
    operator.spell("45");
    operator.buttons(&["ENTER"]);
    assert_eq!((operator.entities().len(), &operator.state()["prompt"]), (4, &json!("SET THE RADIUS FIRST")));
    operator.enter(&["all", "offset"]);
    assert_eq!(operator.state()["prompt"], "WHAT WAS PICKED DOES NOT SUIT IT: TOUCH WHAT IS TO BE COPIED");
}
