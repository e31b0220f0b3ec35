//! The TA 22's exhibits, worked through the link. The sums are worked out by hand.

use link::{Clock, Options, Session};
use serde_json::{Value, json};

struct Desk(Session);

impl Desk {
    fn new() -> Self {
        Self::with(&Options::default())
    }

    fn with(options: &Options) -> Self {
        Self::at("invoice", options)
    }

    fn at(exhibit: &str, options: &Options) -> Self {
        let mut desk = Self(Session::new(crate::find(exhibit).unwrap().machine(options).unwrap(), Clock::Stepped));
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
                '→' => "SELECT_B".into(),
                '⌫' => "RUBOUT".into(),
                '⇥' => "TAB".into(),
                '↓' => "SELECT_D".into(),
                '⎚' => "SELECT_F".into(),
                _ => character.to_string(),
            };
            self.call("key", json!({"key": key}));
        }
        self.call("run", json!({"us": 600_000}));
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

#[test]
fn what_is_shown_is_what_is_stored() {
    // The keys that reach a field, those typed in it, what it then shows from its first place, and what is stored.
    for (way, typed, place, shown, stored) in [
        ("↵↵↵↵12.50↵↰", "2", 22, "2       ", "   2.00"),
        ("↵↵↵↵12.50↵↰", "→3", 22, "13.50   ", "  13.50"),
        ("↵↵↵↵12.50↵↰", "→→⌫", 22, "1.50    ", "   1.50"),
        ("↵↵↵↵12.50↵↰", "99©", 22, "12.50   ", "  12.50"),
        ("↵↵↵↵12.50↵↰", "→→", 22, "12.50   ", "  12.50"),
        ("↵↵", "1", 0, "1   ", "  1"),
        ("↵↵", "35⌫", 0, "3   ", "  3"),
        ("↵↵", "35⌫⌫⌫⌫7", 0, "7   ", "  7"),
        ("↵↵", "1000⌫", 0, "100 ", "100"),
        ("↵↵↵", "Ink", 4, "Ink    ", "Ink    "),
        ("↵↵↵", "Rubbber←←←⌫", 4, "Rubber ", "Rubber "),
        ("↵↵↵", "⌫", 4, "       ", "_______"),
    ] {
        // As fast as a program can send them, and as a person would.
        for is_slow in [false, true] {
            let mut desk = Desk::new();
            desk.press(way);
            let keys = if is_slow { typed.chars().map(String::from).collect() } else { vec![typed.to_owned()] };
            keys.iter().for_each(|keys| desk.press(keys));
            assert_eq!(&desk.line(5)[place..][..shown.len()], shown, "{typed}");
            let saved = desk.call("save_work", Value::Null)["text"].to_string();
            assert!(saved.contains(&format!("\"{}\\", stored.trim_matches([' ', '_']))), "{typed}: {saved}");
            desk.press("↵");
            assert_eq!(&desk.line(5)[place..][..stored.len()], stored, "{typed}");
        }
    }
}

#[test]
fn a_number_that_is_too_long_is_refused_and_not_cut() {
    for (way, typed, limit) in
        [("↵↵", "1000", "to 999"), ("↵↵↵↵", "1234.567", "to 9999.99"), ("↵↵↵↵↵↵", "100", "to 99 ")]
    {
        let mut desk = Desk::new();
        desk.press(way);
        let (form, field) = (desk.lines(), desk.cursor());
        desk.press(&format!("{typed}↵"));
        assert!(desk.line(3).contains(limit), "{typed}");
        assert_eq!((&desk.lines()[4..11], desk.cursor()), (&form[4..11], field));
    }
}

#[test]
fn an_emptied_line_goes_and_start_2_brings_it_back() {
    let mut desk = Desk::new();
    desk.press("↵↵↵↵↵3↵Ink↵2↵↰↰↰↰↰↰");
    let form = desk.lines();
    desk.press("⌫↵");
    assert_eq!(
        desk.lines()[4..6],
        ["3   Ink                  2.00       6.00", "___ _________________ _______           "]
    );
    assert_eq!((&desk.line(9)[30..], &desk.line(12)[..17]), ("      6.00", "Start 2 undoes it"));
    desk.press("↰");
    assert_eq!((&desk.lines()[..11], desk.cursor()), (&form[..11], [5, 1]));
}

#[test]
fn tab_goes_through_the_form_and_never_books_it() {
    let mut desk = Desk::new();
    desk.press("Ada⇥London⇥");
    assert_eq!((desk.line(3).trim_end(), desk.cursor()), ("At London", [5, 1]));
    desk.press(&"⇥".repeat(12));
    assert!(desk.line(1).ends_with("1047") && desk.line(5).contains("Book it"));
}

#[test]
fn each_command_moves_text_between_the_memories_that_the_manual_names() {
    let mut desk = Desk::at("memories", &Options::default());
    // Line 6 from position 9, in the image memory, the main memory, the submemory and the screen.
    let mut give = |command: &str, line: u8, typed: &str| {
        desk.call("give", json!({"command": command, "line": line, "position": 9, "length": 4}));
        desk.press("");
        desk.press(typed);
        let panel = desk.call("panel", Value::Null);
        let part = |lines: &Value| lines[5].as_str().unwrap().chars().skip(8).take(4).collect::<String>();
        let parts = [&panel["host"]["image"], &panel["main"], &panel["sub"], &panel["lines"]].map(part);
        (parts.join("|"), panel["host"]["given"]["error"].as_str().unwrap_or_default().to_owned())
    };
    for (command, line, typed, memories, error) in [
        ("dis", 6, "", "red |red |▒▒ A|▒▒ A", ""),
        ("next_page", 0, "idle", "Kass|red |▒▒ A|▒▒ A", ""),
        ("bbs", 0, "", "Kass|Kass|▒▒ A|▒▒ A", ""),
        ("del", 6, "", "Kass|Kass|    |Kass", ""),
        ("put", 6, "Bo↵", "Boss|Boss|    |Boss", ""),
        ("dis", 13, "", "Boss|Boss|    |Boss", "DM"),
        ("put", 12, "", "Boss|Boss|    |Boss", "DM"),
        ("too_far", 6, "", "Boss|Boss|    |Boss", "GJ"),
        ("no_such_code", 6, "", "Boss|Boss|    |Boss", "GA"),
        ("close", 0, "", "Boss|    |    |    ", ""),
        ("bbs", 0, "", "Boss|    |    |    ", "DO"),
        ("open", 0, "", "Boss|    |    |    ", ""),
        ("bcz", 6, "", "Boss|Boss|    |Boss", ""),
    ] {
        assert_eq!(give(command, line, typed), (memories.to_owned(), error.to_owned()), "{command}");
    }
}
