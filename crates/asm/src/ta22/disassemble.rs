//! From a sequence back to source.

use std::collections::BTreeSet;

use ta22::sequence::{Block, Step, steps};
use ta22::{Charset, Command, Space};

use super::CHARSETS;
use crate::Image;
use crate::listing::{Listing, quote};

/// Fewer characters than this among other bytes are more likely numbers.
const SHORTEST_TEXT: usize = 3;

pub(super) fn sequence(image: &Image, listing: &mut Listing) {
    let starts: BTreeSet<usize> = steps(&image.bytes).map(|(offset, _)| offset).collect();
    let target = |(_, step)| if let Step::Jump(offset) = step { Some(usize::from(offset)) } else { None };
    let is_datum = |offset: usize| matches!(Step::decode(&image.bytes[offset..]), Some((Step::Load(_), _)));
    // A datum's label would be its address in memory.
    let labelled: BTreeSet<usize> =
        steps(&image.bytes).filter_map(target).filter(|&to| starts.contains(&to) && !is_datum(to)).collect();
    let label = |offset: usize| labelled.contains(&offset).then(|| format!("L{offset}"));

    if image.entry > image.origin {
        listing.statement("", "BEGIN", image.entry - image.origin, "");
    }
    let (mut charset, mut location) = (Charset::default(), None);
    for (offset, step) in steps(&image.bytes) {
        let raw = |remark| ("RAW", numbers(&step.encode()), remark);
        let (operation, operands, remark) = match step {
            Step::Command(bytes) => match Command::decode(bytes) {
                Some(command) if command.encode() == bytes => {
                    let text = command.to_string();
                    let (operation, operands) = text.split_once(' ').unwrap_or((&text, ""));
                    listing.statement(&label(offset).unwrap_or_default(), operation, operands, "");
                    continue;
                }
                Some(command) => raw(format!("{command}, with unusual free bits")),
                None => raw("error GA".to_owned()),
            },
            Step::Load(block) | Step::Store(block) if !is_plain(block) => raw(String::new()),
            Step::Load(Block { space, address, data }) => {
                if location != Some((space, address.into())) {
                    listing.statement("", "ORG", format!("{address}{}", suffix(space)), "");
                }
                location = Some((space, usize::from(address) + data.len()));
                if data.len() > SHORTEST_TEXT && data.iter().all(|&byte| byte == data[0]) {
                    ("FILL", format!("{},{}", data.len(), items(&data[..1], charset)), String::new())
                } else {
                    ("DATA", items(data, charset), String::new())
                }
            }
            Step::Store(Block { space, address, data }) => {
                ("STORE", format!("{address},{}{}", items(data, charset), suffix(space)), String::new())
            }
            Step::Pause(milliseconds) => ("PAUSE", milliseconds.to_string(), String::new()),
            Step::Jump(to) => ("JUMP", label(to.into()).unwrap_or(to.to_string()), String::new()),
            Step::Charset(chosen) => {
                charset = chosen;
                let name = CHARSETS.iter().find(|known| known.1 == chosen).map_or("", |known| known.0);
                ("CHARSET", name.to_owned(), String::new())
            }
        };
        listing.statement(&label(offset).unwrap_or_default(), operation, operands, remark);
    }
}

/// Whether a statement can say it: it has some data, and ends within the addresses.
fn is_plain(block: Block) -> bool {
    !block.data.is_empty() && usize::from(block.address) + block.data.len() <= super::data::ADDRESSES as usize
}

fn suffix(space: Space) -> &'static str {
    if space == Space::Program { ",PROGRAM" } else { "" }
}

fn numbers(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("X'{byte:02X}'")).collect::<Vec<_>>().join(",")
}

/// Runs of characters as texts, and other bytes as numbers.
fn items(data: &[u8], charset: Charset) -> String {
    let shows = |code: u8| charset.code(charset.character(code)) == Some(code);
    let item = |run: &[u8]| {
        if shows(run[0]) && run.len() >= SHORTEST_TEXT.min(data.len()) {
            quote(&run.iter().map(|&code| charset.character(code)).collect::<String>())
        } else {
            run.iter().map(u8::to_string).collect::<Vec<_>>().join(",")
        }
    };
    data.chunk_by(|&a, &b| shows(a) == shows(b)).map(item).collect::<Vec<_>>().join(",")
}
