//! "Light Pen" and "Light Pen Mode Orders".

use beam::{Kind, Pen};
use ibm2250::Channel;

use crate::rig::*;

/// The sense bytes of the one interrupt that the pen causes at 50, 50, if it does.
fn detect(program: &[&str], switch: bool) -> Option<String> {
    let mut rig = Rig::looping(program);
    rig.point(50, 50, switch);
    let statuses = rig.statuses(100);
    (!statuses.is_empty()).then(|| {
        assert_eq!(statuses, [CHECK]);
        rig.sensed()
    })
}

fn pen_at(address: u16) -> Option<String> {
    Some(format!("0080{address:04X}"))
}

/// In how many of four cycles the `transfer` after `before` is taken.
fn transfers(before: &[&str], transfer: &str, pen: Pen) -> usize {
    let mut rig = Rig::looping(&[&before.concat(), transfer, "0100"]);
    rig.write(0, 0x100, &bytes(&[GDPD, GEPM, &at(900, 900), GTRU, "0000"].concat()));
    rig.start(0, 0);
    rig.set_pen(0, pen);
    rig.watch(110).iter().filter(|point| point.to == [900, 900]).count()
}

fn dot() -> String {
    GEPM.to_owned() + &at(50, 50)
}

const ON: Pen = Pen::at(50.0, 50.0, false);
const PRESSED_ON: Pen = Pen::at(50.0, 50.0, true);
const BESIDE: Pen = Pen::at(500.0, 50.0, false);
const PRESSED_BESIDE: Pen = Pen::at(500.0, 50.0, true);

#[test]
fn a_normal_detect_needs_the_switch_and_takes_the_first_light() {
    assert_eq!(detect(&[&dot(), &at(51, 50)], false), None);
    assert_eq!(detect(&[&dot(), &at(51, 50)], true), pen_at(4));
}

#[test]
fn the_field_of_view_is_six_units_and_blanked_data_is_not_seen() {
    assert_eq!(detect(&[GEPM, &go(50, 50), &at(57, 50), &at(56, 50)], true), pen_at(12));
    assert_eq!(
        detect(&[GEVM, &go(0, 50), &go(99, 50), &go(0, 57), &at(99, 57), GEVI2, &by(-60, -2)], true),
        pen_at(22)
    );
}

#[test]
fn a_normal_detect_waits_for_the_timer_order() {
    let mut rig = Rig::running(&[&dot(), GTRU, "0000"]);
    rig.point(50, 50, true);
    assert_eq!(rig.statuses(100), []);
}

#[test]
fn each_closure_gives_one_detect() {
    let mut rig = Rig::looping(&[&dot()]);
    for _ in 0..2 {
        rig.point(50, 50, true);
        assert_eq!(rig.statuses(60), [CHECK]);
        assert_eq!(rig.watch(60), []);
        rig.start(0, 0);
        assert_eq!(rig.statuses(100), []);
        rig.point(50, 50, false);
    }
}

#[test]
fn a_pressed_pen_can_slide_onto_its_target() {
    let mut rig = Rig::looping(&[&dot()]);
    rig.point(90, 50, true);
    assert_eq!(rig.statuses(60), []);
    rig.point(50, 50, true);
    assert_eq!(rig.statuses(30), [CHECK]);
}

#[test]
fn read_xy_gives_a_vectors_end_or_the_next_characters_centre() {
    let mut rig = Rig::looping(&[GEVM, &go(0, 50), &at(400, 50), &go(100, 100), LARGE, &text("  OH")]);
    for (x, y, sense, position) in [(50, 50, "00800008", at(400, 50)), (142, 100, "00A00014", at(163, 100))] {
        rig.point(x, y, true);
        assert_eq!(rig.statuses(60), [CHECK]);
        assert_eq!((rig.sensed(), rig.ask(0x12, 4)), (sense.into(), position));
        rig.point(x, y, false);
        rig.start(0, 0);
    }
}

#[test]
fn a_space_is_seen_only_by_its_cursor() {
    let mut rig = Rig::looping(&[GEVM, &go(50, 56), BASIC, &text("  ")]);
    rig.point(50, 50, true);
    assert_eq!(rig.statuses(60), []);
    assert_eq!(rig.with_cursors(&[10]).statuses(60), [CHECK]);
}

#[test]
fn the_disable_order_lasts_until_an_enable_or_the_timer_order() {
    assert_eq!(detect(&[GDPD, &dot()], true), None);
    assert_eq!(detect(&[GENSD, GDPD, &dot()], true), None);
    assert_eq!(detect(&[GDPD, &dot(), GESD, &dot()], true), pen_at(14));
    assert_eq!(detect(&[GDPD, &dot(), GENSD, &dot()], false), pen_at(14));
    assert_eq!(detect(&[&dot(), GDPD], true), pen_at(4));
}

#[test]
fn no_switch_mode_ends_at_the_enable_switch_or_the_timer_order() {
    assert_eq!(detect(&[GENSD, GESD, &dot()], false), None);
    assert_eq!(detect(&[&dot(), GENSD], false), None);
}

#[test]
fn no_switch_detects_are_unlimited_and_do_not_spend_the_closure() {
    let mut rig = Rig::looping(&[GENSD, &dot(), &dot(), GESD, &dot()]);
    rig.point(50, 50, true);
    for address in [6, 12, 20, 6, 12, 6] {
        assert_eq!(rig.statuses(60), [CHECK]);
        assert_eq!(Some(rig.sensed()), pen_at(address));
        rig.start(0, address);
    }
}

#[test]
fn a_deferred_detect_interrupts_at_the_permit_order_once() {
    assert_eq!(detect(&[GDRD, &dot()], true), None);
    let mut rig = Rig::looping(&[GDRD, &dot(), &at(90, 90), GPDI]);
    rig.point(50, 50, true);
    assert_eq!(places(&rig.watch(60), Kind::Point), [[50, 50], [90, 90]]);
    assert_eq!((rig.statuses(0), Some(rig.sensed())), (vec![CHECK], pen_at(14)));
    rig.start(0, 14);
    assert_eq!(rig.statuses(60), []);
}

#[test]
fn deferral_ends_at_the_permit_or_the_timer_order_and_does_not_begin_while_disabled() {
    assert_eq!(detect(&[GDRD, GPDI, &dot()], true), pen_at(8));
    assert_eq!(detect(&[&dot(), GDRD], true), pen_at(4));
    assert_eq!(detect(&[GDPD, GDRD, GESD, &dot()], true), pen_at(10));
    assert_eq!(detect(&[GDRD, GDPD, GESD, &dot()], true), None);
}

#[test]
fn a_pending_detect_outlasts_the_timer_order_but_not_a_transfer_order() {
    assert_eq!(detect(&[GPDI, GDRD, &dot()], true), pen_at(2));
    assert_eq!(detect(&[GDRD, &dot(), GTDD, "000E", GPDI], true), None);
    assert_eq!(detect(&[GDRD, &dot(), GTND, "000E", GPDI], true), None);
}

#[test]
fn transfer_on_deferred_detect() {
    let (continuous, normal) = ([GENSD, GDRD, &dot()], [GDRD, &dot()]);
    assert_eq!([ON, BESIDE].map(|pen| transfers(&continuous, GTDD, pen)), [4, 0]);
    assert_eq!([PRESSED_ON, ON, PRESSED_BESIDE].map(|pen| transfers(&normal, GTDD, pen)), [1, 0, 0]);
}

#[test]
fn transfer_on_no_detect_condition_1() {
    let before = [GDRD, &dot()];
    assert_eq!([PRESSED_BESIDE, BESIDE, PRESSED_ON].map(|pen| transfers(&before, GTND, pen)), [4, 0, 0]);
    assert_eq!(transfers(&[GDPD], GTND, PRESSED_BESIDE), 0);
    // Only one in each cycle, unless the other is in no-switch mode.
    assert_eq!(transfers(&[GTND, "0006"], GTND, PRESSED_BESIDE), 0);
    assert_eq!(transfers(&[GENSD, GTND, "0008", GESD], GTND, PRESSED_BESIDE), 4);
}

#[test]
fn transfer_on_no_detect_condition_2() {
    assert_eq!([BESIDE, Pen::default(), ON].map(|pen| transfers(&[GENSD, GDRD, &dot()], GTND, pen)), [4, 4, 0]);
    assert_eq!(transfers(&[GENSD, GDRD, GTND, "000A"], GTND, BESIDE), 4);
}

#[test]
fn transfer_on_no_detect_condition_3() {
    assert_eq!(transfers(&[GENSD, &dot()], GTND, BESIDE), 4);
    for (between, end) in [("2A80", "00400012"), (GENSD, "00400014")] {
        let mut rig = Rig::running(&[GSRT, GENSD, &dot(), between, GTND, "0012", GEOS, GEOS]);
        rig.set_pen(0, ON);
        assert_eq!(rig.statuses(60), [CHECK]);
        rig.start(0, 10);
        rig.wait(1);
        assert_eq!(rig.sensed(), end);
    }
}
