//! The frame on the tube, and the part of the construction grid that it shows ("Data Display Facility").

use cdc270::UNITS_PER_INCH;
use drawing::{Point, Rect, Unit, Vec2};
use kurbo::Affine;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::grid::{self, GridPoint};
use crate::{Result, refuse};

/// The zoom index rises by this much when the magnification doubles.
pub(crate) const OCTAVE: i32 = 8;
/// From the whole grid in the frame to its single steps.
const ZOOM_RANGE: std::ops::RangeInclusive<i32> = -27 * OCTAVE..=14 * OCTAVE;

/// The working surface, in the tube's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Frame {
    pub(crate) centre: [i32; 2],
    /// Half of its width and half of its height.
    pub(crate) half: [i32; 2],
}

impl Frame {
    pub(crate) const SQUARE: Self = Self::inches(14.0, 14.0);
    pub(crate) const WIDE: Self = Self::inches(17.0, 11.0);

    const fn inches(width: f64, height: f64) -> Self {
        Self { centre: [0, 0], half: [(width * UNITS_PER_INCH / 2.0) as i32, (height * UNITS_PER_INCH / 2.0) as i32] }
    }

    pub(crate) fn around(edges: Rect) -> Self {
        let (centre, half) = (edges.center(), edges.size() / 2.0);
        Self { centre: [centre.x as i32, centre.y as i32], half: [half.width as i32, half.height as i32] }
    }

    pub(crate) fn edges(self) -> Rect {
        let ([x, y], [width, height]) = (self.centre.map(f64::from), self.half.map(f64::from));
        Rect::new(x - width, y - height, x + width, y + height)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct View {
    pub(crate) frame: Frame,
    /// The point of the grid that is at the centre of the frame.
    pub(crate) centre: GridPoint,
    /// The zoom index. At 0 the drawing is full size on the 20-inch tube.
    pub(crate) zoom: i32,
}

impl Default for View {
    fn default() -> Self {
        Self { frame: Frame::SQUARE, centre: GridPoint::default(), zoom: 0 }
    }
}

impl View {
    pub(crate) fn check(self) -> Result<Self> {
        let edges = self.frame.edges();
        let reach = [edges.x0, edges.y0, edges.x1, edges.y1].into_iter().fold(0.0, |most, edge| edge.abs().max(most));
        if self.frame.half.iter().any(|&half| half < 1) || reach > cdc270::LIMIT.into() {
            refuse("the frame must be on the tube, and have a width and a height")
        } else if !ZOOM_RANGE.contains(&self.zoom) {
            refuse(format!("the zoom index is from {} to {}", ZOOM_RANGE.start(), ZOOM_RANGE.end()))
        } else if !grid::is_on_grid(self.centre.point()) {
            refuse("that would be off the construction grid")
        } else {
            Ok(self)
        }
    }

    pub(crate) fn magnification(&self) -> f64 {
        libm::exp2(f64::from(self.zoom) / f64::from(OCTAVE))
    }

    /// The tube's units in a millimetre of the drawing.
    pub(crate) fn scale(&self) -> f64 {
        self.magnification() * UNITS_PER_INCH / Unit::Inch.millimetres()
    }

    /// From the grid to the tube.
    pub(crate) fn projection(&self) -> Affine {
        let centre = self.frame.edges().center().to_vec2();
        Affine::translate(centre) * Affine::scale(self.scale()) * Affine::translate(-self.centre.point().to_vec2())
    }

    /// The point of the grid under a point of the tube.
    pub(crate) fn under(&self, on_tube: Point) -> Point {
        self.centre.point() + (on_tube - self.frame.edges().center()) / self.scale()
    }

    /// The part of the grid that is in the frame.
    pub(crate) fn window(&self) -> Rect {
        Rect::from_center_size(self.centre.point(), self.frame.edges().size() / self.scale())
    }

    /// Changes the zoom index, as far as it goes, and keeps the grid's point `about` where it is on the tube.
    pub(crate) fn zoomed(self, by: i32, about: Point) -> Self {
        let zoomed = Self { zoom: self.zoom.saturating_add(by).clamp(*ZOOM_RANGE.start(), *ZOOM_RANGE.end()), ..self };
        Self { centre: (about + (self.centre.point() - about) * self.scale() / zoomed.scale()).into(), ..zoomed }
    }

    pub(crate) fn panned(self, by: Vec2) -> Self {
        Self { centre: (self.centre.point() + by).into(), ..self }
    }

    /// The closest view that has all of `bounds` in the frame.
    pub(crate) fn fitted(self, bounds: Rect) -> Self {
        let room = self.window().size() * 0.96;
        let growth = (room.width / bounds.width()).min(room.height / bounds.height());
        let by = if growth.is_finite() { (libm::log2(growth) * f64::from(OCTAVE)).floor() as i32 } else { 0 };
        Self { centre: bounds.center().into(), ..self }.zoomed(by, bounds.center())
    }
}
