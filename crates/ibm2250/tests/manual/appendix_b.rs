//! Appendix B, row by row.

use beam::KeyAction;
use ibm2250::{Chain, Channel, Fault, Happening, Interrupt, Key, Status};

use crate::rig::*;

/// Ending status with Unit Check.
const FAILED: u8 = 0x0E;

/// Two consoles, with END pending for console 0.
fn pending() -> Rig {
    let mut rig = Rig::new(2);
    rig.mask_interrupts(true);
    rig.press(&[Key::End]);
    rig
}

/// Two consoles that have both come to a GEOS, console 0 first.
fn both_ended(masked: bool) -> Rig {
    let mut rig = Rig::new(2);
    rig.mask_interrupts(masked);
    rig.show(0, &[GEOS, GSRT, GEOS]);
    rig.start(1, 2);
    rig.wait(30);
    rig
}

#[test]
fn general_1_2_6_7_normal_status() {
    let mut rig = Rig::new(1);
    assert_eq!(rig.test_io(0), Some(Status::NONE));
    assert_eq!(rig.ccw(0, 0x01, "00", 0, Chain::Data).status, Status::NONE);
    assert_eq!([rig.send(0x01, "00"), rig.send(0x03, ""), rig.send(0x1F, "")], [DONE; 3]);
    assert_eq!(&rig.sensed()[..4], "0000");
}

#[test]
fn general_3_a_command_gets_busy_with_the_stacked_status() {
    for code in [0x0B, 0x03, 0x04, 0xFF] {
        let mut rig = pending();
        assert_eq!(rig.send(code, ""), 0x90);
        assert_eq!((rig.drain_events().count(), rig.send(0x03, "")), (0, DONE));
    }
}

#[test]
fn general_3_a_refused_command_leaves_the_sense_data() {
    let mut rig = both_ended(true);
    assert_eq!((rig.send(0x0B, ""), rig.sensed()), (0x92, "00400002".into()));
}

#[test]
fn general_4_test_io_takes_the_stacked_status() {
    let mut rig = pending();
    assert_eq!([rig.test_io(0), rig.test_io(0)], [Some(Status(0x80)), Some(Status(0))]);
}

#[test]
fn general_5_another_2250_gets_busy_and_status_modifier() {
    let mut rig = pending();
    assert_eq!([rig.alarm(1), rig.test_io(1).unwrap()], [Status(0x50); 2]);
    assert_eq!((rig.clone().test_io(0), rig.send(0x03, "")), (Some(Status(0xA0)), 0xB0));
}

#[test]
fn general_8_halt_io_ends_a_command_in_progress() {
    let mut rig = Rig::new(1);
    rig.ccw(0, 0x01, "AA", 0, Chain::Data);
    assert_eq!([rig.halt_io(0), rig.halt_io(0)], [Some(Status(DONE)), Some(Status(0))]);
    rig.inject(0, Fault::WriteData);
    rig.ccw(0, 0x01, "BB", 0, Chain::Data);
    assert_eq!((rig.halt_io(0), rig.peek(0, 2)), (Some(Status(FAILED)), "AABB".into()));
}

#[test]
fn general_9_sense_for_the_wrong_2250_returns_nothing() {
    let mut rig = both_ended(false);
    let reply = rig.ccw(1, 0x04, "", 4, Chain::None);
    assert_eq!((reply.status, reply.residual), (Status::DONE, 4));
    assert_eq!(rig.sensed(), "00400002");
    rig.wait(1);
    assert_eq!(rig.sensed(), "");
}

#[test]
fn status_is_stacked_at_a_2250_until_the_sense_register_is_free() {
    let mut rig = both_ended(false);
    assert_eq!(rig.interrupts(100), [(0, CHECK)]);
    rig.sensed();
    assert_eq!((rig.interrupts(1), rig.sense(1).unwrap().1), (vec![(1, CHECK)], 6));
}

#[test]
fn a_host_that_takes_its_interrupts_gets_each_in_turn() {
    let mut rig = Rig::new(4);
    rig.mask_interrupts(true);
    for console in 0..4 {
        rig.key(console, Key::Function(console), KeyAction::Tap);
    }
    rig.wait(30);
    let mut keys = Vec::new();
    while let Some(Interrupt { console, .. }) = rig.take_interrupt() {
        keys.push((console, rig.ccw(console, 0x0E, "", 3, Chain::None).data[1]));
    }
    keys.sort_unstable();
    assert_eq!(keys, [(0, 0), (1, 1), (2, 2), (3, 3)]);
}

#[test]
fn unmasking_presents_the_pending_status_with_its_sense_bytes() {
    let mut rig = both_ended(true);
    assert_eq!(rig.interrupts(0), []);
    rig.mask_interrupts(false);
    rig.wait(1);
    let events: Vec<_> = rig.drain_events().map(|event| event.what).collect();
    assert_eq!(events, [Happening::Interrupt { status: Status(CHECK), sense: Some([0, 0x40, 0, 2]) }]);
}

#[test]
fn manual_input_1_2_keys_give_attention_and_no_sense() {
    for key in [Key::End, Key::Cancel, Key::Function(7)] {
        let mut rig = Rig::new(1);
        rig.tap(&[key]);
        assert_eq!((rig.statuses(30), rig.sensed()), (vec![ATTENTION], "00000000".into()));
    }
}

#[test]
fn manual_input_3_4_the_pen_and_end_order_sequence() {
    for (switch, sense) in [(true, "00800004"), (false, "0040000A")] {
        let mut rig = Rig::running(&[GSRT, GEPM, &at(5, 5), GEOS]);
        rig.point(5, 5, switch);
        assert_eq!((rig.statuses(30), rig.sensed()), (vec![CHECK], sense.into()));
    }
}

#[test]
fn channel_errors_1_2_3_commands_are_refused() {
    let mut rig = Rig::new(1);
    assert_eq!((rig.send(0x17, ""), rig.sensed()), (0x02, "80000000".into()));
    rig.inject(0, Fault::Command);
    assert_eq!((rig.send(0x0B, ""), rig.sensed()), (0x02, "20000000".into()));
    assert_eq!(rig.drain_events().count(), 0);
    rig.show(0, &[GSRT, GTRU, "0000"]);
    for code in [0x01, 0x02, 0x06, 0x0F, 0x1F, 0x12] {
        assert_eq!((rig.send(code, "00"), &rig.sensed()[..4]), (0x02, "8200"));
    }
}

#[test]
fn channel_error_4_bad_write_data_is_stored_and_stops_regeneration_later() {
    let mut rig = Rig::new(1);
    rig.inject(0, Fault::WriteData);
    assert_eq!((rig.send(0x01, "2A802A81"), rig.sensed()), (FAILED, "20000004".into()));
    rig.start(0, 0);
    assert_eq!((rig.statuses(1), rig.sensed()), (vec![CHECK], "08000000".into()));
    rig.show(0, &["2A80"]);
    assert_eq!((rig.statuses(1), rig.sensed()), (vec![CHECK], "00400004".into()));
}

#[test]
fn channel_error_4_a_bad_address_starts_nothing() {
    let mut rig = Rig::new(1);
    rig.inject(0, Fault::WriteData);
    assert_eq!((rig.send(0x27, "0100"), rig.sensed()), (FAILED, "20000000".into()));
}

#[test]
fn channel_error_5_a_read_goes_on_past_bad_parity() {
    let mut rig = Rig::new(1);
    rig.write(0, 0, &[1, 2, 3]);
    rig.inject(0, Fault::Buffer(1));
    rig.stop(0, 0);
    let reply = rig.ccw(0, 0x02, "", 3, Chain::None);
    assert_eq!((reply.status.0, reply.data, rig.sensed()), (FAILED, vec![1, 2, 3], "08000003".into()));
}

/// The sense bytes after `fault` has stopped a program of a point, a character with the cursor, and a GSXY.
fn stopped_by(fault: Fault, keys: &[Key]) -> String {
    let mut rig = Rig::looping(&[GEPM, &at(1, 1), BASIC, &text("AB"), GSXY, "0100"]).with_cursors(&[11]);
    rig.inject(0, fault);
    rig.tap(keys);
    assert_eq!(rig.statuses(100), [CHECK]);
    assert_eq!((rig.peek(10, 2), rig.peek(0x100, 4)), (text("AB"), "00000000".into()));
    rig.sensed()
}

#[test]
fn display_error_1_a_data_check_names_the_byte() {
    for (address, sense) in [(1, "08000001"), (7, "08000007"), (11, "0820000B"), (15, "0800000F")] {
        assert_eq!(stopped_by(Fault::Buffer(address), &[]), sense);
    }
}

#[test]
fn display_errors_2_to_5_stop_regeneration() {
    assert_eq!(stopped_by(Fault::Output, &[]), "00040004");
    assert_eq!(stopped_by(Fault::Input, &[Key::Character(0xE7)]), "0022000B");
    assert_eq!(stopped_by(Fault::Equipment, &[]), "10000004");
    assert_eq!(stopped_by(Fault::Input, &[]), "0002000C");
}

#[test]
fn display_errors_6_7_8_in_indicator_data() {
    let cases: [(&[_], _); 3] = [
        (&[Fault::Output], "00040000"),
        (&[Fault::Equipment], "10000000"),
        (&[Fault::Output, Fault::Equipment], "10040000"),
    ];
    for (faults, sense) in cases {
        let mut rig = Rig::new(1);
        faults.iter().for_each(|&fault| rig.inject(0, fault));
        assert_eq!((rig.send(0x1B, "00000001"), rig.sensed()), (FAILED, sense.into()));
        assert_eq!(rig.send(0x1B, "00000001"), DONE);
    }
}

#[test]
fn display_error_9_in_a_key_or_a_position_can_be_retried() {
    for (code, count, retried) in [(0x0E, 3, "A00000"), (0x12, 4, "00000000")] {
        let mut rig = Rig::new(1);
        rig.press(&[Key::End]);
        rig.inject(0, Fault::Input);
        assert_eq!((rig.ccw(0, code, "", count, Chain::None).status.0, rig.sensed()), (FAILED, "00020000".into()));
        assert_eq!(rig.ask(code, count), retried);
    }
}
