//! Files in, and machines by name.

use std::time::Duration;

use app::{Cause, Error, MAIN, Machines, Mode, Opened, Running, Seat, Upload};
use link::{Clock, Device, Options};

use crate::rig::{Disk, Page};

const LINE: &str = "TOP GSRT\n GEVM\n GDV 400,400,B\n GDV 800,400,U\n GTRU TOP\n";
const EMPTY_DRAWING: &str = r#"{"format":"lightpen drawing","version":1,"name":"Job","unit":"mm","entities":[]}"#;

type Held = Machines<Running<Page, Disk>>;

fn open(name: &str, text: &str) -> Opened {
    Opened::file(name, text.as_bytes(), None, &Options::default(), Clock::Real).unwrap()
}

fn start<'a>(machines: &'a mut Held, name: &str, opened: Opened) -> Result<&'a mut Running<Page, Disk>, Error> {
    machines.start(name, opened, |opened, mode| Ok(Running::new(opened, mode, |_| None)))
}

#[test]
fn an_upload_runs_or_asks_for_its_system_or_is_refused() {
    let outcome = |mode, name: &str, text: &str| match Upload::open(mode, name, text.as_bytes(), None) {
        Ok(Upload::Opened(opened)) => Ok(vec![opened.session.machine().device()]),
        Ok(Upload::NeedsDevice(devices)) => Ok(devices),
        Err(error) => Err(error.cause()),
    };
    let (workbench, kiosk) = (Mode::Workbench, Mode::Kiosk { idle: Duration::from_secs(1) });
    assert_eq!(outcome(workbench, "a.s", LINE), Ok(vec![Device::Ibm2250]));
    assert_eq!(outcome(workbench, "A.JSON", EMPTY_DRAWING), Ok(vec![Device::Cdc270]));
    let stroke = r#"<svg viewBox="0 0 9 9"><path d="M0 0L9 9" stroke="black"/></svg>"#;
    assert_eq!(outcome(workbench, "a.svg", stroke), Ok(vec![Device::Ibm2250, Device::Cdc270, Device::Xds7580]));
    assert_eq!(outcome(workbench, "a.s", &LINE.replace("GEVM", "GEVN")), Err(Cause::Input));
    assert_eq!(outcome(workbench, &"a".repeat(256), LINE), Err(Cause::Input));
    assert_eq!(outcome(workbench, "a.bin", &"\0".repeat(1 << 20)), Err(Cause::Input), "no device has room");
    assert_eq!(outcome(kiosk, "a.s", LINE), Err(Cause::Forbidden));
}

#[test]
fn a_damaged_upload_is_refused_for_its_damage_before_any_question() {
    let cases = [
        ("a.txt", "2A82 2AO2 4320", "`2AO2` is not a group of digits"),
        ("a.txt", "2AB2 2A02\n432O 0320\n", "`432O` is not a group of digits"),
        ("a.txt", "2A822A02432003200960032G2AFF0000", "is not a group of digits"),
        // Only for the Digigraphic do these addresses fit the rows.
        ("a.txt", "000 4001 0000\n001 4404 7777\n002 4404 7777\n003 44O4 7777\n", "`44O4` is not a group of digits"),
        ("a.svg", "<svg><path", "a.svg"),
        ("a.svg", "<svg/>", "a.svg"),
        ("a.dxf", "Dear Sir,", "not a DXF file"),
    ];
    for (name, text, cause) in cases {
        let error = Upload::open(Mode::Workbench, name, text.as_bytes(), None).err().expect(text).to_string();
        assert!(error.contains(cause) && !error.contains("--device"), "{error}");
    }
}

#[test]
fn a_file_may_be_in_ebcdic_and_a_dump_brings_its_warnings() {
    let cards: String = LINE.lines().map(|card| format!("{card:80}")).collect();
    let opened = Opened::file("a.s", &ibm2250::charset::encode_text(&cards), None, &Options::default(), Clock::Real);
    assert_eq!(opened.unwrap().session.machine().source().unwrap().text.lines().count(), 5);
    let list = app::List::read("a.txt", b"00: 2A82 2A02\n08: 2AFF 0000", Some(Device::Ibm2250)).unwrap();
    assert!(matches!(&list.warnings[..], [it] if it.starts_with("a.txt: line 2: ")));
}

#[test]
fn every_system_has_a_tube_a_panel_and_an_exhibit() {
    for device in Device::ALL {
        let panel = format!("{}/../../web/panels/{device}.js", env!("CARGO_MANIFEST_DIR"));
        assert!(phosphor::Tube::of(device.name()).is_some(), "the {device} has no tube");
        assert!(std::fs::exists(&panel).unwrap(), "{panel} is missing");
        assert!(exhibits::all().any(|exhibit| exhibit.device == device), "the {device} has no exhibit");
    }
}

#[test]
fn a_source_gets_the_consoles_that_it_starts() {
    let digigraphic = open("a.s", " DEVICE cdc270\n BAND 1\n ID 1\n SHOW 1,3");
    assert_eq!(digigraphic.session.machine().consoles(), 1..4);
}

#[test]
fn work_is_kept_under_the_document_that_it_began_with() {
    let name = |opened: Opened| opened.work_name().map(|name| (name.program, name.document.clone()));
    let exhibit = |name| Opened::exhibit(name, &Options::default(), Clock::Real).unwrap();
    assert_eq!(name(exhibit("drafting")), Some(("drafting", "gallery".into())));
    assert_eq!(name(exhibit("tesseract")), None);
    // The first release kept work on this file in a folder of this name.
    assert_eq!(name(open("a.json", EMPTY_DRAWING)), Some(("drafting", "8de9f7571e95732e".into())));
    assert_ne!(name(open("a.json", &EMPTY_DRAWING.replace("Job", "Other"))), name(open("a.json", EMPTY_DRAWING)));
}

#[test]
fn the_gallery_leads_to_a_main_machine_that_is_an_exhibit() {
    let mut machines = Held::new(Mode::Workbench);
    let opened = Opened::exhibit("box", &Options::with_consoles(3), Clock::Real).unwrap();
    start(&mut machines, MAIN, opened).unwrap();
    assert_eq!(machines.get_mut("BOX").unwrap().session().machine().consoles(), 0..3);
    assert!(machines.get("sketch").is_none());
}

#[test]
fn the_ninth_file_takes_the_place_of_the_oldest_that_nobody_is_at() {
    let mut machines = Held::new(Mode::Workbench);
    let mut add = |in_use: bool| {
        let name = machines.next_file_name();
        let running = start(&mut machines, &name, open("a.s", LINE))?;
        if in_use {
            running.join(1, Seat::program(), Page::default());
        }
        Ok::<_, Error>((1..=10).filter(|number| machines.get(&format!("file-{number}")).is_some()).collect::<Vec<_>>())
    };
    (1..=8).for_each(|number| drop(add(number != 3)));
    assert_eq!(add(true), Ok(vec![1, 2, 4, 5, 6, 7, 8, 9]));
    assert_eq!(add(true).unwrap_err().cause(), Cause::Unavailable);
}

#[test]
fn a_tape_is_not_followed_and_only_xeroxs_library_brings_options() {
    let opened = |name, record: &[u8], options: &Options| {
        let length = (record.len() as u32).to_le_bytes();
        Opened::file(name, &[&length, record, &length].concat(), None, options, Clock::Stepped).unwrap()
    };
    let settings = |opened: Opened| {
        let options = opened.session.machine().options();
        (options.boundary, options.memory_words, options.overflow_codes.is_some())
    };
    assert!(!opened("OURS.TAP", b"1234", &Options::default()).is_list());
    assert_eq!(settings(opened("ours.tap", b"1234", &Options::default())), (None, None, false));
    let (name, mut options) = (b"\xC7\xD9\xC1\xD7\xC8\x40\xC4\xC9\xE2\xD7\xD3\x40", Options::default());
    assert_eq!(settings(opened("library.tap", name, &options)), (Some(1), Some(32_768), true));
    options.boundary = Some(2);
    assert_eq!(settings(opened("library.tap", name, &options)), (Some(2), Some(32_768), true));
}
