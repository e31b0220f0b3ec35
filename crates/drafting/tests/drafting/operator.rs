//! Someone at a console.

use beam::{Capture, Time, Wants};
use drafting::{Document, Program};
use link::{Clock, Device, Host, Machine, Options, Session};
use serde_json::{Value, json};

pub(crate) type Place = [f64; 2];

pub(crate) struct Operator {
    pub(crate) session: Session,
    pub(crate) console: u8,
}

pub(crate) fn place(value: &Value) -> Place {
    serde_json::from_value(value.clone()).unwrap()
}

pub(crate) fn distance(a: Place, b: Place) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

impl Operator {
    /// At the first of three consoles, which alone is signed on, to a blank sheet.
    pub(crate) fn new() -> Self {
        Self::with(Program::new([Some(Document::default()), None, None]))
    }

    pub(crate) fn with(program: impl Host + 'static) -> Self {
        let mut machine = Machine::new(Device::Cdc270, &Options::with_consoles(3)).unwrap();
        machine.attach(program);
        let mut operator = Self { session: Session::new(machine, Clock::Stepped), console: 1 };
        operator.session.keep_no_history();
        operator.wait(400);
        operator
    }

    pub(crate) fn try_call(&mut self, method: &str, mut params: Value) -> Result<Value, String> {
        params["console"] = self.console.into();
        self.session.call(method, params).map_err(|error| error.to_string())
    }

    #[track_caller]
    pub(crate) fn call(&mut self, method: &str, params: Value) -> Value {
        self.try_call(method, params).unwrap()
    }

    pub(crate) fn wait(&mut self, ms: u64) {
        self.call("run", json!({"us": ms * 1000}));
    }

    pub(crate) fn state(&mut self) -> Value {
        self.call("draft_state", json!({}))
    }

    /// What has been accepted.
    pub(crate) fn entities(&mut self) -> Vec<Value> {
        self.call("draft_list", json!({}))["entities"].as_array().unwrap().clone()
    }

    pub(crate) fn add(&mut self, entities: Value) {
        self.call("draft_add", json!({"entities": entities}));
        self.wait(100);
    }

    /// Where a point of the drawing is on the tube.
    pub(crate) fn on_tube(&mut self, at: Place) -> Place {
        let state = self.state();
        let (frame, centre) = (place(&state["view"]["frame"]["centre"]), place(&state["view"]["centre"]));
        [0, 1].map(|axis| frame[axis] + (at[axis] - centre[axis]) * state["scale"].as_f64().unwrap())
    }

    pub(crate) fn pen(&mut self, [x, y]: Place, switch: bool, glide_ms: u64) {
        self.call("pen", json!({"x": x, "y": y, "switch": switch, "glide_us": glide_ms * 1000}));
    }

    /// The quickest of clicks, at a point of the tube.
    pub(crate) fn click(&mut self, at: Place) {
        [false, true, false].into_iter().for_each(|switch| self.pen(at, switch, 0));
        self.wait(300);
    }

    pub(crate) fn touch(&mut self, at: Place) {
        let at = self.on_tube(at);
        self.click(at);
    }

    /// Holds the switch along a path on the tube, with so long for each leg.
    pub(crate) fn sweep(&mut self, path: &[Place], leg_ms: u64) {
        self.pen(path[0], false, 0);
        self.pen(path[0], true, 0);
        self.wait(80);
        for &at in &path[1..] {
            self.pen(at, true, leg_ms);
            self.wait(leg_ms);
        }
        self.wait(80);
        self.pen(path[path.len() - 1], false, 0);
        self.wait(200);
    }

    pub(crate) fn drag(&mut self, from: Place, to: Place) {
        let path = [self.on_tube(from), self.on_tube(to)];
        self.sweep(&path, 300);
    }

    /// Touches each of these light buttons with the pen.
    #[track_caller]
    pub(crate) fn buttons(&mut self, labels: &[&str]) {
        for &label in labels {
            let state = self.state();
            let Some(control) = state["controls"].as_array().unwrap().iter().find(|it| it["label"] == label) else {
                panic!("no {label} is in view: {}", state["prompt"]);
            };
            self.click(["x", "y"].map(|axis| control[axis].as_f64().unwrap()));
        }
    }

    /// Spells into the selected register with the pen, and accepts it.
    #[track_caller]
    pub(crate) fn spell(&mut self, text: &str) {
        text.chars().for_each(|character| self.buttons(&[&character.to_string()]));
        self.buttons(&["ENTER"]);
    }

    /// Enters each of these lines through the application interface.
    #[track_caller]
    pub(crate) fn enter(&mut self, lines: &[&str]) {
        for line in lines {
            self.call("draft_type", json!({"text": line}));
        }
        self.wait(100);
    }

    pub(crate) fn keys(&mut self, keys: &[&str]) {
        for key in keys {
            self.call("key", json!({"key": key}));
            self.wait(120);
        }
    }

    /// The lit strokes of this console's beam in the next three revolutions, with their addresses.
    pub(crate) fn strokes(&mut self) -> Vec<(Place, u32)> {
        let mut capture = Capture::new(Wants::STROKES);
        self.session.advance(self.session.now() + Time::from_ms(100), &mut capture);
        let own = capture.strokes.iter().filter(|stroke| stroke.console == self.console);
        own.map(|stroke| (stroke.to.map(f64::from), stroke.address)).collect()
    }

    /// Where the light at a point of the drawing comes from, if there is any.
    pub(crate) fn light_at(&mut self, at: Place) -> Option<Source> {
        let at = self.on_tube(at);
        let (_, address) = self.strokes().into_iter().find(|(lit, _)| distance(*lit, at) < 22.0)?;
        Some(if address < cdc270::CORE_ADDRESS { Source::Drum } else { Source::Core })
    }
}

#[derive(Debug, PartialEq)]
pub(crate) enum Source {
    Drum,
    Core,
}

pub(crate) fn line(from: Place, to: Place) -> Value {
    json!({"type": "line", "from": from, "to": to})
}

pub(crate) fn circle(centre: Place, radius: f64) -> Value {
    json!({"type": "circle", "centre": centre, "radius": radius})
}

/// Asserts that an entity has these fields, whatever others it has.
#[track_caller]
pub(crate) fn assert_has(entity: &Value, fields: Value) {
    for (name, value) in fields.as_object().unwrap() {
        assert_eq!(&entity[name], value, "{name} of {entity}");
    }
}
