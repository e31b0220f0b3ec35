//! The model: what the phosphors' data and the manuals say must be seen.

use phosphor::Look;

use super::*;

/// On the middle of a row of pixels.
const ACROSS: [[f32; 2]; 2] = [[100.0, 513.5], [900.0, 513.5]];
const ON_IT: [f32; 2] = [500.0, 513.5];

/// Undoes the tone curve, and takes off the glass.
fn linear(shot: &Shot, pixel: [u8; 3], channel: usize) -> f32 {
    let square = (f32::from(pixel[channel]) / 255.0).powi(2);
    (0.25 + square / (1.0 - square)).sqrt() - 0.5 - shot.tube.glass[channel]
}

fn across(_: Time) -> Vec<Line> {
    vec![line(ACROSS[0], ACROSS[1])]
}

/// The line, until it moves away. The last picture of it is replaced at `leaves`.
fn leaving(leaves: Time) -> impl FnMut(Time, &mut dyn Sink) {
    display(PERIOD, move |time| if time + PERIOD < leaves { across(time) } else { vec![line([0.0; 2], [9.0; 2])] })
}

#[test]
fn a_steady_p7_picture_is_light_blue_and_its_trail_yellow_green() {
    let shot = shot(Format::Png);
    let [red, green, blue] = photograph(&shot, display(PERIOD, across))[pixel_at(&shot, ON_IT)];
    assert!(blue > green && green > red && red > blue / 2, "{red} {green} {blue}");
    let [red, green, blue] = photograph(&shot, leaving(Time::from_ms(900)))[pixel_at(&shot, ON_IT)];
    assert!(green > red && red > 2 * blue, "{red} {green} {blue}");
}

#[test]
fn p7_decays_as_rca_measured() {
    let mut shot = shot(Format::Png);
    let leaves = Time::from_ms(5000);
    let mut green = |at: Time| {
        // A photograph shows the end of the refresh that it is taken in.
        shot.at = at - Time::from_ms(1);
        linear(&shot, photograph(&shot, leaving(leaves))[pixel_at(&shot, ON_IT)], 1)
    };
    let steady = green(leaves);
    for (ms, left) in [(25, 0.54), (100, 0.255), (400, 0.10)] {
        let found = green(leaves + Time::from_ms(ms)) / steady;
        assert!((found / left - 1.0).abs() < 0.07, "{found} after {ms} ms");
    }
}

#[test]
fn the_short_phosphors_and_the_steady_look_leave_no_trail() {
    for (device, look) in [("xds7580", Look::Authentic), ("ta22", Look::Authentic), ("ibm2250", Look::Steady)] {
        let mut shot = shot(Format::Png);
        (shot.tube, shot.look) = (tube(device), look);
        let green =
            |leaves| linear(&shot, photograph(&shot, leaving(Time::from_ms(leaves)))[pixel_at(&shot, ON_IT)], 1);
        assert!(green(2000) > 0.1 && green(900) < 0.001, "{device}");
    }
}

#[test]
fn light_is_in_proportion_to_the_time_that_the_beam_spends() {
    let shot = shot(Format::Png);
    let blue = |period, lines: Vec<Line>| {
        linear(&shot, photograph(&shot, display(period, |_| lines.clone()))[pixel_at(&shot, ON_IT)], 2)
    };
    let [from, to] = ACROSS;
    let usual = blue(PERIOD, vec![(from, to, 40.0)]);
    for (what, found, ratio) in [
        ("half as fast", blue(PERIOD, vec![(from, to, 80.0)]), 2.0),
        ("drawn twice", blue(PERIOD, vec![(from, to, 40.0); 2]), 2.0),
        ("half as often", blue(PERIOD * 2, vec![(from, to, 40.0)]), 0.5),
        ("in two pieces", blue(PERIOD, vec![(from, ON_IT, 20.0), (ON_IT, to, 20.0)]), 1.0),
    ] {
        assert!((found / usual / ratio - 1.0).abs() < 0.04, "{what}: {found} against {usual}");
    }
}

#[test]
fn a_still_picture_does_not_beat_against_the_frame_rate() {
    for fps in [24, 30, 60] {
        let mut shot = shot(Format::Y4m);
        (shot.at, shot.fps) = (Time::SECOND * 20, fps);
        let (_, frames) = film(&shot, display(PERIOD, |_| triangle()));
        assert!(frames[0].iter().any(|&luma| luma > 140));
        for frame in &frames {
            assert!(frame.iter().zip(&frames[0]).all(|(a, b)| a.abs_diff(*b) <= 1), "at {fps}");
        }
    }
}

#[test]
fn a_long_list_flickers_in_whole_frames_unless_the_look_is_steady() {
    let mut shot = shot(Format::Y4m);
    (shot.at, shot.fps) = (Time::SECOND * 20, 60);
    let mut luma = |look| -> Vec<u8> {
        shot.look = look;
        // 14 Hz, which is nearest to four frames.
        film(&shot, display(Time::from_ms(71), across)).1.iter().map(|frame| frame[pixel_at(&shot, ON_IT)]).collect()
    };
    let swing = |luma: &[u8]| luma.iter().max().unwrap() - luma.iter().min().unwrap();
    let authentic = luma(Look::Authentic);
    assert!(swing(&authentic) > 10, "{authentic:?}");
    assert!(authentic[8..].windows(5).all(|luma| luma[0].abs_diff(luma[4]) <= 1), "{authentic:?}");
    assert_eq!(swing(&luma(Look::Steady)), 0);
}

#[test]
fn wild_strokes_spoil_nothing_at_any_size() {
    let wild = [f32::NAN, f32::INFINITY, -1e30, 1e9, -3000.0];
    let lines =
        |_| wild.iter().flat_map(|&at| [([at, at], [at, 2e9], 1.0), ([at, -900.0], [9.0, -900.0], 1.0)]).collect();
    for (device, size) in [("ibm2250", 16), ("cdc270", 17), ("xds7580", 101), ("ta22", 16), ("ta22", 99)] {
        let mut shot = shot(Format::Png);
        (shot.tube, shot.size, shot.at) = (tube(device), size, Time::from_ms(60));
        if device != "cdc270" {
            assert_eq!(photograph(&shot, display(PERIOD, lines)), photograph(&shot, |_, _| {}), "{device}");
        }
        for format in [Format::Svg, Format::Gif, Format::Y4m] {
            shot.format = format;
            assert!(!write(&shot, display(PERIOD, lines)).is_empty());
        }
    }
}
