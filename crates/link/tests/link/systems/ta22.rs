use serde_json::{Value, json};

use link::{Clock, Device, Machine, Options, Session};

const FORM: &str = "
        OPEN CA
        BBS
        PUT 5,IMAGE+6
        STORE NOTE,'Thanks'
        WID
        DIS 12,1,6,NOTE
        PAUSE 500
        DEL 12,1,6
CA      AREA 4,IMAGE,1,1,1,12
IMAGE   TEXT 'Name: ......'
NOTE    TEXT 'Please'";

fn playing(source: &str) -> Session {
    let mut machine = Machine::new(Device::Ta22, &Options::default()).unwrap();
    machine.load_source("test.s", source).unwrap();
    let mut session = Session::new(machine, Clock::Stepped);
    run(&mut session, 100);
    session
}

fn run(session: &mut Session, milliseconds: u64) -> Value {
    session.call("run", json!({"us": milliseconds * 1000})).unwrap()
}

fn press(session: &mut Session, keys: &[&str]) {
    for key in keys {
        session.call("key", json!({"key": key})).unwrap();
    }
}

fn line(session: &mut Session, memory: &str, number: usize) -> String {
    session.call("screen", json!({"memory": memory})).unwrap()["lines"][number - 1].as_str().unwrap().trim_end().into()
}

#[test]
fn a_sequence_waits_at_wid_for_its_put_and_stores_meanwhile() {
    let mut session = playing(FORM);
    assert_eq!(session.call("read_memory", json!({"address": 1036, "count": 2})).unwrap()["data"], "5468");
    assert_eq!(line(&mut session, "screen", 12).trim(), "* *");
    press(&mut session, &["A", "l", "start1"]);
    let done = json!([{"event": "done", "t_us": 100_000, "markers": [1], "auxiliary1": 2}]);
    assert_eq!(run(&mut session, 400)["events"], done);
    assert_eq!(line(&mut session, "screen", 1), "Name: Al....");
    assert_eq!(line(&mut session, "screen", 12), "Thanks           * *Al1");
    assert_eq!((line(&mut session, "sub", 12), line(&mut session, "main", 12).trim()), ("Thanks".into(), "* *Al1"));
    run(&mut session, 200);
    assert_eq!(line(&mut session, "sub", 12), "");
}

#[test]
fn a_wrong_command_stops_the_sequence_with_its_mark_showing() {
    let mut session = playing(&FORM.replace("BBS", "BCZ 2"));
    assert_eq!(line(&mut session, "screen", 12).trim(), "*E*DM");
    assert_eq!(session.call("status", Value::Null).unwrap()["busy"], false);
    let log = session.call("log", json!({})).unwrap();
    assert!(
        log["entries"].as_array().unwrap().last().unwrap()["text"].as_str().unwrap().starts_with("BCZ 2: error DM")
    );
}

#[test]
fn endless_and_stray_jumps_cost_only_time() {
    for source in ["SELF JUMP SELF", "TOP PAUSE 0\n JUMP TOP", " JUMP 60000"] {
        assert_eq!(playing(source).now(), beam::Time::from_ms(100));
    }
}

#[test]
fn the_host_reads_the_fifo_by_the_keys_names() {
    let mut session = playing(" CHARSET DIN66003");
    press(&mut session, &["ä", "OO", "SELECT_C", "CORRECT"]);
    assert_eq!(session.call("read_keys", json!({"count": 1})).unwrap()["keys"], json!(["ä"]));
    assert_eq!(session.call("read_keys", json!({})).unwrap()["keys"], json!(["0", "0", "SELECT_C", "CORRECT"]));
    assert_eq!(session.call("read_keys", json!({})).unwrap()["keys"], json!([]));
}

#[test]
fn bad_messages_name_their_cause_and_change_nothing() {
    let mut session = playing(FORM);
    let before = session.call("panel", Value::Null).unwrap();
    for (method, params, cause) in [
        ("execute", json!({"command": "e0"}), "not 1"),
        ("execute", json!({"command": "e00000000z"}), "command"),
        ("write_memory", json!({"address": 16383, "data": "0102"}), "16384 bytes"),
        ("read_memory", json!({"space": "drum", "address": 0, "count": 1}), "drum"),
        ("read_memory", json!({"address": 1, "count": u64::MAX}), "do not fit"),
        ("key", json!({"key": "◇"}), "no key"),
        ("key", json!({"key": "ä"}), "no key"),
        ("load", json!({"source": " CLOSE\n ORG 16384\n DATA 1"}), "--user-bytes"),
        ("load", json!({"source": " STORE 16384,1"}), "--user-bytes"),
    ] {
        let error = session.call(method, params).unwrap_err();
        assert!(error.code() == -32602 && error.to_string().contains(cause), "{method}: {error}");
    }
    assert_eq!(session.call("panel", Value::Null).unwrap(), before);
}

#[test]
fn the_debugger_finds_the_command_behind_a_stroke_and_lists_memory_as_it_is() {
    let mut session = playing(FORM);
    let address = session.call("picture", Value::Null).unwrap()["strokes"]
        .as_array()
        .and_then(|strokes| strokes.iter().find(|stroke| stroke[4] == 2).map(|stroke| stroke[4].clone()));
    assert_eq!(session.call("explain", json!({"address": address})).unwrap()["source"]["text"], "        BBS");
    press(&mut session, &["X"]);
    assert!(session.call("listing", json!({"live": true})).unwrap().to_string().contains("Name: X....."));

    let mut blank = Session::new(Machine::new(Device::Ta22, &Options::default()).unwrap(), Clock::Stepped);
    blank.call("write_memory", json!({"space": "program", "address": 64, "data": "48616c6c6f"})).unwrap();
    let listing = blank.call("listing", json!({})).unwrap().to_string();
    assert!(listing.contains("64,PROGRAM") && listing.contains("Hallo"), "{listing}");
}
