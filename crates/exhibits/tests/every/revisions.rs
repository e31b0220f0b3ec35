//! An input that has since been given a meaning still has none in a recording of the first release.

use beam::Time;
use link::{Clock, Recording, Session};
use serde_json::{Value, json};

/// The work that these inputs make, a tenth of a second apart, under a header that has `revision` or has none.
fn played(exhibit: &str, inputs: &[(&str, Value)], revision: Option<u32>) -> String {
    let found = exhibits::find(exhibit).unwrap();
    let mut header = json!({"lightpen_recording": 1, "device": found.device, "exhibit": exhibit});
    revision.into_iter().for_each(|revision| header["revision"] = revision.into());
    let time = |step: u64| Time::from_ms(500 + 100 * step).ticks();
    let line = |(step, (method, params)): (u64, &(_, _))| json!({"t": time(step), "method": method, "params": params});
    let lines: Vec<_> = [header].into_iter().chain((0..).zip(inputs).map(line)).map(|it| it.to_string()).collect();
    let recording = Recording::parse(&lines.join("\n")).unwrap();
    let mut session = Session::replay(found.machine(recording.options()).unwrap(), recording, Clock::Stepped);
    session.call("run", json!({"us": 4_000_000})).unwrap();
    session.call("save_work", json!({})).unwrap()["text"].as_str().unwrap().to_owned()
}

#[test]
fn an_old_recording_makes_the_work_that_it_made() {
    let keys = |keys: &[&str]| keys.iter().map(|key| ("key", json!({"key": key}))).collect::<Vec<_>>();
    let typed = |lines: &[&str]| lines.iter().map(|text| ("draft_type", json!({"text": text}))).collect::<Vec<_>>();
    let letters =
        vec![("draft_type", json!({"text": "MINE", "enter": false})), ("draft_press", json!({"button": "DOT"}))];
    let opens = [["dot", "1,1", "new"]; 5].concat();
    // The inputs, something that the work has only then or only now, and whether it had that then.
    for (exhibit, inputs, sign, had) in [
        ("sketch", keys(&["PF8", "PF7", "PF10"]), r#""figures":[]"#, false),
        ("logic", keys(&["RESET", "INT2", "FS6"]), r#""parts":[]"#, false),
        ("characters", keys(&["A", "INT1", "FS1"]), ",8388608,", true),
        ("drafting", [typed(&["text", "0,0"]), letters].concat(), "MINE", false),
        ("drafting", typed(&["dot", "777,1", "reject", "redo"]), "[777.0,1.0]", false),
        ("drafting", typed(&[&opens[..], &["undo"; 10]].concat()), "Geneva", false),
    ] {
        let has = [None, Some(1)].map(|revision| played(exhibit, &inputs, revision).contains(sign));
        assert_eq!(has, [had, !had], "{exhibit}: {sign}");
    }
}
