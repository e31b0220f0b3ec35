//! What each kind of entity draws.

use std::f64::consts::TAU;

use super::file::Record;
use super::groups::Groups;
use super::polyline::{self, arc, straight};
use super::view::{View, cross, flat, normal};
use super::{Context, FILLED, Outcome, Reader, meshes, spline};
use crate::{Item, Shape, outline};

/// Anticlockwise from `start` to `end`; a whole turn if they meet.
pub(super) fn sweep(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep < 1e-9 { TAU } else { sweep }
}

impl<'a> Reader<'a> {
    pub(super) fn entity(&mut self, entity: &'a Record<'a>, context: &Context<'a>) -> Outcome<Vec<Item>> {
        let (own, view) = (entity.groups(), context.view);
        if own.number(39) != 0.0 && view.vector(normal(own)).length() > 1e-9 * view.vector([1.0; 3]).length() {
            self.warnings.count("entities drawn without their thickness");
        }
        let shapes = match entity.kind.as_str() {
            "INSERT" => return self.insert(own, context),
            "DIMENSION" | "ARC_DIMENSION" | "LARGE_RADIAL_DIMENSION" | "ACAD_TABLE" => {
                return self.picture(entity, context);
            }
            "MULTILEADER" | "MLEADER" => return self.multileader(own, context),
            "HATCH" => return self.hatch(own, context),
            "LEADER" => self.leader(own, view)?,
            "POINT" if self.file.variable("$PDMODE") == Some(1.0) => self.left_out("invisible entities left out"),
            "POINT" => vec![Shape::Dot(view.point(own.point(10)))],
            "LINE" | "3DLINE" => vec![Shape::Line(view.point(own.point(10)), view.point(own.point(11)))],
            "CIRCLE" => vec![arc(view.plane(own), flat(own.point(10)), own.number(40), 0.0, TAU)],
            "ARC" => {
                let [start, end] = [own.number(50), own.get(51).unwrap_or(360.0)].map(f64::to_radians);
                let has_sweep = (end - start).abs() > 1e-12;
                Vec::from_iter(
                    has_sweep
                        .then(|| arc(view.plane(own), flat(own.point(10)), own.number(40), start, sweep(start, end))),
                )
            }
            "ELLIPSE" => {
                let (major, start) = (own.point(11), own.number(41));
                let minor = cross(normal(own), major).map(|part| part * own.get(40).unwrap_or(1.0));
                let (axes, sweep) =
                    ([major, minor].map(|axis| view.vector(axis)), sweep(start, own.get(42).unwrap_or(TAU)));
                vec![outline::ellipse(view.point(own.point(10)), axes, start, sweep)]
            }
            "POLYLINE" if own.integer(70) & (16 | 64) != 0 => meshes::of_vertices(entity, view, &mut self.budget)?,
            "POLYLINE" | "LWPOLYLINE" => polyline::shapes(entity, view, &mut self.budget, self.warnings)?,
            "SPLINE" | "HELIX" => {
                // A helix has its own groups after its spline's.
                let own = own
                    .runs(100)
                    .find(|part| part.name(100) == "AcDbSpline")
                    .filter(|_| entity.kind == "HELIX")
                    .unwrap_or(own);
                let curve = spline::Spline::of(own, view);
                straight(curve.points(&mut self.budget, self.warnings)?, curve.closed)
            }
            "MESH" => meshes::subdivided(own, view, self.warnings),
            "3DFACE" => meshes::face(own, view),
            "MLINE" => parallels(own, view),
            "SOLID" | "TRACE" => {
                self.warnings.count(FILLED);
                let last = if own.get(13).is_some() { 13 } else { 12 };
                straight([10, 11, last, 12].map(|code| view.plane(own) * flat(own.point(code))), true)
            }
            "TEXT" => self.text(own, own.all(1).next(), own.integer(73), view)?,
            "MTEXT" => self.mtext(own, entity.parts().1, view)?,
            "ATTRIB" | "ATTDEF" => self.attribute(entity, context)?,
            "IMAGE" => return Ok(self.left_out("images left out")),
            "VIEWPORT" | "VERTEX" => Vec::new(),
            kind => {
                self.warnings.count_named(kind, "entities left out");
                Vec::new()
            }
        };
        self.items(shapes, context)
    }

    pub(super) fn left_out<T>(&mut self, what: &str) -> Vec<T> {
        self.warnings.count(what);
        Vec::new()
    }

    fn attribute(&mut self, entity: &Record, context: &Context) -> Outcome<Vec<Shape>> {
        let (own, embedded) = entity.parts();
        let is_hidden = match self.file.variable("$ATTMODE") {
            Some(mode @ (0.0 | 2.0)) => mode == 0.0,
            _ => own.integer(70) & 1 != 0,
        };
        let is_definition = entity.kind == "ATTDEF" && own.integer(70) & 2 == 0;
        match (is_definition, context.depth) {
            // Each reference to the block has an attribute in its place.
            (true, 1..) => Ok(Vec::new()),
            (false, _) if is_hidden => Ok(self.left_out("invisible entities left out")),
            (false, _) if !embedded.0.is_empty() => self.mtext(embedded, Groups(&[]), context.view),
            _ => {
                // The text's own groups come first. In the attribute's, 71 and 72 mean other things.
                let text = own
                    .runs(100)
                    .find(|part| part.name(100) == "AcDbText")
                    .filter(|it| it.get(40).is_some())
                    .unwrap_or(own);
                let words = own.all(if is_definition { 2 } else { 1 }).next();
                self.text(text, words, own.integer(74), context.view)
            }
        }
    }
}

/// The lines of an MLINE. At each corner, each has a distance along the mitre.
fn parallels(own: Groups, view: View) -> Vec<Shape> {
    let (mut lines, closed) = (Vec::<Vec<_>>::new(), own.integer(71) & 2 != 0);
    for corner in own.runs(11) {
        let (at, mitre) = (view.point(corner.point(11)), view.vector(corner.point(13)));
        for (number, element) in corner.runs(74).enumerate() {
            lines.resize(lines.len().max(number + 1), Vec::new());
            lines[number].push(at + mitre * element.number(41));
        }
    }
    lines.into_iter().flat_map(|points| straight(points, closed)).collect()
}
