//! `lightpen draft`.

use crate::rig::Folder;

const WASHER: &str = r#"<svg width="40mm" height="40mm" viewBox="0 0 40 40">
  <circle cx="20" cy="20" r="15" fill="none" stroke="black"/><image href="photo.png" width="9" height="9"/></svg>"#;

#[test]
fn export_goes_through_every_format_and_says_what_is_left_out() {
    let folder = Folder::with("rondelle é.SVG", WASHER);
    let (status, _, warnings) = folder.run(&["draft", "rondelle é.SVG", "--export", "a.json"]);
    assert_eq!((status, warnings.trim()), (0, "warning: rondelle é.SVG: images left out: 1"));
    assert_eq!(folder.run(&["draft", "a.json", "--export", "b.DXF"]), (0, String::new(), String::new()));
    assert_eq!(folder.run(&["draft", "b.DXF", "--export", "c.svg"]).0, 0);
    assert!(String::from_utf8(folder.read("c.svg")).unwrap().contains(r#"<circle cx="20" cy="20" r="15"/>"#));
}

#[test]
fn bad_input_and_wrong_usage_leave_the_output_alone() {
    let folder = Folder::with("out.svg", WASHER);
    folder.write("cut.json", r#"{"format": "lightpen drawing", "vers"#);
    for (args, expected, cause) in [
        (&["cut.json", "--export", "out.svg"][..], 1, "cut.json: damaged drawing"),
        (&["none.dxf", "--export", "out.svg"], 1, "none.dxf"),
        (&["out.svg", "--export", "out.svg"], 1, "this is the input"),
        (&["out.svg", "--record", "out.svg", "--port=0", "--no-open"], 1, "this is the input"),
        (&["out.svg", "--export", "out.png"], 2, ".json, .svg or .dxf"),
        (&["--export", "out.svg"], 2, "<DRAWING>"),
    ] {
        let (status, _, error) = folder.run(&[&["draft"], args].concat());
        assert!(status == expected && error.contains(cause), "{args:?}: {status}, {error}");
        assert_eq!(folder.read("out.svg"), WASHER.as_bytes());
    }
}

#[test]
fn a_dxf_that_names_no_unit_says_so_and_takes_one() {
    let folder = Folder::with("a.dxf", "0,SECTION,2,ENTITIES,0,CIRCLE,40,2,0,ENDSEC,0,EOF".replace(',', "\n"));
    assert!(folder.run(&["draft", "a.dxf", "--export", "a.json"]).2.contains("--unit"));
    assert_eq!(folder.run(&["draft", "a.dxf", "--unit", "in", "--export", "a.json"]).2, "");
    assert!(String::from_utf8(folder.read("a.json")).unwrap().contains(r#""radius":50.8"#));
    for (unit, status) in [("cm", 0), ("furlong", 2)] {
        for (command, output) in [("import", "a.s"), ("render", "a.svg")] {
            assert_eq!(folder.run(&[command, "a.dxf", "--device=ibm2250", "--unit", unit, "-o", output]).0, status);
        }
    }
}
