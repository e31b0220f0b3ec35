//! Damaged files, and files past the limits.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{dxf_file, open, refusal, svg_file};

#[test]
fn errors_name_the_file_the_place_and_the_cause() {
    assert_eq!(refusal("a.svg", " \n"), "a.svg: the file is empty");
    assert_eq!(refusal("a.svg", &dxf_file("", "")), "a.svg: the name says SVG, but this is a DXF file");
    assert_eq!(refusal("a.svg", "<html/>"), "a.svg: not an SVG file: its first element is <html>");
    assert!(refusal("a.svg", "<svg>\n<g></svg>").contains("2:4"));
    let comma = refusal("a.dxf", &dxf_file("", "0 CIRCLE 40 1,5"));
    assert_eq!(comma, "a.dxf: line 14: group 40 of a CIRCLE should be a number, not \"1,5\"");
    let cut = refusal("a.dxf", "0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n");
    assert_eq!(cut, "a.dxf: the file is cut short: it ends inside its ENTITIES section");
}

#[test]
fn deep_nesting_and_loops_are_refused() {
    assert!(refusal("a.svg", &svg_file(&"<g>".repeat(100_000))).contains("limit of 64"));
    assert!(refusal("a.svg", &svg_file(r##"<g id="a"><use href="#a"/></g>"##)).contains("refer to themselves"));
    assert!(
        refusal("a.dxf", &dxf_file("0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK", "0 INSERT 2 A")).contains("contains itself")
    );
}

#[test]
fn expansion_is_bounded() {
    let doubling = |level| format!(r##"<g id="a{}"><use href="#a{level}"/><use href="#a{level}"/></g>"##, level + 1);
    let uses: String = (0..25).map(doubling).collect();
    assert!(refusal("a.svg", &svg_file(&format!(r#"<line id="a0" x2="1"/>{uses}"#))).contains("expand beyond"));
    assert!(refusal("a.svg", &svg_file(&r#"<line x2="1"/>"#.repeat(200_001))).contains("limit of 200000 shapes"));
    let entities = format!(r#"<!DOCTYPE svg [<!ENTITY a "{}">]>"#, "x".repeat(10_000));
    assert!(refusal("a.svg", &(entities + &svg_file(&"&a;".repeat(10_000)))).contains("expand beyond"));
    for block in ["0 BLOCK 2 A 0 POINT 0 ENDBLK", "0 BLOCK 2 A 0 ENDBLK"] {
        assert!(refusal("a.dxf", &dxf_file(block, "0 INSERT 2 A 70 30000 71 30000")).contains("more than the limit"));
    }
    assert!(refusal("a.dxf", &dxf_file("", "0 POINT 10 1e300")).contains("beyond the limit"));
}

#[test]
fn a_hatch_or_a_clip_cannot_make_unbounded_work() {
    let square = "91 1 92 2 93 4 10 0 20 0 10 99 20 0 10 99 20 99 10 0 20 99 75 0";
    for family in ["46 1e-9", "46 0", "46 1e-300", "46 1 49 1e-9 49 -1e-9", "46 1 49 -1e-9"] {
        let (shapes, warnings) = open("a.dxf", &dxf_file("", &format!("0 HATCH {square} 53 0 {family}")));
        assert!(shapes.len() == 1 && warnings.iter().any(|it| it.contains("too dense")), "{family}");
    }
    let comb: String = (0..20_000).map(|n| format!("{},{} ", f64::from(n) / 100.0, n % 2 * 99)).collect();
    let body = format!(
        r#"<clipPath id="c"><polygon points="{comb}"/></clipPath><path d="M0 0{}" clip-path="url(#c)"/>"#,
        "h200v1h-200v1".repeat(40)
    );
    assert!(refusal("a.svg", &svg_file(&body)).contains("its clips take more than the limit"));
}

fn dxf_word() -> impl Strategy<Value = String> {
    let kinds = [
        "LINE",
        "ARC",
        "SPLINE",
        "LWPOLYLINE",
        "POLYLINE",
        "VERTEX",
        "MTEXT",
        "TEXT",
        "INSERT",
        "ELLIPSE",
        "LEADER",
        "HATCH",
        "MESH",
        "MLINE",
        "3DFACE",
        "MULTILEADER",
        "ATTRIB",
    ];
    let codes =
        [1, 10, 11, 20, 21, 30, 40, 41, 42, 46, 49, 50, 51, 53, 62, 70, 71, 72, 73, 74, 75, 90, 91, 92, 93, 210, 230];
    let values = ["0", "1", "-1", "2", "3", "1e308", "-32768", "1e-320", "0.5"];
    prop_oneof![
        1 => prop::sample::select(kinds.to_vec()).prop_map(|kind| format!("0 {kind} 2 A ")),
        8 => (prop::sample::select(codes.to_vec()), prop::sample::select(values.to_vec())).prop_map(|(c, v)| format!("{c} {v} ")),
    ]
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(270), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_dxf_gives_a_finite_drawing_or_an_error(words in prop::collection::vec(dxf_word(), 0..40)) {
        let file = dxf_file("0 BLOCK 2 A 0 CIRCLE 40 1 0 ENDBLK", &words.concat());
        if let Ok((drawing, _)) = drawing::read("a.dxf", file.as_bytes()) {
            prop_assert!(drawing.bounds().is_none_or(|bounds| bounds.is_finite()));
        }
    }

    #[test]
    fn any_path_gives_a_finite_drawing_or_an_error(data in "M0 0([LCQAZMhv]( (0|1|-3|7.5|1e9|1e-30)){0,7}){0,8}") {
        if let Ok((drawing, _)) = drawing::read("a.svg", svg_file(&format!(r#"<path d="{data}"/>"#)).as_bytes()) {
            prop_assert!(drawing.bounds().is_none_or(|bounds| bounds.is_finite()));
        }
    }
}
