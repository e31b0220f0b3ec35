//! YUV4MPEG2: 4:2:0 in BT.601's limited range, which is what readers assume, since the format cannot say.

use std::io::{self, Write};

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use crate::Shot;
use crate::camera::Camera;
use crate::optics::Optics;
use crate::screen::Frame;

/// The parts of red, green and blue in each component, in 65,536ths.
const LUMA: [i32; 3] = [16_829, 33_039, 6416];
const BLUE_DIFFERENCE: [i32; 3] = [-9714, -19_070, 28_784];
const RED_DIFFERENCE: [i32; 3] = [28_784, -24_103, -4681];

pub(super) fn write(shot: &Shot, camera: &mut Camera, out: &mut dyn Write) -> io::Result<()> {
    let Optics { width, height, .. } = shot.optics();
    writeln!(out, "YUV4MPEG2 W{width} H{height} F{}:1 Ip A1:1 C420jpeg XCOLORRANGE=LIMITED", shot.fps)?;
    let chroma = width.div_ceil(2) * height.div_ceil(2);
    let mut planes = [width * height, chroma, chroma].map(|length| vec![0; length]);
    for _ in 0..shot.count(shot.fps) {
        convert(camera.next_frame(), &mut planes);
        out.write_all(b"FRAME\n")?;
        planes.iter().try_for_each(|plane| out.write_all(plane))?;
    }
    Ok(())
}

fn convert(frame: &Frame, [luma, blue, red]: &mut [Vec<u8>; 3]) {
    let (level, half) = (Level::new(), frame.width.div_ceil(2));
    let chroma = blue.par_chunks_mut(half).zip(red.par_chunks_mut(half));
    let pairs = frame.pixels.par_chunks(2 * frame.stride).zip(luma.par_chunks_mut(2 * frame.width)).zip(chroma);
    pairs.with_min_len(16).for_each(|((pixels, luma), (blue, red))| {
        let (upper, lower) = pixels.split_at(frame.stride);
        dispatch!(level, _ => convert_rows([upper, lower], frame.width, luma, blue, red));
    });
}

/// Simple enough for the compiler to put into the vector instructions of its caller's `dispatch!`.
#[inline(always)]
fn convert_rows(rows: [&[i32]; 2], width: usize, luma: &mut [u8], blue: &mut [u8], red: &mut [u8]) {
    let mix = |parts: [i32; 3], [r, g, b]: [i32; 3]| parts[0] * r + parts[1] * g + parts[2] * b;
    for (row, luma) in rows.into_iter().zip(luma.chunks_exact_mut(width)) {
        for (pixel, luma) in row.iter().zip(luma) {
            *luma = ((mix(LUMA, [pixel & 0xFF, pixel >> 8 & 0xFF, pixel >> 16]) + (33 << 15)) >> 16) as u8;
        }
    }
    let squares = rows[0].as_chunks::<2>().0.iter().zip(rows[1].as_chunks::<2>().0);
    for (([a, b], [c, d]), (blue, red)) in squares.zip(blue.iter_mut().zip(red)) {
        let sum = |mask: i32| (a & mask) + (b & mask) + (c & mask) + (d & mask);
        let (outer, green) = (sum(0xFF_00FF), sum(0xFF00));
        let four = [outer & 0xFFFF, green >> 8, outer >> 16];
        *blue = ((mix(BLUE_DIFFERENCE, four) + (257 << 17)) >> 18) as u8;
        *red = ((mix(RED_DIFFERENCE, four) + (257 << 17)) >> 18) as u8;
    }
}
