//! Cutting strokes into pictures, and the packets that carry them.

use phosphor::{Framer, Packet, still};

use super::*;

const SLICE: Time = Time::from_ms(4);

fn framer() -> Framer {
    Framer::new(0, tube("ibm2250"))
}

fn watch(framer: &mut Framer, display: &mut impl FnMut(Time, &mut dyn Sink), ms: std::ops::Range<u64>) -> Vec<Packet> {
    let slices = (ms.start / 4 + 1..=ms.end / 4).map(|slice| SLICE * slice);
    slices
        .flat_map(|end| {
            display(end, framer);
            framer.take(end)
        })
        .collect()
}

fn count(message: &[u8]) -> usize {
    (message.len() - 16) / 12
}

fn period_ms(packet: &Packet) -> f32 {
    (f32::from_le_bytes(packet.full[4..8].try_into().unwrap()) * 1e5).round() / 100.0
}

/// So many different lines.
fn rungs(count: usize) -> Vec<Line> {
    (0..count).map(|rung| ([0.0, rung as f32], [10.0, rung as f32], 1.0)).collect()
}

#[test]
fn a_packet_of_version_1_has_these_bytes() {
    // From the centre, a quarter of the face to the right, for 2 µs; the second is a character halfway through.
    let (mut framer, half_second) = (framer(), Time::from_ms(500));
    let across = ([511.5, 511.5], [783.5, 511.5], 2.0);
    let began = half_second - PERIOD;
    framer.mark(0, began, Mark::Refresh);
    framer.stroke(&stroke(0, began, across));
    framer.stroke(&Stroke { kind: Kind::Char, ..stroke(1, began + PERIOD / 2, (across.1, [511.5, 239.5], 1.0)) });
    framer.mark(0, half_second, Mark::Refresh);
    let [packet] = &framer.take(half_second)[..] else { panic!("not one packet") };

    let header = |form| [&[1, form, 0, 0][..], &0.025_f32.to_le_bytes(), &0.5_f64.to_le_bytes()].concat();
    let strokes = [0, 0, 0x2000, 0, 0x4000, 0, 0x2000, 0, 0, 0xE000, 0x3C00, 0x7FFF].map(u16::to_le_bytes);
    assert_eq!(packet.full, [&header(0), strokes.as_flattened()].concat());
    assert_eq!(packet.repeat, header(1));
}

#[test]
fn each_refresh_is_a_packet_and_only_a_change_is_a_new_picture() {
    let mut display = display(PERIOD, |time| rungs(if time < Time::from_ms(500) { 5 } else { 6 }));
    let mut packets = watch(&mut framer(), &mut display, 0..1004);
    assert_eq!(packets.len(), 40);
    assert!(packets.iter().all(|packet| packet.whole && period_ms(packet) == 25.0));
    packets.dedup_by_key(|packet| packet.picture);
    assert_eq!(packets.iter().map(|packet| count(&packet.full)).collect::<Vec<_>>(), [5, 6]);
}

#[test]
fn a_refresh_that_the_pen_stops_borrows_the_rest() {
    let (mut framer, mut display) = (framer(), display(PERIOD, |_| rungs(10)));
    let before = watch(&mut framer, &mut display, 0..112);
    framer.mark(0, Time::from_ms(112), Mark::Stop);
    let stopped = framer.take(Time::from_ms(120));
    assert_eq!(stopped.iter().map(|packet| packet.picture).collect::<Vec<_>>(), [before[0].picture]);
}

#[test]
fn a_stopped_display_goes_dark_after_a_moment() {
    let mut framer = framer();
    watch(&mut framer, &mut display(PERIOD, |_| rungs(3)), 0..100);
    framer.mark(0, Time::from_ms(100), Mark::Stop);
    assert!(watch(&mut framer, &mut |_, _| {}, 100..200).iter().all(|packet| count(&packet.full) == 3));
    let later = watch(&mut framer, &mut |_, _| {}, 200..1200);
    assert!((2..8).contains(&later.len()) && later.iter().all(|packet| count(&packet.full) == 0));
}

#[test]
fn a_list_that_runs_free_is_one_picture_with_its_own_period() {
    let period = Time::from_us(700);
    for marked in [true, false] {
        let mut source = display(period, |_| rungs(7));
        let mut display = |end, sink: &mut dyn Sink| {
            let mut capture = beam::Capture::default();
            source(end, if marked { sink } else { &mut capture });
            capture.strokes.iter().for_each(|stroke| sink.stroke(stroke));
        };
        let mut framer = framer();
        watch(&mut framer, &mut display, 0..200);
        let packets = watch(&mut framer, &mut display, 200..1200);
        assert!((30..=64).contains(&packets.len()), "{} packets", packets.len());
        for packet in &packets {
            assert_eq!((packet.picture, count(&packet.full), period_ms(packet)), (packets[0].picture, 7, 0.7));
        }
    }
}

#[test]
fn a_very_long_refresh_is_shown_as_it_goes() {
    let packets = watch(&mut framer(), &mut display(Time::from_ms(500), |_| rungs(50)), 0..1504);
    assert!(!packets[0].whole && count(&packets[0].full) < 15);
    let later = &packets[packets.iter().position(|packet| packet.whole).unwrap()..];
    assert!(later.len() > 5 && later.iter().all(|packet| count(&packet.full) == 50 && period_ms(packet) == 500.0));
}

#[test]
fn a_beam_that_never_repeats_itself_is_shown_as_a_camera_would() {
    let mut next = 0;
    let mut wander = |end: Time, sink: &mut dyn Sink| {
        while Time::from_ms(next) < end {
            sink.stroke(&stroke(0, Time::from_ms(next), ([next as f32, 0.0], [0.0; 2], 1.0)));
            next += 1;
        }
    };
    let last = watch(&mut framer(), &mut wander, 0..3000).pop().unwrap();
    assert_eq!((count(&last.full), period_ms(&last)), (50, 50.0));
}

#[test]
fn going_back_in_time_starts_afresh() {
    let mut framer = framer();
    watch(&mut framer, &mut display(PERIOD, |_| rungs(3)), 0..1000);
    let packets = watch(&mut framer, &mut display(PERIOD, |_| rungs(2)), 0..100);
    assert_eq!(count(&packets.last().unwrap().full), 2);
}

#[test]
fn a_still_ends_where_the_beam_is() {
    let long = ([511.5, 511.5], [783.5, 511.5], 1000.0);
    let strokes = [0, 90, 100, 101].map(|ms| stroke(0, Time::from_ms(ms), long));
    let message = still(tube("ibm2250"), &strokes, Time::from_us(100_500), PERIOD);
    let words: Vec<_> = message[16..].as_chunks().0.iter().map(|&word| i16::from_le_bytes(word)).collect();
    let ends: Vec<_> = words.chunks(6).map(|stroke| [stroke[0], stroke[2]]).collect();
    assert_eq!((message[1], ends), (2, vec![[0, 0x2000], [0, 0x1000], [0x1000, 0x1000]]));
}
