//! The light pen, "Console ID Mode" and "System Interrupts".

use beam::{KeyAction, Pen};
use cdc270::{BYTE_TIME, Cdc270, Channel, Input, Key, REVOLUTION};

use crate::rig::*;

/// Row 1 named 1, 2, 3, and row 2 named 255, 0.
fn named_lines() -> Cdc270 {
    showing(&[line(1), vec![1, 2, 3], line(2), vec![0o377, 0, OFF]].concat())
}

fn interrupts(pen: Pen, sels: &[u16]) -> bool {
    let mut system = named_lines();
    system.set_pen(1, pen);
    sels.iter().for_each(|&code| system.select(code));
    system.revolutions(1);
    system.interrupt()
}

const ARMED: [u16; 2] = [0o2000, 0o6021];
const ON_ROW_1: Pen = Pen::at(100.0, 256.0, true);

#[test]
fn the_aperture_is_an_eighth_of_an_inch() {
    assert!(interrupts(Pen::at(100.0, 256.0 + 12.5, true), &ARMED));
    assert!(!interrupts(Pen::at(100.0, 256.0 + 13.5, true), &ARMED));
}

#[test]
fn it_sees_the_beam_rather_than_the_accumulators() {
    for (x, seen) in [(112.0, true), (224.0, false)] {
        let mut system = showing(&[step(7, 0, 7), OFF]);
        system.point_at(1, x, 0.0);
        ARMED.iter().for_each(|&code| system.select(code));
        system.revolutions(1);
        assert_eq!(system.interrupt(), seen);
    }
}

#[test]
fn the_switch_or_the_lp_key_enables_it() {
    let mut system = named_lines();
    system.set_pen(1, Pen { switch: false, ..ON_ROW_1 });
    ARMED.iter().for_each(|&code| system.select(code));
    system.revolutions(1);
    assert!(!system.interrupt());
    system.key(1, Key::LIGHT_PEN, KeyAction::Down);
    system.revolutions(1);
    assert!(system.interrupt());
    assert_eq!([0, 4, 5].map(|lll| system.status(lll, 1)), [1, 0, 0]);
}

#[test]
fn an_interrupt_needs_logic_the_pen_enable_and_the_a_bit() {
    assert!(interrupts(ON_ROW_1, &ARMED));
    for sels in [[0o0000, 0o6021], [0o2000, 0o5021], [0o2000, 0o6022], [0o2000, 0o6001], [0o2000, 0o6011]] {
        assert!(!interrupts(ON_ROW_1, &sels));
    }
}

#[test]
fn there_is_one_set_of_ab_bits() {
    assert!(!interrupts(ON_ROW_1, &[0o2000, 0o6021, 0o0002]));
    assert!(interrupts(ON_ROW_1, &[0o2000, 0o6001, 0o0022]));
}

#[test]
fn b_chooses_gain_or_loss_and_the_display_goes_on() {
    for (sel, byte) in [(0o6021, 29), (0o6031, 34)] {
        let mut system = named_lines();
        system.set_pen(1, ON_ROW_1);
        system.select(0o2000);
        system.select(sel);
        assert_eq!(ends(&system.revolutions(2)).len(), 4 * 64);
        assert_eq!(system.rises(), [BYTE_TIME * byte]);
        assert!(system.con(0o0434) && !system.interrupt());
        system.revolutions(1);
        assert_eq!(system.rises(), [REVOLUTION * 2 + BYTE_TIME * byte]);
    }
}

#[test]
fn the_line_rises_with_the_earliest_of_several_pens() {
    let mut system = named_lines();
    system.point_at(1, 100.0, 512.0);
    system.set_pen(3, ON_ROW_1);
    [0o2000, 0o6021, 0o6023].into_iter().for_each(|code| system.select(code));
    system.revolutions(1);
    assert_eq!((system.rises(), system.status(2, 0)), (vec![BYTE_TIME * 29], 0o5000));
}

#[test]
fn id_mode_gives_the_place_and_then_the_ids_up_to_the_first_other_byte() {
    let mut system = named_lines();
    system.set_pen(2, ON_ROW_1);
    let words = vec![96 << 12 | 256, 0o0001_0002, 0o0003_0000];
    assert_eq!(system.input(0o6022, 20), Input { words, end_of_record: true });
    assert_eq!(system.now(), BYTE_TIME * 87);
    system.point_at(2, 100.0, 512.0);
    assert_eq!(system.input(0o6032, 20), Input { words: vec![136 << 12 | 512, 0o0377_0000], end_of_record: true });
}

#[test]
fn the_count_may_end_an_id_read_first() {
    for count in [1, 2] {
        let mut system = named_lines();
        system.set_pen(1, ON_ROW_1);
        let words = [96 << 12 | 256, 0o0001_0002][..count].to_vec();
        assert_eq!(system.input(0o6021, count), Input { words, end_of_record: false });
    }
}

#[test]
fn a_strike_is_ignored_without_the_pen_enable_or_on_another_console() {
    for sel in [0o0021, 0o6022] {
        let mut system = named_lines();
        system.set_pen(1, ON_ROW_1);
        system.select(sel);
        assert!(system.inpw(4));
        system.revolutions(3);
        assert!(system.busy());
        system.clear();
        assert_eq!(system.take_input(), Some(Input::default()));
    }
}

#[test]
fn ids_that_a_console_is_terminated_past_are_not_read() {
    let bytes = [line(1), vec![0o0621, 5, OFF], start(0, 0), vec![6, OFF]].concat();
    for (console, id) in [(1, 6), (2, 5)] {
        let mut system = showing(&bytes);
        system.set_pen(console, ON_ROW_1);
        assert_eq!(system.input(0o6020 | u16::from(console), 4).words[1..], [id << 12]);
    }
}

#[test]
fn an_id_read_follows_a_chain_into_the_next_band() {
    let mut system = showing(&[line(1), vec![0o0431, 0o0624]].concat());
    system.load(20_000, &[9, OFF]);
    system.set_pen(1, ON_ROW_1);
    assert_eq!(system.input(0o6021, 4).words[1..], [9 << 12]);
}
