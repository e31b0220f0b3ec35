//! One emulated second of four 2250s, each drawing 2,800 vectors a frame with its pen down. 100 times real time is 10 ms.

#![allow(missing_docs, reason = "criterion_group makes a public function")]

use std::hint::black_box;

use beam::{Dark, Pen, Sink, Stroke, Time, Wants};
use criterion::{Criterion, criterion_group, criterion_main};
use ibm2250::{Absolute, Channel, Ibm2250, Increment, Order};

/// Looks at every stroke, as a viewer's sink would.
#[derive(Default)]
struct Light {
    strokes: u64,
    total: f32,
}

impl Sink for Light {
    fn wants(&self, _console: u8) -> Wants {
        Wants::STROKES
    }

    fn stroke(&mut self, stroke: &Stroke) {
        self.strokes += 1;
        self.total += black_box(stroke).intensity;
    }
}

/// A zigzag of 50 rows of 56 vectors, with detects deferred so that the pen never stops it.
fn four_full_screens() -> Ibm2250 {
    let mut program: Vec<u8> =
        [Order::Gsrt, Order::Gensd, Order::Gdrd, Order::Gevm].into_iter().flat_map(Order::encode).collect();
    program.extend(Absolute::at(64, 100, true).encode());
    program.extend(Order::Gevi2.encode());
    for n in 0..2_800 {
        let dx = if n / 56 % 2 == 0 { 16 } else { -16 };
        let dy = [8, -8][n % 2] + if n % 56 == 55 { 16 } else { 0 };
        program.extend(Increment { dx, dy, blanked: false }.encode());
    }
    program.extend(Order::Gtru(0).encode());

    let mut unit = Ibm2250::new(4, 100).expect("four consoles are allowed");
    unit.write(0, 0, &program);
    for console in 0..4 {
        unit.start(console, 0);
        unit.set_pen(console, Pen::at(512.0, 500.0, true));
    }
    let mut light = Light::default();
    unit.run_until(Time::from_ms(100), &mut Dark);
    unit.run_until(Time::from_ms(1_100), &mut light);
    assert!(light.strokes > 4 * 2_800 * 39, "only {} vectors in a second", light.strokes);
    unit
}

fn regeneration(criterion: &mut Criterion) {
    let mut unit = four_full_screens();
    let mut second = |sink: &mut dyn Sink| unit.run_until(unit.now() + Time::SECOND, black_box(sink));
    criterion.bench_function("ibm2250/second/watched", |bencher| bencher.iter(|| second(&mut Light::default())));
    criterion.bench_function("ibm2250/second/unwatched", |bencher| bencher.iter(|| second(&mut Dark)));
}

criterion_group!(benches, regeneration);
criterion_main!(benches);
