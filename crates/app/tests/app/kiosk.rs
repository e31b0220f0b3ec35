//! What a kiosk's machines forget, and what its pages are told.

use std::time::Duration;

use app::{Mode, Opened};
use link::{Clock, Options};
use serde_json::{Value, json};

use crate::rig::{Disk, Page, Rig};

const KIOSK: Mode = Mode::Kiosk { idle: Duration::from_secs(5) };

/// The lamps and the work at each console.
fn state(rig: &mut Rig) -> Value {
    let machine = rig.running.session().machine();
    let of = |console| json!([machine.panel(console), machine.work(console).map(|work| work.text())]);
    machine.consoles().map(of).collect()
}

/// Lets time pass until the machine has started again, and then as much as a new one is given.
fn wait_for_idle(rig: &mut Rig, page: &Page) {
    while page.told("idle").is_empty() {
        rig.pass(4);
    }
    rig.pass(400);
}

#[test]
fn an_exhibit_that_was_used_is_as_new_when_it_has_been_left_alone() {
    for (exhibit, demonstration) in exhibits::all().filter_map(|it| Some((it.name, it.demonstration()?))) {
        let mut rig = Rig::with(exhibit, KIOSK, &Disk::default());
        let (page, mut now) = (rig.join(json!({})), 0);
        rig.pass(400);
        let new = state(&mut rig);
        for step in demonstration.steps {
            rig.pass((step.at_ms - std::mem::replace(&mut now, step.at_ms)).into());
            rig.call(&page, step.method, step.params);
        }
        rig.pass(400);
        // These show only on their tubes.
        assert!(["duel", "box", "kaleidoscope"].contains(&exhibit) || state(&mut rig) != new, "{exhibit}");
        wait_for_idle(&mut rig, &page);
        assert_eq!((state(&mut rig), rig.now_ms() < 500), (new, true), "{exhibit}");
    }
}

#[test]
fn saved_work_and_a_recording_come_back_as_they_were_opened() {
    let open = |name, text: &str| Opened::file(name, text.as_bytes(), None, &Options::default(), Clock::Real).unwrap();
    let name = |rig: &mut Rig| state(rig)[0][1].as_str().unwrap().parse::<Value>().unwrap()["name"].take();
    let work = r#"{"format":"lightpen sketch","version":1,"name":"ADA","figures":[]}"#;
    let film = r#"{"lightpen_recording":1,"device":"ibm2250","exhibit":"sketch"}
        {"t":600000000,"method":"key","params":{"key":"Z"}}"#;
    for (opened, first) in [(open("a.json", work), "ADA"), (open("a.lprec", film), "Z")] {
        let mut rig = Rig::of(opened, KIOSK, &Disk::default());
        let page = rig.join(json!({}));
        rig.pass(400);
        rig.keys(&page, ["X"]);
        assert_eq!(name(&mut rig), format!("{first}X"));
        wait_for_idle(&mut rig, &page);
        assert_eq!(name(&mut rig), first);
    }
}

#[test]
fn a_kiosks_hints_name_nothing_that_it_lacks() {
    let hint = |exhibit, mode| Rig::with(exhibit, mode, &Disk::default()).join(json!({})).told("hello")[0].take();
    assert!(hint("beam", Mode::Workbench)["hint"].as_str().unwrap().contains("debugger"));
    for exhibit in exhibits::all() {
        let hello = hint(exhibit.name, KIOSK);
        let [typed, touched] =
            ["hint", "touch_hint"].map(|key| hello[key].as_str().or(hello["hint"].as_str()).unwrap());
        assert!(!["debugger", "file", "Save", "Record"].iter().any(|word| typed.contains(word)), "{typed}");
        assert!(
            !["Enter", "Esc", "Space ", "arrow", "wheel", "Tab"].iter().any(|key| touched.contains(key)),
            "{touched}"
        );
    }
}
