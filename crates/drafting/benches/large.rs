//! A pick, a zoom and each construction in a drawing of 10,000 entities. Each time is for all that follows the action:
//! the program's work, and emulating the hardware until the new picture is on the drum.

use criterion::Criterion;
use drafting::{Document, Program};
use link::{Clock, Device, Machine, Options, Session};
use serde_json::{Value, json};

fn call(session: &mut Session, method: &str, params: Value) -> Value {
    session.call(method, params).expect("the call is sound")
}

/// A hundred rows of lines, circles, arcs and texts, all in the frame.
fn session() -> Session {
    let entity = |n: u32| {
        let [x, y] = [n % 100, n / 100].map(|place| f64::from(place) * 3.4 - 170.0);
        match n % 4 {
            0 => json!({"type": "line", "from": [x - 1.0, y - 1.0], "to": [x + 1.0, y + 1.0]}),
            1 => json!({"type": "circle", "centre": [x, y], "radius": 1.5}),
            2 => json!({"type": "arc", "centre": [x, y], "radius": 1.5, "start": 30, "sweep": 200}),
            _ => json!({"type": "text", "at": [x, y], "height": 2, "text": "R2"}),
        }
    };
    let mut machine = Machine::new(Device::Cdc270, &Options::default()).expect("the options are sound");
    machine.attach(Program::new([Some(Document::default()), None, None]));
    let mut session = Session::new(machine, Clock::Stepped);
    session.keep_no_history();
    call(&mut session, "draft_add", json!({"entities": (0..10_000).map(entity).collect::<Vec<_>>()}));
    call(&mut session, "draft_press", json!({"button": "PICK"}));
    call(&mut session, "run", json!({"us": 500_000}));
    session
}

fn main() {
    let (mut criterion, mut session) = (Criterion::default().configure_from_args(), session());
    let mut picked = 0;
    criterion.bench_function("drafting/pick in 10,000 entities", |bencher| {
        bencher.iter(|| {
            for (switch, us) in [(true, 100_000), (false, 150_000)] {
                call(&mut session, "pen", json!({"x": 0, "y": 0, "switch": switch}));
                call(&mut session, "run", json!({"us": us}));
            }
            // A second touch lets go.
            picked = 1 - picked;
            assert_eq!(call(&mut session, "draft_state", json!({}))["picks"].as_array().map(Vec::len), Some(picked));
        });
    });
    let mut by = 1;
    criterion.bench_function("drafting/zoom in 10,000 entities", |bencher| {
        bencher.iter(|| {
            by = -by;
            call(&mut session, "draft_view", json!({"zoom_by": by}));
            call(&mut session, "run", json!({"us": 150_000}));
        });
    });
    // Two lines that cross each other and three hundred of the rest, and a long zigzag.
    let zigzag: Vec<_> = (0..1000).map(|n| [f64::from(n) * 0.3 - 150.0, 175.0 + f64::from(n % 2)]).collect();
    let more = json!([
        {"type": "line", "from": [-160, -159], "to": [160, 158]},
        {"type": "line", "from": [-160, 159], "to": [160, -158]},
        {"type": "polystring", "points": zigzag},
    ]);
    call(&mut session, "draft_add", json!({"entities": more}));
    for (tool, lines) in [
        ("rect", &["0,0", "9,9"][..]),
        ("fillet", &["-160,-159", "160,-158", "5"]),
        ("trim", &["-160,-159"]),
        ("extend", &["160,158"]),
        ("offset", &["2", "0,175", "0,200"]),
    ] {
        criterion.bench_function(&format!("drafting/{tool} in 10,000 entities"), |bencher| {
            bencher.iter(|| {
                [&[tool], lines, &[""]]
                    .concat()
                    .iter()
                    .for_each(|text| _ = call(&mut session, "draft_type", json!({"text": text})));
                call(&mut session, "run", json!({"us": 150_000}));
                call(&mut session, "draft_press", json!({"button": "UNDO"}));
            });
        });
    }
    criterion.final_summary();
}
