//! A host program that declares nothing, and speaks JSON.

use beam::Time;
use link::{Call, Clock, Device, Error, Host, Interface, Machine, Options, Recording, Session};
use serde_json::{Value, json};

use crate::{call, run};

#[derive(Clone, Default)]
struct Tally(u64);

#[derive(serde::Deserialize)]
struct Add {
    count: u64,
}

impl Host for Tally {
    fn service(&mut self, _interface: Interface<'_>) -> Time {
        Time::NEVER
    }

    fn query(&self, call: &Call) -> Result<Value, Error> {
        if call.method() == "total" { Ok(json!({"total": self.0})) } else { Err(call.unknown()) }
    }

    fn call(&mut self, call: &Call) -> Result<Value, Error> {
        if call.method() != "add" {
            return Err(call.unknown());
        }
        self.0 += call.parse::<Add>()?.count;
        Ok(json!({"console": call.console()}))
    }

    fn panel(&self, _console: u8) -> Value {
        json!({"legends": {"PF4": {"label": self.0.to_string()}}})
    }
}

fn machine() -> Machine {
    let mut machine = Machine::new(Device::Ibm2250, &Options::with_consoles(2)).unwrap();
    machine.attach(Tally::default());
    machine
}

#[test]
fn its_methods_are_answered_and_only_those_that_change_it_are_recorded() {
    let mut session = Session::new(machine(), Clock::Stepped);
    call(&mut session, "record", json!({"on": true}));
    assert_eq!(call(&mut session, "add", json!({"count": 2, "console": 1})), json!({"console": 1}));
    assert_eq!(session.call("add", json!({"count": "many"})).unwrap_err().code(), -32602);
    assert_eq!(session.call("subtract", json!({})).unwrap_err().code(), -32601);
    assert_eq!(call(&mut session, "total", json!({})), json!({"total": 2}));
    assert_eq!(call(&mut session, "panel", json!({}))["host"]["legends"]["PF4"]["label"], "2");
    run(&mut session, 10);

    let taken = call(&mut session, "record", json!({"on": false}));
    let text = taken["recording"].as_str().unwrap();
    assert_eq!(text.matches("\"method\"").count(), 1, "{text}");
    let mut replay = Session::replay(machine(), Recording::parse(text).unwrap(), Clock::Stepped);
    run(&mut replay, 10);
    assert_eq!(call(&mut replay, "total", json!({})), json!({"total": 2}));
}
