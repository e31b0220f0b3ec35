use beam::{Dark, Time};
use link::{ClientId, Clock, Output, Role, Session};
use serde_json::{Value, json};

use crate::{blank, call, run, triangle};

fn send(session: &mut Session, client: ClientId, method: &str, params: Value) {
    let message = json!({"jsonrpc": "2.0", "id": method, "method": method, "params": params});
    session.receive(client, message.to_string().as_bytes());
}

fn said(session: &mut Session) -> Vec<(ClientId, Value)> {
    let parse = |(client, output)| match output {
        Output::Reply(text) => (client, text.map_or(Value::Null, |text| text.parse().unwrap())),
        Output::Notification(text) => (client, text.parse().unwrap()),
    };
    session.take_outputs().into_iter().map(parse).collect()
}

#[test]
fn a_bad_message_names_its_fault_and_changes_nothing() {
    let message = |rest: &str| format!(r#"{{"jsonrpc":"2.0","id":1,{rest}}}"#);
    let cases = [
        ("{".to_owned(), -32700, "not JSON"),
        ("7".to_owned(), -32600, "one JSON object"),
        ("[]".to_owned(), -32600, "from 1 call"),
        (format!("[{}]", vec![message(r#""method":"reset""#); 10_001].join(",")), -32600, "limit of 10000"),
        (format!("[{},", message(r#""method":"reset""#)), -32700, "not JSON"),
        (r#"{"id":1,"method":"run"}"#.to_owned(), -32600, "jsonrpc"),
        (message(r#""method":7"#), -32600, "method"),
        (message(r#""method":"wd""#), -32601, "`wd`"),
        (message(r#""method":"run","params":[1]"#), -32602, "named"),
        (message(r#""method":"run""#), -32602, "`us`"),
        (message(r#""method":"run","params":{"us":1,"ms":1}"#), -32602, "`ms`"),
        (message(r#""method":"pen","params":{"x":1}"#), -32602, "`y`"),
        (message(r#""method":"pen","params":{"x":1e30,"y":1}"#), -32602, "x and y"),
        (message(r#""method":"key","params":{"key":"PF32"}"#), -32602, "PF32"),
        (message(r#""method":"key","params":{"key":"A","action":"hit"}"#), -32602, "action"),
        (message(r#""method":"reset","params":{"console":1}"#), -32602, "no console 1"),
        (message(r#""method":"load","params":{"source":" GSRT\n GEVN"}"#), -32602, "GEVN"),
    ];
    let (mut session, mut untouched) = (triangle(), triangle());
    let client = session.connect(Role::Program);
    for (line, code, cause) in cases {
        session.receive(client, line.as_bytes());
        let error = &said(&mut session)[0].1["error"];
        assert!(error["code"] == code && error["message"].as_str().unwrap().contains(cause), "{line}: {error}");
    }
    let [after, expected] = [&mut session, &mut untouched].map(|session| {
        call(session, "trace", json!({"on": true}));
        run(session, 60)
    });
    assert!(after == expected && after["drawn"][0].is_object());
}

#[test]
fn a_host_command_waits_for_the_transfer_of_another_but_a_key_does_not() {
    let mut session = blank(Clock::Real);
    let [first, second, person] = [Role::Program, Role::Program, Role::Operator(1)].map(|role| session.connect(role));
    send(&mut session, first, "command", json!({"code": 1, "data": "00".repeat(4000)}));
    send(&mut session, second, "command", json!({"code": 3}));
    send(&mut session, person, "key", json!({"key": "A"}));
    let order = |session: &mut Session| said(session).into_iter().map(|(client, _)| client).collect::<Vec<_>>();
    assert_eq!(order(&mut session), [person]);
    session.advance(Time::from_ms(100), &mut Dark);
    assert_eq!(order(&mut session), [first, second]);
}

#[test]
fn a_person_works_and_hears_only_their_own_console() {
    let mut session = blank(Clock::Stepped);
    let people = [0, 1].map(|console| session.connect(Role::Operator(console)));
    send(&mut session, people[1], "key", json!({"key": "PF1"}));
    let events = run(&mut session, 100)["events"].take();
    assert_eq!((&events[0]["console"], &events[1]), (&json!(1), &Value::Null));
    let told: Vec<_> = said(&mut session).into_iter().filter(|(_, message)| message["method"] == "event").collect();
    assert_eq!(told, [(people[1], json!({"jsonrpc": "2.0", "method": "event", "params": events[0]}))]);
}

#[test]
fn a_person_who_leaves_lets_go_and_a_program_does_not() {
    for (role, released) in [(Role::Operator(0), true), (Role::Program, false)] {
        let mut session = blank(Clock::Stepped);
        let client = session.connect(role);
        send(&mut session, client, "key", json!({"key": "CONTINUOUS", "action": "down"}));
        send(&mut session, client, "pen", json!({"x": 5, "y": 5, "switch": true}));
        session.start_recording().unwrap();
        session.take_recorded(true);
        session.disconnect(client);
        let after = session.take_recorded(true);
        assert_eq!((after.contains(r#""action":"up""#), after.contains(r#""pen""#)), (released, released));
    }
}
