//! The invoice, filled in through the link. The sums are worked out by hand.

use link::{Clock, Options, Session};
use serde_json::{Value, json};

struct Desk(Session);

impl Desk {
    fn new() -> Self {
        Self::with(&Options::default())
    }

    fn with(options: &Options) -> Self {
        let mut desk = Self(Session::new(crate::find("invoice").unwrap().machine(options).unwrap(), Clock::Stepped));
        desk.press("");
        desk
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.0.call(method, params).unwrap()
    }

    /// Types it all ahead, and lets the program catch up.
    fn press(&mut self, keys: &str) {
        for character in keys.chars() {
            let key = match character {
                '↵' => "START1".into(),
                '↰' => "START2".into(),
                '©' => "CORRECT".into(),
                '←' => "SELECT_A".into(),
                '↓' => "SELECT_D".into(),
                '⎚' => "SELECT_F".into(),
                _ => character.to_string(),
            };
            self.call("key", json!({"key": key}));
        }
        self.call("run", json!({"us": 300_000}));
    }

    fn lines(&mut self) -> Vec<String> {
        serde_json::from_value(self.call("screen", Value::Null)["lines"].take()).unwrap()
    }

    fn line(&mut self, number: usize) -> String {
        self.lines()[number - 1].clone()
    }

    fn cursor(&mut self) -> [u8; 2] {
        serde_json::from_value(self.call("screen", Value::Null)["cursor"].take()).unwrap()
    }
}

#[test]
fn a_filled_in_invoice_adds_up() {
    let mut desk = Desk::new();
    assert_eq!((desk.cursor(), &desk.line(12)[..20]), ([2, 4], "Customer's name? * *"));
    desk.press("Ada Lovelace↵London↵↵↵↵3↵Daisy wheel↵19,9↵↵↵Paid↓cash");
    let expected = [
        "◇ INVOICE ◇                     No. 1047",
        "To Ada Lovelace                         ",
        "At London                               ",
        "Qty Article             Price     Amount",
        " 12 Ribbon, black        4.80      57.60",
        "  3 Daisy wheel         19.90      59.70",
        "___ _________________ _______           ",
        "___ _________________ _______           ",
        "Note Paid            Net          117.30",
        "         cash        VAT 13%       15.25",
        "                     Total DM     132.55",
    ];
    assert_eq!(desk.lines()[..11], expected);
}

#[test]
fn the_largest_sums_fit_their_columns() {
    let mut desk = Desk::new();
    desk.press(&format!("↵↵{}99↵", "999↵↵9999.99↵".repeat(4)));
    assert_eq!(&desk.line(8)[22..], "9999.99 9989990.01");
    assert_eq!(&desk.line(9)[21..], "Net     39959960.04");
    assert_eq!(&desk.line(11)[21..], "Total DM79520320.48");
}

#[test]
fn a_message_lies_over_the_form_until_the_number_is_right() {
    for (before, wrong, example) in [
        ("↵↵", "x", "whole number"),
        ("↵↵", "1.5", "whole number"),
        ("↵↵↵↵", "1.234", "9999.99"),
        ("↵↵↵↵", "10000", "9999.99"),
        ("↵↵↵↵", "-1", "9999.99"),
        ("↵↵↵↵", ".", "9999.99"),
    ] {
        let mut desk = Desk::new();
        desk.press(&format!("Somebody{before}"));
        let (form, field) = (desk.lines(), desk.cursor());
        desk.press(&format!("{wrong}↵"));
        assert!(
            desk.line(2).starts_with("To So▒  Please type that again") && desk.line(3).contains(example),
            "{wrong}"
        );
        assert_eq!((&desk.lines()[4..11], desk.cursor()), (&form[4..11], field));
        desk.press("7↵");
        assert_eq!(desk.lines()[..4], form[..4]);
    }
}

#[test]
fn typing_can_be_corrected() {
    let mut desk = Desk::new();
    desk.press("Wrong©Mayer←←←←e↵↵5↵");
    assert_eq!(desk.line(2).trim_end(), "To Meyer");
    assert_eq!(desk.line(5), "  5 Ribbon, black        4.80      24.00");
    desk.press("↰↰↰↰");
    assert_eq!(desk.cursor(), [2, 4]);
    desk.press("↵↵  ↵");
    assert_eq!((&desk.line(11)[30..], desk.cursor()), ("      0.00", [10, 26]));
}

#[test]
fn booking_asks_first_and_then_starts_the_next_invoice() {
    let mut desk = Desk::new();
    desk.press("Somebody↵↵↵↵↵↵↵↵");
    assert!(desk.line(5).contains("▒  Book it at DM      65.09? ▒"), "{}", desk.line(5));
    desk.press("x↰");
    assert_eq!((desk.line(5).as_str(), desk.cursor()), (" 12 Ribbon, black        4.80      57.60", [9, 6]));
    desk.press("↵↵");
    let lines = desk.lines();
    assert!(lines[0].ends_with("No. 1048") && lines[2].starts_with("At ____") && lines[10].ends_with(" 0.00"));
    assert_eq!((&lines[4], desk.cursor()), (&lines[7], [2, 4]));
}

#[test]
fn the_form_comes_back_after_screen_clear_and_after_a_reset() {
    let mut desk = Desk::new();
    let form = desk.lines();
    desk.press("⎚");
    assert_eq!(desk.line(1).trim(), "");
    desk.press("↰");
    assert_eq!(desk.lines()[..11], form[..11]);
    desk.press("Kept↵");
    desk.call("reset", Value::Null);
    desk.press("");
    assert_eq!((&desk.line(2)[..8], &desk.line(12)[17..20]), ("To Kept ", "* *"));
    desk.call("restart", Value::Null);
    desk.press("");
    assert_eq!(desk.lines(), form);
}

#[test]
fn it_reads_the_same_with_the_german_character_set() {
    let mut options = Options::default();
    options.german = true;
    let mut desk = Desk::with(&options);
    assert_eq!(desk.lines(), Desk::new().lines());
    desk.press("Müßig↵");
    assert_eq!(desk.line(2).trim_end(), "To Müßig");
}
