//! Ten times the strokes should take about ten times as long. Throughput is in strokes, so it should stay level.

use std::fmt::Write;

use asm::Device;
use criterion::{BenchmarkId, Criterion, Throughput};

/// Short strokes, evenly scattered and in no useful order.
fn drawing(strokes: u32) -> String {
    let mut svg = String::from(r#"<svg viewBox="0 0 1000 1000" stroke="black">"#);
    for n in (0..strokes).map(f64::from) {
        let [x, y] = [0.754_877_666, 0.569_840_291].map(|step: f64| (n * step).fract() * 1000.0);
        let (dy, dx) = n.sin_cos();
        write!(svg, r#"<path d="M{x:.1} {y:.1} l{:.1} {:.1}"/>"#, 12.0 * dx, 12.0 * dy).unwrap();
    }
    svg + "</svg>"
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for (name, device, fewer) in [
        ("ibm2250", Device::Ibm2250, 500),
        ("cdc270", Device::Cdc270, 200),
        ("xds7580", Device::Xds7580, 5_000),
        ("ibm2250, overflowing", Device::Ibm2250, 15_000),
    ] {
        let mut group = criterion.benchmark_group(format!("import {name}"));
        for strokes in [fewer, 10 * fewer] {
            group.throughput(Throughput::Elements(strokes.into()));
            group.bench_with_input(BenchmarkId::from_parameter(strokes), &drawing(strokes), |bencher, svg| {
                bencher.iter(|| import::import("strokes.svg", svg.as_bytes(), device, None).unwrap());
            });
        }
        group.finish();
    }
    criterion.final_summary();
}
