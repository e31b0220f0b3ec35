//! Imports drawings, runs the source on each machine, and compares what the beam does with the drawing.

mod encodings;
mod fidelity;
mod limits;

use asm::Device;
use beam::{Capture, Mark, Stroke, Time, Wants};
use import::Import;
use kurbo::{Line, ParamCurve, ParamCurveNearest, Point};
use link::{Clock, Machine, Options, Session};

const VECTOR: [Device; 3] = [Device::Ibm2250, Device::Cdc270, Device::Xds7580];

/// A page 980 units square, with y upward. With the frame, one unit is one raster unit of the square tubes.
fn svg(body: &str) -> String {
    format!(
        r#"<svg viewBox="0 0 980 980" fill="none" stroke="black"><g transform="matrix(1 0 0 -1 0 980)">{body}</g></svg>"#
    )
}

const FRAME: &str = r#"<rect width="980" height="980"/>"#;

fn frame() -> Vec<Line> {
    chain(&[(0.0, 0.0), (980.0, 0.0), (980.0, 980.0), (0.0, 980.0), (0.0, 0.0)])
}

fn chain(points: &[(f64, f64)]) -> Vec<Line> {
    points.windows(2).map(|pair| Line::new(pair[0], pair[1])).collect()
}

fn markup(lines: &[Line]) -> String {
    lines.iter().map(|Line { p0, p1 }| format!(r#"<path d="M{} {} L{} {}"/>"#, p0.x, p0.y, p1.x, p1.y)).collect()
}

/// Numbers from 0 to 1 that look random and are the same each time.
fn scatter() -> impl FnMut() -> f64 {
    let mut state = 22_u64;
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 40) as f64 / f64::from(1 << 24)
    }
}

#[track_caller]
fn imported(body: &str, device: Device) -> Import {
    import::import("test.svg", svg(body).as_bytes(), device, None).unwrap()
}

/// One whole refresh, on the framed page.
struct Picture {
    lit: Vec<Line>,
    blanked: Vec<Line>,
}

/// Runs the source, and checks the bytes and the rate that were reported for it.
#[track_caller]
fn shown(import: &Import) -> Picture {
    let image = asm::assemble("test.s", &import.source, None).unwrap().image;
    let device = image.device;
    let bytes = if device == Device::Cdc270 { image.units().len() } else { image.bytes.len() };
    assert_eq!(import.bytes, bytes, "{device}");
    assert!(import.source.lines().all(|line| line.chars().count() < 72), "{}", import.source);

    let mut machine = Machine::new(device, &Options::default()).unwrap();
    machine.load_source("test.s", &import.source).unwrap();
    let mut session = Session::new(machine, Clock::Stepped);
    let period = Time::from_seconds(1.0 / import.refresh_rate);
    let mut capture = Capture::new(Wants::STROKES | Wants::DETAIL);
    session.advance(period * 4, &mut capture);
    let starts: Vec<Time> = capture.marks.iter().filter(|mark| mark.2 == Mark::Refresh).map(|mark| mark.1).collect();
    let [.., start, end] = starts[..] else { panic!("the {device} does not refresh") };
    assert!(((end - start).as_seconds() * import.refresh_rate - 1.0).abs() < 0.001, "{device}: {}", import.summary());

    // The round tube takes the frame's corners to 1960 units from its centre.
    let on_page = |[x, y]: [f32; 2]| match device {
        Device::Cdc270 => Point::new(x.into(), y.into()).to_vec2() * (490.0 * 2_f64.sqrt() / 1960.0),
        _ => Point::new(x.into(), y.into()) - Point::new(512.0, 512.0),
    };
    let line = |stroke: &Stroke| [stroke.from, stroke.to].map(|end| Point::new(490.0, 490.0) + on_page(end));
    let strokes = |lit: bool| {
        let wanted = |stroke: &&Stroke| (start..end).contains(&stroke.start) && (stroke.intensity > 0.0) == lit;
        capture.strokes.iter().filter(wanted).map(line).map(|[from, to]| Line::new(from, to)).collect()
    };
    Picture { lit: strokes(true), blanked: strokes(false) }
}

/// How far the farthest part of `these` lies from `those`.
fn stray(these: &[Line], those: &[Line]) -> f64 {
    let samples = these.iter().flat_map(|line| {
        let steps = (line.length() / 8.0).ceil().max(1.0);
        (0..=steps as u32).map(move |step| line.eval(f64::from(step) / steps))
    });
    let nearest = |point| those.iter().map(|line| line.nearest(point, 0.0).distance_sq).fold(f64::INFINITY, f64::min);
    samples.map(nearest).fold(0.0, f64::max).sqrt()
}

fn length(lines: &[Line]) -> f64 {
    lines.iter().map(|line| line.length()).sum()
}
