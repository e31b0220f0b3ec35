//! Between entities and the neutral shapes of SVG and DXF. A layer is an entity's category, or else its
//! nearest group's.

use cdc270::font;
use drawing::{Drawing, Item, Shape, Style, Warnings};

use crate::Result;
use crate::document::Document;
use crate::entity::{Body, Entity, MAX_CHARACTERS, MAX_MEMBERS};
use crate::grid::{self, Address};
use crate::lettering::Lettering;
use crate::list::{DigigraphicList, MAX_NESTING};

/// Adds items, and returns their addresses.
pub(crate) fn add_items(list: &mut DigigraphicList, items: &[Item], warnings: &mut Warnings) -> Result<Vec<Address>> {
    let mut added = Vec::new();
    for item in items {
        let body = match &item.shape {
            Shape::Dot(at) => Body::Dot { at: (*at).into() },
            Shape::Line(from, to) => Body::Line { from: (*from).into(), to: (*to).into() },
            Shape::Circle { centre, radius } => Body::Circle { centre: (*centre).into(), radius: (*radius).into() },
            Shape::Arc(arc) => Body::arc(*arc),
            Shape::Polyline { points, closed } => {
                Body::Polystring { points: points.iter().map(|&at| at.into()).collect(), closed: *closed }
            }
            Shape::Text(text) => {
                if !text.text.chars().all(font::has) {
                    warnings.count("texts with characters that are kept, but shown on the tube as boxes");
                }
                let (at, height, angle) = (text.at.into(), text.height.into(), grid::degrees(text.angle));
                Body::Text(Lettering { at, height, angle, anchor: text.anchor, text: shortened(&text.text, warnings) })
            }
            Shape::Group(items) => {
                let members = add_items(list, items, warnings)?;
                let levels = 1 + members.len().saturating_sub(1).max(1).ilog(MAX_MEMBERS) as usize;
                match members.iter().map(|&member| list.nesting(member)).max() {
                    Some(nesting) if nesting + levels <= MAX_NESTING => added.push(list.group(members)?),
                    Some(_) => {
                        warnings.count("groups taken apart for being nested too deep");
                        added.extend(members);
                    }
                    None => {}
                }
                continue;
            }
        };
        added.push(list.add(Entity {
            category: shortened(&item.layer, warnings),
            style: item.style,
            ..body.into()
        })?);
    }
    Ok(added)
}

fn shortened(text: &str, warnings: &mut Warnings) -> String {
    if text.chars().count() > MAX_CHARACTERS {
        warnings.count(&format!("texts cut to {MAX_CHARACTERS} characters"));
    }
    text.chars().take(MAX_CHARACTERS).collect()
}

pub(crate) fn to_drawing(document: &Document, warnings: &mut Warnings) -> Drawing {
    let items = document.list.roots().filter_map(|root| to_item(document, root, warnings)).collect();
    Drawing { items, unit: document.unit }
}

fn to_item(document: &Document, address: Address, warnings: &mut Warnings) -> Option<Item> {
    let entity = document.list.get(address)?;
    if !entity.reference.is_empty() {
        warnings.count("references left out");
    }
    if let Body::Group { members } = &entity.body {
        return Some(
            Shape::Group(members.iter().filter_map(|&member| to_item(document, member, warnings)).collect()).into(),
        );
    }
    if entity.hidden {
        warnings.count("hidden entities written as shown");
    }
    let mut categories = document.list.lineage(address).filter_map(|item| Some(&document.list.get(item)?.category));
    let layer = categories.find(|category| !category.is_empty()).cloned().unwrap_or_default();
    let item = |shape, style| Item { shape, layer: layer.clone(), style };
    let mut shapes = entity.body.shapes(document.unit);
    if shapes.len() == 1 {
        return shapes.pop().map(|shape| item(shape, entity.style));
    }
    warnings.count("labels, values and notes written as lines and text");
    Some(Shape::Group(shapes.into_iter().map(|shape| item(shape, Style::Thin)).collect()).into())
}
