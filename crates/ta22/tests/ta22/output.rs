//! "Set of characters", "Communication area", and the commands that put things on the screen.

use ta22::{Cell, Charset};

use crate::*;

#[test]
fn open_blanks_the_screen_and_zeroes_the_cursor() {
    let mut desk = Desk::showing();
    desk.ok(SEC, &[2, 5, 0]);
    desk.dis(12, 1, "status");
    desk.ok(OPEN, &[AREA_REGISTER]);
    assert_eq!(desk.0.lines().concat().trim_end(), " ".repeat(457) + "* *");
    assert_eq!((desk.cursor(), desk.entered_cursor()), (None, &[0, 0][..]));
}

#[test]
fn bbs_unpacks_the_image_memory_into_its_window() {
    let desk = Desk::showing();
    let lines = [1, 2, 3, 4, 5].map(|line| desk.line(line));
    assert_eq!(lines, ["", "    0123456789", "    abcdefghij", "    ABCDEFGHIJ", ""]);
}

#[test]
fn the_image_memory_shows_only_when_it_is_brought() {
    let mut desk = Desk::showing();
    desk.store(IMAGE, &[b'x'; 30]);
    assert_eq!(desk.window().as_bytes(), LETTERS);
    desk.ok(BCZ, &[3]);
    assert_eq!((desk.window().as_str(), desk.cursor()), ("0123456789xxxxxxxxxxABCDEFGHIJ", None));
    desk.ok(SEC, &[4, 14, 0xFF]);
    assert_eq!(desk.window(), "0123456789xxxxxxxxxxxxxxxxxxxx");
    assert_eq!((desk.cursor(), desk.entered_cursor()), (Some((4, 14)), &[4, 14][..]));
    desk.ok(SEC, &[2, 6]);
    assert_eq!(desk.cursor(), Some((2, 6)));
}

#[test]
fn a_changed_communication_area_scrolls_the_picture_and_a_spoilt_one_is_ignored() {
    let mut desk = Desk::showing();
    desk.store(AREA, &[0x03, 0xF2, 2, 3]);
    desk.ok(BBS, &[0]);
    assert_eq!(desk.window(), "abcdefghijABCDEFGHIJABCDEFGHIJ");
    desk.store(AREA + 2, &[0]);
    desk.store(IMAGE + 10, b"!");
    desk.ok(BBS, &[0]);
    assert_eq!(desk.line(2), "    !bcdefghij");
}

#[test]
fn the_set_of_characters() {
    let mut desk = Desk::opened();
    desk.store(IMAGE, b"\x1F @[~\x7F\x80\x81\x82\xFF\\]{|}");
    desk.ok(BBS, &[0]);
    assert_eq!([desk.line(2), desk.line(3)], ["    ? @[~▒◇‰??", "    \\]{|}fghij"]);
    desk.0.set_charset(Charset::Din66003);
    assert_eq!([desk.line(2), desk.line(3)], ["    ? §Äß▒◇‰??", "    ÖÜäöüfghij"]);
    assert_eq!(['ü', '}', '?', '\n'].map(|c| Charset::Din66003.code(c)), [Some(0x7D), None, Some(0x3F), None]);
}

#[test]
fn dis_writes_only_the_submemory_and_del_uncovers_the_main_memory() {
    let mut desk = Desk::showing();
    let before = desk.clone();
    desk.dis(2, 7, "X Z");
    desk.ok(BBS, &[0]);
    assert_eq!(desk.line(2), "    01X Z56789");
    assert_eq!(desk.0.memory(Space::Data)[..FIELD], before.0.memory(Space::Data)[..FIELD]);
    assert!(desk.0.screen().main_memory().eq(before.0.screen().main_memory()));
    assert!(desk.0.screen().submemory().flatten().eq(b"X Z".map(Cell::Code)));
    desk.ok(DEL, &[2, 5, 4]);
    assert_eq!(desk.line(2), "    0123Z56789");
}

#[test]
fn dis_and_del_keep_their_position_on_further_lines_down_to_the_system_line() {
    let mut desk = Desk::opened();
    desk.dis(11, 16, &"x".repeat(27));
    assert_eq!(desk.line(11), " ".repeat(15) + &"x".repeat(25));
    assert_eq!(desk.line(12), " ".repeat(15) + "xx* *");
    desk.ok(DEL, &[11, 16, 26]);
    assert_eq!([desk.line(11), desk.line(12)], [String::new(), " ".repeat(16) + "x* *"]);
}

#[test]
fn close_clears_the_card_and_keeps_the_image_memory() {
    let mut desk = Desk::showing();
    desk.dis(12, 1, "status");
    desk.put(3, 0, "");
    desk.ok(CLOSE, &[0]);
    desk.ok(CLOSE, &[0xFF]);
    assert!(desk.0.screen().screen_memory().chain(desk.0.screen().main_memory()).all(|cell| cell == Cell::BLANK));
    assert_eq!(desk.0.screen().submemory().flatten().count(), 0);
    assert_eq!((desk.image().as_bytes(), desk.cursor(), desk.0.status().busy), (LETTERS, None, false));
    Desk::closed(16384).ok(CLOSE, &[0]);
}

#[test]
fn reset_empties_the_card_and_the_fifo_but_not_the_user_area() {
    let mut desk = Desk::showing();
    desk.press("abc");
    desk.0.reset();
    assert_eq!((desk.0.lines().concat().trim(), desk.0.read_key()), ("", None));
    assert_eq!((desk.execute(WID, &[0]), desk.image().as_bytes()), (Err(ErrorCode::Do), LETTERS));
}
