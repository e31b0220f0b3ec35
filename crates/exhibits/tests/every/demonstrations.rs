//! Each demonstration does what it is there to show.

use link::{Clock, Options, Session};
use serde_json::{Value, json};

fn demonstrated(name: &str) -> Session {
    let exhibit = exhibits::find(name).unwrap();
    let (mut session, mut now) = (Session::new(exhibit.machine(&Options::default()).unwrap(), Clock::Stepped), 0);
    session.keep_no_history();
    let demonstration = exhibit.demonstration().unwrap();
    for step in demonstration.steps {
        session.call("run", json!({"us": (step.at_ms - std::mem::replace(&mut now, step.at_ms)) * 1000})).unwrap();
        session.call(step.method, step.params).unwrap();
    }
    session.call("run", json!({"us": (demonstration.ms - now) * 1000})).unwrap();
    assert!(demonstration.ms < 30_000, "{name} takes {} ms", demonstration.ms);
    session
}

fn work(session: &mut Session) -> Value {
    session.call("save_work", json!({})).unwrap()["text"].as_str().unwrap().parse().unwrap()
}

/// The letters on the first 2250's tube.
fn writing(session: &mut Session) -> String {
    session.call("trace", json!({"on": true})).unwrap();
    let drawn = session.call("run", json!({"us": 60_000})).unwrap()["drawn"].take();
    let own = drawn.as_array().unwrap().iter().filter(|element| element["console"] == 0);
    let codes = own.filter_map(|element| Some(element["code"].as_u64()? as u8));
    ibm2250::charset::decode_text(&Vec::from_iter(codes))
}

#[test]
fn only_the_exhibits_with_no_program_have_none() {
    let still = exhibits::all().filter(|exhibit| exhibit.demonstration().is_none()).map(|exhibit| exhibit.name);
    assert_eq!(Vec::from_iter(still), ["tesseract", "testcard", "beam", "appendix", "glyphs"]);
}

#[test]
fn on_the_2250() {
    let mut session = demonstrated("sketch");
    let made = work(&mut session);
    let lengths = made["figures"].as_array().unwrap().iter().rev().map(|figure| figure.as_array().unwrap().len());
    assert!(matches!(Vec::from_iter(lengths)[..], [20..=99, 2, 2, 2, 2, ..]) && made["name"] == "A VISITOR", "{made}");
    assert!(writing(&mut demonstrated("duel")).contains("YOUFLYTHEDART"));
    let mut session = demonstrated("box");
    assert!(writing(&mut session).contains("READ'OPEN'"));
    // The top side's blanking bit.
    assert_eq!(session.machine().memory().bytes[16] & 0x40, 0x40);
}

#[test]
fn on_the_digigraphic() {
    let made = work(&mut demonstrated("drafting"));
    let [.., line, circle] = &made["entities"].as_array().unwrap()[..] else { panic!("{made}") };
    assert_eq!((&line["type"], &circle["type"]), (&json!("line"), &json!("circle")));
    let off = |axis: usize| (circle["centre"][axis].as_f64().unwrap() - line["to"][axis].as_f64().unwrap()).abs();
    assert!(off(0) < 4.0 && off(1) < 4.0, "{line} {circle}");
    assert_eq!(demonstrated("airliner").machine().panel(1)["revolutions"], 2);
}

#[test]
fn on_the_7580() {
    let made = work(&mut demonstrated("logic"));
    let lamp = made["circuit"]["parts"].as_array().unwrap().last().unwrap();
    // With A off and B on, the first XOR is high.
    assert_eq!(json!([lamp["kind"], lamp["name"], lamp["inputs"], lamp["high"]]), json!(["lamp", "HALF", [3], true]));
    let made = work(&mut demonstrated("characters"));
    let changed = (0..64).filter(|&index| made["table"][index] != xds7580::glyph::STANDARD_TABLE[index]);
    let o = xds7580::ebcdic::table_index(0xD6);
    assert_eq!((Vec::from_iter(changed), &made["sample"]), (vec![o], &json!("GOOD OLD ROBOT")));
}

#[test]
fn on_the_sigma() {
    let mut session = demonstrated("kaleidoscope");
    let buffers = session.machine().source().unwrap().assembly.symbols["BUFFER1"];
    let strokes = session.call("picture", json!({})).unwrap()["strokes"].take();
    let own =
        strokes.as_array().unwrap().iter().filter(|stroke| stroke[5] == true && stroke[4].as_i64() >= Some(buffers));
    let end = |stroke: &Value| [2, 3].map(|axis| stroke[axis].as_f64().unwrap() - 512.0);
    let mut radii: Vec<_> = own.map(end).map(|[x, y]| x.hypot(y)).collect();
    radii.sort_by(f64::total_cmp);
    // Eight arms, each with the same distances from the middle. The leaf reaches 438, and the spiral is gone.
    assert!(radii.len() > 8 * 20 && radii.chunks(8).all(|same| same[7] - same[0] < 4.0), "{radii:?}");
    assert!((425.0..445.0).contains(&radii[radii.len() - 1]), "{radii:?}");
}

#[test]
fn on_the_ta22() {
    // 12 × 4.80 + 3 × 9.90 is 87.30, and 13% of that is 11.35.
    let lines = demonstrated("invoice").machine().panel(0)["lines"].to_string();
    assert!(lines.contains("Book it at DM      98.65?"), "{lines}");
    let panel = demonstrated("memories").machine().panel(0);
    assert!(panel["lines"][10].as_str().unwrap().starts_with("Order: 20 ribbons"), "{panel}");
    assert_eq!(panel["host"]["given"]["error"], "DM");
}
