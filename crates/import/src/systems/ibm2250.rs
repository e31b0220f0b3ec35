//! The 2250: absolute data takes four bytes, an increment two, and a change of mode two.

use asm::Device;
use drawing::Text;
use ibm2250::{Absolute, BUFFER_BYTES, Channel, Ibm2250, Increment, Order, Size, charset};

use super::plan::{self, Light, Movement, Way};
use super::{Characters, Face, Limits, System};
use crate::figure::{Figure, Label, Spot, increments, reach};
use crate::source::{List, quote};

/// The graphic modes. State 0 is none of them.
const MODES: [Order; 5] = [Order::Gnop2, Order::Gevm, Order::Gevi2, Order::Gepm, Order::Gepi2];
const ORDER: usize = 2;
const ABSOLUTE: usize = Absolute::at(0, 0, false).encode().len();
const INCREMENT: usize = Increment { dx: 0, dy: 0, blanked: false }.encode().len();
const REACH: i32 = 63;
/// More increments than this cost more than absolute data with a change of mode on each side.
const MOST_INCREMENTS: i32 = 3;
/// The macros count four to a raster unit.
const FINE: i32 = 4;
/// So many fit in a line of source, even if each has to be doubled.
const CHARACTERS_A_LINE: usize = 24;

const SIZES: [Characters; 2] = [
    Characters { height: 14, pitch: Size::Basic.character_spacing() as i32, width: 10 },
    Characters { height: 20, pitch: Size::Large.character_spacing() as i32, width: 15 },
];

pub(super) struct Buffer;

fn is_incremental(mode: Order) -> bool {
    matches!(mode, Order::Gevi2 | Order::Gepi2)
}

fn count(from: Spot, to: Spot) -> i32 {
    ((reach(from, to) + REACH - 1) / REACH).max(1)
}

fn ways(state: usize, movement: &Movement, offer: &mut dyn FnMut(Way<Order>)) {
    for (next, &mode) in MODES.iter().enumerate().skip(1) {
        let draws_vectors = matches!(mode, Order::Gevm | Order::Gevi2);
        if movement.light == if draws_vectors { Light::Point } else { Light::Vector } {
            continue;
        }
        let data = match movement.from.map(|from| count(from, movement.to)) {
            _ if !is_incremental(mode) => ABSOLUTE,
            Some(count @ ..=MOST_INCREMENTS) => INCREMENT * count as usize,
            _ => continue,
        };
        // Of two ways that are equally long, one that is not broken into pieces reads better.
        let pieces = if is_incremental(mode) { data / INCREMENT - 1 } else { 0 };
        let bytes = data + if next == state { 0 } else { ORDER };
        offer(Way { choice: mode, cost: (bytes * 1000 + pieces) as u32, state: next });
    }
}

fn data(list: &mut List, [x, y]: Spot, lit: bool, bytes: usize) {
    list.statement("GDV", format_args!("{},{},{}", FINE * x, FINE * y, if lit { 'U' } else { 'B' }), bytes);
}

fn lettering(list: &mut List, label: &Label) {
    let large = label.height == SIZES[1].height;
    let size = &SIZES[usize::from(large)];
    // A character is placed by its centre.
    data(list, [label.at[0] + size.width / 2, label.at[1] + size.height / 2], false, ABSOLUTE);
    list.statement("GECP", if large { 'L' } else { 'B' }, ORDER);
    for piece in label.text.chars().collect::<Vec<_>>().chunks(CHARACTERS_A_LINE) {
        list.statement("GTXT", quote(&String::from_iter(piece)), piece.len().next_multiple_of(2));
    }
}

impl System for Buffer {
    fn limits(&self) -> Limits {
        Limits { face: Face::Square, bytes: BUFFER_BYTES, refresh_rate: 40.0, has_circles: false }
    }

    fn label(&self, text: &Text) -> Option<Label> {
        super::generated(text, &SIZES, |character| !character.is_lowercase() && charset::encode(character).is_some())
    }

    fn least_bytes(&self, figure: &Figure) -> f64 {
        let vector = |pair: &[Spot]| if reach(pair[0], pair[1]) > REACH { ABSOLUTE } else { INCREMENT };
        (match figure {
            Figure::Line(spots) => spots.windows(2).map(vector).sum(),
            Figure::Label(label) => ABSOLUTE + ORDER + label.text.chars().count(),
            _ => INCREMENT,
        }) as f64
    }

    fn encode(&self, figures: &[Figure]) -> List {
        let (movements, labels) = plan::movements(figures);
        let mut list = List::default();
        list.labelled("TOP", "GSRT", "", ORDER);
        let mut mode = MODES[0];
        for (movement, wanted) in movements.iter().zip(plan::cheapest::<_, { MODES.len() }>(&movements, ways)) {
            if movement.light == Light::Blanked {
                list.gap();
            }
            if std::mem::replace(&mut mode, wanted) != wanted {
                list.statement(mode.mnemonic(), "", ORDER);
            }
            match movement.from.filter(|_| is_incremental(mode)) {
                None => data(&mut list, movement.to, movement.light != Light::Blanked, ABSOLUTE),
                Some(from) => {
                    let count = count(from, movement.to);
                    for (n, step) in (1..).zip(increments(from, movement.to, count)) {
                        let lit = movement.light == Light::Vector || (movement.light == Light::Point && n == count);
                        data(&mut list, step, lit, INCREMENT);
                    }
                }
            }
        }
        for label in labels {
            list.gap();
            if !matches!(std::mem::replace(&mut mode, MODES[0]), Order::Gevm | Order::Gepm) {
                list.statement("GEPM", "", ORDER);
            }
            lettering(&mut list, label);
        }
        list.gap();
        list.statement("GTRU", "TOP", Order::Gtru(0).length().into());
        list
    }

    fn refresh_rate(&self, list: &List) -> Result<f64, String> {
        let mut unit = Ibm2250::default();
        unit.write(0, 0, &super::assemble(list, Device::Ibm2250)?.bytes);
        unit.start(0, 0);
        super::measure(|end, sink| unit.run_until(end, sink))
    }
}
