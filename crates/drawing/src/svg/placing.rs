//! Where an element's contents go, and what cuts them: transforms, viewports and clipping paths.

use std::rc::Rc;

use kurbo::{Affine, Rect, Size, Vec2};
use svgtypes::{Align, AspectRatio, ViewBox};

use super::style::{Own, Style};
use super::{Context, Element, Outcome, Reader, figure, tag, transform};
use crate::clip::{self, Area, Clips, Region};

pub(super) fn view_box(element: Element) -> Option<Rect> {
    let ViewBox { x, y, w, h } = element.attribute("viewBox")?.parse().ok()?;
    Some(Rect::from_origin_size((x, y), (w, h)))
}

/// From an element's view box to a viewport of this size at the origin.
pub(super) fn fit(element: Element, size: Size) -> Affine {
    let Some(view) = view_box(element) else { return Affine::IDENTITY };
    let aspect: AspectRatio =
        element.attribute("preserveAspectRatio").and_then(|it| it.parse().ok()).unwrap_or_default();
    let (x, y) = (size.width / view.width(), size.height / view.height());
    let even = if aspect.slice { x.max(y) } else { x.min(y) };
    let (x, y) = if aspect.align == Align::None { (x, y) } else { (even, even) };
    let (across, down) = match aspect.align {
        Align::None | Align::XMinYMin => (0.0, 0.0),
        Align::XMidYMin => (0.5, 0.0),
        Align::XMaxYMin => (1.0, 0.0),
        Align::XMinYMid => (0.0, 0.5),
        Align::XMidYMid => (0.5, 0.5),
        Align::XMaxYMid => (1.0, 0.5),
        Align::XMinYMax => (0.0, 1.0),
        Align::XMidYMax => (0.5, 1.0),
        Align::XMaxYMax => (1.0, 1.0),
    };
    let spare = Vec2::new((size.width - view.width() * x) * across, (size.height - view.height() * y) * down);
    Affine::translate(spare) * Affine::scale_non_uniform(x, y) * Affine::translate(-view.origin().to_vec2())
}

impl<'a> Reader<'a> {
    /// What `visit` covers, with nothing drawn.
    fn cover(&mut self, visit: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<Vec<Area>> {
        let outer = self.areas.replace(Vec::new());
        let outcome = visit(self);
        let areas = std::mem::replace(&mut self.areas, outer).unwrap_or_default();
        outcome.map(|()| areas)
    }

    /// The box round an element's geometry, in its own coordinates.
    fn own_box(&mut self, element: Element<'a>, style: &Style<'a>, own: &Own, context: &Context<'a>) -> Outcome<Rect> {
        let context = Context { place: Affine::IDENTITY, clips: Clips::default(), ..context.clone() };
        // Its contents are counted when they are drawn.
        let warnings = std::mem::take(self.warnings);
        let areas = self.cover(|reader| reader.contents(element, style, own, &context).map(drop))?;
        *self.warnings = warnings;
        let bounds = areas.iter().flat_map(|area| &area.outline).filter_map(|shape| shape.bounds());
        Ok(bounds.reduce(|a, b| a.union(b)).unwrap_or_default())
    }

    pub(super) fn transform(
        &mut self,
        element: Element<'a>,
        style: &Style<'a>,
        own: &Own,
        context: &Context<'a>,
    ) -> Outcome<Affine> {
        if !transform::has_any(own) {
            return Ok(Affine::IDENTITY);
        }
        let frame = match own.get("transform-box") {
            Some("fill-box" | "content-box") => self.own_box(element, style, own, context)?,
            Some("stroke-box" | "border-box") => {
                let half = style.pixels(style.stroke_width, figure::diagonal(context.viewport)) / 2.0;
                self.own_box(element, style, own, context)?.inflate(half, half)
            }
            _ => context.viewport.to_rect(),
        };
        Ok(transform::of(own, element.attribute("transform"), style, frame, self.warnings))
    }

    /// The context inside a nested `svg`, a symbol or a marker that is given `frame`.
    pub(super) fn viewport(
        &mut self,
        element: Element<'a>,
        own: &Own,
        frame: Rect,
        context: &Context<'a>,
    ) -> Outcome<Context<'a>> {
        let mut clips = context.clips.clone();
        if self.areas.is_none() && !own.is("overflow", "visible") && !own.is("overflow", "auto") {
            let area = Area::polygon(clip::corners(frame).map(|corner| context.place * corner).into());
            clips = clips.and(Region::new(vec![area], &mut self.budget)?);
        }
        let place = context.place * Affine::translate(frame.origin().to_vec2()) * fit(element, frame.size());
        Ok(Context { place, viewport: view_box(element).unwrap_or(frame).size(), clips, ..context.clone() })
    }

    /// The clips of `context`, and an element's own.
    pub(super) fn clips(
        &mut self,
        element: Element<'a>,
        style: &Style<'a>,
        own: &Own,
        context: &Context<'a>,
    ) -> Outcome<Clips> {
        let (mut clips, mut reference) = (context.clips.clone(), own.get("clip-path").map(str::to_owned));
        let mut seen = Vec::new();
        while let Some(text) = reference.take().filter(|text| text != "none") {
            if self.areas.is_some() || !text.starts_with("url(") {
                self.warnings.count("clips within clips, or by CSS shapes, ignored");
                break;
            }
            // A browser passes over a reference to no clipping path.
            let Some(path) = self.target(&text).filter(|it| tag(*it) == Some("clipPath") && !seen.contains(it)) else {
                break;
            };
            let (its_style, its_own) = self.style_in_place(path)?;
            let mut place = context.place * self.transform(path, &its_style, &its_own, context)?;
            if path.attribute("clipPathUnits") == Some("objectBoundingBox") {
                let frame = self.own_box(element, style, own, context)?;
                place *= Affine::new([frame.width(), 0.0, 0.0, frame.height(), frame.x0, frame.y0]);
            }
            clips =
                clips.and(self.region(path, &its_style, &Context { place, is_referenced: true, ..context.clone() })?);
            reference = its_own.get("clip-path").filter(|_| seen.len() < 8).map(str::to_owned);
            seen.push(path);
        }
        Ok(clips)
    }

    fn region(&mut self, path: Element<'a>, style: &Style<'a>, context: &Context<'a>) -> Outcome<Rc<Region>> {
        if let Some((.., region)) = self.last_clip.as_ref().filter(|it| (it.0, it.1) == (path.id(), context.place)) {
            return Ok(region.clone());
        }
        let is_figure = |child: &Element<'a>| {
            !matches!(tag(self.linked(*child).unwrap_or(*child)), Some("g" | "svg" | "symbol" | "a" | "switch"))
        };
        let mut parts = Vec::from_iter(path.children().filter(is_figure)).into_iter();
        let mut areas =
            self.cover(|reader| parts.try_for_each(|part| reader.element(part, style, context).map(drop)))?;
        areas.retain(|area| !area.rings.is_empty());
        let region = Rc::new(Region::new(areas, &mut self.budget)?);
        self.last_clip = Some((path.id(), context.place, region.clone()));
        Ok(region)
    }
}
