//! Finding moments in a machine's past and future.

use std::ops::Range;

use beam::{Capture, Element, Mark, Sink, Stroke, Time, Wants};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::timeline::Timeline;

/// How far each try looks. Most things are near, and looking costs.
const REACHES: [Time; 4] = [Time::from_ms(5), Time::from_ms(120), Time::from_ms(600), Time::from_ms(4_000)];
/// A device may hand something over this long before it begins, having fetched it ahead.
pub(super) const LEAD: Time = Time::from_ms(1);

/// What a step goes by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum Unit {
    /// One lit item.
    #[default]
    Element,
    /// One order or datum, lit or not.
    Order,
    Refresh,
    /// One of the host processor's.
    Instruction,
}

/// A sink that passes one console's marks, or the starts of its elements, to a function.
pub(super) struct Watch<F> {
    console: u8,
    wants: Wants,
    see: F,
}

impl<F: FnMut(Time, Mark)> Watch<F> {
    /// With [`Wants::ELEMENTS`], each element is seen as a [`Mark::Fetch`].
    pub(super) fn marks(console: u8, wants: Wants, see: F) -> Self {
        Self { console, wants, see }
    }
}

impl<F: FnMut(Time, Mark)> Sink for Watch<F> {
    fn wants(&self, console: u8) -> Wants {
        if console == self.console { self.wants } else { Wants::NOTHING }
    }

    fn element(&mut self, element: &Element) {
        (self.see)(element.start, Mark::Fetch(element.address));
    }

    fn mark(&mut self, console: u8, time: Time, mark: Mark) {
        if console == self.console {
            (self.see)(time, mark);
        }
    }
}

/// Captures one console's strokes alone.
struct OneConsole<'a>(u8, &'a mut Capture);

impl Sink for OneConsole<'_> {
    fn wants(&self, console: u8) -> Wants {
        if console == self.0 { self.1.wants(console) } else { Wants::NOTHING }
    }

    fn stroke(&mut self, stroke: &Stroke) {
        self.1.stroke(stroke);
    }
}

/// The time just after each `unit` begins, or just before an instruction does, for those where that lies in `span`.
fn stops(timeline: &Timeline, console: u8, unit: Unit, span: Range<Time>) -> Vec<Time> {
    let wants = match unit {
        Unit::Element => Wants::ELEMENTS,
        Unit::Order => Wants::DETAIL,
        Unit::Refresh => Wants::NOTHING,
        Unit::Instruction => Wants::INSTRUCTIONS,
    };
    let mut found = Vec::new();
    let mut watch = Watch::marks(console, wants, |time, mark| {
        let stop = match (unit, mark) {
            (Unit::Refresh, Mark::Refresh) | (Unit::Element | Unit::Order, Mark::Fetch(_)) => time + Time::TICK,
            (Unit::Instruction, Mark::Instruction(_)) => time,
            _ => return,
        };
        found.extend(span.contains(&stop).then_some(stop));
    });
    timeline.survey(span.start - LEAD, span.end, &mut watch);
    found.sort_unstable();
    found.dedup();
    found
}

/// The time `count` units on, or back if it is negative, and the address that the display is then working on.
pub(super) fn find_step(
    timeline: &Timeline,
    console: u8,
    unit: Unit,
    count: i32,
) -> Result<(Time, Option<u32>), Error> {
    if unit == Unit::Instruction && timeline.machine().next_instruction().is_none() {
        return Err(Error::invalid("step: no processor is running, so there are no instructions"));
    }
    let (now, skipped) = (timeline.now(), count.unsigned_abs() as usize - 1);
    let found = REACHES.into_iter().find_map(|reach| match count {
        0.. => stops(timeline, console, unit, now + Time::TICK..now + reach).get(skipped).copied(),
        _ => stops(timeline, console, unit, now - reach..now).into_iter().nth_back(skipped),
    });
    // The last instruction before a long WAIT has no next to stop at.
    let is_last =
        || (unit, count) == (Unit::Instruction, 1) && !stops(timeline, console, unit, now..now + Time::TICK).is_empty();
    let time = found.or_else(|| is_last().then_some(now + Time::TICK)).ok_or_else(|| {
        let (seconds, side) = (REACHES[REACHES.len() - 1].as_seconds(), if count < 0 { "before" } else { "after" });
        let who = match unit {
            Unit::Instruction => "the processor does not run".to_owned(),
            _ => format!("console {console} does not draw"),
        };
        Error::invalid(format!("step: {who} that far in the {seconds} s {side} now"))
    })?;
    Ok((time, address_at(timeline, console, time)))
}

/// The address that the display is working on.
pub(super) fn present_address(timeline: &Timeline, console: u8) -> Option<u32> {
    address_at(timeline, console, timeline.now())
}

/// A display fetches ahead of its beam, so a stroke that has only just begun is what the viewer has stepped to.
fn address_at(timeline: &Timeline, console: u8, time: Time) -> Option<u32> {
    let mut capture = Capture::new(Wants::STROKES);
    timeline.survey(time - LEAD, time, &mut OneConsole(console, &mut capture));
    let begun = capture.strokes.iter().find(|stroke| stroke.start + Time::TICK == time);
    begun.map(|stroke| stroke.address).or_else(|| {
        REACHES[..3].iter().find_map(|&reach| {
            let (mut last, loaded) = (None, timeline.loaded_after(time - reach).filter(|&loaded| loaded <= time));
            let mut watch = Watch::marks(console, Wants::DETAIL, |at, mark| match mark {
                Mark::Fetch(address) if at < time && Some(at) >= loaded => last = Some(address),
                _ => {}
            });
            timeline.survey(time - reach, time, &mut watch);
            last
        })
    })
}

/// When a console will next have drawn a picture to its end; the present, if that is not within reach.
pub(crate) fn end_of_picture(timeline: &Timeline, console: u8) -> Time {
    /// The pen may yet lead the list a longer way, so a display that rests is given this much more.
    const MARGIN: Time = Time::from_ms(1);
    let now = timeline.now();
    let found = [timeline.machine().budget() * 3, REACHES[2]].into_iter().find_map(|reach| {
        let mut marks = Vec::new();
        let mut watch = Watch::marks(console, Wants::NOTHING, |time, mark| marks.push((time, mark)));
        timeline.survey(now, now + reach, &mut watch);
        // A stop that was before the present may be told of only now.
        marks.retain(|&(time, mark)| matches!(mark, Mark::Refresh | Mark::Idle) || (mark == Mark::Stop && time > now));
        let is_end = |(index, &(_, mark)): (usize, _)| mark != Mark::Refresh || index > 0;
        let end = marks.iter().enumerate().position(is_end)?;
        Some(match marks[end..] {
            [(rests, Mark::Idle), (goes_on, _), ..] => rests + MARGIN.min((goes_on - rests) / 4),
            _ => marks[end].0,
        })
    });
    found.unwrap_or(now)
}

/// The last whole refresh, if there was one of late.
pub(super) fn last_refresh(timeline: &Timeline, console: u8) -> Option<Range<Time>> {
    let now = timeline.now();
    REACHES[1..3].iter().find_map(|&reach| {
        match stops(timeline, console, Unit::Refresh, now - reach..now + Time::TICK)[..] {
            [.., start, end] => Some(start - Time::TICK..end - Time::TICK),
            _ => None,
        }
    })
}

/// Captures the refresh period that ends now, and returns its length.
pub(super) fn survey_recent(timeline: &Timeline, console: u8, capture: &mut Capture) -> Time {
    let budget = timeline.machine().budget();
    let period = last_refresh(timeline, console).map_or(budget * 2, |refresh| refresh.end - refresh.start);
    let (start, now) = (timeline.now() - period, timeline.now());
    timeline.survey(start - LEAD, now, &mut OneConsole(console, capture));
    // What came before a load has the addresses of another source.
    let start = timeline.loaded_after(start).unwrap_or(start);
    capture.strokes.retain(|stroke| (start..now).contains(&stroke.start));
    period
}

pub(crate) fn recent_strokes(timeline: &Timeline, console: u8) -> (Vec<Stroke>, Time) {
    let mut capture = Capture::new(Wants::STROKES);
    let period = survey_recent(timeline, console, &mut capture);
    (capture.strokes, period)
}
