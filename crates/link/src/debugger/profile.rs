//! Where the time of a refresh goes.

use std::collections::BTreeMap;

use beam::{Mark, Time, Wants};
use serde_json::{Value, json};

use super::Listing;
use super::search::{self, LEAD, Watch};
use crate::call::microseconds;
use crate::timeline::Timeline;

const COSTLIEST: usize = 10;

/// Charges each address with the time until the display takes up another, or rests.
pub(super) fn of_last_refresh(timeline: &Timeline, console: u8, listing: &Listing) -> Value {
    let budget = timeline.machine().port().budget();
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
    json!({
        "period_us": refresh.map(|refresh| microseconds(refresh.end - refresh.start)),
        "busy_us": microseconds(busy),
        "budget_us": microseconds(budget),
        "parts": costliest(parts, |part| json!({"line": part.map(|p| p.0), "label": part.map(|p| p.1)})),
        "lines": costliest(lines, |line| json!({"line": line, "text": line.map(|line| listing.text(line))})),
    })
}

fn costliest<K>(costs: BTreeMap<K, Time>, describe: impl Fn(K) -> Value) -> Vec<Value> {
    let mut costs: Vec<_> = costs.into_iter().filter(|(_, time)| *time > Time::ZERO).collect();
    costs.sort_by_key(|&(_, time)| std::cmp::Reverse(time));
    let entry = |(key, time)| {
        let mut entry = describe(key);
        entry["us"] = microseconds(time);
        entry
    };
    costs.into_iter().take(COSTLIEST).map(entry).collect()
}
