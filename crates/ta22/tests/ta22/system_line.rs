//! "System line", "Transmission from the keyboard" and "Addition to the commands".

use beam::{Dark, Time};
use ta22::Cell;

use crate::*;

fn echo(desk: &Desk) -> String {
    desk.0.lines()[11][20..].trim_end().to_owned()
}

#[test]
fn the_error_mark_stays_until_a_command_succeeds() {
    let mut desk = Desk::closed(16384);
    let mut marks = vec![desk.0.lines()[11][17..20].to_owned()];
    for (code, operand) in [(BBS, 0), (OPEN, AREA_REGISTER), (BCZ, 9), (WID, 0), (CLOSE, 0)] {
        let result = desk.execute(code, &[operand]);
        assert_eq!(desk.0.error(), result.err());
        marks.push(desk.0.lines()[11][17..20].to_owned());
    }
    assert_eq!(marks, ["   ", "*E*", "* *", "*E*", "* *", "   "]);
    assert_eq!((echo(&desk).as_str(), desk.0.read_key()), ("DODM", None));
}

#[test]
fn the_echo_fills_from_the_left_and_rolls_without_open() {
    let mut desk = Desk::closed(16384);
    desk.press("abc");
    assert_eq!(desk.line(12), " ".repeat(20) + "abc");
    desk.press("defghijklmnopqrstuv");
    assert_eq!(echo(&desk), "cdefghijklmnopqrstuv");
}

#[test]
fn operating_keys_are_boxed_or_inverse_and_oo_is_two_zeros() {
    let mut desk = Desk::opened();
    desk.press("←→↑↓⌂⎚①②©C");
    desk.0.key(Key::DoubleZero, KeyAction::Tap);
    let cells: Vec<_> = desk.0.screen().screen_memory().skip(460).take(13).collect();
    assert_eq!(cells[..8], b"ABCDEF12".map(Cell::Boxed));
    assert_eq!(cells[8..], [Cell::InverseC, Cell::Code(b'C'), Cell::Code(b'0'), Cell::Code(b'0'), Cell::BLANK]);
}

#[test]
fn the_host_may_read_the_keyboard_itself_and_the_echo_stays() {
    let mut desk = Desk::opened();
    desk.press("7①x");
    assert_eq!([desk.0.read_key(), desk.0.read_key()], [Some(Key::Character(b'7')), Some(Key::Start1)]);
    desk.put(5, 0, "");
    assert_eq!((echo(&desk).as_str(), &desk.image()[..2], desk.0.fifo().len()), ("71x", "x1", 0));
}

#[test]
fn a_full_fifo_loses_its_oldest_keys() {
    let mut desk = Desk::opened();
    desk.press(&("ab".to_owned() + &".".repeat(4095)));
    assert_eq!((desk.0.fifo().len(), desk.0.fifo().next()), (4096, Some(Key::Character(b'b'))));
}

#[test]
fn the_repeat_key_strikes_the_last_key_again_and_is_not_shown() {
    let mut desk = Desk::opened();
    desk.0.key(Key::Repeat, KeyAction::Tap);
    desk.press("a");
    for action in [KeyAction::Tap, KeyAction::Down, KeyAction::Up, KeyAction::Down] {
        desk.0.key(Key::Repeat, action);
    }
    desk.press("-");
    // At 400, 500 and 600 ms.
    desk.0.run_until(Time::from_ms(650), &mut Dark);
    desk.0.key(Key::Repeat, KeyAction::Up);
    desk.0.run_until(Time::SECOND, &mut Dark);
    desk.press("①");
    desk.0.key(Key::Repeat, KeyAction::Tap);
    assert_eq!(echo(&desk), "aaa----1");
}
