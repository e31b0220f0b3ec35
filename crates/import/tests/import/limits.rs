use super::*;

fn sticks(count: usize, longest: f64) -> Vec<Line> {
    let mut random = scatter();
    let mut stick = || {
        let from = Point::new(random(), random()).to_vec2() * (980.0 - longest);
        Line::new(from.to_point(), (from.x + longest * random(), from.y + longest * random()))
    };
    (0..count).map(|_| stick()).collect()
}

fn refusal(name: &str, text: &str, device: Device, rate: Option<f64>) -> String {
    import::import(name, text.as_bytes(), device, rate).unwrap_err().to_string()
}

#[test]
fn a_rough_line_that_overflows_the_buffer_is_smoothed_and_says_so() {
    // 60 rows of 490 teeth, 3 high, would take 58,800 bytes.
    let row = |row: i32| {
        let teeth = (0..=490).map(|n| format!("{},{} ", 2 * n, 10 + 16 * row + 3 * (n % 2)));
        format!(r#"<polyline points="{}"/>"#, String::from_iter(teeth))
    };
    let import = imported(&format!("{FRAME}{}", String::from_iter((0..60).map(row))), Device::Ibm2250);
    assert_eq!(import.warnings, ["simplified to fit 32768 bytes: lines stray by up to 0.4% of the screen"]);
    assert!(import.source.contains("* simplified to fit"));
    let rows = (0..60).map(|row| 11.5 + 16.0 * f64::from(row)).map(|y| Line::new((0.0, y), (980.0, y)));
    assert!(stray(&rows.collect::<Vec<_>>(), &shown(&import).lit) < 4.0);
}

#[test]
fn when_that_is_not_enough_the_shortest_strokes_go_and_the_memory_is_nearly_full() {
    for (device, count, longest) in [(Device::Ibm2250, 12_000, 60.0), (Device::Cdc270, 9_000, 400.0)] {
        let lines = sticks(count, longest);
        let import = imported(&format!("{FRAME}{}", markup(&lines)), device);
        assert!(import.warnings.last().unwrap().contains("strokes are left out"), "{:?}", import.warnings);
        assert!((import.capacity * 95 / 100..=import.capacity).contains(&import.bytes), "{}", import.summary());
        let long: Vec<Line> = lines.into_iter().filter(|line| line.length() > 1.3 * longest).take(3).collect();
        assert!(long.len() == 3 && stray(&long, &shown(&import).lit) < 2.0);
    }
}

#[test]
fn a_least_rate_is_kept_to() {
    let drawing = svg(&format!("{FRAME}{}", markup(&sticks(2000, 400.0))));
    for device in VECTOR {
        let [free, steady] =
            [None, Some(30.0)].map(|rate| import::import("", drawing.as_bytes(), device, rate).unwrap());
        assert!(free.refresh_rate < 20.0 && free.warnings.is_empty(), "{}", free.summary());
        assert!((29.97..32.0).contains(&steady.refresh_rate), "{}", steady.summary());
        assert!(steady.warnings.last().unwrap().contains("30 refreshes a second"));
        assert!(length(&shown(&steady).lit) > length(&shown(&free).lit) / 6.0);
    }
}

#[test]
fn what_cannot_be_imported_is_refused_by_name_and_cause() {
    let (square, ibm) = (svg(FRAME), Device::Ibm2250);
    for (error, cause) in [
        (refusal("a.svg", "", ibm, None), "empty"),
        (refusal("a.svg", &svg(""), ibm, None), "nothing in it"),
        (refusal("a.svg", "0\nSECTION\n", ibm, None), "this is a DXF"),
        (refusal("a.svg", &square, Device::Ta22, None), "only text"),
        (refusal("a.svg", &square, ibm, Some(41.0)), "at most 40"),
        (refusal("a.svg", &square, ibm, Some(f64::NAN)), "above 0"),
    ] {
        assert!(error.starts_with("a.svg: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn too_many_dashes_are_refused() {
    let zigzag = String::from_iter((0..45_000).map(|n| format!("{},{} ", n % 2 * 980, n % 977)));
    let drawing = svg(&format!(r#"<polyline stroke-dasharray="9 5" points="{zigzag}"/>"#));
    assert!(refusal("a.svg", &drawing, Device::Xds7580, None).contains("limit of 4000000 points"));
}

#[test]
fn a_files_name_stays_a_comment_and_a_lone_point_is_a_drawing() {
    let name = format!("plans/é\n GTRU 9\r{}X\n.svg", "=".repeat(70));
    for device in VECTOR {
        let point = svg(r#"<path d="M7 7 h0" stroke-linecap="round"/>"#);
        let import = import::import(&name, point.as_bytes(), device, None).unwrap();
        assert!(import.source.starts_with("* Imported from é GTRU 9"), "{}", import.source);
        assert!(stray(&chain(&[(490.0, 490.0); 2]), &shown(&import).lit) < 1.0);
    }
}
