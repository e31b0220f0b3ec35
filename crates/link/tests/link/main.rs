//! The link's own rules, on a small 2250 program, and each system's methods.

mod batches;
mod debugger;
mod hosts;
mod messages;
mod recordings;
mod systems;

use link::{Clock, Device, Machine, Options, Session};
use serde_json::{Value, json};

/// Two-byte orders at 0 and 2, vectors at 4 to 16, and a word whose characters are at 22 and 23.
const TRIANGLE: &str = "\
TOP   GSRT
      GEVM
      GDV 400,400,B
SIDES GDV 3600,400,U
      GDV 2000,3600,U
      GDV 400,400,U
WORD  GECP B
      GTXT 'OK'
      GTRU TOP
";

fn blank(clock: Clock) -> Session {
    Session::new(Machine::new(Device::Ibm2250, &Options::with_consoles(2)).unwrap(), clock)
}

fn triangle() -> Session {
    let mut session = Session::new(Machine::new(Device::Ibm2250, &Options::default()).unwrap(), Clock::Stepped);
    call(&mut session, "load", json!({"name": "triangle.s", "source": TRIANGLE}));
    session
}

#[track_caller]
fn call(session: &mut Session, method: &str, params: Value) -> Value {
    session.call(method, params).unwrap()
}

fn run(session: &mut Session, ms: u64) -> Value {
    call(session, "run", json!({"us": ms * 1000}))
}
