use serde_json::{Value, json};

use crate::{call, run, triangle};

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
