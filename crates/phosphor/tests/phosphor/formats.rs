//! Each kind of file, read back.

use std::io;

use phosphor::Error;

use super::*;

/// On the triangle's lowest side, and where that would be if it were upside down.
const ON_BASE: [f32; 2] = [700.0, 200.0];
const MIRRORED: [f32; 2] = [700.0, 823.0];

fn still_triangle() -> impl FnMut(Time, &mut dyn Sink) {
    display(PERIOD, |_| triangle())
}

/// An upright line that moves right by a unit each millisecond.
fn sweep() -> impl FnMut(Time, &mut dyn Sink) {
    display(PERIOD, |time| {
        let x = (time.as_us() / 1000.0 % 1000.0) as f32;
        vec![line([x, 400.0], [x, 600.0])]
    })
}

#[test]
fn a_png_is_the_right_way_up_and_has_the_tubes_shape() {
    let mut shot = shot(Format::Png);
    let pixels = photograph(&shot, still_triangle());
    assert!(pixels[pixel_at(&shot, ON_BASE)][2] > 128 && pixels[pixel_at(&shot, MIRRORED)][2] < 32);
    shot.tube = tube("cdc270");
    let pixels = photograph(&shot, still_triangle());
    assert_eq!(pixels[pixel_at(&shot, [1600.0, 1600.0])], [0; 3]);
    assert_ne!(pixels[pixel_at(&shot, [-1400.0, 1400.0])], [0; 3]);
    (shot.tube, shot.size) = (tube("ta22"), 260);
    assert_eq!(photograph(&shot, still_triangle()).len(), 260 * 200);
}

#[test]
fn an_svg_has_the_figure_as_one_path_in_the_phosphors_colour() {
    let mut shot = shot(Format::Svg);
    (shot.tube, shot.size) = (tube("xds7580"), 1088);
    let svg = String::from_utf8(write(&shot, still_triangle())).unwrap();
    let paths: Vec<_> = svg.lines().filter_map(|line| line.strip_prefix("<path stroke=\"#")).collect();
    assert_eq!(paths.len(), 1, "{svg}");
    // The glass begins 32.5 units outside the grid.
    assert_eq!(&paths[0][6..], r#"" d="M232.5 855.5L832.5 855.5L232.5 455.5L232.5 855.5"/>"#);
    let [_, red, green, blue] = u32::from_str_radix(&paths[0][..6], 16).unwrap().to_be_bytes();
    assert!(green > 180 && green > blue && blue > red);
}

#[test]
fn a_y4m_has_its_frames_and_the_pngs_colours() {
    for size in [272, 273] {
        let (mut moving, mut still) = (shot(Format::Y4m), shot(Format::Png));
        (moving.size, still.size, moving.length) = (size, size, Time::from_ms(100));
        // An area of even light, since the colours have half the resolution.
        let patch = || display(PERIOD, |_| (400..600).map(|y| ([400.0, y as f32], [600.0, y as f32], 5.0)).collect());
        let (header, frames) = film(&moving, patch());
        assert!(header.starts_with(&format!("YUV4MPEG2 W{size} H{size} F30:1 ")) && frames.len() == 3, "{header}");

        let (at, size, half) = (pixel_at(&still, [500.0, 500.0]), size as usize, size.div_ceil(2) as usize);
        let chroma = size * size + at / size / 2 * half + at % size / 2;
        let [y, u, v] = [at, chroma, chroma + half * half].map(|index| f32::from(frames[0][index]));
        let (y, u, v) = (1.164 * (y - 16.0), u - 128.0, v - 128.0);
        let decoded = [y + 1.596 * v, y - 0.392 * u - 0.813 * v, y + 2.017 * u];
        let expected = photograph(&still, patch())[at];
        assert!((0..3).all(|channel| (decoded[channel] - f32::from(expected[channel])).abs() < 3.0), "{decoded:?}");
    }
}

#[test]
fn a_gif_keeps_time_and_shows_what_the_video_shows() {
    let mut shot = shot(Format::Gif);
    (shot.fps, shot.length) = (30, Time::SECOND);
    let bytes = write(&shot, sweep());
    shot.format = Format::Y4m;
    let (_, video) = film(&shot, sweep());

    let mut decoder = gif::DecodeOptions::new().read_info(&bytes[..]).unwrap();
    let palette = decoder.global_palette().unwrap().as_chunks::<3>().0.to_vec();
    let (size, mut delays) = (shot.size as usize, Vec::new());
    let mut canvas = vec![0.0; size * size];
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        assert!(delays.is_empty() || usize::from(frame.height) < size / 2, "more than the change is stored");
        let [left, top, width] = [frame.left, frame.top, frame.width].map(usize::from);
        for (at, &index) in frame.buffer.iter().enumerate().filter(|(_, index)| Some(**index) != frame.transparent) {
            let [red, green, blue] = palette[usize::from(index)].map(f32::from);
            canvas[(top + at / width) * size + left + at % width] = 16.0 + 0.257 * red + 0.504 * green + 0.098 * blue;
        }
        let errors = canvas.iter().zip(&video[delays.len()]).map(|(found, &luma)| (found - f32::from(luma)).abs());
        let worst = errors.fold(0.0, f32::max);
        assert!(worst < 12.0, "{worst} in frame {}", delays.len());
        delays.push(frame.delay);
    }
    assert_eq!((delays.len(), delays.iter().sum::<u16>()), (30, 100));
    assert_eq!(decoder.repeat(), gif::Repeat::Infinite);
}

/// The sound as device coordinates.
fn listen(shot: &Shot, display: impl FnMut(Time, &mut dyn Sink)) -> Vec<[f32; 2]> {
    let bytes = write(shot, display);
    let reader = hound::WavReader::new(&bytes[..]).unwrap();
    assert_eq!((reader.spec().channels, reader.spec().sample_rate), (2, shot.sample_rate));
    assert_eq!(bytes.len(), 44 + 2 * reader.len() as usize);
    // The glass is 1088 units wide, and nine tenths of full scale.
    let places = reader.into_samples::<i16>().map(|sample| 511.5 + f32::from(sample.unwrap()) / 32767.0 / 0.9 * 544.0);
    places.collect::<Vec<_>>().as_chunks().0.to_vec()
}

#[test]
fn a_wav_draws_the_whole_figure_evenly_and_nothing_else() {
    let samples = listen(&shot(Format::Wav), still_triangle());
    assert_eq!(samples.len(), 96_000 * 4 / 10);
    let distance = |a: [f32; 2], b: [f32; 2]| (a[0] - b[0]).hypot(a[1] - b[1]);
    let perimeter: f32 = triangle().iter().map(|&(from, to, _)| distance(from, to)).sum();
    let mut found = 0;
    for (from, to, _) in triangle() {
        let length = distance(from, to);
        let on_side = samples.iter().filter(|&&at| distance(from, at) + distance(at, to) < length + 0.01);
        let mut tenths = [0.0; 10];
        for &at in on_side {
            tenths[((distance(from, at) / length * 10.0) as usize).min(9)] += 1.0;
            found += 1;
        }
        let even = samples.len() as f32 * length / perimeter / 10.0;
        assert!(tenths.iter().all(|count| (count / even - 1.0).abs() < 0.03), "{tenths:?}");
    }
    assert!(found.max(samples.len()) - found.min(samples.len()) < 20, "{found} samples are on the figure");
}

#[test]
fn a_wav_follows_a_moving_picture_and_is_silent_for_a_dark_one() {
    let mut shot = shot(Format::Wav);
    (shot.at, shot.sample_rate) = (Time::from_ms(200), 8000);
    for (index, [x, _]) in listen(&shot, sweep()).into_iter().enumerate() {
        let behind = 200.0 + index as f32 / 8.0 - x;
        assert!((-1.0..76.0).contains(&behind), "sample {index} is {behind} ms behind");
    }
    assert!(listen(&shot, |_, _| {}).iter().all(|&at| at == [511.5; 2]));
}

#[test]
fn the_outcome_says_whether_this_console_was_lit() {
    for format in [Format::Png, Format::Svg, Format::Gif, Format::Y4m, Format::Wav] {
        let mut shot = shot(format);
        (shot.size, shot.at) = (32, Time::from_ms(100));
        assert!(shot.write(still_triangle(), io::sink()).unwrap().lit);
        shot.console = 1;
        assert!(!shot.write(still_triangle(), io::sink()).unwrap().lit);
    }
}

#[test]
fn what_is_past_a_limit_is_refused_before_anything_runs() {
    let refusal = |format, change: &dyn Fn(&mut Shot)| {
        let mut shot = shot(format);
        change(&mut shot);
        shot.write(|_, _| panic!("the machine ran"), io::sink()).unwrap_err().to_string()
    };
    assert!(refusal(Format::Png, &|shot| shot.size = 4097).contains("16 to 4096"));
    assert!(refusal(Format::Y4m, &|shot| shot.fps = 0).contains("1 to 240"));
    assert!(refusal(Format::Gif, &|shot| shot.fps = 60).contains("1 to 50"));
    assert!(refusal(Format::Y4m, &|shot| shot.length = Time::SECOND * 3601).contains("3600 seconds"));
    assert!(refusal(Format::Wav, &|shot| shot.sample_rate = 1).contains("8000 to 192000"));
    assert!(refusal(Format::Wav, &|shot| shot.tube = tube("ta22")).contains("raster"));
}

#[test]
fn a_film_is_written_as_it_goes_and_stops_when_the_disk_is_full() {
    for format in [Format::Gif, Format::Y4m, Format::Wav] {
        let mut shot = shot(format);
        shot.length = Time::SECOND * 3600;
        let (mut display, mut disk) = (sweep(), [0; 10_000]);
        let run = |end, sink: &mut dyn Sink| {
            assert!(end < Time::SECOND * 10, "{format:?} is held back");
            display(end, sink);
        };
        let error = shot.write(run, &mut disk[..]).unwrap_err();
        assert!(matches!(error, Error::Io(cause) if cause.kind() == io::ErrorKind::WriteZero), "{format:?}");
    }
}
