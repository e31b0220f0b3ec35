//! "Characters": Figures 6 to 9 and Table 1.

use std::collections::HashSet;

use beam::{Kind, Stroke, Wants};
use ibm2250::charset;

use crate::rig::*;

/// Figure 6, as runs of consecutive codes.
const FIGURE_6: [(u8, &str); 9] = [
    (0x40, " "),
    (0x4A, "¢.<(+|&"),
    (0x5A, "!$*);¬-/"),
    (0x6B, ",%_>?"),
    (0x7A, ":#@'=\""),
    (0xC1, "ABCDEFGHI"),
    (0xD1, "JKLMNOPQR"),
    (0xE2, "STUVWXYZ"),
    (0xF0, "0123456789"),
];

fn character_set() -> impl Iterator<Item = (u8, char)> {
    FIGURE_6.into_iter().flat_map(|(first, run)| (first..).zip(run.chars()))
}

fn strokes_of(order: &str, code: u8) -> Vec<Stroke> {
    Rig::looping(&[GEVM, &go(500, 500), order, &hex(&[0, code])]).capture(30, Wants::STROKES).strokes
}

fn outline(code: u8) -> String {
    strokes_of(BASIC, code).iter().map(|stroke| format!("{:?}{:?}", stroke.from, stroke.to)).collect()
}

#[test]
fn figure_6_gives_the_codes() {
    assert_eq!(character_set().count(), 63);
    for (code, character) in character_set() {
        assert_eq!((charset::encode(character), charset::decode(code)), (Some(code), Some(character)));
    }
    assert_eq!((0..=255).filter_map(charset::decode).count(), 63 + 26);
    assert_eq!(['a', '[', '\0', 'é'].map(charset::encode), [Some(0x81), None, None, None]);
    assert_eq!(charset::decode_text(&charset::encode_text("Ab\0\n[")), "AB\n?");
}

#[test]
fn every_character_has_a_shape_of_its_own() {
    assert_eq!(character_set().map(|(code, _)| outline(code)).collect::<HashSet<_>>().len(), 63);
    assert_eq!(outline(0x40), "");
}

#[test]
fn small_letters_and_undefined_codes_draw_as_their_low_six_bits() {
    assert_eq!([outline(0x81), outline(0x01)], [outline(0xC1), outline(0xC1)]);
}

#[test]
fn characters_average_about_six_strokes() {
    let strokes: usize = character_set().map(|(code, _)| strokes_of(BASIC, code).len()).sum();
    assert!((4.5..=6.5).contains(&(strokes as f64 / 62.0)), "{strokes} lit strokes");
}

#[test]
fn characters_are_centred_and_as_high_as_figure_8_says() {
    for (order, inches) in
        [(BASIC, 0.16), (LARGE, 0.24), ("2A45", 0.24), ("2A50", 0.16), ("2A51", 0.24), ("2A52", 0.16)]
    {
        let ends = character_set().flat_map(|(code, _)| strokes_of(order, code)).flat_map(|s| [s.from[1], s.to[1]]);
        let (low, high) = ends.fold((f32::MAX, f32::MIN), |(low, high), y| (low.min(y), high.max(y)));
        assert!(((high - low) * 12.0 / 1023.0 - inches).abs() < 0.001 && (high + low - 1000.0).abs() < 0.01, "{order}");
    }
}

#[test]
fn table_1_a_full_screen_wraps_to_the_top() {
    for (order, columns, rows, dx, dy) in [(BASIC, 74, 52, 14, 20), (LARGE, 49, 35, 21, 30)] {
        let mut expected: Vec<_> =
            (0..rows * columns).map(|n| [dx * (n % columns), 1023 - dy * (n / columns)]).collect();
        expected.push([0, 1023]);
        let drawn = Rig::looping(&[GEVM, &go(0, 1023), order, &text(&"A".repeat(expected.len()))]).watch(100);
        assert_eq!(drawn.iter().take(expected.len()).map(|e| e.to).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn lines_wrap_at_the_stated_limits() {
    let cases = [
        (BASIC, [1009, 20], [1023, 20]),
        (BASIC, [1010, 20], [0, 0]),
        (BASIC, [1010, 19], [0, 1023]),
        (LARGE, [1002, 30], [1023, 30]),
        (LARGE, [1003, 30], [0, 0]),
        (LARGE, [1003, 29], [0, 1023]),
    ];
    for (order, [x, y], next) in cases {
        assert_eq!(places(&Rig::looping(&[GEVM, &go(x, y), order, &text("AB")]).watch(30), Kind::Char)[1], next);
    }
}

#[test]
fn space_null_and_new_line() {
    let drawn = Rig::looping(&[GEVM, &go(300, 500), LARGE, &text("A\0B C\n\nD\n"), BASIC, &text("E")]).watch(30);
    assert_eq!(places(&drawn, Kind::Char), [[300, 500], [321, 500], [363, 500], [0, 440], [0, 410]]);
}

#[test]
fn the_cursor_is_a_dash_under_its_character_and_is_not_shown_on_a_null_or_in_graphic_data() {
    let mut rig = Rig::looping(&[GEVM, &go(300, 500), BASIC, &text("A\0\0B")]).with_cursors(&[4, 10, 12]);
    let capture = rig.capture(30, Wants::STROKES | Wants::ELEMENTS);
    assert_eq!(places(&capture.elements, Kind::Cursor), [[300, 500]]);
    let dash = capture.strokes.iter().find(|stroke| stroke.kind == Kind::Cursor).unwrap();
    assert!(dash.from[1] == dash.to[1] && (487.0..493.0).contains(&dash.to[1]), "{dash:?}");
}
