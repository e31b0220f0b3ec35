//! `run`: the real clock, viewers, the TCP link, reloading and recording.

use std::net::{Shutdown, TcpListener};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::TRIANGLE;
use crate::rig::{BINARY, Client, Folder, Server, request};

fn square() -> String {
    TRIANGLE.replace("GDV 2000,3600,U", "GDV 3600,3600,U\n    GDV 400,3600,U")
}

/// Sends `method` until `done` likes its result.
fn poll(client: &mut impl Client, method: &str, done: impl Fn(&Value) -> bool) {
    let mut once = || {
        std::thread::sleep(Duration::from_millis(10));
        done(&client.call(method, json!({})))
    };
    assert!((0..6_000).any(|_| once()), "{method} never gave what was waited for");
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_and_its_port_taken_it_prints_a_url_and_serves() {
    let _taken = TcpListener::bind("127.0.0.1:2250");
    let folder = Folder::new();
    let server = Server::start(&mut folder.command(BINARY));
    assert!(server.url.starts_with("http://127.0.0.1:") && !server.url.contains(":2250/"), "{}", server.url);
    let (status, gallery) = server.http("GET", "/api/gallery", &[], b"");
    assert!(status == 200 && gallery.contains("\"sketch\""));
    assert!(server.http("GET", "/", &[], b"").1.contains("<title>"));
}

#[test]
fn a_port_that_was_asked_for_must_be_free() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let folder = Folder::with("old.lprec", "before");
    let port = taken.local_addr().unwrap().port().to_string();
    let (status, _, error) = folder.run(&["run", "box", "--port", &port, "--record", "old.lprec"]);
    assert!(status == 1 && error.contains(&port), "{error}");
    assert_eq!(folder.read("old.lprec"), b"before");
}

#[test]
fn every_exhibit_greets_its_viewer_and_shows_a_picture() {
    let folder = Folder::new();
    let server = folder.serve(&[]);
    for exhibit in exhibits::all() {
        let mut page = server.page(&format!("machine={}", exhibit.name));
        assert_eq!(page.receive()["params"]["title"], exhibit.title);
        assert!((0..400).any(|_| page.frame().strokes > Some(0)), "{} stays dark", exhibit.name);
    }
    assert_eq!(server.try_page("machine=none", &[]).err(), Some(404));
    assert_eq!(server.try_page("machine=sketch&console=1", &[]).err(), Some(404));
}

#[test]
fn a_late_joiner_gets_the_whole_picture_of_a_running_or_a_paused_machine() {
    let folder = Folder::with("list.s", TRIANGLE);
    let server = folder.serve(&["list.s"]);
    let mut first = server.page("");
    first.await_picture(3);
    assert!((0..100).any(|_| first.frame().strokes.is_none()), "an unchanged picture is not sent again");
    assert_eq!(server.page("").frame().strokes, Some(3));

    first.call("pause", json!({}));
    assert!((0..100).any(|_| first.frame().still));
    assert!(server.page("").frame().still);

    let mut preview = server.page("preview=1");
    drop(first);
    assert!((0..100).any(|_| !preview.frame().still), "the last page to go resumes the machine");
}

#[test]
fn the_clock_is_real_while_someone_is_there_and_stands_still_otherwise() {
    let folder = Folder::new();
    let mut server = folder.serve(&["--device", "ibm2250", "--link-port", "0"]);
    std::thread::sleep(Duration::from_millis(500));
    let began = Instant::now();
    let now_us = server.link().call("run", json!({"us": 200_000}))["now_us"].as_f64().unwrap();
    // Lower bounds on the wall clock only, which a slow computer cannot break.
    assert!(now_us >= 200_000.0 && began.elapsed().as_secs_f64() * 1e6 >= now_us);
}

#[test]
fn a_host_draws_for_a_page_and_every_connection_gets_each_event() {
    let folder = Folder::new();
    let mut server = folder.serve(&["--device", "ibm2250", "--link-port", "0"]);
    let (mut host, mut watcher, mut page) = (server.link(), server.link(), server.page(""));
    watcher.call("subscribe", json!({"on": true}));
    for (code, data) in [(0x07, "0000"), (0x01, "2a822a02419001900e1001902aff0000"), (0x27, "0000")] {
        assert_eq!(host.call("command", json!({"code": code, "data": data}))["status"], 0x0C);
    }
    page.await_picture(1);
    page.call("key", json!({"key": "PF3"}));
    assert_eq!(watcher.notified("event")["status"], 0x80);
    assert_eq!(host.call("run", json!({"us": 0}))["events"][0]["status"], 0x80);
}

#[test]
fn messages_sent_at_once_are_answered_in_order_even_after_the_sender_has_finished() {
    let folder = Folder::new();
    let mut server = folder.serve(&["--device", "cdc270", "--link-port", "0"]);
    let mut link = server.link();
    link.send(&[request("run", json!({"us": 30_000})), request("about", json!({})).repeat(5_000)].concat());
    link.0.get_ref().shutdown(Shutdown::Write).unwrap();
    assert!(link.receive()["result"]["now_us"].is_number());
    assert!((0..5_000).all(|_| link.receive()["result"]["device"] == "cdc270"));
}

#[test]
fn a_stalled_viewer_loses_frames_and_holds_up_no_one() {
    let folder = Folder::with("list.s", include_str!("../../benches/full-screen.s"));
    let server = folder.serve(&["list.s"]);
    let (mut stalled, mut quick) = (server.page(""), server.page(""));
    // Sixty frames of 33 KB are more than the sockets hold.
    let last = (0..60).map(|_| quick.frame().seconds).last().unwrap();
    let backlog = std::iter::repeat_with(|| stalled.frame()).take_while(|frame| frame.seconds < last).count();
    assert!(backlog < 40, "{backlog} stale frames");
}

#[test]
fn saving_the_file_reloads_it_and_a_fault_leaves_the_last_good_picture() {
    let folder = Folder::with("list.s", TRIANGLE);
    let server = folder.serve(&["list.s"]);
    let mut page = server.page("");
    page.await_picture(3);

    folder.write("list.s", TRIANGLE.replace("GEVM", "GEVN"));
    assert!(page.notified("problem")["text"].as_str().unwrap().contains("list.s:2"));
    assert_eq!(server.page("").frame().strokes, Some(3));

    folder.write("new.s", square());
    std::fs::rename(folder.path().join("new.s"), folder.path().join("list.s")).unwrap();
    page.await_picture(4);
    assert_eq!(server.page("").notified("problem")["text"], Value::Null);
}

#[test]
fn the_file_is_followed_when_a_folder_above_it_is_made_anew() {
    let folder = Folder::new();
    let build = |source: &str| {
        std::fs::create_dir_all(folder.path().join("build/out")).unwrap();
        folder.write("build/out/a.s", source);
    };
    build(TRIANGLE);
    let server = folder.serve(&["build/out/a.s"]);
    let mut page = server.page("");
    std::fs::rename(folder.path().join("build"), folder.path().join("old")).unwrap();
    build(&square());
    page.await_picture(4);
    std::fs::remove_dir_all(folder.path().join("build")).unwrap();
    page.notified("problem");
    build(TRIANGLE);
    page.await_picture(3);
}

#[test]
fn a_paused_machines_viewer_is_pinged() {
    let folder = Folder::new();
    let server = folder.serve(&["box"]);
    let mut page = server.page("");
    page.call("pause", json!({}));
    page.next(tungstenite::Message::is_ping);
    assert_eq!(page.call("clock", json!({}))["paused"], true);
}

#[test]
fn a_dropped_file_gets_a_machine_of_its_own() {
    let folder = Folder::new();
    let server = folder.serve(&[]);
    assert_eq!(server.open("name=a.s", square()), (200, r#"{"machine":"file-1","warnings":[]}"#.into()));
    server.page("machine=file-1").await_picture(4);

    let image = b"\x2A\x82\x2A\xFF\x00\x00";
    assert_eq!(server.open("name=a.bin", image), (200, r#"{"devices":["ibm2250","ta22"]}"#.into()));
    assert!(server.open("name=a.bin&device=ibm2250", image).1.contains("file-2"));
    assert_eq!(server.open("name=a.s", ""), (400, "a.s: the file is empty".into()));
}

#[test]
fn a_kiosk_has_no_debugger_or_files_and_goes_back_to_the_start() {
    let folder = Folder::new();
    let server = folder.serve(&["box", "--kiosk", "--idle", "1"]);
    assert_eq!(server.open("name=a.s", TRIANGLE).0, 403);
    let mut page = server.page("");
    for method in ["pause", "load", "record", "reset", "switch", "command"] {
        assert_eq!(page.ask(method, json!({}))["error"]["code"], -32601);
    }
    page.call("key", json!({"key": "A"}));
    page.notified("idle");
    let mut page = server.page("");
    assert!((0..400).any(|_| page.frame().strokes > Some(0)));
}

#[cfg(unix)]
#[test]
fn ctrl_c_completes_a_recording_that_needs_no_other_file() {
    let folder = Folder::with("list.s", TRIANGLE);
    let mut server = folder.serve(&["list.s", "--record", "take.lprec", "--link-port", "0"]);
    let mut link = server.link();
    link.call("run", json!({"us": 300_000}));
    link.call("load", json!({"source": square()}));
    let end = link.call("run", json!({"us": 100_000}))["now_us"].as_f64().unwrap();
    assert!(server.interrupt().success());
    std::fs::remove_file(folder.path().join("list.s")).unwrap();

    let mut replay = folder.serve(&["take.lprec", "--link-port", "0"]);
    let mut link = replay.link();
    link.call("pause", json!({}));
    let mut lit_at = |t_us: f64| {
        assert_eq!(link.call("seek", json!({"t_us": t_us}))["now_us"].as_f64(), Some(t_us));
        let picture = link.call("picture", json!({}));
        picture["strokes"].as_array().unwrap().iter().filter(|stroke| stroke[5] == true).count()
    };
    assert_eq!([lit_at(end.floor()), lit_at(200_000.0)], [4, 3]);
}

#[test]
fn a_killed_server_leaves_a_recording_that_plays() {
    let folder = Folder::new();
    let mut server = folder.serve(&["box", "--record", "take.lprec", "--link-port", "0"]);
    let mut link = server.link();
    link.call("key", json!({"key": "Q"}));
    poll(&mut link, "about", |_| String::from_utf8(folder.read("take.lprec")).unwrap().contains(r#""key":"Q""#));
    drop(server);
    folder.write("take.lprec", [folder.read("take.lprec"), b"{\"t\":9".to_vec()].concat());
    let (status, _, warning) = folder.run(&["render", "take.lprec", "-o", "out.svg"]);
    assert!(status == 0 && warning.contains("cut off"), "{warning}");
}
