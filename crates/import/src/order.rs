//! Orders figures to shorten the beam's blanked travel: each next is the nearest, begun at its nearest end.

use std::collections::BTreeMap;

use rstar::RTree;

use crate::figure::{Figure, Spot};

/// Lettering comes last, so that a system changes to its character mode once, and the source lists it together.
pub(crate) fn by_nearness(figures: &[Figure]) -> Vec<Figure> {
    let (labels, others): (Vec<_>, Vec<_>) = figures.iter().partition(|figure| matches!(figure, Figure::Label(_)));
    let mut beam = others.iter().flat_map(|figure| entries(figure)).min().unwrap_or_default();
    [others, labels].iter().flat_map(|figures| tour(figures, &mut beam)).collect()
}

/// Where a figure may be begun. A loop may be begun at any corner.
fn entries(figure: &Figure) -> Vec<Spot> {
    match *figure {
        Figure::Line(ref spots) if spots.first() == spots.last() => spots[1..].to_vec(),
        Figure::Line(ref spots) => vec![spots[0], spots[spots.len() - 1]],
        Figure::Dot(at) => vec![at],
        Figure::Circle { centre: [x, y], radius } => vec![[x + radius, y]],
        Figure::Label(ref label) => vec![label.at],
    }
}

fn tour(figures: &[&Figure], beam: &mut Spot) -> Vec<Figure> {
    let mut waiting: BTreeMap<Spot, Vec<usize>> = BTreeMap::new();
    for (index, figure) in figures.iter().enumerate().rev() {
        entries(figure).into_iter().for_each(|entry| waiting.entry(entry).or_default().push(index));
    }
    let mut tree = RTree::bulk_load(waiting.keys().copied().collect());
    let (mut tour, mut done) = (Vec::with_capacity(figures.len()), vec![false; figures.len()]);
    while tour.len() < figures.len()
        && let Some(&entry) = tree.nearest_neighbor(beam)
    {
        let here = waiting.entry(entry).or_default();
        let Some(index) = std::iter::from_fn(|| here.pop()).find(|&index| !done[index]) else {
            tree.remove(&entry);
            continue;
        };
        done[index] = true;
        let mut figure = figures[index].clone();
        *beam = match &mut figure {
            Figure::Line(spots) => begin_at(spots, entry),
            _ => entry,
        };
        tour.push(figure);
    }
    tour
}

/// Turns a line so that it begins at `entry`, and returns where it then ends.
fn begin_at(spots: &mut Vec<Spot>, entry: Spot) -> Spot {
    if spots.first() == spots.last() {
        spots.pop();
        let corner = spots.iter().position(|&spot| spot == entry).unwrap_or(0);
        spots.rotate_left(corner);
        spots.push(entry);
    } else if spots[0] != entry {
        spots.reverse();
    }
    spots[spots.len() - 1]
}
