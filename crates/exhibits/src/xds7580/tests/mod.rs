//! The exhibits, worked as a visitor would work them.

mod editor;
mod logic;

use link::{Clock, Options, Session};
use serde_json::{Value, json};

use super::{Point, list::between};

struct Visitor(Session);

impl Visitor {
    fn at(exhibit: &str) -> Self {
        Self::with(exhibit, &Options::default())
    }

    fn with(exhibit: &str, options: &Options) -> Self {
        let mut visitor = Self(Session::new(crate::find(exhibit).unwrap().machine(options).unwrap(), Clock::Stepped));
        visitor.wait(100);
        visitor
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.0.call(method, params).unwrap()
    }

    fn wait(&mut self, ms: u64) {
        self.call("run", json!({"us": 1000 * ms}));
        assert_eq!(self.call("panel", json!({}))["error"], Value::Null);
    }

    fn gun(&mut self, [x, y]: Point, trigger: bool) {
        self.call("pen", json!({"x": x, "y": y, "switch": trigger, "glide_us": 0}));
    }

    /// The shortest click there is.
    fn shoot(&mut self, at: Point) {
        self.gun(at, true);
        self.gun(at, false);
        self.wait(250);
    }

    fn drag(&mut self, from: Point, to: Point) {
        self.gun(from, true);
        self.wait(80);
        for step in 1..=20 {
            let [x, y] = between(from, to, step, 20);
            self.call("pen", json!({"x": x, "y": y, "switch": true, "glide_us": 16_000}));
            self.wait(16);
        }
        self.wait(60);
        self.gun(to, false);
        self.wait(250);
    }

    fn keys(&mut self, keys: &[&str]) {
        keys.iter().for_each(|key| _ = self.call("key", json!({"key": key})));
        self.wait(100);
    }

    /// The lit elements of a tenth of a second.
    fn drawn(&mut self) -> Vec<Value> {
        self.call("trace", json!({"on": true}));
        let drawn = self.call("run", json!({"us": 100_000}))["drawn"].take();
        self.call("trace", json!({"on": false}));
        serde_json::from_value(drawn).unwrap()
    }

    /// The characters of a tenth of a second, with no spaces.
    fn text(&mut self) -> String {
        self.drawn().iter().filter_map(|element| xds7580::ebcdic::decode(element["code"].as_u64()? as u8)).collect()
    }

    fn refresh_rate(&mut self) -> f64 {
        (1e6 / self.call("profile", json!({}))["period_us"].as_f64().unwrap()).round()
    }
}

#[test]
fn the_sheet_shows_each_glyph_at_quadruple_size() {
    let mut visitor = Visitor::at("glyphs");
    let drawn = visitor.drawn();
    let mut entries: Vec<_> = drawn[..63].iter().map(|element| element["code"].as_u64().unwrap() & 63).collect();
    entries.sort_unstable();
    assert_eq!(entries, (1..=63).collect::<Vec<_>>());
    assert!(drawn.iter().all(|element| element["scale"] == 4) && visitor.refresh_rate() > 50.0);
}

#[test]
fn the_exhibits_run_on_any_installation_that_has_room() {
    let mut options = Options::with_consoles(3);
    (options.boundary, options.halfwords) = (Some(9), true);
    for (exhibit, text) in [("logic", "FULLADDER"), ("characters", "QUICK")] {
        let mut visitor = Visitor::with(exhibit, &options);
        let drawn = visitor.drawn();
        for console in 0..3 {
            let codes = drawn.iter().filter(|element| element["console"] == console).filter_map(|e| e["code"].as_u64());
            assert!(codes.filter_map(|code| xds7580::ebcdic::decode(code as u8)).collect::<String>().contains(text));
        }
    }
    assert!(!Visitor::with("glyphs", &options).drawn().is_empty());
    options.memory_words = Some(0xA000);
    let refusal = crate::find("logic").unwrap().machine(&options).err().unwrap();
    assert!(refusal.to_string().contains("--memory-words"), "{refusal}");
}

#[test]
fn a_program_starts_its_display_again_after_a_system_reset() {
    let mut visitor = Visitor::at("logic");
    visitor.call("reset", json!({}));
    visitor.wait(50);
    assert!(visitor.text().contains("FULLADDER"));
}

#[test]
fn no_use_of_gun_and_keys_makes_a_list_fail() {
    let keys = [
        "A", "7", " ", "BS", "DEL", "NL", "HOME", "UP", "DOWN", "LEFT", "RIGHT", "INT1", "INT2", "STORE", "FS4", "FS16",
    ];
    let mut seed = 7580_u32;
    let mut random = |below: u32| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) % below
    };
    for exhibit in ["logic", "characters"] {
        let mut visitor = Visitor::at(exhibit);
        for _ in 0..600 {
            let at = [random(1060), if random(5) == 0 { 70 } else { random(1060) }].map(|axis| axis as i32 - 18);
            match random(5) {
                0 => _ = visitor.call("key", json!({"key": keys[random(16) as usize]})),
                turn => visitor.gun(at, turn > 1),
            }
            visitor.wait(random(150).into());
        }
        let log = visitor.call("log", json!({})).to_string();
        assert!(log.contains("light gun hit") && !log.contains("overflow") && !log.contains("memory"));
    }
}
