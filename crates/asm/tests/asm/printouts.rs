//! Hercules's storage displays, printers' dumps and assemblers' listings, and what they leave out.

use asm::{Device, is_dump, read_dump, read_dump_with_notes};

/// As Hercules 3.13 and Hyperion showed the same storage.
const VERSION_3: &str = "\
r 202.13
R:00000202:K:06=2A02 43200320 09600320 09600960 0320 .......-...-.-..
R:00000212:K:06=0960 03200320 2A44C1C2 F1F2F3F4 F5F6 .-......AB123456
";
const HYPERION: &str = "\
02:44:38 HHC01603I r 202.13
02:44:38 HHC02290I A:0000000000000000  K:06
02:44:38 HHC02290I R:00000200      2A02 43200320 09600320 09600960    .......-...-.-
02:44:38 HHC02290I R:00000210  03200960 03                          ...-.
";
const LISTING: &str = include_str!("box.lst");

#[track_caller]
fn read(dump: &str) -> (u32, String, Vec<String>) {
    assert!(is_dump(dump), "{dump}");
    let (image, notes) = read_dump_with_notes("a.txt", dump, Device::Ibm2250).unwrap();
    (image.origin, hex::encode_upper(image.bytes), notes)
}

#[track_caller]
fn assert_whole(dump: &str, origin: u32, bytes: &str) {
    assert_eq!(read(dump), (origin, bytes.replace(' ', ""), Vec::new()), "{dump}");
}

#[track_caller]
fn assert_noted(dump: &str, line: u32, words: &str) {
    let notes = read(dump).2;
    let start = format!("a.txt: line {line}: ");
    assert!(matches!(&notes[..], [note] if note.starts_with(&start) && note.contains(words)), "{dump}\n{notes:?}");
}

#[track_caller]
fn assert_refused(dump: &str, line: u32) {
    assert!(is_dump(dump), "{dump}");
    let error = read_dump("a.txt", dump, Device::Ibm2250).expect_err(dump);
    assert_eq!(error.diagnostics()[0].line, line, "{error}");
}

fn each_line(text: &str, change: impl Fn(&str) -> String) -> String {
    text.lines().map(|line| change(line) + "\n").collect()
}

#[test]
fn both_lines_of_hercules_are_read_from_any_byte_with_any_prefix() {
    let shown = "2A02 43200320 09600320 09600960 03200960 03";
    for prefix in ["", "23:59:59 ", "2026-01-02 23:59:59.123456 "] {
        let logged = |text: &str| each_line(text, |line| format!("{prefix}{line}"));
        for (space, zeros) in [("R:", ""), ("V:", ""), ("A:", "00000000")] {
            let vary = |text: &str| logged(&text.replace("R:", &format!("{space}{zeros}")).replace("02:44:38 ", ""));
            assert_whole(&vary(VERSION_3), 0x202, &format!("{shown}200320 2A44C1C2 F1F2F3F4 F5F6"));
            assert_whole(&vary(HYPERION), 0x202, shown);
            assert_whole(&vary(&HYPERION.replace("HHC02290I ", "")), 0x202, shown);
        }
    }
}

#[test]
fn herculess_characters_and_other_messages_are_not_storage() {
    let log = "\
HHC02291I R:0000000000000000  K:06  (dat off)
HHC02291I V:00000204           F5F6F7F8                             5678
V:00000200 (dat off) R:00000200
HHC02269I R0=00000000 R1=00000001
PSW=00000000 00000000
R:00200008: Real address is not valid
HHC02328E A:0000000000200000  Addressing exception
HHC02290I R:00000200  F1F2F3F4 F5F6F7F8                    12345678";
    assert_whole(&log.replace("V:00000204", "V:00000200"), 0x200, "F1F2F3F4 F5F6F7F8");
    assert_noted(&log.replace("V:00000204           F5F6", "V:00000200           0000"), 8, "other bytes");
}

#[test]
fn carriage_control_is_no_part_of_an_address() {
    let rows = ["000100  2A822A02 43200320", "000108  09600320 09600960", "000110  2AFF0100"];
    for controls in ["0  ", "1 0", "  1", "-0 ", "000", "100", "0-1", "   "] {
        let printed: String = controls.chars().zip(rows).map(|(control, row)| format!("{control}{row}\n")).collect();
        for dump in [format!("1JOB A1  PAGE 0001\n0\n{printed}+{}", rows[2]), printed] {
            assert_whole(&dump, 0x100, "2A822A02 43200320 09600320 09600960 2AFF0100");
        }
    }
    assert_whole(" FC: 2A82 2A02\n100: 2AFF 00FC", 0xFC, "2A822A02 2AFF00FC");
}

#[test]
fn a_listing_gives_its_object_code_and_nothing_else() {
    let plain = each_line(LISTING, |line| line[1..].into());
    let headless: String = plain.split_inclusive('\n').skip(2).take(19).collect();
    let unbroken = LISTING.lines().map(|line| format!("{line:121}")).collect();
    for listing in [LISTING.into(), headless, unbroken, plain] {
        assert_whole(&listing, 0x100, "2A82 47F0F00C 0000 C1C2C3C4C5C6C7C8 C9 00 0000 2AFF0100");
    }
}

#[test]
fn a_listing_that_omits_bytes_is_named_where_it_does() {
    assert_noted(&LISTING.replace(" 000110 C9\n", ""), 12, "omits 2 more");
    let last: String = LISTING.split_inclusive('\n').take(12).collect();
    assert_noted(&last, 12, "omits 1 more");
    assert!(read(&last.replace("GHI'", "GH'")).2.is_empty());
    assert_noted(&LISTING.replace("* DS WOULD RESERVE", "         PRINT ON,NOGEN"), 6, "PRINT");
    assert_noted(&LISTING.replace(" 000106 0000\n", ""), 11, "2 bytes between line 10");
    assert_refused(&LISTING.split_inclusive('\n').take(7).collect::<String>(), 3);
}

/// Rows of sixteen bytes, in each kind of dump that has addresses.
fn dumps(addresses: &[&str]) -> [String; 5] {
    let data = "2A822A02 43200320 09600320 09600960";
    let forms = [("", "  "), ("00", "  "), ("", ": "), ("R:00", ":K:06="), ("HHC02290I R:00", "  ")];
    forms.map(|(before, after)| addresses.iter().map(|address| format!("{before}{address}{after}{data}\n")).collect())
}

#[test]
fn a_missing_row_is_named() {
    for dump in dumps(&["000000", "000010", "000030"]) {
        assert_noted(&dump, 3, "16 bytes between line 2");
    }
    dumps(&["000000", "000020"]).iter().for_each(|dump| assert_noted(dump, 2, "16 bytes"));
    let repeated = "000000  40404040 40404040\n   LINES 000008-000010 SAME AS ABOVE\n";
    assert_whole(repeated, 0, &"40".repeat(24));
    assert_noted(&format!("{repeated}000020  2AFF0000 00000000"), 3, "8 bytes");
}

#[test]
fn a_garbled_address_is_named_at_its_own_line() {
    for garbled in ["000070", "000000", "800010", "0000I0", "OOOO1O"] {
        dumps(&["000000", garbled, "000020"]).iter().for_each(|dump| assert_refused(dump, 2));
    }
    for garbled in ["800020", "OOOO2O"] {
        dumps(&["000000", "000010", garbled]).iter().for_each(|dump| assert_refused(dump, 3));
    }
    dumps(&["OOOOOO", "000010", "000020"]).iter().for_each(|dump| assert_refused(dump, 1));
    for (addresses, line) in [
        (["000700", "000010", "000020"], 1),
        (["000010", "000010", "000020"], 1),
        (["000000", "000010", "000010"], 3),
        (["000000", "0000 0", "000020"], 2),
    ] {
        let dump = dumps(&addresses)[0].replacen("2A82", "2A81", line).replacen("2A81", "2A82", line - 1);
        assert_refused(&dump, line as u32);
    }
    for (good, bad) in [("000102", "000702"), ("000102", "000I02"), ("47F0 F00C", "47FO F00C")] {
        assert_refused(&LISTING.replace(good, bad), 10);
    }
    for (good, bad) in [("R:00000210", "R;00000210"), ("03200960", "032G0960"), ("03200960", "032009")] {
        assert_refused(&HYPERION.replace(good, bad), 4);
    }
}
