//! The CPU time, summed over all cores, that it takes to render emulated seconds of a full and moving P7 screen.
#![allow(missing_docs)]

use std::io;
use std::time::Duration;

use beam::{Kind, Mark, Sink, Stroke, Time};
use cpu_time::ProcessTime;
use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use phosphor::{Format, Shot, Tube};

const VECTORS: u64 = 2800;
const PERIOD: Time = Time::period(40);

/// Vectors 16 units long at every angle, all over the screen, each somewhere else in every refresh.
fn swarm() -> impl FnMut(Time, &mut dyn Sink) {
    let mut count = 0;
    move |end, sink| loop {
        let (refresh, index) = (count / VECTORS, count % VECTORS);
        let start = PERIOD * refresh + Time::from_us(8) * index;
        if start >= end {
            return;
        }
        if index == 0 {
            sink.mark(0, start, Mark::Refresh);
        }
        let (sin, cos) = (index as f32).sin_cos();
        let from = [(index * 613 + refresh * 3) % 997, (index * 389 + refresh * 2) % 991].map(|at| at as f32 + 16.0);
        let (to, duration) = ([from[0] + 16.0 * cos, from[1] + 16.0 * sin], Time::from_ns(1600));
        let address = index as u32;
        sink.stroke(&Stroke { console: 0, kind: Kind::Vector, address, start, duration, from, to, intensity: 1.0 });
        count += 1;
    }
}

fn cpu_time(format: Format, seconds: u64, runs: u64) -> Duration {
    let mut shot = Shot::new(Tube::of("ibm2250").expect("a tube"), 0, format);
    (shot.at, shot.length) = (Time::from_ms(50), Time::SECOND * seconds);
    let began = ProcessTime::now();
    for _ in 0..runs {
        assert!(shot.write(swarm(), io::sink()).expect("a render").lit);
    }
    began.elapsed()
}

fn render(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("cpu_time");
    group.sample_size(10).sampling_mode(SamplingMode::Flat).warm_up_time(Duration::from_secs(1));
    for (name, format, seconds) in
        [("y4m_1s", Format::Y4m, 1), ("y4m_10s", Format::Y4m, 10), ("gif_1s", Format::Gif, 1)]
    {
        group.bench_function(name, |bencher| bencher.iter_custom(|runs| cpu_time(format, seconds, runs)));
    }
    group.finish();
}

criterion_group!(benches, render);
criterion_main!(benches);
