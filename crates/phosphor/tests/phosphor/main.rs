//! The phosphor, fed by made-up displays.

mod formats;
mod framer;
mod light;

use beam::{Kind, Mark, Sink, Stroke, Time};
use phosphor::{Format, Shot, Tube};

/// A stroke's ends and its microseconds.
type Line = ([f32; 2], [f32; 2], f32);

const PERIOD: Time = Time::period(40);
/// The corners of a figure that is unlike its mirror images.
const TRIANGLE: [[f32; 2]; 3] = [[200.0, 200.0], [800.0, 200.0], [200.0, 600.0]];

fn tube(device: &str) -> &'static Tube {
    Tube::of(device).unwrap()
}

/// A line at the 2250's usual speed.
fn line(from: [f32; 2], to: [f32; 2]) -> Line {
    (from, to, (to[0] - from[0]).hypot(to[1] - from[1]) / tube("ibm2250").writing_speed)
}

fn triangle() -> Vec<Line> {
    (0..3).map(|side| line(TRIANGLE[side], TRIANGLE[(side + 1) % 3])).collect()
}

fn stroke(address: usize, start: Time, (from, to, us): Line) -> Stroke {
    let duration = Time::from_seconds(f64::from(us) / 1e6);
    Stroke { console: 0, kind: Kind::Vector, address: address as u32, start, duration, from, to, intensity: 1.0 }
}

/// A display that draws the lines for each refresh's time, evenly spread over the `period`.
fn display(period: Time, lines: impl Fn(Time) -> Vec<Line>) -> impl FnMut(Time, &mut dyn Sink) {
    let mut now = Time::ZERO;
    move |end, sink| {
        assert!(end >= now, "time went backwards");
        for began in (now / period..=end / period).map(|refresh| period * refresh) {
            if (now..end).contains(&began) {
                sink.mark(0, began, Mark::Refresh);
            }
            let lines = lines(began);
            for (index, &line) in lines.iter().enumerate() {
                let start = began + period * index as u64 / lines.len() as u64;
                if (now..end).contains(&start) {
                    sink.stroke(&stroke(index, start, line));
                }
            }
        }
        now = end;
    }
}

/// Of the 2250, at four units a pixel.
fn shot(format: Format) -> Shot {
    let mut shot = Shot::new(tube("ibm2250"), 0, format);
    (shot.size, shot.length) = (272, Time::from_ms(400));
    shot
}

fn write(shot: &Shot, display: impl FnMut(Time, &mut dyn Sink)) -> Vec<u8> {
    let mut bytes = Vec::new();
    shot.write(display, &mut bytes).unwrap();
    bytes
}

/// The index of the pixel at these device coordinates.
fn pixel_at(shot: &Shot, [x, y]: [f32; 2]) -> usize {
    let (face, size) = (shot.tube.face, shot.size as usize);
    let scale = size as f32 / face.width;
    ((face.bottom + face.height - y) * scale) as usize * size + ((x - face.left) * scale) as usize
}

fn photograph(shot: &Shot, display: impl FnMut(Time, &mut dyn Sink)) -> Vec<[u8; 3]> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(write(shot, display))).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    assert_eq!(reader.next_frame(&mut bytes).unwrap().width, shot.size);
    bytes.as_chunks().0.to_vec()
}

/// A Y4M file's header, and each frame's planes.
fn film(shot: &Shot, display: impl FnMut(Time, &mut dyn Sink)) -> (String, Vec<Vec<u8>>) {
    let bytes = write(shot, display);
    let (header, rest) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n').unwrap() + 1);
    let size = shot.size as usize;
    let length = 6 + size * size + 2 * size.div_ceil(2).pow(2);
    assert_eq!(rest.len() % length, 0);
    let frames = rest.chunks(length).map(|frame| frame.strip_prefix(b"FRAME\n").unwrap().to_vec());
    (String::from_utf8(header.to_vec()).unwrap(), frames.collect())
}
