//! The file formats.

mod gif;
mod palette;
mod svg;
mod wav;
mod y4m;

use std::io::{self, BufWriter, Write};

use crate::camera::Camera;
use crate::reel::{Reel, Run};
use crate::screen::{Frame, channels};
use crate::{Format, Shot};

/// Writes the shot, and tells whether anything was lit in it.
pub(crate) fn write<'a>(shot: &'a Shot, run: Run<'a>, out: &mut dyn Write) -> io::Result<bool> {
    let out = &mut BufWriter::new(out);
    let filmed = |run, write: &mut dyn FnMut(&mut Camera) -> io::Result<()>| {
        let mut camera = Camera::new(shot, run);
        write(&mut camera).map(|()| camera.lit)
    };
    let lit = match shot.format {
        Format::Png => filmed(run, &mut |camera| write_png(camera.photograph(), out))?,
        Format::Gif => filmed(run, &mut |camera| gif::write(shot, camera, out))?,
        Format::Y4m => filmed(run, &mut |camera| y4m::write(shot, camera, out))?,
        Format::Svg => svg::write(shot, Reel::new(shot, shot.at, run).picture(), out)?,
        Format::Wav => wav::write(shot, Reel::new(shot, shot.at, run), out)?,
    };
    out.flush().map(|()| lit)
}

fn write_png(frame: &Frame, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, frame.width as u32, frame.height as u32);
    encoder.set_color(png::ColorType::Rgb);
    let bytes: Vec<u8> = frame.rows().flatten().flat_map(|&pixel| channels(pixel)).collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bytes)?;
    Ok(writer.finish()?)
}
