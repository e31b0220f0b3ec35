//! The "Error possibilities" of each command.

use ErrorCode::{Dc, Dm, Do, Ga, Gj};

use crate::*;

const GOOD: [(u8, &[u8]); 9] = [
    (OPEN, &[AREA_REGISTER]),
    (CLOSE, &[0]),
    (BBS, &[0]),
    (DIS, &[1, 1, 1, 0, 0]),
    (PUT, &[0x00, 0x83, 0xE8]),
    (SEC, &[2, 5, 0]),
    (BCZ, &[2]),
    (DEL, &[1, 1, 1]),
    (WID, &[0]),
];

/// Checks the code, and that nothing changed but the system's part of the system line, and the markers at a PUT.
#[track_caller]
fn refuses_bytes(before: &Desk, command: &[u8], expected: ErrorCode) {
    let mut desk = before.clone();
    assert_eq!(desk.0.execute(command, None), Err(expected), "{command:02X?}");
    let kept = |Desk(display): &Desk| {
        let screen = display.screen();
        let card: Vec<_> = screen.main_memory().zip(screen.submemory()).zip(screen.screen_memory()).take(457).collect();
        let memories = [Space::Data, Space::Program].map(|space| display.memory(space).to_vec());
        let status = Some(display.status()).filter(|_| command[0] != PUT << 2);
        (card, memories, display.cursor(), status, display.communication_area())
    };
    assert!(kept(&desk) == kept(before), "{command:02X?} changed something");
    assert_eq!(&desk.line(12)[17..20], "*E*");
    assert!(desk.line(12).ends_with(expected.letters()));
}

#[track_caller]
fn refuses(desk: &Desk, code: u8, operands: &[u8], expected: ErrorCode) {
    refuses_bytes(desk, &[&[code << 2], operands].concat(), expected);
}

/// A display with something in every memory, and markers set.
fn busy_desk() -> Desk {
    let mut desk = Desk::showing();
    desk.dis(12, 1, "status");
    desk.put(4, 2, "ab⌂①");
    desk
}

/// An open display whose user area ends with the image memory, in the middle of register 128.
fn small_desk() -> Desk {
    let mut desk = Desk::closed(1030);
    desk.ok(OPEN, &[AREA_REGISTER]);
    desk.set_register(10, 128);
    desk
}

#[test]
fn a_wrong_code_device_number_or_length_gives_ga() {
    let desk = busy_desk();
    for code in (0..48).chain([49]).chain(58..64) {
        refuses(&desk, code, &[0], Ga);
    }
    for (code, operands) in GOOD {
        desk.clone().ok(code, operands);
        for device in 1..4 {
            refuses_bytes(&desk, &[&[code << 2 | device], operands].concat(), Ga);
        }
        refuses(&desk, code, &[], Ga);
        refuses(&desk, code, &[operands, &[0]].concat(), Ga);
    }
}

#[test]
fn all_but_open_and_close_give_do_before_open_and_after_close() {
    let mut closed = Desk::showing();
    closed.ok(CLOSE, &[0]);
    for &(code, operands) in &GOOD[2..] {
        refuses(&Desk::closed(16384), code, operands, Do);
        refuses(&closed, code, operands, Do);
    }
}

#[test]
fn open_gives_dc_for_each_wrong_specification() {
    for (byte, value) in [(3, 0), (3, 5), (4, 12), (5, 0), (5, 15), (6, 41), (9, 2), (14, 255)] {
        let mut desk = busy_desk();
        desk.store(AREA + byte - 1, &[value]);
        refuses(&desk, OPEN, &[AREA_REGISTER], Dc);
    }
}

#[test]
fn open_gives_gj_for_an_area_or_image_beyond_the_user_area() {
    let mut desk = small_desk();
    refuses(&desk, OPEN, &[IA | 10], Gj);
    desk.store(AREA + 1, &[0xE9]);
    refuses(&desk, OPEN, &[AREA_REGISTER], Gj);
}

#[test]
fn a_register_beyond_the_user_area_gives_gj_or_where_there_is_none_dm() {
    let mut desk = Desk(Display::new({
        let mut config = Config::default();
        config.user_bytes = 100;
        config
    }));
    desk.store(0, &[0, 50, 1, 1, 1, 10]);
    desk.ok(OPEN, &[0]);
    // Register 12 is bytes 96 to 103.
    refuses(&desk, OPEN, &[IA | 12], Gj);
    refuses(&desk, DIS, &[IA | 12, 1, 1, 0, 0], Gj);
    refuses(&desk, DIS, &[1, 1, 1, 0x80, 12], Gj);
    refuses(&desk, DEL, &[1, 1, IA | 12], Gj);
    refuses(&desk, PUT, &put_operands(0x100 | 12, 50), Gj);
    refuses(&desk, SEC, &[1, IA | 12, 0], Dm);
    refuses(&desk, BCZ, &[IA | 12], Dm);
}

#[test]
fn dis_and_del_give_dm_beyond_the_programs_places() {
    let mut desk = busy_desk();
    desk.set_register(10, 458);
    desk.set_register(11, 257);
    let wrong = [[0, 1, 1], [13, 1, 1], [1, 0, 1], [1, 41, 1], [12, 18, 1], [12, 2, 17], [11, 16, 28], [10, 38, 7]];
    for [line, position, length] in wrong.into_iter().chain([[1, 1, IA | 10], [IA | 11, 1, 1]]) {
        refuses(&desk, DIS, &[line, position, length, 0, 0], Dm);
        refuses(&desk, DEL, &[line, position, length], Dm);
    }
}

#[test]
fn dis_and_put_give_gj_beyond_the_user_area_or_with_a_spoilt_communication_area() {
    let mut desk = small_desk();
    desk.ok(DIS, &[1, 1, 6, 0x04, 0x00]);
    refuses(&desk, DIS, &[1, 1, 7, 0x04, 0x00], Gj);
    refuses(&desk, DIS, &[1, 1, 7, 0x44, 0x00], Gj);
    refuses(&desk, PUT, &put_operands(1, 1030), Gj);
    desk.store(AREA + 3, &[12]);
    refuses(&desk, DIS, &[1, 1, 1, 0, 0], Gj);
    refuses(&desk, PUT, &put_operands(1, 1000), Gj);
}

#[test]
fn put_gives_dm_for_its_capacity_or_an_address_beyond_the_image_memory() {
    let desk = busy_desk();
    for (capacity, address) in [(31, 1000), (1, 999), (1, 1030)] {
        refuses(&desk, PUT, &put_operands(capacity, address), Dm);
    }
    // After OPEN there is no cursor to start from.
    refuses(&Desk::opened(), PUT, &put_operands(1, 0), Dm);
}

#[test]
fn sec_and_bcz_give_dm_outside_the_window() {
    let desk = busy_desk();
    for [line, position] in [[1, 5], [5, 5], [2, 4], [2, 15], [0, 0]] {
        refuses(&desk, SEC, &[line, position, 0], Dm);
    }
    for line in [0, 1, 5, 12] {
        refuses(&desk, BCZ, &[line], Dm);
    }
}

#[test]
fn a_wrong_command_leaves_a_put_waiting() {
    let mut desk = Desk::showing();
    desk.put(4, 0, "a");
    refuses(&desk, SEC, &[9, 9, 0], Dm);
    refuses(&desk, PUT, &put_operands(1, 999), Dm);
}
