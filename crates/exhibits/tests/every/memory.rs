//! A machine with the debugger's history, counted by the allocator.

use beam::{Dark, Time};
use exhibits::Exhibit;
use link::{Clock, Options, Session};

use serde_json::json;

use crate::monkey::Monkey;

/// The bytes that a session holds after each of these minutes of random use.
fn held<const N: usize>(exhibit: &Exhibit, minutes: [f64; N]) -> [i64; N] {
    let (mut session, mut monkey, mut bytes) = (None, Monkey::at_the_console(7), 0);
    minutes.map(|minute| {
        let counted = allocation_counter::measure(|| {
            let start = || Session::new(exhibit.machine(&Options::default()).unwrap(), Clock::Real);
            monkey.play(session.get_or_insert_with(start), Time::from_seconds(60.0 * minute), &mut Dark);
        });
        bytes += counted.bytes_current;
        bytes
    })
}

#[test]
fn a_full_history_takes_under_200_mb() {
    for exhibit in exhibits::all() {
        let [bytes] = held(exhibit, [1.1]);
        assert!((1..200_000_000).contains(&bytes), "{}: {bytes} bytes", exhibit.name);
    }
}

/// Each version of this drawing takes 400,000 × 232 bytes, or 93 MB. UNDO has room for two, and the debugger for one more.
#[test]
fn moving_the_largest_drawing_keeps_to_the_budgets_and_can_still_be_undone() {
    let mut session =
        Session::new(exhibits::find("drafting").unwrap().machine(&Options::default()).unwrap(), Clock::Stepped);
    let enter = |session: &mut Session, text: &str| session.call("draft_type", json!({"text": text}));
    enter(&mut session, "new").unwrap();
    let dots: Vec<_> = (0..400_000).map(|n| json!({"type": "dot", "at": [1000 + n % 1000, n / 1000]})).collect();
    session.call("draft_add", json!({"entities": dots})).unwrap();
    let counted = allocation_counter::measure(|| {
        for _ in 0..6 {
            ["all", "move", "@1,0"].into_iter().for_each(|text| _ = enter(&mut session, text).unwrap());
            session.call("run", json!({"us": 1_000_000})).unwrap();
        }
    });
    assert!(counted.bytes_current < 320_000_000, "{} bytes more", counted.bytes_current);
    assert!(session.clock().state.earliest_us.0 < session.now());
    assert_eq!([(); 3].map(|()| enter(&mut session, "undo").is_ok()), [true, true, false]);
}

/// The first quarter of an hour fills the history, the log and the visitors' drawings.
#[test]
#[ignore = "takes minutes: cargo test --release -p lightpen-exhibits --test every -- --ignored --nocapture"]
fn an_hour_of_random_use_shows_no_growth() {
    let grows = |exhibit: &&Exhibit| {
        let megabytes = held(exhibit, [15.0, 30.0, 45.0, 60.0]).map(|bytes| bytes as f64 / 1e6);
        println!("{:12} {megabytes:6.2?} MB", exhibit.name);
        megabytes[2].min(megabytes[3]) > megabytes[0].max(megabytes[1]) * 1.05 + 0.1
    };
    assert_eq!(exhibits::all().filter(grows).map(|exhibit| exhibit.name).collect::<Vec<_>>(), [""; 0]);
}
