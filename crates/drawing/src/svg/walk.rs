//! Going through the elements, and making items of those that show.

use kurbo::{Affine, Rect, Size};

use super::style::{Own, Style};
use super::{Context, Element, Outcome, Reader, figure, guard, paint, tag};
use crate::{Item, MAX_DEPTH, MAX_SHAPES, outline};

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
const MAX_REFERENCED: usize = 2 * MAX_SHAPES;

/// Whether a browser that is set to English would show it.
fn passes_tests(element: Element) -> bool {
    let is_english = |tag: &str| tag.trim().split('-').next().is_some_and(|it| it.eq_ignore_ascii_case("en"));
    element.attribute("requiredExtensions").is_none()
        && element.attribute("systemLanguage").is_none_or(|tags| tags.split(',').any(is_english))
}

impl<'a> Reader<'a> {
    pub(super) fn element(
        &mut self,
        element: Element<'a>,
        parent: &Style<'a>,
        outer: &Context<'a>,
    ) -> Outcome<Vec<Item>> {
        self.budget.work(1, "references")?;
        let Some(name) = tag(element).filter(|_| passes_tests(element)) else { return Ok(Vec::new()) };
        self.referenced += usize::from(outer.is_referenced);
        if outer.depth >= MAX_DEPTH {
            return Err(guard::too_deep());
        } else if self.referenced > MAX_REFERENCED {
            return Err(format!("the file's references expand beyond the limit of {MAX_REFERENCED} elements"));
        } else if !self.is_drawable(name) {
            return Ok(Vec::new());
        }
        let (style, own) = self.style(element, parent)?;
        if !matches!(name, "svg" | "g" | "a" | "switch") {
            element
                .children()
                .filter_map(tag)
                .filter(|it| it.starts_with("animate") || *it == "set")
                .for_each(|it| _ = self.is_drawable(it));
        }
        if own.is("display", "none") || (self.areas.is_none() && self.is_see_through(&own)) {
            return Ok(Vec::new());
        }
        let is_layer = element.attribute((INKSCAPE, "groupmode")) == Some("layer");
        let layer = element.attribute("data-layer").or(element.attribute((INKSCAPE, "label")).filter(|_| is_layer));
        let mut context = Context { layer: layer.unwrap_or(outer.layer), depth: outer.depth + 1, ..outer.clone() };
        context.place *= self.transform(element, &style, &own, &context)?;
        if name == "use" {
            context.place *= Affine::translate(frame(&own, &style, context.viewport).origin().to_vec2());
        }
        if context.place.determinant() == 0.0 {
            return Ok(Vec::new());
        }
        context.clips = self.clips(element, &style, &own, &context)?;
        let items = self.contents(element, &style, &own, &context)?;
        let is_one = !is_layer && !matches!(name, "svg" | "a" | "switch");
        Ok(if is_one { outline::together(items).into_iter().collect() } else { items })
    }

    /// Counts an element that a browser would act on and that is left out.
    fn is_drawable(&mut self, name: &str) -> bool {
        match name {
            "svg" | "g" | "a" | "switch" | "use" | "text" => return true,
            "path" | "line" | "polyline" | "polygon" | "rect" | "circle" | "ellipse" => return true,
            "defs" | "symbol" | "marker" | "style" | "title" | "desc" | "metadata" | "view" | "font" | "font-face" => {}
            // These are counted where they are used.
            "linearGradient" | "radialGradient" | "pattern" | "clipPath" | "mask" | "filter" => {}
            "image" => self.warnings.count("images left out"),
            "animate" | "animateMotion" | "animateTransform" | "set" => self.warnings.count("animations left out"),
            _ => self.warnings.count_named(name, "elements left out"),
        }
        false
    }

    pub(super) fn is_see_through(&mut self, own: &Own) -> bool {
        let mask = own.get("mask").filter(|mask| *mask != "none").map(|mask| self.target(mask));
        if own.get("opacity").and_then(paint::opacity).is_some_and(|opacity| opacity <= 0.0) {
            return true;
        }
        let is_empty = mask.flatten().is_some_and(|it| tag(it) == Some("mask") && it.first_element_child().is_none());
        if mask.is_some() && !is_empty {
            self.warnings.count("masks ignored");
        }
        is_empty
    }

    pub(super) fn children(
        &mut self,
        element: Element<'a>,
        style: &Style<'a>,
        context: &Context<'a>,
    ) -> Outcome<Vec<Item>> {
        let mut items = Vec::new();
        for child in element.children() {
            items.extend(self.element(child, style, context)?);
        }
        Ok(items)
    }

    /// What an element shows, once it has been placed.
    pub(super) fn contents(
        &mut self,
        element: Element<'a>,
        style: &Style<'a>,
        own: &Own,
        context: &Context<'a>,
    ) -> Outcome<Vec<Item>> {
        match element.tag_name().name() {
            "svg" if element.parent_element().is_some() => {
                self.in_viewport(element, style, own, frame(own, style, context.viewport), context)
            }
            "svg" | "g" | "a" | "clipPath" => self.children(element, style, context),
            "switch" => {
                // Those who write HTML into a drawing give plain text after it, which can be drawn.
                let is_passed = |name| matches!(name, "title" | "desc" | "metadata" | "foreignObject");
                let chosen =
                    element.children().find(|it| tag(*it).is_some_and(|name| !is_passed(name)) && passes_tests(*it));
                let chosen = chosen.or(element.children().find(|it| tag(*it) == Some("foreignObject")));
                chosen.map_or(Ok(Vec::new()), |chosen| self.element(chosen, style, context))
            }
            "use" => self.used(element, style, own, &Context { is_referenced: true, ..context.clone() }),
            "text" => self.text(element, style, own, context),
            name => {
                let subpaths = figure::of(name, own, style, context.viewport, self.warnings);
                self.budget.foresee(0, subpaths.iter().map(|it| 1 + it.steps.len() + usize::from(it.closed)).sum())?;
                let mut items = self.figure(&subpaths, own, style, context)?;
                if style.visible && self.areas.is_none() && matches!(name, "path" | "line" | "polyline" | "polygon") {
                    items =
                        outline::together(items).into_iter().chain(self.markers(&subpaths, style, context)?).collect();
                }
                Ok(items)
            }
        }
    }

    fn in_viewport(
        &mut self,
        element: Element<'a>,
        style: &Style<'a>,
        own: &Own,
        frame: Rect,
        context: &Context<'a>,
    ) -> Outcome<Vec<Item>> {
        if frame.width().min(frame.height()) <= 0.0 {
            return Ok(Vec::new());
        }
        let context = self.viewport(element, own, frame, context)?;
        self.children(element, style, &context)
    }

    fn used(
        &mut self,
        element: Element<'a>,
        style: &Style<'a>,
        own: &Own,
        context: &Context<'a>,
    ) -> Outcome<Vec<Item>> {
        let Some(target) = self.linked(element) else {
            self.warnings.count("references to other files or missing elements left out");
            return Ok(Vec::new());
        };
        let mut inner = style.clone();
        inner.context_colours = style.colours();
        if !matches!(tag(target), Some("symbol" | "svg")) {
            return self.element(target, &inner, context);
        }
        let (inner, its_own) = self.style(target, &inner)?;
        if self.areas.is_none() && self.is_see_through(&its_own) {
            return Ok(Vec::new());
        }
        let its_frame = frame(&its_own, &inner, context.viewport);
        let size = frame(own, style, context.viewport).size();
        let side = |name, given: f64, its: f64| if own.get(name).is_some() { given } else { its };
        let size =
            Size::new(side("width", size.width, its_frame.width()), side("height", size.height, its_frame.height()));
        let context =
            Context { place: context.place * self.transform(target, &inner, &its_own, context)?, ..context.clone() };
        self.in_viewport(target, &inner, &its_own, Rect::from_origin_size(its_frame.origin(), size), &context)
    }
}

/// The place and size that an element asks for. It is as large as `viewport` unless it says.
fn frame(own: &Own, style: &Style, viewport: Size) -> Rect {
    let length =
        |name, whole: f64, default: f64| own.get(name).and_then(|text| style.length(text, whole)).unwrap_or(default);
    let (x, y) = (length("x", viewport.width, 0.0), length("y", viewport.height, 0.0));
    let [width, height] = [("width", viewport.width), ("height", viewport.height)]
        .map(|(name, whole)| length(name, whole, whole).max(0.0));
    Rect::new(x, y, x + width, y + height)
}
