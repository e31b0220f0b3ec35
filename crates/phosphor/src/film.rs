//! A film recorder's frame: sharp black lines on white, with no phosphor.

use std::io::{self, Write};

use crate::shot::check_size;
use crate::{Error, Format};

const GRID: f32 = 4096.0;
/// Assumed: in the grid's units. The manual gives no spot, and this keeps lines four units apart distinct.
const LINE_WIDTH: f32 = 3.0;

type Line = [[f32; 2]; 2];

/// One frame of film, to be written as a picture.
#[derive(Clone, Copy, Debug)]
pub struct Film {
    format: Format,
    size: usize,
}

impl Film {
    /// A frame that is `size` pixels square, or else one for each place of the grid.
    pub fn new(format: Format, size: Option<u32>) -> Result<Self, Error> {
        let size = size.unwrap_or(GRID as u32);
        if !format.is_still() {
            return Err(Error::Refused("a frame of film is a picture: write .png or .svg".into()));
        }
        check_size(size)?;
        Ok(Self { format, size: size as usize })
    }

    /// Writes `lines`, whose ends are on a grid of 4,096 with y upward.
    pub fn write(self, lines: &[Line], mut out: impl Write) -> io::Result<()> {
        let mut lines: Vec<Line> = lines.iter().map(|line| line.map(|[x, y]| [x + 0.5, GRID - 0.5 - y])).collect();
        lines.sort_unstable_by_key(|line| line.map(|end| end.map(f32::to_bits)));
        lines.dedup();
        if self.format == Format::Svg { self.svg(&lines, &mut out) } else { self.png(&lines, &mut out) }
    }

    fn svg(self, lines: &[Line], out: &mut dyn Write) -> io::Result<()> {
        let size = self.size;
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" "#)?;
        writeln!(out, r#"width="{size}" height="{size}" viewBox="0 0 {GRID} {GRID}">"#)?;
        writeln!(out, r#"<rect width="{GRID}" height="{GRID}" fill="white"/>"#)?;
        write!(out, r#"<path fill="none" stroke="black" stroke-width="{LINE_WIDTH}" stroke-linecap="round" d=""#)?;
        lines.iter().try_for_each(|[[x0, y0], [x1, y1]]| write!(out, "M{x0:.1} {y0:.1}L{x1:.1} {y1:.1}"))?;
        writeln!(out, "\"/>\n</svg>")
    }

    fn png(self, lines: &[Line], out: &mut dyn Write) -> io::Result<()> {
        let (scale, mut pixels) = (self.size as f32 / GRID, vec![u8::MAX; self.size * self.size]);
        for line in lines {
            self.expose(&mut pixels, line.map(|end| end.map(|at| at * scale)), (LINE_WIDTH * scale).max(1.0));
        }
        let mut encoder = png::Encoder::new(out, self.size as u32, self.size as u32);
        encoder.set_color(png::ColorType::Grayscale);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&pixels)?;
        Ok(writer.finish()?)
    }

    /// Darkens each pixel by how much of it the line covers.
    fn expose(self, pixels: &mut [u8], [[x0, y0], [x1, y1]]: Line, width: f32) {
        let (dx, dy, reach) = (x1 - x0, y1 - y0, width / 2.0 + 0.5);
        let around = |a: f32, b: f32| (a.min(b) - reach) as usize..((a.max(b) + reach).ceil() as usize).min(self.size);
        for row in around(y0, y1) {
            let y = row as f32 + 0.5;
            let x_at = |y: f32, level: f32| x0 + dx * if dy == 0.0 { level } else { ((y - y0) / dy).clamp(0.0, 1.0) };
            for column in around(x_at(y - reach, 0.0), x_at(y + reach, 1.0)) {
                let (px, py) = (column as f32 + 0.5 - x0, y - y0);
                let along = ((px * dx + py * dy) / (dx * dx + dy * dy).max(f32::MIN_POSITIVE)).clamp(0.0, 1.0);
                let (off_x, off_y) = (px - along * dx, py - along * dy);
                let covered = (reach - (off_x * off_x + off_y * off_y).sqrt()).clamp(0.0, 1.0);
                let pixel = &mut pixels[row * self.size + column];
                *pixel = (*pixel).min(((1.0 - covered) * 255.0).round() as u8);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_and_a_point_are_three_black_pixels_wide_on_white() {
        let mut file = Vec::new();
        let lines = [[[100.0, 4000.0], [900.0, 4000.0]], [[0.0, 0.0]; 2]];
        Film::new(Format::Png, None).unwrap().write(&lines, &mut file).unwrap();
        let mut pixels = vec![0; 4096 * 4096];
        png::Decoder::new(io::Cursor::new(file)).read_info().unwrap().next_frame(&mut pixels).unwrap();
        let at = |x: usize, y: usize| pixels[(4095 - y) * 4096 + x];
        assert_eq!([3998, 3999, 4000, 4001, 4002].map(|y| at(500, y)), [255, 0, 0, 0, 255]);
        assert_eq!([98, 99, 901, 902].map(|x| at(x, 4000)), [255, 0, 0, 255]);
        assert_eq!([0, 1, 2].map(|x| at(x, 0)), [0, 0, 255]);
    }
}
