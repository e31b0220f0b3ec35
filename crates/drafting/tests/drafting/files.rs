//! The program's own format, SVG and DXF.

use beam::Time;
use drafting::{Document, Format, Program};
use link::{Call, Host, Interface};
use serde_json::{Value, json};

use crate::operator::{Operator, assert_has, line};

/// Every field of version 1. It must be readable for ever.
const VERSION_1: &str = include_str!("version-1.json");

fn read(name: &str, text: &str) -> Result<Document, String> {
    Document::read(name, text.as_bytes()).map(|(document, _)| document).map_err(|error| error.to_string())
}

#[test]
fn version_1_is_read_and_written_without_loss() {
    let (text, warnings) = read("kept.json", VERSION_1).unwrap().write(Format::Json);
    assert_eq!(text, VERSION_1);
    assert!(warnings.is_empty());
}

#[test]
fn it_is_the_same_however_it_was_saved() {
    let utf16: Vec<u8> = format!("\u{feff}{VERSION_1}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = format!("\u{feff}{}", VERSION_1.trim().replace('\n', "\r\n"));
    for (name, bytes) in [("A.JSON", &utf16[..]), ("no ending", windows.as_bytes())] {
        assert_eq!(Document::read(name, bytes).unwrap().0.write(Format::Json).0, VERSION_1);
    }
}

#[test]
fn a_damaged_file_is_refused_with_its_name_and_the_cause() {
    for (good, bad, cause) in [
        ("]}\n", "", "line 13"),
        ("\"version\":1", "\"version\":2", "version 2"),
        ("lightpen drawing", "recipe", "not a drawing"),
        ("\"radius\":6.35", "\"radius\":-1", "entity 3: a radius cannot be negative"),
        ("\"radius\":6.35,", "", "missing field `radius` at line 4"),
        ("\"category\":\"BOSS\"", "\"catgory\":\"BOSS\"", "catgory"),
        ("\"address\":5", "\"address\":4", "entity 4 is given twice"),
        ("[3,4]", "[3,4,11]", "entity 10: its member 11 is missing"),
        ("[10,2]", "[10,2,12],\"parent\":12", "contain themselves"),
        ("[1740,1126]", "[2147483647,1126]", "the frame must be on the tube"),
        (VERSION_1, " ", "empty"),
    ] {
        let error = read("part.json", &VERSION_1.replace(good, bad)).unwrap_err();
        assert!(error.starts_with("part.json: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn a_damaged_file_does_not_touch_the_open_drawing() {
    let mut operator = Operator::new();
    operator.call("draft_open", json!({"name": "a.json", "text": VERSION_1}));
    for name in ["b.json", "b.svg", "b.dxf"] {
        assert!(operator.try_call("draft_open", json!({"name": name, "text": &VERSION_1[..300]})).is_err());
    }
    assert_eq!(operator.call("draft_save", json!({}))["text"], VERSION_1);
}

#[test]
fn svg_and_dxf_keep_the_geometry_and_count_what_they_cannot_hold() {
    for (name, format) in [("out.svg", Format::Svg), ("out.dxf", Format::Dxf)] {
        let (text, warnings) = read("kept.json", VERSION_1).unwrap().write(format);
        for expected in ["references left out: 1", "labels, values and notes written as lines and text: 3"] {
            assert!(warnings.lines().contains(&expected.to_owned()), "{warnings:?}");
        }
        let again: Value = serde_json::from_str(&read(name, &text).unwrap().write(Format::Json).0).unwrap();
        let find = |field: &str, value: &str| {
            again["entities"].as_array().unwrap().iter().find(|entity| entity[field] == value).unwrap().clone()
        };
        assert_has(&find("type", "circle"), json!({"radius": 6.35, "category": "HOLES"}));
        assert_has(&find("type", "arc"), json!({"radius": 12.7, "style": "dashed"}));
        assert!((find("type", "arc")["sweep"].as_f64().unwrap() - 200.0).abs() < 1e-3);
        assert_has(&find("text", "<b>A & B</b>"), json!({"height": 5.0}));
    }
}

/// The program, with a method that gives its [`Host::work`].
#[derive(Clone)]
struct Watched(Program);

impl Host for Watched {
    fn service(&mut self, interface: Interface<'_>) -> Time {
        self.0.service(interface)
    }

    fn query(&self, call: &Call) -> Result<Value, link::Error> {
        if call.method() == "work" { Ok(json!(self.0.work())) } else { self.0.query(call) }
    }
}

#[test]
fn work_outlives_the_program_even_if_it_was_not_yet_accepted() {
    let (mut first, mut second) = (Operator::with(Watched(Program::new([None, None, None]))), Operator::new());
    first.keys(&["K1"]);
    assert_eq!(first.call("work", json!({})), json!([]));
    first.drag([20.0, 20.0], [60.0, 20.0]);
    let work: Vec<(String, Value)> = serde_json::from_value(first.call("work", json!({}))).unwrap();
    for (method, params) in work {
        second.call(&method, params);
    }
    assert_has(&second.entities()[0], line([20.0, 20.0], [60.0, 20.0]));
}

#[test]
fn every_kind_of_value_is_read_and_written_without_loss() {
    let values = include_str!("values.json");
    assert_eq!(read("values.json", values).unwrap().write(Format::Json).0, values);
    assert!(read("a.json", &values.replace(r#""vertex":[0.0,0.0],"#, "")).unwrap_err().contains("entity 3: a value"));
}

#[test]
fn revert_goes_back_to_the_file_that_was_last_opened() {
    let mut operator = Operator::new();
    let saved = |operator: &mut Operator| operator.call("draft_save", json!({}))["text"].take();
    operator.call("draft_open", json!({"name": "a.json", "text": VERSION_1}));
    operator.enter(&["dot", "1,1", "revert"]);
    assert_eq!(saved(&mut operator), VERSION_1);
    operator.call("draft_open", json!({"name": "b.svg", "text": "<svg><circle r='9'/></svg>"}));
    operator.enter(&["undo", "new", "revert"]);
    assert_eq!(saved(&mut operator), VERSION_1);
}
