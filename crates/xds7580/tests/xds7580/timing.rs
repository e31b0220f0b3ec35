//! Table 1, and refreshing.

use beam::Time;

use crate::rig::*;

/// How long `words` take, in microseconds, with the beam at 500, 500 before them.
fn cost(words: &[u32]) -> f64 {
    let mark = long(PV | SL | I, 500, 500);
    let drawn = Rig::showing(&[&[mark], words, &[mark]].concat()).frame();
    (drawn[drawn.len() - 1].start - drawn[0].start).as_us() - 6.0
}

/// The times between the refreshes of `vectors` long vectors.
fn periods(vectors: usize, closing: u32) -> Vec<Time> {
    let list = [vec![long(PV | I, 1, 1)], vec![long(PV, 9, 9); vectors - 1], vec![closing | LIST]].concat();
    let drawn = Rig::showing(&list).watch(PULSE * 10);
    let mut periods: Vec<_> = drawn.windows(2).map(|pair| pair[1].start - pair[0].start).collect();
    periods.dedup();
    periods
}

#[test]
fn points_and_vectors_take_the_same_time_lit_or_blanked() {
    for (flags, distance, us) in [(0, 51, 9.0), (0, 52, 15.0), (PV | SL, 25, 6.0), (PV, 25, 41.0), (PV, 500, 41.0)] {
        for lit in [I, 0] {
            assert_eq!(cost(&[long(AI | flags | lit, distance, 0)]), us);
            assert_eq!(cost(&[long(AI | flags | lit, 0, -distance)]), us);
        }
    }
}

#[test]
fn format_2_keeps_the_generator_of_its_format_1() {
    for (flags, us) in [(PV | SL, 6.0), (PV, 41.0), (0, 9.0)] {
        assert_eq!(cost(&[long(IM | AI | flags, 0, 0), short(XM | SHORT_I, &[[9, 9]; 3])]), 4.0 * us);
    }
}

#[test]
fn a_character_takes_65_to_73_us_after_7_or_13_of_positioning() {
    // 8 has all five corners rounded, O four and H none.
    for (code, us) in [(0xF8, 65.0), (0xD6, 66.6), (0xC8, 73.0)] {
        for lit in [I, 0] {
            assert!((cost(&[random(code, lit, 551, 500)]) - (7.0 + us)).abs() < 1e-9);
            assert!((cost(&[random(code, lit, 500, 552)]) - (13.0 + us)).abs() < 1e-9);
        }
    }
}

#[test]
fn larger_characters_take_longer_in_proportion() {
    for (size, scale) in [(DOUBLE, 2.0), (QUADRUPLE, 4.0)] {
        assert_eq!(cost(&[NU | size, random(0xF8, I, 500, 500)]), 1.0 + 7.0 + 65.0 * scale);
    }
}

#[test]
fn a_space_or_a_new_line_takes_13_us() {
    assert_eq!(cost(&[random(0x37, I, 0, 0), 0x4015_F827]), 7.0 + 13.0 + 13.0 + 65.0);
}

#[test]
fn text_averages_about_57_us_a_character() {
    // 27 letters and 6 spaces: Table 1's ratio of 4.5 to 1.
    let text = "A GOOD PROGRAM DRAWS SO VERY FAST";
    let codes: Vec<u8> = text.chars().filter_map(xds7580::ebcdic::encode).chain([0x27; 3]).collect();
    let words = codes.as_chunks().0.iter().copied().map(u32::from_be_bytes);
    let each = (cost(&[random(0x27, I, 0, 500)].into_iter().chain(words).collect::<Vec<_>>()) - 13.0) / 33.0;
    assert!((each / 57.0 - 1.0).abs() < 0.05, "{each}");
}

#[test]
fn a_synchronous_frame_takes_a_whole_number_of_clock_periods() {
    // 406 vectors take 16,646 µs, and 407 take 16,687.
    for (vectors, pulses) in [(1, 1), (406, 1), (407, 2), (813, 3)] {
        assert_eq!(periods(vectors, BRANCH | CY), [PULSE * pulses], "{vectors} vectors");
    }
}

#[test]
fn an_asynchronous_frame_starts_over_at_once() {
    assert_eq!(periods(500, BRANCH), [Time::from_us(500 * 41 + 1)]);
}

#[test]
fn cycling_needs_no_branch() {
    let drawn = Rig::showing(&[long(I, 1, 1), NU | CY, long(I, 2, 2)]).watch(PULSE * 3);
    assert_eq!(drawn.iter().map(|e| e.start).collect::<Vec<_>>(), [Time::ZERO, PULSE, PULSE * 2]);
}
