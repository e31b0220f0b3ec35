//! Markers, such as arrowheads, at the corners of a path.

use std::f64::consts::PI;

use kurbo::{Affine, Point, Rect, Size, Vec2};

use super::figure::{self, Step, Subpath};
use super::style::Style;
use super::{Context, Element, Outcome, Reader, placing, tag, transform};
use crate::Item;
use crate::turn::{Bearing, rotation};

/// Each corner, with the direction half way between those in and out of it.
fn corners(subpaths: &[Subpath]) -> Vec<(Point, f64)> {
    let mut all = Vec::new();
    for subpath in subpaths {
        let mut corners = vec![(subpath.start, [Vec2::ZERO; 2])];
        for step in subpath.steps.iter().copied().chain(subpath.closed.then_some(Step::Line(subpath.start))) {
            let last = corners.len() - 1;
            let [out, into] =
                step.headings(corners[last].0).map(|way| if way == Vec2::ZERO { corners[last].1[0] } else { way });
            corners[last].1[1] = out;
            corners.push((step.end(), [into, Vec2::ZERO]));
        }
        if let ([first, .., last], true) = (&mut corners[..], subpath.closed) {
            (first.1[0], last.1[1]) = (last.1[0], first.1[1]);
        }
        let between = |[into, out]: [Vec2; 2]| {
            let [into, out] =
                [[into, out], [out, into]].map(|[own, other]| if own == Vec2::ZERO { other } else { own }.bearing());
            into.midpoint(out) + if (into - out).abs() > PI { PI } else { 0.0 }
        };
        all.extend(corners.into_iter().map(|(at, ways)| (at, between(ways))));
    }
    all
}

impl<'a> Reader<'a> {
    pub(super) fn markers(
        &mut self,
        subpaths: &[Subpath],
        style: &Style<'a>,
        context: &Context<'a>,
    ) -> Outcome<Vec<Item>> {
        let markers = style
            .markers
            .map(|marker| marker.filter(|it| tag(*it) == Some("marker") && !self.open_markers.contains(it)));
        let corners = if markers.iter().any(Option::is_some) { corners(subpaths) } else { Vec::new() };
        let (mut items, last) = (Vec::new(), corners.len().saturating_sub(1));
        for (number, &(at, heading)) in corners.iter().enumerate() {
            for (which, applies) in [number == 0, 0 < number && number < last, number == last].into_iter().enumerate() {
                let Some(marker) = markers[which].filter(|_| applies) else { continue };
                let turn = match marker.attribute("orient") {
                    Some("auto-start-reverse") if which == 0 => heading + PI,
                    Some("auto" | "auto-start-reverse") => heading,
                    orient => orient.and_then(transform::angle).unwrap_or(0.0),
                };
                items.extend(self.marker(marker, Affine::translate(at.to_vec2()) * rotation(turn), style, context)?);
            }
        }
        Ok(items)
    }

    fn marker(
        &mut self,
        marker: Element<'a>,
        place: Affine,
        on: &Style<'a>,
        context: &Context<'a>,
    ) -> Outcome<Vec<Item>> {
        let (mut style, own) = self.style_in_place(marker)?;
        style.context_colours = on.colours();
        let Size { width, height } = context.viewport;
        let [x, y, across, down] =
            [("refX", width, 0.0), ("refY", height, 0.0), ("markerWidth", width, 3.0), ("markerHeight", height, 3.0)]
                .map(|(name, whole, default)| {
                    own.get(name).and_then(|text| style.length(text, whole)).unwrap_or(default)
                });
        let scale = match marker.attribute("markerUnits") {
            Some("userSpaceOnUse") => 1.0,
            _ => on.pixels(on.stroke_width, figure::diagonal(context.viewport)),
        };
        if across.min(down).min(scale) <= 0.0 {
            return Ok(Vec::new());
        }
        let size = Size::new(across, down);
        let frame =
            Rect::from_origin_size((-(placing::fit(marker, size) * Point::new(x, y)).to_vec2()).to_point(), size);
        let context =
            Context { place: context.place * place * Affine::scale(scale), is_referenced: true, ..context.clone() };
        let context = self.viewport(marker, &own, frame, &context)?;
        self.open_markers.push(marker);
        let items = self.children(marker, &style, &context);
        self.open_markers.pop();
        items
    }
}
