//! Formats 3 and 4, and Table 2.

use beam::{Time, Wants};
use xds7580::{Switches, ebcdic};

use crate::rig::*;

const A: u8 = 0xC1;

/// Where `list` leaves X and Y.
fn position_after(list: &[u32]) -> [i32; 2] {
    *ends(&Rig::showing(&[list, &[long(AI | I, 0, 0)]].concat()).frame()).last().unwrap()
}

fn characters(list: &[u32]) -> Vec<(u8, [i32; 2])> {
    Rig::showing(list).frame().iter().filter_map(|element| Some((element.character?.0, element.to))).collect()
}

#[test]
fn a_character_advances_x_by_one_and_a_half_widths() {
    for (size, pitch) in [(NORMAL_SIZE, 18), (DOUBLE, 36), (QUADRUPLE, 72)] {
        assert_eq!(position_after(&[NU | size, random(A, I, 100, 200)]), [100 + pitch, 200]);
    }
}

#[test]
fn a_character_stands_on_its_lower_left_corner_in_three_sizes() {
    for (size, scale) in [(NORMAL_SIZE, 1.0), (DOUBLE, 2.0), (QUADRUPLE, 4.0)] {
        let seen = Rig::showing(&[NU | size, random(0xC8, I, 100, 200)]).capture(PULSE, Wants::STROKES);
        let along = |axis: usize| seen.strokes.iter().flat_map(move |s| [s.from[axis], s.to[axis]]);
        let extent = |axis| [along(axis).fold(f32::MAX, f32::min), along(axis).fold(0.0, f32::max)];
        assert_eq!([extent(0), extent(1)], [[100.0, 100.0 + 12.0 * scale], [200.0, 200.0 + 18.0 * scale]]);
    }
}

#[test]
fn codes_80_to_bf_take_increments() {
    let list = [random(A, I, 100, 100), random(0x81, I, -8, 30), random(0x41, I, 7, 7), random(0x01, I, 9, 9)];
    assert_eq!(characters(&list), [(A, [100, 100]), (0x81, [110, 130]), (0x41, [7, 7]), (0x01, [9, 9])]);
}

#[test]
fn the_four_spaces_move_and_draw_nothing() {
    for (code, expected) in [(0x00, [28, 20]), (0x40, [28, 20]), (0xC0, [28, 20]), (0x80, [528, 520])] {
        let mut rig = Rig::showing(&[long(0, 500, 500), random(code, I, 10, 20), long(AI | I, 0, 0)]);
        rig.load(0, &[0xFF_FFFF]);
        assert_eq!(ends(&rig.frame()), [expected]);
    }
}

#[test]
fn new_line_adds_its_increments_and_drops_27_at_every_size() {
    for size in [NORMAL_SIZE, DOUBLE, QUADRUPLE] {
        assert_eq!(position_after(&[NU | size, long(0, 500, 500), random(0x15, I, 40, -10)]), [0, 463]);
    }
}

#[test]
fn x27_begins_text_at_a_position_and_x37_after_an_increment() {
    let list = [random(0x27, I, 100, 100), 0xC140_C215, 0xC327_0000, random(0x37, I, 2, -3), 0x8437_0000];
    assert_eq!(characters(&list), [(A, [100, 100]), (0xC2, [136, 100]), (0xC3, [0, 73]), (0x84, [20, 70])]);
}

#[test]
fn either_exit_in_any_field_ends_the_repeat_and_the_word() {
    for (exit, field) in [0x27, 0x37].into_iter().flat_map(|exit| (0..4).map(move |field| (exit, field))) {
        let mut codes = [A; 4];
        codes[field] = exit;
        assert_eq!(position_after(&[random(0x27, I, 0, 9), u32::from_be_bytes(codes)]), [18 * field as i32, 9]);
    }
}

#[test]
fn the_other_249_codes_draw_the_entry_of_their_low_six_bits() {
    let mut drawn = 0;
    for code in 0..=u8::MAX {
        let mut rig = Rig::showing(&[random(0x27, I, 0, 500), u32::from_be_bytes([code, 0x27, 0, 0])]);
        rig.load(0, &[0; 64]);
        rig.load(u32::from(code & 63), &[1 << 11]);
        let count = rig.frame().len();
        assert_eq!(count == 0, [0x00, 0x15, 0x27, 0x37, 0x40, 0x80, 0xC0].contains(&code), "{code:02X}");
        drawn += count;
    }
    assert_eq!(drawn, 249);
}

#[test]
fn the_table_is_at_the_boundary_and_is_read_live() {
    let mut rig = Rig::new(1);
    rig.displays.set_switches(0, Switches { boundary: 1, halfwords: false });
    rig.show(&[random(A, I, 100, 100)], 0);
    let mut lines = |glyph: u32| {
        rig.load(0x1001, &[glyph]);
        rig.capture(PULSE, Wants::STROKES).strokes.iter().map(|s| [s.from, s.to]).collect::<Vec<_>>()
    };
    assert_eq!(lines(1 << 11), [[[100.0, 109.0], [106.0, 109.0]]]);
    assert_eq!(lines(1 << 12), [[[106.0, 109.0], [112.0, 118.0]]]);
    assert!(lines(0).is_empty());
}

#[test]
fn a_character_is_equally_bright_in_all_sizes() {
    let light = [NORMAL_SIZE, DOUBLE, QUADRUPLE].map(|size| {
        let bar =
            Rig::showing(&[NU | size, random(0x60, I, 0, 0)]).capture(Time::from_ms(1), Wants::STROKES).strokes[0];
        bar.intensity * bar.duration.as_us() as f32 / (bar.to[0] - bar.from[0]).abs()
    });
    assert!(light.iter().all(|each| (each / light[0] - 1.0).abs() < 0.01), "{light:?}");
}

#[test]
fn table_2_is_ebcdic() {
    let rows = [
        (0x40, " "),
        (0x4A, "[.<(+|&"),
        (0x5A, "]$*)√¬-/"),
        (0x6A, "Σ,Ɨ∞>?"),
        (0x7A, "ΔπĦ'=\""),
        (0xC1, "ABCDEFGHI"),
        (0xD1, "JKLMNOPQR"),
        (0xE2, "STUVWXYZ"),
        (0xF0, "0123456789"),
    ];
    for (character, code) in rows.into_iter().flat_map(|(first, row)| row.chars().zip(first..=u8::MAX)) {
        assert_eq!((ebcdic::encode(character), ebcdic::decode(code)), (Some(code), Some(character)));
    }
    assert_eq!((0..=u8::MAX).filter_map(ebcdic::decode).count(), 64);
    assert_eq!((ebcdic::encode('q'), ebcdic::encode('!')), (Some(0xD8), None));
}
