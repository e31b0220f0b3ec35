//! Dividing a polyline into the even steps that the beam takes, one in each byte time.

pub(super) type Point = [f64; 2];

/// A smooth run is cut after this many vertices, which keeps the work linear.
const RUN: usize = 128;

pub(super) fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

/// How far from the figure a step may cut.
pub(super) fn tolerance(pace: f64) -> f64 {
    0.5 + pace / 40.0
}

/// The longest chord that stays within `tolerance` of a circle.
pub(super) fn chord(radius: f64, tolerance: f64) -> f64 {
    (8.0 * radius * tolerance).sqrt().max(1.0)
}

/// Calls `step` with each place of the beam after the first point, about `pace` apart and on every corner.
pub(super) fn walk(points: &[Point], pace: f64, step: &mut impl FnMut(Point)) {
    let mut start = 0;
    for end in 1..points.len() {
        let is_last = end + 1 == points.len();
        if is_last || end - start == RUN || is_corner([points[end - 1], points[end], points[end + 1]], pace) {
            walk_run(&points[start..=end], pace, step);
            start = end;
        }
    }
}

/// Whether a step across the middle point would cut too much off.
fn is_corner([before, at, after]: [Point; 3], pace: f64) -> bool {
    let near = |other| between(at, other, (pace / 2.0 / distance(at, other)).min(1.0));
    stray(at, near(before), near(after)) > tolerance(pace)
}

fn walk_run(run: &[Point], pace: f64, step: &mut impl FnMut(Point)) {
    let length: f64 = run.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
    let count = (length / pace - 0.25).ceil().max(1.0) as usize;
    if let &[from, to] = run {
        return (1..=count).for_each(|index| step(between(from, to, index as f64 / count as f64)));
    }
    let places = divide(run, length, count);
    match worst_vertex(run, &places, length).filter(|&(_, stray)| stray > tolerance(pace)) {
        Some((vertex, _)) => {
            walk_run(&run[..=vertex], pace, step);
            walk_run(&run[vertex..], pace, step);
        }
        None => places[1..].iter().copied().for_each(step),
    }
}

/// The ends of `count` equal parts of `run`.
fn divide(run: &[Point], length: f64, count: usize) -> Vec<Point> {
    let mut places = Vec::with_capacity(count + 1);
    places.push(run[0]);
    let mut behind = 0.0;
    for pair in run.windows(2) {
        let span = distance(pair[0], pair[1]);
        while places.len() < count {
            let ahead = length * places.len() as f64 / count as f64 - behind;
            if ahead >= span {
                break;
            }
            places.push(between(pair[0], pair[1], ahead / span));
        }
        behind += span;
    }
    places.push(run[run.len() - 1]);
    places
}

/// The inner vertex that is farthest from the step that passes it, and how far.
fn worst_vertex(run: &[Point], places: &[Point], length: f64) -> Option<(usize, f64)> {
    let steps = places.len() - 1;
    let mut behind = 0.0;
    let strays = (1..run.len() - 1).map(|vertex| {
        behind += distance(run[vertex - 1], run[vertex]);
        let step = ((behind / length * steps as f64) as usize).min(steps - 1);
        (vertex, stray(run[vertex], places[step], places[step + 1]))
    });
    strays.max_by(|a, b| a.1.total_cmp(&b.1))
}

fn between(a: Point, b: Point, share: f64) -> Point {
    [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share]
}

/// The distance of `point` from the line between `a` and `b`.
fn stray(point: Point, a: Point, b: Point) -> f64 {
    let way = [b[0] - a[0], b[1] - a[1]];
    let square = way[0] * way[0] + way[1] * way[1];
    let along = (point[0] - a[0]) * way[0] + (point[1] - a[1]) * way[1];
    distance(point, between(a, b, if square > 0.0 { (along / square).clamp(0.0, 1.0) } else { 0.0 }))
}
