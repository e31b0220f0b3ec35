//! Whatever the operator does.

use drafting::{Document, Format, Station};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::operator::Operator;

const WORDS: &str = "line circle arc poly sketch dot text label value note pick move copy rotate scale mirror delete group \
    apart hide show new more all search category refer member square free units 14x14 11x17 frame undo redo fit pan style \
    rect fillet trim extend offset radius diameter angular page next 3 \
    reject accept accept x y length angle gear bolts 0 1 -1 7 90 1e9 1e-9 0,0 10,0 10,10 0,10 5,5 @3,4 20<45 1e10,1e10";

fn word() -> impl Strategy<Value = &'static str> {
    select(WORDS.split_whitespace().collect::<Vec<_>>())
}

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(270), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(300))]
    #[test]
    fn the_drawing_can_always_be_saved_read_again_and_undone(words in prop::collection::vec(word(), 0..150)) {
        let mut station = Station::new(Document::default());
        for word in words {
            let _ = station.enter(word);
        }
        let (text, _) = station.document().write(Format::Json);
        prop_assert_eq!(Document::read("a.json", text.as_bytes()).unwrap().0.write(Format::Json).0, text);
        while station.press("UNDO").is_ok() {}
        prop_assert!(!station.document().write(Format::Json).0.contains("address"));
    }
}

proptest! {
    #![proptest_config(config(12))]
    #[test]
    fn no_pen_key_or_call_stops_the_program(
        steps in prop::collection::vec((word(), [-2100.0..2100.0, -2100.0..2100.0], any::<bool>(), 1..60, 0..90_u64), 100),
    ) {
        let mut operator = Operator::new();
        for (word, at, switch, key, ms) in steps {
            let _ = operator.try_call("draft_type", json!({"text": word}));
            let _ = operator.try_call("key", json!({"key": format!("K{key}")}));
            operator.pen(at, switch, ms);
            operator.wait(ms);
        }
        operator.pen([0.0; 2], false, 0);
        operator.wait(6000);
        operator.call("draft_open", json!({"name": "a.svg", "text": "<svg><circle r='9'/></svg>"}));
        operator.wait(200);
        operator.buttons(&["UNDO"]);
        prop_assert_eq!(operator.state()["name"].clone(), "drawing");
    }
}
