use link::Options;
use serde_json::json;

use super::{Picture, Point, Visitor, distance, point};
use crate::ibm2250::sketch::PROGRAM;

/// The dots hold the pattern within a raster unit of the pen on each axis.
const SLACK: f64 = 2.0;
/// The light buttons are below this.
const TOOLBAR: f64 = 72.0;
/// Raster units a second: 7 inches, and 35.
const STEADY: f64 = 600.0;
const HASTY: f64 = 3000.0;

impl Visitor {
    fn with_empty_pad() -> Self {
        let mut visitor = Self::at("sketch");
        visitor.touch("CLEAR");
        visitor
    }

    fn touch(&mut self, button: &str) {
        let place = self.look().find(button, TOOLBAR);
        self.click(place);
    }

    /// Presses, and takes a moment to get moving, as a hand does.
    fn begin(&mut self, at: Point) {
        self.place(at, true);
        self.wait(50);
    }

    fn draw(&mut self, path: &[Point], speed: f64) {
        self.begin(path[0]);
        path[1..].iter().for_each(|&to| self.glide(to, speed, true));
        self.release();
    }

    /// The lines inside the frame. The pen is taken away, and the arms of the cross are left out.
    fn drawing(&mut self) -> Vec<[Point; 2]> {
        self.call("pen", json!({}));
        self.wait(60);
        let (picture, arms) = (self.look(), PROGRAM.at("DRAWING"));
        let hosts = picture.0.into_iter().filter(|element| element["address"].as_u64() >= Some(arms.into()));
        Picture(hosts.collect()).lines()
    }

    fn cross(&mut self) -> Point {
        let centre = PROGRAM.at("CENTRE");
        point(&self.look().0.iter().rfind(|element| element["address"] == centre).unwrap()["to"])
    }
}

#[track_caller]
fn assert_drawing(visitor: &mut Visitor, expected: &[[Point; 2]]) {
    let lines = visitor.drawing();
    let found = |ends: &[Point; 2]| lines.iter().any(|line| (0..2).all(|end| distance(line[end], ends[end]) <= SLACK));
    assert!(lines.len() == expected.len() && expected.iter().all(found), "{lines:?} should be {expected:?}");
}

#[test]
fn the_buffer_tracks_and_stretches_the_line_with_no_word_to_the_host() {
    let mut visitor = Visitor::at("sketch");
    let start = [300.0, 880.0];
    visitor.begin(start);
    for tip in [[900.0, 850.0], [500.0, 150.0], [60.0, 500.0]] {
        visitor.glide(tip, STEADY, true);
        visitor.wait(50);
        assert!(visitor.look().has_line(start, tip, SLACK));
        assert!(distance(visitor.cross(), tip) <= SLACK);
    }
    assert_eq!(visitor.count("interrupt"), 0);
    visitor.release();
    assert_eq!(visitor.count("interrupt"), 1);
}

#[test]
fn a_line_starts_wherever_the_pen_lands_and_ends_where_it_is_lifted() {
    for (index, speed) in (0..24).zip([STEADY, HASTY].into_iter().cycle()) {
        let scattered = |n: u32| [20 + n * 389 % 980, 90 + n * 241 % 830].map(f64::from);
        let (mut visitor, ends) = (Visitor::with_empty_pad(), [scattered(index), scattered(index + 7)]);
        visitor.draw(&ends, speed);
        assert_drawing(&mut visitor, &[ends]);
    }
}

#[test]
fn the_cross_follows_a_pen_that_only_brushes_it() {
    let mut visitor = Visitor::with_empty_pad();
    visitor.click([500.0, 500.0]);
    visitor.drawing();
    visitor.place([400.0, 500.0], false);
    visitor.glide([520.0, 500.0], 200.0, false);
    visitor.glide([200.0, 800.0], HASTY, false);
    visitor.wait(50);
    assert!(distance(visitor.cross(), [200.0, 800.0]) <= SLACK);
    assert_drawing(&mut visitor, &[]);
}

#[test]
fn a_pen_that_jumps_is_found_again() {
    let mut visitor = Visitor::with_empty_pad();
    visitor.begin([100.0, 100.0]);
    visitor.place([900.0, 800.0], true);
    visitor.release();
    assert_drawing(&mut visitor, &[[[100.0, 100.0], [900.0, 800.0]]]);
}

#[test]
fn lines_that_nearly_meet_do_meet() {
    let mut visitor = Visitor::with_empty_pad();
    visitor.draw(&[[100.0, 300.0], [400.0, 300.0]], HASTY);
    visitor.draw(&[[404.0, 304.0], [600.0, 700.0]], HASTY);
    let lines = visitor.drawing();
    assert_eq!(lines[0][1], lines[1][0]);
}

#[test]
fn the_eraser_takes_the_line_under_the_pen_or_just_beside_it_and_undo_brings_it_back() {
    let lines = [300.0, 500.0, 700.0].map(|y| [[200.0, y], [800.0, y]]);
    let mut visitor = Visitor::with_empty_pad();
    lines.iter().for_each(|line| visitor.draw(line, HASTY));
    visitor.touch("ERASE");
    visitor.click([500.0, 400.0]);
    assert_drawing(&mut visitor, &lines);
    visitor.click([500.0, 500.0]);
    assert_drawing(&mut visitor, &[lines[0], lines[2]]);
    visitor.click([500.0, 715.0]);
    assert_drawing(&mut visitor, &[lines[0]]);
    visitor.touch("UNDO");
    visitor.press("PF7");
    assert_drawing(&mut visitor, &lines);
}

#[test]
fn freehand_keeps_to_the_pens_path_and_is_erased_as_one_figure() {
    let circle: Vec<Point> = (0..=60)
        .map(|n| f64::from(n * 6).to_radians().sin_cos())
        .map(|(sine, cosine)| [500.0 + 200.0 * cosine, 500.0 + 200.0 * sine])
        .collect();
    let mut visitor = Visitor::with_empty_pad();
    visitor.touch("FREEHAND");
    visitor.draw(&circle, STEADY);
    let lines = visitor.drawing();
    assert!(lines.concat().iter().all(|&end| (distance(end, [500.0; 2]) - 200.0).abs() <= SLACK), "{lines:?}");
    let length: f64 = lines.iter().map(|line| distance(line[0], line[1])).sum();
    assert!((length / (400.0 * std::f64::consts::PI) - 1.0).abs() < 0.02, "{length}");
    visitor.press("PF6");
    visitor.click([300.0, 500.0]);
    assert_drawing(&mut visitor, &[]);
}

#[test]
fn a_line_that_is_dragged_over_a_light_button_does_not_press_it() {
    let mut visitor = Visitor::with_empty_pad();
    let reset = visitor.look().find("RESET", TOOLBAR);
    visitor.begin([500.0, 500.0]);
    visitor.glide(reset, HASTY, true);
    visitor.wait(200);
    visitor.glide([200.0, 600.0], HASTY, true);
    visitor.release();
    assert_drawing(&mut visitor, &[[[500.0, 500.0], [200.0, 600.0]]]);
}

#[test]
fn a_name_is_typed_into_the_buffer_and_read_at_end() {
    let mut visitor = Visitor::at("sketch");
    visitor.type_text("ada l");
    assert!(visitor.look().says("NAME ADA L"));
    assert_eq!(visitor.count("interrupt"), 0);
    visitor.press("END");
    assert!(visitor.look().says("SIGNED: ADA L"));
    visitor.press("CANCEL");
    assert!(!visitor.look().says("ADA"));
}

#[test]
fn reset_brings_back_the_bridge_and_the_lamps_show_what_can_be_done() {
    let mut visitor = Visitor::at("sketch");
    let bridge = visitor.drawing();
    assert_eq!(visitor.lamps(), json!([5, 6, 8, 9]));
    visitor.press("PF8");
    assert_drawing(&mut visitor, &[]);
    assert_eq!(visitor.lamps(), json!([5, 6, 7, 8, 9]));
    visitor.touch("RESET");
    assert_eq!(visitor.drawing(), bridge);
}

#[test]
fn it_works_at_the_end_of_the_longest_cable() {
    let mut options = Options::with_consoles(4);
    options.cable_feet = Some(2000);
    let mut visitor = Visitor::with("sketch", &options);
    visitor.press("PF8");
    let ends = [[150.0, 150.0], [850.0, 700.0]];
    visitor.draw(&ends, STEADY);
    assert_drawing(&mut visitor, &[ends]);
}

#[test]
fn a_press_that_just_misses_a_light_button_works_it_with_every_tool() {
    for tool in ["LINE", "FREEHAND", "ERASE"] {
        let mut visitor = Visitor::at("sketch");
        visitor.touch(tool);
        let [x, y] = visitor.look().find("CLEAR", TOOLBAR);
        visitor.click([x, y - 26.0]);
        assert_drawing(&mut visitor, &[]);
    }
}

#[test]
fn a_pen_that_leaves_the_grid_is_searched_for_only_now_and_then_and_found_when_it_is_back() {
    let mut visitor = Visitor::with_empty_pad();
    visitor.begin([500.0, 500.0]);
    visitor.glide([1200.0, 500.0], HASTY, true);
    let is_first_row = |line: &&serde_json::Value| point(&line["from"])[1] == 1018.0;
    assert_eq!(visitor.watch(1050).of_kind("vector").filter(is_first_row).count(), 2);
    visitor.place([800.0, 300.0], true);
    visitor.wait(600);
    visitor.release();
    assert_drawing(&mut visitor, &[[[500.0, 500.0], [800.0, 300.0]]]);
}

#[test]
fn a_full_pad_says_so_and_loses_nothing() {
    let mut visitor = Visitor::at("sketch");
    visitor.touch("FREEHAND");
    visitor.begin([100.0, 900.0]);
    for turn in 0..300 {
        visitor.glide([100.0 + f64::from(turn % 2) * 800.0, 900.0 - f64::from(turn) * 2.0], HASTY, true);
    }
    visitor.release();
    assert!(visitor.watch(200).says("THE PAD IS FULL"));
    assert_eq!(visitor.count("alarm"), 1);
    visitor.press("PF7");
    assert_eq!(visitor.drawing(), Visitor::at("sketch").drawing());
}

#[test]
fn no_fumbling_leaves_it_stuck() {
    for mut seed in 1..=8_u64 {
        let mut below = |limit: u64| {
            seed = seed * 48271 % 2_147_483_647;
            seed % limit
        };
        let mut visitor = Visitor::at("sketch");
        for _ in 0..150 {
            let [x, y] = [below(1100) as f64 - 40.0, (below(1100) as f64 - 40.0) / (1 + below(3) / 2 * 14) as f64];
            let (method, params) = match below(10) {
                0 => ("key", json!({"key": format!("PF{}", 3 + below(7))})),
                1 => ("key", json!({"key": (["END", "CANCEL", "JUMP", "BACKSPACE", "Q"][below(5) as usize])})),
                2 => ("pen", json!({})),
                3 => ("pen", json!({"x": x, "y": y, "switch": below(2) == 0})),
                _ => ("pen", json!({"x": x, "y": y, "switch": below(3) > 0, "glide_us": below(80_000)})),
            };
            visitor.call(method, params);
            visitor.wait(below(90));
        }
        visitor.call("pen", json!({}));
        visitor.wait(200);
        ["LINE", "CLEAR"].into_iter().for_each(|button| visitor.touch(button));
        let ends = [[700.0, 200.0], [300.0, 600.0]];
        visitor.draw(&ends, HASTY);
        assert_drawing(&mut visitor, &[ends]);
    }
}

fn saved(visitor: &mut Visitor) -> serde_json::Value {
    visitor.call("save_work", json!({}))["text"].as_str().unwrap().parse().unwrap()
}

#[test]
fn rubout_takes_a_letter_away_with_the_hardwares_keys() {
    for (keys, name) in [
        ("ANNAA<", "ANNA"),
        ("AB<<<<C", "C"),
        ("ANNA!<E", "ANNE"),
        ("ANNNA L←←←<", "ANNA L"),
        ("ANNNA←<X", "ANNX"),
        ("AB←←<", "AB"),
        ("ABCDEFGHIJKLMNOPQRST<<", "ABCDEFGHIJKLMNOPQR"),
        ("ABCDEFGHIJKLMNOPQRST←←<x", "ABCDEFGHIJKLMNOPXST"),
    ] {
        let mut visitor = Visitor::at("sketch");
        for key in keys.chars() {
            let named = [('<', "RUBOUT"), ('←', "BACKSPACE"), ('!', "END")].into_iter().find(|named| named.0 == key);
            visitor.call("key", json!({"key": named.map_or(key.to_string(), |named| named.1.into())}));
        }
        visitor.wait(1500);
        assert_eq!(saved(&mut visitor)["name"], name, "{keys}");
    }
}

#[test]
fn reset_takes_the_name_too_and_undo_brings_it_back() {
    let mut visitor = Visitor::with_empty_pad();
    visitor.type_text("ADA");
    let mine = saved(&mut visitor);
    visitor.touch("RESET");
    assert_eq!(saved(&mut visitor), saved(&mut Visitor::at("sketch")));
    visitor.touch("UNDO");
    assert_eq!(saved(&mut visitor), mine);
    // An ordinary step leaves what has been typed since.
    visitor.type_text("M");
    visitor.touch("UNDO");
    assert_eq!(saved(&mut visitor)["name"], "ADAM");
}

#[test]
fn lines_end_at_the_frame() {
    let mut visitor = Visitor::with_empty_pad();
    visitor.draw(&[[300.0, 272.0], [540.0, 32.0]], STEADY);
    visitor.draw(&[[600.0, 1000.0], [600.0, 800.0]], STEADY);
    visitor.draw(&[[700.0, 960.0], [900.0, 970.0]], STEADY);
    assert_drawing(&mut visitor, &[[[300.0, 272.0], [500.0, 72.0]], [[600.0, 932.0], [600.0, 800.0]]]);
    visitor.touch("FREEHAND");
    visitor.draw(&[[700.0, 200.0], [750.0, 20.0], [900.0, 20.0], [950.0, 200.0]], STEADY);
    let lowest = visitor.drawing().as_flattened().iter().map(|end| end[1]).fold(f64::MAX, f64::min);
    assert_eq!(lowest, TOOLBAR);
}
