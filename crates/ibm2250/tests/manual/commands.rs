//! "Interface Operations", "Commands" and "Instructions".

use beam::Time;
use ibm2250::{Chain, Channel, ConfigError, Happening, Ibm2250, Key, Keyboards, Status, Switch, Unit};

use crate::rig::*;

const TABLE_8: [u8; 13] = [0x01, 0x02, 0x0E, 0x06, 0x12, 0x03, 0x27, 0x07, 0x0F, 0x1F, 0x1B, 0x0B, 0x04];

fn accepted(rig: &Rig) -> Vec<u8> {
    (0..=255).filter(|&code| rig.clone().ccw(0, code, "0000", 0, Chain::None).status == Status::DONE).collect()
}

fn table_8_without(missing: &[u8]) -> Vec<u8> {
    (0..=255).filter(|code| TABLE_8.contains(code) && !missing.contains(code)).collect()
}

#[test]
fn only_installations_that_ibm_offered_can_be_made() {
    let errors =
        [(0, 100), (5, 100), (4, 2_001), (4, 2_000)].map(|(consoles, feet)| Ibm2250::new(consoles, feet).err());
    assert_eq!(
        errors,
        [Some(ConfigError::Consoles(0)), Some(ConfigError::Consoles(5)), Some(ConfigError::Cable(2_001)), None]
    );
    assert!(Rig::new(2).ccw(2, 0x03, "", 0, Chain::None).not_operational);
}

#[test]
fn table_8_commands_depend_on_the_keyboards() {
    let cases: [(_, _, &[u8]); 4] = [
        (true, true, &[]),
        (true, false, &[0x1B]),
        (false, true, &[0x06, 0x0F, 0x1F]),
        (false, false, &[0x06, 0x0F, 0x1F, 0x1B, 0x0E]),
    ];
    for (alphameric, function, missing) in cases {
        let mut rig = Rig::new(1);
        rig.set_keyboards(0, Keyboards { alphameric, function });
        assert_eq!(accepted(&rig), table_8_without(missing));
        rig.press(&[Key::End, Key::Function(1)]);
        assert_eq!(rig.statuses(0).len(), usize::from(alphameric) + usize::from(function));
    }
}

#[test]
fn commands_that_use_the_buffer_need_it_stopped() {
    assert_eq!(accepted(&Rig::looping(&[])), table_8_without(&[0x01, 0x02, 0x06, 0x0F, 0x1F, 0x12]));
}

#[test]
fn read_output_registers_needs_the_ce_key_and_device_stop() {
    let mut rig = Rig::running(&[GEOS]);
    rig.wait(1);
    for switch in [Switch::CeKey, Switch::DeviceStop] {
        assert_eq!(rig.send(0x0A, ""), 0x02);
        rig.set_switch(Unit::Control, switch, true);
    }
    assert_eq!(rig.ask(0x0A, 20), "2A81000000000000");
}

#[test]
fn writes_and_reads_carry_on_and_wrap() {
    let mut rig = Rig::new(1);
    rig.send(0x07, "7FFC");
    for data in ["0102", "030405", "06"] {
        assert_eq!(rig.send(0x01, data), DONE);
    }
    assert_eq!(rig.sensed(), "00000002");
    rig.send(0x07, "FFFD");
    assert_eq!([rig.ask(0x02, 2), rig.ask(0x02, 3)], ["0203", "040506"]);
}

#[test]
fn each_command_has_its_length() {
    // The code, the count, the residual, and whether the 2840 was ready for more.
    let cases = [
        (0x01, 6, 0, true),
        (0x02, 6, 0, true),
        (0x06, 6, 0, true),
        (0x07, 6, 4, false),
        (0x27, 2, 0, false),
        (0x27, 1, 0, true),
        (0x1B, 6, 2, false),
        (0x04, 6, 2, false),
        (0x04, 2, 0, true),
        (0x0E, 6, 3, false),
        (0x12, 4, 0, false),
        (0x03, 2, 2, false),
        (0x0B, 2, 2, false),
        (0x0F, 2, 2, false),
        (0x1F, 2, 2, false),
    ];
    for (code, count, residual, more) in cases {
        let reply = Rig::new(1).ccw(0, code, &"00".repeat(count), count, Chain::None);
        assert_eq!((reply.status, reply.residual, reply.more), (Status::DONE, residual, more), "{code:02X}");
    }
}

#[test]
fn read_cursor_ends_at_the_cursor_and_read_buffer_does_not() {
    let mut rig = Rig::new(1);
    rig.write(0, 0, &bytes("C1C2C3C4"));
    rig.insert_cursor(0, 2);
    rig.stop(0, 0);
    let reply = rig.ccw(0, 0x06, "", 10, Chain::None);
    assert_eq!((hex(&reply.data), reply.residual, reply.more), ("C1C21A".into(), 7, false));
    assert_eq!(rig.sensed(), "00000003");
    rig.stop(0, 0);
    assert_eq!([rig.ask(0x06, 2), rig.sensed(), rig.ask(0x02, 2)], ["C1C2", "00000002", "C3C4"]);
}

#[test]
fn a_pair_holds_one_cursor_which_remove_or_a_write_takes_away() {
    let mut rig = Rig::new(1);
    for address in [2, 3, 4, 6] {
        rig.insert_cursor(0, address);
    }
    assert_eq!(rig.cursors(), [3, 4, 6]);
    assert_eq!([rig.send(0x1F, ""), rig.send(0x1F, "")], [DONE; 2]);
    rig.write(0, 4, &[0]);
    assert_eq!(rig.cursors(), [3]);
}

#[test]
fn start_resets_the_mode() {
    let mut rig = Rig::looping(&[GEPM, &at(1, 1).repeat(1_000)]);
    rig.wait(30);
    rig.show(0x4000, &[&at(2, 2), GEOS]);
    assert_eq!(rig.watch(30), []);
}

#[test]
fn read_xy_has_the_blanking_bit() {
    let mut rig = Rig::running(&[GEVM, &go(123, 456), GEOS]);
    rig.wait(1);
    assert_eq!(rig.ask(0x12, 4), go(123, 456));
}

#[test]
fn the_lamps_and_the_alarm_work_while_the_buffer_runs() {
    let mut rig = Rig::looping(&[]);
    assert_eq!([rig.send(0x1B, "80400001"), rig.send(0x0B, ""), rig.send(0x1B, "01")], [DONE; 3]);
    let events: Vec<_> = rig.drain_events().map(|event| event.what).collect();
    assert_eq!(events, [Happening::Indicators(0x8040_0001), Happening::Alarm, Happening::Indicators(0x0140_0001)]);
}

#[test]
fn data_chaining_splits_any_command() {
    let mut rig = Rig::new(1);
    let mut statuses = Vec::new();
    for (code, first, second) in [(0x07, "01", "23"), (0x01, "AA", "BBCC"), (0x1B, "112233", "44")] {
        statuses.push(rig.ccw(0, code, first, 0, Chain::Data).status.0);
        statuses.push(rig.ccw(0, code, second, 0, Chain::None).status.0);
    }
    assert_eq!(statuses, [0, DONE].repeat(3));
    assert_eq!((rig.peek(0x123, 3), rig.registers(0).unwrap().indicators), ("AABBCC".into(), 0x1122_3344));
    assert_eq!(hex(&rig.ccw(0, 0x04, "", 3, Chain::Data).data), "000001");
    let last = rig.ccw(0, 0x04, "", 3, Chain::Data);
    assert_eq!((last.status, last.data, last.residual), (Status::DONE, vec![0x26], 2));
}

#[test]
fn command_chaining_holds_every_display_and_every_interrupt() {
    let mut rig = Rig::new(2);
    rig.show(0, &[GSRT, GEPM, &at(1, 1), GTRU, "0000"]);
    rig.ccw(1, 0x07, "0100", 0, Chain::Command);
    rig.tap(&[Key::End]);
    assert_eq!((rig.watch(60), rig.statuses(0)), (vec![], vec![]));
    rig.ccw(1, 0x03, "", 0, Chain::None);
    assert_eq!((rig.watch(30).len(), rig.statuses(0)), (2, vec![ATTENTION]));
}

#[test]
fn a_chain_ends_with_a_unit_check_with_halt_io_or_when_it_is_abandoned() {
    let mut rig = Rig::looping(&[GEPM, &at(1, 1)]);
    assert_eq!(rig.ccw(0, 0x01, "00", 0, Chain::Command).status, Status::UNIT_CHECK);
    assert_ne!(rig.watch(30), []);
    rig.ccw(0, 0x03, "", 0, Chain::Command);
    assert_eq!(rig.halt_io(0), Some(Status::NONE));
    assert_ne!(rig.watch(30), []);
    rig.ccw(0, 0x03, "", 0, Chain::Command);
    assert_eq!(rig.watch(99), []);
    assert_ne!(rig.watch(30), []);
}

#[test]
fn a_transfer_takes_1_9_microseconds_a_byte_and_other_displays_wait_for_it() {
    let mut rig = Rig::new(2);
    rig.show(0, &[GEPM, &at(1, 1), GTRU, "0000"]);
    rig.wait(1);
    rig.write(1, 0x100, &[0; 10_000]);
    let ends = rig.transfer_ends();
    assert!(((ends - rig.now()).as_us() - 19_000.0).abs() < 50.0);
    let drawn = rig.watch(20);
    // What was already fetched is still drawn.
    assert!(drawn[1].start >= ends && drawn[1].start < ends + Time::from_us(40));
}

#[test]
fn halt_io_keeps_regeneration_and_pending_status() {
    let mut rig = Rig::looping(&[GEPM, &at(1, 1)]);
    rig.mask_interrupts(true);
    rig.press(&[Key::End]);
    assert_eq!((rig.halt_io(0), rig.test_io(0)), (Some(Status::NONE), Some(Status::ATTENTION)));
    assert_ne!(rig.watch(30), []);
}

#[test]
fn sense_data_outlasts_sense_and_no_operation_only() {
    let mut rig = Rig::running(&[GEOS]);
    rig.wait(1);
    assert_eq!(rig.sensed(), "00400002");
    rig.send(0x03, "");
    assert_eq!(rig.sensed(), "00400002");
    let (mut invalid, mut key) = (rig.clone(), rig.clone());
    rig.send(0x0B, "");
    invalid.send(0xFF, "");
    key.press(&[Key::End]);
    assert_eq!([rig.sensed(), invalid.sensed(), key.sensed()], ["00000002", "80000002", "00000002"]);
}

#[test]
fn sense_tells_of_a_running_buffer_and_character_mode() {
    let mut rig = Rig::running(&[BASIC, &text(&"A".repeat(500)), GEOS]);
    rig.wait(1);
    assert_eq!(&rig.sensed()[..4], "0220");
}

#[test]
fn a_system_reset_stops_and_clears_all_but_the_buffer() {
    let mut rig = Rig::looping(&[BASIC, &text("AB")]).with_cursors(&[4]);
    rig.set_indicators(0, 1);
    rig.mask_interrupts(true);
    rig.press(&[Key::End]);
    rig.reset();
    assert_eq!((rig.watch(60), rig.test_io(0)), (vec![], Some(Status::NONE)));
    assert_eq!([rig.sensed(), rig.ask(0x0E, 3), rig.peek(4, 2)], ["00000000", "000000", "C1C2"]);
    assert_eq!((rig.cursors(), rig.drain_events().last().unwrap().what), (vec![4], Happening::Indicators(0)));
}
