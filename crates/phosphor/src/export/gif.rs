//! Animated GIF. Each frame holds only the pixels that have visibly changed.

use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, EncodingError, Repeat};

use super::palette::{Palette, TRANSPARENT, distance};
use crate::Shot;
use crate::camera::Camera;
use crate::optics::Optics;
use crate::screen::{Frame, channels};

/// A pixel is left as it is unless a change brings it this much nearer: about two steps of grey.
const WORTH_CHANGING: u32 = 40;

pub(super) fn write(shot: &Shot, camera: &mut Camera, out: &mut dyn Write) -> io::Result<()> {
    encode(shot, camera, out).map_err(|error| match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    })
}

fn encode(shot: &Shot, camera: &mut Camera, out: &mut dyn Write) -> Result<(), EncodingError> {
    let Optics { width, height, .. } = shot.optics();
    let mut palette = Palette::new(shot.tube);
    let mut encoder = Encoder::new(out, width as u16, height as u16, palette.colours.as_flattened())?;
    encoder.set_repeat(Repeat::Infinite)?;
    let mut shown = vec![TRANSPARENT; width * height];
    // Delays are whole hundredths of a second, so they are rounded in a way that does not drift.
    let hundredths = |frames: u64| (frames * 100 + u64::from(shot.fps) / 2) / u64::from(shot.fps);
    for index in 0..shot.count(shot.fps) {
        let changes = changes(camera.next_frame(), &mut palette, &mut shown);
        let delay = (hundredths(index + 1) - hundredths(index)) as u16;
        encoder.write_frame(&gif::Frame { delay, ..cropped(&changes, width) })?;
    }
    encoder.into_inner().map(drop)
}

/// Brings `shown` up to date, and gives the new index of each pixel that has changed.
fn changes(frame: &Frame, palette: &mut Palette, shown: &mut [u8]) -> Vec<u8> {
    let mut changes = vec![TRANSPARENT; shown.len()];
    for ((&pixel, shown), change) in frame.rows().flatten().zip(shown).zip(&mut changes) {
        let best = palette.index(pixel);
        let error = |index: u8| distance(palette.colours[usize::from(index)], channels(pixel));
        // A trail's last step is always taken, or it would stain the glass for good.
        let worth =
            || *shown == TRANSPARENT || error(*shown) > if error(best) == 0 { 0 } else { error(best) + WORTH_CHANGING };
        if best != *shown && worth() {
            (*shown, *change) = (best, best);
        }
    }
    changes
}

/// The least box that holds all the changes.
fn cropped(changes: &[u8], width: usize) -> gif::Frame<'static> {
    let changed = |&index: &u8| index != TRANSPARENT;
    let top = changes.iter().position(changed).unwrap_or(0) / width;
    let bottom = changes.iter().rposition(changed).unwrap_or(0) / width;
    let rows = changes[top * width..(bottom + 1) * width].chunks_exact(width);
    let left = rows.clone().filter_map(|row| row.iter().position(changed)).min().unwrap_or(0);
    let right = rows.clone().filter_map(|row| row.iter().rposition(changed)).max().unwrap_or(0);
    gif::Frame {
        left: left as u16,
        top: top as u16,
        width: (right + 1 - left) as u16,
        height: (bottom + 1 - top) as u16,
        buffer: rows.flat_map(|row| &row[left..=right]).copied().collect(),
        transparent: Some(TRANSPARENT),
        dispose: DisposalMethod::Keep,
        ..gif::Frame::default()
    }
}
