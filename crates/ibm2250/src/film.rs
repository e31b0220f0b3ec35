//! The Film Unit Attachment: what a 2280 would record of a buffer program.

use beam::{Capture, Kind, Mark, Pen, Time, Wants};

use crate::Ibm2250;
use crate::display::Faults;
use crate::draw::Screen;
use crate::regeneration::Fetched;

/// Of the film's grid in one of the tube's raster units.
const FINE: f32 = 4.0;
/// More than three passes through a buffer full of subroutine calls take. A list that never comes round ends here.
const MOST_STEPS: usize = 1 << 19;
const MOST_LINES: usize = 1 << 18;

impl Ibm2250 {
    /// The lit lines of the next whole pass through a console's list, on the film units' grid of 4,096. A list that has
    /// stopped is taken from where it was last started.
    ///
    /// Assumed: increments and characters are as large as on the tube, since the manual wants "the same image". The
    /// pen and the cursor belong to the console, and leave no mark.
    pub fn film(&self, console: u8) -> Vec<[[f32; 2]; 2]> {
        let Some(mut display) = self.displays.get(usize::from(console)).cloned() else { return Vec::new() };
        let Some(start) = display.cycle.started_at else { return Vec::new() };
        (display.warm_at, display.faults) = (Time::ZERO, Faults::default());
        display.pen.hold(Pen::default());
        display.pen.reset();
        let (mut shared, mut seen) = (self.shared.clone(), Capture::new(Wants::STROKES));
        let (mut lines, mut low_bits, mut in_pass, mut restarted) = (Vec::new(), [0.0; 2], false, false);
        for _ in 0..MOST_STEPS {
            if !display.running {
                if std::mem::replace(&mut restarted, true) || in_pass {
                    break;
                }
                display.address = start;
                display.start(display.due);
                lines.clear();
            }
            let before = low_bits;
            if let Fetched::Absolute(data) = display.fetched {
                low_bits = [data.x, data.y].map(|axis| f32::from(axis % FINE as u16));
            }
            let outcome = display.step(&mut shared, 1, &mut Screen { sink: &mut seen, wants: Wants::STROKES, console });
            display.running = outcome.is_ok();
            if seen.marks.drain(..).any(|(_, _, mark)| mark == Mark::Refresh) {
                // A list may draw nothing before its GSRT, or before the loop that it stays in.
                if std::mem::replace(&mut in_pass, true) && !lines.is_empty() {
                    break;
                }
                lines.clear();
            }
            let place = |[x, y]: [f32; 2], [dx, dy]: [f32; 2]| [x * FINE + dx, y * FINE + dy];
            lines.extend(seen.strokes.drain(..).filter(|stroke| stroke.kind != Kind::Cursor).map(|stroke| {
                let from = if stroke.kind == Kind::Vector { before } else { low_bits };
                [place(stroke.from, from), place(stroke.to, low_bits)]
            }));
            if lines.len() > MOST_LINES {
                break;
            }
        }
        lines
    }
}
