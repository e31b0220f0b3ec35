//! Space as it is seen from above.

use kurbo::{Affine, Point, Vec2};

use super::groups::{Groups, Xyz};
use crate::outline::linear;

pub(super) const UP: Xyz = [0.0, 0.0, 1.0];

/// From an entity's three coordinates to the drawing's two.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// For z = 0.
    flat: Affine,
    /// What a unit of z adds.
    lean: Vec2,
}

pub(super) fn flat([x, y, _]: Xyz) -> Point {
    Point::new(x, y)
}

pub(super) fn cross([a, b, c]: Xyz, [x, y, z]: Xyz) -> Xyz {
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

pub(super) fn unit(vector: Xyz) -> Xyz {
    let length = libm::hypot(libm::hypot(vector[0], vector[1]), vector[2]);
    if length.is_normal() { vector.map(|part| part / length) } else { UP }
}

pub(super) fn normal(entity: Groups) -> Xyz {
    unit(entity.point(210))
}

impl View {
    pub(super) fn scaled(factor: f64) -> Self {
        Self { flat: Affine::scale(factor), lean: Vec2::ZERO }
    }

    pub(super) fn point(self, at: Xyz) -> Point {
        self.level(at[2]) * flat(at)
    }

    pub(super) fn vector(self, way: Xyz) -> Vec2 {
        linear(self.flat, flat(way).to_vec2()) + self.lean * way[2]
    }

    /// The plane at this height.
    pub(super) fn level(self, z: f64) -> Affine {
        self.flat.then_translate(self.lean * z)
    }

    /// For coordinates along `axes` from `origin`.
    pub(super) fn within(self, origin: Xyz, axes: [Xyz; 3]) -> Self {
        let ([x, y, lean], at) = (axes.map(|axis| self.vector(axis)), self.point(origin));
        Self { flat: Affine::new([x.x, x.y, y.x, y.y, at.x, at.y]), lean }
    }

    pub(super) fn moved(self, to: Xyz) -> Self {
        Self { flat: self.flat.with_translation(self.point(to).to_vec2()), ..self }
    }

    /// With its x and y changed by `change`, and its z by `depth`.
    pub(super) fn then(self, change: Affine, depth: f64) -> Self {
        Self { flat: self.flat * change, lean: self.lean * depth }
    }

    /// For an entity's own coordinates, by the format's arbitrary axis algorithm.
    pub(super) fn facing(self, normal: Xyz) -> Self {
        let upright = normal[0].abs() < 1.0 / 64.0 && normal[1].abs() < 1.0 / 64.0;
        let across = unit(cross(if upright { [0.0, 1.0, 0.0] } else { UP }, normal));
        self.within([0.0; 3], [across, cross(normal, across), normal])
    }

    /// The plane of a flat entity, whose first point has its height.
    pub(super) fn plane(self, entity: Groups) -> Affine {
        self.facing(normal(entity)).level(entity.get(30).unwrap_or(entity.number(38)))
    }
}
