//! One refresh as SVG: a path for each shade that the phosphor gives its strokes, over their blurred halo.

use std::collections::BTreeMap;
use std::f32::consts::TAU;
use std::io::{self, Write};

use crate::Shot;
use crate::optics::Optics;
use crate::picture::Picture;

/// Shades in a doubling of the light.
const SHADES: f32 = 3.0;
/// Fainter light does not show on the glass.
const FAINTEST: f32 = 1e-3;

/// Hundredths of a pixel.
type Point = [i32; 2];

/// Tells whether anything is lit.
pub(super) fn write(shot: &Shot, picture: &Picture, out: &mut dyn Write) -> io::Result<bool> {
    let (tube, optics) = (shot.tube, shot.optics());
    let Optics { width, height, corner, scale, .. } = optics;
    // A flat line of this width has a Gaussian one's crest and energy.
    let line = TAU.sqrt() * optics.spot;
    let colour = |light: f32| {
        let [red, green, blue] = tube.colour(light, light);
        format!("#{red:02x}{green:02x}{blue:02x}")
    };
    let glass = format!(r#"width="{width}" height="{height}" rx="{corner:.2}""#);
    let whole = format!(r#"filterUnits="userSpaceOnUse" x="0" y="0" width="{width}" height="{height}""#);

    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" "#)?;
    writeln!(out, r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#)?;
    writeln!(out, r#"<clipPath id="glass"><rect {glass}/></clipPath>"#)?;
    writeln!(out, r#"<filter id="halo" {whole} color-interpolation-filters="sRGB">"#)?;
    for (name, halo) in ["near", "far"].iter().zip(tube.halo) {
        let spread = halo.spread * scale;
        writeln!(out, r#"<feGaussianBlur in="SourceGraphic" stdDeviation="{spread:.2}" result="{name}"/>"#)?;
    }
    writeln!(out, r#"<feComposite in="near" in2="far" operator="arithmetic" k2="0.5" k3="0.5"/>"#)?;
    writeln!(out, r#"<feComposite in="SourceGraphic" operator="over"/>"#)?;
    writeln!(out, "</filter>\n<rect {glass} fill=\"{}\"/>", colour(0.0))?;
    write!(out, r#"<g clip-path="url(#glass)" filter="url(#halo)" fill="none" stroke-width="{line:.2}" "#)?;
    writeln!(out, r#"stroke-linecap="round" stroke-linejoin="round">"#)?;
    for (shade, strokes) in shades(picture, &optics, line, tube.saturation) {
        write!(out, r#"<path stroke="{}" d=""#, colour((shade as f32 / SHADES).exp2()))?;
        let mut pen = None;
        for [from, to] in strokes {
            let [x0, y0, x1, y1] = [from[0], from[1], to[0], to[1]].map(|hundredths| f64::from(hundredths) / 100.0);
            if pen.replace(to) != Some(from) {
                write!(out, "M{x0} {y0}")?;
            }
            write!(out, "L{x1} {y1}")?;
        }
        writeln!(out, r#""/>"#)?;
    }
    writeln!(out, "</g>\n</svg>")?;
    Ok(!picture.traces.is_empty())
}

/// The strokes of each shade, the faintest first. One that is drawn several times is there once, and brighter.
fn shades(picture: &Picture, optics: &Optics, line: f32, saturation: f32) -> BTreeMap<i32, Vec<[Point; 2]>> {
    let ends = |points: [[f32; 2]; 2]| points.map(|point| optics.place(point).map(|at| (at * 100.0).round() as i32));
    let strokes: Vec<_> = picture.traces.iter().map(|trace| (ends([trace.from, trace.to]), trace.energy)).collect();
    let mut energies = BTreeMap::<_, f32>::new();
    for &(stroke, energy) in &strokes {
        *energies.entry(stroke).or_default() += energy;
    }
    let mut shades = BTreeMap::<_, Vec<_>>::new();
    let mut last_end = None;
    for (stroke @ [from, to], _) in strokes {
        let Some(energy) = energies.remove(&stroke) else { continue };
        let length = (to[0] as f32 - from[0] as f32).hypot(to[1] as f32 - from[1] as f32) / 100.0;
        // A short stroke by itself spreads over a whole spot; in a chain, its neighbours make up for that.
        let spread = if last_end.replace(to) == Some(from) && length > 0.0 { length } else { length.max(line) };
        let light = energy * optics.gain / picture.period.as_seconds() as f32 / (line * spread);
        if light > FAINTEST {
            shades.entry((light.min(saturation).log2() * SHADES).round() as i32).or_default().push(stroke);
        }
    }
    shades
}
