use serde_json::{Value, json};

use link::{Clock, Device, Machine, Options, Session};

const LINE: &str = "TOP MOVE 100,100\n LINE 500,500\n CHAR C'A',700,700\n BRANCH TOP,CYCLE\n";

fn sigma(options: &Options) -> Session {
    Session::new(Machine::new(Device::Xds7580, options).unwrap(), Clock::Stepped)
}

fn showing(source: &str, options: &Options) -> Session {
    let mut session = sigma(options);
    call(&mut session, "load", json!({"source": source}));
    session
}

fn call(session: &mut Session, method: &str, params: Value) -> Value {
    session.call(method, params).unwrap()
}

/// One field of each of the next 10 ms's `events` or `drawn`.
fn next(session: &mut Session, list: &str, field: &str) -> Value {
    call(session, "trace", json!({"on": true}));
    call(session, "run", json!({"us": 10_000}))[list]
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item[field].clone())
        .collect()
}

#[test]
fn a_host_starts_the_appendix_and_takes_a_hit() {
    let session = &mut sigma(&Options::with_consoles(7));
    let words = [0x8220_0000_u32, 0x4101_9064, 0x4117_D1F4, 0xB000_1000];
    call(session, "write_memory", json!({"address": 0x1000, "words": words}));
    call(session, "pen", json!({"console": 6, "x": 300, "y": 300, "switch": true}));
    let reply = call(session, "wd", json!({"address": 0xBC0C, "data": 0xC800_1000_u32}));
    assert_eq!(reply, json!({"cc3": false, "cc4": false}));

    // A control word and two long vectors.
    let events = json!([{"event": "interrupt", "t_us": 83, "console": 6, "level": "pc"}]);
    assert_eq!(call(session, "run", json!({"us": 1000}))["events"], events);
    assert_eq!(
        call(session, "rd", json!({"address": 0xBC2C})),
        json!({"data": 0x9000_1002_u32, "cc3": false, "cc4": false})
    );
    call(session, "clear_interrupt", json!({"console": 6, "level": "pc"}));
    assert_eq!(call(session, "rd", json!({"address": 0xBC2C}))["data"], 0x1000_1002);

    let log = call(session, "log", json!({})).to_string();
    assert!(log.contains("run from 01000, gun: single hit") && log.contains("light gun hit; F 1, LOC 0, MA 01002"));
}

#[test]
fn each_named_key_sends_its_code() {
    let session = &mut sigma(&Options::default());
    #[rustfmt::skip]
    let keys = [
        ("HOME", 0x800E), ("UP", 0x800F), ("DOWN", 0x801F), ("RIGHT", 0x802F), ("left", 0x803F), ("DEL", 0x8007),
        ("BS", 0x8016), ("NL", 0x8015), (" ", 0x8040), ("√", 0x805E), ("z", 0x80E9), ("REPEAT", 0x80E9),
        ("INT1", 0x40E9), ("INT2", 0x20E9), ("STORE", 0x10E9), ("RESET", 0x08E9),
    ];
    for (key, high_half) in keys {
        call(session, "key", json!({"key": key}));
        assert_eq!(next(session, "events", "level"), json!(["keyboard"]), "{key}");
        assert_eq!(call(session, "rd", json!({"address": 0xBC40}))["data"], (high_half as u32) << 16, "{key}");
        call(session, "clear_interrupt", json!({"level": "keyboard"}));
    }
}

#[test]
fn a_bad_message_is_refused_by_name_and_changes_nothing() {
    let mut options = Options::default();
    options.memory_words = Some(0x2000);
    let session = &mut sigma(&options);
    for (method, params, cause) in [
        ("write_memory", json!({"address": 0x1FFF, "words": [1, 2]}), "ends at X'1FFF'"),
        ("write_memory", json!({"address": u32::MAX, "words": [1, 2]}), "do not fit"),
        ("write_memory", json!({"address": 0x1FFF, "words": [1_u64 << 32]}), "words[0]"),
        ("read_memory", json!({"address": 1, "count": u32::MAX}), "do not fit"),
        ("spoil_parity", json!({"address": 0x2000}), "do not fit"),
        ("wd", json!({"address": 0x1_BC00, "data": 0}), "address"),
        ("clear_interrupt", json!({"level": "gun"}), "level"),
        ("switches", json!({"boundary": 32, "power": false}), "31"),
        ("key", json!({"key": "FS17"}), "FS17"),
        ("key", json!({"key": "!"}), "`!`"),
        ("load", json!({"source": " ORG X'1FFF'\n POINT 1,1\n POINT 2,2"}), "do not fit"),
    ] {
        let refusal = session.call(method, params).unwrap_err();
        assert!(refusal.code() == -32602 && refusal.to_string().contains(cause), "{method}: {refusal}");
    }
    assert_eq!(call(session, "read_memory", json!({"address": 0x1FFF, "count": 1}))["words"], json!([0]));
    assert_eq!(call(session, "panel", json!({}))["power"], true);
}

#[test]
fn loading_starts_every_console_with_table_3_at_the_boundary() {
    let mut options = Options::with_consoles(2);
    (options.boundary, options.halfwords) = (Some(2), true);
    let session = &mut showing(&format!(" ORG X'12345'\n{LINE}"), &options);
    assert_eq!(next(session, "drawn", "console"), json!([0, 1, 0, 1]));
    assert_eq!(call(session, "read_memory", json!({"address": 0x2001, "count": 1}))["words"], json!([0x9CEC50]));

    let refusal = session.call("load", json!({"source": LINE})).unwrap_err();
    assert!(refusal.to_string().contains("below the boundary"), "{refusal}");
}

#[test]
fn a_source_may_bring_some_glyphs_of_its_own() {
    let session = &mut showing(&format!(" ORG 1\n GLYPH 11,6\n ORG X'1000'\n{LINE}"), &Options::default());
    let words = call(session, "read_memory", json!({"address": 1, "count": 2}))["words"].take();
    assert_eq!(words, json!([0x80_0840, 0xBC_AD3C]));
}

#[test]
fn the_panel_names_the_error_that_stopped_the_list() {
    let session = &mut showing(LINE, &Options::default());
    call(session, "spoil_parity", json!({"address": 0x1002}));
    assert_eq!(next(session, "events", "level"), json!(["pc"]));
    assert_eq!(call(session, "panel", json!({}))["error"], "memory parity error");
    let registers = call(session, "registers", json!({}))["registers"].take();
    assert!(registers.as_array().unwrap().contains(&json!({"name": "ADR", "value": "01002"})));
}

#[test]
fn a_restart_undoes_what_a_visitor_did_to_the_console() {
    let session = &mut showing(LINE, &Options::default());
    ["FS3", "fs16"].into_iter().for_each(|key| _ = call(session, "key", json!({"key": key})));
    call(session, "switches", json!({"power": false}));
    assert_eq!(
        call(session, "panel", json!({})),
        json!({"switches": [3, 16], "power": false, "error": null, "host": null})
    );
    assert_eq!(next(session, "drawn", "kind"), json!([]));
    call(session, "restart", json!({}));
    assert_eq!(call(session, "panel", json!({})), json!({"switches": [], "power": true, "error": null, "host": null}));
    // One frame at once, and one at the clock's pulse, 16.7 ms after power-on.
    assert_eq!(next(session, "drawn", "kind"), json!(["vector", "char", "vector", "char"]));
}
