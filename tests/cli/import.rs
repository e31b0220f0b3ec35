//! `import`, and drawings wherever source is taken.

use crate::rig::Folder;

const HOUSE: &str = r#"<svg viewBox="0 0 9 9"><path d="M1 8 V4 L4 1 L7 4 V8 Z" fill="none" stroke="black"/><image href="a.png"/></svg>"#;

#[test]
fn it_writes_source_and_reports_what_it_costs_and_what_was_left_out() {
    let folder = Folder::with("Häuschen 1.SVG", HOUSE);
    let (status, _, report) = folder.run(&["import", "Häuschen 1.SVG", "-o", "house.s", "--device", "ibm2250"]);
    assert_eq!(status, 0, "{report}");
    // GSRT, GEVM and GTRU, and six absolute places.
    assert!(report.starts_with("warning: images") && report.ends_with("32 of 32768 bytes, 40 refreshes a second\n"));
    assert_eq!(folder.run(&["asm", "house.s", "-o", "house.bin"]).0, 0);
    assert_eq!(folder.read("house.bin").len(), 32);
}

#[test]
fn a_drawing_renders_as_its_source_does_and_can_be_dropped() {
    let folder = Folder::with("house.svg", HOUSE);
    let server = folder.serve(&[]);
    assert_eq!(server.open("name=house.svg", HOUSE).1, r#"{"devices":["ibm2250","cdc270","xds7580"]}"#);
    for device in ["ibm2250", "cdc270", "xds7580"] {
        assert_eq!(folder.run(&["import", "house.svg", "-o", "house.s", "--device", device]).0, 0);
        for (file, picture) in [("house.svg", "direct.png"), ("house.s", "imported.png")] {
            assert_eq!(folder.run(&["render", file, "-o", picture, "--device", device, "--size", "64"]).0, 0);
        }
        assert_eq!(folder.read("direct.png"), folder.read("imported.png"));
        let (status, reply) = server.open(&format!("name=house.svg&device={device}"), HOUSE);
        assert!(status == 200 && reply.contains("images"), "{reply}");
    }
}

#[test]
fn a_refusal_leaves_the_output_alone() {
    let folder = Folder::with("house.svg", HOUSE);
    folder.write("source.svg", crate::TRIANGLE);
    folder.write("cut.svg", &HOUSE[..40]);
    for (args, expected, cause) in [
        ("source.svg -o kept.s --device ibm2250", 1, "source.svg: not an SVG file"),
        ("cut.svg -o kept.s --device ibm2250", 1, "cut.svg: "),
        ("house.svg -o kept.s --device ta22", 2, "only text"),
        ("house.svg -o kept.s --device cdc270 --min-rate 31", 2, "at most 30"),
        ("house.svg -o kept.dxf --device cdc270", 2, "assembler source"),
    ] {
        let args: Vec<&str> = ["import"].into_iter().chain(args.split(' ')).collect();
        folder.write(args[3], "precious");
        let (status, _, error) = folder.run(&args);
        assert!(status == expected && error.contains(cause), "{status} {error}");
        assert_eq!(folder.read(args[3]), b"precious");
    }
}
