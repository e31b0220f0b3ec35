//! The point that the operator means by the pen: one on an entity if the pen is near it, and otherwise a round value.

use drawing::turn::Bearing;
use drawing::{Point, Vec2};

use super::Station;
use super::pen::STEP;
use crate::catch::{self, Catch};
use crate::function::{Mode, Tool};
use crate::geometry::{self, Curve, TOUCHING};
use crate::grid::{self, GridPoint};

/// In the tube's units: how near a point on an entity the cross is drawn to it.
const CATCH_REACH: f64 = 36.0;

impl Station {
    pub(super) fn aim(&mut self, on_tube: Point) -> Point {
        let view = self.document.view;
        self.caught = false;
        if self.tool == Tool::Frame {
            return view.under(on_tube);
        }
        let (at, base) = (self.within_frame(on_tube), self.base().filter(|_| self.is_on(Mode::Square)));
        let square = |at: Point| match base {
            Some(base) if (at.x - base.x).abs() > (at.y - base.y).abs() => Point::new(at.x, base.y),
            Some(base) => Point::new(base.x, at.y),
            None => at,
        };
        if self.is_on(Mode::Free) || self.tool == Tool::Offset {
            return square(at);
        }
        let (reach, rounded) = (CATCH_REACH / view.scale(), self.rounded(at));
        let caught = self.catch([at, rounded], reach);
        let aimed = square(caught.map_or(rounded, |caught| caught.at));
        self.caught = caught.is_some_and(|caught| caught.at == aimed);
        if self.picks.points.is_empty() {
            self.picks.first_catch = caught.filter(|_| self.tool == Tool::Line && self.is_constructive());
        } else if let Some(first) = self.picks.first_catch.filter(|_| base.is_none()) {
            self.picks.points[0] = GridPoint::from(first.slid_toward(aimed, caught, reach)).point();
        }
        aimed
    }

    fn catch(&self, [at, rounded]: [Point; 2], reach: f64) -> Option<Catch> {
        let (list, points) = (&self.document.list, &self.picks.points);
        let is_closing =
            |first: &&Point| self.tool == Tool::Polystring && points.len() > 2 && first.distance(at) < reach;
        if let Some(&at) = points.first().filter(is_closing) {
            return Some(Catch { at, is_mark: true, on: None });
        }
        // What is being moved must not catch on itself, and lettering goes beside things and not on them.
        let moving = self.tool == Tool::Move && !points.is_empty();
        let lettering = self.tool.letters() && points.len() + 1 == self.points_wanted();
        let others =
            list.shown().filter(|(address, ..)| !(lettering || moving && self.picks.holder(list, *address).is_some()));
        let slack = if self.is_constructive() { TOUCHING } else { 0.0 };
        let tangents = |curve| self.tangents_to(curve, reach);
        catch::point_on(others.map(|(_, entity, bounds)| (entity, bounds)), [at, rounded], [reach, slack], tangents)
    }

    /// Where the line or circle that is being drawn would be tangent to `curve`.
    fn tangents_to(&self, curve: Curve, reach: f64) -> Vec<Point> {
        match (self.tool, self.base().filter(|_| self.is_constructive()), curve) {
            (Tool::Line | Tool::Polystring, Some(base), Curve::Round(arc)) => {
                let first = self.picks.first_catch;
                let common = first.into_iter().flat_map(|first| first.common_tangents(arc, reach));
                let from_base = geometry::tangents(arc, first.map_or(base, |first| first.at), 0.0);
                let points: Vec<_> = common.map(|[_, end]| end).collect();
                if points.is_empty() { from_base.map(|[end, _]| end).collect() } else { points }
            }
            (Tool::Circle | Tool::Arc, Some(centre), _) if self.picks.points.len() == 1 => {
                let foot = curve.at(curve.fraction(centre));
                let far = if let Curve::Round(arc) = curve { arc.centre.lerp(foot, -1.0) } else { foot };
                [foot, far].into_iter().filter(|&point| curve.distance(point) < TOUCHING).collect()
            }
            _ => Vec::new(),
        }
    }

    /// `at`, moved a little so that the number that matters to the tool is round.
    fn rounded(&self, at: Point) -> Point {
        let step = grid::round_length(STEP / self.document.view.scale(), self.document.unit);
        let round = |value: f64, step: f64| (value / step).round() * step;
        let polar = |centre: Point, length: f64, angle: f64| centre + Vec2::toward(angle) * length;
        let degrees = 5_f64.to_radians();
        match (self.tool, &self.picks.points[..]) {
            (Tool::Circle | Tool::Arc | Tool::Application(_), &[centre]) => {
                polar(centre, round(centre.distance(at), step), round((at - centre).bearing(), degrees))
            }
            (Tool::Arc | Tool::Rotate, &[centre, from]) => {
                let start = (from - centre).bearing();
                polar(centre, centre.distance(at), start + round((at - centre).bearing() - start, degrees))
            }
            (Tool::Scale, &[fixed, from]) => {
                polar(fixed, round(fixed.distance(at), fixed.distance(from) / 20.0), (at - fixed).bearing())
            }
            (Tool::Move | Tool::Copy, &[from]) => {
                from + Vec2::new(round(at.x - from.x, step), round(at.y - from.y, step))
            }
            _ => Point::new(round(at.x, step), round(at.y, step)),
        }
    }
}
