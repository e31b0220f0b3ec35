//! References to blocks.

use kurbo::{Affine, Rect};

use super::file::Record;
use super::groups::Groups;
use super::view::{UP, View, cross, flat, normal, unit};
use super::{Context, Outcome, Reader};
use crate::clip::{self, Area, Region};
use crate::turn::rotation;
use crate::{Item, MAX_DEPTH, outline};

impl<'a> Reader<'a> {
    /// A block with its base point at the origin of `view`, and cut to `boundary` in its own coordinates.
    pub(super) fn block(
        &mut self,
        name: &str,
        view: View,
        boundary: Option<&[kurbo::Point]>,
        context: &Context<'a>,
    ) -> Outcome<Vec<Item>> {
        // Flag 4 marks another file's drawing.
        let is_here = |block: &&Record| {
            !block.members.is_empty() || (block.groups().integer(70) & 4 == 0 && block.groups().name(1).is_empty())
        };
        let Some(block) = self.file.block(name).filter(is_here) else {
            return Ok(self.left_out("references to other files or missing blocks left out"));
        };
        if context.depth >= MAX_DEPTH {
            let name = super::groups::excerpt(name);
            return Err(format!("block {name} contains itself, or nests deeper than the limit of {MAX_DEPTH}"));
        }
        self.budget.spend(0, 1)?;
        self.budget.work(block.size(), "blocks")?;
        let view = view.moved(block.groups().point(10).map(|part| -part));
        let mut inner = Context { view, depth: context.depth + 1, ..context.clone() };
        if let Some(corners) = boundary {
            let area = Area::polygon(corners.iter().map(|&corner| view.level(0.0) * corner).collect());
            inner.clips = inner.clips.and(Region::new(vec![area], &mut self.budget)?);
        }
        self.entities(&block.members, &inner)
    }

    pub(super) fn insert(&mut self, own: Groups<'a>, context: &Context<'a>) -> Outcome<Vec<Item>> {
        let placed =
            context.view.facing(normal(own)).moved(own.point(10)).then(rotation(own.number(50).to_radians()), 1.0);
        let [x, y, z] = [41, 42, 43].map(|code| own.get(code).filter(|scale| *scale != 0.0).unwrap_or(1.0));
        let (boundary, mut copies) = (self.boundary(own)?, Vec::new());
        let [columns, rows, across, up] = [70, 71, 44, 45].map(|code| own.number(code));
        let name = own.name(2);
        for row in 0..(rows as u32).max(1) {
            for column in 0..(columns as u32).max(1) {
                self.budget.spend(0, 1)?;
                let view = placed.moved([f64::from(column) * across, f64::from(row) * up, 0.0]);
                let view = view.then(Affine::scale_non_uniform(x, y), z);
                copies.extend(outline::together(self.block(name, view, boundary.as_deref(), context)?));
            }
        }
        Ok(copies)
    }

    /// The corners of a reference's clipping boundary, in its block's coordinates.
    fn boundary(&mut self, own: Groups<'a>) -> Outcome<Option<Vec<kurbo::Point>>> {
        let mut object = self.table("", own.name(360))?;
        for name in ["ACAD_FILTER", "SPATIAL"] {
            let entry = object.runs(3).find(|entry| entry.name(3) == name).and_then(|entry| entry.0.get(1));
            object = self.table("", entry.map_or("", |handle| handle.text.trim()))?;
        }
        let mut corners: Vec<_> = object.points(10).map(flat).collect();
        if let [a, b] = corners[..] {
            corners = clip::corners(Rect::from_points(a, b)).into();
        }
        // The last but one of its matrices undoes the reference as it was when it was clipped.
        let numbers: Vec<_> = object.numbers(40).collect();
        let undo = numbers
            .last_chunk::<24>()
            .map_or(Affine::IDENTITY, |it| Affine::new([0, 4, 1, 5, 3, 7].map(|index| it[index])));
        Ok((corners.len() > 2 && object.get(71) != Some(0.0))
            .then(|| corners.into_iter().map(|at| undo * at).collect()))
    }

    /// A dimension or a table, which carries its finished picture as a block.
    pub(super) fn picture(&mut self, entity: &'a Record<'a>, context: &Context<'a>) -> Outcome<Vec<Item>> {
        let own = entity.groups();
        if self.file.block(own.name(2)).is_none_or(|block| block.members.is_empty()) {
            return Ok(self.left_out("dimensions and tables left out, since the file has no picture of them"));
        }
        let view = if entity.kind == "ACAD_TABLE" {
            let across = unit(own.direction(11).unwrap_or([1.0, 0.0, 0.0]));
            context.view.within(own.point(10), [across, cross(UP, across), UP])
        } else {
            // Its insertion point is in its own plane, and its picture is not.
            let at = View::scaled(1.0).facing(normal(own)).point(own.point(12));
            context.view.moved([at.x, at.y, 0.0])
        };
        self.block(own.name(2), view, None, context)
    }
}
