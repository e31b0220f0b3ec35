//! The game itself: two ships and their torpedoes, falling around a star. Lengths are raster units, times seconds.

use std::f64::consts::{PI, TAU};
use std::ops::{Add, Mul, Sub};

/// The 2250's refresh.
pub(super) const TICK: f64 = 0.025;
/// The sky wraps around after this far. The star is at the origin.
pub(super) const WIDTH: f64 = 1024.0;
pub(super) const STAR_RADIUS: f64 = 16.0;
pub(super) const TORPEDO_SPEED: f64 = 300.0;
pub(super) const WINNING_SCORE: u8 = 7;

const GRAVITY: f64 = 3.0e6;
const ORBIT: f64 = 330.0;
const THRUST: f64 = 130.0;
const TOP_SPEED: f64 = 330.0;
const SHIP_RADIUS: f64 = 20.0;

// A function key tells only that it was pressed, not for how long. So each press does a fixed amount.
pub(super) const TURN: f64 = PI / 12.0;
const TURN_RATE: f64 = 4.2;
const BURN: f64 = 0.45;
const RELOAD: f64 = 0.4;
const TORPEDO_LIFE: f64 = 2.0;
const HYPERSPACE: f64 = 1.0;
const HYPERSPACE_RECHARGE: f64 = 6.0;
const AFTERMATH: f64 = 2.5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Vector(pub f64, pub f64);

impl Vector {
    pub(super) fn toward(angle: f64) -> Self {
        Self(libm::cos(angle), libm::sin(angle))
    }

    pub(super) fn angle(self) -> f64 {
        libm::atan2(self.1, self.0)
    }

    pub(super) fn length(self) -> f64 {
        (self.0 * self.0 + self.1 * self.1).sqrt()
    }

    pub(super) fn turned(self, angle: f64) -> Self {
        let Self(cosine, sine) = Self::toward(angle);
        Self(self.0 * cosine - self.1 * sine, self.0 * sine + self.1 * cosine)
    }

    /// The same place or offset, brought inside the sky.
    pub(super) fn wrapped(self) -> Self {
        let wrap = |n: f64| (n + WIDTH / 2.0).rem_euclid(WIDTH) - WIDTH / 2.0;
        Self(wrap(self.0), wrap(self.1))
    }
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

/// A seeded generator (Marsaglia's xorshift), so that a recording plays the same game.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chance(pub u32);

impl Chance {
    pub(super) fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        low + (high - low) * f64::from(self.0) / f64::from(u32::MAX)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Body {
    pub place: Vector,
    pub velocity: Vector,
}

impl Body {
    pub(super) fn fall(&mut self, seconds: f64) {
        let distance = self.place.length().max(2.0 * STAR_RADIUS);
        self.velocity = self.velocity - self.place * (GRAVITY * seconds / distance.powi(3));
        self.drift(seconds);
    }

    fn drift(&mut self, seconds: f64) {
        self.place = (self.place + self.velocity * seconds).wrapped();
    }

    fn is_within(&self, reach: f64, other: &Self) -> bool {
        (self.place - other.place).wrapped().length() < reach
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Control {
    Left,
    Right,
    Burn,
    Fire,
    Hyperspace,
}

/// The times all count down to zero.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ship {
    pub body: Body,
    pub heading: f64,
    /// How much further it has been told to turn.
    pub turning: f64,
    pub burning: f64,
    pub in_hyperspace: f64,
    pub wrecked: bool,
    reloading: f64,
    recharging: f64,
}

impl Ship {
    pub(super) fn is_present(&self) -> bool {
        !self.wrecked && self.in_hyperspace == 0.0
    }

    pub(super) fn can_jump(&self) -> bool {
        self.recharging == 0.0
    }

    fn fly(&mut self) {
        let turn = self.turning.clamp(-TURN_RATE * TICK, TURN_RATE * TICK);
        (self.heading, self.turning) = ((self.heading + turn).rem_euclid(TAU), self.turning - turn);
        if self.burning > 0.0 {
            self.body.velocity = self.body.velocity + Vector::toward(self.heading) * (THRUST * TICK);
        }
        self.body.velocity = self.body.velocity * (TOP_SPEED / self.body.velocity.length()).min(1.0);
        if self.is_present() {
            self.body.fall(TICK);
        }
        for time in [&mut self.burning, &mut self.in_hyperspace, &mut self.reloading, &mut self.recharging] {
            *time = (*time - TICK).max(0.0);
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Torpedo {
    pub body: Body,
    owner: usize,
    life: f64,
}

/// A spinning piece of a wreck.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fragment {
    pub body: Body,
    /// From its middle to one end.
    pub half: Vector,
    spin: f64,
    life: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Space {
    pub ships: [Ship; 2],
    pub torpedoes: Vec<Torpedo>,
    pub fragments: Vec<Fragment>,
    pub scores: [u8; 2],
    pub chance: Chance,
    /// The time since the first ship of this round was wrecked.
    aftermath: f64,
}

impl Default for Space {
    fn default() -> Self {
        let (ships, torpedoes, fragments, scores) = Default::default();
        let mut space = Self { ships, torpedoes, fragments, scores, chance: Chance(2250), aftermath: 0.0 };
        space.begin_round();
        space
    }
}

impl Space {
    /// Puts the ships in orbit on opposite sides of the star, where they are safe until someone acts.
    pub(super) fn begin_round(&mut self) {
        let start = self.chance.between(-0.6, 0.6);
        for (ship, angle) in self.ships.iter_mut().zip([start + PI, start]) {
            let heading = angle + PI / 2.0;
            let velocity = Vector::toward(heading) * (GRAVITY / ORBIT).sqrt();
            *ship = Ship { body: Body { place: Vector::toward(angle) * ORBIT, velocity }, heading, ..Ship::default() };
        }
        self.torpedoes.clear();
        self.aftermath = 0.0;
    }

    pub(super) fn winner(&self) -> Option<usize> {
        self.scores.iter().position(|&score| score >= WINNING_SCORE)
    }

    pub(super) fn control(&mut self, player: usize, control: Control) {
        let ship = &mut self.ships[player];
        match control {
            _ if !ship.is_present() => {}
            // Presses add up only a little, so that the ship stops soon after a repeating key is let go.
            Control::Left => ship.turning = (ship.turning.max(0.0) + TURN).min(2.0 * TURN),
            Control::Right => ship.turning = (ship.turning.min(0.0) - TURN).max(-2.0 * TURN),
            Control::Burn => ship.burning = BURN,
            Control::Fire if ship.reloading == 0.0 => {
                let ahead = Vector::toward(ship.heading);
                let body = Body {
                    place: ship.body.place + ahead * 30.0,
                    velocity: ship.body.velocity + ahead * TORPEDO_SPEED,
                };
                self.torpedoes.push(Torpedo { body, owner: player, life: TORPEDO_LIFE });
                ship.reloading = RELOAD;
            }
            Control::Hyperspace if ship.can_jump() => {
                (ship.in_hyperspace, ship.recharging) = (HYPERSPACE, HYPERSPACE_RECHARGE);
                let angle = self.chance.between(0.0, TAU);
                ship.body.place = Vector::toward(angle) * self.chance.between(200.0, 450.0);
                ship.body.velocity = Vector::toward(angle + PI / 2.0) * self.chance.between(60.0, 130.0);
            }
            Control::Fire | Control::Hyperspace => {}
        }
    }

    /// Moves everything on by one [`TICK`]. Returns whether a ship was wrecked.
    pub(super) fn tick(&mut self) -> bool {
        self.ships.iter_mut().for_each(Ship::fly);
        self.torpedoes.retain_mut(|torpedo| {
            torpedo.body.fall(TICK);
            torpedo.life -= TICK;
            torpedo.life > 0.0 && torpedo.body.place.length() > STAR_RADIUS
        });
        self.fragments.retain_mut(|fragment| {
            fragment.body.drift(TICK);
            fragment.half = fragment.half.turned(fragment.spin * TICK) * 0.985;
            fragment.life -= TICK;
            fragment.life > 0.0
        });
        let hit = [0, 1].map(|player| self.is_hit(player));
        for player in (0..2).filter(|&player| hit[player]) {
            self.wreck(player);
        }
        self.settle_round();
        hit.contains(&true)
    }

    fn is_hit(&self, player: usize) -> bool {
        let (ship, other) = (&self.ships[player], &self.ships[1 - player]);
        let mut hostile = self.torpedoes.iter().filter(|torpedo| torpedo.owner != player);
        ship.is_present()
            && self.aftermath < AFTERMATH
            && (ship.body.place.length() < STAR_RADIUS + SHIP_RADIUS / 2.0
                || (other.is_present() && ship.body.is_within(1.5 * SHIP_RADIUS, &other.body))
                || hostile.any(|torpedo| ship.body.is_within(SHIP_RADIUS, &torpedo.body)))
    }

    fn wreck(&mut self, player: usize) {
        self.ships[player].wrecked = true;
        let Body { place, velocity } = self.ships[player].body;
        for piece in 0..56 {
            // A few plates tumble slowly among many sparks.
            let (size, speed) = if piece < 10 { (11.0, 60.0) } else { (2.0, 170.0) };
            let outward = Vector::toward(self.chance.between(0.0, TAU));
            let body = Body { place, velocity: velocity * 0.3 + outward * (speed * self.chance.between(0.2, 1.0)) };
            let (spin, life) = (self.chance.between(-7.0, 7.0), self.chance.between(0.6, 2.0));
            self.fragments.push(Fragment { body, half: outward * size, spin, life });
        }
    }

    /// A ship scores if it outlives the other's wreck by a little while.
    fn settle_round(&mut self) {
        if !self.ships.iter().any(|ship| ship.wrecked) {
            return;
        }
        if self.aftermath < AFTERMATH && self.aftermath + TICK >= AFTERMATH {
            for (score, ship) in self.scores.iter_mut().zip(&self.ships) {
                *score += u8::from(!ship.wrecked);
            }
        }
        self.aftermath += TICK;
        match self.winner() {
            None if self.aftermath >= AFTERMATH => self.begin_round(),
            Some(_) if self.aftermath >= 3.0 * AFTERMATH => {
                self.scores = [0; 2];
                self.begin_round();
            }
            _ => {}
        }
    }
}
