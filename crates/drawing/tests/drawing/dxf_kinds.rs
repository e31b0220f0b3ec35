//! DXF as CAD programs write it. In these files' values, `~` stands for a space.

use drawing::{Anchor, Drawing, GivenUnit, Shape, Style, Unit};

use crate::{described, dxf_file, open};

fn file(tables: &str, blocks: &str, entities: &str, objects: &str) -> String {
    let header = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 TABLES {tables} 0 ENDSEC 0 SECTION 2 OBJECTS {objects} 0 ENDSEC"
    );
    header.split_whitespace().collect::<Vec<_>>().join("\n") + "\n" + &dxf_file(blocks, entities).replace('~', " ")
}

fn drawing(tables: &str, blocks: &str, entities: &str) -> Drawing {
    drawing::read("a.dxf", file(tables, blocks, entities, "").as_bytes()).unwrap().0
}

fn shown(tables: &str, blocks: &str, entities: &str) -> String {
    described(&open("a.dxf", &file(tables, blocks, entities, "")).0, 1.0)
}

#[track_caller]
fn assert_shows(cases: &[(&str, &str)]) {
    cases.iter().for_each(|(entities, expected)| assert_eq!(shown("", "", entities), *expected, "{entities}"));
}

#[test]
fn a_line_type_is_its_pattern_by_entity_layer_or_block() {
    let tables =
        "0 LTYPE 2 CENTER 0 LTYPE 2 A 49 2 49 -1 0 LTYPE 2 B 49 9 49 -1 49 0 49 -1 0 LAYER 2 L 6 b 0 LAYER 2 T 370 13";
    let entities = "0 LINE 6 CENTER 0 LINE 6 a 0 LINE 8 L 0 INSERT 2 K 6 A 0 LINE 8 T 0 LINE 6 HIDDEN2";
    let styles: Vec<_> =
        drawing(tables, "0 BLOCK 2 K 0 LINE 6 ByBlock 0 ENDBLK", entities).leaves().map(|it| it.style).collect();
    assert_eq!(styles, [Style::Solid, Style::Dashed, Style::Centre, Style::Dashed, Style::Thin, Style::Dashed]);
}

#[test]
fn a_layer_that_is_off_hides_its_own_and_a_frozen_one_all_in_its_blocks() {
    let tables = "0 LAYER 2 0 62 -7 0 LAYER 2 OFF 62 -7 0 LAYER 2 COLD 70 1 0 LAYER 2 ON";
    let block = "0 BLOCK 2 K 0 POINT 8 0 10 1 0 POINT 8 ON 10 2 0 POINT 8 OFF 10 3 0 ENDBLK";
    let entities = "0 POINT 0 INSERT 2 K 8 ON 20 1 0 INSERT 2 K 8 off 20 2 0 INSERT 2 K 8 COLD 20 3";
    assert_eq!(shown(tables, block, entities), "1,1; 2,1; 2,2");
}

#[test]
fn a_dimension_and_a_table_are_their_blocks_at_their_insertion_points() {
    let block = "0 BLOCK 2 *D1 0 LINE 11 9 0 POINT 8 DEFPOINTS 0 ENDBLK";
    assert_eq!(
        shown("", block, "0 DIMENSION 2 *D1 10 77 12 5 22 6 0 ACAD_TABLE 2 *D1 10 1 20 2 11 0 21 1"),
        "5,6 14,6; 1,2 1,11"
    );
}

#[test]
fn a_hatch_is_its_pattern_within_its_boundary_and_round_its_islands() {
    let square = |flags: u8, low: u8, high: u8| {
        format!("92 {flags} 93 4 10 {low} 20 {low} 10 {high} 20 {low} 10 {high} 20 {high} 10 {low} 20 {high}")
    };
    let (outer, island) = (square(3, 0, 9), square(18, 3, 6));
    assert_shows(&[
        (&format!("0 HATCH 91 2 {outer} {island} 75 0 53 0 44 1 46 4"), "0,1 9,1; 0,5 3,5; 6,5 9,5"),
        (&format!("0 HATCH 91 2 {outer} {island} 75 2 53 90 43 4 45 -9"), "4,0 4,9"),
        (&format!("0 HATCH 91 1 {outer} 75 0 53 0 44 1 45 1 46 5 49 3 49 -2"), "0,1 3,1; 5,1 8,1; 1,6 4,6; 6,6 9,6"),
        (&format!("0 HATCH 70 1 91 1 {island} 75 0"), "3,3 6,3 6,6 3,6 3,3"),
        // The lower half of a circle, clockwise and so by the upper half's angles.
        ("0 HATCH 70 1 91 1 92 1 93 1 72 2 10 0 20 0 40 5 50 0 51 180 73 0 75 0", "arc -5,0 0,0 5,0"),
        (
            "0 HATCH 91 1 92 1 93 3 72 1 10 0 20 0 11 8 21 0 72 1 10 0 20 8 11 8 21 0 72 1 10 0 20 8 11 0 21 0 75 0 53 0 44 2 46 99",
            "0,2 6,2",
        ),
    ]);
}

#[test]
fn a_wide_polyline_is_its_outline() {
    assert_shows(&[
        ("0 LWPOLYLINE 43 2 10 0 20 0 10 9 20 0 10 9 20 9", "0,1 8,1 8,9 10,9 10,-1 0,-1 0,1"),
        ("0 LWPOLYLINE 10 0 20 0 10 5 20 0 40 2 41 0 10 9 20 0", "0,0 5,0; 5,1 9,0 5,-1 5,1"),
        (
            "0 POLYLINE 40 2 41 2 0 VERTEX 10 5 42 1 0 VERTEX 10 -5 0 SEQEND",
            "arc 4,0 0,0 -4,0; -4,0 -6,0; arc 6,0 0,0 -6,0; 6,0 4,0",
        ),
    ]);
}

#[test]
fn faces_and_meshes_are_their_visible_edges_from_above() {
    let corners = "0 VERTEX 70 192 0 VERTEX 10 4 70 192 0 VERTEX 10 4 20 3 30 9 70 192";
    assert_shows(&[
        ("0 3DFACE 11 4 12 4 22 3 13 0 23 3 70 5", "4,0 4,3; 0,3 0,0"),
        (
            &format!("0 POLYLINE 70 64 {corners} 0 VERTEX 70 128 71 1 72 -2 73 3 0 VERTEX 70 128 71 2 72 1"),
            "0,0 4,0; 4,3 0,0",
        ),
        (
            "0 POLYLINE 70 16 71 2 72 2 0 VERTEX 0 VERTEX 10 1 0 VERTEX 20 1 0 VERTEX 10 1 20 1",
            "0,0 1,0; 0,1 1,1; 0,0 0,1; 1,0 1,1",
        ),
        ("0 MESH 92 3 10 0 20 0 10 4 20 0 10 0 20 3 93 4 90 3 90 0 90 1 90 2 94 0", "0,0 4,0; 4,0 0,3; 0,3 0,0"),
        (
            "0 MLINE 11 0 21 0 13 0 23 1 74 1 41 1 74 1 41 -1 11 9 21 0 13 0 23 1 74 1 41 1 74 1 41 -1",
            "0,1 9,1; 0,-1 9,-1",
        ),
    ]);
    // On its side, the block's z runs along x.
    assert_eq!(shown("", "0 BLOCK 2 K 0 LINE 31 7 0 ENDBLK", "0 INSERT 2 K 210 1 220 0 230 0"), "0,0 7,0");
}

#[test]
fn a_clipped_block_is_cut_in_its_own_coordinates() {
    let matrix = |x: i8| [1, 0, 0, x, 0, 1, 0, 0, 0, 0, 1, 0].map(|it| format!("40 {it} ")).concat();
    let filter = format!("0 SPATIAL_FILTER 5 C 70 2 10 12 20 -1 10 15 20 1 71 1 {} {}", matrix(-10), matrix(0));
    let objects = format!("0 DICTIONARY 5 A 3 ACAD_FILTER 360 B 0 DICTIONARY 5 B 3 SPATIAL 360 C {filter}");
    let text = file("", "0 BLOCK 2 K 0 LINE 11 9 0 ENDBLK", "0 INSERT 360 A 2 K 10 100 41 2", &objects);
    assert_eq!(described(&open("a.dxf", &text).0, 1.0), "104,0 110,0");
}

#[test]
fn leaders_have_their_lines_arrowheads_and_words() {
    let leader = "302 LEADER{ 10 12 20 0 11 1 21 0 40 3 304 LEADER_LINE{ 10 0 20 0 305 } 303 }";
    let multi = format!("0 MULTILEADER 300 CONTEXT_DATA{{ 41 2 140 6 304 A\\PB 12 16 22 1 171 1 {leader} 301 }} 170 1");
    assert_shows(&[(&multi, "0,0 12,0; 0,0 6,1 6,-1 0,0; 12,0 15,0; A 16,-1; B 16,-4.33")]);
    assert_eq!(shown("0 DIMSTYLE 2 S 40 2 41 3", "", "0 LEADER 3 S 10 0 20 0 10 9 20 0"), "0,0 9,0; 0,0 6,1 6,-1 0,0");
}

#[test]
fn codes_in_text_become_their_characters() {
    for (entity, words) in [
        (r"TEXT 1 %%065%%176%%129%%%~\M+18EB2\U+D83D\U+DE00^~", "A°Ø% 軸😀^"),
        (r"MTEXT 1 2\S3/8;~x\S1#4;~9{\H.5x;\S+0.1^-0.2;}", "2 3/8 x1/4 9 +0.1/-0.2"),
        (r"MTEXT 1 {\C1red}~\\P~\{a\}~b;", r"red \P {a} b;"),
        (r"MTEXT 1 1\S1/2;3~10{\S-3^~;}", "1 1/2 3 10^-3"),
        (r"MTEXT 3 one~ 3 two~ 1 three", "one two three"),
    ] {
        let [Shape::Text(text)] = &open("a.dxf", &file("", "", &format!("0 {entity}"), "")).0[..] else {
            panic!("{entity}")
        };
        assert_eq!(text.text, words);
    }
}

#[test]
fn text_keeps_its_alignment_spacing_and_side() {
    assert_shows(&[
        ("0 MTEXT 40 3 71 7 44 2 1 A\\PB", "A 0,10; B 0,0"),
        ("0 MTEXT 40 3 41 20 71 2 1 \\pxql;A\\P\\pxqr;\\H2x;B", "A -10,-3; B 10,-13"),
        ("0 MTEXT 40 3 41 12 1 AAA~BBB", "AAA 0,-3; BBB 0,-8"),
        ("0 MTEXT 40 3 1 A\\NB 101 Embedded 71 1 44 20 45 2", "A 0,-3; B 22,-3"),
        ("0 MTEXT 40 3 50 45 11 0 21 1 1 A", "A 3,0 90°"),
        ("0 TEXT 40 2 72 2 73 3 11 9 21 9 1 A", "A 9,7"),
        ("0 ATTRIB 1 ONLY 70 0 101 Embedded 10 1 20 9 40 3 1 A\\PB 0 ATTRIB 1 SECRET 70 1", "A 1,6; B 1,1"),
    ]);
    let text = |entity: &str| match drawing("", "", entity).items.remove(0).shape {
        Shape::Text(text) => text,
        shape => panic!("{shape:?}"),
    };
    let (backward, aligned) = (text("0 TEXT 40 2 71 2 1 A"), text("0 TEXT 40 2 72 3 11 0 21 40 1 SHAFT"));
    assert_eq!((backward.anchor, backward.angle), (Anchor::End, 0.0));
    assert!((cdc270::font::width("SHAFT", aligned.height) - 40.0).abs() < 1e-9);
}

#[test]
fn a_text_with_no_height_has_its_styles() {
    assert_eq!(shown("0 STYLE 2 S 40 7", "", "0 MTEXT 7 S 40 0 1 A 0 TEXT 7 s 73 3 1 B"), "A 0,-7; B 0,-7");
}

#[test]
fn knots_may_have_noise_and_arcs_no_sweep() {
    let line = "10 0 20 0 10 9 20 0";
    assert_shows(&[
        (&format!("0 SPLINE 71 1 42 0.001 40 0.0005 40 0 40 1 40 1 {line}"), "0,0 9,0"),
        (&format!("0 SPLINE 71 1 40 0.5 40 0 40 1 40 1 {line}"), ""),
        ("0 ARC 40 5 50 30 51 30 0 ARC 40 5 50 0 51 360", "circle 0,0 5"),
    ]);
}

#[test]
fn a_sheet_is_drawn_if_the_model_is_empty_and_is_otherwise_counted() {
    let sheet = "0 BLOCK 2 *Paper_Space0 0 VIEWPORT 0 POINT 10 7 0 ENDBLK";
    assert_eq!(shown("", sheet, "0 VIEWPORT 67 1"), "7,0");
    let (shapes, warnings) = open("a.dxf", &file("", sheet, "0 POINT 0 POINT 67 1", ""));
    assert_eq!((shapes.len(), &warnings[..]), (1, &["entities in paper space left out: 2".to_owned()][..]));
}

#[test]
fn what_is_not_drawn_as_it_is_is_named() {
    for (entity, warning) in [
        ("0 TEXT 41 0.5 1 A", "without their width"),
        ("0 MTEXT 1 \\Zoops", "unknown codes"),
        ("0 TEXT 1 %%uA", "lines under"),
        ("0 LINE 6 FANCY", "line type is not defined"),
        ("0 DIMENSION 2 *D9", "no picture"),
        ("0 MTEXT 1 {\\Fgdt;n}10", "font of signs"),
        ("0 MTEXT 72 3 1 A", "upright texts"),
        ("0 LINE 11 9 39 5 210 0 220 1 230 0", "thickness"),
        ("0 WIPEOUT", "WIPEOUT entities left out"),
    ] {
        let warnings = open("a.dxf", &file("", "", entity, "")).1;
        assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{entity}: {warnings:?}");
    }
}

#[test]
fn a_given_unit_is_for_a_file_that_names_none() {
    for (text, radius, unit) in
        [(dxf_file("", "0 CIRCLE 40 2"), 609.6, Unit::Inch), (file("", "", "0 CIRCLE 40 2", ""), 2.0, Unit::Millimetre)]
    {
        let (mut drawing, mut warnings) = drawing::read("a.dxf", text.as_bytes()).unwrap();
        "FT".parse::<GivenUnit>().unwrap().apply(&mut drawing, &mut warnings);
        assert_eq!(
            (&drawing.items[0].shape, drawing.unit),
            (&Shape::Circle { centre: (0.0, 0.0).into(), radius }, unit)
        );
        assert_eq!(warnings.is_empty(), radius != 2.0);
    }
}

#[test]
fn a_binary_file_has_its_code_page_too() {
    let mut bytes =
        b"AutoCAD Binary DXF\r\n\x1a\0\0SECTION\0\x02HEADER\0\x09$DWGCODEPAGE\0\x03dos850\0\0ENDSEC\0".to_vec();
    bytes.extend(b"\0SECTION\0\x02ENTITIES\0\0TEXT\0\x0145\xF8\0\0ENDSEC\0\0EOF\0");
    assert_eq!(described(&[drawing::read("a.dxf", &bytes).unwrap().0.items.remove(0).shape], 1.0), "45° 0,0");
}
