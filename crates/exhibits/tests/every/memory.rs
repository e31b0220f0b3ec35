//! A machine with the debugger's history, counted by the allocator.

use beam::{Dark, Time};
use exhibits::Exhibit;
use link::{Clock, Options, Session};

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
