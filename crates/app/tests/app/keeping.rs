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
    assert_eq!(rig.call(&page, "draft_state", json!({}))["entities"], 0);
    rig.call(&page, "draft_press", json!({"button": "ACCEPT"}));
    add_dot(&mut rig, &page);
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
fn damaged_work_is_set_aside_and_the_page_is_told() {
    let disk = kept("{ torn");
    let (_rig, page) = drafting(&disk, Mode::Workbench);
    let text = problem(&page);
    assert!(text.as_str().unwrap().contains("console-2.json: kept work: damaged drawing"), "{text}");
    assert_eq!(disk.0.borrow().files["aside"], "{ torn");
}
