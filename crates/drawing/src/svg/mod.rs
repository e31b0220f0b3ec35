//! SVG. The file is first cut down to its geometry (`plain`), usvg resolves that to paths, and `curves` finds the arcs
//! in them again. The origin of the file's own coordinates stays the origin.

mod cascade;
mod curves;
mod guard;
mod lettering;
mod plain;
mod write;

use kurbo::{Affine, Point};
use usvg::{Node, roxmltree};
pub(crate) use write::write;

use crate::outline::{self, Budget};
use crate::{Drawing, Item, MAX_DEPTH, Shape, Style, Unit, Warnings};
use plain::Plain;

const MILLIMETRES_PER_PIXEL: f64 = 25.4 / 96.0;
/// The height of a capital, as a part of the font size.
const CAPITAL: f64 = 0.7;

pub(crate) fn read(source: &str, warnings: &mut Warnings) -> Result<Drawing, String> {
    guard::check_source(source)?;
    let options = roxmltree::ParsingOptions { allow_dtd: true, nodes_limit: 2_000_000, ..Default::default() };
    let document =
        roxmltree::Document::parse_with_options(source, options).map_err(|error| format!("damaged SVG: {error}"))?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err(format!("not an SVG file: its first element is <{}>", root.tag_name().name()));
    }
    let plain = Plain::of(&document, warnings)?;
    let document = roxmltree::Document::parse(&plain.source).map_err(|error| format!("damaged SVG: {error}"))?;
    guard::check_expansion(&document)?;
    // No image is left in the plain source, so usvg has nothing to open.
    let options = usvg::Options { max_depth: 4 * MAX_DEPTH as u32, ..Default::default() };
    let tree = usvg::Tree::from_xmltree(&document, &options, &usvg::Resolvers::default())
        .map_err(|error| format!("damaged SVG: {error}"))?;

    let view_box = root.attribute("viewBox").and_then(|text| text.parse::<svgtypes::ViewBox>().ok());
    let origin = match (view_box, tree.root().children()) {
        (Some(view), [Node::Group(page)]) if view.x != 0.0 || view.y != 0.0 => affine(page.transform()).translation(),
        _ => kurbo::Vec2::ZERO,
    };
    let place = Affine::scale_non_uniform(MILLIMETRES_PER_PIXEL, -MILLIMETRES_PER_PIXEL) * Affine::translate(-origin);
    let mut reader = Reader { plain: &plain, warnings, budget: Budget::default() };
    let inches = root.attribute("width").is_some_and(|width| width.trim().ends_with("in"));
    Ok(Drawing {
        items: reader.group(tree.root(), place, "")?,
        unit: if inches { Unit::Inch } else { Unit::Millimetre },
    })
}

fn affine(t: usvg::Transform) -> Affine {
    Affine::new([t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(f64::from))
}

struct Reader<'a> {
    plain: &'a Plain,
    warnings: &'a mut Warnings,
    budget: Budget,
}

impl<'a> Reader<'a> {
    fn group(&mut self, group: &usvg::Group, place: Affine, layer: &'a str) -> Result<Vec<Item>, String> {
        let (place, plain) = (place * affine(group.transform()), self.plain);
        let mut items = Vec::new();
        for node in group.children() {
            let layer = plain.layers.get(node.id()).map_or(layer, String::as_str);
            match node {
                Node::Group(inner) if plain.groups.contains(inner.id()) => {
                    items.extend(outline::together(self.group(inner, place, layer)?));
                }
                Node::Group(inner) => items.extend(self.group(inner, place, layer)?),
                Node::Path(path) if path.is_visible() => items.extend(self.path(path, place, layer)?),
                _ => {}
            }
        }
        Ok(items)
    }

    fn path(&mut self, path: &usvg::Path, place: Affine, layer: &str) -> Result<Option<Item>, String> {
        let mut shapes = Vec::new();
        if let Some(line) = self.plain.lines.get(path.id()) {
            let height = line.size * CAPITAL;
            let place = place * Affine::translate(line.at.to_vec2()) * Affine::scale_non_uniform(height, -height);
            shapes.push(outline::lettering(place, line.anchor, line.text.clone()));
        } else {
            shapes = curves::shapes(path.data(), place, &mut self.budget)?;
            let flat = matches!(shapes[..], [Shape::Line(..) | Shape::Dot(_)]);
            if path.fill().is_some() && !flat {
                self.warnings.count("filled areas drawn as outlines");
            }
            let black = usvg::Paint::Color(usvg::Color::black());
            if path.stroke().is_some_and(|stroke| *stroke.paint() != black) {
                self.warnings.count("coloured lines drawn without their colour");
            }
        }
        let style = path.stroke().map_or(Style::Solid, |stroke| style(stroke, place));
        let mut items = Vec::new();
        for mut shape in shapes {
            self.budget.admit(&shape)?;
            tidy(&mut shape);
            items.push(Item { shape, layer: layer.to_owned(), style });
        }
        Ok(outline::together(items))
    }
}

fn style(stroke: &usvg::Stroke, place: Affine) -> Style {
    let width = f64::from(stroke.width().get()) * place.determinant().abs().sqrt();
    match stroke.dasharray() {
        Some([_, _, _, ..]) => Style::Centre,
        Some(_) => Style::Dashed,
        None if (width - write::THIN_PEN).abs() < 0.005 => Style::Thin,
        None => Style::Solid,
    }
}

/// Rounds away the noise of usvg's single precision, so that a circle of 5 mm is exactly that.
fn tidy(shape: &mut Shape) {
    let Some(bounds) = shape.bounds() else { return };
    let reach = [bounds.x0, bounds.y0, bounds.x1, bounds.y1].into_iter().fold(1e-9, |most, edge| edge.abs().max(most));
    let steps = 10_f64.powi(6 - libm::log10(reach * 2.0).ceil() as i32);
    let round = |value: f64| (value * steps).round() / steps + 0.0;
    let snap = |at: &mut Point| *at = Point::new(round(at.x), round(at.y));
    match shape {
        Shape::Dot(at) => snap(at),
        Shape::Line(from, to) => [from, to].into_iter().for_each(snap),
        Shape::Polyline { points, .. } => points.iter_mut().for_each(snap),
        Shape::Circle { centre, radius: size }
        | Shape::Arc(crate::Arc { centre, radius: size, .. })
        | Shape::Text(crate::Text { at: centre, height: size, .. }) => {
            snap(centre);
            *size = round(*size);
        }
        Shape::Group(_) => {}
    }
}
