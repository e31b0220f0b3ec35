//! The Digigraphic's dialect. Expected bytes are from the manual's summary table.

use asm::{Device, Image, assemble, disassemble};
use beam::{Capture, Stroke};
use cdc270::{Cdc270, REVOLUTION};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[track_caller]
fn image(source: &str) -> Image {
    assemble("test.s", source, Some(Device::Cdc270)).unwrap().image
}

#[track_caller]
fn bytes(source: &str) -> Vec<u16> {
    image(source).units().map(|unit| unit as u16).collect()
}

#[track_caller]
fn fault(source: &str) -> String {
    assemble("test.s", source, Some(Device::Cdc270)).unwrap_err().to_string()
}

fn strokes(source: &str) -> Vec<Stroke> {
    let (mut system, mut capture) = (Cdc270::new(1), Capture::default());
    system.load(0, &bytes(source));
    system.run_until(REVOLUTION, &mut capture);
    capture.strokes
}

/// Checks the left, bottom, right and top of what `source` lights.
#[track_caller]
fn assert_covers(source: &str, expected: [f32; 4]) {
    let points: Vec<[f32; 2]> = strokes(source).iter().flat_map(|stroke| [stroke.from, stroke.to]).collect();
    let edge = |axis: usize, pick: fn(f32, f32) -> f32| points.iter().map(|point| point[axis]).reduce(pick).unwrap();
    let found = [edge(0, f32::min), edge(1, f32::min), edge(0, f32::max), edge(1, f32::max)];
    assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 2.0), "{found:?}");
}

#[test]
fn a_statement_for_each_byte() {
    for (statement, expected) in [
        ("ID 0,255", &[0o0000, 0o0377][..]),
        ("RESET -639,751", &[0o4322]),
        ("RESET -1,2047", &[0o4367]),
        ("INC 4,7,32,OFF", &[0o3507]),
        ("inc -1,0", &[0o5340]),
        ("INC -0,-0,OFF", &[0o1377]),
        ("POINT", &[0o5000]),
        ("WAIT 2", &[0o1000, 0o1000]),
        ("INTEN DIM", &[0o0401]),
        ("INTEN BRIGHT,ON", &[0o4404]),
        ("ASSIGN 5,3", &[0o0515]),
        ("ASSIGN 1", &[0o0571]),
        ("TERM SECTOR,2", &[0o0642]),
        ("TERM RESET,1,3", &[0o0721]),
        ("CHAIN 2,1", &[0o0432, 0o0624]),
    ] {
        assert_eq!(bytes(&format!(" {statement}")), expected, "{statement}");
    }
}

#[test]
fn position_is_appendix_d() {
    let expected = [&[0o0402, 0o4322, 0o3507, 0o2003, 0o1003][..], &[0o1000; 12]].concat();
    assert_eq!(bytes(" POSITION -O'1177',O'1357'"), expected);
}

#[test]
fn figures_light_what_they_say_and_leave_the_beam_off() {
    assert_covers(" LINE -100,20,300,40,0,-50", [-100.0, -50.0, 300.0, 40.0]);
    assert_covers(" MOVE 10,10\n DRAW 90,10\n ID 1\n DRAW 90,70", [10.0, 10.0, 90.0, 70.0]);
    assert_covers(" BOX -5,-6,700,800", [-5.0, -6.0, 700.0, 800.0]);
    assert_covers(" CIRCLE 100,-100,500", [-400.0, -600.0, 600.0, 400.0]);
    assert_covers(" ARC 0,0,500,90,-90", [0.0, 0.0, 500.0, 500.0]);
    assert_covers(" DOT 1999,-3", [1999.0, -3.0, 1999.0, -3.0]);
    // An H is 9/14 as wide as it is tall.
    assert_covers(" TEXT 0,0,140,'H',ALIGN=CENTRE", [-45.0, 0.0, 45.0, 140.0]);
    assert_covers(" TEXT 0,0,140,'H',ANGLE=90", [-140.0, 0.0, 0.0, 90.0]);
}

#[test]
fn figures_follow_on_from_bytes_and_survive_data() {
    assert_covers(" POSITION 0,0\n INC 7,0,32,OFF\n DRAW 224,100", [224.0, 0.0, 224.0, 100.0]);
    let source = " INTEN DIM\n PACE 50\n MOVE 0,0\n DATA O'4167',O'0404'\n LINE 0,0,0,500";
    assert_eq!(strokes(source).iter().map(|stroke| stroke.intensity).collect::<Vec<_>>(), [0.5; 10]);
}

#[test]
fn bands_sectors_and_consoles() {
    let image = image(" ID 1\n BAND 2\n SECTOR 3\n ID 2\n BAND 0\n ID 3\n SHOW 2,3");
    let stored: Vec<(usize, u32)> = image.units().enumerate().filter(|unit| unit.1 != 0).collect();
    assert_eq!(stored, [(0, 1), (1, 3), (43_750, 2)]);
    assert_eq!((image.entry, image.starts), (0, vec![(3, 40_000)]));
}

#[test]
fn a_list_that_is_too_long_says_by_how_much() {
    assert_eq!(bytes(" WAIT 20000").len(), 20_000);
    assert!(fault(" WAIT 20000\n WAIT 123").contains("123 bytes too long for band 0"));
    assert!(fault(" BAND 4\n SECTOR 15\n WAIT 1251").contains("1 byte too long for band 4"));
    assert!(fault(" WAIT 1300\n SECTOR 1").contains("50 bytes too long"));
}

#[test]
fn faults_name_their_cause() {
    for (statement, message) in [
        ("INC 8,0", "dx is 8"),
        ("INC 1,1,3", "there is no scale 3"),
        ("ASSIGN 6", "the band is 6"),
        ("TERM INDEX,4", "the console is 4"),
        ("LINE 0,0,1,1,2", "this x has no y"),
        ("MOVE 2048,0", "x is 2048"),
        ("CIRCLE 2000,0,100", "runs 53 units off the grid"),
        ("TEXT 2000,0,140,'H'", "runs 43 units off the grid"),
        ("TEXT 0,0,50,'語'", "the font has no `語`"),
    ] {
        let fault = fault(&format!(" {statement}"));
        assert!(fault.contains(message), "{fault}");
    }
}

#[test]
fn every_byte_disassembles_to_itself_across_bands() {
    let all = (0..0o10000_u16).cycle().take(6 * 4096).flat_map(u16::to_be_bytes);
    let image = Image::from_raw(Device::Cdc270, all.collect::<Vec<u8>>()).unwrap();
    let source = disassemble(&image);
    assert_eq!(assemble("", &source, None).unwrap().image, image);
    assert_eq!(source.matches(" DATA ").count(), 6 * 443, "only the 443 undefined bytes are data");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, rng_seed: RngSeed::Fixed(270), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn any_image_disassembles_to_itself(
        units in prop::collection::vec(prop_oneof![3 => Just(0), 2 => Just(0o1000), 1 => 0..0o10000_u16], 1..200),
        origin in prop_oneof![Just(0), 19_900..20_001_u32, 0..119_800_u32],
        start in 0..120_000_u32,
    ) {
        let mut image = Image::new(Device::Cdc270, origin, units.into_iter().flat_map(u16::to_be_bytes).collect());
        image.starts.push((2, start));
        prop_assert_eq!(assemble("", &disassemble(&image), None).unwrap().image, image);
    }
}
