//! The error codes of the PC status word, and protected memory.

use xds7580::direct::OverflowCodes;
use xds7580::{Memory, Switches};

use crate::rig::*;

fn protected(boundary: u8, list: &[u32]) -> Rig {
    let mut rig = Rig::showing(list);
    rig.displays.set_switches(0, Switches { boundary, halfwords: false });
    rig
}

/// The status after `rig` has stopped by itself.
fn failure(rig: &mut Rig) -> u32 {
    let status = rig.interrupted();
    assert!(!rig.is_running());
    status
}

#[test]
fn nonexistent_memory_is_001_and_names_the_last_element() {
    for word in [BRANCH | 0x10000, CALL | 0x10000, BRANCH | IA | 0x1FFFF, BRANCH | 0xFFFF] {
        assert_eq!(failure(&mut Rig::showing(&[long(I, 1, 1), word])), ec(1) | source(1, 0, LIST));
    }
}

#[test]
fn bad_parity_is_010_and_names_the_instruction_in_hand() {
    // The word itself, an indirect word, and a character's entry in the table.
    for (word, spoiled) in [(0, LIST + 1), (BRANCH | IA | 0x3000, 0x3000), (random(0xC1, I, 0, 0), 1)] {
        let mut rig = Rig::showing(&[long(I, 1, 1), word]);
        rig.core.spoil_parity(spoiled).unwrap();
        assert_eq!(failure(&mut rig), ec(2) | source(1, 0, LIST + 1));
    }
}

#[test]
fn writing_a_word_mends_its_parity() {
    let mut rig = Rig::showing(&[long(I, 1, 1)]);
    rig.core.spoil_parity(LIST).unwrap();
    failure(&mut rig);
    rig.core.write(LIST, long(I, 1, 1)).unwrap();
    rig.wd(CONTINUE);
    assert_eq!(ends(&rig.frame()), [[1, 1]]);
}

#[test]
fn memory_below_the_boundary_is_011_and_is_never_written() {
    for word in [BRANCH | 0x1FFF, BRANCH | CY | 0x1FFF, CALL | 0x1FFF, BRANCH | IA | 0x1FFF] {
        let mut rig = protected(2, &[long(I, 1, 1), word]);
        rig.watch(beam::Time::from_us(20));
        assert!(!rig.is_running(), "{word:08X} stops it at once");
        assert_eq!(failure(&mut rig), ec(3) | source(1, 0, LIST));
        assert_eq!(rig.core.peek(0x1FFF), Some(0));
    }
    assert_eq!(failure(&mut protected(3, &[long(I, 1, 1)])), ec(3));
}

#[test]
fn overflow_is_101_for_x_110_for_y_and_111_for_both() {
    let cases = [([1023, 0], [1, 0], 5), ([0, 0], [-1, 0], 5), ([0, 1023], [0, 1], 6), ([0, 0], [0, -1], 6)];
    for ([x, y], [dx, dy], code) in cases.into_iter().chain([([1023, 0], [1, -1], 7)]) {
        for word in [long(AI | I, dx, dy), long(IM | PV | AI, dx, dy), random(0x81, I, dx, dy), random(0x37, I, dx, dy)]
        {
            let mut rig = Rig::showing(&[long(0, x, y), word]);
            assert_eq!(failure(&mut rig), ec(code) | source(1, 0, LIST));

            // The position, the address register and the repeat state are as they were.
            rig.load(LIST + 1, &[long(AI | I, 0, 0)]);
            rig.wd(CONTINUE);
            assert_eq!(ends(&rig.frame()), [[x, y]]);
        }
    }
}

#[test]
fn the_diagnostics_wiring_crosses_101_and_110() {
    for ([dx, dy], code) in [([-1, 0], 6), ([0, -1], 5), ([-1, -1], 7)] {
        let mut rig = Rig::showing(&[long(0, 0, 0), long(AI, dx, dy)]);
        rig.displays.set_overflow_codes(OverflowCodes::Diagnostic);
        assert_eq!(failure(&mut rig), ec(code) | source(1, 0, LIST));
    }
}

#[test]
fn loc_points_to_the_last_correct_step() {
    let steps = short(SHORT_I, &[[10, 0]; 3]);
    for (x, loc, word) in [(1010, 0, 1), (1000, 1, 1), (990, 2, 1), (980, 0, 2)] {
        let mut rig = Rig::showing(&[long(IM | PV, x, 0), steps, steps]);
        assert_eq!(failure(&mut rig), ec(5) | source(2, loc, LIST + word));
    }
}

#[test]
fn a_mended_step_is_taken_up_where_it_failed() {
    let mut rig = Rig::showing(&[long(IM, 1010, 0), short(SHORT_I | XM, &[[10, 0], [10, 0], [0, 5]])]);
    failure(&mut rig);
    rig.load(LIST + 1, &[short(SHORT_I | XM, &[[10, 0], [-10, 0], [0, 5]])]);
    rig.wd(CONTINUE);
    assert_eq!(ends(&rig.frame()), [[1010, 0], [1010, 5]]);
}

#[test]
fn text_overflows_at_the_first_character_that_begins_off_the_screen() {
    let mut rig = Rig::showing(&[random(0x27, I, 1000, 9), 0xC1C2_C327]);
    assert_eq!(failure(&mut rig), ec(5) | source(4, 1, LIST + 1));

    // A full line may be followed by a New Line, but the bottom line may not.
    let mut rig = Rig::showing(&[random(0x27, I, 1020, 27), 0xC115_C215, 0x2700_0000]);
    assert_eq!(ends(&rig.frame()), [[1020, 27], [0, 0]]);
    assert_eq!(rig.status(), ec(6) | source(4, 2, LIST + 1));
}

#[test]
fn clearing_the_interrupt_resets_ec_and_only_a_wd_restarts() {
    let mut rig = Rig::showing(&[long(I, 0, 0), long(AI, -1, 0)]);
    failure(&mut rig);
    rig.clear();
    assert_eq!((rig.status(), rig.frame()), (source(1, 0, LIST), vec![]));
    rig.wd(CONTINUE);
    assert_eq!(failure(&mut rig), ec(5) | source(1, 0, LIST));
}
