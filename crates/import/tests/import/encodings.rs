//! The sizes here are counted by hand from the manuals' formats.

use super::*;

/// Thirty teeth of `size`, along a line that sets the scale.
fn saw(size: f64) -> String {
    let teeth: Vec<_> = (0..=30).map(|n| (f64::from(n) * size, f64::from(n % 2) * size)).collect();
    markup(&[chain(&teeth), chain(&[(30.0 * size, 0.0), (980.0, 0.0)])].concat())
}

#[test]
fn the_2250_takes_increments_where_they_are_shorter() {
    // GSRT, GEVM and GTRU are 8 bytes, and the frame five absolute places.
    assert_eq!(imported(FRAME, Device::Ibm2250).bytes, 8 + 5 * 4);
    // A move, GEVI2, thirty increments, GEVM and the long line.
    assert_eq!(imported(&saw(10.0), Device::Ibm2250).bytes, 8 + 4 + 2 + 30 * 2 + 2 + 4);
    // The last line is 80 long: two increments save the change of mode.
    assert_eq!(imported(&saw(30.0), Device::Ibm2250).bytes, 8 + 4 + 2 + 30 * 2 + 2 * 2);
}

#[test]
fn the_7580_packs_three_steps_in_a_word_and_uses_its_short_generator() {
    // CONTROL and BRANCH; a move, the first tooth to begin the repeat, the other 29, and the long line.
    let import = imported(&saw(10.0), Device::Xds7580);
    assert_eq!(import.bytes / 4, 2 + 1 + 1 + 10 + 1);
    assert!(import.source.contains(",SHORT,REPEAT"), "{}", import.source);
    // A tooth of 30 is two steps, which is still less than a word. The last 80 are a word either way.
    assert_eq!(imported(&saw(30.0), Device::Xds7580).bytes / 4, 2 + 1 + 1 + 20 + 1);
}

#[test]
fn pieces_of_one_line_and_lines_drawn_twice_cost_nothing() {
    let pieces = frame().into_iter().flat_map(|side| {
        (0..50)
            .map(move |n| Line::new(side.eval(f64::from(n + n % 2) / 50.0), side.eval(f64::from(n + 1 - n % 2) / 50.0)))
    });
    for device in VECTOR {
        let plain = imported(FRAME, device).bytes;
        for body in [markup(&pieces.clone().collect::<Vec<_>>()), FRAME.repeat(3)] {
            assert!(imported(&body, device).bytes.abs_diff(plain) <= plain / 100, "{device}");
        }
    }
}

#[test]
fn shuffled_strokes_are_drawn_with_little_blanked_travel() {
    // 400 strokes, 20 long and 50 apart. The shortest tour moves about 30 between them; the file's order about 500.
    let strokes: Vec<Line> = (0..400)
        .map(|n| n * 173 % 400)
        .map(|n| (f64::from(n % 20) * 50.0 + 5.0, f64::from(n / 20) * 50.0 + 15.0))
        .map(|(x, y)| Line::new((x, y), (x + 20.0, y)))
        .collect();
    for device in VECTOR {
        let picture = shown(&imported(&format!("{FRAME}{}", markup(&strokes)), device));
        assert!(stray(&strokes, &picture.lit) < 2.0);
        assert!(length(&picture.blanked) < 400.0 * 45.0, "{device}: {}", length(&picture.blanked));
    }
}

#[test]
fn the_digigraphic_quickens_its_pace_before_it_takes_a_second_band() {
    let hatching = |count: u32| {
        let line = |n| {
            Line::new((0.0, f64::from(n) * 980.0 / f64::from(count)), (980.0, f64::from(n) * 980.0 / f64::from(count)))
        };
        (0..=count).map(line).collect::<Vec<_>>()
    };
    // A line is 2772 units: 231 bytes at a pace of 12, 154 at 18, and 58 at 48.
    for (count, pace, rate) in [(70, 12, 30.0), (100, 18, 30.0), (490, 48, 15.0)] {
        let lines = hatching(count);
        let import = imported(&markup(&lines), Device::Cdc270);
        assert!(import.source.contains(&format!("PACE    {pace}\n")) && import.warnings.is_empty(), "{count}");
        assert_eq!(import.refresh_rate, rate);
        let ratio = length(&shown(&import).lit) / length(&lines);
        assert!((0.99..1.01).contains(&ratio), "{ratio}");
    }
}
