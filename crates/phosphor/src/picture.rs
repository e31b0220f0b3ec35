//! One refresh's worth of strokes, as the eye joins them.

use std::sync::Arc;

use beam::{Kind, Stroke, Time};

/// What matters of a lit stroke to the phosphor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trace {
    pub from: [f32; 2],
    pub to: [f32; 2],
    /// Microseconds of normal beam current.
    pub energy: f32,
    /// How far through the refresh it comes, from 0 to 1.
    pub phase: f32,
    pub character: bool,
}

impl Trace {
    pub(crate) fn of(stroke: &Stroke, phase: f32) -> Self {
        Self {
            from: stroke.from,
            to: stroke.to,
            energy: stroke.intensity * stroke.duration.as_us() as f32,
            phase,
            character: matches!(stroke.kind, Kind::Char | Kind::Cursor),
        }
    }

    pub(crate) fn same_place(&self, other: &Self) -> bool {
        // Far below a pixel, yet above what a lagging beam remembers of the refresh before.
        let near = |a: [f32; 2], b: [f32; 2]| (a[0] - b[0]).abs() + (a[1] - b[1]).abs() < 0.05;
        near(self.from, other.from) && near(self.to, other.to)
    }

    /// Whether the two differ by no more than jitter in their timing.
    pub(crate) fn looks_like(&self, other: &Self) -> bool {
        self.same_place(other)
            && (self.energy - other.energy).abs() <= 0.06 * other.energy
            && self.character == other.character
    }
}

/// What is on the tube from `time` until the next picture.
#[derive(Clone, Debug)]
pub(crate) struct Picture {
    /// Shared with the picture before if it looks the same.
    pub traces: Arc<[Trace]>,
    pub time: Time,
    /// How often the traces are drawn. Each one's light is its energy spread over this time.
    pub period: Time,
    /// False while a long refresh is still being drawn.
    pub whole: bool,
}

impl Picture {
    /// Whether the two put the same power into the same places.
    pub(crate) fn same_light(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.traces, &other.traces) && self.period == other.period
    }
}
