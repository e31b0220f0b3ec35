//! Transforms, as attributes and as CSS.

use kurbo::{Affine, Rect, Size, Vec2};
use svgtypes::{TransformListParser, TransformListToken as Token, TransformOrigin};

use super::sheet::split;
use super::style::{Own, Style};
use crate::Warnings;
use crate::turn::{Bearing, rotation};

fn skew(x: f64, y: f64) -> Affine {
    Affine::skew(libm::tan(x), libm::tan(y))
}

pub(super) fn attribute(text: &str) -> Option<Affine> {
    TransformListParser::from(text).try_fold(Affine::IDENTITY, |all, token| {
        Some(
            all * match token.ok()? {
                Token::Matrix { a, b, c, d, e, f } => Affine::new([a, b, c, d, e, f]),
                Token::Translate { tx, ty } => Affine::translate((tx, ty)),
                Token::Scale { sx, sy } => Affine::scale_non_uniform(sx, sy),
                Token::Rotate { angle } => rotation(angle.to_radians()),
                Token::SkewX { angle } => skew(angle.to_radians(), 0.0),
                Token::SkewY { angle } => skew(0.0, angle.to_radians()),
            },
        )
    })
}

/// In radians.
pub(super) fn angle(text: &str) -> Option<f64> {
    text.trim().parse::<svgtypes::Angle>().ok().map(|angle| angle.to_degrees().to_radians())
}

/// One CSS function, as it is seen from in front. Percentages are of `size`.
fn function(name: &str, arguments: &str, style: &Style, size: Size) -> Option<Affine> {
    let parts: Vec<_> = split(arguments, b", ").collect();
    let shift =
        |x: &str, y: &str| Some(Affine::translate((style.length(x, size.width)?, style.length(y, size.height)?)));
    let factor = super::paint::opacity;
    // CSS has no angle without a unit, but for 0.
    let angle = |text: &str| angle(text).filter(|angle| *angle == 0.0 || text.ends_with(char::is_alphabetic));
    let numbers = || parts.iter().map(|part| part.parse().ok()).collect::<Option<Vec<f64>>>();
    Some(match (name, &parts[..]) {
        ("translate" | "translatex", [x]) => shift(x, "0")?,
        ("translatey", [y]) => shift("0", y)?,
        ("translate" | "translate3d", [x, y, ..]) => shift(x, y)?,
        ("scale", [both]) => Affine::scale(factor(both)?),
        ("scalex", [x]) => Affine::scale_non_uniform(factor(x)?, 1.0),
        ("scaley", [y]) => Affine::scale_non_uniform(1.0, factor(y)?),
        ("scale" | "scale3d", [x, y, ..]) => Affine::scale_non_uniform(factor(x)?, factor(y)?),
        ("rotate" | "rotatez", [turn]) | ("rotate" | "rotate3d", ["0", "0", "1", turn] | ["z", turn]) => {
            rotation(angle(turn)?)
        }
        ("rotatex", [turn]) => Affine::scale_non_uniform(1.0, Vec2::toward(angle(turn)?).x),
        ("rotatey", [turn]) => Affine::scale_non_uniform(Vec2::toward(angle(turn)?).x, 1.0),
        ("skew" | "skewx", [x]) => skew(angle(x)?, 0.0),
        ("skewy", [y]) => skew(0.0, angle(y)?),
        ("skew", [x, y]) => skew(angle(x)?, angle(y)?),
        ("translatez" | "scalez", [_]) => Affine::IDENTITY,
        ("matrix", _) => Affine::new(numbers()?.try_into().ok()?),
        ("matrix3d", _) => Affine::new([0, 1, 4, 5, 12, 13].map({
            let all: [f64; 16] = numbers()?.try_into().ok()?;
            move |index| all[index]
        })),
        _ => return None,
    })
}

fn css(text: &str, style: &Style, size: Size) -> Option<Affine> {
    let text = text.to_ascii_lowercase();
    text.split_terminator(')').filter(|call| call.trim() != "none").try_fold(Affine::IDENTITY, |all, call| {
        let (name, arguments) = call.split_once('(')?;
        Some(all * function(name.trim(), arguments, style, size)?)
    })
}

/// Whether an element is transformed at all.
pub(super) fn has_any(own: &Own) -> bool {
    own.get("transform").is_some()
        || ["translate", "rotate", "scale"].iter().any(|name| own.find(name).is_some_and(|it| it.1))
}

/// An element's whole transform, whose origin and percentages are in `frame`. `written` is its attribute.
pub(super) fn of(own: &Own, written: Option<&str>, style: &Style, frame: Rect, warnings: &mut Warnings) -> Affine {
    let mut or_named = |read: Option<Affine>| {
        if read.is_none() {
            warnings.count("transforms that could not be read, ignored");
        }
        read
    };
    let mut all = Affine::IDENTITY;
    for name in ["translate", "rotate", "scale"] {
        if let Some((value, true)) = own.find(name).filter(|(value, _)| *value != "none") {
            all *= or_named(function(name, value, style, frame.size())).unwrap_or_default();
        }
    }
    let styled = own.find("transform").filter(|it| it.1).and_then(|(text, _)| or_named(css(text, style, frame.size())));
    all *= styled.or_else(|| or_named(attribute(written.filter(|it| it.trim() != "none")?))).unwrap_or_default();
    let origin = own.get("transform-origin").and_then(|text| {
        let TransformOrigin { x_offset, y_offset, .. } = text.parse().ok()?;
        Some(Vec2::new(style.pixels(x_offset, frame.width()), style.pixels(y_offset, frame.height())))
    });
    let origin = frame.origin().to_vec2() + origin.unwrap_or_default();
    Affine::translate(origin) * all * Affine::translate(-origin)
}
