//! SVG, as a browser draws it. The origin of the file's own coordinates stays the origin.
//!
//! The libraries parse its XML, selectors and values. The geometry is worked out here, in double precision and with arcs
//! still arcs, which a renderer's tree would not keep.

mod curves;
mod figure;
mod guard;
mod lettering;
mod markers;
mod paint;
mod placing;
mod sheet;
mod strokes;
mod style;
mod transform;
mod walk;
mod write;

use std::collections::HashMap;
use std::rc::Rc;

use kurbo::{Affine, Point, Rect, Size, Vec2};
use roxmltree::{Document, Node, NodeId, ParsingOptions};
pub(crate) use write::write;

use crate::clip::{Area, Clips, Region};
use crate::outline::Budget;
use crate::{Drawing, Unit, Warnings};
use sheet::Sheet;
use style::Style;

const SVG: &str = "http://www.w3.org/2000/svg";
const MILLIMETRES_PER_PIXEL: f64 = 25.4 / 96.0;
/// The height of a capital, as a part of the font size.
const CAPITAL: f64 = 0.7;

type Element<'a> = Node<'a, 'a>;
type Outcome<T> = Result<T, String>;

/// What an element takes from those round it, beside its style.
#[derive(Clone)]
struct Context<'a> {
    /// From its coordinates to the drawing's.
    place: Affine,
    /// What its percentages are of.
    viewport: Size,
    clips: Clips,
    layer: &'a str,
    depth: usize,
    /// Whether it was reached by a reference, and so may be reached many times.
    is_referenced: bool,
}

struct Reader<'a> {
    ids: HashMap<&'a str, Element<'a>>,
    sheet: Sheet<'a>,
    warnings: &'a mut Warnings,
    budget: Budget,
    /// How many elements have been reached by references.
    referenced: usize,
    /// While a box or a clip is being worked out, what the elements cover. Nothing is then drawn.
    areas: Option<Vec<Area>>,
    /// Those that are being drawn, and so are not put on their own paths.
    open_markers: Vec<Element<'a>>,
    /// The last clipping path, which is often the next too.
    last_clip: Option<(NodeId, Affine, Rc<Region>)>,
    /// In the drawing's coordinates, if the file gives its size.
    page: Option<Rect>,
}

pub(crate) fn read(source: &str, warnings: &mut Warnings) -> Outcome<Drawing> {
    guard::check_source(source)?;
    let source = guard::with_declared_namespaces(source, warnings);
    let options = ParsingOptions { allow_dtd: true, nodes_limit: 2_000_000, ..Default::default() };
    let document = Document::parse_with_options(&source, options).map_err(|error| format!("damaged SVG: {error}"))?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err(format!("not an SVG file: its first element is <{}>", root.tag_name().name()));
    }
    // Of two elements with one id, the first counts.
    let ids = document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let texts = sheet::texts(&document, warnings);
    let (sheet, budget) = (Sheet::of(&texts, warnings), Budget::default());
    let mut reader = Reader {
        ids,
        sheet,
        warnings,
        budget,
        referenced: 0,
        areas: None,
        open_markers: Vec::new(),
        last_clip: None,
        page: None,
    };
    let context = reader.page(root)?;
    let inches = root.attribute("width").is_some_and(|width| width.trim().ends_with("in"));
    let items = reader.element(root, &Style::default(), &context)?;
    Ok(Drawing { items, unit: if inches { Unit::Inch } else { Unit::Millimetre } })
}

impl<'a> Reader<'a> {
    /// Sets the page up. A side that is missing is in the proportion of the view box, and a percentage is of its size.
    fn page(&mut self, root: Element<'a>) -> Outcome<Context<'a>> {
        let (style, own) = self.style(root, &Style::default())?;
        let view = placing::view_box(root);
        let [width, height] = [("width", view.map(|it| it.width())), ("height", view.map(|it| it.height()))]
            .map(|(name, whole)| own.get(name).and_then(|text| style.length(text, whole.unwrap_or(f64::NAN))))
            .map(|side| side.filter(|side| *side > 0.0));
        let size = match (width, height, view.map(|view| view.size())) {
            (Some(width), Some(height), _) => Some(Size::new(width, height)),
            (Some(width), None, Some(view)) => Some(view * (width / view.width)),
            (None, Some(height), Some(view)) => Some(view * (height / view.height)),
            (.., view) => view,
        };
        let whole = size.unwrap_or(Size::new(width.unwrap_or(100.0), height.unwrap_or(100.0)));
        let fitted = placing::fit(root, whole);
        let fitted = if view.is_some_and(|view| view.origin() != Point::ZERO) {
            fitted.with_translation(Vec2::ZERO)
        } else {
            fitted
        };
        let origin = root.attribute(write::ORIGIN).and_then(|it| svgtypes::PointsParser::from(it).next());
        let place = Affine::scale_non_uniform(MILLIMETRES_PER_PIXEL, -MILLIMETRES_PER_PIXEL)
            * fitted
            * Affine::translate(origin.unwrap_or_default());
        self.page = size.map(|size| place.transform_rect_bbox(view.unwrap_or(size.to_rect())));
        let viewport = view.map_or(whole, |view| view.size());
        Ok(Context { place, viewport, clips: Clips::default(), layer: "", depth: 0, is_referenced: false })
    }

    /// The element that `url(#id)` or `#id` names.
    fn target(&self, reference: &str) -> Option<Element<'a>> {
        let inner =
            reference.trim().strip_prefix("url(").map_or(reference, |rest| rest.split(')').next().unwrap_or(rest));
        self.ids.get(inner.trim().trim_matches(['"', '\'']).strip_prefix('#')?).copied()
    }

    /// The element that one links to.
    fn linked(&self, element: Element<'a>) -> Option<Element<'a>> {
        let links = element.attributes().filter(|attribute| attribute.name() == "href");
        self.target(links.min_by_key(|link| link.namespace().is_some())?.value())
    }
}

/// An element's name, or none if it is of another language.
fn tag<'a>(node: Element<'a>) -> Option<&'a str> {
    (node.is_element() && node.tag_name().namespace().is_none_or(|it| it == SVG)).then(|| node.tag_name().name())
}
