//! The application interface ("System Expansion Library").

use std::sync::Arc;

use drafting::{Answers, Application, Document, Error, LightButton, Program, Station};
use serde_json::json;

use crate::operator::{Operator, assert_has, circle, distance, place};

#[test]
fn a_gear_has_its_teeth_between_the_standard_root_and_tip() {
    let mut operator = Operator::new();
    operator.buttons(&["GEAR"]);
    operator.drag([0.0, 0.0], [60.0, 0.0]);
    operator.spell("30");
    operator.buttons(&["ACCEPT"]);
    let outline = operator.entities()[0]["points"].as_array().unwrap().clone();
    let radii: Vec<_> = outline.iter().map(|point| distance(place(point), [0.0; 2])).collect();
    // The module is 120 / 30 = 4: the tip is one above the pitch circle, and the root 1.25 below.
    assert!(radii.iter().all(|radius| (54.999..64.001).contains(radius)));
    assert_eq!(radii.iter().filter(|&&radius| radius > 63.999).count(), 2 * 30);
}

#[test]
fn a_bolt_circle_has_its_holes_evenly_spaced() {
    let mut operator = Operator::new();
    operator.enter(&["bolts", "10,10", "40", "4", "8", ""]);
    let made = operator.entities();
    for (hole, centre) in made.iter().zip([[50.0, 10.0], [10.0, 50.0], [-30.0, 10.0], [10.0, -30.0]]) {
        assert_has(hole, circle(centre, 4.0));
    }
    assert_has(&made[5], json!({"members": [1, 2, 3, 4, 5]}));
}

struct Washer;

impl Application for Washer {
    fn button(&self) -> LightButton {
        LightButton { label: "WASHER".into(), points: vec!["TOUCH ITS CENTRE".into()], questions: Vec::new() }
    }

    fn run(&self, station: &mut Station, answers: &Answers) -> Result<(), Error> {
        for radius in ["4", "8"] {
            station.press("CIRCLE")?;
            station.point(answers.points[0])?;
            station.enter(radius)?;
        }
        station.press("WASHER")
    }
}

#[test]
fn a_program_adds_a_light_button_and_does_what_the_operator_does() {
    let mut program = Program::new([Some(Document::default()), None, None]);
    program.install(Arc::new(Washer)).unwrap();
    assert!(program.install(Arc::new(Washer)).is_err());
    let mut operator = Operator::with(program);
    operator.buttons(&["WASHER"]);
    operator.touch([20.0, -30.0]);
    assert_has(&operator.entities()[0], circle([20.0, -30.0], 4.0));
    assert_has(&operator.entities()[1], circle([20.0, -30.0], 8.0));
}

#[test]
fn a_program_on_the_link_gets_the_answers_to_its_light_button() {
    let mut operator = Operator::new();
    let button =
        json!({"label": "star", "points": ["Touch its centre"], "questions": [{"name": "Rays", "default": 5}]});
    operator.call("draft_button", button);
    operator.buttons(&["STAR"]);
    operator.touch([20.0, 10.0]);
    operator.keys(&["K1"]);
    let expected = json!([{"label": "STAR", "points": [[20.0, 10.0]], "numbers": [5.0], "picks": []}]);
    assert_eq!(operator.call("draft_answers", json!({}))["answers"], expected);
    assert_eq!(operator.call("draft_answers", json!({}))["answers"], json!([]));
}

#[test]
fn a_call_that_fails_names_the_cause_and_changes_nothing() {
    let mut operator = Operator::new();
    let before = operator.state();
    for (method, params, cause) in [
        ("draft_add", json!({"entities": [circle([0.0; 2], 1.0), circle([0.0; 2], -1.0)]}), "negative"),
        ("draft_add", json!({"entities": [circle([1e11, 0.0], 1.0)]}), "off the construction grid"),
        ("draft_press", json!({"button": "LAUNCH"}), "no light button LAUNCH"),
        ("draft_pick", json!({"items": [7]}), "no entity 7"),
        ("draft_view", json!({"zoom": 9999}), "zoom index"),
        ("draft_button", json!({"label": "LINE"}), "already"),
        ("draft_point", json!({"x": 1}), "`y`"),
    ] {
        let error = operator.try_call(method, params).unwrap_err();
        assert!(error.contains(cause), "{error}");
        assert_eq!(operator.state(), before);
    }
}

#[test]
fn light_buttons_come_in_pages_and_may_have_a_construction_tools_label() {
    let mut operator = Operator::new();
    for label in (0..18).map(|n| format!("JOB{n}")).chain(["TRIM".into()]) {
        operator.call("draft_button", json!({"label": label}));
    }
    operator.buttons(&["JOB3", "PAGE 1/4", "JOB4", "PAGE 2/4", "PAGE 3/4", "JOB17", "PAGE 4/4", "JOB0"]);
    operator.enter(&["trim"]);
    let answers = operator.call("draft_answers", json!({}));
    let labels: Vec<_> = answers["answers"].as_array().unwrap().iter().map(|it| it["label"].clone()).collect();
    assert_eq!(labels, ["JOB3", "JOB4", "JOB17", "JOB0", "TRIM"]);
}
