//! Makes the most faithful list that fits: first by coarser curves, then by leaving out the shortest figures.

use crate::figure::Figure;
use crate::fit::Picture;
use crate::source::List;
use crate::systems::System;
use crate::{order, simplify};

/// How far a line may stray, in 1024ths of the screen. The first is too little to see.
const TOLERANCES: [f64; 5] = [0.5, 1.0, 2.0, 4.0, 8.0];
/// If figures must go anyway, coarser curves are used only where finer ones cost more than this many times as much.
const WORTH_COARSENING: f64 = 1.5;
/// The search for the most figures that fit ends within this part of them.
const CLOSENESS: usize = 50;

pub(crate) struct Reduced {
    pub list: List,
    pub refresh_rate: f64,
    pub warnings: Vec<String>,
}

struct Goal<'a> {
    system: &'a dyn System,
    least_rate: f64,
}

impl Goal<'_> {
    /// The list for these figures, if it is small and quick enough.
    fn attempt(&self, figures: &[Figure]) -> Result<Option<Reduced>, String> {
        let list = self.system.encode(&order::by_nearness(figures));
        if list.bytes > self.system.limits().bytes {
            return Ok(None);
        }
        let refresh_rate = self.system.refresh_rate(&list)?;
        // A thousandth more, so that a rate which is exactly met counts.
        Ok((refresh_rate * 1.001 >= self.least_rate).then_some(Reduced { list, refresh_rate, warnings: Vec::new() }))
    }

    fn least_bytes(&self, figures: &[Figure]) -> f64 {
        figures.iter().map(|figure| self.system.least_bytes(figure)).sum()
    }

    /// The list for the longest figures, and how many of them it has.
    fn most_that_fit(&self, figures: &mut [Figure]) -> Result<Option<(Reduced, usize)>, String> {
        figures.sort_by_cached_key(|figure| std::cmp::Reverse(figure.length() as u64));
        let mut room = self.system.limits().bytes as f64;
        let hopeful = figures.iter().take_while(|figure| {
            room -= self.system.least_bytes(figure);
            room >= 0.0
        });
        let (mut enough, mut too_many, mut best) = (0, hopeful.count() + 1, None);
        while too_many - enough > 1 + enough / CLOSENESS {
            let count = usize::midpoint(enough, too_many);
            match self.attempt(&figures[..count])? {
                Some(reduced) => (enough, best) = (count, Some((reduced, count))),
                None => too_many = count,
            }
        }
        Ok(best)
    }
}

pub(crate) fn until_it_fits(
    picture: &Picture,
    system: &dyn System,
    least_rate: Option<f64>,
) -> Result<Reduced, String> {
    let (goal, limits) = (Goal { system, least_rate: least_rate.unwrap_or(0.0) }, system.limits());
    let figures_at = |rung: usize| simplify::figures(picture, TOLERANCES[rung] * limits.face.grain());
    let purpose = match least_rate {
        Some(rate) => format!("to fit {} bytes and {rate} refreshes a second", limits.bytes),
        None => format!("to fit {} bytes", limits.bytes),
    };
    let coarsened = |rung: usize| {
        let share = TOLERANCES[rung] / 1024.0 * 100.0;
        (rung > 0).then(|| format!("simplified {purpose}: lines stray by up to {share:.1}% of the screen"))
    };

    let mut costs = Vec::new();
    for rung in 0..TOLERANCES.len() {
        let figures = figures_at(rung);
        if figures.is_empty() {
            return Err("there is nothing in it to draw".into());
        }
        let cost = goal.least_bytes(&figures);
        if cost <= limits.bytes as f64
            && costs.last() != Some(&cost)
            && let Some(reduced) = goal.attempt(&figures)?
        {
            return Ok(Reduced { warnings: coarsened(rung).into_iter().collect(), ..reduced });
        }
        costs.push(cost);
    }

    let rung = costs.iter().position(|&cost| cost <= WORTH_COARSENING * costs[costs.len() - 1]).unwrap_or(0);
    let mut figures = figures_at(rung);
    let (reduced, kept) = goal.most_that_fit(&mut figures)?.ok_or(format!("no part of it can be made {purpose}"))?;
    let (lost, all) = (figures.len() - kept, figures.len());
    let left_out = format!("simplified {purpose}: the shortest {lost} of its {all} strokes are left out");
    Ok(Reduced { warnings: coarsened(rung).into_iter().chain([left_out]).collect(), ..reduced })
}
