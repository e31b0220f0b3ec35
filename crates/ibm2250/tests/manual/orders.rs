//! "Vectors and Points", "Orders" and "Display Regeneration".

use beam::{Kind, Mark, Time, Wants};
use ibm2250::{Absolute, Channel, Increment, Order, Size};

use crate::rig::*;

#[test]
fn table_2_gives_the_codes() {
    use Order::*;
    let table = [
        (Gepm, "2A00"),
        (Gevm, "2A02"),
        (Gepi2, "2A04"),
        (Gevi2, "2A05"),
        (Gecf(Size::Basic), "2A40"),
        (Gecf(Size::Large), "2A41"),
        (Gecp(Size::Basic), "2A44"),
        (Gecp(Size::Large), "2A45"),
        (Gecv(Size::Basic), "2A50"),
        (Gecv(Size::Large), "2A51"),
        (GecvSmall, "2A52"),
        (Gnop2, "2A80"),
        (Geos, "2A81"),
        (Gsrt, "2A82"),
        (Gdrd, "2A83"),
        (Gesd, "2A84"),
        (Gdpd, "2A85"),
        (Gensd, "2A86"),
        (Gpdi, "2A87"),
        (Gnop4(0x1234), "2AC01234"),
        (Gsxy(0x1234), "2AEA1234"),
        (Gmva(0x1234, 0x5678), "2AEB12345678"),
        (Gmvd(0x1234, 0x5678), "2AEC12345678"),
        (Gtdd(0x1234), "2AFC1234"),
        (Gtnd(0x1234), "2AFD1234"),
        (Gtru(0x1234), "2AFF1234"),
    ];
    for (order, code) in table {
        assert_eq!((hex(&order.encode()), Order::decode(&bytes(code))), (code.into(), Some(order)));
        assert_eq!(Order::decode(&bytes(&code[..code.len() - 2])), None);
    }
}

#[test]
fn data_has_the_layouts_of_ibms_macros() {
    assert_eq!(hex(&Absolute { x: 4095, y: 800, blanked: true }.encode()), "4FFF0320");
    assert_eq!(hex(&Increment::by(-9, -9, true).unwrap().encode()), "EFEF");
    assert_eq!(hex(&Increment::by(18, 0, false).unwrap().encode()), "2500");
    assert_eq!([Increment::by(64, 0, false), Increment::by(0, -65, false)], [None, None]);
}

#[test]
fn the_low_two_bits_of_a_coordinate_are_ignored() {
    assert_eq!(places(&Rig::looping(&[GEPM, "0FFF0003"]).watch(60), Kind::Point), [[1023, 0]]);
}

#[test]
fn increments_add_to_the_position() {
    let drawn =
        Rig::looping(&[GEPM, &at(512, 1016), GEPI2, &by(20, -40), GEVI2, &skip(-64, 0), &by(63, -64)]).watch(60);
    assert_eq!(places(&drawn, Kind::Point), [[512, 1016], [532, 976]]);
    assert_eq!(shapes(&drawn, Kind::Vector), [[468, 976, 531, 912]]);
}

#[test]
fn a_vector_with_either_end_off_the_grid_is_blanked() {
    let drawn =
        Rig::looping(&[GEVM, &go(1000, 500), GEVI2, &by(60, 0), &by(0, 10), &by(-60, 0), &by(-10, 0)]).watch(60);
    assert_eq!(shapes(&drawn, Kind::Vector), [[1000, 510, 990, 510]]);
}

#[test]
fn points_and_characters_are_blanked_until_the_beam_returns() {
    let drawn = Rig::looping(&[GEPM, &go(100, 5), GEPI2, &by(0, -6), BASIC, &text("A"), GEPI2, &by(0, 1)]).watch(60);
    assert_eq!((places(&drawn, Kind::Point), places(&drawn, Kind::Char)), (vec![[114, 0]], vec![]));
}

#[test]
fn the_beam_can_return_from_1023_units_beyond_the_edge() {
    let (out, back) = (by(31, 0).repeat(33), by(-31, 0).repeat(33));
    assert_eq!(places(&Rig::looping(&[GEPM, &go(1023, 9), GEPI2, &out, &back]).watch(60), Kind::Point), [[1023, 9]]);
}

#[test]
fn an_absolute_vector_starts_from_the_wrap_around_position() {
    let drawn = Rig::looping(&[GEVM, &go(1000, 10), GEVI2, &by(60, -20), GEVM, &at(500, 500)]).watch(60);
    assert_eq!(shapes(&drawn, Kind::Vector), [[36, 1014, 500, 500]]);
}

#[test]
fn every_control_order_ends_the_mode() {
    for order in ["2A80", "2A77", "2AC02A00", GESD, GDRD, GPDI, "2AFC0000", "2AFF000C", "2AEC01000000"] {
        let drawn = Rig::looping(&[GEPM, &at(1, 1), order, &at(2, 2), GEPM, &at(3, 3)]).watch(60);
        assert_eq!(places(&drawn, Kind::Point), [[1, 1], [3, 3]], "{order}");
    }
}

#[test]
fn set_mode_counts_only_at_an_even_address_and_not_in_operands() {
    let mut rig = Rig::looping(&[GEPM, "002A012A", GMVD, "2A80", GEOS, GEPM, &at(7, 7)]);
    assert_eq!(places(&rig.watch(60), Kind::Point), [[10, 74], [7, 7]]);
    assert_eq!((rig.statuses(0), rig.peek(0x2A80, 2)), (vec![], GEOS.into()));
}

#[test]
fn an_order_can_cut_absolute_data_in_half() {
    assert_eq!(places(&Rig::looping(&[GEPM, "0100", GEPM, &at(5, 6)]).watch(60), Kind::Point), [[5, 6]]);
}

#[test]
fn a_transfer_or_a_start_at_an_odd_address_looks_on_for_an_order() {
    let program = [GSRT, GTRU, "0007", GEPM, &at(1, 1), GEPM, &at(2, 2), GTRU, "8000"];
    assert_eq!(places(&Rig::running(&program).watch(60), Kind::Point), [[2, 2]]);
    let mut rig = Rig::running(&[GEOS, GEOS]);
    rig.start(0, 1);
    rig.wait(1);
    assert_eq!(rig.sensed(), "00400004");
}

#[test]
fn regeneration_wraps_around_the_end_of_the_buffer() {
    let mut rig = Rig::new(1);
    rig.show(0x7FFA, &[GSRT, GEPM, &at(8, 9), GTRU, "7FFA"]);
    assert_eq!(places(&rig.watch(60), Kind::Point), [[8, 9]]);
}

#[test]
fn store_xy_and_move_write_even_pairs_and_clear_their_cursors() {
    let mut rig = Rig::new(1);
    rig.write(0, 0, &bytes(&[GEVM, "4FFF0FFF", GSXY, "0201", GMVA, "0205", "1234", GEOS].concat()));
    let mut rig = rig.with_cursors(&[0x200, 0x203, 0x205, 0x206]);
    assert_eq!(rig.statuses(5), [CHECK]);
    assert_eq!((rig.sensed(), rig.peek(0x200, 6)), ("00400012".into(), "0FFC0FFC1234".into()));
    assert_eq!(rig.cursors(), [0x206]);
}

#[test]
fn a_program_can_turn_its_own_no_op_into_a_transfer() {
    let drawn = Rig::looping(&["2AC00012", GEPM, &at(1, 1), GMVD, "0002", GTRU, GEPM, &at(2, 2)]).watch(110);
    assert_eq!(drawn.iter().map(|point| point.to[0]).collect::<Vec<_>>(), [1, 2, 2, 2, 2]);
}

#[test]
fn displays_share_the_buffer_and_stop_one_by_one() {
    let mut rig = Rig::new(4);
    rig.show(0, &[GSRT, GEPM, &at(1, 1), GTRU, "0000", GEPM, &at(2, 2), GEOS]);
    rig.start(2, 0);
    rig.start(3, 12);
    let mut drawn: Vec<_> = rig.watch(60).iter().map(|point| (point.console, point.to[0])).collect();
    drawn.sort_unstable();
    assert_eq!(drawn, [(0, 1), (0, 1), (2, 1), (2, 1), (3, 2)]);
    assert_eq!(rig.interrupts(0), [(3, CHECK)]);
}

fn marks(rig: &mut Rig, ms: u64, wants: Wants) -> Vec<Mark> {
    rig.capture(ms, wants).marks.into_iter().map(|(_, _, mark)| mark).collect()
}

#[test]
fn a_sink_is_told_where_pictures_begin_and_end() {
    use Mark::*;
    let mut rig = Rig::looping(&[GEPM, &at(1, 1)]);
    let cycle = [Refresh, Fetch(2), Fetch(4), Fetch(8), Fetch(0), Idle];
    assert_eq!(marks(&mut rig, 60, Wants::DETAIL), [&[Fetch(0)], &cycle[..], &cycle[..]].concat());
    rig.point(1, 1, true);
    assert_eq!(marks(&mut rig, 60, Wants::NOTHING), [Refresh, PenHit(4), Stop]);
    rig.start(0, 0);
    rig.wait(60);
    rig.stop(0, 0);
    assert_eq!(marks(&mut rig, 60, Wants::NOTHING), [Stop]);
}

#[test]
fn a_loop_with_no_timer_order_still_has_refreshes() {
    for back in ["0000", "0002"] {
        let mut rig = Rig::running(&["2A80", GEVM, &(at(0, 0) + &at(1023, 0)).repeat(50), GTRU, back]);
        rig.wait(1_100);
        // A hundred full-screen vectors take 10 ms.
        let refreshes = marks(&mut rig, 1_000, Wants::NOTHING).len();
        assert!((97..=101).contains(&refreshes), "{refreshes}");
    }
}

#[test]
fn lines_of_every_length_and_characters_are_evenly_bright() {
    let mut rig =
        Rig::looping(&[GEVM, &go(0, 0), &at(2, 0), &at(30, 40), &at(1023, 1023), &go(9, 9), LARGE, &text("R")]);
    let strokes = rig.capture(30, Wants::STROKES).strokes;
    assert!(strokes.len() > 6);
    for stroke in strokes {
        let length = (stroke.to[0] - stroke.from[0]).hypot(stroke.to[1] - stroke.from[1]);
        let light = f64::from(stroke.intensity / length) * stroke.duration.as_us();
        assert!((light - 0.1).abs() < 1e-4, "{stroke:?}");
    }
}

#[test]
fn a_point_is_lit_for_a_microsecond_after_a_dark_move() {
    let strokes = Rig::looping(&[GEPM, &at(10, 0)]).capture(30, Wants::ALL).strokes;
    let [moving, lit] = strokes[..] else { panic!("{strokes:?}") };
    assert_eq!((moving.intensity, moving.to, moving.duration), (0.0, [10.0, 0.0], Time::from_us(8)));
    assert_eq!((lit.start, lit.from, lit.duration), (moving.start + moving.duration, [10.0, 0.0], Time::from_us(1)));
}
