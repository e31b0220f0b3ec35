//! PUT.

use beam::{Dark, Time};
use ta22::Event;

use crate::*;

#[test]
fn input_goes_to_the_image_memory_and_the_screen_and_wraps_at_the_windows_edge() {
    let mut desk = Desk::showing();
    desk.put(6, 8, "");
    assert_eq!((desk.cursor(), desk.entered_cursor()), (Some((2, 13)), &[2, 13][..]));
    desk.press("Wxy");
    assert_eq!((desk.cursor(), desk.entered_cursor()), (Some((3, 6)), &[2, 13][..]));
    desk.press("①");
    assert_eq!([desk.image(), &desk.window()], ["01234567WxybcdefghijABCDEFGHIJ"; 2]);
    assert_eq!((desk.outcome(), desk.entered_cursor()), ((false, vec![1], 3), &[3, 6][..]));
}

#[test]
fn only_a_start_key_ends_it_and_the_host_is_told_once() {
    let mut desk = Desk::showing();
    desk.put(2, 0, "abcd");
    desk.ok(WID, &[0]);
    assert_eq!((desk.outcome(), desk.0.drain_events().count()), ((true, vec![], 2), 0));
    desk.0.run_until(Time::SECOND, &mut Dark);
    desk.press("②②");
    assert_eq!((desk.outcome(), &desk.image()[..4]), ((false, vec![], 2), "ab23"));
    assert_eq!(desk.0.clone().drain_events().collect::<Vec<_>>(), [(Time::SECOND, Event::Done(desk.0.status()))]);
}

#[test]
fn each_put_clears_the_markers_first() {
    let mut desk = Desk::showing();
    desk.put(5, 29, "⌂x①");
    assert_eq!(desk.outcome(), (false, vec![1, 2, 3], 1));
    desk.put(5, 0, "");
    assert_eq!(desk.outcome(), (true, vec![], 0));
}

#[test]
fn address_zero_starts_where_the_communication_area_has_the_cursor() {
    let mut desk = Desk::showing();
    desk.store(AREA + 6, &[3, 6]);
    for keys in ["x②", "yz②"] {
        desk.ok(PUT, &put_operands(4, 0));
        desk.press(keys);
    }
    assert_eq!(&desk.image()[10..15], "axyze");
}

#[test]
fn the_end_of_the_image_before_the_capacity_sets_marker_2_and_the_rest_is_cleared() {
    let mut desk = Desk::showing();
    desk.put(3, 28, "x");
    assert_eq!(desk.outcome(), (true, vec![], 1));
    desk.press("yz←z");
    assert_eq!((desk.outcome(), desk.cursor(), desk.0.fifo().len()), ((true, vec![2], 2), Some((4, 14)), 0));
    assert_eq!(desk.0.memory(Space::Data)[IMAGE + 27..][..4], *b"Hxy\0");
    desk.put(2, 28, "xyz②");
    assert_eq!(desk.outcome(), (false, vec![], 2));
}

#[test]
fn the_correction_key_brings_back_what_was_typed_over_and_starts_again() {
    let mut desk = Desk::showing();
    desk.put(5, 27, "x⌂yyyy©");
    assert_eq!([desk.image().as_bytes(), desk.window().as_bytes()], [LETTERS; 2]);
    assert_eq!((desk.outcome(), desk.cursor()), ((true, vec![], 0), Some((4, 12))));
    desk.press("z②");
    assert_eq!((&desk.image()[26..], desk.outcome()), ("GzIJ", (false, vec![], 1)));
}

#[test]
fn cursor_keys_stay_inside_the_field() {
    let mut desk = Desk::showing();
    desk.put(13, 8, "");
    for (keys, cursor) in
        [("←↑", (2, 13)), ("→→", (3, 5)), ("↑", (3, 5)), ("↓", (4, 5)), ("→↓", (4, 5)), ("←↑", (2, 14))]
    {
        desk.press(keys);
        assert_eq!(desk.cursor(), Some(cursor), "after {keys}");
    }
    assert_eq!((desk.outcome(), desk.image().as_bytes()), ((true, vec![], 12), LETTERS));
}

#[test]
fn each_cursor_key_needs_its_own_byte_of_the_communication_area() {
    let keys = ["→", "←", "↑", "↓", "⌂", "⎚"];
    for allowed in 0..keys.len() {
        let mut desk = Desk::showing();
        desk.store(AREA + 8, &std::array::from_fn::<_, 6, _>(|index| u8::from(index == allowed)));
        desk.put(30, 0, "0123456789abcde");
        for (index, key) in keys.into_iter().enumerate() {
            let mut after = desk.clone();
            after.press(key);
            assert_eq!((after.cursor(), after.outcome()) != (desk.cursor(), desk.outcome()), index == allowed);
        }
    }
}

#[test]
fn home_and_clear_set_marker_3_and_keep_the_image_memory() {
    let mut desk = Desk::showing();
    desk.put(5, 2, "xy⌂");
    assert_eq!((desk.cursor(), desk.outcome()), (Some((2, 7)), (true, vec![3], 2)));
    desk.dis(9, 1, "message");
    desk.dis(12, 1, "status");
    desk.put(5, 2, "⎚");
    assert_eq!((desk.0.lines()[..11].concat().trim(), &desk.line(12)[..6]), ("", "status"));
    assert_eq!((desk.outcome(), &desk.image()[..6]), ((true, vec![3], 0), "01xy45"));
}

#[test]
fn keys_typed_ahead_go_to_one_put_after_another() {
    let mut desk = Desk::closed(16384);
    desk.press("one too many①two②th");
    desk.ok(OPEN, &[AREA_REGISTER]);
    desk.put(3, 0, "");
    assert_eq!(desk.outcome(), (false, vec![1], 3));
    desk.put(9, 10, "");
    desk.put(9, 20, "ree");
    assert_eq!((desk.image(), desk.outcome()), ("one3456789twodefghijthreeFGHIJ", (true, vec![], 5)));
}

#[test]
fn typing_overwrites_what_dis_wrote_until_it_is_corrected() {
    let mut desk = Desk::showing();
    desk.dis(2, 5, "####");
    desk.put(3, 0, "xy");
    assert_eq!(desk.line(2), "    xy##456789");
    desk.press("©");
    assert_eq!(desk.line(2), "    ####456789");
    desk.press("z");
    desk.dis(2, 5, "?");
    assert_eq!(desk.line(2), "    ?###456789");
    desk.ok(DEL, &[2, 5, 4]);
    assert_eq!((desk.line(2).as_str(), desk.0.status().busy), ("    z123456789", true));
    desk.press("y©");
    assert_eq!(desk.line(2), "    0123456789");
}

#[test]
fn cursor_keys_start_from_where_the_cursor_shows_in_a_full_image() {
    for (key, cursor) in [("↑", (3, 14)), ("←", (4, 13)), ("→", (4, 14)), ("↓", (4, 14)), ("⌂", (3, 5))] {
        let mut desk = Desk::showing();
        desk.put(20, 10, "klmnopqrstKLMNOPQRST");
        desk.press(key);
        assert_eq!(desk.cursor(), Some(cursor), "after {key}");
    }
}

#[test]
fn rubbing_out_works_back_from_the_end_of_the_image() {
    for (moves, left) in [("", ["wxy ", "wx  ", "wx? "]), ("←", ["wyz ", "yz  ", "?z  "])] {
        let mut desk = Desk::showing();
        desk.put(4, 26, &format!("wxyz{moves}"));
        for expected in &left[..2] {
            desk.0.keys_to_rub_out().into_iter().for_each(|key| desk.0.key(key, KeyAction::Tap));
            assert_eq!(&desk.image()[26..], *expected);
        }
        desk.press("?");
        assert_eq!(&desk.image()[26..], left[2]);
    }
}

#[test]
fn a_refused_put_has_cleared_the_markers() {
    let mut desk = Desk::showing();
    desk.put(5, 29, "⌂x①");
    assert_eq!(desk.execute(PUT, &put_operands(5, IMAGE as u32 + 30)), Err(ErrorCode::Dm));
    assert_eq!(desk.outcome(), (false, vec![], 1));
}
