//! TRIM and EXTEND, which both end an entity where another meets it.

use std::f64::consts::TAU;

use drawing::Point;

use super::path::Spot;
use super::{Curve, Index, Path, SLIVER};
use crate::entity::Body;
use crate::{Error, Result, refuse};

/// Where other curves meet a path, and where it crosses itself, in order along it.
fn cuts(path: &Path, others: &Index) -> Result<Vec<Spot>> {
    let (own, last) = (Index::new(path.curves.clone()), path.end().curve);
    let mut cuts = Vec::new();
    for (curve, &shape) in path.curves.iter().enumerate() {
        let is_apart = |other: usize| curve.abs_diff(other) > 1 && !(path.closed && curve.abs_diff(other) == last);
        let with_itself = own.meetings(shape)?.into_iter().filter(|&(other, _)| is_apart(other));
        let mut fractions: Vec<_> = with_itself.chain(others.meetings(shape)?).map(|(_, fraction)| fraction).collect();
        fractions.sort_by(f64::total_cmp);
        cuts.extend(fractions.into_iter().map(|fraction| Spot { curve, fraction }));
    }
    Ok(cuts)
}

/// What is left of a path without the piece at `at`, as far as the nearest crossing each way.
pub(crate) fn trim(path: &Path, others: &Index, at: Point) -> Result<Vec<Body>> {
    let cuts = cuts(path, others)?;
    let (Some(&first), Some(&last)) = (cuts.first(), cuts.last()) else {
        return refuse("nothing crosses it. DELETE takes a whole entity");
    };
    // A point beyond an end means the last piece, even if something meets that end.
    let mut here = path.nearest(at);
    let margin = (SLIVER / path.curve(here.curve).length()).min(0.5);
    here.fraction = here.fraction.clamp(margin, 1.0 - margin);
    let (before, after) = cuts.split_at(cuts.partition_point(|&cut| cut < here));
    if !path.closed {
        let start = before.last().and_then(|&cut| path.part(Spot::START, cut));
        return Ok(start.into_iter().chain(after.first().and_then(|&cut| path.part(cut, path.end()))).collect());
    }
    let rest = match (before.last(), after.first()) {
        (Some(&before), Some(&after)) => path.part(after, path.round_again(before)),
        _ => path.part(first, last),
    };
    rest.map(|rest| vec![rest]).ok_or_else(|| Error::new("it is closed, and must be crossed in two places"))
}

/// The path with the end that is nearer to `at` lengthened to the next curve in its way.
pub(crate) fn extend(path: &Path, others: &Index, at: Point) -> Result<Body> {
    if path.closed {
        return refuse("it is closed, and has no end to lengthen");
    }
    let is_forward = path.at(path.end()).distance(at) <= path.at(Spot::START).distance(at);
    let (end, way) = if is_forward { (path.end(), 1.0) } else { (Spot::START, -1.0) };
    let (curve, length) = (path.curve(end.curve), path.curve(end.curve).length());
    let own = path.curves.iter().enumerate().filter(|(number, _)| number.abs_diff(end.curve) > 1);
    let in_the_way = own.map(|(_, own)| own).chain(others.curves());
    let beyond = in_the_way.flat_map(|&other| curve.meetings(other)).filter_map(|point| {
        let further = (curve.fraction(point) - end.fraction) * way;
        let (further, room) = match curve {
            Curve::Straight(_) => (further, f64::INFINITY),
            Curve::Round(arc) => (further.rem_euclid(TAU / arc.sweep), TAU / arc.sweep - 1.0),
        };
        (further * length > SLIVER && (room - further) * length > SLIVER).then_some(further)
    });
    let longer = beyond.min_by(f64::total_cmp).and_then(|further| {
        let end = Spot { fraction: end.fraction + further * way, ..end };
        if is_forward { path.part(Spot::START, end) } else { path.part(end, path.end()) }
    });
    longer.ok_or_else(|| Error::new("there is nothing in the way of that end"))
}
