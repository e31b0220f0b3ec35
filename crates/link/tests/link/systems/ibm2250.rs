//! The link methods of `docs/ibm2250.md`.

use serde_json::{Value, json};

use link::{Clock, Device, Machine, Options, Session};

/// A line from (100, 100) to (900, 100), whose data is at 8.
const LINE: &str = "2A822A02419001900E1001902AFF0000";

struct Rig(Session);

impl Rig {
    fn new() -> Self {
        Self(Session::new(Machine::new(Device::Ibm2250, &Options::with_consoles(2)).unwrap(), Clock::Stepped))
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.0.call(method, params).unwrap()
    }

    fn command(&mut self, params: Value) -> Value {
        self.call("command", params)
    }

    /// The events of the next milliseconds, without their times.
    fn events(&mut self, ms: u64) -> Value {
        let mut events = self.call("run", json!({"us": ms * 1000}))["events"].take();
        for event in events.as_array_mut().unwrap() {
            event.as_object_mut().unwrap().remove("t_us");
        }
        events
    }

    fn is(&mut self, state: &str) -> bool {
        self.call("panel", json!({}))[state].as_bool().unwrap()
    }
}

#[test]
fn a_data_chain_continues_a_command() {
    let mut rig = Rig::new();
    let half = rig.command(json!({"code": 7, "data": "01", "chain": "data"}));
    assert_eq!(half, json!({"status": 0, "data": "", "residual": 0}));
    assert_eq!(rig.command(json!({"code": 7, "data": "2345", "chain": "command"}))["residual"], 1);
    let short = rig.command(json!({"code": 4, "count": 3}));
    assert_eq!(short, json!({"status": 12, "data": "000001", "residual": 0, "more": true}));
}

#[test]
fn each_fault_gives_its_sense_bit() {
    for (fault, command, status, sense) in [
        (json!({"kind": "command"}), json!({"code": 3}), 0x02, "20000000"),
        (json!({"kind": "write_data"}), json!({"code": 1, "data": "00"}), 0x0E, "20000001"),
        (json!({"kind": "buffer", "address": 1}), json!({"code": 2, "count": 2}), 0x0E, "08000002"),
        (json!({"kind": "output"}), json!({"code": 0x1B, "data": "00000000"}), 0x0E, "00040000"),
        (json!({"kind": "equipment"}), json!({"code": 0x1B, "data": "00000000"}), 0x0E, "10000000"),
        (json!({"kind": "input"}), json!({"code": 0x12, "count": 4}), 0x0E, "00020000"),
    ] {
        let mut rig = Rig::new();
        rig.call("fault", fault);
        let reply = rig.command(command);
        assert_eq!((&reply["status"], &reply["sense"]), (&json!(status), &json!(sense)));
        assert_eq!(rig.command(json!({"code": 4, "count": 4}))["data"], sense);
    }
}

#[test]
fn switches_take_units_away_and_announce_their_return() {
    let mut rig = Rig::new();
    rig.call("switch", json!({"console": 1, "name": "power", "on": false}));
    rig.call("switch", json!({"unit": "control", "name": "enable", "on": false}));
    assert_eq!(rig.command(json!({"code": 3}))["not_operational"], true);
    assert_eq!(rig.call("test_io", json!({}))["not_operational"], true);
    rig.call("switch", json!({"unit": "control", "name": "enable", "on": true}));
    assert_eq!(rig.events(1), json!([{"event": "ready", "console": 0}]));
    rig.call("restart", json!({}));
    assert_eq!(rig.events(1), json!([{"event": "ready", "console": 1}]));
}

#[test]
fn the_stand_in_answers_for_a_loaded_program_until_a_host_comes() {
    let mut rig = Rig::new();
    rig.call("load", json!({"image": LINE}));
    rig.call("pen", json!({"x": 500, "y": 100, "switch": true}));
    assert_eq!(rig.events(60), json!([{"event": "interrupt", "console": 0, "status": 0x82, "sense": "00800008"}]));
    assert!(!rig.is("running"));
    rig.call("key", json!({"key": "END"}));
    rig.events(1200);
    assert!(rig.is("running") && !rig.is("alphameric_locked"));

    rig.command(json!({"code": 3}));
    rig.call("key", json!({"key": "END"}));
    rig.events(1200);
    assert!(rig.is("alphameric_locked"));
}

#[test]
fn a_bad_message_names_its_cause() {
    for (method, params, cause) in [
        ("command", json!({"code": 1, "data": "2G"}), "data"),
        ("command", json!({"code": 1, "data": "00".repeat(65_536)}), "at most 65535"),
        ("command", json!({"code": 1, "count": 4}), "count is 4"),
        ("command", json!({"code": 2, "count": 65_536}), "count"),
        ("command", json!({"code": 3, "console": 2}), "no console 2"),
        ("fault", json!({"kind": "buffer", "address": 32_768}), "below 32768"),
        ("fault", json!({"kind": "input", "address": 0}), "only `buffer`"),
        ("switch", json!({"name": "device_stop", "on": true}), "`control`"),
        ("key", json!({"key": "PF32"}), "PF0 to PF31"),
    ] {
        let error = Rig::new().0.call(method, params).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
