use beam::{Dark, Time};
use link::{ClientId, Clock, Device, Machine, Options, Output, Role, Session};
use serde_json::{Value, json};

use crate::{blank, triangle};

fn request(id: u32, method: &str, params: Value) -> Value {
    json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params})
}

/// Takes as many calls as can be taken now, and gives the replies, with null for one that has no text.
fn finish(session: &mut Session, client: ClientId) -> Vec<Value> {
    while session.can_continue_batch(client) {
        session.continue_batch(client);
    }
    let reply = |(_, output)| match output {
        Output::Reply(text) => Some(text.map_or(Value::Null, |text| text.parse().unwrap())),
        Output::Notification(_) => None,
    };
    session.take_outputs().into_iter().filter_map(reply).collect()
}

fn ask(session: &mut Session, role: Role, batch: Value) -> Value {
    let client = session.connect(role);
    session.receive(client, batch.to_string().as_bytes());
    let [reply] = finish(session, client).try_into().unwrap();
    reply
}

/// Each reply's id and error code.
fn outcomes(replies: &Value) -> Value {
    replies.as_array().unwrap().iter().map(|reply| json!([reply["id"], reply["error"]["code"]])).collect()
}

#[test]
fn each_call_is_answered_in_order_whatever_becomes_of_the_others() {
    let batch = json!([
        request(1, "run", json!({"us": 30})),
        {"jsonrpc": "2.0", "method": "run", "params": {"us": 400}},
        {"jsonrpc": "2.0", "method": "fly"},
        7,
        [request(9, "reset", json!({}))],
        request(2, "fly", json!({})),
        request(3, "run", json!({"us": 3_600_000_001_u64})),
        request(4, "clock", json!([])),
    ]);
    let replies = ask(&mut triangle(), Role::Program, batch);
    assert_eq!(
        outcomes(&replies),
        json!([[1, null], [null, -32600], [null, -32600], [2, -32601], [3, -32602], [4, null]])
    );
    assert_eq!(replies[5]["result"]["now_us"], 430);
}

#[test]
fn notifications_alone_get_no_text() {
    let (mut session, run) = (triangle(), json!({"jsonrpc": "2.0", "method": "run", "params": {"us": 8}}));
    assert_eq!(ask(&mut session, Role::Program, json!([run, run])), Value::Null);
    assert_eq!(session.now(), Time::from_us(16));
}

#[test]
fn a_visitor_is_refused_each_call_that_a_kiosk_does_not_offer() {
    let batch = [(1, "about"), (2, "reset"), (3, "panel"), (4, "pause")].map(|(id, it)| request(id, it, json!([])));
    let replies = ask(&mut triangle(), Role::Visitor(0), json!(batch));
    assert_eq!(outcomes(&replies), json!([[1, null], [2, -32601], [3, null], [4, -32601]]));
}

#[test]
fn on_the_real_clock_a_call_waits_for_the_one_before() {
    let mut session = blank(Clock::Real);
    let client = session.connect(Role::Program);
    let batch = json!([request(1, "run", json!({"us": 2000})), request(2, "clock", json!({}))]);
    session.receive(client, batch.to_string().as_bytes());
    assert!(finish(&mut session, client).is_empty());
    session.advance(Time::from_ms(2), &mut Dark);
    assert_eq!(finish(&mut session, client)[0][1]["result"]["now_us"], 2000);
}

#[test]
fn calls_are_not_carried_out_once_the_replies_are_past_their_limit() {
    let mut session = Session::new(Machine::new(Device::Ta22, &Options::default()).unwrap(), Clock::Stepped);
    // Each reply repeats its id, so the first is just past 32 MiB though its call is not.
    let long = json!({"jsonrpc": "2.0", "id": "x".repeat((32 << 20) - 200), "method": "screen"});
    let replies = ask(&mut session, Role::Program, json!([long, request(2, "run", json!({"us": 5}))]));
    assert!(replies[0]["result"].is_object());
    assert_eq!((&replies[1]["error"]["code"], session.now()), (&json!(-32600), Time::ZERO));
}
