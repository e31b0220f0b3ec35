//! Pacing, frames and the kiosk.

use std::time::Duration;

use app::Mode;
use serde_json::{Value, json};

use crate::rig::{Disk, Rig};

/// A packet that only says that the picture is the same.
const REPEAT_BYTES: usize = 16;

#[test]
fn a_page_gets_each_refresh_and_a_preview_fifteen_a_second() {
    let mut rig = Rig::new("testcard");
    let (page, preview) = (rig.join(json!({})), rig.join(json!({"preview": "1"})));
    rig.pass(1_000);
    let _ = (page.packets(), preview.packets());
    rig.pass(2_000);
    assert_eq!(rig.now_ms(), 3_000);
    // The 2250's timer gives 40 a second.
    assert!((79..=81).contains(&page.packets().len()));
    assert!((28..=31).contains(&preview.packets().len()));
    assert_eq!((page.told("hello").len(), page.told("panel").is_empty()), (1, false));
    assert_eq!(preview.1.borrow().messages.len(), 1, "it is greeted, and no more");
    assert_eq!(rig.ask(&preview, "about", json!({})), Value::Null);
}

#[test]
fn a_stalled_page_misses_frames_and_then_gets_the_latest_whole() {
    let mut rig = Rig::new("tesseract");
    let (slow, quick) = (rig.join(json!({})), rig.join(json!({})));
    slow.1.borrow_mut().stalled = true;
    rig.pass(1_000);
    assert!(slow.packets().is_empty());
    slow.1.borrow_mut().stalled = false;
    rig.pass(0);
    let (late, latest) = (slow.packets(), quick.packets().pop().unwrap());
    assert!(late.len() == 1 && late[0].len() > REPEAT_BYTES);
    assert_eq!(late[0][8..16], latest[8..16], "its time");
}

#[test]
fn a_machine_that_nobody_sees_asks_for_no_step_and_its_clock_stands_still() {
    let mut rig = Rig::new("duel");
    assert_eq!(rig.pass(5_000), 0);
    let page = rig.join(json!({}));
    rig.pass(1_000);
    rig.call(&page, "watch", json!({"on": false}));
    page.packets();
    rig.pass(1_100);
    let rested_at = rig.now_ms();
    assert!((2_000..2_010).contains(&rested_at), "it runs on for a second after a message, not {rested_at}");
    assert_eq!((rig.pass(60_000), rig.now_ms(), page.packets().len()), (0, rested_at, 0));

    rig.call(&page, "watch", json!({"on": true}));
    rig.pass(100);
    assert_eq!(rig.now_ms(), rested_at + 100);
    assert!(page.packets()[0].len() > REPEAT_BYTES);
    rig.leave(&page);
    assert_eq!(rig.pass(5_000), 0);
}

#[test]
fn keys_and_lamps_work_while_the_tube_is_out_of_sight_and_another_console_goes_on() {
    let mut rig = Rig::new("airliner");
    let hidden = rig.join(json!({"console": 1}));
    rig.call(&hidden, "watch", json!({"on": false}));
    rig.pass(5_000);
    rig.call(&hidden, "key", json!({"key": "K4"}));
    rig.pass(5_000);
    assert_eq!(hidden.told("panel").pop().unwrap()["down"], json!(["K4"]));

    let seen = rig.join(json!({"console": 2}));
    hidden.packets();
    rig.pass(3_000);
    assert!(seen.packets().len() > 80 && hidden.packets().is_empty());
}

#[test]
fn a_run_is_answered_out_of_sight() {
    let mut rig = Rig::new("box");
    let page = rig.join(json!({}));
    rig.call(&page, "watch", json!({"on": false}));
    assert_eq!(rig.ask(&page, "run", json!({"us": 3_000_000})), Value::Null);
    rig.pass(4_000);
    assert!(page.1.borrow().messages.iter().any(|message| message["result"]["now_us"] == 3_000_000));
}

#[test]
fn what_a_page_sent_before_it_left_still_counts_and_its_pause_ends() {
    let mut rig = Rig::new("airliner");
    let (page, preview) = (rig.join(json!({})), rig.join(json!({"preview": "1"})));
    rig.call(&page, "pause", json!({}));
    for key in ["K3", "K4", "K5"] {
        rig.running
            .receive(page.0, json!({"jsonrpc": "2.0", "method": "key", "params": {"key": key}}).to_string().into());
    }
    rig.leave(&page);
    rig.pass(1_000);
    assert_eq!(rig.running.session().machine().panel(1)["down"], json!(["K3", "K4", "K5"]));
    assert!(preview.packets().len() > 10);
}

#[test]
fn a_kiosk_goes_back_to_its_start_when_left_alone_even_out_of_sight() {
    let mut rig = Rig::with("airliner", Mode::Kiosk { idle: Duration::from_secs(120) }, &Disk::default());
    let page = rig.join(json!({}));
    assert_eq!(page.told("hello")[0]["kiosk"], true);
    assert_eq!(rig.ask(&page, "pause", json!({}))["error"]["code"], -32601);
    rig.call(&page, "key", json!({"key": "K4"}));
    rig.call(&page, "watch", json!({"on": false}));
    rig.pass(119_000);
    assert_eq!((page.told("idle").len(), &page.told("panel").pop().unwrap()["down"]), (0, &json!(["K4"])));
    rig.pass(200_000);
    assert_eq!((page.told("idle").len(), &page.told("panel").pop().unwrap()["down"]), (1, &json!([])));
}

#[test]
fn a_list_that_has_stopped_says_where_and_why() {
    let stopped = |source: &str, pen: Value| {
        let mut rig = Rig::of_file("a.s", source, &Disk::default());
        let page = rig.join(json!({}));
        rig.call(&page, "pen", pen);
        rig.pass(110);
        page.told("panel").pop().unwrap()["stopped"]
            .as_str()
            .map(|text| text.replace("The display list has stopped at ", ""))
    };
    let line = "TOP GSRT\n GEVM\n GDV 0,400,B\n GDV 800,400,U\n GTRU TOP\n";
    assert_eq!(stopped(line, json!({})), None);
    let on_it = json!({"x": 100, "y": 100, "switch": true});
    assert_eq!(stopped(line, on_it).unwrap(), "address 0008: the pen saw the light that is drawn there.");
    assert_eq!(stopped(" GEVM\n GNOP2\n GEOS\n", json!({})).unwrap(), "address 0004: a GEOS order ends it.");
    let overflow = " ORG X'200'\nTOP MOVE 1000,0\n LINE 100,0,REL\n BRANCH TOP,CYCLE\n";
    assert_eq!(stopped(overflow, json!({})).unwrap(), "word 00201: X overflow.");
}

#[test]
fn others_have_their_turns_between_the_calls_of_a_batch() {
    let mut rig = Rig::new("box");
    let [first, second] = [(); 2].map(|()| rig.join(json!({})));
    let call = |method: &str| json!({"jsonrpc": "2.0", "id": method, "method": method});
    rig.running.receive(first.0, json!([call("clock"), call("clock")]).to_string().into());
    rig.running.receive(first.0, call("about").to_string().into());
    rig.running.receive(second.0, call("pause").to_string().into());
    rig.pass(0);
    let received = first.1.borrow();
    let replies: Vec<_> = received.messages.iter().filter(|message| message.get("method").is_none()).collect();
    assert_eq!([0, 1].map(|index| replies[0][index]["result"]["paused"].as_bool()), [Some(false), Some(true)]);
    assert_eq!(replies[1]["id"], "about");
}

#[test]
fn a_page_and_the_terminal_are_told_of_a_recorded_input_that_fails() {
    let text = r#"{"lightpen_recording":1,"device":"ibm2250"}
{"t":300000000,"method":"key","params":{"key":"PF99"}}"#;
    let mut rig = Rig::of_file("take.lprec", text, &Disk::default());
    let page = rig.join(json!({}));
    rig.pass(200);
    let [report] = rig.running.take_reports().try_into().unwrap();
    assert!(report.starts_with("take.lprec: line 2 ") && report.contains("PF99"), "{report}");
    assert_eq!(page.told("problem").pop().unwrap()["text"], report);
}
