//! Table 3, and the geometry of the character generator.

use xds7580::ebcdic;
use xds7580::glyph::{Glyph, STANDARD_TABLE};

type Point = [f32; 2];

fn standard(character: char) -> Glyph {
    Glyph(STANDARD_TABLE[ebcdic::table_index(ebcdic::encode(character).unwrap())])
}

fn lines(glyph: Glyph) -> Vec<Vec<Point>> {
    glyph.strokes().map(|stroke| stroke.points().to_vec()).collect()
}

fn near(a: Point, b: Point) -> bool {
    (a[0] - b[0]).hypot(a[1] - b[1]) < 0.01
}

/// How many ends of strokes touch no other stroke.
fn loose_ends(glyph: Glyph) -> usize {
    let lines = lines(glyph);
    let ends = lines.iter().flat_map(|line| [line[0], line[line.len() - 1]]);
    ends.filter(|&end| lines.iter().flatten().filter(|&&point| near(point, end)).count() == 1).count()
}

#[test]
fn each_of_eighteen_bits_joins_two_nodes() {
    // The nodes are numbered like a calculator's keys, from 1 at the lower left.
    let node = |n: u8| [f32::from((n - 1) % 3) * 6.0, f32::from((n - 1) / 3) * 9.0];
    #[rustfmt::skip]
    let strokes = [
        (0, 5, 3), (1, 7, 5), (2, 2, 3), (4, 3, 6), (6, 5, 6), (7, 2, 5), (8, 1, 2), (10, 1, 4), (11, 4, 5),
        (12, 5, 9), (13, 7, 8), (15, 4, 7), (17, 5, 8), (18, 8, 9), (20, 6, 9), (22, 5, 1),
    ];
    for (bit, a, b) in strokes {
        let drawn = lines(Glyph(1 << bit));
        assert!(drawn == [[node(a), node(b)]] || drawn == [[node(b), node(a)]], "bit {bit}: {drawn:?}");
    }
    for (bit, side) in [(16, 4), (21, 6)] {
        let [curve] = &lines(Glyph(1 << bit))[..] else { panic!("bit {bit} is not one stroke") };
        assert_eq!(curve.last(), Some(&node(5)));
        assert!(curve[0][1] > 9.0 && (curve[0][0] - node(side)[0]).abs() < 1.0, "bit {bit}: {curve:?}");
    }
}

#[test]
fn the_rounding_bits_and_the_format_flag_light_nothing() {
    let glyph = Glyph(1 << 3 | 1 << 5 | 1 << 9 | 1 << 14 | 1 << 19 | 0xFF80_0000);
    assert!(glyph.is_blank() && lines(glyph).is_empty());
}

#[test]
fn the_beam_takes_the_strokes_in_the_order_of_their_bits() {
    let bits: Vec<_> = Glyph(0x7F_FFFF).strokes().map(|stroke| stroke.bit).collect();
    assert_eq!(bits, [0, 1, 2, 4, 6, 7, 8, 10, 11, 12, 13, 15, 16, 17, 18, 20, 21, 22]);
}

#[test]
fn o_has_four_round_corners_and_d_two() {
    let corners = |character| {
        let points = lines(standard(character)).concat();
        [[0.0, 0.0], [0.0, 18.0], [12.0, 0.0], [12.0, 18.0]].map(|corner| points.contains(&corner))
    };
    assert_eq!((corners('O'), corners('D')), ([false; 4], [true, true, false, false]));
}

#[test]
fn letters_have_the_loose_ends_that_their_shapes_call_for() {
    for (characters, ends) in
        [("BDO8∞Δ.,'", 0), ("P69", 1), ("ACJLMNRSUVWZ2357-/<>()[]", 2), ("EFTY4", 3), ("HIKX+=", 4)]
    {
        for character in characters.chars() {
            assert_eq!(loose_ends(standard(character)), ends, "{character}");
        }
    }
}

#[test]
fn the_63_glyphs_differ_and_stay_in_their_cell() {
    let all: Vec<_> = STANDARD_TABLE[1..].iter().map(|&code| lines(Glyph(code))).collect();
    for (index, glyph) in all.iter().enumerate() {
        assert!(!glyph.is_empty() && !all[..index].contains(glyph), "entry {:02X}", index + 1);
        assert!(glyph.iter().flatten().all(|[x, y]| (0.0..=12.0).contains(x) && (0.0..=18.0).contains(y)));
    }
}
