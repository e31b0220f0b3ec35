//! A curator's file.

use app::{Cause, Curation, Machines, Mode, Place, Running};
use serde_json::{Value, json};

use crate::rig::{Disk, Page, Rig};

const VERSION_1: &str = r#"version = 1
title = "<b>Licht</b>"
language = "de-AT"
tour_after = 5

[words]
"Show me" = "Vorführen"

[system.ta22]
name = "Schirm"
placard = [{ heading = "Wozu?", text = """
Eins
Zwei""" }]

[[exhibit]]
name = "Invoice"
hint = "Tippen Sie."

[[exhibit]]
name = "Linie"
file = "own/line.s"

[[exhibit]]
name = "memories"

[[exhibit]]
name = "film"
file = "take.lprec"
title = "Ein Film"
"#;

fn fetch(file: &str) -> Result<Vec<u8>, String> {
    Ok(match file {
        "own/line.s" => "TOP GSRT\n GEVM\n GDV 0,0,B\n GDV 400,0,U\n GTRU TOP\n".into(),
        "mine.json" => r#"{"format":"lightpen sketch","version":1,"figures":[]}"#.into(),
        "bad.s" => "TOP GSRT\n GTRU NOWHERE\n".into(),
        "raw.bin" => vec![0x2A, 0x82, 0x2A, 0xFF, 0, 0],
        "take.lprec" => r#"{"lightpen_recording":1,"device":"xds7580","exhibit":"logic"}
            {"t":9000000000}"#
            .into(),
        _ => return Err(format!("{file}: no such file")),
    })
}

fn machines(bytes: &[u8]) -> Machines<Running<Page, Disk>> {
    let mut machines = Machines::new(Mode::Workbench);
    *machines.curation() = Curation::read("museum.toml", bytes, fetch).unwrap().0;
    machines
}

fn place(query: Value) -> Place {
    serde_json::from_value(query).unwrap()
}

#[test]
fn it_chooses_the_exhibits_their_order_and_the_words() {
    let machines = machines(VERSION_1.as_bytes());
    let gallery = json!(machines.gallery());
    let texts =
        json!({"title": "<b>Licht</b>", "introduction": null, "language": "de-AT", "words": {"Show me": "Vorführen"}});
    assert_eq!((&gallery["texts"], &gallery["tour_after"]), (&texts, &json!(5)));
    assert_eq!(gallery["tour"], json!(["invoice", "linie", "memories", "film"]));
    let titles =
        |system: &Value| json!(Vec::from_iter(system["exhibits"].as_array().unwrap().iter().map(|it| &it["title"])));
    let systems = gallery["systems"].as_array().unwrap().iter().map(|system| json!([system["name"], titles(system)]));
    let expected = json!([
        ["Schirm", ["Invoice", "Four memories"]],
        ["IBM 2250", ["Linie"]],
        ["XDS 7580", ["Ein Film"]],
        ["CDC Digigraphic 270", []]
    ]);
    assert_eq!(json!(Vec::from_iter(systems)), expected);
    assert_eq!(gallery["systems"][0]["placard"], json!([{"heading": "Wozu?", "text": "Eins\nZwei"}]));

    let open = |query| machines.open(&place(query)).map(|it| (it.title, it.hint)).map_err(|error| error.cause());
    assert_eq!(open(json!({"machine": "invoice"})), Ok(("Invoice".into(), "Tippen Sie.".into())));
    assert_eq!(open(json!({"machine": "LINIE"})), Ok(("Linie".into(), String::new())));
    assert_eq!(open(json!({"machine": "duel"})), Err(Cause::NotFound));
    let is_private = |machine| machines.is_private(&place(json!({"machine": machine})));
    assert_eq!(["linie", "film"].map(is_private), [false, true]);
}

#[test]
fn it_reads_the_same_however_it_was_saved_and_after_its_way_to_the_site() {
    let expected = json!(machines(VERSION_1.as_bytes()).gallery());
    let windows = VERSION_1.replace('\n', "\r\n");
    let utf16 = [0xFEFF].into_iter().chain(windows.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let latin1 = VERSION_1.chars().map(|character| character as u8).collect();
    for bytes in [format!("\u{feff}{windows}").into_bytes(), VERSION_1.replace('\n', "\r").into_bytes(), utf16, latin1]
    {
        assert_eq!(json!(machines(&bytes).gallery()), expected);
    }

    let mut site = machines(VERSION_1.as_bytes());
    *site.curation() = serde_json::from_value(json!(site.curation())).unwrap();
    assert_eq!((json!(site.gallery()), site.curation().lacks("Linie")), (expected, Some("linie")));
    site.curation().supply("linie", fetch("own/line.s").unwrap().into());
    assert!(site.curation().lacks("linie").is_none() && site.open(&place(json!({"machine": "linie"}))).is_ok());
}

#[test]
fn a_curators_saved_work_gets_its_programs_demonstration() {
    let machines = machines(b"[[exhibit]]\nname = 'mine'\nfile = 'mine.json'");
    let query = json!({"machine": "mine", "demonstration": "1"});
    let mut rig = Rig::of(machines.open(&place(query.clone())).unwrap(), Mode::Private, &Disk::default());
    let hello = rig.join(query).told("hello").remove(0);
    assert_eq!(hello["title"], "mine");
    assert_eq!(hello["demonstration"], json!(exhibits::find("sketch").unwrap().demonstration()));
}

#[test]
fn with_no_exhibit_named_it_shows_all() {
    let gallery = json!(machines(b"tour = false").gallery());
    assert_eq!(
        (gallery["tour"].as_array().unwrap().len(), &gallery["tour_after"]),
        (exhibits::all().count(), &Value::Null)
    );
}

#[test]
fn each_error_names_its_line() {
    let own = |name: &str, file: &str| format!("[[exhibit]]\nname = '{name}'\nfile = '{file}'");
    let many = (0..101).map(|number| own(&format!("n{number}"), "own/line.s") + "\n").collect::<String>();
    for (text, line, cause) in [
        ("\ntitle = Licht".into(), 2, "string"),
        ("\n\ntitel = 'Licht'".into(), 3, "unknown field `titel`"),
        ("shiny = true\nversion = 2".into(), 2, "reads version 1, not 2"),
        ("\nlanguage = 'Deutsch, bitte'".into(), 2, "such as \"de\""),
        ("\ntour_after = 0".into(), 2, "from 1 to 86400"),
        ("\n[system.pdp1]\nname = 'x'".into(), 2, "ibm2250"),
        ("[words]\nSteady = 3".into(), 2, "expected a string"),
        ("\n[[exhibit]]\ntitle = 'x'".into(), 2, "missing field `name`"),
        ("[[exhibit]]\nname = 'scetch'".into(), 2, "There are sketch, duel"),
        ("[[exhibit]]\nname = 'box'\n[[exhibit]]\nname = 'BOX'".into(), 4, "already"),
        ("[[exhibit]]\nname = 'box'\ndevice = 'ta22'".into(), 3, "is for the ibm2250"),
        (own("box", "own/line.s"), 2, "is taken"),
        (own("main", "own/line.s"), 2, "is taken"),
        (own("../up", "own/line.s"), 2, "for the URL"),
        (own("mine", "gone.s"), 3, "gone.s: no such file"),
        (own("mine", "bad.s"), 3, "NOWHERE"),
        (own("mine", "raw.bin"), 3, "`device`"),
        (many, 302, "at most 100"),
        (format!("\ntitle = {}", "[".repeat(100_000)), 2, ""),
    ] {
        let error = Curation::read("museum.toml", text.as_bytes(), fetch).unwrap_err().to_string();
        assert!(error.starts_with(&format!("museum.toml: line {line}: ")) && error.contains(cause), "{error}");
    }
}
