//! Each exhibit's demonstration. Places are in its device's coordinates.

use std::f64::consts::TAU;

use serde_json::json;

use super::{Demonstration, Point};

/// A kite, with a freehand tail, and a name.
pub(crate) fn sketch(hand: &mut Demonstration) {
    let kite = [[420, 900], [490, 840], [400, 740], [350, 850], [420, 900]];
    kite.windows(2).for_each(|side| _ = hand.drag(side, 500));
    let wave = |step: i32| [400 + 7 * step, 740 - 5 * step + (22.0 * libm::sin(f64::from(step) * TAU / 10.0)) as i32];
    hand.touch([260, 36]).drag(&Vec::from_iter((0..=25).map(wave)), 90).put_pen_away();
    hand.text("A VISITOR").key("END");
}

pub(crate) fn duel(hand: &mut Demonstration) {
    let [thrust, left, fire, right] = ["PF6", "PF11", "PF12", "PF13"];
    for turn in [left, right, left] {
        hand.repeat(turn, 6, 90).repeat(fire, 5, 300).repeat(thrust, 2, 200).wait(1200);
    }
}

pub(crate) fn the_box(hand: &mut Demonstration) {
    hand.touch([600, 400]).wait(1200).key("PF0").wait(800).touch([400, 600]).put_pen_away().wait(1200);
    hand.text("OPEN").key("END");
}

/// A line and a circle in the empty corner, and then the circle moved on to the line's end.
pub(crate) fn drafting(hand: &mut Demonstration) {
    hand.drag(&[[-1200, -1200], [-300, -800]], 1000);
    hand.touch([-1650, 640]).drag(&[[-1000, -750], [-780, -750]], 900);
    hand.touch([1650, 640]).drag(&[[-780, -750], [-80, -800]], 1000).touch([656, -1652]).put_pen_away();
}

pub(crate) fn airliner(hand: &mut Demonstration) {
    let over: [Point; 6] = [[0, 1200], [0, 800], [0, 300], [550, 400], [950, -100], [1400, -300]];
    hand.drag(&over, 1000).put_pen_away();
    ["K4", "K5"].into_iter().for_each(|layer| _ = hand.key(layer).wait(1500));
    hand.touch([-1080, 946]).put_pen_away().wait(1500);
}

/// Throws the adder's switches, and adds a lamp that shows a half sum.
pub(crate) fn logic(hand: &mut Demonstration) {
    hand.touch([96, 672]).wait(1000).touch([96, 832]).wait(1000);
    hand.drag(&[[883, 78], [832, 624]], 1000).drag(&[[410, 816], [774, 624]], 1000);
    hand.touch([832, 624]).put_pen_away().text("HALF");
}

/// Gives O a bar, and types with it.
pub(crate) fn characters(hand: &mut Demonstration) {
    hand.touch([152, 890]).touch([278, 470]).touch([434, 470]).put_pen_away().wait(500);
    hand.text("GOOD OLD ROBOT");
}

/// Clears the figure, draws a leaf, and changes the number of arms.
pub(crate) fn kaleidoscope(hand: &mut Demonstration) {
    let leaf = |step: i32| {
        let turn = f64::from(step) * TAU / 24.0;
        [760.0 - 190.0 * libm::cos(turn), 512.0 + 70.0 * libm::sin(turn) + 60.0 * libm::sin(2.0 * turn)]
            .map(|it| it as i32)
    };
    hand.touch([60, 33]).drag(&Vec::from_iter((0..=24).map(leaf)), 160).put_pen_away();
    ["3", "5", "8"].into_iter().for_each(|arms| _ = hand.wait(1000).key(arms));
}

pub(crate) fn invoice(hand: &mut Demonstration) {
    let entries = ["Stationery & Co.", "4 Market Street", "", "", "", "3", "Paper, 500 sheets", "9.90", "x"];
    entries.into_iter().for_each(|entry| _ = hand.text(entry).key("START1"));
    hand.wait(1800).key("START1").key("START1").text("Thank you").key("START1");
}

pub(crate) fn memories(hand: &mut Demonstration) {
    let give = |hand: &mut Demonstration, command: &str, [line, position, length]: [u8; 3], ms| {
        hand.send("give", json!({"command": command, "line": line, "position": position, "length": length})).wait(ms);
    };
    give(hand, "dis", [6, 10, 22], 3000);
    give(hand, "next_page", [0; 3], 3000);
    give(hand, "bbs", [0; 3], 3000);
    give(hand, "del", [6, 10, 22], 3000);
    give(hand, "put", [11, 8, 12], 1000);
    hand.text("20 ribbons").key("START1").wait(1000);
    give(hand, "dis", [13, 10, 22], 1000);
}
