//! What is on the tube and not yet accepted is work like any other.

use drafting::{Document, Format, Station};
use serde_json::{Value, json};

use crate::operator::{Operator, assert_has};

fn saved(operator: &mut Operator, format: &str) -> String {
    operator.call("draft_save", json!({"format": format}))["text"].as_str().unwrap().to_owned()
}

fn entities(station: &Station) -> Value {
    station.document().write(Format::Json).0.parse::<Value>().unwrap()["entities"].take()
}

#[test]
fn an_open_polystring_and_typed_text_are_in_every_format_and_saving_leaves_them_open() {
    let mut operator = Operator::new();
    operator.enter(&["poly", "0,0", "40,0", "40,30"]);
    assert!(saved(&mut operator, "svg").contains("<polyline") && saved(&mut operator, "dxf").contains("POLYLINE"));
    operator.enter(&["0,30", "label", "1,1", "9,9"]);
    operator.call("draft_type", json!({"text": "HOLE", "enter": false}));
    for format in ["json", "svg", "dxf"] {
        assert!(saved(&mut operator, format).contains("HOLE"), "{format}");
    }
    operator.enter(&["HOLES"]);
    let entities = operator.entities();
    assert_has(&entities[0], json!({"points": [[0.0, 0.0], [40.0, 0.0], [40.0, 30.0], [0.0, 30.0]]}));
    assert_eq!((entities.len(), &entities[1]["text"]), (2, &json!("HOLES")));
}

#[test]
fn typed_text_is_accepted_by_whatever_comes_next() {
    let next = [
        ("draft_press", json!({"button": "CIRCLE"})),
        ("draft_press", json!({"button": "SIGN OFF"})),
        ("draft_point", json!({"x": 50, "y": 50})),
    ];
    for (method, params) in next {
        let mut operator = Operator::new();
        operator.enter(&["text", "1,1"]);
        operator.call("draft_type", json!({"text": "PLATE", "enter": false}));
        operator.call(method, params);
        assert_has(&operator.entities()[0], json!({"text": "PLATE"}));
    }
}

#[test]
fn redo_brings_back_what_was_rejected_and_then_what_was_undone() {
    let mut station = Station::new(Document::default());
    for text in ["dot", "1,1", "undo", "circle", "0,0", "5", "reject"] {
        station.enter(text).unwrap();
    }
    assert_eq!(entities(&station), json!([]));
    for kind in ["circle", "dot"] {
        station.press("REDO").unwrap();
        assert_eq!(entities(&station)[0]["type"], kind);
    }
}
