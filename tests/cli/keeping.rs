//! Kept work on a real disk, and a server that is stopped in every way.

use std::fs;
use std::io::Write;
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Value, json};

use crate::rig::{BINARY, Client, Folder, Link, Server};

const WASHER: &str = r#"<svg width="40mm" height="40mm" viewBox="0 0 40 40"><circle cx="20" cy="20" r="15"/></svg>"#;
const BLANK: &str = r#"{"format":"lightpen drawing","version":1,"name":"Job","unit":"mm","entities":[]}"#;
const FLAGS: [&str; 3] = ["--port=0", "--link-port=0", "--no-open"];

fn serve(folder: &Folder, args: &[&str]) -> (Server, Link) {
    let mut server = Server::start(folder.command(BINARY).args(args).args(FLAGS));
    let link = server.link();
    (server, link)
}

fn kinds(client: &mut impl Client, console: u8) -> Vec<Value> {
    let list = client.call("draft_list", json!({"console": console}));
    list["entities"].as_array().unwrap().iter().map(|entity| entity["type"].clone()).collect()
}

fn count(folder: &Folder, args: &[&str]) -> usize {
    kinds(&mut serve(folder, args).1, 1).len()
}

fn add_dot(client: &mut impl Client, console: u8) {
    client.call("draft_press", json!({"console": console, "button": "ACCEPT"}));
    client.call("draft_add", json!({"console": console, "entities": [{"type": "dot", "at": [1, 2]}]}));
}

/// Waits until a file of this name is anywhere in `folder`, and has so many dots.
fn await_file(folder: &Folder, name: &str, dots: usize) -> PathBuf {
    fn find(folder: &Path, is_it: &dyn Fn(&Path) -> bool) -> Option<PathBuf> {
        let mut paths = fs::read_dir(folder).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
        paths.find_map(|path| if is_it(&path) { Some(path) } else { find(&path, is_it) })
    }
    let has_dots = |path: &Path| fs::read_to_string(path).is_ok_and(|text| text.matches("\"dot\"").count() == dots);
    let look = |_| {
        std::thread::sleep(Duration::from_millis(20));
        find(folder.path(), &|path| path.ends_with(name) && has_dots(path))
    };
    (0..3000).find_map(look).expect("the work is kept")
}

/// A blank sheet with so many dots, each kept by itself. Gives the kept file.
fn keep_dots(folder: &Folder, dots: usize) -> PathBuf {
    let (_server, mut link) = serve(folder, &["draft"]);
    let keep = |dots| {
        add_dot(&mut link, 1);
        await_file(folder, "console-1.json", dots)
    };
    (1..=dots).map(keep).reduce(|_, last| last).unwrap()
}

fn set_read_only(path: &Path, read_only: bool) {
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(read_only);
    fs::set_permissions(path, permissions).unwrap();
}

#[test]
fn work_survives_a_killed_server_until_the_file_itself_changes() {
    let folder = Folder::with("washer.svg", WASHER);
    let (server, mut link) = serve(&folder, &["draft", "washer.svg"]);
    add_dot(&mut link, 1);
    add_dot(&mut link, 3);
    await_file(&folder, "console-1.json", 1);
    await_file(&folder, "console-3.json", 1);
    drop(server);

    let (_server, mut link) = serve(&folder, &["draft", "washer.svg"]);
    assert_eq!(json!([1, 2, 3].map(|console| kinds(&mut link, console))), json!([["circle", "dot"], [], ["dot"]]));
    link.call("draft_press", json!({"button": "REVERT"}));
    assert_eq!(kinds(&mut link, 1), ["circle"]);
    assert_eq!(folder.read("washer.svg"), WASHER.as_bytes());

    folder.write("washer.svg", WASHER.replace("15", "16"));
    assert_eq!(kinds(&mut serve(&folder, &["draft", "washer.svg"]).1, 3), [""; 0]);
}

/// The folder's name is the one that the first release gave this drawing.
#[cfg(target_os = "linux")]
#[test]
fn work_that_the_first_release_kept_is_taken_up() {
    let folder = Folder::with("job.json", BLANK);
    fs::create_dir_all(folder.path().join("lightpen/drafting/8de9f7571e95732e-1")).unwrap();
    let kept = BLANK.replace("[]", r#"[{"address":1,"type":"dot","at":[1.0,2.0]}]"#);
    folder.write("lightpen/drafting/8de9f7571e95732e-1/console-1.json", kept);
    assert_eq!(count(&folder, &["draft", "job.json"]), 1);
}

#[test]
fn work_goes_on_from_a_save_over_its_file_and_a_copy_opens_as_it_was_saved() {
    for (name, text, format, first) in [("job.json", BLANK, "json", 0), ("washer.svg", WASHER, "svg", 1)] {
        let folder = Folder::with(name, text);
        for saves in 1..=2 {
            let (_server, mut link) = serve(&folder, &["draft", name]);
            add_dot(&mut link, 1);
            let saved = link.call("draft_save", json!({"format": format}))["text"].take();
            folder.write(name, saved.as_str().unwrap().replace('\n', "\r\n"));
            await_file(&folder, "console-1.json", 2 * saves - 1);
            add_dot(&mut link, 1);
            await_file(&folder, "console-1.json", 2 * saves);
        }
        folder.write(&format!("copy of {name}"), folder.read(name));
        assert_eq!(count(&folder, &["draft", name]), first + 4);
        assert_eq!(count(&folder, &["draft", &format!("copy of {name}")]), first + 3);
    }
}

#[cfg(unix)]
#[test]
fn two_servers_do_not_write_over_each_other_and_the_newer_work_opens_first() {
    let folder = Folder::new();
    let mut both = [(); 2].map(|()| serve(&folder, &["draft"]));
    for (dots, (server, link)) in (1..).zip(&mut both) {
        (0..dots).for_each(|_| add_dot(link, 1));
        assert!(server.interrupt().success());
        // Past the step of any file system's clock that is in common use.
        std::thread::sleep(Duration::from_millis(20));
    }
    let mut both = [(); 2].map(|()| serve(&folder, &["draft"]));
    assert_eq!(both.each_mut().map(|(_, link)| kinds(link, 1).len()), [2, 1]);
}

#[cfg(unix)]
#[test]
fn a_closed_terminal_keeps_the_last_edit_and_stops_the_server_unless_it_is_under_nohup() {
    let folder = Folder::new();
    let under = |trap: &str| {
        let script = format!("{trap} exec \"$0\" \"$@\"");
        let mut server = Server::start(folder.command("sh").args(["-c", &script, BINARY, "draft"]).args(FLAGS));
        let mut link = server.link();
        add_dot(&mut link, 1);
        server.signal("HUP");
        (server, link)
    };
    let (mut server, mut link) = under("trap '' HUP;");
    link.call("run", json!({"us": 300_000}));
    assert!(server.interrupt().success());
    // Tests that are themselves run under nohup pass that on.
    let is_passed_on = folder.command("sh").args(["-c", "kill -s HUP $$"]).status().unwrap().success();
    let (mut server, _link) = under("");
    assert!(if is_passed_on { server.interrupt() } else { server.child.wait().unwrap() }.success());
    assert_eq!(count(&folder, &["draft"]), 2);
}

#[test]
fn a_kiosk_shows_no_kept_work() {
    let folder = Folder::new();
    let (server, mut link) = serve(&folder, &["run", "drafting"]);
    add_dot(&mut link, 2);
    await_file(&folder, "console-2.json", 1);
    drop(server);
    assert_eq!(kinds(&mut serve(&folder, &["run", "drafting"]).1, 2), ["dot"]);
    assert_eq!(kinds(&mut serve(&folder, &["run", "drafting", "--kiosk"]).1, 2), [""; 0]);
}

#[test]
fn damaged_work_falls_back_to_the_version_before_and_each_damaged_file_is_set_aside() {
    let folder = Folder::new();
    let file = keep_dots(&folder, 3);
    for (damage, ending) in [("{ torn", "unread"), ("", "2.unread")] {
        fs::write(&file, damage).unwrap();
        let (server, mut link) = serve(&folder, &["draft"]);
        let told = server.page("").notified("problem")["text"].to_string();
        assert!(told.contains(ending) && told.contains("the version before the last"), "{told}");
        assert_eq!(kinds(&mut link, 1).len(), 2);
        await_file(&folder, "console-1.json", 2);
    }
    assert_eq!(["unread", "2.unread"].map(|it| fs::read_to_string(file.with_extension(it)).unwrap()), ["{ torn", ""]);
}

#[test]
fn read_only_work_opens_and_goes_on_in_a_new_folder() {
    for protects_folder in [false, true] {
        let folder = Folder::new();
        let file = keep_dots(&folder, 1);
        let protected = if protects_folder { file.parent().unwrap() } else { &file };
        set_read_only(protected, true);
        let (server, mut link) = serve(&folder, &["draft"]);
        assert!(server.page("").notified("problem")["text"].to_string().contains("is read-only"));
        add_dot(&mut link, 2);
        assert_ne!(await_file(&folder, "console-2.json", 1).parent(), file.parent());
        drop(server);
        let (_server, mut link) = serve(&folder, &["draft"]);
        assert_eq!([1, 2].map(|console| kinds(&mut link, console).len()), [1, 1]);
        set_read_only(protected, false);
    }
}

#[cfg(unix)]
#[test]
fn a_folder_that_is_removed_while_in_use_is_made_again_with_all_the_work() {
    let folder = Folder::new();
    let (_server, mut link) = serve(&folder, &["draft"]);
    add_dot(&mut link, 1);
    fs::remove_dir_all(await_file(&folder, "console-1.json", 1).parent().unwrap()).unwrap();
    add_dot(&mut link, 2);
    await_file(&folder, "console-2.json", 1);
    await_file(&folder, "console-1.json", 1);
}

#[test]
fn a_file_that_is_opened_again_leads_to_the_machine_that_has_its_work() {
    let folder = Folder::new();
    let server = folder.serve(&[]);
    let open = |text: &str| server.open("name=job.json", text).1.parse::<Value>().unwrap()["machine"].take();
    let machine = open(BLANK);
    let mut page = server.page(&format!("machine={}", machine.as_str().unwrap()));
    add_dot(&mut page, 1);
    let saved = page.call("draft_save", json!({}))["text"].take();
    await_file(&folder, "saves.json", 0);
    assert_eq!([open(BLANK), open(saved.as_str().unwrap())], [machine.clone(), machine.clone()]);
    assert_ne!(open(&BLANK.replace("Job", "Other")), machine);
}

#[test]
fn stalled_uploads_hold_up_no_one() {
    let folder = Folder::new();
    let server = folder.serve(&[]);
    let stall = |_| {
        let (mut stream, host) = (TcpStream::connect(&server.address).unwrap(), &server.address);
        write!(stream, "POST /api/open?name=a.s HTTP/1.1\r\nHost: {host}\r\nContent-Length: 9999999\r\n\r\n*").unwrap();
        stream
    };
    let stalled: Vec<_> = (0..20).map(stall).collect();
    assert_eq!(server.open("name=job.json", BLANK).0, 200);
    // They are still waiting, so it was not their timeout that let that one in.
    for stream in stalled {
        stream.set_nonblocking(true).unwrap();
        assert!(stream.peek(&mut [0]).is_err());
    }
}

/// A pipe stands in for a large file: reading it takes until the test says.
#[cfg(target_os = "linux")]
#[test]
fn loading_kept_work_holds_up_no_other_machine_and_its_own_viewer_hears_that_the_server_lives() {
    let folder = Folder::new();
    let pipe = folder.path().join("lightpen/drafting/gallery-1/console-1.json");
    fs::create_dir_all(pipe.parent().unwrap()).unwrap();
    assert!(folder.command("mkfifo").arg(&pipe).status().unwrap().success());
    let server = folder.serve(&[]);
    let mut waiting = server.page("machine=drafting");
    server.page("machine=tesseract").frame();
    assert_eq!(waiting.receive()["method"], "alive");
    fs::write(&pipe, BLANK).unwrap();
    assert_eq!(waiting.call("draft_state", json!({}))["name"], "Job");
}
