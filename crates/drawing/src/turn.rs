//! Angles that come out the same on every platform.
//!
//! kurbo's own take their sines from the platform, and a recording must play alike natively and in a browser.

use kurbo::{Affine, Point, Vec2};

/// Between a vector and its angle, in radians anticlockwise from the x axis.
pub trait Bearing {
    /// The unit vector at `angle`.
    fn toward(angle: f64) -> Self;

    /// Its angle, from -π to π.
    fn bearing(self) -> f64;
}

impl Bearing for Vec2 {
    fn toward(angle: f64) -> Self {
        let (y, x) = libm::sincos(angle);
        Self { x, y }
    }

    fn bearing(self) -> f64 {
        libm::atan2(self.y, self.x)
    }
}

/// A turn about the origin.
pub fn rotation(angle: f64) -> Affine {
    let Vec2 { x: cosine, y: sine } = Vec2::toward(angle);
    Affine::new([cosine, sine, -sine, cosine, 0.0, 0.0])
}

/// A turn about `pivot`.
pub fn rotation_about(angle: f64, pivot: Point) -> Affine {
    (rotation(angle) * Affine::translate(-pivot.to_vec2())).then_translate(pivot.to_vec2())
}
