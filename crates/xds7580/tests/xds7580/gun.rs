//! The light gun and the raster.

use beam::{Kind, Level, Time, Wants};
use xds7580::InterruptLevel;

use crate::rig::*;

fn line(flags: u32) -> [u32; 2] {
    [long(PV, 100, 500), long(PV | flags, 900, 500)]
}

fn aimed(list: &[u32], control: u32, [x, y]: [i32; 2]) -> Rig {
    let mut rig = Rig::new(1);
    rig.aim(x, y, true);
    rig.show(list, control);
    rig
}

/// The status of each hit in `ms`, for a program that answers within a tenth of a millisecond with `control`.
fn serve(rig: &mut Rig, ms: u64, control: u32) -> Vec<u32> {
    let mut hits = Vec::new();
    for _ in 0..10 * ms {
        if !rig.interrupts(Time::from_us(100)).is_empty() {
            hits.push(rig.status());
            rig.clear();
            rig.wd(CONTINUE | control);
        }
    }
    hits
}

#[test]
fn a_hit_needs_trigger_light_enable_and_no_inhibit() {
    let hits = |list: &[u32], control, y, trigger| {
        let mut rig = aimed(list, control, [0, 0]);
        rig.aim(500, y, trigger);
        rig.interrupts(PULSE * 3).len()
    };
    assert_eq!([hits(&line(I), SINGLE, 506, true), hits(&line(I), MULTIPLE, 494, true)], [1, 1]);
    assert_eq!(hits(&line(I), SINGLE, 500, false), 0);
    assert_eq!(hits(&line(I), SINGLE, 507, true), 0);
    assert_eq!(hits(&line(0), SINGLE, 500, true), 0);
    assert_eq!(hits(&[&[NU | BLANKED], &line(I)[..]].concat(), SINGLE, 500, true), 0);
    assert_eq!(hits(&line(I | L), SINGLE, 500, true), 0);
    assert_eq!(hits(&line(I), 0, 500, true), 0);
}

#[test]
fn inhibit_lasts_through_a_repeat() {
    for (flag, hits) in [(L, 0), (0, 1)] {
        let steps = [long(IM | PV | flag, 100, 100), short(SHORT_I | XM, &[[9, 0]])];
        for list in [steps, [random(0x27, I | flag, 100, 100), 0xC127_0000]] {
            assert_eq!(aimed(&list, SINGLE, [104, 100]).interrupts(PULSE).len(), hits);
        }
    }
}

#[test]
fn the_gun_is_blind_to_the_dark_half_of_a_blink_and_to_a_points_path() {
    assert_eq!(serve(&mut aimed(&line(I | B), MULTIPLE, [500, 500]), 260, 0).len(), 8);
    assert_eq!(aimed(&[long(0, 100, 500), long(I, 900, 500)], SINGLE, [500, 500]).interrupts(PULSE), []);
}

#[test]
fn a_hit_gives_f_loc_and_ma() {
    let list = [
        long(IM | I, 100, 100),
        short(SHORT_I | XM, &[[15, 0]; 3]),
        random(0xD6, I, 300, 300),
        NU | QUADRUPLE,
        random(0x27, I, 500, 500),
        0xD6D6_D6D6,
        0x2700_0000,
    ];
    let mut cases = vec![([100, 100], source(1, 0, LIST)), ([306, 309], source(3, 0, LIST + 2))];
    cases.extend((0..3).map(|loc| ([115 + 15 * loc, 100], source(2, loc as u32, LIST + 1))));
    // The middle of each O.
    cases.extend((0..4).map(|loc| ([524 + 72 * loc, 536], source(4, loc as u32, LIST + 5))));
    for (at, expected) in cases {
        assert_eq!(aimed(&list, SINGLE, at).interrupted(), LGH | expected, "{at:?}");
    }
}

#[test]
fn a_hit_stops_the_list_and_holds_the_buffer_until_it_is_cleared() {
    let mut rig = aimed(&[long(IM, 100, 100), short(SHORT_I | XM, &[[15, 0]; 3]), long(I, 9, 9)], SINGLE, [130, 100]);
    assert_eq!((ends(&rig.frame()), rig.is_running()), (vec![[115, 100], [130, 100]], false));
    rig.wd(CONTINUE);
    assert_eq!(ends(&rig.frame()), [[145, 100], [9, 9]]);
    assert_eq!(rig.status(), LGH | source(2, 1, LIST + 1));
    rig.clear();
    assert_eq!(rig.status(), source(2, 1, LIST + 1));
    rig.frame();
    assert_eq!(rig.status(), source(1, 0, LIST + 2));
}

#[test]
fn a_single_hit_needs_a_new_wd_and_a_new_press() {
    let press_again = |rig: &mut Rig| [false, true].map(|trigger| rig.aim(500, 500, trigger));
    let mut rig = aimed(&line(I), SINGLE, [500, 500]);
    assert_eq!(serve(&mut rig, 100, SINGLE).len(), 1);
    press_again(&mut rig);
    assert_eq!(serve(&mut rig, 100, 0).len(), 1);
    press_again(&mut rig);
    assert_eq!(serve(&mut rig, 100, 0).len(), 0);
    rig.wd(SINGLE);
    assert_eq!(serve(&mut rig, 100, 0).len(), 1);
}

#[test]
fn multiple_hits_are_the_first_after_each_pulse() {
    let thrice = [line(I), line(I), line(I)].concat();
    assert_eq!(serve(&mut aimed(&thrice, MULTIPLE, [500, 500]), 1000, 0), [LGH | source(1, 0, LIST + 1); 60]);

    let free_running = [&thrice[..], &[BRANCH | LIST]].concat();
    assert_eq!(serve(&mut aimed(&free_running, MULTIPLE, [500, 500]), 1000, 0).len(), 60);
}

#[test]
fn the_raster_begins_at_the_second_pulse_and_scans_faintly_downward() {
    let mut rig = Rig::showing(&line(I));
    rig.wd(RASTER);
    rig.watch(Time::from_ms(5));
    rig.aim(500, 200, true);
    let seen = rig.capture(PULSE * 3 - Time::from_ms(5), Wants::STROKES | Wants::ELEMENTS);
    let (frame, raster) = seen.elements.split_first().unwrap();
    assert_eq!((frame.kind, raster[0].start), (Kind::Vector, PULSE * 2));
    let expected: Vec<_> = (3..=1023).rev().step_by(6).map(|y| (Kind::Raster, Level::Dim, [0, y], [1023, y])).collect();
    assert_eq!(raster.iter().map(|e| (e.kind, e.level, e.from, e.to)).collect::<Vec<_>>(), expected);
    let light = |index: usize| seen.strokes[index].intensity * seen.strokes[index].duration.as_us() as f32;
    assert!(light(1) > 0.0 && light(1) < light(0) / 10.0);
}

#[test]
fn there_is_no_raster_without_enable_and_trigger_or_after_a_hit_on_the_list() {
    for (control, y, trigger) in [(SINGLE, 200, true), (RASTER | SINGLE, 200, false), (RASTER | MULTIPLE, 500, true)] {
        let mut rig = aimed(&line(I), control, [0, 0]);
        rig.aim(500, y, trigger);
        for _ in 0..100 {
            assert!(rig.watch(Time::from_ms(1)).iter().all(|element| element.kind != Kind::Raster));
            rig.clear();
            rig.wd(CONTINUE);
        }
    }
}

#[test]
fn a_hit_keeps_the_raster_away_however_long_the_frame() {
    // 500 vectors take two periods, and 1,000 three.
    for (before, after, frames) in [(0, 500, 15), (500, 0, 15), (300, 700, 10)] {
        let filler = |count| vec![long(PV, 0, 0); count];
        let mut rig = aimed(&[filler(before), line(I).into(), filler(after)].concat(), MULTIPLE, [500, 500]);
        serve(&mut rig, 100, 0);
        rig.wd(RASTER);
        let hit = LGH | source(1, 0, LIST + before as u32 + 1);
        assert_eq!(serve(&mut rig, 500, 0), vec![hit; frames]);
        rig.aim(500, 900, true);
        assert_eq!(serve(&mut rig, 150, 0)[0] >> 28, 0xF, "the raster finds a gun that has left the line");
    }
}

#[test]
fn a_raster_hit_is_format_7_with_the_guns_place() {
    for [x, y] in [[0, 0], [1023, 1023], [0, 1023], [1023, 0], [333, 777], [801, 200], [500, 500]] {
        let mut rig = aimed(&line(I | L), RASTER | SINGLE, [x, y]);
        let [status] = serve(&mut rig, 200, SINGLE)[..] else { panic!("not one hit at {x}, {y}") };
        let found = [status >> 10 & 1023, status & 1023].map(|field| field as i32);
        assert_eq!((status >> 20, found[0] % 4), (0xF00, 0));
        assert!((found[0] - x).abs() <= 6 && (0..=6).contains(&(found[1] - y)), "{found:?} for {x}, {y}");
    }
}

#[test]
fn raster_hits_come_30_a_second_and_leave_the_list_whole() {
    let mut rig = aimed(&line(I), RASTER | MULTIPLE, [500, 20]);
    serve(&mut rig, 100, 0);
    assert_eq!(serve(&mut rig, 1000, 0).len(), 30);

    // This list is longer than two periods, so the scan breaks into it.
    let staircase: Vec<_> = [long(PV, 0, 0)].into_iter().chain([long(PV | AI | I, 1, 1); 1000]).collect();
    let mut rig = aimed(&staircase, RASTER, [900, 20]);
    let (vectors, raster): (Vec<_>, Vec<_>) = rig.watch(PULSE * 4).into_iter().partition(|e| e.kind == Kind::Vector);
    assert_eq!((ends(&vectors), raster.len()), ((1..=1000).map(|n| [n, n]).collect(), 171));
}

#[test]
fn a_console_that_is_switched_off_shows_and_sees_nothing() {
    let mut rig = aimed(&line(I), RASTER | SINGLE, [500, 500]);
    rig.displays.set_power(0, false);
    assert_eq!((rig.watch(PULSE * 5), rig.interrupts(PULSE), rig.is_running()), (vec![], vec![], true));
    rig.displays.set_power(0, true);
    assert_eq!(rig.interrupts(PULSE), [InterruptLevel::Pc]);
}
