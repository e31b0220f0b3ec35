use serde_json::json;

use super::{Point, Visitor, distance};

const THRUST: &str = "PF6";
const LEFT: &str = "PF11";
const FIRE: &str = "PF12";
const JUMP: &str = "PF18";

/// The vectors of a moment, but for the star and the corner marks.
fn flying(visitor: &mut Visitor) -> Vec<[Point; 2]> {
    let in_play = |line: &[Point; 2]| (100.0..500.0).contains(&distance(line[0], [512.0; 2]));
    visitor.watch(25).lines().into_iter().filter(in_play).collect()
}

/// Both ships have people, and orbit until one of them acts.
fn two_players() -> Visitor {
    let mut visitor = Visitor::at("duel");
    for console in [1, 0] {
        visitor.console = console;
        visitor.press(LEFT);
    }
    visitor
}

#[test]
fn it_plays_itself_in_silence_until_someone_scores() {
    let mut visitor = Visitor::at("duel");
    assert!(visitor.look().says("DART 0 0 MANTA"));
    let scored = (0..60).any(|_| {
        visitor.wait(1000);
        !visitor.look().says("DART 0 0 MANTA")
    });
    assert!(scored);
    assert_eq!(visitor.count("alarm"), 0);
}

#[test]
fn each_console_takes_its_own_ship_and_gives_it_back_when_left_alone() {
    let mut visitor = Visitor::at("duel");
    assert!(visitor.look().says("PRESS A LIT KEY TO FLY THE DART"));
    visitor.press(THRUST);
    assert!(visitor.look().says("YOU FLY THE DART. A SECOND PLAYER MAY JOIN AT CONSOLE 1"));
    visitor.console = 1;
    assert!(visitor.look().says("PRESS A LIT KEY TO FLY THE MANTA"));
    visitor.press(THRUST);
    assert!(visitor.look().says("YOU FLY THE MANTA, AGAINST CONSOLE 0"));
    visitor.wait(300_000);
    assert!(visitor.look().says("PRESS A LIT KEY"));
}

#[test]
fn a_pause_does_not_cost_a_player_the_match() {
    let mut visitor = two_players();
    (0..11).for_each(|_| visitor.press(LEFT));
    (0..4).for_each(|_| visitor.press(THRUST));
    visitor.wait(25_000);
    visitor.press(LEFT);
    let picture = visitor.look();
    assert!(picture.says("DART 0 1 MANTA") && picture.says("AGAINST CONSOLE 1"), "{}", picture.writing());
}

#[test]
fn the_keys_fire_and_burn() {
    let coasting = flying(&mut two_players()).len();
    for key in [FIRE, THRUST] {
        let mut visitor = two_players();
        visitor.press(key);
        // A torpedo is drawn there and back, and a flame has two sides.
        assert_eq!(flying(&mut visitor).len(), coasting + 2, "{key}");
    }
}

#[test]
fn the_jump_lamp_is_out_while_the_drive_recharges() {
    let mut visitor = two_players();
    assert_eq!(visitor.lamps(), json!([6, 11, 12, 13, 18]));
    visitor.press(JUMP);
    assert_eq!(visitor.lamps(), json!([6, 11, 12, 13]));
    visitor.wait(6000);
    assert_eq!(visitor.lamps(), json!([6, 11, 12, 13, 18]));
}

#[test]
fn a_ship_that_brakes_falls_into_the_star_and_the_other_scores() {
    let mut visitor = two_players();
    // With the press that joined, twelve turns of 15 degrees face it backwards; then it sheds its 95 units a second.
    (0..11).for_each(|_| visitor.press(LEFT));
    visitor.wait(100);
    (0..4).for_each(|_| visitor.press(THRUST));
    visitor.wait(8000);
    assert!(visitor.look().says("DART 0 1 MANTA"));
    assert_eq!(visitor.count("alarm"), 1);
}
