//! Joins lines that share an end, so that a curve which came as many pieces is drawn, and simplified, as one.

use std::collections::HashMap;

use kurbo::Point;

/// Ends are the same if they round alike, or one step apart, at this many steps to a unit.
const FINENESS: f64 = 64.0;

type End = [i64; 2];

fn end(point: Point) -> End {
    [point.x, point.y].map(|value| (value * FINENESS).round() as i64)
}

fn ends(line: &[Point]) -> [End; 2] {
    [end(line[0]), end(line[line.len() - 1])]
}

/// The lines at an end that are still to be joined.
#[derive(Default)]
struct Junction {
    lines: Vec<usize>,
    unused: usize,
}

/// Moves each end onto an earlier one that is next to it. Two that differ by a rounding error may still round apart.
fn weld(lines: &mut [Vec<Point>]) {
    let mut known: HashMap<End, Point> = HashMap::new();
    for line in lines {
        for index in [0, line.len() - 1] {
            let [x, y] = end(line[index]);
            let around = [0, -1, 1].into_iter().flat_map(|dx| [0, -1, 1].map(|dy| [x + dx, y + dy]));
            let earlier = around.filter_map(|near| known.get(&near)).next().copied();
            line[index] = earlier.unwrap_or_else(|| *known.entry([x, y]).or_insert(line[index]));
        }
    }
}

pub(crate) fn end_to_end(mut lines: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    weld(&mut lines);
    let starts: Vec<End> = lines.iter().flat_map(|line| ends(line)).collect();
    let mut junctions: HashMap<End, Junction> = HashMap::new();
    for (index, &start) in starts.iter().enumerate() {
        let junction = junctions.entry(start).or_default();
        junction.lines.push(index / 2);
        junction.unused += 1;
    }
    let mut lines: Vec<_> = lines.into_iter().map(Some).collect();
    let mut trails = Vec::new();
    // A trail has to end where an odd number of lines meet, so starting there makes the fewest trails.
    for only_odd in [true, false] {
        for &start in &starts {
            let unused = junctions[&start].unused;
            if unused % 2 == 1 || (unused > 0 && !only_odd) {
                trails.push(from_a_corner(follow(start, &mut junctions, &mut lines)));
            }
        }
    }
    trails
}

fn follow(mut at: End, junctions: &mut HashMap<End, Junction>, lines: &mut [Option<Vec<Point>>]) -> Vec<Point> {
    let mut trail = Vec::new();
    while let Some(index) = junctions.get_mut(&at).and_then(|junction| junction.lines.pop()) {
        let Some(mut line) = lines[index].take() else { continue };
        if end(line[0]) != at {
            line.reverse();
        }
        for end in ends(&line) {
            junctions.entry(end).and_modify(|junction| junction.unused -= 1);
            at = end;
        }
        trail.pop();
        trail.extend(line);
    }
    trail
}

/// A loop that began in the middle of a side would keep that point. The point farthest from it is a corner.
fn from_a_corner(mut trail: Vec<Point>) -> Vec<Point> {
    let (first, [start, finish]) = (trail[0], ends(&trail));
    if start == finish {
        trail.pop();
        let distance = |index: &usize| trail[*index].distance_squared(first);
        let corner = (0..trail.len()).max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        trail.rotate_left(corner);
        trail.push(trail[0]);
    }
    trail
}
