//! `lightpen render`.

use crate::TRIANGLE;
use crate::rig::{BINARY, Folder};

const DONE: (i32, String, String) = (0, String::new(), String::new());

fn render(folder: &Folder, args: &str) -> (i32, String, String) {
    folder.run(&["render"].into_iter().chain(args.split(' ')).collect::<Vec<_>>())
}

fn names(folder: &Folder) -> Vec<String> {
    let entries = folder.path().read_dir().unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn the_ending_chooses_the_format_in_any_letter_case() {
    let folder = Folder::with("t.s", TRIANGLE);
    for (name, start) in [
        ("t.PNG", &b"\x89PNG"[..]),
        ("t.svg", b"<svg"),
        ("t.Gif", b"GIF89a"),
        ("t.y4m", b"YUV4MPEG2"),
        ("t.wav", b"RIFF"),
    ] {
        assert_eq!(render(&folder, &format!("t.s -o {name} --size 32")), DONE);
        assert!(folder.read(name).starts_with(start), "{name}");
    }
    assert_eq!(folder.read("t.wav").len(), 44 + 5 * 96_000 * 4);
}

#[test]
fn every_exhibit_shows_something() {
    let folder = Folder::new();
    for exhibit in exhibits::all() {
        assert_eq!(render(&folder, &format!("{} -o t.png --size 64", exhibit.name)), DONE, "{}", exhibit.name);
    }
}

#[test]
fn video_can_be_piped() {
    let folder = Folder::with("t.s", TRIANGLE);
    let args = "--size 32 --for 0.5 --fps 10";
    assert_eq!(render(&folder, &format!("t.s -o t.y4m {args}")), DONE);
    let piped = folder.command(BINARY).args(["render", "t.s", "-o", "-"]).args(args.split(' ')).output().unwrap();
    assert_eq!(piped.stdout, folder.read("t.y4m"));
    assert_eq!(piped.stdout.windows(6).filter(|bytes| bytes == b"FRAME\n").count(), 5);
}

#[test]
fn a_recording_is_timed_from_its_start_and_filmed_to_its_end() {
    let header = r#"{"lightpen_recording":1,"device":"ibm2250","options":{},"exhibit":"tesseract","from":6000000000}"#;
    let folder = Folder::with("t.lprec", format!("{header}\n{{\"t\":12000000000}}\n"));
    assert_eq!(render(&folder, "t.lprec -o played.y4m --at 0.5 --size 64 --look steady"), DONE);
    assert_eq!(render(&folder, "tesseract -o run.y4m --at 2.5 --for 1.5 --size 64 --look steady"), DONE);
    assert!(folder.read("played.y4m") == folder.read("run.y4m"));
}

#[test]
fn each_console_has_its_own_picture_and_a_dark_one_gets_a_warning() {
    let folder = Folder::with("t.s", TRIANGLE);
    for console in [1, 2] {
        assert_eq!(render(&folder, &format!("airliner -o {console}.svg --console {console}")), DONE);
    }
    assert!(folder.read("1.svg") != folder.read("2.svg"));
    let (status, _, stderr) = render(&folder, "t.s -o t.svg --at 0");
    assert!(status == 0 && stderr.contains("console 0 shows nothing at 0 s"), "{stderr}");
}

#[test]
fn a_failure_says_why_and_leaves_the_output_alone() {
    let folder = Folder::with("t.s", TRIANGLE);
    folder.write("bad.s", "  GSRT\n  GDV 1\n");
    let outputs = ["o.gif", "o.jpg", "o.png", "o.wav"];
    outputs.iter().for_each(|name| folder.write(name, "kept"));
    let before = names(&folder);
    for (args, expected, cause) in [
        ("bad.s -o o.png", 1, "bad.s:2"),
        ("missing.s -o o.png", 1, "missing.s"),
        ("o.png -o o.png", 1, "this is the input"),
        ("t.s -o nowhere/o.png", 1, "no folder nowhere"),
        ("t.s -o o.jpg", 2, "must end in .png"),
        ("t.s -o o.png --for 1", 2, "no length"),
        ("t.s -o o.png --at -1", 2, "from 0 to 86400"),
        ("t.s -o o.png --at NaN", 2, "from 0 to 86400"),
        ("t.s -o o.png --size 100000", 2, "16 to 4096"),
        ("t.s -o o.png --console 1", 2, "only console 0"),
        ("t.s -o o.gif --for 3601", 2, "at most 3600"),
        ("t.s -o o.gif --fps 60", 2, "1 to 50"),
        ("invoice -o o.wav", 2, "raster"),
    ] {
        let (status, _, stderr) = render(&folder, args);
        assert!(status == expected && stderr.contains(cause), "{args}: {status}: {stderr}");
    }
    assert!(names(&folder) == before && outputs.iter().all(|name| folder.read(name) == b"kept"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_the_output_alone_and_nothing_beside_it() {
    let folder = Folder::with("o.gif", "kept");
    let args = ["render", "tesseract", "-o", "o.gif", "--for", "3600", "--size", "64"];
    let mut child = folder.command(BINARY).args(args).spawn().unwrap();
    while names(&folder).len() == 1 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    assert!(folder.command("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
    let (status, _, stderr) = crate::rig::finish(child);
    assert!(status == 1 && stderr.contains("interrupted"), "{stderr}");
    assert_eq!((names(&folder), folder.read("o.gif")), (vec!["o.gif".into()], b"kept".into()));
}

#[test]
fn film_is_a_picture_of_a_2250s_list() {
    let folder = Folder::with("t.s", "TOP GSRT\n GEVM\n GDV 1,2,B\n GDV 4095,7,U\n GTRU TOP");
    assert_eq!(render(&folder, "t.s --film -o t.svg"), DONE);
    let svg = String::from_utf8(folder.read("t.svg")).unwrap();
    assert!(svg.contains(r#"width="4096""#) && svg.contains(r#"d="M1.5 4093.5L4095.5 4088.5""#), "{svg}");
    for (args, cause) in [("t.s --film -o t.gif", "is a picture"), ("glyphs --film -o t.png", "had no film unit")] {
        let (status, _, error) = render(&folder, args);
        assert!(status == 2 && error.contains(cause), "{error}");
    }
}

#[test]
fn each_order_program_of_a_job_can_be_chosen() {
    let folder = Folder::with("job.mac", include_str!("../../crates/asm/tests/asm/job.asm"));
    // The frame's line; and the cross's, 40 to the left of its GINIT's place and 36 below.
    let (frame, cross) = ("M400.5 3695.5L3600.5 3695.5", "M960.5 3131.5L1040.5 3131.5");
    for (choice, line) in [("", frame), (" --program 2", cross), (" --program cross", cross)] {
        let (status, _, note) = render(&folder, &format!("job.mac --film -o t.svg{choice}"));
        assert!(status == 0 && note.lines().count() == 1 && note.contains("GCGRID"), "{note}");
        let svg = String::from_utf8(folder.read("t.svg")).unwrap();
        assert_eq!([frame, cross].map(|it| svg.contains(it)), [frame, cross].map(|it| it == line));
    }
    let (status, _, error) = render(&folder, "job.mac -o t.svg --program 4");
    assert!(status == 2 && error.contains("2 is CROSS"), "{error}");
}

#[test]
fn a_recording_with_an_input_that_fails_makes_no_picture() {
    let folder = Folder::new();
    for ticks in [0, 300_000_000] {
        let input = format!(r#"{{"t":{ticks},"method":"key","params":{{"key":"PF99"}}}}"#);
        folder.write("take.lprec", format!("{{\"lightpen_recording\":1,\"device\":\"ibm2250\"}}\n{input}\n"));
        let (status, _, said) = folder.run(&["render", "take.lprec", "-o", "out.svg"]);
        assert!(status == 1 && said.contains("take.lprec: line 2 ") && said.contains("PF99"), "{said}");
        assert!(!folder.path().join("out.svg").exists());
    }
}
