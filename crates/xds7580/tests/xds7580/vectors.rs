//! Formats 1 and 2.

use beam::{Kind, Time, Wants};

use crate::rig::*;

#[test]
fn the_appendix_draws_its_vector() {
    let mut rig = Rig::new(1);
    rig.load(0x1000, &[0x8220_0000, 0x4100_0000 | 100 << 10 | 100, 0x4110_0000 | 500 << 10 | 500, 0xB000_1000]);
    rig.wd(0xC000_1000);
    assert!(!rig.displays.read_direct(0xBC20).1.cc3);
    let drawn: Vec<_> = rig.watch(Time::SECOND).iter().map(|e| (e.kind, e.address, e.from, e.to)).collect();
    assert_eq!(drawn, [(Kind::Vector, 0x1002, [100, 100], [500, 500]); 60]);
}

#[test]
fn format_1_is_a_point_or_a_vector_absolute_or_relative() {
    let list = [long(I, 1023, 0), long(PV | AI | I, -512, 511), long(AI | I, 511, -511), long(PV | I, 0, 1023)];
    let drawn: Vec<_> = Rig::showing(&list).frame().iter().map(|e| (e.kind, e.from, e.to)).collect();
    let expected = [
        (Kind::Point, [1023, 0], [1023, 0]),
        (Kind::Vector, [1023, 0], [511, 511]),
        (Kind::Point, [1022, 0], [1022, 0]),
        (Kind::Vector, [1022, 0], [0, 1023]),
    ];
    assert_eq!(drawn, expected);
}

#[test]
fn format_1_ignores_its_unused_bits() {
    let plain = Rig::showing(&[long(PV | I, 5, 6)]).frame();
    assert_eq!(ends(&plain), [[5, 6]]);
    assert_eq!(Rig::showing(&[long(PV | I | bit(2) | bit(3) | bit(5), 5, 6)]).frame(), plain);
}

#[test]
fn format_2_repeats_until_its_exit_bit() {
    let list = [
        long(IM | PV, 100, 100),
        short(SHORT_I, &[[15, 0], [0, 15], [-15, -15]]),
        short(0, &[[1, 1], [1, 1], [1, 1]]),
        short(SHORT_I | XM, &[[0, -16], [2, 0], [0, 2]]),
        long(I, 9, 9),
    ];
    let expected = [[115, 100], [115, 115], [100, 100], [103, 87], [105, 87], [105, 89], [9, 9]];
    assert_eq!(ends(&Rig::showing(&list).frame()), expected);
}

#[test]
fn minus_sixteen_ends_a_word_and_not_the_repeat() {
    let list = [
        long(IM, 100, 100),
        short(SHORT_I, &[[-16, 3], [4, 4], [5, 5]]),
        short(SHORT_I, &[[1, 0], [-16, 3], [5, 5]]),
        short(SHORT_I, &[[1, 0], [1, 0], [-16, 3]]),
        short(XM, &[]),
        long(I, 9, 9),
    ];
    assert_eq!(ends(&Rig::showing(&list).frame()), [[101, 100], [102, 100], [103, 100], [9, 9]]);
}

#[test]
fn format_2_draws_what_its_format_1_chose() {
    for (flag, kind) in [(PV, Kind::Vector), (0, Kind::Point)] {
        let drawn = Rig::showing(&[long(IM | flag, 9, 9), short(SHORT_I | XM, &[[3, 3]])]).frame();
        assert_eq!(drawn.iter().map(|element| element.kind).collect::<Vec<_>>(), [kind]);
    }
}

#[test]
fn blinking_is_eight_frames_on_and_eight_off_until_the_next_format_1_or_3() {
    let mut rig = Rig::showing(&[
        long(IM | B | I, 1, 1),
        short(SHORT_I | XM, &[[1, 1]]),
        random(0x27, B | I, 50, 50),
        0xC127_0000,
        random(0xC1, I, 90, 90),
    ]);
    let counts: Vec<_> = (0..32).map(|_| rig.frame().len()).collect();
    assert_eq!(counts, [[4; 8], [1; 8], [4; 8], [1; 8]].concat());
}

#[test]
fn a_blanked_move_is_shown_only_to_a_debugger() {
    let list = [long(PV, 300, 400)];
    assert_eq!(Rig::showing(&list).capture(PULSE, Wants::STROKES).strokes, []);
    let moves = Rig::showing(&list).capture(PULSE, Wants::DETAIL).strokes;
    assert_eq!(moves.iter().map(|s| (s.to, s.intensity)).collect::<Vec<_>>(), [([300.0, 400.0], 0.0)]);
}

#[test]
fn lines_are_equally_bright_from_either_generator() {
    let list = [long(PV, 0, 0), long(PV | SL | AI | I, 20, 0), long(PV | AI | I, 20, 0), long(PV | AI | I, 200, 0)];
    let strokes = Rig::showing(&list).capture(PULSE, Wants::STROKES).strokes;
    let light: Vec<_> =
        strokes.iter().map(|s| s.intensity * s.duration.as_us() as f32 / (s.to[0] - s.from[0])).collect();
    assert_eq!(light.len(), 3);
    assert!(light.iter().all(|each| (each / light[0] - 1.0).abs() < 0.01), "{light:?}");
}
