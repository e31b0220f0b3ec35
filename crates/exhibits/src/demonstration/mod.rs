//! What a practised hand would do at an exhibit, as the inputs that a visitor's page sends.

pub(crate) mod scripts;

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};

// In milliseconds.
const REACH: u32 = 700;
/// Long enough for each system to find a pen on dark glass.
const PRESS: u32 = 450;
const LETTER: u32 = 130;
const BEAT: u32 = 500;

type Point = [i32; 2];

/// Timed inputs for a new machine.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Demonstration {
    /// In order.
    pub steps: Vec<Step>,
    /// How long it lasts.
    pub ms: u32,
}

/// One link message of a demonstration.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[serde(rename = "DemonstrationStep")]
#[non_exhaustive]
pub struct Step {
    /// When it is sent.
    pub at_ms: u32,
    /// Its method.
    pub method: &'static str,
    /// Its parameters.
    #[schemars(with = "Unchecked")]
    pub params: Value,
}

/// Parameters, whose type depends on the method.
#[derive(JsonSchema)]
#[schemars(rename = "DemonstrationParams")]
struct Unchecked {}

impl Demonstration {
    /// With time to look at the picture, before and after.
    pub(crate) fn of(script: fn(&mut Self)) -> Self {
        let mut demonstration = Self::default();
        script(demonstration.wait(1000));
        demonstration.wait(2500);
        demonstration
    }

    fn send(&mut self, method: &'static str, params: Value) -> &mut Self {
        self.steps.push(Step { at_ms: self.ms, method, params });
        self
    }

    fn wait(&mut self, ms: u32) -> &mut Self {
        self.ms += ms;
        self
    }

    fn pen(&mut self, [x, y]: Point, switch: bool, ms: u32) -> &mut Self {
        self.send("pen", json!({"x": x, "y": y, "switch": switch, "glide_us": ms * 1000})).wait(ms)
    }

    /// Presses at the first point, and lets go at the last, with `ms` for each leg.
    fn drag(&mut self, path: &[Point], ms: u32) -> &mut Self {
        self.pen(path[0], false, REACH).pen(path[0], true, 0).wait(PRESS);
        path[1..].iter().for_each(|&point| _ = self.pen(point, true, ms));
        self.wait(200).pen(path[path.len() - 1], false, 0).wait(BEAT)
    }

    fn touch(&mut self, at: Point) -> &mut Self {
        self.pen(at, false, REACH).pen(at, true, 0).wait(250).pen(at, false, 0).wait(BEAT)
    }

    fn put_pen_away(&mut self) -> &mut Self {
        self.send("pen", json!({"glide_us": 0}))
    }

    fn key(&mut self, key: &str) -> &mut Self {
        self.repeat(key, 1, BEAT)
    }

    fn repeat(&mut self, key: &str, times: u32, ms: u32) -> &mut Self {
        (0..times).fold(self, |this, _| this.send("key", json!({"key": key})).wait(ms))
    }

    fn text(&mut self, text: &str) -> &mut Self {
        text.chars().fold(self, |this, letter| this.repeat(&letter.to_string(), 1, LETTER))
    }
}
