//! Hatches: the lines of a pattern, within a boundary.

use std::f64::consts::TAU;

use kurbo::{Affine, Point, Vec2};

use super::entities::sweep;
use super::groups::Groups;
use super::polyline::{bulging, straight};
use super::spline::Spline;
use super::view::{View, flat};
use super::{Context, FILLED, Outcome, Reader};
use crate::outline::{self, FLATNESS, linear};
use crate::turn::{Bearing, rotation};
use crate::{Item, MAX_SHAPES, Shape, Style};

/// The most lines and dashes of one hatch. A denser one would be a blur, and only its boundary is drawn.
const MOST_LINES: usize = 20_000;
/// The same for all of a file's hatches, which must leave room for the rest of it.
const MOST_IN_ALL: usize = MAX_SHAPES / 2;

/// A piece of a boundary: as it is drawn, and as points in the hatch's own plane.
type Edge = (Vec<Shape>, Vec<Point>);

impl<'a> Reader<'a> {
    pub(super) fn hatch(&mut self, own: Groups, context: &Context<'a>) -> Outcome<Vec<Item>> {
        let (head, rest) = own.split(91);
        let (paths, pattern) = rest.split(75);
        let place = context.view.facing(super::view::normal(head)).level(head.number(30));
        // The style says whether islands are left alone: all (0), the outermost (1), or none (2).
        let wanted = |flags: i32| {
            [!0, 1 | 16, 1].get(pattern.integer(75) as usize).is_none_or(|mask| *mask == !0 || flags & mask != 0)
        };
        let has_wanted = paths.runs(92).any(|path| wanted(path.integer(92)));
        let (mut outline, mut rings) = (Vec::new(), Vec::new());
        for path in paths.runs(92).filter(|path| !has_wanted || wanted(path.integer(92))) {
            let (shapes, ring) = self.boundary_path(path, place)?;
            self.budget.work(ring.len(), "hatches")?;
            // Flag 8 marks the room that is left round a text.
            outline.extend(shapes.into_iter().filter(|_| path.integer(92) & 8 == 0));
            rings.push(ring);
        }
        let is_solid = head.integer(70) == 1 || pattern.integer(450) == 1;
        let families = || pattern.split(98).0.runs(53);
        let mut lines = (!is_solid && families().next().is_some()).then(Vec::new);
        for family in families() {
            lines = lines.map_or(Ok(None), |lines| self.family(family, &rings, lines))?;
        }
        let Some(lines) = lines else {
            self.warnings.count(if is_solid {
                FILLED
            } else {
                "hatches drawn as outlines, being too dense or without a pattern"
            });
            return self.items(outline, &Context { pattern: Style::Solid, ..context.clone() });
        };
        self.hatched += lines.len();
        let shape = |[from, to]: [Point; 2]| {
            if from == to { Shape::Dot(place * from) } else { Shape::Line(place * from, place * to) }
        };
        self.items(
            lines.into_iter().map(shape).collect(),
            &Context { pattern: Style::Solid, is_thin: true, ..context.clone() },
        )
    }

    fn boundary_path(&mut self, path: Groups, place: Affine) -> Outcome<Edge> {
        if path.integer(92) & 2 != 0 {
            let corners: Vec<_> = path.runs(10).map(|vertex| (flat(vertex.point(10)), vertex.number(42))).collect();
            let mut ring = Vec::new();
            for (&from, &(to, _)) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                ring.push(from.0);
                if let Some((centre, sweep)) = super::polyline::bend(from, to) {
                    let spoke = from.0 - centre;
                    ring.extend(outline::along_ellipse(centre, [spoke, spoke.turn_90()], 0.0, sweep));
                    self.budget.work(2048, "hatches")?;
                }
            }
            return Ok((bulging(corners, true, place), ring));
        }
        let (mut shapes, mut ring) = (Vec::new(), Vec::<Point>::new());
        for (number, edge) in path.runs(72).enumerate() {
            let (own, mut points) = self.edge(edge, place)?;
            self.budget.work(32 * points.len(), "hatches")?;
            // Some programs write an edge backward.
            if let (&[start, .., end], &[first, .., last]) = (&ring[..], &points[..]) {
                let gap = |at: Point| at.distance(first).min(at.distance(last));
                if number == 1 && gap(start) + start.distance(end) * FLATNESS < gap(end) {
                    ring.reverse();
                }
                if ring[ring.len() - 1].distance(last) + first.distance(last) * FLATNESS
                    < ring[ring.len() - 1].distance(first)
                {
                    points.reverse();
                }
            }
            shapes.extend(own);
            ring.extend(points);
        }
        Ok((shapes, ring))
    }

    fn edge(&mut self, edge: Groups, place: Affine) -> Outcome<Edge> {
        let (at, second) = (flat(edge.point(10)), flat(edge.point(11)));
        let points = match edge.integer(72) {
            1 => vec![at, second],
            kind @ (2 | 3) => {
                let (major, ratio) = if kind == 2 {
                    (Vec2::new(edge.number(40), 0.0), 1.0)
                } else {
                    (second.to_vec2(), edge.number(40))
                };
                // A clockwise one has its angles clockwise too. An ellipse's are true angles, and not its parameters.
                let axes = [major, major.turn_90() * if edge.get(73) == Some(0.0) { -ratio } else { ratio }];
                let [start, end] = [50, 51]
                    .map(|code| Vec2::toward(edge.number(code).to_radians()))
                    .map(|it| libm::atan2(it.y, it.x * ratio));
                let sweep = if edge.number(51) - edge.number(50) >= 360.0 { TAU } else { sweep(start, end) };
                let shape = outline::ellipse(place * at, axes.map(|axis| linear(place, axis)), start, sweep);
                return Ok((vec![shape], outline::along_ellipse(at, axes, start, sweep).collect()));
            }
            _ => {
                let (degree, weights) = (edge.number(94) as usize, edge.numbers(42).collect());
                let spline = Spline { degree, weights, knot_tolerance: 0.0, ..Spline::of(edge, View::scaled(1.0)) };
                spline.points(&mut self.budget, self.warnings)?
            }
        };
        Ok((straight(points.iter().map(|&at| place * at), false), points))
    }

    /// Adds one family of parallel lines to `lines`, unless they would be too many.
    fn family(
        &mut self,
        family: Groups,
        rings: &[Vec<Point>],
        mut lines: Vec<[Point; 2]>,
    ) -> Outcome<Option<Vec<[Point; 2]>>> {
        // In these coordinates its lines are level, and the first starts at the origin.
        let turn = rotation(family.number(53).to_radians());
        let place = turn.then_translate(Vec2::new(family.number(43), family.number(44)));
        let step = linear(turn.inverse(), Vec2::new(family.number(45), family.number(46)));
        let (step, back, room) = (step * step.y.signum(), place.inverse(), MOST_LINES.min(MOST_IN_ALL - self.hatched));
        let mut crossings = Vec::new();
        for ring in rings {
            self.budget.work(ring.len(), "hatches")?;
            for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)).map(|(from, to)| (back * *from, back * *to))
            {
                // A line along the boundary is in or out by this, and not by rounding.
                let [first, end] = [from.y.min(to.y), from.y.max(to.y)].map(|y| (y / step.y - 1e-9).ceil());
                if !(0.0..=(2 * room).saturating_sub(crossings.len()) as f64).contains(&(end - first)) {
                    return self.budget.work(crossings.len(), "hatches").map(|()| None);
                }
                let x =
                    |row: f64| from.x + (to.x - from.x) * ((row * step.y - from.y) / (to.y - from.y)).clamp(0.0, 1.0);
                crossings.extend((0..(end - first) as u32).map(|row| first + f64::from(row)).map(|row| (row, x(row))));
            }
        }
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let dashes: Vec<_> = family.numbers(49).collect();
        let period: f64 = dashes.iter().map(|dash| dash.abs()).sum();
        let mut tried = crossings.len();
        for &[(row, from), (_, to)] in crossings.as_chunks().0.iter().filter(|[a, b]| b.1 - a.1 > step.y * 1e-6) {
            let mut add = |from: f64, to: f64| lines.push([from, to].map(|x| place * Point::new(x, row * step.y)));
            if period == 0.0 {
                add(from, to);
            }
            let mut x = from - (from - row * step.x).rem_euclid(period);
            for dash in dashes.iter().cycle().take_while(|_| period > 0.0) {
                tried += 1;
                if x > to || tried > 16 * MOST_LINES {
                    break;
                } else if (*dash > 0.0 && x + dash > from && x < to) || (*dash == 0.0 && x >= from) {
                    add(x.max(from), (x + dash).min(to));
                }
                x += dash.abs();
            }
        }
        self.budget.work(8 * tried, "hatches")?;
        Ok((lines.len() <= room && tried <= 16 * MOST_LINES).then_some(lines))
    }
}
