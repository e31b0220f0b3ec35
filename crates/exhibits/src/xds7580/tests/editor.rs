use serde_json::json;
use xds7580::glyph::STANDARD_TABLE;

use super::Visitor;

/// The middles of the first entry, A, and of the last.
const FIRST: [i32; 2] = [152, 954];
const LAST: [i32; 2] = [872, 826];

/// A point of the enlarged cell, in the raster units of a normal character.
fn cell(x: f32, y: f32) -> [i32; 2] {
    [200 + (26.0 * x) as i32, 236 + (26.0 * y) as i32]
}

impl Visitor {
    fn table(&mut self) -> Vec<u32> {
        serde_json::from_value(self.call("read_memory", json!({"address": 0, "count": 64}))["words"].take()).unwrap()
    }
}

#[test]
fn the_gun_switches_each_of_the_23_bits_on_and_off() {
    #[rustfmt::skip]
    let places = [
        (9.0, 4.5), (3.0, 13.5), (9.0, 0.0), (13.5, -1.5), (12.0, 4.5), (14.2, 8.2), (9.0, 9.0), (6.0, 4.5),
        (3.0, 0.0), (-1.5, -1.5), (0.0, 4.5), (3.0, 9.0), (9.0, 13.5), (3.0, 18.0), (-1.5, 19.5), (0.0, 13.5),
        (-2.2, 9.8), (6.0, 13.5), (9.0, 18.0), (13.5, 19.5), (12.0, 13.5), (14.2, 9.8), (3.0, 4.5),
    ];
    let mut visitor = Visitor::at("characters");
    visitor.shoot(LAST);
    visitor.keys(&["INT1"]);
    for (bit, (x, y)) in places.into_iter().enumerate() {
        for expected in [1 << bit, 0] {
            visitor.shoot(cell(x, y));
            assert_eq!(visitor.table()[63], 1 << 23 | expected, "bit {bit}");
        }
    }
}

#[test]
fn holding_the_trigger_switches_a_stroke_once() {
    let mut visitor = Visitor::at("characters");
    visitor.shoot(FIRST);
    visitor.gun(cell(6.0, 4.5), true);
    visitor.wait(700);
    assert_eq!(visitor.table()[1], 0x9CEC50 | 1 << 7);
    assert!(visitor.text().contains("9CECD0"));
}

#[test]
fn a_shot_at_a_curved_bar_puts_it_out() {
    let mut visitor = Visitor::at("characters");
    visitor.keys(&["P"]);
    visitor.shoot(cell(7.5, 9.0));
    assert_eq!(visitor.table()[0x17], 0xBCAC08 & !(1 << 21));
}

#[test]
fn the_raster_finds_a_glyph_that_has_been_cleared() {
    let mut visitor = Visitor::at("characters");
    visitor.keys(&["HOME", "INT1", "LEFT"]);
    assert!(visitor.text().contains("WORD3F"));
    visitor.shoot(FIRST);
    visitor.keys(&["INT2"]);
    assert_eq!(visitor.table(), STANDARD_TABLE);
}

#[test]
fn the_whole_table_can_be_squared_and_restored() {
    let mut visitor = Visitor::at("characters");
    visitor.keys(&["STORE"]);
    // The two bowls of 8 share a straight bar, and O is a plain box.
    assert_eq!([visitor.table()[0x38], visitor.table()[0x16]], [0x94AD54, 0x94A514]);
    visitor.keys(&["RESET"]);
    assert_eq!(visitor.table(), STANDARD_TABLE);
}

#[test]
fn typing_fills_the_sample_line_and_chooses_the_character() {
    let mut visitor = Visitor::at("characters");
    visitor.keys(&["z", "z", "y", "BS", "π", " "]);
    let text = visitor.text();
    assert!(text.contains("\"ZZπ966090") && text.contains("WORD3B") && !text.contains("QUICK"), "{text}");
}

#[test]
fn the_fullest_glyph_and_sample_still_refresh_at_60_hz() {
    let mut visitor = Visitor::at("characters");
    visitor.keys(&["H"; 20]);
    for glyph in [0xFF_FFFF, 0x80_0000] {
        visitor.call("write_memory", json!({"address": 8, "words": [glyph]}));
        visitor.wait(100);
        assert!(visitor.text().contains(&format!("{glyph:X}")));
        assert_eq!(visitor.refresh_rate(), 60.0);
    }
}
