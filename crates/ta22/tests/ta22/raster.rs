//! "Display TA 22 data": the picture on the tube.

use std::collections::BTreeSet;

use beam::{Capture, Dark, Mark, Stroke, Time, Wants};
use ta22::{Charset, FRAME};

use crate::*;

fn frame(desk: &mut Desk) -> Vec<Stroke> {
    let mut capture = Capture::default();
    desk.0.run_until(desk.0.now() + FRAME, &mut capture);
    capture.strokes
}

/// The strokes in the 2.4 × 6 mm cell at a line and position, each as its ends and its depth in the cell.
fn shape(strokes: &[Stroke], line: u8, position: u8) -> Vec<[i32; 3]> {
    let (left, top) = (24.0 * f32::from(position - 1), 720.0 - 60.0 * f32::from(line - 1));
    let moved = strokes.iter().map(|s| [s.from[0] - left, s.to[0] - left, top - s.from[1]].map(|n| n.floor() as i32));
    moved.filter(|[x, _, depth]| (0..24).contains(x) && (0..60).contains(depth)).collect()
}

fn shape_of(code: u8, charset: Charset) -> Vec<[i32; 3]> {
    let mut desk = Desk::opened();
    desk.0.set_charset(charset);
    desk.store(FIELD, &[code]);
    desk.ok(DIS, &[7, 40, 1, 0x07, 0xD0]);
    shape(&frame(&mut desk), 7, 40)
}

/// A character's width, and how deep in its cell it begins and ends. A scan line is 4 units thick.
fn extent(character: u8) -> (i32, i32, i32) {
    let shape = shape_of(character, Charset::Iso646);
    let width = shape.iter().map(|run| run[1]).max().unwrap() - shape.iter().map(|run| run[0]).min().unwrap();
    (width, shape[0][2] - 2, shape[shape.len() - 1][2] + 2)
}

#[test]
fn the_picture_is_drawn_50_times_a_second_from_the_top() {
    let (mut desk, mut capture) = (Desk::showing(), Capture::default());
    desk.0.run_until(Time::SECOND, &mut capture);
    let refreshes = capture.marks.iter().filter(|mark| mark.2 == Mark::Refresh).map(|mark| mark.1);
    assert!(refreshes.eq((0..50).map(|count| Time::from_ms(20) * count)));
    assert_eq!(capture.marks.iter().filter(|mark| mark.2 == Mark::Idle).count(), 50);
    assert_eq!(capture.elements.len(), 50 * (LETTERS.len() + 2));
    assert!(frame(&mut desk).is_sorted_by(|a, b| a.start + a.duration <= b.start && a.from[1] >= b.from[1]));
}

#[test]
fn a_capital_is_4_by_2_point_1_millimetres_and_small_letters_descend() {
    let (width, top, baseline) = extent(b'M');
    assert_eq!((width, baseline - top), (21, 40));
    assert!(b"acemnorsuvwxz".iter().all(|&letter| extent(letter).1 > top && extent(letter).2 == baseline));
    assert!(b"gjpqy".iter().all(|&letter| extent(letter).2 > baseline));
}

#[test]
fn every_character_has_a_shape_of_its_own() {
    let mut shapes: BTreeSet<_> = (0x20..=0x81).map(|code| shape_of(code, Charset::Iso646)).collect();
    shapes.extend(b"@[\\]{|}~".map(|code| shape_of(code, Charset::Din66003)));
    let mut desk = Desk::opened();
    desk.press("←→↑↓⌂⎚①②©");
    let strokes = frame(&mut desk);
    shapes.extend((21..=29).map(|position| shape(&strokes, 12, position)));
    assert_eq!(shapes.len(), 96 + 2 + 8 + 9);
    assert_eq!(shape_of(0x05, Charset::Iso646), shape_of(b'?', Charset::Iso646));
}

#[test]
fn the_cursor_is_its_character_blinking_or_on_a_space_a_rectangle() {
    for (code, lit) in
        [(b'T', shape_of(b'T', Charset::Iso646)), (b' ', (0..11).map(|row| [1, 22, 6 + 4 * row]).collect())]
    {
        let mut desk = Desk::opened();
        desk.0.run_until(FRAME * 25, &mut Dark);
        desk.store(IMAGE, &[code]);
        desk.ok(SEC, &[2, 5, 0]);
        let mut phases: Vec<_> = (0..50).map(|_| shape(&frame(&mut desk), 2, 5)).collect();
        phases.dedup();
        assert_eq!(phases, [lit.clone(), vec![], lit]);
    }
}

#[test]
fn a_stroke_carries_the_address_of_the_command_that_wrote_its_character() {
    let (mut desk, mut capture) = (Desk::opened(), Capture::new(Wants::ALL));
    desk.0.execute(&[BCZ << 2, 2], Some(70)).unwrap();
    desk.0.execute(&[BCZ << 2, 3], Some(72)).unwrap();
    desk.0.run_until(FRAME, &mut capture);
    let mut addresses: Vec<_> = capture.strokes.iter().filter(|s| s.intensity > 0.0).map(|s| s.address).collect();
    addresses.dedup();
    assert_eq!(addresses, [70, 72, u32::MAX]);
    assert_eq!(capture.marks[..2], [70, 72].map(|address| (0, Time::ZERO, Mark::Fetch(address))));
}
