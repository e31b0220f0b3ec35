//! The screen as plain formulas, a pixel at a time, and the test that holds the vector loops to them.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use beam::Time;
use fearless_simd::Level;

use super::{Screen, Spell, channels};
use crate::optics::Optics;
use crate::picture::{Picture, Trace};
use crate::{Halo, Look, Tube};

/// The spot at many places along each stroke, with no integral and no limit to its reach but that of the numbers.
fn power(tube: &Tube, optics: &Optics, picture: &Picture) -> Vec<f64> {
    let spot = f64::from(optics.spot);
    let mut power = vec![0.0; optics.width * optics.height];
    for trace in picture.traces.iter() {
        let [from, to] = [trace.from, trace.to].map(|point| optics.place(point).map(f64::from));
        let steps = ((to[0] - from[0]).hypot(to[1] - from[1]) * 20.0).ceil().max(1.0);
        let crest = f64::from(trace.energy * optics.gain) / picture.period.as_seconds() / steps / (TAU * spot * spot);
        for step in 0..steps as usize {
            let [x, y] = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * (step as f64 + 0.5) / steps);
            let near = |at: f64, size: usize| (at - 7.0 * spot) as usize..((at + 7.0 * spot + 1.0) as usize).min(size);
            for row in near(y, optics.height) {
                for column in near(x, optics.width) {
                    let distance = (column as f64 + 0.5 - x).hypot(row as f64 + 0.5 - y) / spot;
                    power[row * optics.width + column] += crest * (-0.5 * distance * distance).exp();
                }
            }
        }
    }
    power.iter().map(|power| power.min(tube.saturation.into())).collect()
}

/// The frame's flash and afterglow, by many small steps in time.
fn light(tube: &Tube, optics: &Optics, spells: &[Spell]) -> [Vec<f64>; 2] {
    const STEPS: f64 = 16.0;
    let size = optics.width * optics.height;
    let (mut flash, mut afterglow, mut layers) = (vec![0.0; size], vec![0.0; size], vec![[0.0; 3]; size]);
    for spell in spells {
        let weight = f64::from(spell.weight) / STEPS;
        let kept = tube.decay.map(|decay| (-spell.length.as_seconds() / STEPS / 2.0 / f64::from(decay.seconds)).exp());
        for (pixel, power) in power(tube, optics, &spell.picture).into_iter().enumerate() {
            for _ in 0..STEPS as usize {
                flash[pixel] += weight * power;
                for (term, layer) in layers[pixel].iter_mut().enumerate() {
                    let midway = power + (*layer - power) * kept[term];
                    afterglow[pixel] += weight * f64::from(tube.decay[term].share) * midway;
                    *layer = power + (midway - power) * kept[term];
                }
            }
        }
    }
    [flash, afterglow]
}

/// The light with its halos, blurred at full resolution.
fn with_halo(tube: &Tube, optics: &Optics, light: &[f64]) -> Vec<f64> {
    let blur = |light: &[f64], spread: f64, step: usize, size: usize| -> Vec<f64> {
        let bell: Vec<_> = (0..size).map(|away| (-0.5 * (away as f64 / spread).powi(2)).exp()).collect();
        let blurred = |pixel: usize| {
            let here = pixel / step % size;
            let near = here.saturating_sub(5 * spread as usize)..(here + 5 * spread as usize + 1).min(size);
            near.map(|there| light[pixel - here * step + there * step] * bell[here.abs_diff(there)]).sum::<f64>()
        };
        (0..light.len()).map(|pixel| blurred(pixel) / (TAU.sqrt() * spread)).collect()
    };
    let mut sum = light.to_vec();
    for halo in tube.halo {
        let spread = f64::from(halo.spread * optics.scale);
        let scattered = blur(&blur(light, spread, 1, optics.width), spread, optics.width, optics.height);
        sum.iter_mut().zip(scattered).for_each(|(sum, scattered)| *sum += f64::from(halo.share) * scattered);
    }
    sum
}

/// Lines of every slope, short ones, dots, one that saturates, and two that leave the glass.
fn picture(turn: f32) -> Picture {
    let line = |from: [f32; 2], to: [f32; 2], energy| Trace { from, to, energy, phase: 0.0, character: false };
    let mut traces = vec![
        line([-500.0, 100.0], [1500.0, 100.0], 200.0),
        line([900.0, -500.0], [900.0, 1500.0], 200.0),
        line([200.0, 900.0], [300.0, 900.0], 400.0),
    ];
    for spoke in 0..12 {
        let (sin, cos) = (spoke as f32 * std::f32::consts::TAU / 12.0 + turn).sin_cos();
        let at = |radius: f32| [512.0 + radius * cos, 512.0 + radius * sin];
        traces.extend([
            line(at(40.0), at(300.0), 26.0),
            line(at(330.0), at(336.0), 1.0),
            line(at(370.0), at(370.0), 1.0),
        ]);
    }
    Picture { traces: traces.into(), time: Time::ZERO, period: Time::period(40), whole: true }
}

fn levels() -> Vec<Level> {
    let mut levels = vec![Level::baseline(), Level::new()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        [Level::new().as_sse4_2().map(Level::Sse4_2), Level::new().as_avx2().map(Level::Avx2)].into_iter().flatten(),
    );
    levels
}

/// The greatest and the mean difference from the plain picture, over every instruction set, in steps of 255.
fn errors(tube: &'static Tube) -> (u8, f32) {
    // No multiple of a vector, a cell or a band.
    let optics = Optics::new(tube, 333);
    let spell = |turn, ms, weight| Spell::new(&picture(turn), Time::from_ms(ms), weight);
    let spells = [spell(0.1, 200, 0.0), spell(0.2, 25, 0.75), spell(0.0, 8, 0.25)];
    let [flash, afterglow] = light(tube, &optics, &spells).map(|light| with_halo(tube, &optics, &light));
    let (mut worst, mut mean) = (0, 0.0_f32);
    for level in levels() {
        let mut screen = Screen { level, ..Screen::new(tube, optics, Look::Authentic) };
        screen.expose(&spells[..1]);
        screen.expose(&spells[1..]);
        let mut sum = 0.0;
        for (row, pixels) in screen.develop().rows().enumerate() {
            for column in optics.glass(row) {
                let at = row * optics.width + column;
                let plain = tube.colour(flash[at] as f32, afterglow[at] as f32);
                let error = channels(pixels[column]).into_iter().zip(plain).map(|(a, b)| a.abs_diff(b)).max().unwrap();
                (worst, sum) = (worst.max(error), sum + f32::from(error));
            }
        }
        mean = mean.max(sum / flash.len() as f32);
    }
    (worst, mean)
}

#[test]
fn every_instruction_set_gives_the_plain_light() {
    static WITHOUT_HALO: LazyLock<Tube> = LazyLock::new(|| {
        let tube = Tube::of("ibm2250").unwrap();
        Tube { halo: tube.halo.map(|halo| Halo { share: 0.0, ..halo }), ..*tube }
    });
    let (worst, mean) = errors(&WITHOUT_HALO);
    assert!(worst <= 2 && mean < 0.05, "{worst} at worst, and {mean} on average");
}

#[test]
fn the_halos_coarse_grid_is_near_to_a_true_blur() {
    let (worst, mean) = errors(Tube::of("ibm2250").unwrap());
    assert!(worst <= 10 && mean < 0.5, "{worst} at worst, and {mean} on average");
}
