//! Cutting shapes to an area: SVG's clipping paths and viewports, and DXF's clipped blocks.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;
use std::rc::Rc;

use kurbo::{Line, ParamCurveNearest, Point, Rect};

use crate::outline::{self, Budget, FLATNESS, Outline};
use crate::turn::Bearing;
use crate::{Arc, Shape, Warnings};

const CLIPS: &str = "clips";
const MOST_BANDS: usize = 256;
/// About how wide a character is, as a part of its height.
const PITCH: f64 = 0.8;

/// What one filled figure covers.
pub(crate) struct Area {
    /// Each is closed by a line from its last point to its first.
    pub(crate) rings: Vec<Vec<Point>>,
    pub(crate) even_odd: bool,
    /// The same with its arcs still arcs.
    pub(crate) outline: Vec<Shape>,
}

impl Area {
    pub(crate) fn polygon(corners: Vec<Point>) -> Self {
        Self {
            outline: vec![Shape::Polyline { points: corners.clone(), closed: true }],
            rings: vec![corners],
            even_odd: true,
        }
    }
}

pub(crate) fn corners(Rect { x0, y0, x1, y1 }: Rect) -> [Point; 4] {
    [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from)
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Side {
    Outside,
    OnEdge,
    Inside,
}

/// All that some areas cover.
pub(crate) struct Region {
    areas: Vec<Area>,
    bounds: Rect,
    /// The edges that reach into each level strip of the bounds, in the order of their areas.
    bands: Vec<Vec<(usize, Line)>>,
    /// How near an edge is on it.
    slack: f64,
}

impl Region {
    pub(crate) fn new(areas: Vec<Area>, budget: &mut Budget) -> Result<Self, String> {
        let points = || areas.iter().flat_map(|area| area.rings.iter().flatten().copied());
        let (bounds, count) = (outline::around(points()).unwrap_or_default(), points().count());
        let is_curved =
            areas.iter().flat_map(|area| &area.outline).any(|it| matches!(it, Shape::Arc(_) | Shape::Circle { .. }));
        let slack = bounds.size().max_side() * if is_curved { FLATNESS } else { 1e-9 };
        let bands = vec![Vec::new(); (count / 8).clamp(1, MOST_BANDS)];
        let mut region = Self { areas: Vec::new(), bounds: bounds.inflate(slack, slack), bands, slack };
        for (number, area) in areas.iter().enumerate() {
            let edges = area.rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
            for (&from, &to) in edges {
                let bands = region.bands_of(Rect::from_points(from, to).inflate(slack, slack));
                budget.work(16 * bands.clone().count(), CLIPS)?;
                region.bands[bands].iter_mut().for_each(|band| band.push((number, Line::new(from, to))));
            }
        }
        Ok(Self { areas, ..region })
    }

    fn bands_of(&self, span: Rect) -> RangeInclusive<usize> {
        let band = |y: f64| ((y - self.bounds.y0) / self.bounds.height() * self.bands.len() as f64) as usize;
        let last = band(span.y1).min(self.bands.len() - 1);
        band(span.y0).min(last)..=last
    }

    fn side(&self, at: Point, budget: &mut Budget) -> Result<Side, String> {
        let band = &self.bands[*self.bands_of(Rect::from_points(at, at)).end()];
        budget.work(band.len(), CLIPS)?;
        let side_of = |edges: &[(usize, Line)]| {
            let mut winding = 0;
            for (_, edge @ Line { p0, p1 }) in edges {
                if edge.nearest(at, 0.0).distance_sq <= self.slack * self.slack {
                    return Side::OnEdge;
                }
                if (p0.y <= at.y) != (p1.y <= at.y) && ((*p1 - *p0).cross(at - *p0) > 0.0) == (p1.y > p0.y) {
                    winding += if p1.y > p0.y { 1 } else { -1 };
                }
            }
            let is_inside = if self.areas[edges[0].0].even_odd { winding % 2 != 0 } else { winding != 0 };
            if is_inside { Side::Inside } else { Side::Outside }
        };
        let sides = band.chunk_by(|a, b| a.0 == b.0).map(side_of);
        Ok(sides.fold(Side::Outside, |most, side| if side > most { side } else { most }))
    }

    /// The stretches of a curve, as fractions of it, that are at least `least` far in. `crossings` are with one edge.
    fn stretches<C: IntoIterator<Item = f64>>(
        &self,
        (bounds, at): (Rect, impl Fn(f64) -> Point),
        crossings: impl Fn(Line) -> C,
        least: Side,
        budget: &mut Budget,
    ) -> Result<Vec<[f64; 2]>, String> {
        let mut cuts = vec![0.0, 1.0];
        for band in &self.bands[self.bands_of(bounds)] {
            budget.work(band.len(), CLIPS)?;
            cuts.extend(
                band.iter().flat_map(|&(_, edge)| crossings(edge)).filter(|cut| (1e-9..1.0 - 1e-9).contains(cut)),
            );
        }
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|next, last| *next - *last < 1e-10);
        let mut kept = Vec::<[f64; 2]>::new();
        for &[from, to] in cuts.array_windows() {
            match kept.last_mut() {
                _ if self.side(at(from.midpoint(to)), budget)? < least => {}
                Some([_, end]) if *end == from => *end = to,
                _ => kept.push([from, to]),
            }
        }
        Ok(kept)
    }

    fn cut_arc(&self, arc: Arc, least: Side, budget: &mut Budget) -> Result<Option<Vec<Shape>>, String> {
        let crossings = |Line { p0, p1 }: Line| {
            let (along, length) = ((p1 - p0).normalize(), p0.distance(p1));
            let foot = (arc.centre - p0).dot(along);
            let half = (arc.radius.powi(2) - along.cross(arc.centre - p0).powi(2)).sqrt();
            let on_edge =
                [foot - half, foot + half].into_iter().filter(move |it| (-1e-9..=1.0 + 1e-9).contains(&(it / length)));
            on_edge.map(move |it| ((p0 + along * it - arc.centre).bearing() - arc.start).rem_euclid(TAU) / arc.sweep)
        };
        let mut kept = self.stretches((arc.bounds(), |it| arc.at(it)), crossings, least, budget)?;
        match kept[..] {
            [[0.0, 1.0]] => return Ok(None),
            [[0.0, _], .., [from, 1.0]] if arc.sweep == TAU => {
                kept[0][0] = from - 1.0;
                kept.pop();
            }
            _ => {}
        }
        let part = |[from, to]: [f64; 2]| {
            Arc::new(arc.centre, arc.radius, arc.start + arc.sweep * from, arc.sweep * (to - from))
        };
        Ok(Some(kept.into_iter().map(part).map(Shape::Arc).collect()))
    }

    fn cut_lines(&self, points: &[Point], least: Side, budget: &mut Budget) -> Result<Option<Vec<Shape>>, String> {
        let (mut shapes, mut run, mut is_whole) = (Vec::new(), None::<Outline>, true);
        for &[from, to] in points.array_windows() {
            let crossing = |Line { p0, p1 }: Line| {
                let turn = (to - from).cross(p1 - p0);
                (-1e-9..=1.0 + 1e-9)
                    .contains(&((p0 - from).cross(to - from) / turn))
                    .then(|| (p0 - from).cross(p1 - p0) / turn)
            };
            let at = |part: f64| if part == 1.0 { to } else { from.lerp(to, part) };
            let kept = self.stretches((Rect::from_points(from, to), at), crossing, least, budget)?;
            is_whole &= kept == [[0.0, 1.0]];
            for &[start, end] in &kept {
                shapes.extend(run.take_if(|_| start > 0.0).into_iter().flat_map(Outline::finish));
                run.get_or_insert_with(|| Outline::new(at(start))).line_to(at(end));
            }
            shapes.extend(
                run.take_if(|_| kept.last().is_none_or(|[_, end]| *end < 1.0)).into_iter().flat_map(Outline::finish),
            );
            budget.work(16 * kept.len(), CLIPS)?;
        }
        Ok((!is_whole).then(|| shapes.into_iter().chain(run.into_iter().flat_map(Outline::finish)).collect()))
    }

    fn cut(
        &self,
        shapes: Vec<Shape>,
        least: Side,
        budget: &mut Budget,
        warnings: &mut Warnings,
    ) -> Result<Vec<Shape>, String> {
        let mut kept = Vec::new();
        for shape in shapes.into_iter().filter(|it| it.bounds().is_some_and(|it| it.overlaps(self.bounds))) {
            let parts = match &shape {
                Shape::Dot(at) => (self.side(*at, budget)? < least).then(Vec::new),
                Shape::Circle { centre, radius } => {
                    self.cut_arc(Arc::new(*centre, *radius, 0.0, TAU), least, budget)?
                }
                Shape::Arc(arc) => self.cut_arc(*arc, least, budget)?,
                Shape::Text(text) => {
                    let [a, b, c, d] = text.corners(PITCH);
                    let parts = self.cut_lines(&[a.midpoint(d), b.midpoint(c)], least, budget)?;
                    if parts.as_ref().is_some_and(|parts| !parts.is_empty()) {
                        warnings.count("texts drawn whole, although a clip cuts them");
                    }
                    parts.filter(Vec::is_empty)
                }
                _ => self.cut_lines(&shape.flatten(0.0), least, budget)?,
            };
            kept.extend(parts.unwrap_or_else(|| vec![shape]));
        }
        Ok(kept)
    }
}

/// The regions that a shape must be inside, all of them.
#[derive(Clone, Default)]
pub(crate) struct Clips(Vec<Rc<Region>>);

impl Clips {
    pub(crate) fn and(&self, region: impl Into<Rc<Region>>) -> Self {
        Self(self.0.iter().cloned().chain([region.into()]).collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn cut(
        &self,
        shapes: Vec<Shape>,
        budget: &mut Budget,
        warnings: &mut Warnings,
    ) -> Result<Vec<Shape>, String> {
        self.0.iter().try_fold(shapes, |shapes, region| region.cut(shapes, Side::OnEdge, budget, warnings))
    }

    /// The new edges that a filled area has where it is cut.
    pub(crate) fn edges_across(
        &self,
        area: Area,
        budget: &mut Budget,
        warnings: &mut Warnings,
    ) -> Result<Vec<Shape>, String> {
        let (filled, mut edges) = (Region::new(vec![area], budget)?, Vec::new());
        for (number, region) in self.0.iter().enumerate() {
            let outline: Vec<_> = region.areas.iter().flat_map(|area| area.outline.clone()).collect();
            budget.work(region.areas.iter().flat_map(|area| &area.rings).map(Vec::len).sum(), CLIPS)?;
            let mut own = filled.cut(outline, Side::Inside, budget, warnings)?;
            for (its_number, other) in self.0.iter().enumerate().filter(|(its_number, _)| *its_number != number) {
                // An edge that two clips share is the first one's.
                own =
                    other.cut(own, if its_number < number { Side::Inside } else { Side::OnEdge }, budget, warnings)?;
            }
            edges.extend(own);
        }
        Ok(edges)
    }
}
