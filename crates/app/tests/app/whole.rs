//! Whatever happens to a machine, its work is whole. The work is read from the tube or the device, not from what is saved.

use std::collections::BTreeSet;

use app::Mode;
use beam::{Dark, Time};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::rig::{Disk, Page, Rig};

const SEEDS: u64 = 3;
const ROUNDS: usize = 14;

struct Bench {
    exhibit: &'static str,
    disk: Disk,
    rig: Rig,
    page: Page,
    rng: Rng,
}

impl Bench {
    fn new(exhibit: &'static str, disk: Disk, rng: Rng) -> Self {
        Self::on(Rig::with(exhibit, Mode::Workbench, &disk), exhibit, disk, rng)
    }

    fn on(mut rig: Rig, exhibit: &'static str, disk: Disk, rng: Rng) -> Self {
        let page = rig.join(json!({"viewer": "user"}));
        rig.pass(600);
        Self { exhibit, disk, rig, page, rng }
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.rig.call(&self.page, method, params)
    }

    fn keys(&mut self, keys: &str) {
        self.rig.keys(&self.page, keys.split(' '));
    }

    /// Something that a user would do. It may be left unfinished.
    fn edit(&mut self) {
        let (kind, letter, digit) = (self.rng.u8(..6), self.rng.uppercase(), self.rng.u8(1..10));
        let [a, b] = [(); 2].map(|()| [self.rng.i32(200..800), self.rng.i32(300..800)]);
        match (self.exhibit, kind) {
            ("drafting", _) => {
                let [a, b] = [a, b].map(|[x, y]| format!("{},{}", x / 8, y / 8 + 1000 * i32::from(x == b[0])));
                let lines = match kind {
                    0 | 1 => vec!["line", &a, &b],
                    2 => vec!["poly", &a, &b, "@5,7"],
                    3 => vec!["note", &a],
                    4 => vec!["dot", &a, "all", "move", "@1,2"],
                    _ => vec!["new", "circle", &a, "9"],
                };
                self.call("draft_press", json!({"button": "PICK"}));
                lines.iter().for_each(|text| _ = self.call("draft_type", json!({"text": text})));
                self.call("draft_type", json!({"text": format!("{letter}{digit}"), "enter": false}));
            }
            ("sketch", 0..3) => self.rig.drag(&self.page, a, b),
            ("sketch", 3) => self.keys("PF8"),
            ("sketch", _) => self.keys(&format!("{letter} {digit}")),
            ("logic", 0..3) => self.rig.drag(&self.page, [120 + 90 * i32::from(kind), 70], a),
            ("logic", 3) => self.keys("STORE"),
            ("logic", _) => self.keys(if kind == 4 { "RESET" } else { "INT1" }),
            ("characters", 0) => self.keys("STORE"),
            ("characters", _) => self.keys(&format!("{letter} INT1")),
            (_, 0 | 1) => self.keys(&format!("START1 {digit}")),
            _ => self.keys(&format!("{digit} START1")),
        }
        self.rig.pass(300);
    }

    /// What there is to see, once whatever is unfinished has been accepted on a copy of the machine.
    fn seen(&mut self) -> Value {
        let mut copy = link::Session::new(self.rig.running.session().machine().clone(), link::Clock::Stepped);
        let mut call = |method, params| copy.call(method, params).unwrap();
        match self.exhibit {
            "drafting" => {
                call("draft_press", json!({"button": "PICK"}));
                call("draft_list", json!({}))
            }
            "sketch" => {
                let listing = call("listing", json!({}));
                let is_label = |line: &&Value| line["text"].as_str().unwrap().starts_with("DRAWING ");
                let drawing = listing["lines"].as_array().unwrap().iter().find(is_label).unwrap()["address"].as_u64();
                call("trace", json!({"on": true}));
                let drawn = call("run", json!({"us": 100_000}))["drawn"].take();
                let is_work =
                    |it: &&Value| it["address"].as_u64() >= drawing || (it["kind"] == "char" && it["to"][1] == 1000);
                let shape = |it: &Value| json!([it["from"], it["to"], it["code"]]).to_string();
                json!(drawn.as_array().unwrap().iter().filter(is_work).map(shape).collect::<BTreeSet<_>>())
            }
            "logic" => {
                // Round the store, so that what is in it counts too.
                let mut design = || {
                    let mut circuit = call("circuit", json!({}));
                    circuit["parts"].as_array_mut().unwrap().iter_mut().for_each(|part| part["high"] = Value::Null);
                    call("key", json!({"key": "INT1"}));
                    call("run", json!({"us": 30_000}));
                    circuit.to_string()
                };
                json!([json!(design()), json!((0..16).map(|_| design()).collect::<BTreeSet<_>>())])
            }
            "characters" => call("read_memory", json!({"address": 0, "count": 64})),
            _ => {
                // Start key 2 takes the entry and goes back, and so never books the invoice.
                call("key", json!({"key": "START2"}));
                call("run", json!({"us": 50_000}));
                json!(call("screen", json!({}))["lines"].as_array().unwrap()[..11])
            }
        }
    }

    /// Undoes and redoes, and says whether the undo changed anything.
    fn undo_and_redo(&mut self) -> bool {
        let before = self.seen();
        let mut press = |drafting, keys: [&str; 3]| {
            match self.exhibit {
                "drafting" => _ = self.rig.ask(&self.page, "draft_press", json!({"button": drafting})),
                "sketch" => self.keys(keys[0]),
                "logic" => self.keys(keys[1]),
                "characters" => self.keys(keys[2]),
                _ => {}
            }
            self.seen()
        };
        let changed = press("UNDO", ["PF7", "INT2", "FS1"]) != before;
        press("REDO", ["PF10", "FS6", "FS2"]);
        changed
    }

    /// A second person goes back in the debugger.
    fn rewind(&mut self) -> Page {
        let (other, back_ms) = (self.rig.join(json!({"viewer": "other"})), self.rng.u64(1..3_000));
        let t_us = self.rig.now_ms().saturating_sub(back_ms).max(400) * 1000;
        self.rig.call(&other, "seek", json!({"t_us": t_us}));
        self.rig.ask(&other, "step", json!({"count": -3}));
        other
    }

    fn start_again(self) -> Self {
        let mut next = Self::new(self.exhibit, self.disk, self.rng);
        assert!(!next.undo_and_redo(), "{}: UNDO takes back the start", next.exhibit);
        next
    }

    /// Records an edit, and checks that the recording makes the same work.
    fn record(&mut self) {
        self.edit();
        let recording = self.call("record", json!({"on": false}))["recording"].take();
        let rig = Rig::of_file("take.lprec", recording.as_str().unwrap(), &Disk::default());
        let mut replay = Self::on(rig, self.exhibit, Disk::default(), Rng::with_seed(0));
        replay.rig.pass(4_000);
        assert_eq!(replay.seen(), self.seen(), "{}: the recording", self.exhibit);
    }

    fn suffer(mut self, mishap: usize) -> Self {
        match mishap {
            0 => _ = self.undo_and_redo(),
            1 => {
                self.rig.leave(&self.page);
                self.page = self.rig.join(json!({"viewer": "user"}));
            }
            2 => {
                let other = self.rewind();
                self.rig.leave(&other);
            }
            3 => {
                let (before, other) = (self.seen(), self.rewind());
                self.rig.call(&other, "discard_future", json!({}));
                self.rig.leave(&other);
                self.rig.pass(300);
                if self.seen() != before {
                    self.call("recover", json!({}));
                }
            }
            4 | 5 => {
                self.rewind();
                if mishap == 4 {
                    self.rig.running.finish(self.rig.wall).unwrap()
                } else {
                    _ = self.rig.pass(1_200)
                }
                return self.start_again();
            }
            _ => {
                let before = self.seen();
                self.call("restart", json!({}));
                self.rig.pass(600);
                if self.seen() != before {
                    self.call("recover", json!({}));
                }
            }
        }
        self.rig.pass(600);
        self
    }
}

fn is_whole(exhibit: &'static str) {
    let (mut versions, mut undone) = (BTreeSet::new(), 0);
    for seed in 0..SEEDS {
        let mut bench = Bench::new(exhibit, Disk::default(), Rng::with_seed(seed));
        let mut mishaps: Vec<_> = (0..ROUNDS).map(|round| round % 7).collect();
        bench.rng.shuffle(&mut mishaps);
        for (round, mishap) in mishaps.into_iter().enumerate() {
            (0..bench.rng.u8(1..3)).for_each(|_| bench.edit());
            if round % 5 == 2 {
                bench.call("record", json!({"on": true}));
                bench.record();
            }
            let before = bench.seen();
            undone += usize::from(round % 4 == 3 && bench.undo_and_redo());
            bench = bench.suffer(mishap);
            assert_eq!(bench.seen(), before, "{exhibit}, seed {seed}, round {round}, mishap {mishap}");
            versions.insert(before.to_string());
        }
        if seed == 0 {
            // Record on a machine that is too old for it, while someone is looking at its past.
            let session = bench.rig.running.session();
            session.advance(session.now() + Time::from_ms(601_000), &mut Dark);
            bench.call("step", json!({}));
            bench.call("resume", json!({}));
            bench.edit();
            let (before, other) = (bench.seen(), bench.rewind());
            assert_eq!(bench.call("record", json!({"on": true}))["restarted"], true);
            bench.rig.leave(&other);
            bench.rig.pass(600);
            assert_eq!(bench.seen(), before, "{exhibit}: Record");
            assert!(!bench.undo_and_redo());
            bench.record();
        }
    }
    assert!(versions.len() > 2 * ROUNDS, "{exhibit}: only {} edits showed", versions.len());
    assert!(undone > 0 || exhibit == "invoice");
}

#[test]
fn in_drafting() {
    is_whole("drafting");
}

#[test]
fn on_the_sketch_pad() {
    is_whole("sketch");
}

#[test]
fn in_logic() {
    is_whole("logic");
}

#[test]
fn in_characters() {
    is_whole("characters");
}

#[test]
fn on_the_invoice() {
    is_whole("invoice");
}
