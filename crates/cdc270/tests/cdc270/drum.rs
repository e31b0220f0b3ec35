//! The 275 buffer memory, "Input Word For Controller" and "Output Word For Controller".

use beam::Time;
use cdc270::{BYTE_TIME, Channel, MAX_WORDS, REVOLUTION, pack, unpack};

use crate::rig::*;

#[test]
fn a_word_holds_two_bytes_with_the_first_on_the_left() {
    assert_eq!(pack(&[0o1234, 0o5670, 0o7777]), [0o1234_5670, 0o7777_0000]);
    assert_eq!(unpack(&[0o1234_5670]), [0o1234, 0o5670]);
}

#[test]
fn it_gives_600_000_bytes_a_second_thirty_times_over() {
    let capture = showing(&[step(1, 0, 2), step(-1, 0, 2)].repeat(10_000)).watch(Time::SECOND / 10);
    let starts: Vec<Time> = capture.strokes.iter().filter(|s| s.console == 3).map(|stroke| stroke.start).collect();
    assert_eq!(starts.len(), 60_000);
    assert!(starts.windows(2).all(|pair| pair[1] - pair[0] == Time::SECOND / 600_000));
    assert_eq!(refreshes(&capture, 3), [0, 1, 2].map(|turn| Time::SECOND / 30 * turn));
}

#[test]
fn every_sector_of_every_band_is_its_own() {
    let mut system = system();
    for code in (0..96).map(|place| place << 2) {
        system.output(code, &[code >> 2, 0o377]);
    }
    for place in 0..96 {
        assert_eq!(system.byte(u32::from(place) * 1250), Some(place));
        assert_eq!(system.input(place << 2, 1).words, [u32::from(place) << 12 | 0o377]);
    }
    assert_eq!((system.byte(119_999), system.byte(120_000)), (Some(0), None));
}

#[test]
fn a_transfer_waits_for_its_sector() {
    let mut system = system();
    system.output(0o0344, &[1; 600]);
    assert_eq!(system.now(), BYTE_TIME * (9 * 1250 + 600));
    // The start of sector 9 has gone by, so the read waits for the next revolution.
    system.input(0o0344, 5);
    assert_eq!(system.now(), REVOLUTION + BYTE_TIME * (9 * 1250 + 10));
}

#[test]
fn a_record_runs_on_through_sectors_and_round_the_index() {
    let (mut system, record) = (system(), (0..3000).map(|n| n % 256).collect::<Vec<u16>>());
    system.output(0o0374, &record);
    assert_eq!(unpack(&system.input(0o0300, 875).words), record[1250..]);
    assert_eq!(unpack(&system.input(0o0374, 1500).words), record);
    assert_eq!(system.byte(80_001), Some(0));
}

#[test]
fn consoles_go_on_displaying_during_a_transfer() {
    let mut system = showing(&line(1));
    let capture = system.output(0o0100, &[7; 20_000]);
    assert_eq!([1, 2, 3].map(|console| rows(&capture, console)), [[1], [1], [1]]);
    assert_eq!(rows(&system.output(0o0000, &line(2)), 1), [2]);
}

#[test]
fn an_abandoned_transfer_keeps_what_was_done() {
    let mut system = system();
    system.select(0o0100);
    assert!(system.outw(&pack(&[5; 100])));
    assert_eq!(system.free_at(), BYTE_TIME * 100);
    system.run_bytes(10);
    system.clear();
    assert!(system.inpw(50));
    system.run_bytes(19_990 + 12);
    assert_eq!(system.take_input(), None);
    system.clear();
    assert_eq!(unpack(&system.take_input().unwrap().words), [5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 0, 0]);
}

#[test]
fn empty_transfers_end_at_once_and_impossible_ones_are_rejected() {
    let mut system = system();
    system.select(0o0004);
    assert!(system.outw(&[]) && system.inpw(0) && !system.busy());
    assert!(!system.inpw(MAX_WORDS + 1));
    for no_band in [0o0600, 0o0700] {
        system.select(no_band);
        assert!(!system.outw(&[1]) && !system.inpw(1));
    }
}

#[test]
fn a_reset_disconnects_and_keeps_the_drum() {
    let mut system = showing(&line(1));
    system.select(0o7000);
    system.select(0o7361);
    system.run_bytes(5000);
    system.reset();
    assert!(!system.interrupt() && !system.sel(0));
    assert_eq!((system.status(0, 0), system.status(0, 1)), (4 << 2, 0));
    assert_eq!(rows(&system.revolutions(1), 1), [1]);
}
