//! What ten times the length of a render or a recording costs the real command. It needs Linux, for `/proc`.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/cli/rig.rs"]
mod rig;

use std::fmt::Write;
use std::thread;
use std::time::{Duration, Instant};

use rig::{BINARY, Folder};
use serde_json::json;

/// The seconds that the command takes, and the most memory that it was seen to hold.
fn cost(folder: &Folder, args: &[&str]) -> String {
    let began = Instant::now();
    let mut child = folder.command(BINARY).args(args).spawn().unwrap();
    let mut output = child.stdout.take().unwrap();
    thread::spawn(move || std::io::copy(&mut output, &mut std::io::sink()));
    let mut megabytes = 0.0;
    while child.try_wait().unwrap().is_none() {
        megabytes = rig::peak_megabytes(&child).unwrap_or(megabytes);
        thread::sleep(Duration::from_millis(2));
    }
    assert!(child.wait().unwrap().success(), "{args:?}");
    format!("{:.2} s, {megabytes:.0} MB", began.elapsed().as_secs_f64())
}

/// A visitor at the sketch pad, whose pen circles and is reported 60 times a second.
fn recording(seconds: u64) -> String {
    let mut text = json!({"lightpen_recording": 1, "device": "ibm2250", "exhibit": "sketch"}).to_string();
    for sample in 0..60 * seconds {
        let (sin, cos) = (sample as f64 / 40.0).sin_cos();
        let [x, y] = [cos, sin].map(|part| (512.0 + 200.0 * part).round());
        let params = json!({"x": x, "y": y, "switch": sample % 120 < 60, "glide_us": 16_000});
        write!(text, "\n{}", json!({"t": sample * 50_000_000, "method": "pen", "params": params})).unwrap();
    }
    text + "\n"
}

fn main() {
    let folder = Folder::new();
    for output in ["-", "out.gif", "out.wav"] {
        for seconds in ["6", "60"] {
            let cost = cost(&folder, &["render", "duel", "-o", output, "--at", "0", "--for", seconds]);
            println!("{seconds} s of the duel to {output}: {cost}");
        }
    }
    for seconds in [360, 3600] {
        folder.write("visit.lprec", recording(seconds));
        let cost = cost(&folder, &["render", "visit.lprec", "-o", "end.svg", "--at", &seconds.to_string()]);
        println!("a recording of {seconds} s, played to its end: {cost}");
    }
}
