//! Photographs and films the tube.
//!
//! A refresh lights the tube evenly for its whole period, as the eye sees it. Showing each stroke only in the frame
//! that it fell in would beat against the film's rate.

use std::f32::consts::TAU;

use beam::Time;

use crate::picture::Picture;
use crate::reel::{Reel, Run};
use crate::screen::{Flicker, Frame, Screen, Spell};
use crate::{Look, Shot};

/// After so many time constants, the brightest light has left no visible trace.
const MEMORY: f32 = 9.0;
/// The afterglow is built up in steps of this length, which bounds how many pictures are held.
const STEP: Time = Time::from_ms(250);

pub(crate) struct Camera<'a> {
    shot: &'a Shot,
    reel: Reel<'a>,
    screen: Screen,
    frames: u64,
    flicker_phase: f32,
    /// Whether any frame has had a stroke in it.
    pub lit: bool,
}

impl<'a> Camera<'a> {
    /// A camera at the shot's beginning, facing the afterglow of what came before.
    pub(crate) fn new(shot: &'a Shot, run: Run<'a>) -> Self {
        let slowest = shot.tube.decay.iter().map(|decay| decay.seconds).fold(0.0, f32::max);
        let memory = if shot.look == Look::Authentic { MEMORY * slowest } else { 0.0 };
        let mut now = shot.at - Time::from_seconds(memory.into());
        let mut reel = Reel::new(shot, now, run);
        let mut screen = Screen::new(shot.tube, shot.optics(), shot.look);
        while now < shot.at {
            now = (now + STEP).min(shot.at);
            let mut spells = Vec::new();
            reel.play(now, |picture, length| spells.push(Spell::new(picture, length, 0.0)));
            screen.expose(&spells);
        }
        Self { shot, reel, screen, frames: 0, flicker_phase: 0.0, lit: false }
    }

    /// The tube at the end of the refresh that is on it now.
    pub(crate) fn photograph(&mut self) -> &Frame {
        let picture = self.reel.picture();
        let rest = picture.time + picture.period - self.shot.at;
        self.develop(&[Spell::new(picture, rest, 0.0), Spell::new(picture, Time::ZERO, 1.0)])
    }

    /// The mean light over the next frame's interval.
    pub(crate) fn next_frame(&mut self) -> &Frame {
        let [begin, end] = [0, 1].map(|next| self.shot.at + Time::SECOND * (self.frames + next) / self.shot.fps as u64);
        self.frames += 1;
        let flicker = self.flicker(&self.reel.picture().clone());
        let mut spells = Vec::new();
        self.reel.play(end, |picture, length| {
            let weight = length.as_seconds() / (end - begin).as_seconds();
            spells.push(Spell { flicker, ..Spell::new(picture, length, weight as f32) });
        });
        self.develop(&spells)
    }

    fn develop(&mut self, spells: &[Spell]) -> &Frame {
        self.lit |= spells.iter().any(|spell| !spell.picture.traces.is_empty());
        self.screen.expose(spells);
        self.screen.develop()
    }

    /// As in `web/tube/scene.js`.
    fn flicker(&mut self, picture: &Picture) -> Option<Flicker> {
        let viewing = self.shot.tube.viewing;
        let (fps, period) = (self.shot.fps as f32, picture.period.as_seconds() as f32);
        let [onset, deepest] = viewing.flicker_hz;
        let depth = viewing.deepest_flicker * ((onset - 1.0 / period) / (onset - deepest)).min(1.0);
        if self.shot.look != Look::Authentic || fps < viewing.flicker_fps || depth <= 0.0 {
            return None;
        }
        // A whole number of frames to a cycle, so that the two cannot beat.
        self.flicker_phase = (self.flicker_phase + TAU / (period * fps).round().max(3.0)) % TAU;
        Some(Flicker { depth, phase: self.flicker_phase })
    }
}
