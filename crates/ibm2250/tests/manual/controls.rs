//! "Basic Operator Controls and Indicators" and "Metering".

use ibm2250::{Chain, Channel, Key, Status, Switch, Unit};

use crate::rig::*;

const DISPLAY: Unit = Unit::Display(0);

fn showing() -> Rig {
    let mut rig = Rig::new(2);
    rig.show(0, &[GSRT, GEPM, &at(1, 1), GTRU, "0000"]);
    rig.wait(30);
    rig
}

fn is_ready(rig: &Rig, unit: Unit) -> bool {
    rig.panel(unit).unwrap().is_ready()
}

/// The milliseconds that the customer and CE meters of the 2840 and of one 2250 gain in the next second.
fn metered(rig: &mut Rig) -> [u64; 4] {
    let read = |rig: &Rig| {
        [Unit::Control, DISPLAY].map(|unit| rig.panel(unit).unwrap()).map(|p| [p.customer_meter, p.ce_meter])
    };
    let before = read(rig).concat();
    rig.wait(1_000);
    let after = read(rig).concat();
    std::array::from_fn(|n| (after[n] - before[n]) / beam::Time::from_ms(1))
}

#[test]
fn a_disabled_unit_does_not_operate_until_it_is_enabled() {
    for (unit, other) in [(DISPLAY, Some(Status::NONE)), (Unit::Control, None)] {
        let mut rig = showing();
        rig.set_switch(unit, Switch::Enable, false);
        rig.tap(&[Key::End]);
        assert!(!is_ready(&rig, unit) && rig.ccw(0, 0x03, "", 0, Chain::None).not_operational);
        assert_eq!((rig.watch(60), rig.halt_io(0), rig.test_io(1)), (vec![], None, other));
        rig.set_switch(unit, Switch::Enable, true);
        assert_eq!((rig.watch(60).len(), rig.statuses(0)), (3, vec![]));
    }
}

#[test]
fn disabling_waits_for_pending_status() {
    let mut rig = showing();
    rig.mask_interrupts(true);
    rig.press(&[Key::End]);
    rig.set_switch(Unit::Display(1), Switch::Enable, false);
    rig.wait(60);
    assert!(is_ready(&rig, Unit::Display(1)));
    rig.test_io(0);
    rig.wait(1);
    assert!(!is_ready(&rig, Unit::Display(1)));
}

#[test]
fn disabling_waits_for_a_chain_and_its_transfer() {
    let mut rig = showing();
    rig.ccw(0, 0x07, "0100", 0, Chain::Command);
    rig.set_switch(Unit::Control, Switch::Enable, false);
    rig.wait(10);
    assert_eq!(rig.send(0x01, &"00".repeat(1_000)), DONE);
    rig.wait(1);
    assert!(is_ready(&rig, Unit::Control));
    rig.wait(1);
    assert!(!is_ready(&rig, Unit::Control));
}

#[test]
fn a_reset_overrides_the_interlocks() {
    let mut rig = showing();
    rig.ccw(0, 0x07, "01", 0, Chain::Data);
    rig.set_switch(DISPLAY, Switch::Enable, false);
    assert!(is_ready(&rig, DISPLAY));
    rig.reset();
    assert!(!is_ready(&rig, DISPLAY));
}

#[test]
fn a_2250_warms_up_for_25_seconds() {
    let mut rig = showing();
    rig.set_indicators(0, 1);
    rig.set_switch(DISPLAY, Switch::Power, false);
    assert_eq!((rig.watch(1_000), rig.test_io(0), rig.registers(0).unwrap().indicators), (vec![], None, 0));
    rig.set_switch(DISPLAY, Switch::Power, true);
    rig.point(1, 1, true);
    assert_eq!((rig.watch(24_990), rig.statuses(0), rig.send(0x03, "")), (vec![], vec![], DONE));
    assert_eq!(rig.watch(40).len(), 1);
}

#[test]
fn a_2250_that_loses_power_does_not_block_the_others_with_its_status() {
    let mut rig = showing();
    rig.mask_interrupts(true);
    rig.point(1, 1, true);
    rig.wait(60);
    rig.set_switch(DISPLAY, Switch::Power, false);
    assert_eq!(rig.alarm(1), Status::DONE);
    rig.set_switch(DISPLAY, Switch::Power, true);
    rig.wait(1);
    assert_eq!((rig.test_io(0), rig.sensed()), (Some(Status(CHECK)), "00800004".into()));
}

#[test]
fn power_on_resets_the_2840_and_core_keeps_its_contents() {
    let mut rig = showing();
    rig.set_switch(Unit::Control, Switch::Power, false);
    assert_eq!(rig.test_io(1), None);
    rig.set_switch(Unit::Control, Switch::Power, true);
    assert_eq!(rig.watch(60), []);
    rig.start(0, 0);
    assert_ne!(rig.watch(60), []);
}

#[test]
fn the_meters_run_while_the_buffer_or_the_channel_does() {
    let mut rig = showing();
    assert_eq!(metered(&mut rig), [1_000, 0, 1_000, 0]);
    rig.write(0, 0x100, &[0; 10_000]);
    assert_eq!(metered(&mut rig), [19, 0, 19, 0]);
    assert_eq!(metered(&mut rig), [0; 4]);
}

#[test]
fn the_ce_keys_choose_the_meters() {
    let mut rig = showing();
    rig.start(1, 0);
    rig.set_switch(DISPLAY, Switch::CeKey, true);
    assert_eq!(metered(&mut rig), [1_000, 0, 0, 1_000]);
    rig.set_switch(Unit::Control, Switch::CeKey, true);
    assert_eq!(metered(&mut rig), [0, 1_000, 0, 0]);
    rig.set_switch(Unit::Control, Switch::CeKey, false);
    rig.set_switch(DISPLAY, Switch::Enable, false);
    assert_eq!(metered(&mut rig), [1_000, 0, 0, 0]);
    rig.set_switch(Unit::Control, Switch::Enable, false);
    assert_eq!(metered(&mut rig), [0; 4]);
}
