//! The lines that stand for a figure's fill and stroke.

use kurbo::{Affine, PathEl, Point, Rect};

use super::figure::{self, Subpath};
use super::paint::Colour;
use super::style::{Own, Style};
use super::{Context, Outcome, Reader, curves, write};
use crate::clip::Area;
use crate::outline::{self, Outline};
use crate::{Item, Shape};

/// A pattern of dashes that is longer than this, and than its path, picks out parts of the path and is no kind of line.
const LONGEST_PATTERN: f64 = 15.0;

impl<'a> Reader<'a> {
    fn area(&mut self, subpaths: &[Subpath], even_odd: bool, place: Affine) -> Outcome<Area> {
        let mut area = Area { rings: Vec::new(), even_odd, outline: Vec::new() };
        for subpath in subpaths.iter().filter(|it| !it.steps.is_empty()) {
            area.rings.push(self.points(subpath, place)?);
            area.outline.extend(curves::shapes(subpath, place, true));
        }
        Ok(area)
    }

    pub(super) fn points(&mut self, subpath: &Subpath, place: Affine) -> Outcome<Vec<Point>> {
        self.budget.work(subpath.most_points(), "curves")?;
        Ok(subpath.points(place))
    }

    pub(super) fn figure(
        &mut self,
        subpaths: &[Subpath],
        own: &Own,
        style: &Style<'a>,
        context: &Context<'a>,
    ) -> Outcome<Vec<Item>> {
        if self.areas.is_some() {
            let mut area = self.area(subpaths, style.even_odd[1], context.place)?;
            // It is still in a box, which goes by outlines, but lets nothing through a clip.
            area.rings.retain(|_| style.visible && subpaths.iter().any(Subpath::has_area));
            self.areas.iter_mut().zip([area]).for_each(|(areas, area)| areas.push(area));
        }
        let [fill, stroke] = style.colours();
        let is_filled = fill != Colour::Clear && subpaths.iter().any(Subpath::has_area);
        if self.areas.is_some() || !style.visible || (!is_filled && stroke == Colour::Clear) {
            return Ok(Vec::new());
        }
        let width = style.pixels(style.stroke_width, figure::diagonal(context.viewport));
        let mut dashes: Vec<_> =
            style.dashes.iter().map(|it| style.pixels(*it, figure::diagonal(context.viewport))).collect();
        self.budget.work(dashes.len() * subpaths.len(), "dashes")?;
        dashes.extend_from_within(..dashes.len() * (dashes.len() % 2));
        let has_gaps = dashes.iter().skip(1).step_by(2).any(|gap| *gap > 0.0) && dashes.iter().all(|it| *it >= 0.0);
        let lit: Vec<_> = dashes.iter().copied().step_by(2).collect();
        let mut kind = match (width * context.place.determinant().abs().sqrt() - write::THIN_PEN).abs() {
            _ if stroke == Colour::Clear => crate::Style::Solid,
            _ if has_gaps && !is_filled && !style.has_caps && lit.iter().all(|it| *it == 0.0) => return Ok(Vec::new()),
            _ if has_gaps => outline::dashed(&lit),
            ..0.005 => crate::Style::Thin,
            _ => crate::Style::Solid,
        };
        let is_long = dashes.iter().sum::<f64>() > LONGEST_PATTERN || own.get("pathLength").is_some();
        let mut shapes = Vec::new();
        for subpath in subpaths.iter().filter(|it| it.closed || !it.steps.is_empty()) {
            self.budget.work(subpath.most_points(), "curves")?;
            let is_filled = is_filled && subpath.has_area();
            if has_gaps
                && is_long
                && !is_filled
                && subpaths.len() == 1
                && let Some(parts) = self.parts(subpath, &dashes, own, style, context)?
            {
                (shapes, kind) = (parts, crate::Style::Solid);
            } else if is_filled || stroke != Colour::Clear {
                // White inside an open line does not show on a page.
                let closes = subpath.closed || (is_filled && (fill != Colour::White || stroke == Colour::Clear));
                let own = curves::shapes(subpath, context.place, closes).into_iter();
                shapes.extend(own.filter(|shape| style.has_caps || !matches!(shape, Shape::Dot(_))));
            }
        }
        shapes = context.clips.cut(shapes, &mut self.budget, self.warnings)?;
        if is_filled && !context.clips.is_empty() {
            let area = self.area(subpaths, style.even_odd[0], context.place)?;
            shapes.extend(context.clips.edges_across(area, &mut self.budget, self.warnings)?);
        }
        let notes = [
            (is_filled, outline::FILLED),
            (is_filled && fill == Colour::Pattern, "patterns left out of the areas that they fill"),
            (!matches!(stroke, Colour::Clear | Colour::Black), outline::COLOURED),
        ];
        notes
            .iter()
            .filter(|(applies, _)| *applies && !shapes.is_empty())
            .for_each(|(_, what)| self.warnings.count(what));
        self.items(shapes, kind, context)
    }

    /// The parts of a subpath that its dashes pick out, if they come no more than once along it.
    fn parts(
        &mut self,
        subpath: &Subpath,
        dashes: &[f64],
        own: &Own,
        style: &Style,
        context: &Context,
    ) -> Outcome<Option<Vec<Shape>>> {
        let points = self.points(subpath, Affine::IDENTITY)?;
        let length: f64 = points.array_windows().map(|[from, to]| from.distance(*to)).sum();
        let scale = own.get("pathLength").and_then(|it| it.parse::<f64>().ok()).map_or(1.0, |given| length / given);
        let dashes: Vec<_> = dashes.iter().map(|dash| dash * scale).collect();
        let period: f64 = dashes.iter().sum();
        let offset = (style.pixels(style.dash_offset, figure::diagonal(context.viewport)) * scale).rem_euclid(period);
        if !(period.is_normal() && offset.is_finite() && period >= 0.9 * length) {
            return Ok(None);
        }
        if offset + length <= dashes[0] {
            return Ok(Some(curves::shapes(subpath, context.place, subpath.closed)));
        }
        let path =
            points.iter().enumerate().map(|(n, &at)| if n == 0 { PathEl::MoveTo(at) } else { PathEl::LineTo(at) });
        let mut parts = Vec::new();
        for step in kurbo::dash(path, offset, &dashes) {
            match (context.place * step, parts.last_mut()) {
                (PathEl::MoveTo(at), _) => parts.push(Outline::new(at)),
                (PathEl::LineTo(to), Some(part)) => part.line_to(to),
                _ => {}
            }
        }
        Ok(Some(parts.into_iter().flat_map(Outline::finish).filter(|it| !matches!(it, Shape::Dot(_))).collect()))
    }

    /// Makes items of shapes that have been cut to their clips.
    pub(super) fn items(&mut self, shapes: Vec<Shape>, style: crate::Style, context: &Context) -> Outcome<Vec<Item>> {
        let is_off = |page: Rect| shapes.iter().filter_map(Shape::bounds).all(|bounds| !bounds.overlaps(page));
        if !shapes.is_empty() && self.page.is_some_and(is_off) {
            self.warnings.count("figures off the page, drawn all the same");
        }
        let item = |mut shape: Shape| {
            self.budget.admit(&shape)?;
            // Only the noise of arithmetic goes, so that a circle of 5 mm is exactly that.
            shape.change_lengths(
                |length| if length.abs() < 1e5 { (length * 1e10).round() / 1e10 + 0.0 } else { length },
            );
            Ok(Item { shape, layer: context.layer.chars().take(255).collect(), style })
        };
        shapes.into_iter().map(item).collect()
    }
}
