/// A light pen in someone's hand.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pen {
    /// Where it points, in device coordinates; `None` when it is away from the tube.
    pub position: Option<[f32; 2]>,
    /// Whether its switch is closed.
    pub switch: bool,
}

impl Pen {
    /// A pen pointing at `x`, `y`.
    pub const fn at(x: f32, y: f32, switch: bool) -> Self {
        Self { position: Some([x, y]), switch }
    }

    /// Whether any of the line from `from` to `to` lies within `radius` of the pen.
    #[inline]
    pub fn sees_line(&self, radius: f32, from: [f32; 2], to: [f32; 2]) -> bool {
        let Some([x, y]) = self.position else { return false };
        let (ax, ay, bx, by) = (from[0] - x, from[1] - y, to[0] - x, to[1] - y);
        let beside = |a: f32, b: f32| (a > radius && b > radius) || (a < -radius && b < -radius);
        if beside(ax, bx) || beside(ay, by) {
            return false;
        }
        let (dx, dy) = (bx - ax, by - ay);
        let length_squared = dx * dx + dy * dy;
        let along = if length_squared > 0.0 { (-(ax * dx + ay * dy) / length_squared).clamp(0.0, 1.0) } else { 0.0 };
        let (nearest_x, nearest_y) = (ax + along * dx, ay + along * dy);
        nearest_x * nearest_x + nearest_y * nearest_y <= radius * radius
    }

    /// Whether any of the box from corner `low` to corner `high` lies within `radius` of the pen. Characters are tested
    /// by their box, so that pointing inside an O counts.
    #[inline]
    pub fn sees_box(&self, radius: f32, low: [f32; 2], high: [f32; 2]) -> bool {
        let Some([x, y]) = self.position else { return false };
        let dx = (low[0] - x).max(x - high[0]).max(0.0);
        let dy = (low[1] - y).max(y - high[1]).max(0.0);
        dx * dx + dy * dy <= radius * radius
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_field_of_view_is_a_circle() {
        let pen = Pen::at(0.0, 0.0, false);
        assert!(pen.sees_line(5.0, [3.0, 4.0], [3.0, 4.0]));
        assert!(!pen.sees_line(5.0, [4.0, 4.0], [4.0, 4.0]));
        assert!(pen.sees_line(5.0, [-100.0, 5.0], [100.0, 5.0]));
        // This diagonal passes 8 / sqrt(2) = 5.66 away.
        assert!(!pen.sees_line(5.0, [8.0, 0.0], [0.0, 8.0]));
        assert!(!pen.sees_line(5.0, [6.0, 0.0], [100.0, 0.0]));
    }

    #[test]
    fn a_box_is_seen_from_inside_and_near_its_corner() {
        let sees = |x, y| Pen::at(x, y, false).sees_box(5.0, [0.0, 0.0], [40.0, 40.0]);
        assert_eq!([sees(20.0, 20.0), sees(43.0, 44.0), sees(44.0, 44.0)], [true, true, false]);
    }

    #[test]
    fn a_pen_that_is_away_sees_nothing() {
        assert!(!Pen::default().sees_line(5.0, [0.0; 2], [0.0; 2]));
        assert!(!Pen::default().sees_box(5.0, [0.0; 2], [1.0; 2]));
    }
}
