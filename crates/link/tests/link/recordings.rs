use beam::Time;
use link::{Clock, Machine, Recording, Session};
use serde_json::{Value, json};

use crate::{call, run, triangle};

/// Kept as it is for ever, since users have files like it.
const VERSION_1: &str = include_str!("version-1.lprec");

fn replay(text: &str) -> Session {
    let recording = Recording::parse(text).unwrap();
    Session::replay(Machine::new(recording.device(), recording.options()).unwrap(), recording, Clock::Stepped)
}

#[test]
fn version_1_plays() {
    assert!(Recording::recognises(VERSION_1));
    let mut session = replay(VERSION_1);
    assert_eq!(session.now(), Time::from_ms(10));
    assert_eq!(call(&mut session, "clock", json!({}))["latest_us"], 1_000_000);
    call(&mut session, "trace", json!({"on": true}));
    let played = run(&mut session, 990);
    assert_eq!((&played["drawn"][0]["from"], &played["drawn"][0]["to"]), (&json!([100, 100]), &json!([200, 100])));
    // The key at 0.3 s was taken back by the rewind to 0.2 s.
    let [event] = &played["events"].as_array().unwrap()[..] else { panic!("{}", played["events"]) };
    assert!(event["console"] == 1 && (200_000.0..230_000.0).contains(&event["t_us"].as_f64().unwrap()));
    assert!(!session.is_replaying() && session.take_failures().is_empty());
}

#[test]
fn a_recording_cut_anywhere_after_its_header_opens() {
    for length in VERSION_1.find('\n').unwrap()..VERSION_1.len() {
        let text = &VERSION_1[..length];
        let whole_lines = text.ends_with('\n') || VERSION_1[length..].starts_with('\n');
        assert_eq!(Recording::parse(text).unwrap().is_cut_off(), !whole_lines, "{text}");
    }
}

#[test]
fn other_damage_names_its_line() {
    let cases = [
        ("\"lightpen_recording\":1", "\"lightpen_recording\":2", "version 2"),
        ("ibm2250", "pdp1", "line 1"),
        ("{\"t\":30000000}", "{\"t\":30000000", "line 3"),
        (",\"rewind\":true", "", "line 6: its time is before"),
        ("\"params\":{\"key\":\"PF9\"}", "\"params\":9", "line 5"),
    ];
    for (good, bad, cause) in cases {
        let error = Recording::parse(&VERSION_1.replace(good, bad)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_button_records_what_was_already_there_however_old_the_machine_is() {
    for (age_ms, restarted) in [(3_000, false), (700_000, true)] {
        let mut session = triangle();
        run(&mut session, age_ms);
        assert_eq!(call(&mut session, "record", json!({"on": true}))["restarted"], restarted);
        call(&mut session, "trace", json!({"on": true}));
        call(&mut session, "pen", json!({"x": 700, "y": 500, "switch": true}));
        let live = run(&mut session, 200);
        let Value::String(text) = call(&mut session, "record", json!({"on": false}))["recording"].take() else {
            panic!()
        };

        let mut again = replay(&text);
        call(&mut again, "trace", json!({"on": true}));
        assert!(live["events"][0].is_object());
        assert_eq!(run(&mut again, 200), live);
    }
}

#[test]
fn an_input_that_fails_is_named_once_as_soon_as_that_is_known() {
    let mut session = replay(
        r#"{"lightpen_recording":1,"device":"ibm2250"}

{"t":0,"method":"panel","params":{}}
{"t":300000000,"method":"load","params":{"source":" GSRT\n GEVN"}}
{"t":600000000,"method":"key","params":{"key":"PF1"}}
{"t":900000000,"method":"pen","params":{"z":1}}"#,
    );
    let failures = |session: &mut Session| Vec::from_iter(session.take_failures().iter().map(ToString::to_string));
    assert!(matches!(&failures(&mut session)[..], [it] if it.starts_with("line 6 ") && it.contains("`z`")));
    run(&mut session, 99);
    assert!(failures(&mut session).is_empty());
    assert_eq!(run(&mut session, 200)["events"][0]["event"], "interrupt");
    assert!(matches!(&failures(&mut session)[..], [it] if it.starts_with("line 4 ") && it.contains("GEVN")));
    call(&mut session, "seek", json!({"t_us": 0}));
    run(&mut session, 300);
    assert!(failures(&mut session).is_empty());
}
