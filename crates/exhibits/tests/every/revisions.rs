//! An input that has since been given a meaning still has none in a recording of the first release.

use beam::Time;
use link::{Clock, Recording, Session};
use machine::Revision;
use serde_json::{Value, json};

/// The work that these inputs make, a tenth of a second apart, under a header that has `revision` or has none.
fn played(exhibit: &str, inputs: &[(&str, Value)], revision: Option<Revision>) -> String {
    let found = exhibits::find(exhibit).unwrap();
    let mut header = json!({"lightpen_recording": 1, "device": found.device, "exhibit": exhibit});
    revision.into_iter().for_each(|revision| header["revision"] = json!(revision));
    let time = |step: u64| Time::from_ms(500 + 100 * step).ticks();
    let line = |(step, (method, params)): (u64, &(_, _))| json!({"t": time(step), "method": method, "params": params});
    let lines: Vec<_> = [header].into_iter().chain((0..).zip(inputs).map(line)).map(|it| it.to_string()).collect();
    let recording = Recording::parse(&lines.join("\n")).unwrap();
    let mut session = Session::replay(found.machine(recording.options()).unwrap(), recording, Clock::Stepped);
    session.call("run", json!({"us": 6_000_000})).unwrap();
    session.call("save_work", json!({})).unwrap()["text"].as_str().unwrap().to_owned()
}

#[test]
fn an_old_recording_makes_the_work_that_it_made() {
    let keys = |keys: &[&str]| keys.iter().map(|key| ("key", json!({"key": key}))).collect::<Vec<_>>();
    let typed = |lines: &[&str]| lines.iter().map(|text| ("draft_type", json!({"text": text}))).collect::<Vec<_>>();
    let letters =
        vec![("draft_type", json!({"text": "MINE", "enter": false})), ("draft_press", json!({"button": "DOT"}))];
    let drag = |from: [i32; 2], to: [i32; 2]| {
        let along = |part: i32| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * (part - 2).clamp(0, 6) / 6);
        let pen =
            |(part, [x, y]): (i32, [i32; 2])| ("pen", json!({"x": x, "y": y, "switch": part < 11, "glide_us": 90_000}));
        (0..14).map(|part| (part, along(part))).map(pen).collect::<Vec<_>>()
    };
    let radius = vec![("draft_type", json!({"text": "77", "enter": false})), ("key", json!({"key": "K1"}))];
    let opened = vec![("draft_open", json!({"name": "a.svg", "text": "<svg><circle r='9'/></svg>"}))];
    let touch = |at| drag(at, at);
    let opens = [["dot", "1,1", "new"]; 5].concat();
    // The inputs, something that the work has only then or only now, and whether it had that then.
    for (exhibit, inputs, sign, had) in [
        ("sketch", keys(&["PF8", "PF7", "PF10"]), r#""figures":[]"#, false),
        ("logic", keys(&["RESET", "INT2", "FS6"]), r#""parts":[]"#, false),
        ("characters", keys(&["A", "INT1", "FS1"]), ",8388608,", true),
        ("drafting", [typed(&["text", "0,0"]), letters].concat(), "MINE", false),
        ("drafting", typed(&["dot", "777,1", "reject", "redo"]), "[777.0,1.0]", false),
        ("drafting", typed(&[&opens[..], &["undo"; 10]].concat()), "Geneva", false),
        ("drafting", [typed(&["circle", "0,0"]), radius].concat(), r#""radius":77.0"#, false),
        ("drafting", [touch([-684, 1780]), typed(&["777,1", "778,2"])].concat(), "[778.0,1.0]", false),
        ("drafting", typed(&["new", "dot", "1,1", "2,2", "all", "group", "category", "K"]), r#""K","parent""#, true),
        ("drafting", [opened, typed(&["revert"])].concat(), "Geneva", true),
        ("invoice", keys(&["START1", "START1", "1", "START1"]), r#"[["12","#, true),
        ("invoice", keys(&["START1", "START1", "1", "0", "0", "0", "START1"]), r#"[["100","#, true),
        ("invoice", keys(&["START1", "START1", " ", " ", "START1"]), "Ribbon", true),
        ("sketch", keys(&["Q", "PF9"]), r#""name":"Q""#, true),
        ("sketch", keys(&["Q", "END", "Z"]), r#""name":"Z""#, true),
        ("sketch", [keys(&["PF8"]), drag([500, 300], [500, 10])].concat(), ",72]]]", false),
        (
            "logic",
            [keys(&["RESET"]), drag([46, 78], [208, 496]), drag([883, 78], [720, 496]), drag([330, 540], [600, 450])]
                .concat(),
            "[0]",
            false,
        ),
    ] {
        let has = [None, Some(Revision::LATEST)].map(|revision| played(exhibit, &inputs, revision).contains(sign));
        assert_eq!(has, [had, !had], "{exhibit}: {sign}");
    }
    // The quantity then filled its window, and the cursor keys counted from one past its end.
    let back_from_the_end = keys(&["START1", "START1", "1", "2", "3", "SELECT_A", "9", "START1"]);
    assert!(played("invoice", &back_from_the_end, None).contains(r#"[["129","#));
}
