//! "Output Word for Console".

use beam::Mark;
use cdc270::{BYTE_TIME, CORE_ADDRESS, Channel, REVOLUTION, pack, status};

use crate::rig::*;

#[test]
fn ab_00_holds_the_console_until_f_releases_it() {
    let mut system = showing(&line(1));
    let capture = system.output(0o0002, &line(2));
    assert_eq!([1, 2, 3].map(|console| rows(&capture, console)), [[1], [2], [1]]);
    assert_eq!(system.now(), BYTE_TIME * 84);
    assert!(rows(&system.revolutions(2), 2).is_empty());
    assert_eq!([0, 2, 3].map(|lll| system.status(lll, 2)), [0o4000, 512, 512]);
    system.select(0o0005);
    assert_eq!(system.status(0, 2), 0o4000);
    system.select(0o0006);
    assert_eq!((system.status(0, 2), rows(&system.revolutions(1), 2)), (0, vec![1]));
}

#[test]
fn ab_01_returns_it_to_the_drum() {
    let mut system = showing(&[line(1), line(3), line(4)].concat());
    system.run_bytes(30);
    assert_eq!(rows(&system.output(0o0011, &line(2)), 1), [2]);
    assert_eq!(system.status(0, 1), 0);
    // The core display hid the start of row 3.
    assert_eq!(rows(&system.run_bytes(1000), 1), [4]);
    assert_eq!(rows(&system.revolutions(1), 1), [1, 3, 4]);
}

#[test]
fn ab_10_stops_on_gain_of_light_and_ab_11_on_loss() {
    // Along the line the beam comes to be 8 behind. The aperture reaches from 87 to 113.
    for (sel, x, bytes) in [(0o0021, 96, 30), (0o0031, 136, 35)] {
        let mut system = showing(&line(1));
        system.point_at(1, 100.0, 512.0);
        let capture = system.output(sel, &line(2));
        assert_eq!(system.now(), BYTE_TIME * bytes);
        assert!(capture.marks.contains(&(1, BYTE_TIME * (bytes - 1), Mark::PenHit(CORE_ADDRESS + bytes as u32 - 1))));
        assert!(rows(&system.revolutions(2), 1).is_empty() && system.rises().is_empty());
        assert!(system.inpw(1));
        assert_eq!(status::position(system.take_input().unwrap().words[0]), [x, 512]);

        // Only an OUTW is needed to go on.
        assert!(system.outw(&pack(&line(3))));
        assert_eq!(ends(&system.pause()).last(), Some(&[512, 768]));
        assert_eq!(system.status(0, 1), 0o4001);
    }
}

#[test]
fn the_pen_does_not_stop_ab_00_or_01() {
    for sel in [0o0001, 0o0011] {
        let mut system = system();
        system.point_at(1, 100.0, 512.0);
        assert_eq!(ends(&system.output(sel, &line(2))).len(), 64);
    }
}

#[test]
fn a_stop_interrupts_if_that_is_enabled() {
    let mut system = system();
    system.point_at(1, 100.0, 512.0);
    system.select(0o2000);
    system.output(0o6021, &line(2));
    assert_eq!(system.rises(), [BYTE_TIME * 29]);
}

#[test]
fn bands_6_and_7_show_it_on_several_consoles() {
    let mut system = showing(&line(1));
    system.select(0o0641);
    system.select(0o0743);
    let capture = system.output(0o0011, &line(2));
    assert_eq!([1, 2, 3].map(|console| rows(&capture, console)), [[2], [1], [2]]);
    assert!(capture.strokes.iter().all(|stroke| (stroke.address >= CORE_ADDRESS) == (stroke.console != 2)));
    assert!(rows(&system.revolutions(1), 1).is_empty());

    let capture = system.output(0o0001, &[start(0, 0), vec![0o0701, step(1, 0, 2)], line(3)].concat());
    assert_eq!([rows(&capture, 1), rows(&capture, 3)], [vec![0, 3], vec![3]]);

    system.select(0o0005);
    system.select(0o0043);
    let capture = system.revolutions(1);
    assert_eq!([rows(&capture, 1), rows(&capture, 3)], [[1], [1]]);
}

#[test]
fn it_shows_through_a_termination_on_the_drum_and_ends_dark() {
    let mut system = showing(&[0o0624]);
    system.run_bytes(10);
    assert_eq!(ends(&system.output(0o0011, &[step(1, 0, 2); 2])).len(), 2);
    assert_eq!(system.status(0, 1), 0o2000);
    system.output(0o0001, &[step(1, 0, 2); 2]);
    assert!(system.run_bytes(100).strokes.is_empty());
}

#[test]
fn a_block_that_crosses_the_index_stays_in_one_picture() {
    let mut system = system();
    system.run_bytes(19_990);
    let mut capture = system.output(0o0001, &line(1));
    capture.marks.extend(system.run_bytes(10).marks);
    assert_eq!([refreshes(&capture, 1), refreshes(&capture, 2)], [[BYTE_TIME * 20_074], [REVOLUTION]]);
}
