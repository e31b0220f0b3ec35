//! One emulated second of full frames, with the gun enabled and its trigger held. At 100 times real time it takes 10 ms.

use std::hint::black_box;

use beam::{Pen, Sink, Stroke, Time, Wants};
use criterion::{Criterion, Throughput};
use xds7580::direct::{Address, ControlWord, Function, GunMode};
use xds7580::ebcdic::{NEW_LINE, REPEAT_ABSOLUTE, from_table_index};
use xds7580::glyph::STANDARD_TABLE;
use xds7580::instruction::{Attributes, Character, Control, Long, Short};
use xds7580::{Core, Xds7580};

const LIST: u32 = 0x1000;

/// Counts every stroke, as a viewer would take it.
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

/// 2,772 vectors of 6 µs, which is all that fit between two pulses of the clock.
fn short_vectors() -> Vec<u32> {
    const WORDS: usize = 924;
    let start = Long { repeat: true, short: true, ..Long::move_to([40, 40]) };
    let zigzag = |word: usize| {
        let dx = if (word / 21).is_multiple_of(2) { 15 } else { -15 };
        Short::new(&[[dx, 15], [dx, -15], [dx, 1]], true, word + 1 == WORDS).encode()
    };
    [start.encode()].into_iter().chain((0..WORDS).map(zigzag)).collect()
}

/// Four lines of 55 characters.
fn text() -> Vec<u32> {
    let start = Character { code: REPEAT_ABSOLUTE, attributes: Attributes::LIT, xy: [0, 900] };
    let line = (1..=55).map(from_table_index).chain([NEW_LINE]);
    let codes: Vec<u8> = line.cycle().take(4 * 56).chain([REPEAT_ABSOLUTE; 4]).collect();
    [start.encode()].into_iter().chain(codes.as_chunks().0.iter().copied().map(u32::from_be_bytes)).collect()
}

fn started(units: u8, mut list: Vec<u32>) -> (Xds7580, Core) {
    list.push(Control { cycle: true, ..Control::branch(LIST) }.encode());
    let (mut displays, mut core) = (Xds7580::new(units), Core::default());
    core.load(0, &STANDARD_TABLE).and_then(|()| core.load(LIST, &list)).expect("the list fits");
    let start = ControlWord { gun: Some(GunMode::MultipleHits), ..ControlWord::start(LIST) };
    for console in 0..units {
        displays.write_direct(Address::new(Function::Control, console).encode(), start.encode());
        displays.set_pen(console, Pen::at(500.0, 1000.0, true));
    }
    (displays, core)
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("xds7580");
    for (name, units, list) in [
        ("a full frame of short vectors, one second", 1, short_vectors()),
        ("a full frame of text, one second", 1, text()),
        ("sixteen units of short vectors, one second", 16, short_vectors()),
    ] {
        let (mut displays, mut core) = started(units, list);
        let mut second = || {
            let mut viewer = Viewer(0);
            displays.run_until(displays.now() + Time::SECOND, &mut core, black_box(&mut viewer as &mut dyn Sink));
            viewer.0
        };
        let strokes = second();
        assert!(strokes >= 60 * 1000 * u64::from(units), "{name}: only {strokes} strokes");
        group.throughput(Throughput::Elements(strokes));
        group.bench_function(name, |bencher| bencher.iter(&mut second));
    }
    group.finish();
    criterion.final_summary();
}
