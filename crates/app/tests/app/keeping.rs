//! Kept work.

use std::time::Duration;

use app::Mode;
use serde_json::{Value, json};

use crate::rig::{Disk, Page, Rig};

/// A kept file as the first release wrote it.
const VERSION_1: &str = r#"{"format":"lightpen drawing","version":1,"name":"Kept","unit":"mm","view":{"frame":{"centre":[0,0],"half":[1433,1433]},"centre":[0.0,0.0],"zoom":0},"entities":[
{"address":1,"type":"dot","at":[1.0,2.0]}
]}
"#;

fn drafting(disk: &Disk, mode: Mode) -> (Rig, Page) {
    let mut rig = Rig::with("drafting", mode, disk);
    let page = rig.join(json!({"console": 2}));
    (rig, page)
}

fn kept(text: &str) -> Disk {
    let disk = Disk::default();
    disk.0.borrow_mut().files.insert("console-2.json".into(), text.into());
    disk
}

fn add_dot(rig: &mut Rig, page: &Page) {
    rig.call(page, "draft_add", json!({"entities": [{"type": "dot", "at": [5, 5]}]}));
}

fn dots(disk: &Disk) -> usize {
    disk.0.borrow().files["console-2.json"].matches("\"dot\"").count()
}

fn problem(page: &Page) -> Value {
    page.told("problem").pop().unwrap()["text"].take()
}

#[test]
fn kept_work_is_taken_up_and_changes_are_written_at_the_storages_pace_and_on_leaving() {
    let disk = kept(VERSION_1);
    let (mut rig, page) = drafting(&disk, Mode::Workbench);
    assert_eq!(rig.call(&page, "draft_state", json!({}))["name"], "Kept");
    rig.pass(2_000);
    assert_eq!(disk.0.borrow().writes, 0);
    for _ in 0..5 {
        add_dot(&mut rig, &page);
        rig.pass(100);
    }
    assert_eq!((disk.0.borrow().writes, dots(&disk)), (1, 2));
    rig.leave(&page);
    assert_eq!((disk.0.borrow().writes, dots(&disk)), (2, 6));
}

#[test]
fn a_kiosk_neither_shows_nor_keeps_work() {
    let disk = kept(VERSION_1);
    let (mut rig, page) = drafting(&disk, Mode::Kiosk { idle: Duration::from_secs(9) });
    let entities =
        |rig: &mut Rig| rig.running.session().call("draft_state", json!({"console": 2})).unwrap()["entities"].take();
    assert_eq!(entities(&mut rig), 0);
    rig.call(&page, "draft_press", json!({"button": "ACCEPT"}));
    ["dot", "5,5"].into_iter().for_each(|text| _ = rig.call(&page, "draft_type", json!({"text": text})));
    rig.call(&page, "draft_press", json!({"button": "ACCEPT"}));
    assert_eq!(entities(&mut rig), 1);
    rig.leave(&page);
    assert_eq!(disk.0.borrow().writes, 0);
}

#[test]
fn a_failed_write_is_told_and_made_good_whether_it_fails_at_once_or_afterwards() {
    for at_once in [true, false] {
        let disk = kept(VERSION_1);
        let fail = |on: bool| {
            let mut stored = disk.0.borrow_mut();
            (stored.refuses, stored.loses) = (on && at_once, on && !at_once);
        };
        let (mut rig, page) = drafting(&disk, Mode::Workbench);
        rig.pass(500);
        fail(true);
        add_dot(&mut rig, &page);
        rig.pass(5_000);
        assert_eq!(problem(&page), "Your work is not being kept, so save it yourself: the disk is full");
        assert_eq!((page.told("problem").len(), dots(&disk)), (1, 1));
        fail(false);
        rig.pass(5_000);
        assert_eq!((problem(&page), dots(&disk)), (Value::Null, 2));
    }
}

#[test]
fn damaged_work_is_set_aside_and_the_version_before_it_is_taken_up() {
    let disk = kept(VERSION_1);
    let (mut rig, page) = drafting(&disk, Mode::Workbench);
    for _ in 0..2 {
        add_dot(&mut rig, &page);
        rig.pass(1_200);
    }
    disk.0.borrow_mut().files.insert("console-2.json".into(), "{ torn".into());
    let (_rig, page) = drafting(&disk, Mode::Workbench);
    let text = problem(&page).to_string();
    assert!(text.contains("console-2.json: damaged drawing") && text.contains("the version before the last"), "{text}");
    assert_eq!((&*disk.0.borrow().files["console-2.json.unread"], dots(&disk)), ("{ torn", 2));
}

/// Each exhibit's work, as version 1 holds it, and something of it that the tube must show.
const SAMPLES: [(&str, &str, &str); 4] = [
    ("sketch", r#"{"format":"lightpen sketch","version":1,"name":"ADA","figures":[[[100,200],[300,400]]]}"#, "ADA"),
    (
        "logic",
        r#"{"format":"lightpen logic","version":1,"circuit":{"title":"MINE","parts":[{"kind":"lamp","at":[400,400],"name":"OUT","inputs":[null],"high":false}]},"stored":[{"title":"OLD","parts":[]}]}"#,
        "MINE",
    ),
    (
        "characters",
        r#"{"format":"lightpen characters","version":1,"table":[8388608,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611,8388611],"sample":"ZED"}"#,
        "800003",
    ),
    (
        "invoice",
        r#"{"format":"lightpen invoice","version":1,"number":"7","name":"Ada","address":"","items":[["3","Ink","1.50"],["","",""],["","",""],["","",""]],"vat":"10","note":"","at":1}"#,
        "4.95",
    ),
];

/// The characters of the next refreshes. The 2250 and the 7580 share their codes for capitals and digits.
fn words(rig: &mut Rig, page: &Page, exhibit: &str) -> String {
    if exhibit == "invoice" {
        return rig.call(page, "screen", json!({}))["lines"].to_string();
    }
    let letter = |code: u64| ibm2250::charset::shown(code as u8);
    rig.drawn(page).iter().filter_map(|element| element["code"].as_u64().map(letter)).collect()
}

#[test]
fn version_1_of_each_exhibits_work_is_taken_up_and_opens_as_a_file() {
    for (exhibit, text, shown) in SAMPLES {
        let disk = Disk::default();
        disk.0.borrow_mut().files.insert("console-0.json".into(), text.into());
        let saved_elsewhere = format!("\u{FEFF}{:#}", text.parse::<Value>().unwrap()).replace('\n', "\r\n");
        for mut rig in
            [Rig::with(exhibit, Mode::Workbench, &disk), Rig::of_file("A.JSON", &saved_elsewhere, &Disk::default())]
        {
            let page = rig.join(json!({}));
            rig.pass(300);
            assert_eq!(rig.work(&page), text.parse::<Value>().unwrap());
            assert!(words(&mut rig, &page, exhibit).contains(shown), "{exhibit}");
        }
        assert_eq!(disk.0.borrow().writes, 0, "{exhibit}");
    }
}

#[test]
fn unsound_work_is_refused_with_its_cause_and_changes_nothing() {
    for (sample, good, bad, cause) in [
        (0, "[300,400]", "[300,1024]", "figure 0 needs"),
        (0, ",[300,400]", "", "figure 0 needs"),
        (0, "ADA", "ÅDA", "the name is"),
        (0, "\"version\":1", "\"version\":2", "version 2"),
        (0, "lightpen sketch", "lightpen logic", "not this exhibit's"),
        (0, "]]]}", "]]", "line 1 column"),
        (1, "[null]", "[4]", "no part 4"),
        (1, "OLD", "öld", "stored circuit 0"),
        (2, "8388608,", "", "64 words, not 63"),
        (2, "ZED", "SEVENTEEN LETTERS", "at most 16"),
        (3, "1.50", "1.5x", "line 5 of the form"),
        (3, "\"3\"", "\"1000\"", "at most 3"),
    ] {
        let (exhibit, text, _) = SAMPLES[sample];
        let mut rig = Rig::new(exhibit);
        let page = rig.join(json!({}));
        let before = rig.work(&page);
        let refusal = rig.ask(&page, "set_work", json!({"text": text.replace(good, bad)}))["error"].to_string();
        assert!(refusal.contains(cause), "{refusal}");
        assert_eq!(rig.work(&page), before);
    }
}

#[test]
fn signals_that_change_by_themselves_are_not_written() {
    let disk = Disk::default();
    let mut rig = Rig::with("logic", Mode::Workbench, &disk);
    let page = rig.join(json!({}));
    let parts = json!([{"kind": "clock", "at": [208, 400]}, {"kind": "flip", "at": [496, 400], "inputs": [0]}]);
    rig.call(&page, "set_circuit", json!({"parts": parts}));
    rig.pass(5_000);
    assert_eq!(disk.0.borrow().writes, 1);
}

#[test]
fn a_stroke_is_kept_when_its_page_or_the_server_goes_in_the_middle_of_it() {
    for server_stops in [false, true] {
        let disk = Disk::default();
        let mut rig = Rig::with("sketch", Mode::Workbench, &disk);
        let page = rig.join(json!({}));
        rig.keys(&page, ["PF8"]);
        rig.point(&page, [300, 500], true, 0);
        rig.point(&page, [400, 500], true, 300);
        if server_stops {
            rig.running.finish(rig.wall).unwrap();
        } else {
            rig.leave(&page);
            rig.pass(2_000);
        }
        let kept: Value = disk.0.borrow().files["console-0.json"].parse().unwrap();
        assert_eq!(kept["figures"].as_array().unwrap().len(), 1, "{kept}");
    }
}

#[test]
fn the_sketch_outlasts_a_reset_and_the_2840s_power() {
    let mut rig = Rig::new("sketch");
    let page = rig.join(json!({}));
    rig.keys(&page, ["PF8", "A", "END", "B", "C"]);
    rig.drag(&page, [300, 500], [400, 500]);
    let mut work = rig.work(&page);
    rig.call(&page, "reset", json!({}));
    rig.pass(1_200);
    assert_eq!((&work["name"], rig.work(&page)), (&json!("ABC"), work.clone()));

    rig.keys(&page, ["X"]);
    for on in [false, true] {
        rig.call(&page, "switch", json!({"unit": "control", "name": "power", "on": on}));
        rig.pass(1_200);
    }
    work["name"] = "ABCX".into();
    assert_eq!(rig.work(&page), work);
    assert!(words(&mut rig, &page, "sketch").contains("NAMEABCX"));
}

#[test]
fn a_restart_or_a_load_puts_work_aside_and_the_versions_come_back_in_turn() {
    let disk = Disk::default();
    let mut rig = Rig::with("invoice", Mode::Workbench, &disk);
    let page = rig.join(json!({}));
    for name in ["A", "B"] {
        rig.keys(&page, [name]);
        rig.call(&page, "restart", json!({}));
        rig.pass(1_200);
    }
    assert_eq!(page.company()["aside"]["count"], 2);
    assert!(disk.0.borrow().files["console-0.aside.json"].contains(r#""name":"B""#));
    let names = [(); 3].map(|()| {
        rig.call(&page, "recover", json!({}));
        rig.pass(100);
        rig.work(&page)["name"].take()
    });
    assert_eq!(names, ["B", "A", "B"]);

    rig.keys(&page, ["C"]);
    rig.call(&page, "load", json!({"source": " WID"}));
    rig.leave(&page);
    assert!(disk.0.borrow().files["console-0.json"].contains(r#""name":"C""#));
}

#[test]
fn work_on_top_of_a_recording_is_kept_and_offered_but_the_recording_still_plays() {
    let mut rig = Rig::new("invoice");
    let page = rig.join(json!({}));
    rig.call(&page, "record", json!({"on": true}));
    rig.keys(&page, ["A", "B"]);
    let recording = rig.call(&page, "record", json!({"on": false}))["recording"].take();

    let disk = Disk::default();
    let play = || {
        let mut rig = Rig::of_file("take.lprec", recording.as_str().unwrap(), &disk);
        let page = rig.join(json!({}));
        rig.pass(1_500);
        assert_eq!(rig.work(&page)["name"], "AB");
        (rig, page)
    };
    let (mut rig, page) = play();
    assert_eq!(disk.0.borrow().writes, 0);
    rig.keys(&page, ["C"]);
    rig.leave(&page);
    let (mut rig, page) = play();
    assert_eq!(page.company()["aside"]["cause"], "earlier");
    rig.call(&page, "recover", json!({}));
    assert_eq!(rig.work(&page)["name"], "ABC");
}
