//! The command line itself.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::rig::{BINARY, Folder, finish, request};

#[test]
fn wrong_usage_ends_with_2_and_bad_input_with_1() {
    let folder = Folder::with("list.bin", b"\x2A\x82");
    let cases: [(&[&str], i32, &str); 9] = [
        (&["link", "pdp1"], 2, "ibm2250, cdc270, xds7580, ta22"),
        (&["link", "ibm2250", "--consoles", "5"], 2, "1 to 4"),
        (&["link", "ta22", "--cable-feet", "5"], 2, "is for the ibm2250"),
        (&["run", "--link-port", "0"], 2, "needs a machine"),
        (&["run", "list.bin"], 2, "--device"),
        (&["run", "skech"], 1, "sketch"),
        (&["run", "sketch", "--device", "ta22"], 1, "is for the ibm2250"),
        (&["asm", "missing.s", "-o", "out.bin"], 1, "missing.s"),
        (&["disasm", ".", "--device", "ta22"], 1, "a folder"),
    ];
    for (args, expected, cause) in cases {
        let (status, output, error) = folder.run(args);
        assert!(status == expected && output.is_empty() && error.contains(cause), "{args:?}: {status}, {error}");
    }
}

#[test]
fn the_link_answers_each_line_and_outlives_bad_ones() {
    let folder = Folder::new();
    let mut child = folder.command(BINARY).args(["link", "ibm2250"]).stdin(Stdio::piped()).spawn().unwrap();
    let unanswered = "{\"jsonrpc\":\"2.0\",\"method\":\"run\",\"params\":{\"us\":5}}\r\n\n";
    let last = request("run", json!({"us": 7}));
    let input = [b"\xFF{\n", unanswered.as_bytes(), last.trim_end().as_bytes()].concat();
    child.stdin.take().unwrap().write_all(&input).unwrap();
    let (status, output, _) = finish(child);
    let replies: Vec<Value> = output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((status, replies.len()), (0, 2));
    assert_eq!((&replies[0]["error"]["code"], &replies[1]["result"]["now_us"]), (&json!(-32700), &json!(12)));
}

#[test]
fn the_link_takes_whatever_can_be_run() {
    let folder = Folder::with("dot.s", "TOP GSRT\n GEPM\n GDV 400,800,U\n GTRU TOP\n");
    // The same four orders, by the manual's codes.
    folder.write("dot.bin", b"\x2A\x82\x2A\x00\x01\x90\x03\x20\x2A\xFF\x00\x00");
    let replies = |args: &[&str], requests: &[String]| -> Vec<Value> {
        let mut child = folder.command(BINARY).arg("link").args(args).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(requests.concat().as_bytes()).unwrap();
        let (status, output, error) = finish(child);
        assert_eq!(status, 0, "{args:?}: {error}");
        output.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["result"].take()).collect()
    };
    let run = request("run", json!({"us": 60_000}));
    let take = [request("record", json!({"on": true})), run.clone(), request("record", json!({"on": false}))];
    folder.write("dot.lprec", replies(&["dot.s"], &take)[2]["recording"].as_str().unwrap());

    let trace = [request("trace", json!({"on": true})), run];
    for args in [&["dot.s"][..], &["dot.bin", "--device", "ibm2250"], &["dot.lprec"]] {
        assert_eq!(replies(args, &trace)[1]["drawn"][0]["to"], json!([100, 200]), "{args:?}");
    }
    folder.write("plate.json", r#"{"format":"lightpen drawing","version":1,"name":"Plate","unit":"mm","entities":[]}"#);
    assert_eq!(replies(&["plate.json"], &[request("draft_state", json!({}))])[0]["name"], "Plate");
    assert_eq!(replies(&["Duel"], &[request("about", json!({}))])[0]["exhibit"], "duel");
}

#[test]
fn completions_and_man_pages_know_the_flags() {
    let folder = Folder::new();
    assert!(folder.run(&["completions", "bash"]).1.contains("--link-port"));
    assert_eq!(folder.run(&["man", "man1"]).0, 0);
    assert!(String::from_utf8(folder.read("man1/lightpen-run.1")).unwrap().contains(r"link\-port"));
}
