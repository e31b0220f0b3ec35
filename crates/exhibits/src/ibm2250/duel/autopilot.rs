//! Flies a ship that nobody has taken, with the same five keys that a person has.

use std::f64::consts::{PI, TAU};

use super::space::{Body, Control, STAR_RADIUS, Space, TORPEDO_SPEED, TURN};

/// How often it presses a key, in ticks: about as fast as a finger can.
pub(super) const REACTION: u64 = 5;

const CRUISING_SPEED: f64 = 170.0;
const FIRING_RANGE: f64 = 480.0;

/// The key to press now, if any. It is `gentle` against a person, and fires less.
pub(super) fn choose(space: &mut Space, player: usize, gentle: bool) -> Option<Control> {
    let (ship, enemy) = (space.ships[player], space.ships[1 - player]);
    let Body { place, velocity } = ship.body;
    let offset = (enemy.body.place - place).wrapped();
    let (course, then) = if falls_into_star(ship.body) {
        // Thrust across the fall, on the side that it already tends to.
        let anticlockwise = place.0 * velocity.1 > place.1 * velocity.0;
        (place.angle() + if anticlockwise { 1.2 } else { -1.2 }, Some(Control::Burn))
    } else if velocity.length() > CRUISING_SPEED && place.length() > 200.0 {
        (velocity.angle() + PI, Some(Control::Burn))
    } else if !enemy.is_present() {
        (velocity.angle(), None)
    } else if offset.length() > FIRING_RANGE {
        (offset.angle(), Some(Control::Burn).filter(|_| space.chance.between(0.0, 1.0) < 0.3))
    } else {
        let lead = (enemy.body.velocity - velocity) * (offset.length() / TORPEDO_SPEED);
        let fires = space.chance.between(0.0, 1.0) < if gentle { 0.12 } else { 0.35 };
        ((offset + lead).angle(), Some(Control::Fire).filter(|_| fires))
    };
    match (course - ship.heading - ship.turning + PI).rem_euclid(TAU) - PI {
        error if error > 0.7 * TURN => Some(Control::Left),
        error if error < -0.7 * TURN => Some(Control::Right),
        _ => then,
    }
}

/// Whether a body that coasts for the next three seconds comes too near the star.
fn falls_into_star(mut body: Body) -> bool {
    (0..40).any(|_| {
        body.fall(0.075);
        body.place.length() < 5.0 * STAR_RADIUS
    })
}
