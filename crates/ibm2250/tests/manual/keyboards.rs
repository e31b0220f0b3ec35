//! "Alphameric Keyboard", "Programmed Function Keyboard" and "Read Manual Input Command".

use beam::{KeyAction, Kind};
use ibm2250::{Chain, Channel, Key, MAX_TAPS, Status, Switch, Unit};

use crate::rig::*;

/// One unprotected area at address 4, with the cursor at `cursor`.
fn field(contents: &str, cursor: u16) -> Rig {
    Rig::looping(&[BASIC, &text(contents)]).with_cursors(&[cursor])
}

/// Areas of two characters at 4 (unprotected), 8 (protected), 12 (unprotected) and 16 (protected).
fn form(cursor: u16) -> Rig {
    Rig::looping(&[BASIC, &text("AB"), PROTECTED, &text("CD"), LARGE, &text("EF"), PROTECTED, &text("GH")])
        .with_cursors(&[cursor])
}

fn is_locked(rig: &Rig) -> bool {
    rig.registers(0).unwrap().alphameric_locked
}

#[test]
fn the_cursor_stays_within_its_area() {
    for first in [4, 8] {
        let mut rig = form(first);
        rig.press(&[Key::Backspace]);
        assert_eq!(rig.cursors(), [first]);
        rig.press(&[Key::Advance, Key::Advance]);
        assert_eq!(rig.cursors(), [first + 1]);
        rig.press(&[Key::Backspace]);
        assert_eq!((rig.cursors(), rig.peek(4, 6)), (vec![first], "C1C22A44C3C4".into()));
    }
}

#[test]
fn jump_goes_to_the_next_unprotected_area_and_round_again() {
    for (from, to) in [(4, 12), (5, 12), (8, 12), (13, 4), (17, 4)] {
        let mut rig = form(from);
        rig.press(&[Key::Jump]);
        assert_eq!(rig.cursors(), [to], "from {from}");
    }
}

#[test]
fn jump_follows_transfers_and_passes_empty_areas() {
    let mut rig = Rig::looping(&[BASIC, &text("AB"), BASIC, GTRU, "0010", BASIC, &text("CD"), BASIC, &text("EF")])
        .with_cursors(&[4]);
    rig.press(&[Key::Jump]);
    assert_eq!(rig.cursors(), [18]);
}

#[test]
fn a_character_in_a_protected_area_locks_the_keyboard_until_jump_or_unlock() {
    for way_out in [&[Key::Jump][..], &[Key::Unlock, Key::Jump]] {
        let mut rig = form(8);
        rig.type_in("XY");
        assert!(is_locked(&rig));
        assert_eq!((rig.cursors(), rig.peek(8, 2)), (vec![8], text("CD")));
        rig.press(way_out);
        rig.type_in("Z");
        assert_eq!(rig.peek(12, 2), text("ZF"));
    }
}

#[test]
fn with_no_cursor_the_cursor_keys_do_nothing_and_a_character_locks() {
    for mut rig in [Rig::looping(&[BASIC, &text("AB")]), Rig::new(1)] {
        rig.press(&[Key::Jump, Key::Advance, Key::Backspace, Key::End]);
        assert_eq!((rig.statuses(0), rig.ask(0x0E, 3)), (vec![ATTENTION], "A00000".into()));
        rig.type_in("X");
        rig.press(&[Key::End]);
        assert!(is_locked(&rig) && rig.statuses(0).is_empty());
        // IBM's programs clear the keyboard in this way.
        assert_eq!(rig.ask(0x0E, 3), "000000");
        assert!(!is_locked(&rig));
    }
}

#[test]
fn a_character_typed_over_a_null_moves_the_rest_along() {
    let mut rig = Rig::looping(&[GEVM, &go(100, 100), BASIC, &text("A\0BC")]).with_cursors(&[11]);
    rig.type_in("x");
    assert_eq!((rig.peek(10, 4), places(&rig.watch(30), Kind::Char)[3]), (text("AXBC"), [142, 100]));
    rig.press(&[Key::Null]);
    assert_eq!((rig.peek(10, 4), rig.cursors()), (text("AX\0C"), vec![13]));
}

#[test]
fn the_cursor_skips_new_lines_both_ways() {
    let mut rig = field("A\n\nBC\n", 4);
    rig.type_in("XYZW");
    assert_eq!((rig.peek(4, 6), rig.cursors()), (text("X\n\nYW\n"), vec![8]));
    rig.press(&[Key::Backspace, Key::Backspace]);
    assert_eq!(rig.cursors(), [4]);
}

#[test]
fn only_the_first_cursor_in_a_character_area_works() {
    let mut rig = Rig::looping(&[GEVM, &go(9, 9), BASIC, &text("ABCDEF")]).with_cursors(&[4, 10, 14]);
    rig.type_in("X");
    assert_eq!((rig.peek(10, 6), rig.cursors()), (text("XBCDEF"), vec![4, 11, 14]));
}

#[test]
fn taps_are_taken_one_in_each_cycle_and_a_paragraph_fits() {
    let mut rig = field(&" ".repeat(1_000), 4);
    rig.tap(&[Key::Character(0xC1); 999]);
    rig.wait(20 + 25 * 10);
    assert_eq!(rig.cursors(), [14]);
    rig.wait(25 * 1_000);
    assert_eq!(rig.peek(4, 1_000), text(&("A".repeat(999) + " ")));
}

#[test]
fn unlock_works_even_behind_a_full_queue() {
    let mut rig = form(8);
    rig.tap(&[Key::Character(0xC1); MAX_TAPS + 9]);
    rig.wait(100);
    rig.press(&[Key::Unlock, Key::End]);
    assert_eq!(rig.statuses(0), [ATTENTION]);
}

#[test]
fn continuous_repeats_a_held_key_at_the_regeneration_rate() {
    let mut rig = field(&" ".repeat(40), 4);
    rig.key(0, Key::Character(0xC1), KeyAction::Down);
    rig.wait(110);
    assert_eq!(rig.cursors(), [5]);
    rig.key(0, Key::Continuous, KeyAction::Down);
    rig.wait(250);
    rig.key(0, Key::Character(0xC1), KeyAction::Up);
    rig.wait(250);
    assert_eq!(rig.cursors(), [15]);
    rig.key(0, Key::Backspace, KeyAction::Down);
    rig.wait(100);
    assert_eq!(rig.cursors(), [11]);
    rig.key(0, Key::End, KeyAction::Down);
    rig.wait(60);
    rig.ask(0x0E, 3);
    assert_eq!(rig.statuses(100), [ATTENTION]);
}

#[test]
fn end_locks_the_keyboard_until_it_is_read() {
    let mut rig = field("AB", 4);
    rig.press(&[Key::End, Key::Character(0xE7)]);
    assert!(is_locked(&rig));
    assert_eq!((rig.peek(4, 2), rig.ask(0x0E, 3)), (text("AB"), "A00000".into()));
    rig.wait(60);
    assert_eq!(rig.peek(4, 2), text("XB"));
}

#[test]
fn shift_and_alt_unlock_the_keyboard_and_forget_its_key() {
    let mut rig = field("AB", 4);
    rig.press(&[Key::Cancel, Key::Character(0xE7), Key::Unlock, Key::Character(0xE8)]);
    assert_eq!((rig.peek(4, 2), rig.ask(0x0E, 3)), (text("YB"), "000000".into()));
}

#[test]
fn shift_and_alt_unlock_a_stopped_display_whose_key_waits_for_the_cursor() {
    for waiting in [Key::Character(0xE7), Key::Advance, Key::Jump] {
        let mut rig = field("AB", 4);
        rig.stop(0, 0);
        rig.press(&[waiting, Key::End]);
        assert_eq!(rig.statuses(100), []);
        rig.press(&[Key::Unlock, Key::Cancel]);
        assert_eq!((rig.statuses(100), rig.ask(0x0E, 3)), (vec![ATTENTION], "900000".into()));
        rig.start(0, 0);
        rig.wait(100);
        assert_eq!((rig.peek(4, 2), rig.cursors()), (text("AB"), vec![4]));
    }
}

#[test]
fn figure_14_function_keys_come_one_at_a_time_with_the_overlay() {
    let mut rig = Rig::new(1);
    rig.tap(&[Key::Function(0), Key::Function(31), Key::Function(32)]);
    assert_eq!((rig.statuses(200), rig.ask(0x0E, 3)), (vec![ATTENTION], "4000FF".into()));
    rig.set_overlay(0, 3);
    assert_eq!((rig.statuses(200), rig.ask(0x0E, 3)), (vec![ATTENTION], "401F03".into()));
    assert_eq!(rig.statuses(200), []);
}

#[test]
fn each_keyboard_locks_only_itself() {
    let mut rig = field("AB", 4);
    rig.press(&[Key::Function(5)]);
    rig.press(&[Key::Character(0xE7), Key::Cancel]);
    assert_eq!((rig.statuses(0), rig.peek(4, 2)), (vec![ATTENTION; 2], text("XB")));
    assert_eq!([rig.ask(0x0E, 3), rig.ask(0x0E, 3)], ["4005FF", "900000"]);
}

#[test]
fn keys_are_not_seen_by_a_program_with_no_timer_order() {
    let mut rig = Rig::running(&[GTRU, "0000"]);
    rig.tap(&[Key::Function(1)]);
    assert_eq!(rig.statuses(100), []);
    rig.stop(0, 0);
    assert_eq!(rig.statuses(30), [ATTENTION]);
}

#[test]
fn typing_survives_a_host_that_stops_the_display_in_every_cycle() {
    let mut rig = form(12);
    rig.tap(&[Key::Character(0xE7), Key::Jump, Key::Character(0xE8)]);
    for _ in 0..20 {
        rig.wait(25);
        rig.stop(0, 0);
        rig.wait(7);
        rig.start(0, 0);
    }
    assert_eq!([rig.peek(4, 2), rig.peek(12, 2)], [text("YB"), text("XF")]);
}

fn searching() -> Rig {
    let mut rig = Rig::new(2);
    rig.show(0, &[GSRT, GEVM, &go(9, 9), PROTECTED, &text("AB"), GTRU, "0000"]);
    let mut rig = rig.with_cursors(&[10]);
    rig.press(&[Key::Jump]);
    rig.wait(25);
    rig
}

#[test]
fn jump_with_nowhere_to_go_searches_for_ever_and_commands_hang() {
    let mut rig = searching();
    for (code, data) in [(0x07, "0000"), (0x01, "0000"), (0x0B, ""), (0x04, "")] {
        let reply = rig.ccw(0, code, data, 2, Chain::None);
        assert_eq!((reply.status, reply.residual), (Status::NONE, 2));
        assert_eq!(rig.halt_io(0), Some(Status::DONE));
    }
    assert_eq!((rig.send(0x03, ""), rig.stop(1, 0)), (DONE, Status::DONE));
    assert_eq!(places(&rig.watch(60), Kind::Char).len(), 2);
    assert_eq!(rig.drain_events().count(), 0);
}

#[test]
fn disabling_or_a_reset_ends_the_search() {
    for unit in [Some(Unit::Display(0)), Some(Unit::Control), None] {
        let mut rig = searching();
        match unit {
            Some(unit) => [false, true].into_iter().for_each(|on| rig.set_switch(unit, Switch::Enable, on)),
            None => rig.reset(),
        }
        rig.wait(100);
        assert_eq!(rig.send(0x07, "0000"), DONE, "{unit:?}");
    }
}
