//! One emulated second of three consoles with their pens down. At 50 times real time it takes 20 ms.

use std::hint::black_box;

use beam::{Pen, Sink, Stroke, Time, Wants};
use cdc270::{BAND_BYTES, Cdc270, Channel, Con, Stream};
use criterion::{Criterion, Throughput};

/// Takes every stroke, as a viewer would.
struct Viewer;

impl Sink for Viewer {
    fn wants(&self, _console: u8) -> Wants {
        Wants::STROKES
    }

    fn stroke(&mut self, stroke: &Stroke) {
        black_box(stroke);
    }
}

/// A drawing of circles, lines and text, cut to `length` bytes.
fn drawing(length: usize) -> Vec<u16> {
    let mut stream = Stream::new();
    for row in (0..=u8::MAX).cycle() {
        let y = f64::from(row % 24) * 100.0 - 1200.0;
        stream.circle([0.0, y / 2.0], 600.0).line([-1400.0, y], [1400.0, -y]).id(&[row]);
        stream.text([-1300.0, y], 56.0, "Drill 4 holes ⌀ 0.250 ±0.002 at 45°").id(&[row]);
        if stream.len() >= length {
            break;
        }
    }
    let mut cut = Stream::new();
    cut.extend(&stream.bytes()[..length - 1]).push(cdc270::Byte::WAIT);
    cut.finish()
}

fn system(bytes: &[u16]) -> Cdc270 {
    let mut system = Cdc270::new(3);
    for console in 1..=3 {
        system.load(u32::from(console) * BAND_BYTES as u32, bytes);
        // Each pen is on the drawing, with its interrupt enabled on gain of light.
        system.set_pen(console, Pen::at(600.0, 0.0, true));
        assert!(system.con(Con::assign(console, console).encode()));
        assert!(system.sel(0o2000) && system.sel(0o6020 | u16::from(console)));
    }
    system
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("cdc270");
    group.throughput(Throughput::Elements(3 * 600_000));
    for (name, length) in [("three full bands, one second", BAND_BYTES), ("three nearly empty bands, one second", 100)]
    {
        let mut system = system(&drawing(length));
        group.bench_function(name, |bencher| {
            bencher.iter(|| system.run_until(system.now() + Time::SECOND, black_box(&mut Viewer as &mut dyn Sink)));
        });
    }
    group.throughput(Throughput::Elements(BAND_BYTES as u64));
    group.bench_function("build a full band", |bencher| bencher.iter(|| drawing(black_box(BAND_BYTES))));
    group.finish();
    criterion.final_summary();
}
