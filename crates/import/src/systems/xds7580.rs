//! The 7580: a word holds one long vector, or three short steps in a repeat. Of equally short lists the quicker is taken.

use asm::Device;
use drawing::Text;
use xds7580::direct::{Address, ControlWord, Function};
use xds7580::glyph::{HEIGHT, PITCH, STANDARD_TABLE, WIDTH};
use xds7580::instruction::{Long, Short};
use xds7580::{ADDRESS_SPACE, Core, Xds7580, ebcdic};

use super::plan::{self, Light, Movement, Way};
use super::{Characters, Face, Limits, System};
use crate::figure::{Figure, Label, Spot, increments, reach};
use crate::source::{List, quote};

/// Where the assembler puts a list.
const ORIGIN: u32 = 0x1000;
const WORD: usize = 4;
const STEPS_A_WORD: usize = 3;
/// Table 1's times in microseconds, and what a word weighs against them: more than any time that it could save.
const LONG_TIME: u32 = 41;
const SHORT_TIME: u32 = 6;
const WORD_COST: u32 = 10_000;
/// More steps than this never save a word.
const MOST_STEPS: i32 = 6;
/// A label is one statement, which has to fit in a line.
const MOST_CHARACTERS: usize = 42;

const SIZES: [Characters; 3] = [size(1), size(2), size(4)];

const fn size(scale: i32) -> Characters {
    Characters { height: HEIGHT * scale, pitch: PITCH * scale, width: WIDTH * scale }
}

pub(super) struct Sigma;

/// How a movement is encoded.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Long,
    /// As steps, in a repeat that has begun or that the word before can begin.
    Steps,
    /// Its first piece as a Format 1 word, which begins a repeat for the rest.
    LeadAndSteps,
}

/// In state 0 no step may follow. The others tell what a step would draw, and how many places of a word are taken.
fn repeating(light: Light, taken: usize) -> usize {
    1 + usize::from(light == Light::Point) * STEPS_A_WORD + taken % STEPS_A_WORD
}
const STATES: usize = 1 + 2 * STEPS_A_WORD;

fn count(from: Spot, to: Spot) -> i32 {
    ((reach(from, to) + Short::REACH - 1) / Short::REACH).max(1)
}

fn is_short(movement: &Movement) -> bool {
    movement.from.is_some_and(|from| reach(from, movement.to) <= Long::SHORT_REACH)
}

fn ways(state: usize, movement: &Movement, offer: &mut dyn FnMut(Way<Format>)) {
    let light = movement.light;
    // Steps take the speed of the word that began their repeat, so only a short vector should begin one.
    let (time, next) = match is_short(movement) || light == Light::Point {
        true => (SHORT_TIME, repeating(light, 0)),
        false => (LONG_TIME, 0),
    };
    offer(Way { choice: Format::Long, cost: WORD_COST + time, state: next });

    let most = [(Light::Vector, MOST_STEPS), (Light::Point, 1)].iter().find(|kind| kind.0 == light).map_or(0, |k| k.1);
    let Some(count) = movement.from.map(|from| count(from, movement.to)).filter(|&count| count <= most) else { return };
    let (count, time) = (count as usize, SHORT_TIME * count as u32);
    let mut steps = |choice, lead: usize, taken: usize| {
        let filled = taken + count - lead;
        let words = lead + filled.div_ceil(STEPS_A_WORD) - taken.div_ceil(STEPS_A_WORD);
        offer(Way { choice, cost: WORD_COST * words as u32 + time, state: repeating(light, filled) });
    };
    if let Some(taken) = (0..STEPS_A_WORD).find(|&taken| state == repeating(light, taken)) {
        steps(Format::Steps, 0, taken);
    }
    if count > 1 {
        steps(Format::LeadAndSteps, 1, 0);
    }
}

/// Writes a Format 1 word, and the steps that follow it.
fn repeat(list: &mut List, lead: &Movement, steps: &[Spot]) {
    let operation = match lead.light {
        Light::Blanked => {
            list.gap();
            "MOVE"
        }
        Light::Vector => "LINE",
        Light::Point => "POINT",
    };
    let [x, y] = lead.to;
    let short = if is_short(lead) && lead.light != Light::Point { ",SHORT" } else { "" };
    list.statement(operation, format_args!("{x},{y}{short}{}", if steps.is_empty() { "" } else { ",REPEAT" }), WORD);
    let mut words = steps.chunks(STEPS_A_WORD).peekable();
    while let Some(word) = words.next() {
        let pairs: Vec<String> = word.iter().map(|[dx, dy]| format!("{dx},{dy}")).collect();
        let exit = if words.peek().is_none() { ", EXIT" } else { "" };
        list.statement("STEP", format_args!("{}{exit}", pairs.join(", ")), WORD);
    }
}

impl System for Sigma {
    fn limits(&self) -> Limits {
        let bytes = (ADDRESS_SPACE - ORIGIN) as usize * WORD;
        Limits { face: Face::Square, bytes, refresh_rate: 60.0, has_circles: false }
    }

    fn label(&self, text: &Text) -> Option<Label> {
        let has = |character: char| !character.is_ascii_lowercase() && ebcdic::encode(character).is_some();
        super::generated(text, &SIZES, has).filter(|label| quote(&label.text).chars().count() <= MOST_CHARACTERS + 2)
    }

    fn least_bytes(&self, figure: &Figure) -> f64 {
        let steps = match figure {
            Figure::Line(spots) => spots.windows(2).map(|pair| count(pair[0], pair[1]).min(3) as usize).sum(),
            Figure::Label(label) => return (WORD + label.text.chars().count()) as f64,
            _ => 1,
        };
        (steps * WORD) as f64 / STEPS_A_WORD as f64
    }

    fn encode(&self, figures: &[Figure]) -> List {
        let (movements, labels) = plan::movements(figures);
        let mut repeats: Vec<(Movement, Vec<Spot>)> = Vec::new();
        for (&movement, format) in movements.iter().zip(plan::cheapest::<_, STATES>(&movements, ways)) {
            let (from, to) = (movement.from.unwrap_or_default(), movement.to);
            let mut steps = increments(from, to, count(from, to));
            match (format, repeats.last_mut()) {
                (Format::Steps, Some(repeat)) => repeat.1.extend(steps),
                (Format::LeadAndSteps, _) => {
                    let to = steps.next().map_or(to, |[dx, dy]| [from[0] + dx, from[1] + dy]);
                    repeats.push((Movement { to, ..movement }, steps.collect()));
                }
                _ => repeats.push((movement, Vec::new())),
            }
        }

        let mut list = List::default();
        list.labelled("TOP", "CONTROL", "SIZE=1,INTENSITY=NORMAL", WORD);
        repeats.iter().for_each(|(lead, steps)| repeat(&mut list, lead, steps));
        let mut height = HEIGHT;
        for Label { at: [x, y], height: wanted, text, .. } in labels {
            list.gap();
            if std::mem::replace(&mut height, *wanted) != *wanted {
                list.statement("CONTROL", format_args!("SIZE={}", height / HEIGHT), WORD);
            }
            // A word to place it, and the codes with their exit.
            let bytes = WORD + (text.chars().count() + 1).next_multiple_of(WORD);
            list.statement("TEXT", format_args!("{x},{y},{}", quote(text)), bytes);
        }
        list.gap();
        list.statement("BRANCH", "TOP,CYCLE", WORD);
        list
    }

    fn refresh_rate(&self, list: &List) -> Result<f64, String> {
        let image = super::assemble(list, Device::Xds7580)?;
        let (mut core, mut displays) = (Core::default(), Xds7580::new(1));
        let words: Vec<u32> = image.units().collect();
        core.load(0, &STANDARD_TABLE).and(core.load(image.origin, &words)).map_err(|fault| fault.to_string())?;
        displays.write_direct(Address::new(Function::Control, 0).encode(), ControlWord::start(image.entry).encode());
        super::measure(|end, sink| displays.run_until(end, &mut core, sink))
    }
}
