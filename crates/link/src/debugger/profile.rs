//! Where the time of a refresh goes.

use std::collections::BTreeMap;

use beam::{Mark, Time, Wants};
use machine::Microseconds;

use super::listing::Listing;
use super::methods::{LineCost, PartCost, Profile};
use super::search::{self, LEAD, Watch};
use crate::timeline::Timeline;

const COSTLIEST: usize = 10;

/// Charges each address with the time until the display takes up another, or rests.
pub(super) fn of_last_refresh(timeline: &Timeline, console: u8, listing: &Listing) -> Profile {
    let budget = timeline.machine().budget();
    let refresh = search::last_refresh(timeline, console);
    let span = refresh.clone().unwrap_or(timeline.now() - budget..timeline.now());
    let mut lines: BTreeMap<Option<u32>, Time> = BTreeMap::new();
    let mut working: Option<(u32, Time)> = None;
    let mut see = |time: Time, mark: Mark| {
        if !matches!(mark, Mark::Fetch(_) | Mark::Idle | Mark::Stop) {
            return;
        }
        let time = time.clamp(span.start, span.end);
        if let Some((address, since)) = working.take() {
            *lines.entry(listing.line_at(address)).or_default() += time - since;
        }
        if let Mark::Fetch(address) = mark {
            working = Some((address, time));
        }
    };
    timeline.survey(span.start - LEAD, span.end, &mut Watch::marks(console, Wants::DETAIL, &mut see));
    see(span.end, Mark::Stop);

    let mut parts: BTreeMap<Option<(u32, &str)>, Time> = BTreeMap::new();
    for (line, &time) in &lines {
        *parts.entry(line.map(|line| listing.label_above(line).unwrap_or((1, "")))).or_default() += time;
    }
    let busy = lines.values().fold(Time::ZERO, |sum, &time| sum + time);
    let part = |(part, us): (Option<(u32, &str)>, _)| {
        let (line, label) = part.unzip();
        PartCost { line, label: label.map(str::to_owned), us }
    };
    let line = |(line, us): (Option<u32>, _)| LineCost { line, text: line.map(|line| listing.text(line).into()), us };
    Profile {
        period_us: refresh.map(|refresh| Microseconds(refresh.end - refresh.start)),
        busy_us: Microseconds(busy),
        budget_us: Microseconds(budget),
        parts: costliest(parts).map(part).collect(),
        lines: costliest(lines).map(line).collect(),
    }
}

fn costliest<K>(costs: BTreeMap<K, Time>) -> impl Iterator<Item = (K, Microseconds)> {
    let mut costs: Vec<_> = costs.into_iter().filter(|(_, time)| *time > Time::ZERO).collect();
    costs.sort_by_key(|&(_, time)| std::cmp::Reverse(time));
    costs.into_iter().take(COSTLIEST).map(|(key, time)| (key, Microseconds(time)))
}
