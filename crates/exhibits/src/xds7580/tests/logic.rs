use serde_json::{Value, json};

use super::{Point, Visitor};

// The menu.
const SWITCH: Point = [46, 78];
const AND: Point = [232, 78];
const NOT: Point = [418, 22];
const LAMP: Point = [883, 78];
const DELETE: Point = [976, 78];

impl Visitor {
    fn with_circuit(parts: Value) -> Self {
        let mut visitor = Self::at("logic");
        visitor.call("set_circuit", json!({"parts": parts}));
        visitor.wait(100);
        visitor
    }

    /// One field of every part.
    fn parts(&mut self, field: &str) -> Value {
        self.call("circuit", json!({}))["parts"].as_array().unwrap().iter().map(|part| part[field].clone()).collect()
    }

    fn is_high(&mut self, part: usize) -> bool {
        self.parts("high")[part] == true
    }

    /// The level of the vector that ends at `at`.
    fn level(&mut self, at: Point) -> Value {
        self.drawn().into_iter().find(|element| element["to"] == json!(at)).unwrap()["level"].take()
    }
}

fn switch_and_lamp() -> Visitor {
    Visitor::with_circuit(
        json!([{"kind": "switch", "at": [208, 496]}, {"kind": "lamp", "at": [720, 496], "inputs": [0]}]),
    )
}

#[test]
fn a_visitor_builds_wires_and_works_two_gates() {
    let mut visitor = Visitor::at("logic");
    visitor.keys(&["RESET"]);
    for (tool, at) in [(SWITCH, [128, 640]), (SWITCH, [128, 480]), (NOT, [624, 560])] {
        visitor.shoot(tool);
        visitor.shoot(at);
    }
    visitor.drag(AND, [400, 560]);
    visitor.drag(LAMP, [848, 560]);
    assert_eq!(visitor.parts("kind"), json!(["switch", "switch", "not", "and", "lamp"]));
    assert_eq!(visitor.parts("at"), json!([[128, 640], [128, 480], [624, 560], [400, 560], [848, 560]]));

    // By two shots and by dragging, from either end.
    [[186, 640], [342, 576], [342, 544], [186, 480]].into_iter().for_each(|pin| visitor.shoot(pin));
    visitor.drag([458, 560], [566, 560]);
    visitor.drag([790, 560], [682, 560]);
    assert_eq!(visitor.parts("inputs"), json!([[], [], [3], [0, 1], [2]]));

    for (switch, lit) in [([128, 640], true), ([128, 480], false), ([128, 640], true), ([128, 480], true)] {
        visitor.shoot(switch);
        assert_eq!(visitor.level([784, 560]), if lit { "bright" } else { "normal" });
    }
}

#[test]
fn each_gate_has_its_truth_table() {
    for (kind, outputs) in [("and", 0b1000), ("or", 0b1110), ("nand", 0b0111), ("nor", 0b0001), ("xor", 0b0110)] {
        for inputs in 0..4 {
            let mut visitor = Visitor::with_circuit(json!([
                {"kind": "switch", "at": [128, 640], "high": inputs & 1 != 0},
                {"kind": "switch", "at": [128, 480], "high": inputs & 2 != 0},
                {"kind": kind, "at": [400, 560], "inputs": [0, 1]},
            ]));
            assert_eq!(visitor.is_high(2), outputs >> inputs & 1 == 1, "{kind} {inputs:02b}");
        }
    }
}

#[test]
fn a_switch_is_thrown_once_by_each_press_however_short_or_long() {
    let mut visitor = switch_and_lamp();
    visitor.gun([208, 496], true);
    for _ in 0..10 {
        visitor.wait(100);
        assert!(visitor.is_high(0));
    }
    visitor.gun([208, 496], false);
    for expected in [false, true].repeat(8) {
        visitor.wait(53);
        visitor.gun([208, 496], true);
        visitor.gun([208, 496], false);
        visitor.wait(101);
        assert_eq!(visitor.is_high(0), expected);
    }
}

#[test]
fn dragging_moves_a_switch_without_throwing_it_and_undo_puts_it_back() {
    let mut visitor = switch_and_lamp();
    visitor.drag([208, 496], [320, 800]);
    assert_eq!((visitor.parts("at")[0].clone(), visitor.is_high(0)), (json!([320, 800]), false));
    visitor.keys(&["INT2"]);
    assert_eq!(visitor.parts("at")[0], json!([208, 496]));
}

#[test]
fn a_part_stays_on_the_sheet_and_off_the_others() {
    let mut visitor = switch_and_lamp();
    visitor.drag([208, 496], [720, 520]);
    assert_eq!(visitor.parts("at")[0], json!([720, 592]));
    visitor.drag([720, 592], [2, 1020]);
    assert_eq!(visitor.parts("at")[0], json!([80, 880]));
}

#[test]
fn the_keyboard_names_moves_and_deletes_the_part_last_shot() {
    let mut visitor = switch_and_lamp();
    visitor.shoot([720, 496]);
    visitor.keys(&["o", "u", "x", "BS", "t", "UP", "LEFT"]);
    assert_eq!((visitor.parts("at")[1].clone(), visitor.text().contains("OUT")), (json!([704, 512]), true));
    visitor.keys(&["DEL"]);
    assert_eq!(visitor.parts("kind"), json!(["switch"]));
}

#[test]
fn delete_takes_wires_and_parts() {
    let mut visitor = switch_and_lamp();
    visitor.shoot(DELETE);
    visitor.shoot([460, 500]);
    assert_eq!(visitor.parts("inputs"), json!([[], [null]]));
    visitor.keys(&["INT2"]);
    visitor.shoot([208, 496]);
    assert_eq!(visitor.parts("inputs"), json!([[null]]));
}

#[test]
fn a_wire_can_branch_from_a_wire_and_never_joins_two_outputs() {
    let mut visitor = Visitor::with_circuit(json!([
        {"kind": "switch", "at": [208, 496]},
        {"kind": "lamp", "at": [720, 496], "inputs": [0]},
        {"kind": "lamp", "at": [720, 304]},
        {"kind": "switch", "at": [208, 304]},
    ]));
    visitor.drag([460, 496], [720, 304]);
    visitor.drag([266, 304], [266, 496]);
    assert_eq!(visitor.parts("inputs"), json!([[], [0], [0], []]));
    assert!(visitor.text().contains("JOINSANOUTPUT"));
}

#[test]
fn the_examples_refresh_at_60_hz_and_a_stored_circuit_joins_them() {
    let mut visitor = switch_and_lamp();
    visitor.keys(&["STORE", "FS4"]);
    for title in ["FULLADDER", "COUNTER", "LATCH", "XORFROMNANDS", "CIRCUIT5"] {
        visitor.keys(&["INT1"]);
        assert!(visitor.text().contains(title));
        assert_eq!(visitor.refresh_rate(), 60.0, "{title}");
        let circuit = visitor.call("circuit", json!({}));
        visitor.call("set_circuit", circuit);
    }
    visitor.keys(&["FS16"]);
    assert!(visitor.refresh_rate() > 100.0);
}

#[test]
fn the_adder_adds() {
    let mut visitor = Visitor::at("logic");
    for shot in [[96, 672], [96, 832], [96, 672], [96, 832]] {
        visitor.shoot(shot);
        for _ in 0..2 {
            // Half a period of the clock, which is then stopped while the gates settle.
            visitor.wait(700);
            visitor.keys(&["FS1"]);
            let [a, b, c, sum, carry] = [0, 1, 2, 8, 9].map(|part| u8::from(visitor.is_high(part)));
            assert_eq!(a + b + c, sum + 2 * carry);
            visitor.keys(&["FS1"]);
        }
    }
}

#[test]
fn the_counter_counts_and_the_latch_remembers() {
    let mut visitor = Visitor::at("logic");
    visitor.keys(&["INT1"]);
    visitor.wait(400);
    for expected in [0, 1, 2, 3, 4, 5, 6, 7, 0] {
        assert_eq!((0..3).map(|bit| u8::from(visitor.is_high(6 + bit)) << bit).sum::<u8>(), expected);
        visitor.wait(1600);
    }
    visitor.keys(&["INT1"]);
    for (switch, q) in [([160, 432], true), ([160, 704], false), ([160, 704], false), ([160, 432], true)] {
        visitor.shoot(switch);
        assert_eq!([visitor.is_high(4), visitor.is_high(5)], [q, !q]);
    }
}

#[test]
fn slow_gates_show_a_signal_on_its_way() {
    let mut visitor = switch_and_lamp();
    visitor.keys(&["FS3"]);
    visitor.shoot([208, 496]);
    assert_eq!(visitor.parts("high"), json!([true, false]));
    visitor.wait(400);
    assert_eq!(visitor.parts("high"), json!([true, true]));
}

#[test]
fn the_fullest_sheet_is_drawn_whole() {
    let place = |n: i32| [80 + 144 * (n % 7), 208 + 112 * (n / 7)];
    let gate =
        |n| json!({"kind": "xor", "at": place(n), "name": "ABCDEF", "inputs": [(n * 7 + 3) % 40, (n * 11 + 20) % 40]});
    let mut visitor = Visitor::with_circuit((0..40).map(gate).collect());
    let drawn = visitor.drawn();
    for [x, y] in (0..40).map(place) {
        assert!([16, -16].iter().all(|dy| drawn.iter().any(|element| element["to"] == json!([x - 64, y + dy]))));
    }
    visitor.shoot(LAMP);
    visitor.shoot([944, 880]);
    assert!(visitor.text().contains("SHEETISFULL"));
}

#[test]
fn a_bad_circuit_is_refused_by_name_and_changes_nothing() {
    let mut visitor = switch_and_lamp();
    let before = visitor.call("circuit", json!({}));
    for (part, cause) in [
        (json!({"kind": "not", "at": [i32::MIN, 500]}), "grid"),
        (json!({"kind": "not", "at": [208, 496], "inputs": [1]}), "no part 1"),
        (json!({"kind": "lamp", "at": [208, 496], "inputs": [0]}), "with an output"),
        (json!({"kind": "not", "at": [208, 496], "inputs": [0, 0]}), "inputs"),
        (json!({"kind": "not", "at": [208, 496], "name": "é"}), "cannot draw"),
        (json!({"kind": "valve", "at": [208, 496]}), "valve"),
    ] {
        let refusal = visitor.0.call("set_circuit", json!({"parts": [part]})).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
    assert_eq!(visitor.call("circuit", json!({})), before);
}

#[test]
fn a_finger_that_lands_well_beside_a_pin_still_wires_it() {
    // The tips are at 272, 496 and 656, 496. On a phone, 80 units are 27 pixels.
    for [dx, dy] in [[80, 0], [0, 80], [60, -80]] {
        let mut visitor =
            Visitor::with_circuit(json!([{"kind": "switch", "at": [208, 496]}, {"kind": "lamp", "at": [720, 496]}]));
        visitor.shoot([272 + dx, 496 + dy]);
        visitor.shoot([656 - dx, 496 + dy]);
        assert_eq!(visitor.parts("inputs"), json!([[], [0]]), "{dx}, {dy}");
    }
}
