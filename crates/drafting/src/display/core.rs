//! Core display: the tracking cross in use, and whatever is not yet accepted.

use drawing::{Point, Rect, Shape, Vec2};
use kurbo::Affine;

use super::byte_list::{ByteList, Ink};
use super::{picture, surface};
use crate::Station;
use crate::function::Tool;
use crate::grid::Address;
use crate::list::DigigraphicList;

/// What is left of a console's turn on the channel once its pen has been found.
const CORE_SECTORS: usize = 2;
/// More entities than this are shown with a box round them, since some will be left out.
const MANY: usize = 60;
const NEW: Ink = Ink { pace: 14.0, brightness: 1.7, dashes: &[] };

pub(crate) fn core_display(station: &Station) -> Vec<u32> {
    let (view, unit) = (station.document.view, station.document.unit);
    let window = if station.tool == Tool::Frame { surface::TUBE } else { view.frame.edges() };
    let (mut bytes, projection) = (ByteList::new(CORE_SECTORS, window), view.projection());
    if let Some(cross) = surface::cross_in_use(station) {
        surface::cross(&mut bytes, cross);
        if station.caught {
            bytes.rectangle(Rect::from_center_size(cross, (44.0, 44.0)), NEW);
        }
    }
    let mut points = station.picks.points.clone();
    if let Some(proposal) = &station.proposal {
        items(&mut bytes, station, proposal, proposal.roots().collect(), Affine::IDENTITY);
    } else {
        points.extend(station.cross.filter(|cross| points.last() != Some(cross)));
        for entity in station.figures(&points).unwrap_or_default() {
            let ink = Ink { dashes: Ink::of(entity.style).dashes, ..NEW };
            entity.body.shapes(unit).iter().for_each(|shape| bytes.shape(shape, projection, ink));
        }
        guides(station, &points).iter().for_each(|guide| bytes.shape(guide, projection, Ink::THIN));
        if let Some(change) = station.transformation(&points) {
            items(&mut bytes, station, &station.document.list, station.picks.items().collect(), change);
        }
    }
    cdc270::pack(&bytes.finish().concat())
}

/// The construction lines of the operation in progress.
fn guides(station: &Station, points: &[Point]) -> Vec<Shape> {
    let outline =
        |a: Point, b: Point| Shape::Polyline { points: vec![a, (b.x, a.y).into(), b, (a.x, b.y).into()], closed: true };
    let view = station.document.view;
    match (station.tool, station.gesture, points) {
        (Tool::Pick | Tool::Delete | Tool::Hide, Some(drag), _) if drag.dragged => {
            vec![outline(view.under(drag.from), view.under(drag.to))]
        }
        (Tool::Frame, _, &[a, b]) => vec![outline(a, b)],
        (Tool::Fillet, ..) => station.fillet_preview(),
        (Tool::Line | Tool::Polystring | Tool::Sketch | Tool::Label | Tool::Rect, ..) | (Tool::Value, _, [_, _, _]) => {
            Vec::new()
        }
        (Tool::Mirror, _, &[a, b]) => {
            let reach: Vec2 = (b - a).normalize() * 2.0 * view.window().size().max_side();
            vec![Shape::Line(a - reach, a + reach)]
        }
        (Tool::Arc | Tool::Application(_), _, &[centre, rim]) => {
            vec![Shape::Line(centre, rim), Shape::Circle { centre, radius: centre.distance(rim) }]
        }
        (_, _, [first, rest @ ..]) => rest.iter().map(|point| Shape::Line(*first, *point)).collect(),
        _ => Vec::new(),
    }
}

fn items(bytes: &mut ByteList, station: &Station, list: &DigigraphicList, items: Vec<Address>, change: Affine) {
    let (place, contents) = (station.document.view.projection() * change, list.contents(items.iter().copied()));
    if let Some(Rect { x0, y0, x1, y1 }) = list.bounds(items).filter(|_| contents.len() > MANY) {
        bytes.lines(
            [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)].map(|corner| place * Point::from(corner)),
            Ink::FAINT,
        );
    }
    for entity in contents.iter().filter_map(|&address| list.get(address)).filter(|entity| !entity.hidden) {
        let [ink, _] = picture::inks(entity);
        let ink = if contents.len() > 8 { ink } else { Ink { dashes: ink.dashes, ..NEW } };
        entity.body.shapes(station.document.unit).iter().for_each(|shape| bytes.shape(shape, place, ink));
        if bytes.is_full() {
            break;
        }
    }
}
