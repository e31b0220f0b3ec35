//! Two people at one machine.

use beam::{Dark, Time};
use machine::{Load, Message};
use serde_json::{Value, json};

use crate::rig::{Disk, Page, Rig};

fn two_at(exhibit: &str, consoles: [u8; 2]) -> (Rig, Page, Page) {
    let mut rig = Rig::new(exhibit);
    let [ada, bob] = [0, 1].map(|n| rig.join(json!({"viewer": (["ada", "bob"][n]), "console": consoles[n]})));
    rig.pass(500);
    (rig, ada, bob)
}

/// Each figure's ends, to the nearest 20 units, since the pen sees 6 each way.
fn lines(rig: &mut Rig, page: &Page) -> Value {
    let figures: Vec<Vec<[f64; 2]>> = serde_json::from_value(rig.work(page)["figures"].take()).unwrap();
    let near = |point: &[f64; 2]| point.map(|axis| (axis / 20.0).round() as i32 * 20);
    json!(figures.iter().map(|figure| figure.iter().map(near).collect::<Vec<_>>()).collect::<Vec<_>>())
}

fn dots(rig: &mut Rig, page: &Page) -> usize {
    rig.work(page).to_string().matches("\"dot\"").count()
}

fn add_dot(rig: &mut Rig, page: &Page) -> Value {
    rig.ask(page, "draft_press", json!({"button": "ACCEPT"}));
    let reply = rig.ask(page, "draft_add", json!({"entities": [{"type": "dot", "at": [5, 5]}]}));
    rig.pass(200);
    reply
}

#[test]
fn pages_are_told_who_else_is_there_and_an_old_connection_is_nobody() {
    let (mut rig, ada, bob) = two_at("drafting", [1, 2]);
    for place in [json!({"viewer": "ada"}), json!({"preview": ""})] {
        rig.join(place);
    }
    let cy = rig.join(json!({"console": 2}));
    rig.pass(50);
    let others = |page: &Page| json!([page.company()["here"], page.company()["elsewhere"]]);
    assert_eq!([others(&ada), others(&bob)], [json!([0, 2]), json!([1, 1])]);
    rig.leave(&cy);
    rig.pass(50);
    assert_eq!(others(&bob), json!([0, 1]));
}

#[test]
fn whoever_closes_the_switch_has_the_pen_until_they_let_go() {
    let (mut rig, ada, bob) = two_at("sketch", [0, 0]);
    rig.keys(&ada, ["PF8"]);
    rig.point(&bob, [800, 800], false, 0);
    rig.point(&ada, [200, 400], true, 0);
    rig.point(&bob, [230, 430], false, 10);
    rig.point(&ada, [300, 400], true, 300);
    rig.point(&bob, [700, 700], true, 0);
    assert_eq!([&ada.company()["pen_taken"], &bob.company()["pen_taken"]], [false, true]);
    let passer_by = rig.join(json!({}));
    rig.point(&passer_by, [600, 200], false, 0);
    rig.leave(&passer_by);
    rig.point(&ada, [400, 400], true, 300);
    rig.point(&ada, [400, 400], false, 0);
    // The press that came to nothing draws nothing, and the next one does.
    rig.point(&bob, [760, 700], true, 300);
    rig.point(&bob, [760, 700], false, 0);
    assert_eq!(bob.company()["pen_taken"], false);
    rig.drag(&bob, [500, 600], [600, 600]);
    assert_eq!(lines(&mut rig, &ada), json!([[[200, 400], [400, 400]], [[500, 600], [600, 600]]]));
}

#[test]
fn someone_who_comes_back_is_not_locked_out_by_their_lost_connection() {
    let (mut rig, lost, bob) = two_at("sketch", [0, 0]);
    rig.keys(&lost, ["PF8"]);
    rig.point(&lost, [200, 400], true, 0);
    let ada = rig.join(json!({"viewer": "ada"}));
    rig.pass(400);
    assert_eq!(bob.company()["pen_taken"], false);
    rig.point(&ada, [500, 600], true, 0);
    rig.leave(&lost);
    rig.point(&ada, [600, 600], true, 300);
    rig.point(&ada, [600, 600], false, 0);
    assert_eq!(lines(&mut rig, &ada), json!([[[500, 600], [600, 600]]]));
}

#[test]
fn a_pen_that_is_let_go_while_the_past_is_showing_ends_its_line_in_the_present() {
    let (mut rig, ada, bob) = two_at("sketch", [0, 0]);
    rig.keys(&ada, ["PF8"]);
    rig.point(&ada, [200, 400], true, 0);
    rig.point(&ada, [300, 400], true, 300);
    rig.call(&bob, "seek", json!({"t_us": 100_000}));
    let refusal = rig.ask(&ada, "pen", json!({"x": 310, "y": 400, "switch": true, "glide_us": 0}));
    assert_eq!((&refusal["error"]["code"], ada.told("ask").len()), (&json!(-32001), 1));
    rig.point(&ada, [320, 400], false, 0);
    rig.leave(&bob);
    rig.pass(400);
    assert_eq!(lines(&mut rig, &ada), json!([[[200, 400], [300, 400]]]));
}

#[test]
fn a_future_with_someone_elses_input_is_discarded_only_when_asked_and_its_work_can_come_back() {
    let (mut rig, ada, bob) = two_at("drafting", [1, 2]);
    rig.call(&ada, "record", json!({"on": true}));
    add_dot(&mut rig, &ada);
    rig.call(&bob, "seek", json!({"t_us": 400_000}));
    rig.point(&bob, [0, 0], false, 10);
    rig.call(&bob, "key", json!({"key": "K1", "action": "up"}));
    assert_eq!(add_dot(&mut rig, &bob)["error"]["code"], -32001);
    assert_eq!([&ada.company()["in_the_past"], &ada.company()["others_debug"]], [true, true]);

    rig.call(&bob, "discard_future", json!({}));
    rig.call(&bob, "resume", json!({}));
    rig.pass(3_000);
    let recording = rig.call(&ada, "record", json!({"on": false}))["recording"].take();
    let mut replay = Rig::of_file("take.lprec", recording.as_str().unwrap(), &Disk::default());
    let watcher = replay.join(json!({}));
    replay.pass(3_000);
    assert_eq!([dots(&mut rig, &ada), dots(&mut replay, &watcher)], [0, 0]);

    add_dot(&mut rig, &bob);
    assert_eq!([&ada.company()["aside"]["cause"], &bob.company()["aside"]], [&json!("rewound"), &Value::Null]);
    rig.call(&ada, "recover", json!({}));
    assert_eq!([dots(&mut rig, &ada), dots(&mut rig, &bob)], [1, 1]);
}

#[test]
fn ones_own_future_is_replaced_without_a_question_even_after_a_reload() {
    let (mut rig, ada, bob) = two_at("drafting", [1, 1]);
    add_dot(&mut rig, &ada);
    add_dot(&mut rig, &ada);
    rig.point(&bob, [0, 0], false, 10);
    rig.leave(&ada);
    let ada = rig.join(json!({"viewer": "ada"}));
    rig.call(&ada, "seek", json!({"t_us": 400_000}));
    assert!(add_dot(&mut rig, &ada)["result"].is_object());
    assert_eq!(dots(&mut rig, &ada), 1);
    rig.call(&ada, "recover", json!({}));
    assert_eq!(dots(&mut rig, &ada), 2);
}

#[test]
fn each_person_has_their_own_recording() {
    let (mut rig, ada, bob) = two_at("invoice", [0, 0]);
    rig.call(&ada, "record", json!({"on": true}));
    rig.keys(&ada, ["A"]);
    assert_eq!([&ada.company()["recording"], &bob.company()["recording"]], [true, false]);
    assert!(rig.ask(&bob, "record", json!({"on": false}))["error"].to_string().contains("someone else's"));
    rig.call(&bob, "record", json!({"on": true}));
    rig.call(&bob, "record", json!({"on": false}));

    rig.running.session().advance(Time::from_ms(601_000), &mut Dark);
    assert!(rig.ask(&bob, "record", json!({"on": true}))["error"].to_string().contains("when they have finished"));
    rig.leave(&ada);
    assert_eq!(rig.call(&bob, "record", json!({"on": true}))["restarted"], true);
    let ada = rig.join(json!({"viewer": "ada"}));
    let ended = rig.call(&ada, "record", json!({"on": false}));
    assert!(ended["full"] == true && ended["recording"].as_str().unwrap().contains(r#""key":"A""#));
}

#[test]
fn a_pause_ends_when_the_one_who_paused_leaves_and_not_before() {
    let (mut rig, ada, bob) = two_at("box", [0, 0]);
    let passer_by = rig.join(json!({}));
    rig.call(&ada, "pause", json!({}));
    rig.call(&passer_by, "breakpoints", json!({}));
    rig.leave(&passer_by);
    assert_eq!(rig.call(&bob, "clock", json!({}))["paused"], true);
    rig.leave(&ada);
    assert_eq!(rig.call(&bob, "clock", json!({}))["paused"], false);
}

#[test]
fn a_file_is_still_followed_after_the_debugger_has_gone_back_past_its_save() {
    let source = |x: u32| format!("TOP GSRT\n GEVM\n GDV 400,400,B\n GDV {x},400,U\n GTRU TOP\n");
    let mut rig = Rig::of_file("a.s", &source(800), &Disk::default());
    let page = rig.join(json!({}));
    rig.pass(500);
    rig.running.reload(Message::new(Load::source("a.s", &source(1600))));
    rig.pass(500);
    rig.call(&page, "seek", json!({"t_us": 200_000}));
    rig.keys(&page, ["PF1"]);
    rig.call(&page, "resume", json!({}));
    assert_eq!(rig.drawn(&page)[0]["to"], json!([400, 100]));
}
