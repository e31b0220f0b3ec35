//! `lightpen draft`.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Value, json};

use crate::rig::{BINARY, Client, Folder, Link, Server};

const WASHER: &str = r#"<svg width="40mm" height="40mm" viewBox="0 0 40 40">
  <circle cx="20" cy="20" r="15" fill="none" stroke="black"/><image href="photo.png" width="9" height="9"/></svg>"#;

fn serve(folder: &Folder, args: &[&str]) -> (Server, Link) {
    let mut server = Server::start(folder.command(BINARY).args(args).args(["--port=0", "--link-port=0", "--no-open"]));
    let link = server.link();
    (server, link)
}

fn kinds(link: &mut Link, console: u8) -> Vec<Value> {
    let list = link.call("draft_list", json!({"console": console}));
    list["entities"].as_array().unwrap().iter().map(|entity| entity["type"].clone()).collect()
}

fn add_dot(link: &mut Link, console: u8) {
    link.call("draft_press", json!({"console": console, "button": "ACCEPT"}));
    link.call("draft_add", json!({"console": console, "entities": [{"type": "dot", "at": [1, 2]}]}));
}

/// Waits until a file of this name is anywhere in `folder`.
fn await_file(folder: &Path, name: &str) -> PathBuf {
    fn find(folder: &Path, name: &str) -> Option<PathBuf> {
        let mut paths = fs::read_dir(folder).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
        paths.find_map(|path| if path.ends_with(name) { Some(path) } else { find(&path, name) })
    }
    let look = |_| {
        std::thread::sleep(Duration::from_millis(20));
        find(folder, name)
    };
    (0..3000).find_map(look).expect("the work is kept")
}

#[test]
fn export_goes_through_every_format_and_says_what_is_left_out() {
    let folder = Folder::with("rondelle é.SVG", WASHER);
    let (status, _, warnings) = folder.run(&["draft", "rondelle é.SVG", "--export", "a.json"]);
    assert_eq!((status, warnings.trim()), (0, "warning: rondelle é.SVG: images left out: 1"));
    assert_eq!(folder.run(&["draft", "a.json", "--export", "b.DXF"]), (0, String::new(), String::new()));
    assert_eq!(folder.run(&["draft", "b.DXF", "--export", "c.svg"]).0, 0);
    assert!(String::from_utf8(folder.read("c.svg")).unwrap().contains(r#"<circle cx="20" cy="20" r="15"/>"#));
}

#[test]
fn bad_input_and_wrong_usage_leave_the_output_alone() {
    let folder = Folder::with("out.svg", WASHER);
    folder.write("cut.json", r#"{"format": "lightpen drawing", "vers"#);
    for (args, expected, cause) in [
        (&["cut.json", "--export", "out.svg"][..], 1, "cut.json: damaged drawing"),
        (&["none.dxf", "--export", "out.svg"], 1, "none.dxf"),
        (&["out.svg", "--export", "out.svg"], 1, "this is the input"),
        (&["out.svg", "--record", "out.svg", "--port=0", "--no-open"], 1, "this is the input"),
        (&["out.svg", "--export", "out.png"], 2, ".json, .svg or .dxf"),
        (&["--export", "out.svg"], 2, "<DRAWING>"),
    ] {
        let (status, _, error) = folder.run(&[&["draft"], args].concat());
        assert!(status == expected && error.contains(cause), "{args:?}: {status}, {error}");
        assert_eq!(folder.read("out.svg"), WASHER.as_bytes());
    }
}

#[test]
fn work_survives_a_killed_server_until_the_file_itself_changes() {
    let folder = Folder::with("washer.svg", WASHER);
    let (server, mut link) = serve(&folder, &["draft", "washer.svg"]);
    add_dot(&mut link, 1);
    add_dot(&mut link, 3);
    await_file(folder.path(), "console-1.json");
    await_file(folder.path(), "console-3.json");
    drop(server);

    let (_server, mut link) = serve(&folder, &["draft", "washer.svg"]);
    assert_eq!(json!([1, 2, 3].map(|console| kinds(&mut link, console))), json!([["circle", "dot"], [], ["dot"]]));
    link.call("draft_press", json!({"button": "REVERT"}));
    assert_eq!(kinds(&mut link, 1), ["circle"]);
    assert_eq!(folder.read("washer.svg"), WASHER.as_bytes());

    folder.write("washer.svg", WASHER.replace("15", "16"));
    assert_eq!(kinds(&mut serve(&folder, &["draft", "washer.svg"]).1, 3), [""; 0]);
}

#[test]
fn two_servers_do_not_write_over_each_others_work() {
    let folder = Folder::new();
    let mut both = [(); 2].map(|()| serve(&folder, &["draft"]));
    for (dots, (server, link)) in (1..).zip(&mut both) {
        (0..dots).for_each(|_| add_dot(link, 1));
        assert!(server.interrupt().success());
    }
    let mut both = [(); 2].map(|()| serve(&folder, &["draft"]));
    assert_eq!(both.each_mut().map(|(_, link)| kinds(link, 1).len()), [1, 2]);
}

#[test]
fn the_gallery_keeps_work_but_a_kiosk_shows_none_of_it_and_damaged_work_is_set_aside() {
    let folder = Folder::new();
    let (mut server, mut link) = serve(&folder, &["run", "drafting"]);
    add_dot(&mut link, 2);
    assert!(server.interrupt().success());
    assert_eq!(kinds(&mut serve(&folder, &["run", "drafting"]).1, 2), ["dot"]);
    assert_eq!(kinds(&mut serve(&folder, &["run", "drafting", "--kiosk"]).1, 2), [""; 0]);

    let file = await_file(folder.path(), "console-2.json");
    fs::write(&file, "{ torn").unwrap();
    assert_eq!(kinds(&mut serve(&folder, &["run", "drafting"]).1, 2), [""; 0]);
    assert_eq!(fs::read(file.with_extension("unread")).unwrap(), b"{ torn");
}
