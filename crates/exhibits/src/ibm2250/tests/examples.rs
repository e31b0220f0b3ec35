//! The manual's examples, and the exhibits that are a source file alone.

use super::{Point, Visitor, point};

/// Table 10's corners, in raster units.
const CORNERS: [Point; 4] = [[200.0, 200.0], [600.0, 200.0], [600.0, 600.0], [200.0, 600.0]];

fn sides(visitor: &mut Visitor) -> [bool; 4] {
    let picture = visitor.look();
    [0, 1, 2, 3].map(|side| picture.has_line(CORNERS[side], CORNERS[(side + 1) % 4], 0.0))
}

#[test]
fn example_1_shows_the_box_its_legend_and_the_cursor() {
    let mut visitor = Visitor::at("box");
    assert_eq!(sides(&mut visitor), [true; 4]);
    let picture = visitor.look();
    assert!(picture.says("BOX NAME"));
    // "Two spaces to the right of E", which is the eighth character.
    assert_eq!(point(&picture.of_kind("cursor").next().unwrap()["from"]), [100.0 + 9.0 * 14.0, 700.0]);
}

#[test]
fn example_2_deletes_the_side_that_is_touched_after_the_delete_key() {
    let mut visitor = Visitor::at("box");
    visitor.click([400.0, 200.0]);
    assert_eq!(sides(&mut visitor), [true; 4]);
    visitor.press("PF0");
    visitor.click([400.0, 200.0]);
    assert_eq!(sides(&mut visitor), [false, true, true, true]);
    assert!(visitor.look().says("PEN DETECT AT N+8:"));
    visitor.press("PF1");
    assert_eq!(sides(&mut visitor), [true; 4]);
}

#[test]
fn example_3_reads_a_name_of_six_characters() {
    let mut visitor = Visitor::at("box");
    visitor.type_text("PANDORA");
    visitor.press("END");
    // The cursor stays in the last position, so the seventh character replaces the sixth.
    assert!(visitor.look().says("READ 'PANDOA'"));
}

#[test]
fn the_tesseract_turns_with_no_host_and_comes_round_in_four_seconds() {
    let mut visitor = Visitor::at("tesseract");
    let first = visitor.watch(25).lines();
    visitor.wait(975);
    assert_ne!(visitor.watch(25).lines(), first);
    visitor.wait(2975);
    assert_eq!(visitor.watch(25).lines(), first);
    assert_eq!(visitor.count("interrupt"), 0);

    assert_eq!(first.len(), 32);
    let corners = first.concat();
    assert!(corners.iter().all(|corner| corners.iter().filter(|other| *other == corner).count() == 4));
}

#[test]
fn the_test_card_has_every_character_in_both_sizes_and_takes_typing() {
    let mut visitor = Visitor::at("testcard");
    let picture = visitor.look();
    for scale in [1.0, 1.5] {
        let codes = picture.of_kind("char").filter(|c| c["scale"] == scale).map(|c| c["code"].as_u64());
        // The 63rd is the space.
        assert_eq!(codes.collect::<std::collections::BTreeSet<_>>().len(), 62);
    }
    visitor.type_text("HELLO");
    assert!(visitor.look().says("TYPE HERE: HELLO"));
}
