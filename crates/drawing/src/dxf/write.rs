//! Writes R2000 DXF in the drawing's own unit. Groups are opened out, since cutters and plotters often ignore blocks.

use std::f64::consts::TAU;

use dxf::entities::{self, Entity, EntityType};
use dxf::enums::{AcadVersion, DrawingUnits, HorizontalTextJustification as Across, Units};
use dxf::tables::LineType;
use kurbo::Point;

use crate::{Anchor, Drawing, Item, Shape, Style, Unit, Warnings};

/// In hundredths of a millimetre.
pub(super) const THIN_PEN: i16 = 18;
const BY_LAYER: i16 = -1;

pub(crate) fn write(drawing: &Drawing, warnings: &mut Warnings) -> String {
    let mut file = dxf::Drawing::new();
    let scale = drawing.unit.millimetres().recip();
    let header = &mut file.header;
    header.version = AcadVersion::R2000;
    (header.default_drawing_units, header.drawing_units) = match drawing.unit {
        Unit::Millimetre => (Units::Millimeters, DrawingUnits::Metric),
        Unit::Inch => (Units::Inches, DrawingUnits::English),
    };
    // The library would put the time of day and random numbers here.
    (header.creation_date, header.update_date) = Default::default();
    (header.creation_date_universal, header.update_date_universal) = Default::default();
    (header.fingerprint_guid, header.version_guid) = Default::default();
    let bounds = drawing.bounds().unwrap_or_default();
    header.minimum_drawing_extents = point(bounds.origin(), scale);
    header.maximum_drawing_extents = point(Point::new(bounds.x1, bounds.y1), scale);
    for (name, dashes) in [("DASHED", &[3.0, -1.5][..]), ("CENTER", &[8.0, -1.5, 1.5, -1.5])] {
        let lengths: Vec<f64> = dashes.iter().map(|length| length * scale).collect();
        file.add_line_type(LineType {
            name: name.into(),
            element_count: lengths.len() as i32,
            total_pattern_length: lengths.iter().map(|length| length.abs()).sum(),
            dash_dot_space_lengths: lengths,
            ..Default::default()
        });
    }
    add(&mut file, &drawing.items, scale, warnings);
    let mut bytes = Vec::new();
    file.save(&mut bytes).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&bytes).into_owned()
}

fn point(at: Point, scale: f64) -> dxf::Point {
    dxf::Point::new(at.x * scale, at.y * scale, 0.0)
}

fn add(file: &mut dxf::Drawing, items: &[Item], scale: f64, warnings: &mut Warnings) {
    let at = |at: &Point| point(*at, scale);
    for item in items {
        let mut entity = Entity::new(match &item.shape {
            Shape::Dot(dot) => EntityType::ModelPoint(entities::ModelPoint::new(at(dot))),
            Shape::Line(from, to) => EntityType::Line(entities::Line::new(at(from), at(to))),
            Shape::Circle { centre, radius } => EntityType::Circle(entities::Circle::new(at(centre), radius * scale)),
            Shape::Arc(arc) => {
                let [start, end] = [arc.start, arc.start + arc.sweep].map(|angle| angle.rem_euclid(TAU).to_degrees());
                EntityType::Arc(entities::Arc::new(at(&arc.centre), arc.radius * scale, start, end))
            }
            Shape::Polyline { points, closed } => {
                let vertex =
                    |at: &Point| dxf::LwPolylineVertex { x: at.x * scale, y: at.y * scale, ..Default::default() };
                let mut line =
                    entities::LwPolyline { vertices: points.iter().map(vertex).collect(), ..Default::default() };
                line.set_is_closed(*closed);
                EntityType::LwPolyline(line)
            }
            Shape::Text(text) => EntityType::Text(entities::Text {
                location: at(&text.corners(0.9)[0]),
                second_alignment_point: at(&text.at),
                horizontal_text_justification: match text.anchor {
                    Anchor::Start => Across::Left,
                    Anchor::Middle => Across::Center,
                    Anchor::End => Across::Right,
                },
                text_height: text.height * scale,
                rotation: text.angle.to_degrees(),
                value: writable(&text.text, warnings).replace("%%", "%%%%%%"),
                ..Default::default()
            }),
            Shape::Group(members) => {
                warnings.count("groups written as their separate members");
                add(file, members, scale, warnings);
                continue;
            }
        });
        let common = &mut entity.common;
        if !item.layer.is_empty() {
            common.layer = writable(&item.layer, warnings).replace(|c| "<>/\\\":;?*|=`,".contains(c), "_");
        }
        common.lineweight_enum_value =
            if matches!(item.style, Style::Thin | Style::Centre) { THIN_PEN } else { BY_LAYER };
        match item.style {
            Style::Dashed => common.line_type_name = "DASHED".into(),
            Style::Centre => common.line_type_name = "CENTER".into(),
            Style::Solid | Style::Thin => {}
        }
        file.add_entity(entity);
    }
}

/// This version of the format has only four hex digits for a character.
fn writable(text: &str, warnings: &mut Warnings) -> String {
    let replace = |character: char| match character {
        '\u{10000}'.. => {
            warnings.count("characters that DXF cannot hold written as ?");
            '?'
        }
        _ if character.is_control() => ' ',
        _ => character,
    };
    text.chars().map(replace).collect()
}
