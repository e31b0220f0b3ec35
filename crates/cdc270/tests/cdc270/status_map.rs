//! Every bit of Figure 3-4, and the two ways of transferring status.

use beam::{KeyAction, Pen};
use cdc270::{Cdc270, Channel, Fault, Input, Key, unpack};

use crate::rig::*;

/// The map's 32 bytes.
fn map(system: &mut Cdc270) -> Vec<u16> {
    unpack(&system.input(0o0011, 16).words)
}

/// Checks that the map has these bytes, and zeros elsewhere.
fn assert_map(system: &mut Cdc270, bytes: &[(usize, u16)]) {
    let mut expected = [0; 32];
    bytes.iter().for_each(|&(number, byte)| expected[number] = byte);
    assert_eq!(map(system), expected);
}

#[test]
fn controller_state_map() {
    let enables = [(0o6003, 11), (0o6002, 10), (0o6001, 9), (0o5003, 8), (0o5002, 7), (0o5001, 6), (0o4000, 1)];
    for (code, bit) in enables {
        let mut system = system();
        system.select(code);
        assert_map(&mut system, &[(0, 1 << bit)]);
    }
}

#[test]
fn the_sector_counter_is_in_the_state_map_and_the_maintenance_interrupts() {
    let mut system = system();
    for sector in (0..16).chain([0]) {
        assert_map(&mut system, &[(0, sector << 2), (3, sector << 2)]);
        system.run_bytes(1249);
        assert_eq!(system.status(0, 0), sector << 2);
        system.run_bytes(1);
    }
}

#[test]
fn write_buffer() {
    for bit in 0..12 {
        let mut system = system();
        system.output(0o0500, &[0o7777, 1 << bit]);
        assert_map(&mut system, &[(1, 1 << bit)]);
    }
}

#[test]
fn logic_interrupts_hold_the_sector_of_the_first() {
    for (uu, console) in [(1, 1), (2, 2), (3, 3)] {
        let mut system = system();
        system.load(5 * 1250, &line(1));
        system.point_at(console, 100.0, 256.0);
        system.select(0o2000);
        system.select(0o7020 | uu);
        system.run_bytes(9 * 1250);
        assert_eq!(map(&mut system)[2], 0o400 << uu | 5 << 2);
        system.key(console, Key::ACCEPT, KeyAction::Down);
        assert_eq!(map(&mut system)[2], 0o400 << uu | 0o40 << uu | 5 << 2);
        assert!(system.con(0o0434));
        system.select(0o7000);
        system.run_bytes(2000);
        assert_eq!(map(&mut system)[2], 9 << 2 | 0b11);
    }
}

#[test]
fn maintenance_interrupts() {
    let parity = [(Some(3), 11), (Some(2), 10), (Some(1), 9), (None, 1)].map(|(unit, bit)| (unit, Fault::Parity, bit));
    let power = [(Some(3), 8), (Some(2), 7), (Some(1), 6), (None, 0)].map(|(unit, bit)| (unit, Fault::Power, bit));
    for (unit, fault, bit) in parity.into_iter().chain(power) {
        let mut system = system();
        system.select(0o1000);
        system.inject(unit, fault);
        assert_eq!(system.rises().len(), 1);
        assert_map(&mut system, &[(2, 1), (3, 1 << bit)]);
    }
}

#[test]
fn console_state_map_byte_buffer_and_coordinates() {
    for uu in 1..=3 {
        let (state, to) = (8 * usize::from(uu), 0o10 << uu);
        let cases = [
            ([0, 0o0604 | to], 0o2000, [0, 0]),
            ([0, 0o0602 | to], 0o1000, [0, 0]),
            ([0, 0o0601 | to], 0o0400, [0, 0]),
            ([0o4200, 0o1340], 0o0020, [0o3777, 0]),
            ([0o4010, 0o1016], 0o0010, [0, 0o3777]),
            ([0o4377, 0o4402], 0o0004, [0o7400, 0o7400]),
        ];
        for (bytes, flags, [x, y]) in cases {
            let mut system = system();
            system.load(100_000, &bytes);
            system.select(0o0540 | uu);
            system.run_bytes(2);
            assert_map(&mut system, &[(state, flags | 5 << 5), (state + 1, bytes[1]), (state + 2, x), (state + 3, y)]);
        }
        let mut system = system();
        system.select(0o0640 | uu);
        system.set_pen(uu as u8, Pen { position: None, switch: true });
        assert_map(&mut system, &[(state, 0o4000 | 6 << 5 | 1)]);
    }
}

#[test]
fn each_key_has_a_line_and_raises_the_keyboard_level() {
    for (console, number) in (1..=3).flat_map(|console| (1..=24).map(move |number| (console, number))) {
        let (mut system, state) = (system(), 8 * usize::from(console));
        system.key(console, Key::numbered(number).unwrap(), KeyAction::Down);
        let line = if number > 12 { (state + 4, 1 << (number - 13)) } else { (state + 5, 1 << (number - 1)) };
        assert_map(&mut system, &[(state, 2), line]);
    }
}

#[test]
fn a_one_word_transfer_reads_the_array_that_con_chose() {
    let mut system = system();
    system.key(2, Key::numbered(24).unwrap(), KeyAction::Down);
    assert!(system.con(0o0022));
    assert_eq!(system.input(0o0001, 1), Input { words: vec![0o4000], end_of_record: false });
    assert_eq!(system.input(0o0003, 5), Input { words: vec![0o4000], end_of_record: true });
}

#[test]
fn after_a_map_transfer_the_lines_carry_the_controller_state_map() {
    let mut system = system();
    system.select(0o6003);
    assert_eq!(system.status(2, 1), 0);
    assert_eq!(system.input(0o0011, 3).words, [0o4000_0000, 0, 0]);
    assert_eq!(system.copy(), 0o4000);
}
