//! Faces and meshes, as their edges.

use std::collections::HashSet;

use kurbo::Point;

use super::Outcome;
use super::file::Record;
use super::groups::Groups;
use super::polyline::straight;
use super::view::View;
use crate::outline::Budget;
use crate::{Shape, Warnings};

/// Each once, and none that is seen end on.
fn edges(vertices: &[Point], ends: impl Iterator<Item = [usize; 2]>) -> Vec<Shape> {
    let mut seen = HashSet::new();
    let new = ends.filter(|&[a, b]| seen.insert([a.min(b), a.max(b)]));
    let lines = new.filter_map(|[a, b]| Some((*vertices.get(a)?, *vertices.get(b)?)));
    lines.filter(|(from, to)| from != to).map(|(from, to)| Shape::Line(from, to)).collect()
}

pub(super) fn face(own: Groups, view: View) -> Vec<Shape> {
    let last = if own.get(13).is_some() { 13 } else { 12 };
    let (corners, hidden) = ([10, 11, 12, last].map(|code| view.point(own.point(code))), own.integer(70));
    match hidden & 15 {
        0 => straight(corners, true),
        _ => edges(&corners, (0..4).filter(|side| hidden >> side & 1 == 0).map(|side| [side, (side + 1) % 4])),
    }
}

/// A POLYLINE that is a polyface mesh, or a polygon mesh.
pub(super) fn of_vertices(entity: &Record, view: View, budget: &mut Budget) -> Outcome<Vec<Shape>> {
    budget.work(entity.members.iter().map(Record::size).sum(), "blocks")?;
    let (own, all) = (entity.groups(), entity.members.iter().map(Record::groups));
    let flags = own.integer(70);
    let is_face = |vertex: &Groups| vertex.integer(70) & (128 | 64) == 128 && vertex.get(71).is_some();
    // Of a smoothed mesh only the surface is drawn, and not its frame.
    let is_smooth = all.clone().any(|vertex| vertex.integer(70) & 8 != 0);
    let drawn = all.clone().filter(|vertex| !is_face(vertex) && (!is_smooth || vertex.integer(70) & 8 != 0));
    let vertices: Vec<_> = drawn.map(|vertex| view.point(vertex.point(10))).collect();
    if flags & 64 != 0 {
        // They are numbered from 1, and the edge from a negative one is hidden.
        let sides = all.filter(is_face).flat_map(|face| {
            let corners: Vec<_> = (71..=74).map(|code| face.integer(code)).filter(|&number| number != 0).collect();
            let pairs = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, _)| **from > 0);
            pairs.map(|(from, to)| [from, to].map(|it| it.unsigned_abs() as usize - 1)).collect::<Vec<_>>()
        });
        return Ok(edges(&vertices, sides));
    }
    let width = (own.number(if is_smooth { 74 } else { 72 }) as usize).clamp(1, vertices.len().max(1));
    let rows = vertices.chunks(width).flat_map(|row| straight(row.iter().copied(), flags & 32 != 0));
    let column = |first: usize| straight(vertices.iter().copied().skip(first).step_by(width), flags & 1 != 0);
    Ok(rows.chain((0..width).flat_map(column)).filter(|shape| !matches!(shape, Shape::Dot(_))).collect())
}

/// A MESH. Each of its faces is a count, and so many numbers of vertices.
pub(super) fn subdivided(own: Groups, view: View, warnings: &mut Warnings) -> Vec<Shape> {
    if own.integer(91) > 0 {
        warnings.count("smoothed meshes drawn as their frames");
    }
    let vertices: Vec<_> = own.points(10).map(|at| view.point(at)).collect();
    let (faces, rest) = own.split(93).1.split(94);
    let [faces, loose] =
        [faces, rest.split(95).0].map(|part| part.numbers(90).map(|it| it as usize).collect::<Vec<_>>());
    let (mut sides, mut rest) = (loose.as_chunks().0.to_vec(), &faces[..]);
    while let Some(face) = rest.split_off_first().and_then(|&count| rest.split_off(..count)) {
        sides.extend(face.iter().zip(face.iter().cycle().skip(1)).map(|(&from, &to)| [from, to]));
    }
    edges(&vertices, sides.into_iter())
}
