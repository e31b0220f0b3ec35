//! DXF. The file is first checked and cut down (`pairs`), and the dxf crate then reads its entities. The drawing is the
//! model space, seen from above.

mod lettering;
mod pairs;
mod spline;
mod write;

use std::collections::HashMap;
use std::f64::consts::TAU;

use dxf::entities::{Entity, EntityType, Insert, Polyline};
use dxf::enums::Units;
use kurbo::{Affine, Point, Vec2};
pub(crate) use pairs::BINARY_MARK;
pub(crate) use write::write;

use crate::outline::{self, Budget, Outline};
use crate::turn::{Bearing, rotation};
use crate::{Drawing, Item, MAX_DEPTH, Shape, Style, Unit, Warnings};

pub(crate) fn read_text(text: &str, warnings: &mut Warnings) -> Result<Drawing, String> {
    read(&pairs::cut_down(pairs::of_text(text), warnings)?, warnings)
}

pub(crate) fn read_binary(bytes: &[u8], warnings: &mut Warnings) -> Result<Drawing, String> {
    read(&pairs::cut_down(pairs::of_binary(bytes), warnings)?, warnings)
}

fn read(plain: &str, warnings: &mut Warnings) -> Result<Drawing, String> {
    let file = dxf::Drawing::load(&mut plain.as_bytes()).map_err(|error| format!("damaged DXF: {error}"))?;
    let (millimetres, unit) = match file.header.default_drawing_units {
        Units::Unitless | Units::Millimeters => (1.0, Unit::Millimetre),
        Units::Microns => (0.001, Unit::Millimetre),
        Units::Centimeters => (10.0, Unit::Millimetre),
        Units::Decimeters => (100.0, Unit::Millimetre),
        Units::Meters => (1e3, Unit::Millimetre),
        Units::Kilometers => (1e6, Unit::Millimetre),
        Units::Mils => (0.0254, Unit::Inch),
        Units::Inches | Units::USSurveyInch => (25.4, Unit::Inch),
        Units::Feet | Units::USSurveyFeet => (304.8, Unit::Inch),
        Units::Yards | Units::USSurveyYard => (914.4, Unit::Inch),
        Units::Miles | Units::USSurveyMile => (1_609_344.0, Unit::Inch),
        _ => {
            warnings.count("unusual units taken as millimetres");
            (1.0, Unit::Millimetre)
        }
    };
    let blocks = file.blocks().map(|block| (block.name.to_uppercase(), block)).collect();
    let layers = file.layers().map(|layer| (layer.name.to_uppercase(), layer)).collect();
    let mut reader = Reader { blocks, layers, warnings, budget: Budget::default() };
    let outer = Context { place: Affine::scale(millimetres), layer: "", style: Style::Solid, depth: 0 };
    Ok(Drawing { items: reader.entities(file.entities(), outer)?, unit })
}

/// What an entity takes from the block reference that it is in.
#[derive(Clone, Copy)]
struct Context<'a> {
    place: Affine,
    layer: &'a str,
    style: Style,
    depth: usize,
}

struct Reader<'a> {
    blocks: HashMap<String, &'a dxf::Block>,
    layers: HashMap<String, &'a dxf::tables::Layer>,
    warnings: &'a mut Warnings,
    budget: Budget,
}

impl<'a> Reader<'a> {
    fn entities(
        &mut self,
        entities: impl Iterator<Item = &'a Entity>,
        outer: Context<'a>,
    ) -> Result<Vec<Item>, String> {
        let mut items = Vec::new();
        for entity in entities {
            let Some(context) = self.context(entity, outer) else {
                self.budget.spend(1, 0)?;
                continue;
            };
            let mut parts = Vec::new();
            if let EntityType::Insert(insert) = &entity.specific {
                parts = self.insert(insert, context)?;
            } else {
                let shapes = self.shapes(&entity.specific, context.place)?;
                self.budget.spend(usize::from(shapes.is_empty()), 0)?;
                for shape in shapes {
                    self.budget.admit(&shape)?;
                    parts.push(Item { shape, layer: lettering::symbols(context.layer), style: context.style });
                }
            }
            items.extend(outline::together(parts));
        }
        Ok(items)
    }

    /// The layer and style that an entity has; `None` if it is not shown.
    fn context(&mut self, entity: &'a Entity, outer: Context<'a>) -> Option<Context<'a>> {
        let common = &entity.common;
        let name = if common.layer == "0" { outer.layer } else { &common.layer };
        let layer = self.layers.get(&name.to_uppercase());
        if common.is_in_paper_space {
            self.warnings.count("entities in paper space left out");
            return None;
        }
        if !common.is_visible || layer.is_some_and(|layer| !layer.is_layer_on) {
            self.warnings.count("invisible entities left out");
            return None;
        }
        if common.color.index().or(layer.and_then(|layer| layer.color.index())).is_some_and(|colour| colour != 7) {
            self.warnings.count("coloured lines drawn without their colour");
        }
        let style = match common.line_type_name.to_uppercase().as_str() {
            "BYBLOCK" => outer.style,
            "BYLAYER" => layer.map_or(Style::Solid, |layer| style(&layer.line_type_name.to_uppercase())),
            name => style(name),
        };
        let thin = style == Style::Solid && (1..=write::THIN_PEN).contains(&common.lineweight_enum_value);
        Some(Context { layer: name, style: if thin { Style::Thin } else { style }, ..outer })
    }

    fn insert(&mut self, insert: &'a Insert, context: Context<'a>) -> Result<Vec<Item>, String> {
        self.budget.spend(0, 1)?;
        let block = self.blocks.get(&insert.name.to_uppercase()).copied();
        let Some(block) = block.filter(|block| block.xref_path_name.is_empty()) else {
            self.warnings.count("references to other files or missing blocks left out");
            return Ok(Vec::new());
        };
        if context.depth >= MAX_DEPTH {
            return Err(format!("block {} contains itself, or nests deeper than the limit of {MAX_DEPTH}", block.name));
        }
        let placed = context.place
            * plane(&insert.extrusion_direction, insert.location.z)
            * Affine::translate(point(&insert.location).to_vec2())
            * rotation(insert.rotation.to_radians());
        let sized = Affine::scale_non_uniform(insert.x_scale_factor, insert.y_scale_factor)
            * Affine::translate(-point(&block.base_point).to_vec2());
        let mut copies = Vec::new();
        for row in 0..insert.row_count.max(1) {
            for column in 0..insert.column_count.max(1) {
                self.budget.spend(0, 1)?;
                let step = (f64::from(column) * insert.column_spacing, f64::from(row) * insert.row_spacing);
                let inner =
                    Context { place: placed * Affine::translate(step) * sized, depth: context.depth + 1, ..context };
                copies.extend(outline::together(self.entities(block.entities.iter(), inner)?));
            }
        }
        Ok(copies)
    }

    fn shapes(&mut self, entity: &EntityType, place: Affine) -> Result<Vec<Shape>, String> {
        let at = |location: &dxf::Point| place * point(location);
        Ok(match entity {
            EntityType::ModelPoint(dot) => vec![Shape::Dot(at(&dot.location))],
            EntityType::Line(line) => vec![Shape::Line(at(&line.p1), at(&line.p2))],
            EntityType::Circle(circle) => {
                vec![arc(
                    place * plane(&circle.normal, circle.center.z),
                    point(&circle.center),
                    circle.radius,
                    0.0,
                    TAU,
                )]
            }
            EntityType::Arc(part) => {
                let (start, end) = (part.start_angle.to_radians(), part.end_angle.to_radians());
                let place = place * plane(&part.normal, part.center.z);
                vec![arc(place, point(&part.center), part.radius, start, sweep(start, end))]
            }
            EntityType::Ellipse(oval) => {
                let (major, normal) = (&oval.major_axis, unit(&oval.normal));
                let minor = cross(normal, [major.x, major.y, major.z]).map(|part| part * oval.minor_axis_ratio);
                let axes = [(major.x, major.y), (minor[0], minor[1])].map(|axis| linear(place, axis.into()));
                let start = oval.start_parameter;
                vec![outline::ellipse(at(&oval.center), axes, start, sweep(start, oval.end_parameter))]
            }
            EntityType::LwPolyline(line) => {
                let corners = line.vertices.iter().map(|vertex| (Point::new(vertex.x, vertex.y), vertex.bulge));
                bulging(corners.collect(), line.is_closed(), place * plane(&line.extrusion_direction, 0.0))
            }
            EntityType::Polyline(line) => self.polyline(line, place),
            EntityType::Spline(curve) => {
                let points = spline::points(curve, &mut self.budget)?;
                if points.is_empty() {
                    self.warnings.count("damaged splines left out");
                }
                straight(points, curve.is_closed(), place)
            }
            EntityType::Leader(leader) => straight(leader.vertices.iter().map(point), false, place),
            EntityType::Face3D(face) => {
                let corners = [&face.first_corner, &face.second_corner, &face.third_corner, &face.fourth_corner];
                straight(corners.map(point), true, place)
            }
            EntityType::Solid(solid) => {
                self.warnings.count("filled areas drawn as outlines");
                let corners = [&solid.first_corner, &solid.second_corner, &solid.fourth_corner, &solid.third_corner];
                straight(corners.map(point), true, place * plane(&solid.extrusion_direction, solid.first_corner.z))
            }
            EntityType::Text(text) => lettering::text(text, place * plane(&text.normal, text.location.z)),
            EntityType::MText(text) => lettering::paragraphs(text, place),
            // Only the end of a sequence is left: `pairs` has counted and removed every other kind.
            _ => Vec::new(),
        })
    }

    fn polyline(&mut self, line: &Polyline, place: Affine) -> Vec<Shape> {
        if line.is_3d_polygon_mesh() || line.is_polyface_mesh() {
            self.warnings.count("meshes left out");
            return Vec::new();
        }
        let place = if line.is_3d_polyline() { place } else { place * plane(&line.normal, line.location.z) };
        let drawn = line.vertices().filter(|vertex| !vertex.is_spline_frame_control_point());
        bulging(drawn.map(|vertex| (point(&vertex.location), vertex.bulge)).collect(), line.is_closed(), place)
    }
}

fn style(line_type: &str) -> Style {
    match line_type {
        "" | "CONTINUOUS" | "SOLID" | "BYLAYER" | "BYBLOCK" => Style::Solid,
        name if ["CENTER", "DASHDOT", "PHANTOM", "DIVIDE"].iter().any(|chain| name.contains(chain)) => Style::Centre,
        _ => Style::Dashed,
    }
}

fn point(at: &dxf::Point) -> Point {
    Point::new(at.x, at.y)
}

fn linear(place: Affine, vector: Vec2) -> Vec2 {
    (place.with_translation(Vec2::ZERO) * vector.to_point()).to_vec2()
}

/// Anticlockwise from `start` to `end`; a whole turn if they meet.
fn sweep(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep < 1e-9 { TAU } else { sweep }
}

fn arc(place: Affine, centre: Point, radius: f64, start: f64, sweep: f64) -> Shape {
    outline::ellipse(
        place * centre,
        [(radius, 0.0), (0.0, radius)].map(|axis| linear(place, axis.into())),
        start,
        sweep,
    )
}

fn cross([a, b, c]: [f64; 3], [x, y, z]: [f64; 3]) -> [f64; 3] {
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

fn unit(vector: &dxf::Vector) -> [f64; 3] {
    let length = libm::hypot(libm::hypot(vector.x, vector.y), vector.z);
    if length.is_normal() { [vector.x, vector.y, vector.z].map(|part| part / length) } else { [0.0, 0.0, 1.0] }
}

/// An entity's own plane as seen from above, by the format's arbitrary axis algorithm.
fn plane(normal: &dxf::Vector, elevation: f64) -> Affine {
    let normal = unit(normal);
    let upright = normal[0].abs() < 1.0 / 64.0 && normal[1].abs() < 1.0 / 64.0;
    let [x, y, z] = cross(if upright { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] }, normal);
    let across = unit(&dxf::Vector::new(x, y, z));
    let up = cross(normal, across);
    Affine::new([across[0], across[1], up[0], up[1], normal[0] * elevation, normal[1] * elevation])
}

fn straight(corners: impl IntoIterator<Item = Point>, closed: bool, place: Affine) -> Vec<Shape> {
    bulging(corners.into_iter().map(|corner| (corner, 0.0)).collect(), closed, place)
}

/// A polyline. Each corner has the bulge of the side after it: the tangent of a quarter of that side's angle.
fn bulging(mut corners: Vec<(Point, f64)>, closed: bool, place: Affine) -> Vec<Shape> {
    let Some(&first) = corners.first() else { return Vec::new() };
    corners.extend(closed.then_some(first));
    let mut outline = Outline::new(place * first.0);
    for &[(from, bulge), (to, _)] in corners.array_windows() {
        if bulge.abs() < 1e-6 || from == to {
            outline.line_to(place * to);
        } else {
            let centre = from.midpoint(to) + (to - from).turn_90() * (1.0 - bulge * bulge) / (4.0 * bulge);
            let spoke = from - centre;
            outline.curve_to(arc(place, centre, spoke.length(), spoke.bearing(), 4.0 * libm::atan(bulge)), place * to);
        }
    }
    outline.finish()
}
