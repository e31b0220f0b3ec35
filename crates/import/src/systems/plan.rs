//! Chooses among a system's encodings, where what one costs depends on the state that the one before left.

use crate::figure::{Figure, Label, Spot};

/// One thing for the beam to do.
#[derive(Clone, Copy)]
pub(super) struct Movement {
    /// `None` if it is not known where the beam is.
    pub from: Option<Spot>,
    pub to: Spot,
    pub light: Light,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Light {
    Blanked,
    Vector,
    Point,
}

/// The movements that draw the lines and dots among `figures`, and the labels.
pub(super) fn movements(figures: &[Figure]) -> (Vec<Movement>, Vec<&Label>) {
    let (mut movements, mut labels) = (Vec::<Movement>::new(), Vec::new());
    let mut go = |to: Spot, light| {
        let from = movements.last().map(|last| last.to);
        if light != Light::Blanked || from != Some(to) {
            movements.push(Movement { from, to, light });
        }
    };
    for figure in figures {
        match figure {
            Figure::Line(spots) => {
                go(spots[0], Light::Blanked);
                spots[1..].iter().for_each(|&spot| go(spot, Light::Vector));
            }
            Figure::Dot(at) => go(*at, Light::Point),
            Figure::Label(label) => labels.push(label),
            Figure::Circle { .. } => {}
        }
    }
    (movements, labels)
}

/// One way to encode a movement.
pub(super) struct Way<C> {
    pub choice: C,
    pub cost: u32,
    /// The state that it leaves.
    pub state: usize,
}

/// The choice for each movement that makes the whole cheapest, starting in state 0. `ways` gives those that are open in
/// a state, and must give at least one.
pub(super) fn cheapest<C: Copy, const STATES: usize>(
    movements: &[Movement],
    ways: impl Fn(usize, &Movement, &mut dyn FnMut(Way<C>)),
) -> Vec<C> {
    let mut costs: [Option<u64>; STATES] = std::array::from_fn(|state| (state == 0).then_some(0));
    let mut arrivals: Vec<[Option<(u8, C)>; STATES]> = Vec::with_capacity(movements.len());
    for movement in movements {
        let (mut next, mut arrival) = ([None; STATES], [None; STATES]);
        for (state, so_far) in costs.iter().enumerate().filter_map(|(state, cost)| Some((state, (*cost)?))) {
            ways(state, movement, &mut |way| {
                let cost = so_far + u64::from(way.cost);
                if next[way.state].is_none_or(|best| cost < best) {
                    (next[way.state], arrival[way.state]) = (Some(cost), Some((state as u8, way.choice)));
                }
            });
        }
        costs = next;
        arrivals.push(arrival);
    }
    let mut state = (0..STATES).min_by_key(|&state| costs[state].unwrap_or(u64::MAX)).unwrap_or(0);
    let back = arrivals.iter().rev().map_while(|arrival| {
        let (before, choice) = arrival[state]?;
        state = before.into();
        Some(choice)
    });
    let mut choices: Vec<C> = back.collect();
    choices.reverse();
    choices
}
