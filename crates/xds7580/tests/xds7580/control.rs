//! Format 5.

use beam::{Level, Mark, Time, Wants};
use xds7580::InterruptLevel;

use crate::rig::*;

const FAR: u32 = 0x8000;

fn dot(x: i32) -> u32 {
    long(I, x, 0)
}

fn dots(rig: &mut Rig) -> Vec<i32> {
    rig.frame().iter().map(|element| element.to[0]).collect()
}

#[test]
fn without_nu_the_word_does_nothing() {
    let mut rig = Rig::showing(&[(CALL | CY | IN | QUADRUPLE | BLANKED | IA | FAR) & !NU, random(0xC1, I, 5, 5)]);
    assert_eq!(rig.frame().iter().map(|e| e.character).collect::<Vec<_>>(), [Some((0xC1, 1.0))]);
    assert_eq!((rig.interrupts(PULSE), rig.core.peek(FAR)), (vec![], Some(0)));
}

#[test]
fn size_and_intensity_last_until_they_are_set_again() {
    let a = random(0xC1, I, 0, 0);
    let list = [NU | DOUBLE | BRIGHT, a, NU, a, NU | NORMAL, a, NU | QUADRUPLE, a, NU | BLANKED, a, dot(1)];
    let drawn: Vec<_> = Rig::showing(&list).frame().iter().map(|e| (e.character.unwrap().1, e.level)).collect();
    assert_eq!(drawn, [(2.0, Level::Bright), (2.0, Level::Bright), (2.0, Level::Normal), (4.0, Level::Normal)]);
}

#[test]
fn bright_gives_more_light() {
    let strokes = Rig::showing(&[NU | NORMAL, dot(1), NU | BRIGHT, dot(2)]).capture(PULSE, Wants::STROKES).strokes;
    assert!(strokes[1].intensity >= 2.0 * strokes[0].intensity);
}

#[test]
fn actions_01_and_10_branch() {
    for action in [bit(2), bit(1)] {
        assert_eq!(dots(&mut Rig::showing(&[dot(1), NU | action | (LIST + 3), dot(2), dot(3)])), [1, 3]);
    }
}

#[test]
fn a_call_stores_a_return_that_restores_size_and_intensity() {
    let mut rig = Rig::showing(&[NU | DOUBLE | BRIGHT, CALL | NORMAL_SIZE | FAR, random(0xC2, I, 0, 0)]);
    rig.load(FAR, &[0, NU | NORMAL, random(0xC1, I, 0, 0), BRANCH | FAR]);
    let drawn: Vec<_> = rig.frame().iter().map(|e| (e.character.unwrap(), e.level)).collect();
    assert_eq!(drawn, [((0xC1, 1.0), Level::Normal), ((0xC2, 2.0), Level::Bright)]);
    assert_eq!(rig.core.peek(FAR), Some(BRANCH | DOUBLE | BRIGHT | (LIST + 2)));
}

#[test]
fn calls_nest_and_may_return_indirectly() {
    let mut rig = Rig::showing(&[CALL | FAR, dot(3), CALL | (FAR + 4)]);
    rig.load(FAR, &[0, CALL | (FAR + 4), dot(2), BRANCH | IA | FAR, 0, dot(1), BRANCH | (FAR + 4)]);
    assert_eq!(dots(&mut rig), [1, 2, 3, 1]);
}

#[test]
fn indirection_has_no_limit() {
    let chain: Vec<_> = (1..5000).map(|link| IA | (FAR + link)).chain([0x4000]).collect();
    for action in [BRANCH, CALL] {
        let mut rig = Rig::showing(&[action | IA | FAR, dot(2)]);
        rig.load(FAR, &chain);
        rig.load(0x4000, &[0, dot(1), BRANCH | (LIST + 1)]);
        assert_eq!(dots(&mut rig), [1, 2]);
        assert_eq!(rig.core.peek(0x4000) != Some(0), action == CALL);
    }
}

#[test]
fn endless_loops_cost_only_time_and_can_be_halted() {
    for word in [BRANCH | LIST, BRANCH | IA | LIST] {
        let mut rig = Rig::showing(&[word]);
        let seen = rig.capture(Time::from_ms(100), Wants::STROKES);
        assert!(seen.strokes.is_empty() && seen.marks.len() <= 7);
        assert_eq!(rig.wd(HALT), (false, true));
    }
}

#[test]
fn the_list_interrupts_and_goes_on() {
    let mut rig = Rig::showing(&[dot(1), NU | IN, dot(2)]);
    assert_eq!(dots(&mut rig), [1, 2]);
    assert_eq!(rig.interrupts(PULSE * 5), [InterruptLevel::Pc]);
    assert_eq!((rig.status(), rig.is_running()), (PRI | source(1, 0, LIST + 2), true));
    rig.clear();
    assert_eq!(rig.status() & PRI, 0);
    assert_eq!(rig.interrupted() & PRI, PRI);
}

#[test]
fn the_list_is_read_live() {
    let mut rig = Rig::showing(&[dot(1)]);
    assert_eq!(dots(&mut rig), [1]);
    rig.load(LIST, &[dot(2)]);
    assert_eq!(dots(&mut rig), [2]);
}

#[test]
fn a_free_running_picture_is_marked_once_a_turn_despite_its_subroutines() {
    let mut rig = Rig::showing(&[dot(9), CALL | FAR, CALL | FAR, BRANCH | (LIST + 1)]);
    rig.load(FAR, &[0, long(PV | I, 5, 5), BRANCH | FAR]);
    rig.frame();
    let marks = rig.capture(PULSE, Wants::NOTHING).marks;
    // Each call takes 2 µs, its vector 41 and its return 2; the branch takes 1.
    assert!(marks.len() > 100 && marks.iter().all(|mark| mark.2 == Mark::Refresh));
    assert!(marks.windows(2).all(|pair| pair[1].1 - pair[0].1 == Time::from_us(91)));
}
