//! The application interface's light buttons ("System Expansion Library").

use drawing::Point;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::grid::Address;
use crate::{Result, Station, refuse};

/// A light button of an application's own, and what the operator is asked after touching it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct LightButton {
    /// Up to 8 characters.
    pub label: String,
    /// A prompt for each point that is wanted; up to 8.
    #[serde(default)]
    pub points: Vec<String>,
    /// The numbers that are wanted after the points; up to 8.
    #[serde(default)]
    pub questions: Vec<Question>,
}

/// A number that an application asks for in a light register.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Question {
    /// The register's name.
    pub name: String,
    /// The answer if the operator gives none.
    pub default: f64,
}

impl LightButton {
    pub(crate) fn check(&self) -> Result {
        let prompts = || self.points.iter().chain(self.questions.iter().map(|question| &question.name));
        if self.label.trim().is_empty() || self.label.chars().count() > 8 {
            refuse("a light button's label has from 1 to 8 characters")
        } else if self.points.len().max(self.questions.len()) > 8 || prompts().any(|prompt| prompt.chars().count() > 48)
        {
            refuse("a light button asks for at most 8 points and 8 numbers, each in at most 48 characters")
        } else {
            Ok(())
        }
    }
}

/// What the operator gave.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answers {
    /// One for each prompt, in millimetres.
    pub points: Vec<Point>,
    /// One for each question, as it was typed.
    pub numbers: Vec<f64>,
    /// The items in the Pick Table.
    pub picks: Vec<Address>,
}

/// A program that runs beside the Function Control Program.
pub trait Application: Send + Sync {
    /// Its light button.
    fn button(&self) -> LightButton;

    /// Does its work, once the operator has given all that the button asks for. A refusal is shown on the tube.
    fn run(&self, station: &mut Station, answers: &Answers) -> Result;
}
