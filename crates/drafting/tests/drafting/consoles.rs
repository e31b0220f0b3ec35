//! Sign-on, sign-off and three consoles on one channel ("Software System").

use drafting::{Document, Program};
use link::{Clock, Device, Machine, Options, Session};
use serde_json::json;

use crate::operator::{Operator, Source, assert_has, circle, line};

#[test]
fn there_is_no_display_before_sign_on_or_after_sign_off_and_the_drawing_is_kept() {
    let mut operator = Operator::new();
    operator.console = 2;
    operator.keys(&["K2", "K3"]);
    assert!(operator.strokes().is_empty());
    operator.keys(&["K1"]);
    assert_eq!(operator.call("panel", json!({}))["bands"], json!([1]));
    operator.drag([0.0, 0.0], [50.0, 0.0]);
    operator.buttons(&["MORE", "SIGN OFF"]);
    assert!(operator.strokes().is_empty());
    operator.keys(&["K1"]);
    assert_eq!(operator.light_at([20.0, 0.0]), Some(Source::Drum));
}

#[test]
fn three_operators_draw_at_once_each_on_their_own_sheet() {
    let mut operator = Operator::new();
    let ends = |console: u8| [[-50.0, 20.0 * f64::from(console)], [30.0 * f64::from(console), -60.0]];
    operator.console = 2;
    operator.keys(&["K1"]);
    operator.console = 3;
    operator.keys(&["K1"]);
    for (end, switch, glide_ms) in [(0, true, 0), (1, true, 400), (1, false, 0)] {
        for console in 1..=3 {
            operator.console = console;
            let at = operator.on_tube(ends(console)[end]);
            operator.pen(at, switch, glide_ms);
        }
        operator.wait(glide_ms + 200);
    }
    for console in 1..=3 {
        operator.console = console;
        operator.keys(&["K1"]);
        let [from, to] = ends(console);
        assert_eq!(operator.entities().len(), 1);
        assert_has(&operator.entities()[0], line(from, to));
    }
}

#[test]
fn a_system_with_one_console_is_not_asked_about_the_others() {
    let mut machine = Machine::new(Device::Cdc270, &Options::default()).unwrap();
    machine.attach(Program::new([Some(Document::default()), None, None]));
    let mut operator = Operator { session: Session::new(machine, Clock::Stepped), console: 1 };
    operator.wait(400);
    let since = operator.call("log", json!({}))["next"].clone();
    operator.drag([0.0, 0.0], [50.0, 0.0]);
    operator.keys(&["K1"]);
    assert_has(&operator.entities()[0], line([0.0, 0.0], [50.0, 0.0]));
    assert!(!operator.call("log", json!({"since": since})).to_string().contains("rejected"));
}

#[test]
fn the_picture_comes_back_after_a_system_reset() {
    let mut operator = Operator::new();
    operator.add(json!([circle([0.0, 0.0], 50.0)]));
    operator.call("reset", json!({}));
    operator.wait(500);
    assert_eq!(operator.light_at([50.0, 0.0]), Some(Source::Drum));
    operator.keys(&["K4"]);
    assert!(operator.state()["prompt"].as_str().unwrap().starts_with("CIRCLE"));
}

#[test]
fn maintenance_interrupts_are_cleared_and_reported_where_they_matter() {
    let mut operator = Operator::new();
    for (console, kind, unit, report) in [
        (1, "parity", "console", "A PARITY ERROR AT THIS CONSOLE"),
        (2, "power", "controller", "A POWER FAULT IN THE CONTROLLER"),
        (2, "parity", "console", "LINE: DRAG"),
    ] {
        operator.enter(&["line"]);
        operator.console = console;
        operator.call("fault", json!({"kind": kind, "unit": unit}));
        operator.wait(100);
        assert_eq!(operator.call("panel", json!({}))[kind], false);
        operator.console = 1;
        assert!(operator.state()["prompt"].as_str().unwrap().contains(report), "{report}");
    }
}
