//! Past each stated limit comes a refusal, within a cap on memory and processor time.
#![cfg(target_os = "linux")]

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::TRIANGLE;
use crate::rig::{BINARY, Client, Folder, Server, finish, request};

const MIB: usize = 1 << 20;

/// The command with 400 MB and 30 s of the processor. Past either, the system kills it.
fn capped(folder: &Folder, args: &[&str]) -> Command {
    let mut command = folder.command("sh");
    command.args(["-c", "ulimit -d 400000 && ulimit -t 30 && exec \"$0\" \"$@\"", BINARY]).args(args);
    command
}

fn capped_server(folder: &Folder) -> Server {
    Server::start(&mut capped(folder, &["run", "box", "--port", "0", "--link-port", "0", "--no-open"]))
}

fn link_replies(folder: &Folder, device: &str, input: &str) -> Vec<String> {
    let mut child = capped(folder, &["link", device]).stdin(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        let (status, output, error) = finish(child);
        assert_eq!(status, 0, "{error}");
        output.lines().map(str::to_owned).collect()
    })
}

#[test]
fn files_that_are_too_long_too_deep_or_too_repetitive() {
    let folder = Folder::with("deep.s", format!(" GEVM\n GDV {}1{},1\n", "(".repeat(100_000), ")".repeat(100_000)));
    std::fs::File::create(folder.path().join("huge.s")).unwrap().set_len(4 << 30).unwrap();
    folder.write("count.s", " REPT 2000000000\n GSRT\n ENDR\n");
    folder.write(
        "nested.s",
        [" REPT 100000\n".repeat(4), "N SET 1\n".into(), " ENDR\n".repeat(4), " GSRT\n".into()].concat(),
    );
    folder.write("long.bin", vec![0; 32_769]);
    folder.write("deep.svg", format!("<svg xmlns='http://www.w3.org/2000/svg'>{}", "<g>".repeat(100_000)));
    folder.write("late.lprec", "{\"lightpen_recording\":1,\"device\":\"ibm2250\",\"from\":9000000000000000000}\n");
    let cases = [
        ("huge.s", "limit of 32 MiB"),
        ("/dev/zero", "limit of 32 MiB"),
        ("deep.s", "64"),
        ("count.s", "131"),
        ("nested.s", "too"),
        ("long.bin", "1 bytes too long"),
        ("deep.svg", "64"),
        ("late.lprec", "limit of 600 s"),
    ];
    for (name, cause) in cases {
        let (status, _, error) = finish(capped(&folder, &["run", name, "--device", "ibm2250"]).spawn().unwrap());
        assert!(status == 1 && error.contains(name) && error.contains(cause), "{name}: {error}");
    }
}

#[test]
fn messages_that_are_too_long_or_too_deep_or_ask_too_much() {
    let cases = [
        (format!("{}\n", "x".repeat(70 * MIB)), -32600),
        (format!("{}\n", "[".repeat(100_000)), -32700),
        (request("run", json!({"us": 3_600_000_001_u64})), -32602),
        (request("command", json!({"code": 2, "count": 4_000_000_000_u64})), -32602),
        (request("step", json!({"count": 2_000_000_000})), -32602),
    ];
    let input = cases.iter().map(|(line, _)| &**line).collect::<String>() + &request("about", json!({}));
    let folder = Folder::new();
    let mut server = capped_server(&folder);
    let mut link = server.link();
    link.send(&input);
    let on_tcp: Vec<Value> = (0..=cases.len()).map(|_| link.receive()).collect();
    let on_stdio = link_replies(&folder, "ibm2250", &input).iter().map(|line| line.parse().unwrap()).collect();
    for replies in [on_tcp, on_stdio] {
        for ((_, code), reply) in cases.iter().zip(&replies) {
            assert_eq!(reply["error"]["code"], *code, "{reply}");
        }
        assert_eq!(replies[cases.len()]["result"]["device"], "ibm2250");
    }
}

#[test]
fn a_message_of_a_great_many_small_values() {
    let line = format!(r#"{{"jsonrpc":"2.0","id":1,"method":"run","params":{{"us":[{}0]}}}}"#, "0,".repeat(15 * MIB));
    let replies = link_replies(&Folder::new(), "ibm2250", &line);
    assert!(replies[0].contains("-32600") && replies[0].contains("limit"), "{}", replies[0]);
}

#[test]
fn a_trace_that_is_too_long() {
    let load = request("load", json!({"source": include_str!("../../benches/full-screen.s")}));
    // 112,000 vectors a second.
    let input = [load, request("trace", json!({"on": true})), request("run", json!({"us": 60_000_000}))].concat();
    let reply = link_replies(&Folder::new(), "ibm2250", &input).pop().unwrap();
    assert_eq!(reply.matches("\"kind\"").count(), 1_000_000);
    assert!(reply.contains("run for less time"));
}

#[test]
fn too_many_connections() {
    let folder = Folder::new();
    let mut server = capped_server(&folder);
    let mut links: Vec<_> = (0..32).map(|_| server.link()).collect();
    assert!(server.link().receive()["error"]["message"].as_str().unwrap().contains("32 connections"));
    assert_eq!(links[31].call("about", json!({}))["exhibit"], "box");

    let mut pages: Vec<_> = (0..256).map(|_| server.page("")).collect();
    assert_eq!(server.try_page("", &[]).err(), Some(503));
    assert_eq!(pages[255].call("about", json!({}))["exhibit"], "box");
}

#[test]
fn too_many_machines_or_too_large_a_drop() {
    let folder = Folder::new();
    let server = capped_server(&folder);
    let (status, refusal) = server.open("name=big.s", vec![b' '; 32 * MIB + 1]);
    assert!(status == 413 && refusal.contains("32 MiB"), "{refusal}");

    let watch = |number: usize| {
        let mut page = server.page(&format!("machine=file-{number}"));
        page.await_picture(3);
        page
    };
    let open = || server.open("name=a.s", TRIANGLE);
    assert!((1..=8).all(|_| open().0 == 200));
    let mut pages: Vec<_> = (2..=8).map(watch).collect();
    assert_eq!(open().0, 200, "the one that nobody watches makes room");
    assert_eq!(server.try_page("machine=file-1", &[]).err(), Some(404));
    pages.push(watch(9));
    let (status, refusal) = open();
    assert!(status == 503 && refusal.contains("8 files"), "{refusal}");
}
