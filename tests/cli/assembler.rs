//! `asm` and `disasm`, and how every command treats files.

use crate::TRIANGLE;
use crate::rig::Folder;

/// By the manual's order codes; a coordinate is in bits 2-13 of its halfword, and 4000 blanks the beam.
const IMAGE: &str = "2a82 2a02 4190 0190 0e10 0190 07d0 0e10 0190 0190 2aff 0000";

fn image() -> Vec<u8> {
    hex::decode(IMAGE.replace(' ', "")).unwrap()
}

#[test]
fn source_gives_the_same_image_however_it_was_saved() {
    let utf16: Vec<u8> = format!("\u{FEFF}{TRIANGLE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows_1252 = [b"* caf\xE9\r\n", TRIANGLE.replace('\n', "\r\n").as_bytes()].concat();
    let variants = [
        ("plain.s", TRIANGLE.as_bytes().to_vec()),
        ("Dreieck für René.S", utf16),
        ("WINDOWS.TXT", windows_1252),
        ("tabs", TRIANGLE.to_lowercase().replace("    ", "\t").trim_end().as_bytes().to_vec()),
        ("dump.txt", IMAGE.as_bytes().to_vec()),
    ];
    for (name, bytes) in variants {
        let folder = Folder::with(name, bytes);
        assert_eq!(
            folder.run(&["asm", name, "-o", "out.bin", "--device", "IBM2250"]),
            (0, String::new(), String::new())
        );
        assert_eq!(folder.read("out.bin"), image(), "{name}");
    }
}

#[test]
fn a_disassembly_assembles_to_the_image() {
    let bytes: Vec<u8> = (0..240_u32).map(|n| if n % 2 == 0 { n * 7 % 16 } else { n * 37 } as u8).collect();
    let folder = Folder::with("IN.BIN", &bytes);
    for device in ["ibm2250", "cdc270", "xds7580", "ta22"] {
        let (status, source, _) = folder.run(&["disasm", "IN.BIN", "--device", device]);
        assert_eq!(status, 0);
        folder.write("again.s", source);
        assert_eq!(folder.run(&["asm", "again.s", "-o", "again.bin"]).0, 0);
        assert_eq!(folder.read("again.bin"), bytes, "{device}");
    }
}

#[test]
fn an_error_shows_its_place_and_leaves_the_output_alone() {
    let folder = Folder::with("slip.s", TRIANGLE.replace("GTRU TOP", "GTRU TOPP"));
    folder.write("out.bin", "before");
    let (status, _, error) = folder.run(&["asm", "slip.s", "-o", "out.bin"]);
    assert_eq!(status, 1);
    assert!(["slip.s:7:10", "GTRU TOPP", "did you mean `TOP`?"].iter().all(|part| error.contains(part)), "{error}");
    assert_eq!(folder.read("out.bin"), b"before");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn the_input_is_never_the_output() {
    let folder = Folder::with("list.s", TRIANGLE);
    for args in [["asm", "list.s", "-o", "./list.s"], ["run", "list.s", "--record", "list.s"]] {
        let (status, _, error) = folder.run(&args);
        assert!(status == 1 && error.contains("would be lost"), "{error}");
        assert_eq!(folder.read("list.s"), TRIANGLE.as_bytes());
    }
}

#[test]
fn a_file_that_is_not_what_its_name_says_is_refused() {
    let png = b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR".as_slice();
    let cases = [
        ("empty.s", b"".as_slice(), "empty"),
        ("picture.s", png, "not a text file"),
        ("picture.bin", png, "a PNG picture"),
        ("source.bin", TRIANGLE.as_bytes(), "text, not a raw image"),
        ("source.lprec", TRIANGLE.as_bytes(), "not a recording's header"),
        ("later.lprec", b"{\"lightpen_recording\":99}\n", "version 99"),
    ];
    for (name, bytes, cause) in cases {
        let folder = Folder::with(name, bytes);
        folder.write("out.png", "before");
        for command in
            [&["run", name, "--device", "ibm2250"][..], &["render", name, "--device", "ibm2250", "-o", "out.png"]]
        {
            let (status, _, error) = folder.run(command);
            assert!(status == 1 && error.contains(name) && error.contains(cause), "{error}");
        }
        assert_eq!(folder.read("out.png"), b"before");
    }
}

#[cfg(unix)]
#[test]
fn an_output_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with("list.s", TRIANGLE);
    folder.write("real.bin", "before");
    let real = folder.path().join("real.bin");
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.bin", folder.path().join("link.bin")).unwrap();
    assert_eq!(folder.run(&["asm", "list.s", "-o", "link.bin"]).0, 0);
    assert_eq!(folder.read("real.bin"), image());
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_link_to_nothing_is_followed_and_a_read_only_output_or_a_loop_is_refused() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with("a.s", TRIANGLE);
    let path = |name: &str| folder.path().join(name);
    std::fs::create_dir(path("sub")).unwrap();
    for (link, target) in [("out.bin", "sub/next.bin"), ("sub/next.bin", "real.bin"), ("loop.bin", "loop.bin")] {
        symlink(target, path(link)).unwrap();
    }
    assert_eq!(folder.run(&["asm", "a.s", "-o", "out.bin"]).0, 0);
    assert!(folder.read("sub/real.bin") == image() && path("out.bin").is_symlink());

    folder.write("sub/real.bin", "precious");
    std::fs::set_permissions(path("sub/real.bin"), PermissionsExt::from_mode(0o444)).unwrap();
    for (output, cause) in [("out.bin", "out.bin: the file is read-only"), ("loop.bin", "links go round")] {
        let (status, _, error) = folder.run(&["asm", "a.s", "-o", output]);
        assert!(status == 1 && error.contains(cause), "{error}");
    }
    assert_eq!(folder.read("sub/real.bin"), b"precious");
}

#[test]
fn a_write_clears_away_what_killed_writers_left_and_not_what_living_ones_hold() {
    let folder = Folder::with("a.s", TRIANGLE);
    let names = [".lightpen-killed.part", ".lightpen-living.part", "film.part"];
    names.iter().for_each(|name| folder.write(name, "half"));
    let living = std::fs::File::open(folder.path().join(names[1])).unwrap();
    living.lock().unwrap();
    assert_eq!(folder.run(&["asm", "a.s", "-o", "out.bin"]).0, 0);
    assert_eq!(names.map(|name| folder.path().join(name).exists()), [false, true, true]);
}
