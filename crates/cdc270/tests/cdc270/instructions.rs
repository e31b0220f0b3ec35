//! Every bit of CON (Figure 3-2) and SEL (Figure 3-3). The SEL bits that govern transfers are in the other modules.

use beam::KeyAction::Down;
use cdc270::{BYTE_TIME, Cdc270, Channel, Con, Fault, Key, Sel};

use crate::rig::*;

/// A system with a keyboard interrupt and a power fault pending.
fn interrupted() -> Cdc270 {
    let mut system = system();
    system.select(0o3000);
    system.select(0o5001);
    system.key(1, Key::ACCEPT, Down);
    system.inject(None, Fault::Power);
    system
}

#[test]
fn codes_survive_decoding() {
    for code in 0..0o10000 {
        let sel = Sel::decode(code);
        // TTT means nothing without t.
        let ignored = if code & 3 != 0 && code & 0o40 == 0 { 0o700 } else { 0 };
        assert_eq!(sel.encode(), code & !ignored);
        assert_eq!(Con::decode(code).and_then(|con| Con::decode(con.encode())), Con::decode(code));
    }
}

#[test]
fn con_ds_must_be_zero() {
    for equipment in 1..8 {
        let mut system = interrupted();
        assert!(!system.con(equipment << 9 | 0o0600));
        assert!(!system.sel(0) && !system.inpw(1) && !system.outw(&[0]));
        assert_eq!(system.copy(), 0);
        assert!(system.interrupt());
    }
}

#[test]
fn sel_needs_a_con_and_a_transfer_needs_both() {
    let mut system = Cdc270::new(1);
    assert!(!system.sel(0));
    assert!(system.con(0) && !system.outw(&[0]) && !system.inpw(1));
    assert!(system.sel(0) && system.outw(&[0]));
}

#[test]
fn a_busy_channel_rejects_all_but_sensing() {
    let mut system = system();
    system.select(0o4004);
    assert!(system.outw(&[0]));
    assert!(!system.con(0o0004) && !system.sel(0) && !system.outw(&[0]) && !system.inpw(1));
    assert!(system.exs(0o0002));
    system.watch(BYTE_TIME * 1251 + BYTE_TIME / 2);
    assert!(system.busy());
    system.watch(BYTE_TIME / 2);
    assert!(system.con(0));
}

#[test]
fn con_cl_and_cm_clear_their_own_interrupts_and_bits_6_and_5_nothing() {
    for (code, logic, maintenance) in [(0o0174, 0o0101, 1), (0o0434, 0o0001, 1), (0o0234, 0o0101, 0), (0o0634, 1, 0)] {
        let mut system = interrupted();
        assert!(system.con(code));
        assert_eq!((system.status(2, 0), system.status(3, 0)), (logic, maintenance));
        assert_eq!(system.interrupt(), code != 0o0634);
        assert_eq!(system.status(0, 1) >> 5, 0);
    }
}

#[test]
fn con_lll_chooses_the_controllers_array() {
    let mut system = interrupted();
    system.output(0o3100, &[0, 0o1234]);
    let arrays = [0, 1, 2, 3, 4, 5, 6].map(|lll| system.status(lll, 0));
    assert_eq!(arrays, [0o0100, 0o1234, 0o0101, 0o0001, 0, 0, 0]);
}

#[test]
fn con_lll_and_uu_choose_a_consoles_array() {
    let mut system = system();
    for uu in 1..=3 {
        let console = uu as u8;
        system.load(u32::from(uu) * 20_000, &[reset(uu, 8 + uu)]);
        assert!(system.con(uu << 6 | 0o74 | uu));
        system.key(console, Key::numbered(console).unwrap(), Down);
        system.key(console, Key::numbered(25 - console).unwrap(), Down);
    }
    system.run_bytes(1);
    for uu in 1..=3 {
        let expected = [uu << 5 | 2, reset(uu, 8 + uu), uu << 8, (8 + uu) << 8, 0o10000 >> uu, 1 << (uu - 1), 0];
        assert_eq!([0, 1, 2, 3, 4, 5, 6].map(|lll| system.status(lll, uu)), expected);
    }
}

#[test]
fn con_lll_7_leaves_the_status_lines_alone_in_both_formats() {
    let mut system = interrupted();
    assert_eq!(system.status(5, 1), 1);
    assert_eq!([system.status(7, 0), system.status(7, 2)], [1, 1]);
    assert!(system.exs(0o4001) && !system.exs(0o7776));
}

#[test]
fn ttt_is_assigned_only_with_t_by_con_and_by_sel() {
    for instruction in [Cdc270::con, Cdc270::sel] {
        for (uu, band) in (1..=3).flat_map(|uu| (0..8).map(move |band| (uu, band))) {
            let mut system = system();
            assert!(instruction(&mut system, band << 6 | uu));
            assert_eq!(system.status(0, uu), 0);
            assert!(instruction(&mut system, band << 6 | 0o40 | uu));
            let state = band << 5 | if band >= 6 { 0o4000 } else { 0 };
            assert_eq!(
                [1, 2, 3].map(|unit| system.status(0, unit)),
                [1, 2, 3].map(|unit| state * u16::from(unit == uu))
            );
        }
    }
}

#[test]
fn a_console_shows_the_band_that_it_is_assigned() {
    let mut system = system();
    for band in 0..6 {
        system.load(u32::from(band) * 20_000, &line(band));
    }
    for band in 0..6 {
        assert!(system.con(band << 6 | 0o76));
        assert_eq!(rows(&system.revolutions(1), 2), [i32::from(band)]);
    }
}

#[test]
fn a_console_that_joins_in_the_middle_of_a_figure_waits_for_the_next() {
    let mut system = system();
    system.load(20_000, &[line(1), line(2)].concat());
    system.run_bytes(40);
    system.select(0o0141);
    assert_eq!(rows(&system.run_bytes(1000), 1), [2]);
}

#[test]
fn a_console_that_is_not_plugged_in_serves_as_a_dummy_and_shows_nothing() {
    let mut system = Cdc270::new(1);
    system.load(0, &line(1));
    assert!(system.con(0o0003));
    assert_eq!(system.input(0o0013, 16).words.len(), 16);
    assert!(system.revolutions(1).strokes.iter().all(|stroke| stroke.console == 1));
}

#[test]
fn sel_sp_and_el_are_both_needed_for_sector_pulses() {
    for (code, interrupts) in [(0o4000, false), (0o2000, false), (0o5000, false), (0o6000, true)] {
        let mut system = system();
        system.run_bytes(1);
        system.select(code);
        system.revolutions(1);
        assert_eq!(system.rises(), if interrupts { vec![BYTE_TIME * 1250] } else { vec![] });
        assert_eq!(system.status(0, 0) & 2 != 0, code & 0o4000 != 0);
    }
}

#[test]
fn sel_em_lets_a_fault_interrupt() {
    let mut system = system();
    system.select(0o6000);
    system.inject(Some(2), Fault::Parity);
    assert!(!system.interrupt());
    assert_eq!(system.status(2, 0), 0);
    system.select(0o1000);
    assert!(system.interrupt());
    assert_eq!(system.status(2, 0), 1);
    system.select(0o0000);
    assert!(!system.interrupt());
}

#[test]
fn sel_ed_lp_and_kb_follow_the_table() {
    for uu in 1..=3 {
        let (pen, keyboard) = (0o400 << uu, 0o40 << uu);
        for (code, causes) in [(0o0000, 0), (0o1000, keyboard), (0o2000, pen), (0o3000, pen | keyboard)] {
            let mut system = system();
            system.select(0o4000 | code | uu);
            assert_eq!(system.status(0, 0), causes);
            (1..=3).for_each(|unit| system.select(0o7000 | unit));
            system.select(code | uu);
            assert_eq!(system.status(0, 0), 0o7700 & !causes);
        }
    }
}
