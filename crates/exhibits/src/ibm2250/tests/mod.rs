//! Each exhibit is worked as a visitor works it, through the link, and judged by what the beam draws.

mod duel;
mod examples;
mod sketch;

use ibm2250::charset;
use link::{Clock, Options, Session};
use serde_json::{Value, json};

type Point = [f64; 2];

/// How often a mouse reports.
const SAMPLE_MS: u64 = 16;

struct Visitor {
    session: Session,
    console: u8,
    pen: Point,
    /// The events so far.
    events: Vec<Value>,
}

impl Visitor {
    fn at(exhibit: &str) -> Self {
        Self::with(exhibit, &Options::default())
    }

    fn with(exhibit: &str, options: &Options) -> Self {
        let mut session = Session::new(crate::find(exhibit).unwrap().machine(options).unwrap(), Clock::Stepped);
        session.keep_no_history();
        let mut visitor = Self { session, console: 0, pen: [0.0; 2], events: Vec::new() };
        visitor.wait(100);
        visitor
    }

    fn call(&mut self, method: &str, mut params: Value) -> Value {
        params["console"] = self.console.into();
        self.session.call(method, params).unwrap()
    }

    fn wait(&mut self, ms: u64) -> Value {
        let mut result = self.call("run", json!({"us": ms * 1000}));
        self.events.append(result["events"].as_array_mut().unwrap());
        result
    }

    fn count(&self, event: &str) -> usize {
        self.events.iter().filter(|found| found["event"] == event && found["console"] == self.console).count()
    }

    fn lamps(&self) -> Value {
        let mut changes = self.events.iter().filter(|event| event["event"] == "lamps");
        changes.rfind(|event| event["console"] == self.console).unwrap()["lit"].clone()
    }

    fn watch(&mut self, ms: u64) -> Picture {
        self.call("trace", json!({"on": true}));
        let drawn = self.wait(ms)["drawn"].take();
        self.call("trace", json!({"on": false}));
        Picture(
            drawn.as_array().unwrap().iter().filter(|element| element["console"] == self.console).cloned().collect(),
        )
    }

    /// Long enough for every line of writing to be drawn once from its start.
    fn look(&mut self) -> Picture {
        self.watch(60)
    }

    /// Puts the pen somewhere with no way there, as a finger lands.
    fn place(&mut self, [x, y]: Point, switch: bool) {
        self.call("pen", json!({"x": x, "y": y, "switch": switch, "glide_us": 0}));
        self.pen = [x, y];
    }

    /// Moves the pen at `speed` raster units a second.
    fn glide(&mut self, to: Point, speed: f64, switch: bool) {
        let steps = (distance(self.pen, to) / speed * 1000.0 / SAMPLE_MS as f64).ceil();
        for step in 1..=steps as u32 {
            let [x, y] = [0, 1].map(|axis| self.pen[axis] + (to[axis] - self.pen[axis]) * f64::from(step) / steps);
            self.call("pen", json!({"x": x, "y": y, "switch": switch, "glide_us": SAMPLE_MS * 1000}));
            self.wait(SAMPLE_MS);
        }
        self.pen = to;
    }

    fn release(&mut self) {
        self.place(self.pen, false);
        self.wait(250);
    }

    fn click(&mut self, at: Point) {
        self.place(at, true);
        self.release();
    }

    fn press(&mut self, key: &str) {
        self.call("key", json!({"key": key}));
        self.wait(100);
    }

    fn type_text(&mut self, text: &str) {
        text.chars().for_each(|character| self.press(&character.to_string()));
    }
}

/// The lit elements of some refreshes.
struct Picture(Vec<Value>);

impl Picture {
    fn of_kind(&self, kind: &str) -> impl Iterator<Item = &Value> {
        self.0.iter().filter(move |element| element["kind"] == kind)
    }

    /// Each vector once.
    fn lines(&self) -> Vec<[Point; 2]> {
        let mut lines: Vec<_> = self.of_kind("vector").map(|line| [point(&line["from"]), point(&line["to"])]).collect();
        lines.sort_by(|a, b| a.partial_cmp(b).unwrap());
        lines.dedup();
        lines
    }

    fn has_line(&self, from: Point, to: Point, slack: f64) -> bool {
        self.lines().iter().any(|line| distance(line[0], from) <= slack && distance(line[1], to) <= slack)
    }

    /// The characters in the order drawn, with no spaces.
    fn writing(&self) -> String {
        charset::decode_text(&self.of_kind("char").map(|c| c["code"].as_u64().unwrap() as u8).collect::<Vec<_>>())
    }

    fn says(&self, words: &str) -> bool {
        self.writing().contains(&words.replace(' ', ""))
    }

    /// Where the second letter of a word is, the last time that it is drawn below `height`.
    fn find(&self, word: &str, height: f64) -> Point {
        let low = Self(self.of_kind("char").filter(|c| point(&c["from"])[1] < height).cloned().collect());
        point(&low.0[low.writing().rfind(word).unwrap() + 1]["from"])
    }
}

fn point(value: &Value) -> Point {
    [0, 1].map(|axis| value[axis].as_f64().unwrap())
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

#[test]
fn every_exhibit_refreshes_forty_times_a_second() {
    for exhibit in super::EXHIBITS {
        let mut visitor = Visitor::at(exhibit.name);
        for console in 0..exhibit.consoles {
            visitor.console = console as u8;
            let period = visitor.watch(1000);
            let first = period.of_kind("char").next().unwrap();
            let times = period.of_kind("char").filter(|c| c["from"] == first["from"]).count();
            assert!((39..=41).contains(&times), "{}: {times}", exhibit.name);
        }
    }
}

#[test]
fn a_host_program_brings_its_picture_back_after_a_reset() {
    for (exhibit, words) in [("sketch", "SKETCH PAD"), ("duel", "DART"), ("box", "BOX NAME")] {
        let mut visitor = Visitor::at(exhibit);
        visitor.call("reset", json!({}));
        assert!(!visitor.look().says(words), "{exhibit}");
        visitor.wait(600);
        assert!(visitor.look().says(words), "{exhibit}");
    }
}
