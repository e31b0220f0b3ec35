//! "Film Unit Attachment", and the two grids of Figure 5.

use beam::Pen;
use ibm2250::Channel;

use crate::rig::*;

/// A move to (803, 801) and a line to (4095, 2), then an increment of (-1, 1) raster units, and a point at (5, 6).
const FIGURES: &str = "2A02 43230321 0FFF0002 2A05 FF02 2A00 00050006";
const LINES: [[[f32; 2]; 2]; 3] = [[[803.0, 801.0], [4095.0, 2.0]], [[4095.0, 2.0], [4091.0, 6.0]], [[5.0, 6.0]; 2]];

#[test]
fn film_has_one_pass_with_the_two_bits_that_the_tube_ignores() {
    let figures = FIGURES.replace(' ', "");
    for (before, after) in [("2A82", "2AFF0000"), ("", "2AFF0000"), ("", "2A81"), ("2A82", "2A81")] {
        for us in [0, 30, 25_030, 60_000] {
            let mut rig = Rig::new(1);
            rig.write(0, 0, &bytes(&[before, &figures, after].concat()));
            rig.start(0, 0);
            let now = rig.now();
            rig.run_until(now + beam::Time::from_us(us), &mut beam::Dark);
            rig.set_pen(0, Pen::at(200.0, 200.0, true));
            assert_eq!(rig.film(0), LINES, "{before} {after} after {us} µs");
        }
    }
}

#[test]
fn film_has_no_cursor_and_nothing_of_a_list_that_was_never_started() {
    assert!(Rig::looping(&[BASIC, &text("  ")]).with_cursors(&[4]).film(0).is_empty());
    assert!(Rig::new(1).film(0).is_empty());
}
