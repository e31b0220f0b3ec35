//! Paints. A beam has no colour, so what matters of one is chiefly whether it shows.

use super::sheet::split;
use super::style::Style;
use super::{Element, Outcome, Reader, tag};
use crate::MAX_DEPTH;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Colour {
    Clear,
    Black,
    White,
    Other,
    Pattern,
}

#[derive(Clone, Copy)]
pub(super) enum Paint {
    Colour(Colour),
    Current,
    /// The fill (0) or the stroke (1) of the element that uses this one.
    Context(usize),
}

pub(super) fn opacity(text: &str) -> Option<f64> {
    let text = text.trim();
    text.strip_suffix('%').map_or_else(|| text.parse().ok(), |percent| percent.parse().ok().map(|it: f64| it / 100.0))
}

impl Colour {
    pub(super) fn of(text: &str) -> Option<Self> {
        let text = Some(text.trim()).filter(|text| text.len() < 512)?.to_ascii_lowercase();
        let Some((function, arguments)) = text.strip_suffix(')').and_then(|call| call.split_once('(')) else {
            return match text.parse::<svgtypes::Color>() {
                Ok(svgtypes::Color { alpha: 0, .. }) => Some(Self::Clear),
                Ok(svgtypes::Color { red: 0, green: 0, blue: 0, .. }) => Some(Self::Black),
                Ok(svgtypes::Color { red: 255, green: 255, blue: 255, .. }) => Some(Self::White),
                Ok(_) => Some(Self::Other),
                Err(_) if text == "canvas" => Some(Self::White),
                Err(_) => ["canvastext", "windowtext", "buttontext", "linktext", "graytext"]
                    .contains(&&*text)
                    .then_some(Self::Black),
            };
        };
        let parts: Vec<_> = split(arguments, b" ,/").collect();
        let has_alpha = arguments.contains('/') || (arguments.contains(',') && parts.len() == 4);
        let is_zero = |part: &&str| *part == "none" || opacity(part).is_some_and(|it| it <= 0.0);
        match function {
            "light-dark" => Self::of(split(arguments, b",").next()?),
            "color-mix" => Some(if arguments.matches("transparent").count() > 1 { Self::Clear } else { Self::Other }),
            _ if !"rgb rgba hsl hsla hwb lab lch oklab oklch color".split(' ').any(|it| it == function)
                || parts.len() < 3 =>
            {
                None
            }
            _ if has_alpha && parts.last().is_some_and(is_zero) => Some(Self::Clear),
            "rgb" | "rgba" if parts[..3].iter().all(is_zero) => Some(Self::Black),
            "rgb" | "rgba" if parts[..3].iter().all(|part| ["255", "100%"].contains(part)) => Some(Self::White),
            _ => Some(Self::Other),
        }
    }
}

impl Style<'_> {
    /// Of its fill and its stroke.
    pub(super) fn colours(&self) -> [Colour; 2] {
        [0, 1].map(|which| match self.paints[which] {
            _ if self.opacities[which] <= 0.0 || (which == 1 && self.stroke_width.number == 0.0) => Colour::Clear,
            Paint::Colour(colour) => colour,
            Paint::Current => self.colour,
            Paint::Context(which) => self.context_colours[which],
        })
    }
}

impl<'a> Reader<'a> {
    pub(super) fn paint(&mut self, text: &str) -> Outcome<Option<Paint>> {
        let Some((_, fallback)) = text.strip_prefix("url(").and_then(|rest| rest.split_once(')')) else {
            return Ok(match text.to_ascii_lowercase().as_str() {
                "none" => Some(Paint::Colour(Colour::Clear)),
                "currentcolor" => Some(Paint::Current),
                "context-fill" => Some(Paint::Context(0)),
                "context-stroke" => Some(Paint::Context(1)),
                _ => Colour::of(text).map(Paint::Colour),
            });
        };
        let server =
            self.target(text).filter(|it| matches!(tag(*it), Some("linearGradient" | "radialGradient" | "pattern")));
        let chain: Vec<_> = std::iter::successors(server, |&server| self.linked(server)).take(MAX_DEPTH).collect();
        let size = |server: &Element| server.children().count() + server.attributes().len();
        self.budget.work(chain.iter().map(size).sum(), "gradients")?;
        let colour = match (server, chain.into_iter().find(|server| server.first_element_child().is_some())) {
            (None, _) if fallback.trim().eq_ignore_ascii_case("currentcolor") => return Ok(Some(Paint::Current)),
            (None, _) => Colour::of(fallback).unwrap_or(Colour::Clear),
            (_, None) => Colour::Clear,
            (_, Some(pattern)) if tag(pattern) == Some("pattern") => Colour::Pattern,
            (_, Some(gradient)) => {
                let mut colour = Colour::Clear;
                for stop in gradient.children().filter(|it| tag(*it) == Some("stop")) {
                    let own = self.declared_alone(stop)?;
                    let is_clear = own.get("stop-opacity").and_then(opacity).is_some_and(|it| it <= 0.0)
                        || own.get("stop-color").and_then(Colour::of) == Some(Colour::Clear);
                    if !is_clear {
                        colour = Colour::Other;
                        break;
                    }
                }
                colour
            }
        };
        Ok(Some(Paint::Colour(colour)))
    }
}
