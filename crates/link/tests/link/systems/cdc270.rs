use serde_json::{Value, json};

use link::{Clock, Device, Machine, Options, Session};

fn session() -> Session {
    let mut session = Session::new(Machine::new(Device::Cdc270, &Options::with_consoles(3)).unwrap(), Clock::Stepped);
    assert_eq!(call(&mut session, "con", json!({"code": 0o0034})), json!({"reply": true}));
    session
}

#[track_caller]
fn call(session: &mut Session, method: &str, params: Value) -> Value {
    session.call(method, params).unwrap()
}

fn now_us(session: &mut Session) -> f64 {
    call(session, "run", json!({"us": 0}))["now_us"].as_f64().unwrap()
}

#[test]
fn a_transfer_moves_the_clock_to_its_end_and_no_further() {
    let mut session = session();
    call(&mut session, "sel", json!({"code": 0o0214}));
    assert_eq!(call(&mut session, "outw", json!({"words": [1, 2, 3]})), json!({"reply": true}));
    assert_eq!(now_us(&mut session), f64::from(3 * 1250 + 6) / 0.6);
    let read = call(&mut session, "inpw", json!({"count": 2}));
    assert_eq!(read, json!({"reply": true, "words": [1, 2], "end_of_record": false}));
}

#[test]
fn an_id_read_ends_at_its_record_or_times_out_and_frees_the_channel() {
    let mut session = session();
    call(&mut session, "load", json!({"source": " RESET 0,256\n WAIT 16\n POINT\n ID 7\n WAIT"}));
    call(&mut session, "sel", json!({"code": 0o6021}));
    let nothing = call(&mut session, "inpw", json!({"count": 4}));
    assert_eq!(nothing, json!({"reply": true, "words": [], "end_of_record": false}));
    assert_eq!(now_us(&mut session), 100_000.0);

    call(&mut session, "pen", json!({"x": 0, "y": 256, "switch": true}));
    let read = call(&mut session, "inpw", json!({"count": 4}));
    assert_eq!(read, json!({"reply": true, "words": [256, 7 << 12], "end_of_record": true}));
    assert!((now_us(&mut session) - 100_000.0 - 20.0 / 0.6).abs() < 1e-6);
    let log = call(&mut session, "log", json!({})).to_string();
    assert!(log.contains("Read X 0, Y 256, ID 007 000, end of record"), "{log}");
}

#[test]
fn a_reject_is_no_error_and_a_bad_parameter_is() {
    let mut session = session();
    assert_eq!(call(&mut session, "outw", json!({"words": [0]})), json!({"reply": false}));
    assert_eq!(call(&mut session, "inpw", json!({"count": 1}))["reply"], false);
    for (method, params, cause) in [
        ("con", json!({"code": 4096}), "code is 4096"),
        ("exs", json!({"mask": -1}), "mask"),
        ("outw", json!({"words": [1 << 24]}), "16777216"),
        ("outw", json!({"words": vec![0; 32_769]}), "32769"),
        ("inpw", json!({"count": 1, "timeout_us": 60_000_001}), "timeout_us"),
        ("key", json!({"key": "K25"}), "K25"),
        ("fault", json!({"kind": "fire"}), "fire"),
    ] {
        let error = session.call(method, params).unwrap_err();
        assert!(error.code() == -32602 && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn faults_interrupt_and_show_in_the_status_and_on_the_panel() {
    let mut session = session();
    call(&mut session, "sel", json!({"code": 0o1000}));
    call(&mut session, "fault", json!({"console": 2, "kind": "parity"}));
    call(&mut session, "fault", json!({"unit": "controller", "kind": "power"}));
    assert_eq!(call(&mut session, "run", json!({"us": 0}))["events"], json!([{"event": "interrupt", "t_us": 0}]));
    call(&mut session, "con", json!({"code": 0o0014}));
    assert_eq!(call(&mut session, "copy", json!({})), json!({"status": 0o2001}));
    assert_eq!(call(&mut session, "exs", json!({"mask": 0o1000})), json!({"active": false}));
    let lamps = [1, 2].map(|console| call(&mut session, "panel", json!({"console": console}))["parity"].clone());
    assert_eq!(lamps, [false, true]);
}

#[test]
fn loading_replaces_the_whole_drum_and_assigns_the_consoles() {
    let mut session = session();
    call(&mut session, "load", json!({"source": " BAND 5\n WAIT 9"}));
    call(&mut session, "load", json!({"source": " BAND 1\n CHAIN 2\n BAND 2\n CHAIN 1\n BAND 4\n ID 1\n SHOW 4,3"}));
    call(&mut session, "run", json!({"us": 200_000}));
    let [first, third] = [1, 3].map(|console| call(&mut session, "panel", json!({"console": console})));
    assert_eq!((&first["bands"], &first["revolutions"]), (&json!([1, 2]), &json!(2)));
    assert_eq!((&third["bands"], &third["used"]), (&json!([4]), &json!([0, 2, 2, 0, 1, 0])));
}

#[test]
fn a_latch_outlasts_a_reset_but_not_a_restart() {
    let mut session = session();
    call(&mut session, "key", json!({"console": 3, "key": "K7"}));
    for (method, down) in [("reset", json!(["K7"])), ("restart", json!([]))] {
        call(&mut session, method, json!({}));
        assert_eq!(call(&mut session, "panel", json!({"console": 3}))["down"], down);
    }
}
