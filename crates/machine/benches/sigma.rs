//! One emulated second of a Sigma 5 with a full display. At 20 times real time it takes 50 ms.

use std::hint::black_box;

use beam::{Sink, Stroke, Time, Wants};
use criterion::Criterion;
use machine::{Device, Machine, Options};

const BUSY: &str = include_str!("busy.s");

struct Viewer(u64);

impl Sink for Viewer {
    fn wants(&self, _console: u8) -> Wants {
        Wants::STROKES
    }

    fn stroke(&mut self, stroke: &Stroke) {
        black_box(stroke);
        self.0 += 1;
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let list = &BUSY[BUSY.find("         ORG").expect("the list has an ORG")..];
    for (name, source) in [
        ("sigma/busy", BUSY.to_owned()),
        ("sigma/waiting", BUSY.replace("LI,2     100", "WAIT")),
        ("sigma/no processor", list.to_owned()),
    ] {
        let mut machine = Machine::new(Device::Xds7580, &Options::default()).expect("the defaults are valid");
        machine.load_source(name, &source).expect("it assembles");
        let mut second = || {
            let mut viewer = Viewer(0);
            machine.run_until(machine.now() + Time::SECOND, &mut viewer);
            viewer.0
        };
        assert!(second() > 59 * 2_760, "{name}: the display is not full");
        criterion.bench_function(name, |bencher| bencher.iter(&mut second));
    }
    criterion.final_summary();
}
