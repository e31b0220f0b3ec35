//! The load driver: starts the real server on loopback, and measures it from outside. It needs Linux, for `/proc`.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/cli/rig.rs"]
mod rig;

use std::thread;
use std::time::{Duration, Instant};

use rig::{Client, Folder, Server};
use serde_json::json;

const VECTORS: usize = 2_800;
const SPELL: Duration = Duration::from_secs(20);

/// Processor time so far, in all of its threads.
fn cpu_seconds(server: &Server) -> f64 {
    const TICKS_A_SECOND: f64 = 100.0;
    let stat = std::fs::read_to_string(format!("/proc/{}/stat", server.child.id())).unwrap();
    stat.split(' ').skip(13).take(2).map(|ticks| ticks.parse::<f64>().unwrap()).sum::<f64>() / TICKS_A_SECOND
}

/// The server's share of one core during `work`, in per cent.
fn load(server: &Server, work: impl FnOnce()) -> f64 {
    let (began, before) = (Instant::now(), cpu_seconds(server));
    work();
    100.0 * (cpu_seconds(server) - before) / began.elapsed().as_secs_f64()
}

fn percentiles(mut times: Vec<Duration>) -> String {
    times.sort();
    let at = |percent: usize| times[(times.len() - 1) * percent / 100].as_secs_f64() * 1e3;
    format!("median {:.2} ms, 99th percentile {:.2} ms, of {}", at(50), at(99), times.len())
}

fn idle(server: &Server) {
    for exhibit in exhibits::all() {
        server.page(&format!("machine={}", exhibit.name)).frame();
    }
    thread::sleep(Duration::from_secs(1));
    println!("no viewer and no host, every exhibit visited: {:.2}% of a core", load(server, || thread::sleep(SPELL)));
}

/// The pen's target is drawn first and its effect last, which is the worst order.
fn pen_to_frame(server: &Server) {
    let mut page = server.page("");
    let mut measure = |trial: u64| {
        page.call("pen", json!({}));
        page.await_picture(VECTORS);
        // So that the pen comes in every part of the 25 ms refresh.
        thread::sleep(Duration::from_micros(trial * 7_919 % 25_000));
        let began = Instant::now();
        page.send(&rig::request("pen", json!({"x": 512, "y": 975, "glide_us": 0})));
        page.await_picture(VECTORS + 1);
        began.elapsed()
    };
    println!("pen to frame, 25 ms refresh: {}", percentiles((0..400).map(&mut measure).collect()));
}

fn round_trip(server: &mut Server) {
    let mut link = server.link();
    let mut measure = |_| {
        let began = Instant::now();
        link.call("command", json!({"code": 0x04, "count": 4}));
        began.elapsed()
    };
    println!("a Sense command over TCP: {}", percentiles((0..5_000).map(&mut measure).collect()));
}

fn crowd(server: &Server) {
    let _stalled = server.page("");
    let pages: Vec<_> = (0..49).map(|_| server.page("")).collect();
    let watch = |mut page: rig::Page| {
        // Past what was waiting while the others connected.
        (0..40).for_each(|_| _ = page.frame());
        let (first, began) = (page.frame().seconds, Instant::now());
        let frames = std::iter::repeat_with(|| page.frame()).take_while(|_| began.elapsed() < SPELL * 4).enumerate();
        let (count, last) = frames.last().unwrap();
        [count as f64, last.seconds - first].map(|amount| amount / began.elapsed().as_secs_f64())
    };
    let mut rates = Vec::new();
    let percent = load(server, || {
        let viewers: Vec<_> = pages.into_iter().map(|page| thread::spawn(move || watch(page))).collect();
        rates.extend(viewers.into_iter().map(|viewer| viewer.join().unwrap()));
    });
    let [frames, pace] = [0, 1].map(|index| rates.iter().map(|rate| rate[index]).fold(f64::MAX, f64::min));
    println!(
        "50 viewers, one stalled: {percent:.1}% of a core, {:.0} MB; the worst served got {frames:.1} frames a second, at \
         {pace:.3} of real time",
        rig::peak_megabytes(&server.child).unwrap()
    );
}

fn main() {
    let folder = Folder::with("full-screen.s", include_str!("full-screen.s"));
    let start = || folder.serve(&["full-screen.s", "--link-port", "0"]);
    idle(&start());
    pen_to_frame(&start());
    round_trip(&mut start());
    crowd(&start());
}
