use link::{Clock, Device, Machine, Options, Recording, Session};
use machine::{Load, Message};
use serde_json::{Value, json};

use crate::{TRIANGLE, call, run, triangle};

#[test]
fn steps_go_through_the_lit_elements_both_ways() {
    let mut session = triangle();
    run(&mut session, 110);
    let mut step = |count: i32| call(&mut session, "step", json!({"count": count}))["address"].as_u64().unwrap();
    assert_eq!([1, 1, 1, 1, 1, 1].map(&mut step), [8, 12, 16, 22, 23, 8]);
    assert_eq!([-1, -1, -3, 5].map(&mut step), [23, 22, 8, 8]);
}

#[test]
fn a_refresh_step_is_the_timers_25_ms() {
    let mut session = triangle();
    run(&mut session, 110);
    let mut step = |count: i32| call(&mut session, "step", json!({"by": "refresh", "count": count}))["now_us"].as_f64();
    let [first, second, back] = [1, 1, -1].map(|count| step(count).unwrap());
    assert!((second - first - 25_000.0).abs() < 50.0, "{first} {second}");
    assert_eq!(back, first);
}

#[test]
fn a_breakpoint_ends_the_run_once_a_refresh() {
    let mut session = triangle();
    run(&mut session, 110);
    call(&mut session, "breakpoints", json!({"addresses": [12]}));
    let [first, second] = [(); 2].map(|()| run(&mut session, 1000));
    assert_eq!(first["stopped"], json!({"reason": "address", "console": 0, "address": 12}));
    let apart = second["now_us"].as_f64().unwrap() - first["now_us"].as_f64().unwrap();
    assert!((apart - 25_000.0).abs() < 50.0, "{apart}");
    assert!(session.pace().paused);

    session.leave_debugger();
    assert!(run(&mut session, 100).get("stopped").is_none() && !session.pace().paused);
}

#[test]
fn a_pen_breakpoint_names_what_was_hit() {
    let mut session = triangle();
    call(&mut session, "breakpoints", json!({"pen_hit": true}));
    assert!(run(&mut session, 100).get("stopped").is_none());
    call(&mut session, "pen", json!({"x": 700, "y": 500, "switch": true}));
    assert_eq!(run(&mut session, 100)["stopped"], json!({"reason": "pen_hit", "console": 0, "address": 12}));
}

#[test]
fn a_stroke_leads_to_its_source_line_and_its_order() {
    let mut session = triangle();
    run(&mut session, 110);
    let picture = call(&mut session, "picture", json!({}));
    let strokes = picture["strokes"].as_array().unwrap();
    assert!(strokes.contains(&json!([900.0, 100.0, 500.0, 900.0, 12, true])));
    assert!(strokes.iter().any(|stroke| stroke[4] == 4 && stroke[5] == false), "the blanked move");
    let explained = call(&mut session, "explain", json!({"address": 12}));
    assert_eq!(explained["source"], json!({"number": 5, "text": "      GDV 2000,3600,U"}));
    assert!(explained["order"]["text"].as_str().unwrap().contains("2000,3600"));
}

#[test]
fn the_profile_blames_the_long_vectors() {
    let mut session = triangle();
    run(&mut session, 110);
    let profile = call(&mut session, "profile", json!({}));
    let number = |value: &Value| value.as_f64().unwrap();
    assert!((number(&profile["period_us"]) - 25_000.0).abs() < 50.0);
    // Three vectors of 800 raster units, at some 80 µs each, two characters and a blanked move.
    assert!((200.0..500.0).contains(&number(&profile["busy_us"])), "{profile}");
    assert_eq!(profile["parts"][0]["label"], "SIDES");
}

#[test]
fn it_reaches_a_minute_back_and_a_new_input_replaces_the_future() {
    let mut session = triangle();
    run(&mut session, 100_000);
    call(&mut session, "key", json!({"key": "PF1"}));
    run(&mut session, 50_000);
    let logged = |session: &mut link::Session| call(session, "log", json!({}))["next"].as_u64().unwrap();
    let with_the_key = logged(&mut session);

    let earliest = call(&mut session, "seek", json!({"t_us": 0}))["now_us"].as_f64().unwrap();
    assert!((80e6..=90e6).contains(&earliest), "{earliest}");
    let without = logged(&mut session);
    assert!(without < with_the_key);
    assert_eq!(run(&mut session, 30_000)["events"][0]["event"], "interrupt");
    assert_eq!(logged(&mut session), with_the_key);

    call(&mut session, "seek", json!({"t_us": 95e6}));
    call(&mut session, "pen", json!({}));
    assert_eq!(call(&mut session, "clock", json!({}))["latest_us"], 95_000_000);
    assert_eq!(run(&mut session, 30_000)["events"], json!([]));
}

#[test]
fn a_breakpoint_must_be_an_address_of_the_machine() {
    let mut session = triangle();
    call(&mut session, "breakpoints", json!({"addresses": [0x7FFF]}));
    for beyond in [0x8000, u32::MAX] {
        let error = session.call("breakpoints", json!({"addresses": [4, beyond]})).unwrap_err();
        assert!(error.to_string().contains("the last is 32767"), "{error}");
    }
    assert_eq!(call(&mut session, "breakpoints", json!({}))["addresses"], json!([0x7FFF]));
}

#[test]
fn after_an_edit_the_breakpoints_and_the_stop_are_on_their_lines() {
    let mut session = triangle();
    run(&mut session, 110);
    // The second side, the third, the word's second letter, and a place outside the source.
    call(&mut session, "breakpoints", json!({"addresses": [12, 16, 23, 500]}));
    assert_eq!(run(&mut session, 100)["stopped"]["address"], 12);
    let edited = TRIANGLE.replace("      GEVM\n", "      GNOP2\n      GEVM\n").replace("      GDV 400,400,U\n", "");
    let edited = edited.replace("WORD ", "* A word.\n* Two letters.\nWORD ");
    session.reload(Message::new(Load::source("triangle.s", &edited))).unwrap();
    assert_eq!(call(&mut session, "breakpoints", json!({}))["addresses"], json!([14, 21, 500]));
    let clock = call(&mut session, "clock", json!({}));
    assert_eq!((&clock["paused"], &clock["stopped"]["address"]), (&json!(true), &json!(14)));
    let picture = call(&mut session, "picture", json!({}));
    let addresses: Vec<_> = picture["strokes"].as_array().unwrap().iter().map(|stroke| &stroke[4]).collect();
    assert_eq!(addresses, [6, 10, 14]);
}

#[test]
fn seek_reaches_the_end_of_a_long_recording() {
    let text = format!("{{\"lightpen_recording\":1,\"device\":\"ibm2250\"}}\n{{\"t\":{}}}", 300 * 3_000_000_000_u64);
    let blank = Machine::new(Device::Ibm2250, &Options::default()).unwrap();
    let mut session = Session::replay(blank, Recording::parse(&text).unwrap(), Clock::Stepped);
    assert_eq!(call(&mut session, "seek", json!({"t_us": 290e6}))["now_us"], 290_000_000);
}

#[test]
fn a_deferred_stop_leaves_each_picture_whole_and_the_rate_as_it_was() {
    let mut session = triangle();
    run(&mut session, 110);
    call(&mut session, "trace", json!({"on": true}));
    for _ in 0..8 {
        call(&mut session, "defer", json!({}));
        call(&mut session, "command", json!({"code": 7, "data": "0008"}));
        call(&mut session, "command", json!({"code": 2, "count": 4}));
        call(&mut session, "command", json!({"code": 0x27, "data": "0000"}));
    }
    let seen = run(&mut session, 0);
    let drawn = seen["drawn"].as_array().unwrap();
    assert_eq!(
        drawn.iter().map(|it| it["address"].as_u64().unwrap()).collect::<Vec<_>>(),
        [8, 12, 16, 22, 23].repeat(8)
    );
    let apart = drawn[35]["t_us"].as_f64().unwrap() - drawn[0]["t_us"].as_f64().unwrap();
    assert!((apart - 7.0 * 25_000.0).abs() < 100.0, "{apart}");
}
