//! The typewriter. What is typed waits in the selected register, or else on a line of its own, until it is entered.

use super::Station;
use crate::entity::MAX_CHARACTERS;
use crate::function::{Function, Register, Tool};
use crate::{Error, Result, refuse};

fn decimal(text: &str) -> Option<f64> {
    text.trim().parse().ok()
}

fn fraction(text: &str) -> Option<f64> {
    text.split_once('/').map_or_else(|| decimal(text), |(above, below)| Some(decimal(above)? / decimal(below)?))
}

/// Such as `1 1/2` or `-1-1/2`.
fn mixed_number(text: &str) -> Option<f64> {
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest));
    let (whole, (above, below)) =
        text.split_once([' ', '-']).and_then(|(whole, rest)| Some((whole, rest.split_once('/')?)))?;
    let [whole, above, below] = [whole, above, below].map(|part| part.trim().parse::<u32>().ok().map(f64::from));
    (above? < below?).then_some(sign * (whole? + above? / below?))
}

fn is_point(text: &str) -> bool {
    text.contains([',', '<'])
}

impl Station {
    /// Keys `text` into the selected register and accepts it. Lengths are in the drawing's unit, and angles in degrees.
    ///
    /// A point may be given whole: `x,y`, or from the point before as `@dx,dy` or `length<angle`. With no register
    /// selected, a number is the length, radius, angle or factor that the tool needs. A word is a light button, unless
    /// the register takes letters.
    pub fn enter(&mut self, text: &str) -> Result {
        self.line.clear();
        if self.entry.is_some() {
            self.fill(text)?;
            return self.accept_register();
        }
        match text.trim() {
            "" => self.perform(Function::Accept),
            text if is_point(text) => self.begin().and_then(|()| self.enter_point(text)),
            text => match self.number(text) {
                Ok(number) => self.begin().and_then(|()| self.enter_number(self.lone_register(), Some(number))),
                Err(error) if self.function_named(text).is_none() && !text.starts_with(char::is_alphabetic) => {
                    Err(error)
                }
                Err(_) => self.press(text),
            },
        }
    }

    /// A decimal, or a fraction such as 3/8 or 1 1/2.
    pub(super) fn number(&self, text: &str) -> Result<f64> {
        let plain = text.trim().replace('−', "-");
        let value = fraction(&plain).or_else(|| mixed_number(&plain).filter(|_| self.is_constructive()));
        let usable = value.filter(|value| value.abs() <= drawing::MAX_COORDINATE);
        usable.ok_or_else(|| Error::new(format!("{} is not a number that can be used", text.trim())))
    }

    /// Where a number goes when no register is selected.
    fn lone_register(&self) -> Register {
        if self.tool == Tool::Rotate { Register::Angle } else { Register::Length }
    }

    /// What has been typed and not yet entered.
    pub(crate) fn typed(&self) -> &str {
        self.entry.as_ref().map_or(&self.line, |entry| &entry.text)
    }

    pub(crate) fn is_spelling(&self) -> bool {
        self.entry.as_ref().is_some_and(|entry| entry.register.takes_letters())
    }

    /// The register that shows what has been typed.
    pub(crate) fn register_typed_in(&self) -> Option<Register> {
        let selected = self.entry.as_ref().map(|entry| entry.register);
        selected.or(self.number(&self.line).ok().map(|_| self.lone_register()))
    }

    /// Takes the line away. In an old recording only Enter has any use for it.
    pub(super) fn take_line(&mut self) -> String {
        let line = std::mem::take(&mut self.line);
        if self.is_constructive() { line } else { String::new() }
    }

    /// Replaces what has been typed.
    pub(crate) fn fill(&mut self, text: &str) -> Result {
        self.begin()?;
        if text.chars().count() > MAX_CHARACTERS {
            return refuse(format!("a register holds {MAX_CHARACTERS} characters"));
        }
        let text = text.replace(char::is_control, " ");
        match &mut self.entry {
            Some(entry) => (entry.text, self.line) = (text, String::new()),
            None => self.line = text,
        }
        Ok(())
    }

    /// Accepts the selected register, or takes the word in it as a light button.
    fn accept_register(&mut self) -> Result {
        let takes_word = self.is_constructive() && !self.is_spelling();
        match self.function_named(self.typed()).filter(|_| takes_word && self.number(self.typed()).is_err()) {
            Some(function) => self.fill("").and_then(|()| self.perform(function)),
            None => self.accept_entry(),
        }
    }

    /// ACCEPT in place of Enter. A figure that the line completes is accepted too, and what is refused is only rubbed out.
    pub(super) fn accept_typed(&mut self) -> Result {
        if !self.is_constructive() {
            return self.accept_entry();
        }
        let mut tried = self.clone();
        let outcome = match self.entry {
            Some(_) => tried.accept_register(),
            None => {
                tried.enter(&self.line).and_then(|()| if tried.proposal.is_some() { tried.settle() } else { Ok(()) })
            }
        };
        match outcome {
            Ok(()) => *self = tried,
            Err(_) if self.is_spelling() => {}
            Err(_) => {
                if self.register_typed_in() == Some(Register::Length) {
                    self.forget_size();
                }
                self.fill("")?;
            }
        }
        outcome
    }

    /// The next tool takes a number or a point that is waiting, if that can be used.
    pub(super) fn take_typed(&mut self) {
        let has_touched_corner = self.has_corner() && self.borrowed_picks;
        let is_waiting = is_point(self.typed()) || self.number(self.typed()).is_ok() || has_touched_corner;
        if self.is_constructive() && !self.is_spelling() && is_waiting {
            let _ = self.accept_typed();
        }
        self.line.clear();
    }

    /// A point comes in place of what was typed; but a fillet's radius or an offset's distance is taken first.
    pub(super) fn leave_register(&mut self) -> Result {
        let is_size =
            matches!(self.tool, Tool::Fillet | Tool::Offset) && self.register_typed_in() == Some(Register::Length);
        if is_size {
            self.accept_typed()?;
        }
        (self.entry, self.line) = (None, String::new());
        if self.has_corner() { self.set_size(None) } else { Ok(()) }
    }
}
