//! A Sigma 5 as the 7580's host.

use link::{Clock, Device, Machine, Options, Recording, Session};
use serde_json::{Value, json};

use crate::{call, run};

fn blank() -> Machine {
    Machine::new(Device::Xds7580, &Options::with_consoles(2)).unwrap()
}

fn loaded(load: Value) -> Session {
    let mut session = Session::new(blank(), Clock::Stepped);
    session.start_recording().unwrap();
    call(&mut session, "load", load);
    session
}

fn register(session: &mut Session, name: &str) -> String {
    let all = call(session, "registers", json!({}))["registers"].take();
    all.as_array().unwrap().iter().find(|it| it["name"] == name).unwrap()["value"].as_str().unwrap().to_owned()
}

/// A tape whose one record echoes a line, and then reads the sense switches for ever.
fn echo_tape() -> Value {
    let source = " ORG X'2A'\n LI,0 DA(IOCD)\n SIO,0 1\n RD,0 0\n B $-1\n BOUND 8\n\
                  IOCD DATA X'86000400',X'20000050',X'05000400',2\n";
    let record = asm::assemble("boot.s", source, None).unwrap().image.bytes;
    let length = (record.len() as u32).to_le_bytes();
    json!({"tape": String::from_iter([&length, &record[..], &length].concat().iter().map(|byte| format!("{byte:02x}")))})
}

#[test]
fn each_side_sees_the_others_store_within_an_instruction() {
    // The WD is at 4 µs. After a vector of 41 µs the display stores its return, which the MTW at 46 µs finds.
    let mut session = loaded(json!({"source": "
        LW,1 L(X'C0000000'+TOP)
        WD,1 X'BC00'
        MTW,0 BOX
        BEZ $-1
        LW,2 L(X'41100005')
        STW,2 LAST
        WAIT
TOP     LINE 1,1
        CALL BOX
BOX     SUBR
        LINE 2,2,SHORT
        LINE 3,3,SHORT
LAST    LINE 4,4
        BRANCH $,CYCLE"}));
    call(&mut session, "trace", json!({"on": true}));
    call(&mut session, "breakpoints", json!({"addresses": [0x204]}));
    assert_eq!(run(&mut session, 1)["now_us"], 50);
    // The STW is at 52 µs, and the display comes to that word at 59.
    let last = run(&mut session, 1)["drawn"].as_array().unwrap().last().unwrap().clone();
    assert_eq!((&last["to"], &last["t_us"]), (&json!([0, 5]), &json!(59)));
}

#[test]
fn each_units_levels_wake_the_processor_at_once_and_clearing_them_resets_the_status() {
    let mut session = loaded(json!({"source": "
        ORG X'62'
        XPSD PC
        XPSD KEY
        ORG X'200'
GO      LI,1 X'3000'
        WD,1 X'1202'
        LW,1 L(X'C0000000'+TOP)
        WD,1 X'BC02'
        WAIT
        B $-1
PC      DATA 0,0,$+2,0
        RD,5 X'BC22'
        LPSD,3 PC
KEY     DATA 0,0,$+2,0
        RD,6 X'BC42'
        LPSD,3 KEY
TOP     LINE 1,1
        CONTROL INTERRUPT
        BRANCH $,CYCLE
        END GO"}));
    call(&mut session, "breakpoints", json!({"addresses": [0x62]}));
    // 8 µs to the WD, 41 for the vector, and 1 for the word that interrupts.
    assert!((run(&mut session, 1)["now_us"].as_f64().unwrap() - 50.0).abs() < 0.01);
    ["A", "B"].into_iter().for_each(|key| _ = call(&mut session, "key", json!({"console": 1, "key": key})));
    run(&mut session, 100);
    assert_eq!([&register(&mut session, "R5")[..4], &register(&mut session, "R6")], ["1080", "80C20000"]);
    assert_eq!(call(&mut session, "rd", json!({"address": 0xBC22}))["data"].as_u64().unwrap() & 0x0080_0000, 0);
}

#[test]
fn the_debugger_stops_before_an_instruction_and_steps_both_ways() {
    let mut session = loaded(json!({"source": " LI,3 0\n AI,3 1\n B $-1\n"}));
    call(&mut session, "breakpoints", json!({"addresses": [0x201]}));
    // Runs that end exactly where the instruction begins neither miss it nor meet it twice.
    for count in 0..3 {
        assert_eq!(call(&mut session, "run", json!({"us": 4}))["stopped"]["address"], 0x201);
        assert_eq!(register(&mut session, "R3"), format!("{count:08X}"));
    }
    for (count, address, r3) in [(1, 0x202, 3), (2, 0x202, 4), (-3, 0x201, 2), (-5, 0x200, 0)] {
        assert_eq!(call(&mut session, "step", json!({"by": "instruction", "count": count}))["address"], address);
        assert_eq!(register(&mut session, "R3"), format!("{r3:08X}"));
    }
    assert!(
        call(&mut session, "explain", json!({"address": 0x201}))["order"]["text"].as_str().unwrap().contains("AI,3  1")
    );
}

#[test]
fn a_tape_boots_and_its_recording_needs_no_file() {
    let mut session = loaded(echo_tape());
    call(&mut session, "sigma_type", json!({"text": "hello\n"}));
    call(&mut session, "sigma_panel", json!({"sense": [1, 4]}));
    run(&mut session, 50);
    let mut replay = Session::replay(blank(), Recording::parse(&session.take_recorded(true)).unwrap(), Clock::Stepped);
    run(&mut replay, 50);
    for session in [&mut session, &mut replay] {
        assert_eq!(
            (call(session, "sigma_paper", json!({})), register(session, "CC")),
            (json!({"text": "HELLO\nHE"}), "1001".into())
        );
    }
    call(&mut session, "seek", json!({"t_us": 2000}));
    assert_eq!(call(&mut session, "sigma_paper", json!({}))["text"], "HE");
    call(&mut session, "restart", json!({}));
    assert_eq!(call(&mut session, "panel", json!({}))["host"]["typed"], 0);
}

#[test]
fn refusals_say_why() {
    let mut session = loaded(echo_tape());
    for (method, params, said) in [
        ("sigma_type", json!({"text": "é"}), "no key `é`"),
        ("sigma_panel", json!({"sense": [5]}), "1 to 4"),
        ("load", json!({"name": "cut.tap", "tape": "0800000001"}), "cut.tap: record 1, at byte 0: the tape is cut off"),
    ] {
        assert!(session.call(method, params).unwrap_err().to_string().contains(said), "{said}");
    }
    call(&mut session, "load", json!({"source": "TOP BRANCH TOP,CYCLE"}));
    assert!(session.call("sigma_paper", json!({})).unwrap_err().to_string().contains("no Sigma is running"));
    assert!(session.call("step", json!({"by": "instruction"})).is_err());
}

#[test]
fn a_program_cannot_flood_the_log() {
    let mut session = loaded(json!({"source": " WD,0 X'BC00'\n B $-1\n"}));
    let before = call(&mut session, "log", json!({}))["next"].as_u64().unwrap();
    run(&mut session, 100);
    assert_eq!(call(&mut session, "log", json!({}))["next"], before + 6 * 65);
}

#[test]
fn a_last_wait_can_be_stepped_over() {
    let mut session = loaded(json!({"source": " LI,1 0\n WAIT\n"}));
    let mut step = || session.call("step", json!({"by": "instruction"})).ok().map(|it| it["address"].clone());
    assert_eq!([step(), step(), step(), step()], [Some(json!(0x200)), Some(json!(0x201)), Some(json!(0x202)), None]);
}

#[test]
fn a_program_among_the_glyphs_keeps_its_zeros_and_leaves_the_other_glyphs() {
    let mut session = loaded(json!({"source": " ORG X'2A'\n WAIT\n DATA 0\n"}));
    // Z, and the comma's place.
    let words = call(&mut session, "read_memory", json!({"address": 0x29, "count": 3}))["words"].take();
    assert_eq!(words, json!([0xC4_3104, 0x2E00_0000, 0]));
}
