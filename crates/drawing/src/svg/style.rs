//! An element's properties: those that it is given, and those that it inherits.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use svgtypes::{Length, LengthListParser, LengthUnit};

use super::paint::{self, Colour, Paint};
use super::sheet::{self, Declaration};
use super::{Element, Outcome, Reader};
use crate::{Anchor, outline};

const STYLES: &str = "styles and references";
const ELEMENT_STEPS: usize = 128;
const DECLARATION_STEPS: usize = 48;
const LONGEST_VALUE: usize = 1 << 16;

/// What is read from an element's own declarations, and not inherited.
const OWN: &str = "display opacity overflow clip-path mask filter transform transform-origin transform-box translate rotate \
    scale baseline-shift stop-color stop-opacity d x y cx cy r rx ry width height";
/// What cannot move or hide a line. A name stands for all that begin with it and a dash.
const HARMLESS: &str = "font stroke paint-order color shape text image vector-effect enable-background isolation \
    mix-blend-mode cursor pointer-events user-select touch-action line-height background solid flood lighting-color \
    transition will-change outline border margin padding max min position top left right bottom z-index box inline-size \
    block-progression direction unicode-bidi kerning glyph-orientation white-space word overflow vertical-align \
    animation marker mask-type clip forced-color-adjust content-visibility";
/// What is left out, and the values that leave nothing out.
const LEFT_OUT: [(&str, &str, &str); 8] = [
    ("animation", "none", "animations left out"),
    ("animation-name", "none", "animations left out"),
    ("filter", "none", "filters ignored"),
    ("clip", "auto", "clip properties ignored"),
    ("text-decoration", "none", outline::DECORATED),
    ("text-decoration-line", "none", outline::DECORATED),
    ("direction", "ltr", "texts set from left to right, against their direction"),
    ("writing-mode", "lr-tb lr rl rl-tb horizontal-tb", outline::UPRIGHT),
];
const INITIAL: &str = "fill:black stroke:none color:black fill-opacity:1 stroke-opacity:1 stroke-width:1 font-size:medium \
    stroke-dasharray:none visibility:visible text-anchor:start";

/// The inherited properties.
#[derive(Clone)]
pub(super) struct Style<'a> {
    /// The fill, and the stroke.
    pub(super) paints: [Paint; 2],
    pub(super) opacities: [f64; 2],
    pub(super) colour: Colour,
    /// Those of the element that a marker is on, or that used this one.
    pub(super) context_colours: [Colour; 2],
    pub(super) stroke_width: Length,
    pub(super) dashes: Rc<[Length]>,
    pub(super) dash_offset: Length,
    pub(super) has_caps: bool,
    /// For a fill, and for a clip.
    pub(super) even_odd: [bool; 2],
    pub(super) visible: bool,
    /// At the start, in the middle and at the end.
    pub(super) markers: [Option<Element<'a>>; 3],
    pub(super) font: Font,
    variables: Rc<HashMap<String, String>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Font {
    pub(super) size: f64,
    pub(super) anchor: Anchor,
    /// How far the baseline is below the given point, in capitals.
    pub(super) drop: f64,
    /// After each letter, and after each word.
    pub(super) spacing: [f64; 2],
    pub(super) keeps_spaces: bool,
    /// Whether it is made capitals or made small.
    pub(super) capitals: Option<bool>,
}

impl Default for Style<'_> {
    fn default() -> Self {
        Self {
            paints: [Paint::Colour(Colour::Black), Paint::Colour(Colour::Clear)],
            opacities: [1.0; 2],
            colour: Colour::Black,
            context_colours: [Colour::Clear; 2],
            stroke_width: Length::new_number(1.0),
            dashes: Rc::default(),
            dash_offset: Length::zero(),
            has_caps: false,
            even_odd: [false; 2],
            visible: true,
            markers: [None; 3],
            font: Font {
                size: 16.0,
                anchor: Anchor::Start,
                drop: 0.0,
                spacing: [0.0; 2],
                keeps_spaces: false,
                capitals: None,
            },
            variables: Rc::default(),
        }
    }
}

/// An element's own declarations, the weakest first, each with whether it is CSS and not an attribute.
pub(super) struct Own<'a>(Vec<(Cow<'a, str>, Cow<'a, str>, bool)>);

impl Own<'_> {
    pub(super) fn find(&self, name: &str) -> Option<(&str, bool)> {
        self.0.iter().rev().find(|(its, ..)| its == name).map(|(_, value, is_css)| (value.trim(), *is_css))
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.find(name).map(|(value, _)| value)
    }

    pub(super) fn is(&self, name: &str, value: &str) -> bool {
        self.get(name).is_some_and(|its| its.eq_ignore_ascii_case(value))
    }
}

pub(super) fn length(text: &str) -> Option<Length> {
    let text = text.trim().to_ascii_lowercase();
    let rems = text.strip_suffix("rem").and_then(|rems| rems.parse::<f64>().ok());
    rems.map(|rems| Length::new_number(rems * 16.0)).or_else(|| text.parse().ok())
}

impl Style<'_> {
    /// A percentage is of `whole`.
    pub(super) fn pixels(&self, Length { number, unit }: Length, whole: f64) -> f64 {
        match unit {
            LengthUnit::Em => number * self.font.size,
            LengthUnit::Ex => number * self.font.size / 2.0,
            LengthUnit::Percent => number * whole / 100.0,
            LengthUnit::In => number * 96.0,
            LengthUnit::Cm => number * 96.0 / 2.54,
            LengthUnit::Mm => number * 96.0 / 25.4,
            LengthUnit::Pt => number * 96.0 / 72.0,
            LengthUnit::Pc => number * 16.0,
            _ => number,
        }
    }

    pub(super) fn length(&self, text: &str, whole: f64) -> Option<f64> {
        length(text).map(|length| self.pixels(length, whole))
    }

    fn font_size(&self, text: &str) -> Option<f64> {
        let named = ["xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large"];
        let size = named.into_iter().zip([9.0, 10.0, 13.0, 16.0, 18.0, 24.0, 32.0]).find(|(name, _)| *name == text);
        match text {
            "larger" => Some(self.font.size * 1.2),
            "smaller" => Some(self.font.size / 1.2),
            _ => size.map(|(_, size)| size).or_else(|| self.length(text, self.font.size)).filter(|size| *size >= 0.0),
        }
    }

    /// `value` with each `var()` replaced; none if one has no value.
    fn substituted(&self, value: &str, steps: &mut usize) -> Option<String> {
        let mut value = value.to_owned();
        for _ in 0..64 {
            let Some((before, rest)) = value.split_once("var(") else { return Some(value) };
            let mut depth = 1;
            let end = rest.find(|it| {
                depth += i32::from(it == '(') - i32::from(it == ')');
                depth == 0
            })?;
            let (name, fallback) =
                rest[..end].split_once(',').map_or((&rest[..end], None), |(a, b)| (a, Some(b.trim())));
            let own = self.variables.get(name.trim()).map(String::as_str).or(fallback)?;
            value = Some([before, own, &rest[end + 1..]].concat()).filter(|value| value.len() <= LONGEST_VALUE)?;
            *steps += value.len();
        }
        None
    }
}

fn has_word(words: &str, word: &str) -> bool {
    words.split(' ').any(|its| its == word)
}

impl<'a> Reader<'a> {
    /// The style that an element has where it stands, wherever it is used from.
    pub(super) fn style_in_place(&mut self, element: Element<'a>) -> Outcome<(Style<'a>, Own<'a>)> {
        let parent = element.parent_element().map(|parent| self.style_in_place(parent)).transpose()?;
        self.style(element, &parent.map(|(style, _)| style).unwrap_or_default())
    }

    pub(super) fn style(&mut self, element: Element<'a>, parent: &Style<'a>) -> Outcome<(Style<'a>, Own<'a>)> {
        let mut style = parent.clone();
        let own = self.declared(element, &mut style)?;
        for (name, value, _) in own.0.iter().filter(|(name, ..)| name.starts_with("font")) {
            let shorthand = || svgtypes::FontShorthand::from_str(value).ok().map(|font| font.font_size);
            let size = if name == "font" { shorthand() } else { (name == "font-size").then_some(value.trim()) };
            style.font.size = size.and_then(|size| parent.font_size(size)).unwrap_or(style.font.size);
        }
        if let Some(space) = element.attribute((roxmltree::NS_XML_URI, "space")) {
            style.font.keeps_spaces = space == "preserve";
        }
        for (name, value, is_css) in &own.0 {
            let (name, value) = (&**name, value.trim());
            let is_understood = self.inherit(&mut style, name, value, *is_css)?;
            let left_out = LEFT_OUT.iter().find(|(its, plain, _)| *its == name && !has_word(plain, value));
            let is_harmless = || {
                let begins =
                    |stem| name.strip_prefix(stem).is_some_and(|rest: &str| rest.is_empty() || rest.starts_with('-'));
                name.starts_with('-') || has_word(OWN, name) || HARMLESS.split(' ').any(begins)
            };
            match (is_understood, left_out) {
                _ if self.areas.is_some() => {}
                (_, Some((.., what))) => self.warnings.count(what),
                (Some(false), _) => self.warnings.count_named(name, "values that could not be read, ignored"),
                (None, _) if *is_css && !is_harmless() => self.warnings.count_named(name, "properties ignored"),
                _ => {}
            }
        }
        Ok((style, own))
    }

    pub(super) fn declared_alone(&mut self, element: Element<'a>) -> Outcome<Own<'a>> {
        self.declared(element, &mut Style::default())
    }

    /// Gathers an element's declarations, and gives `style` its variables.
    fn declared(&mut self, element: Element<'a>, style: &mut Style<'a>) -> Outcome<Own<'a>> {
        let (blocks, matching) = self.sheet.blocks(element);
        let texts = blocks.iter().copied().chain(element.attributes().map(|it| it.value()));
        let read: usize = texts.map(|text| text.len() + DECLARATION_STEPS * text.matches(':').count()).sum();
        self.budget.work(matching.saturating_add(read + ELEMENT_STEPS + element.children().count()), STYLES)?;
        let inline = sheet::without_comments(element.attribute("style").unwrap_or_default());
        let mut css: Vec<_> = blocks.into_iter().chain([inline.as_str()]).flat_map(sheet::declarations).collect();
        css.sort_by_key(|declaration| declaration.important);
        let mut steps = 0;
        for Declaration { name, value, .. } in css.iter().filter(|it| it.name.starts_with("--")) {
            steps += if Rc::strong_count(&style.variables) > 1 {
                style.variables.iter().map(|it| 64 + it.1.len()).sum()
            } else {
                0
            };
            Rc::make_mut(&mut style.variables).insert((*name).to_owned(), (*value).to_owned());
        }
        let attributes = element.attributes().filter(|it| it.namespace().is_none());
        let attributes = attributes.map(|it| (Cow::from(it.name()), Cow::from(it.value()), false));
        let css = css.iter().map(|it| (it.name.to_ascii_lowercase().into(), it.value.to_owned().into(), true));
        let mut own = Own(Vec::new());
        for (name, value, is_css) in attributes.chain(css).filter(|(name, ..)| !name.starts_with("--")) {
            let value =
                if value.contains("var(") { style.substituted(&value, &mut steps).map(Cow::from) } else { Some(value) };
            let initial =
                || INITIAL.split(' ').find_map(|it| it.strip_prefix(&*name)?.strip_prefix(':')).map(Cow::from);
            let value = value.and_then(|value| if value.trim() == "initial" { initial() } else { Some(value) });
            match value.filter(|value| !["inherit", "unset", "revert"].contains(&value.trim())) {
                Some(value) => own.0.push((name, value, is_css)),
                None => {
                    steps += own.0.len();
                    own.0.retain(|(its, ..)| *its != name);
                }
            }
            self.budget.work(std::mem::take(&mut steps), STYLES)?;
        }
        Ok(own)
    }

    /// Sets an inherited property. Returns whether its value could be read, or none if it is no such property.
    fn inherit(&mut self, style: &mut Style<'a>, name: &str, value: &str, is_css: bool) -> Outcome<Option<bool>> {
        fn set<T>(field: &mut T, value: Option<T>) -> bool {
            value.map(|value| *field = value).is_some()
        }
        let is = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(value));
        let choice = |yes, no| (is(yes) || is(no)).then(|| is(yes));
        let spacing = |style: &Style| if is("normal") { Some(0.0) } else { style.length(value, style.font.size) };
        let which = usize::from(name.starts_with("stroke") || name.starts_with("clip") || name.starts_with("word"));
        Ok(Some(match name {
            "fill" | "stroke" => set(&mut style.paints[which], self.paint(value)?),
            "fill-opacity" | "stroke-opacity" => set(&mut style.opacities[which], paint::opacity(value)),
            "color" => is("currentcolor") || set(&mut style.colour, Colour::of(value)),
            "stroke-width" => set(&mut style.stroke_width, length(value).filter(|it| it.number >= 0.0)),
            "stroke-dashoffset" => set(&mut style.dash_offset, length(value)),
            "stroke-dasharray" if is("none") => set(&mut style.dashes, Some(Rc::default())),
            "stroke-dasharray" => set(&mut style.dashes, LengthListParser::from(value).collect::<Result<_, _>>().ok()),
            "stroke-linecap" => set(&mut style.has_caps, choice("round square", "butt")),
            "fill-rule" | "clip-rule" => set(&mut style.even_odd[which], choice("evenodd", "nonzero")),
            "visibility" => set(&mut style.visible, choice("visible", "hidden collapse")),
            "marker" if is_css => set(&mut style.markers, Some([self.target(value); 3])),
            "marker-start" => set(&mut style.markers[0], Some(self.target(value))),
            "marker-mid" => set(&mut style.markers[1], Some(self.target(value))),
            "marker-end" => set(&mut style.markers[2], Some(self.target(value))),
            "font-size" => style.font_size(value).is_some(),
            "text-anchor" => {
                let anchors = [("start", Anchor::Start), ("middle", Anchor::Middle), ("end", Anchor::End)];
                set(&mut style.font.anchor, anchors.into_iter().find(|(name, _)| is(name)).map(|(_, anchor)| anchor))
            }
            "dominant-baseline" | "alignment-baseline" => {
                let drops = [
                    ("middle central mathematical", 0.5),
                    ("hanging", 1.0),
                    ("text-before-edge before-edge text-top", 1.3),
                ];
                let drop = drops
                    .into_iter()
                    .chain([("text-after-edge after-edge ideographic text-bottom", -0.3)])
                    .find(|it| is(it.0));
                set(&mut style.font.drop, Some(drop.map_or(0.0, |(_, drop)| drop)))
            }
            "letter-spacing" | "word-spacing" => {
                let spacing = spacing(style);
                set(&mut style.font.spacing[which], spacing)
            }
            "white-space" => set(&mut style.font.keeps_spaces, Some(is("pre pre-wrap break-spaces"))),
            "text-transform" if is_css => set(&mut style.font.capitals, Some(choice("uppercase", "lowercase"))),
            _ => return Ok(None),
        }))
    }
}
