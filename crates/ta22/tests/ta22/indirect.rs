//! Indirect addressing, and the two memories.

use crate::*;

#[test]
fn open_sec_and_bcz_take_their_operands_from_registers() {
    let mut desk = Desk::closed(16384);
    // Only an indirect OPEN reaches a register beyond 127.
    desk.store(8 * 300, &[0x03, 0xE8, 2, 4, 5, 14, 9, 9, 0, 0, 0, 0, 0, 0]);
    for (register, value) in [(10, 300), (11, 3), (12, 6), (124, 4)] {
        desk.set_register(register, value);
    }
    desk.ok(OPEN, &[IA | 10]);
    desk.ok(SEC, &[IA | 11, IA | 12, 0]);
    desk.ok(BCZ, &[IA | 124]);
    assert_eq!(desk.window(), "          abcdefghijABCDEFGHIJ");
    assert_eq!(desk.0.memory(Space::Data)[8 * 300 + 6..][..2], [3, 6]);
}

#[test]
fn dis_and_del_reach_all_457_places_through_a_register() {
    let mut desk = Desk::opened();
    desk.store(FIELD, &[b'#'; 457]);
    for (register, value) in [(10, 1), (11, 457), (12, FIELD as u16)] {
        desk.set_register(register, value);
    }
    desk.ok(DIS, &[IA | 10, IA | 10, IA | 11, 0x80, 12]);
    assert_eq!(desk.0.lines().concat().trim_end(), "#".repeat(457) + "* *");
    desk.ok(DEL, &[IA | 10, IA | 10, IA | 11]);
    assert_eq!(desk.0.lines().concat().trim(), "* *");
}

#[test]
fn dis_reads_the_memory_that_r_names_and_registers_from_data_memory() {
    let mut desk = Desk::opened();
    desk.store(FIELD, b"data");
    desk.0.write_memory(Space::Program, FIELD, b"prog").unwrap();
    desk.set_register(12, FIELD as u16);
    for (line, address) in (6..).zip([[0x07, 0xD0], [0x47, 0xD0], [0x80, 12], [0xC0, 12]]) {
        desk.ok(DIS, &[line, 1, 4, address[0], address[1]]);
    }
    assert_eq!([6, 7, 8, 9].map(|line| desk.line(line)), ["data", "prog", "data", "prog"]);
}

#[test]
fn put_takes_its_capacity_and_address_from_registers() {
    let mut desk = Desk::showing();
    desk.set_register(200, 2);
    desk.set_register(400, IMAGE as u16 + 3);
    desk.ok(PUT, &put_operands(0x100 | 200, 0x4000 | 400));
    desk.press("xyz②");
    assert_eq!(&desk.image()[..7], "012xy56");
}

#[test]
fn put_files_in_program_memory_when_r_is_set() {
    let mut desk = Desk::showing();
    desk.ok(PUT, &put_operands(2, 0x2000 | IMAGE as u32));
    desk.press("xy②");
    assert_eq!((&desk.0.memory(Space::Program)[IMAGE..][..3], desk.image().as_bytes()), (&b"xy\0"[..], LETTERS));
    assert_eq!(desk.line(2), "    xy23456789");
}
