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
fn completions_and_man_pages_know_the_flags() {
    let folder = Folder::new();
    assert!(folder.run(&["completions", "bash"]).1.contains("--link-port"));
    assert_eq!(folder.run(&["man", "man1"]).0, 0);
    assert!(String::from_utf8(folder.read("man1/lightpen-run.1")).unwrap().contains(r"link\-port"));
}
