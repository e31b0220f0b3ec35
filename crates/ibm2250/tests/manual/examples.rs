//! "Examples of 2840/2250 Operations" and "Graphic Design Operations".

use beam::Kind;
use ibm2250::{Channel, Key};

use crate::rig::*;

const SIDES: [[i32; 4]; 4] = [[200, 200, 600, 200], [600, 200, 600, 600], [600, 600, 200, 600], [200, 600, 200, 200]];

/// Table 10, with N = 0.
fn boxed() -> Rig {
    let outline = [go(200, 200), at(600, 200), at(600, 600), at(200, 600), at(200, 200), go(100, 700)].concat();
    Rig::looping(&[GEVM, &outline, PROTECTED, &text("BOX NAME "), BASIC, &text("      ")]).with_cursors(&[42])
}

#[test]
fn example_1_displays_the_box() {
    let drawn = boxed().watch(60);
    assert_eq!(shapes(&drawn, Kind::Vector), SIDES);
    assert_eq!(places(&drawn, Kind::Char), [100, 114, 128, 156, 170, 184, 198].map(|x| [x, 700]));
    assert_eq!(places(&drawn, Kind::Cursor), [[226, 700]]);
}

#[test]
fn example_2_deletes_a_line() {
    let mut rig = boxed();
    rig.set_overlay(0, 0x15);
    rig.tap(&[Key::Function(9)]);
    assert_eq!(rig.statuses(60), [ATTENTION]);
    assert_eq!(rig.ask(0x0E, 3), "400915");
    rig.point(400, 201, true);
    assert_eq!(rig.statuses(60), [CHECK]);
    assert_eq!(rig.sensed(), "00800008");
    rig.write(0, 8, &[0x49]);
    rig.start(0, 0);
    assert_eq!(shapes(&rig.watch(60), Kind::Vector), SIDES[1..]);
}

#[test]
fn example_3_takes_a_name() {
    let mut rig = boxed();
    rig.type_in("crate12");
    assert_eq!(rig.cursors(), [47]);
    rig.press(&[Key::Jump, Key::Advance, Key::Advance, Key::Backspace]);
    rig.type_in("x");
    rig.tap(&[Key::End]);
    assert_eq!(rig.statuses(60), [ATTENTION]);
    assert_eq!(rig.ask(0x0E, 3), "A00000");
    assert_eq!(hex(&rig.read(0, 42, 6)), text("CXATE2"));
}

#[test]
fn table_11_saves_the_name_of_the_entity_under_the_pen() {
    let entity =
        [GDPD, GMVD, "0100", "BEEF", GDRD, GEPM, &go(500, 500), GEVI2, &by(60, 0), &by(0, 60), GTDD, "0006", GENSD];
    for (x, saved) in [(560, "BEEF"), (700, "0000")] {
        let mut rig = Rig::looping(&[GTRU, "0026", &entity.concat(), GTRU, "002C", GENSD, GTRU, "000E"]);
        rig.point(x, 530, false);
        assert_eq!((rig.statuses(60), rig.peek(0x100, 2)), (vec![], saved.into()));
    }
}

#[test]
fn a_subroutine_draws_wherever_it_is_called() {
    let call = |x, back| [GEVM, &go(x, 100), GMVA, "0106", back, GTRU, "0100"].concat();
    let mut rig = Rig::looping(&[&call(100, "0012"), &call(300, "0022")]);
    rig.write(0, 0x100, &bytes(&[GEVI2, &by(10, 20), GTRU, "0000"].concat()));
    rig.start(0, 0);
    assert_eq!(shapes(&rig.watch(60), Kind::Vector), [[100, 100, 110, 120], [300, 100, 310, 120]]);
}

#[test]
fn a_flood_of_characters_finds_the_pen() {
    let mut rig = Rig::running(&[GENSD, LARGE, &text("HH"), GTRU, "0000"]);
    // Large characters wrap to a top line at 1023, so the 21st of the 11th line is here.
    rig.point(420, 723, false);
    assert_eq!(rig.statuses(100), [CHECK]);
    assert_eq!(rig.ask(0x12, 4), at(441, 723));
}

/// The heart of Table 12: each side dot that is seen alone becomes the centre.
#[test]
fn a_buffer_program_tracks_the_pen_by_itself() {
    let side = |dx, dy, next| [GEPI2, &by(dx, dy), GTDD, next, GEPI2, &skip(-dx, -dy)].concat();
    let dots = [side(5, 0, "0018"), side(-5, 0, "0024"), side(0, 5, "0030"), side(0, -5, "003C")].concat();
    let mut rig = Rig::looping(&[GENSD, GDRD, GEPM, &go(500, 500), &dots, GSXY, "0008", GTDD, "0000"]);
    for step in 0..100 {
        rig.point(500 + 2 * step, 500 - step, false);
        rig.wait(50);
    }
    let [x, y] = rig.registers(0).unwrap().position.raster_units();
    assert!(x.abs_diff(698) <= 6 && y.abs_diff(401) <= 6, "the pattern is at {x}, {y}");
}
