//! Draws the game.

use std::f64::consts::TAU;

use ibm2250::Size;

use super::space::{Chance, STAR_RADIUS, Ship, Space, Vector, WIDTH};
use crate::ibm2250::list::{List, Point};

pub(super) const NAMES: [&str; 2] = ["DART", "MANTA"];

/// The left half of each ship, from its nose, which points along x, to its tail.
const OUTLINES: [&[(i8, i8)]; 2] = [
    &[(32, 0), (18, 4), (4, 6), (-8, 6), (-20, 16), (-26, 16), (-20, 5), (-23, 3), (-23, 0)],
    &[(26, 0), (15, 6), (6, 7), (0, 16), (10, 22), (-4, 23), (-18, 14), (-13, 6), (-20, 4), (-20, 0)],
];
const CANOPY: &[(i8, i8)] = &[(14, 0), (6, 3), (-4, 0)];

/// Adds the scene at tick `frame`, which makes the star and the flames flicker.
pub(super) fn draw(list: &mut List, space: &Space, frame: u64) {
    let mut flicker = Chance((frame as u32).wrapping_mul(0x9E37_79B9) | 1);
    star(list, frame, &mut flicker);
    for (ship, outline) in space.ships.iter().zip(OUTLINES).filter(|(ship, _)| !ship.wrecked) {
        if ship.is_present() {
            draw_ship(list, ship, outline, &mut flicker);
        } else {
            // A ring closes on the place where it will come out of hyperspace.
            figure(list, ship.body.place, ring(16, 20.0 + 60.0 * ship.in_hyperspace));
        }
    }
    for torpedo in &space.torpedoes {
        let ahead = Vector::toward(torpedo.body.velocity.angle());
        // There and back, for twice the light.
        figure(list, torpedo.body.place, [ahead * -6.0, ahead * 4.0, ahead * -6.0]);
    }
    for fragment in &space.fragments {
        figure(list, fragment.body.place, [fragment.half, fragment.half * -1.0]);
    }
    list.text([60, 984], Size::Large, &format!("{} {}", NAMES[0], space.scores[0]));
    list.text([837, 984], Size::Large, &format!("{} {}", space.scores[1], NAMES[1]));
}

fn star(list: &mut List, frame: u64, flicker: &mut Chance) {
    const RAYS: u8 = 12;
    figure(list, Vector::default(), ring(12, 0.7 * STAR_RADIUS));
    for ray in 0..RAYS {
        let outward = Vector::toward(TAU * (f64::from(ray) / f64::from(RAYS) + (frame % 800) as f64 / 800.0));
        let length = flicker.between(1.5, 1.9) + if ray % 2 == 0 { 0.8 } else { 0.0 };
        figure(list, Vector::default(), [outward * 2.0, outward * (length * STAR_RADIUS)]);
    }
}

fn draw_ship(list: &mut List, ship: &Ship, outline: &[(i8, i8)], flicker: &mut Chance) {
    for half in [outline, CANOPY] {
        let side =
            |sign: f64| half.iter().map(move |&(x, y)| Vector(x.into(), sign * f64::from(y)).turned(ship.heading));
        figure(list, ship.body.place, side(1.0).chain(side(-1.0).rev().skip(1)));
    }
    if ship.burning > 0.0 {
        let flame = [Vector(-25.0, 4.0), Vector(flicker.between(-60.0, -38.0), 0.0), Vector(-25.0, -4.0)];
        figure(list, ship.body.place, flame.map(|point| point.turned(ship.heading)));
    }
}

fn ring(sides: u8, radius: f64) -> impl Iterator<Item = Vector> {
    (0..=sides).map(move |n| Vector::toward(TAU * f64::from(n) / f64::from(sides)) * radius)
}

/// Joins points about `centre`. A figure that crosses the edge of the sky goes on at the other side.
fn figure(list: &mut List, centre: Vector, offsets: impl IntoIterator<Item = Vector>) {
    let mut last = None::<Point>;
    for offset in offsets {
        let Vector(x, y) = (centre + offset).wrapped();
        let point = [x, y].map(|n| ((n + WIDTH / 2.0) as u16).min(1023));
        let joined = last.is_some_and(|last| (0..2).all(|axis| last[axis].abs_diff(point[axis]) < 512));
        list.vector(point, joined);
        last = Some(point);
    }
}
