//! Reads a buffer from start to end as the 2840 would, in the mode of the last order.

use std::collections::BTreeSet;

use ibm2250::{Absolute, Increment, Order, SET_MODE, Size, charset};

use crate::Image;
use crate::listing::{Listing, quote};

const LONGEST_TEXT: usize = 48;
const LONGEST_CONSTANT: usize = 8;

#[derive(Clone, Copy)]
enum Mode {
    Absolute,
    Incremental,
    Character,
    Control,
}

/// What one statement stands for.
enum Item {
    Order(Order),
    Vector { x: i32, y: i32, blanked: bool },
    Text(String),
    NewLines,
    Nulls,
    Zeros,
    Constant,
}

/// An item with its address and bytes.
struct Placed<'a> {
    address: u32,
    bytes: &'a [u8],
    item: Item,
}

pub(super) fn disassemble(image: &Image, listing: &mut Listing) {
    let items = sweep(image);
    // The statement that holds an address gets the label, so that a field inside an order is `L0010+2`.
    let holder = |address: u32| {
        let before = items[..items.partition_point(|placed| placed.address <= address)].last();
        before.filter(|_| address < image.end()).map(|placed| placed.address)
    };
    let name = |address: u32| match holder(address) {
        Some(start) if start == address => format!("L{start:04X}"),
        Some(start) => format!("L{start:04X}+{}", address - start),
        None => format!("X'{address:04X}'"),
    };
    let used = items.iter().flat_map(|placed| addresses(&placed.item)).chain(image.cursors.iter().copied());
    let labelled: BTreeSet<u32> = used.filter_map(holder).collect();

    listing.placement(image);
    for &cursor in &image.cursors {
        listing.statement("", "CURSOR", name(cursor), "");
    }
    for Placed { address, bytes, item } in &items {
        let label = if labelled.contains(address) { name(*address) } else { String::new() };
        let (operation, operands) = match item {
            Item::Order(order) => (order.mnemonic(), order_operands(*order, |address| name(address.into()))),
            Item::Vector { x, y, blanked } => ("GDV", format!("{x},{y},{}", if *blanked { 'B' } else { 'U' })),
            Item::Text(text) => ("GTXT", quote(text)),
            Item::NewLines => ("GCNL", bytes.len().to_string()),
            Item::Nulls => ("GCNOP", bytes.len().to_string()),
            Item::Zeros => ("DS", format!("{}X", bytes.len())),
            Item::Constant => ("DC", format!("X'{}'", hex::encode_upper(bytes))),
        };
        let shown = if matches!(item, Item::Order(_) | Item::Vector { .. }) { bytes } else { &[][..] };
        listing.statement(
            &label,
            operation,
            operands,
            format!("{address:04X} {}", hex::encode_upper(shown)).trim_end(),
        );
    }
}

/// The buffer addresses that an item names.
fn addresses(item: &Item) -> Vec<u32> {
    match *item {
        Item::Order(Order::Gmvd(to, _)) => vec![to.into()],
        Item::Order(order) => order.operands().into_iter().flatten().map(u32::from).collect(),
        _ => Vec::new(),
    }
}

fn order_operands(order: Order, name: impl Fn(u16) -> String) -> String {
    match order {
        Order::Gecf(size) | Order::Gecp(size) | Order::Gecv(size) => if size == Size::Large { "L" } else { "B" }.into(),
        Order::GecvSmall => "S".into(),
        Order::Gmva(to, address) => format!("{},BADDR={}", name(to), name(address)),
        Order::Gmvd(to, data) => format!("{},BDATA={data:04X}", name(to)),
        _ => order.operands()[0].map(name).unwrap_or_default(),
    }
}

fn sweep(image: &Image) -> Vec<Placed<'_>> {
    let (mut items, mut mode) = (Vec::new(), Mode::Control);
    let (mut address, mut rest) = (image.origin, &image.bytes[..]);
    while !rest.is_empty() {
        let (item, length) = match Order::decode(rest).filter(|_| address % 2 == 0) {
            Some(order) => {
                mode = mode_after(order);
                (
                    if matches!(order, Order::Undefined(_)) { Item::Constant } else { Item::Order(order) },
                    order.length().into(),
                )
            }
            None => data(mode, address, rest),
        };
        let bytes;
        (bytes, rest) = rest.split_at(length);
        items.push(Placed { address, bytes, item });
        address = address.saturating_add(length as u32);
    }
    items
}

fn mode_after(order: Order) -> Mode {
    match order {
        Order::Gepm | Order::Gevm => Mode::Absolute,
        Order::Gepi2 | Order::Gevi2 => Mode::Incremental,
        Order::Gecf(_) | Order::Gecp(_) | Order::Gecv(_) | Order::GecvSmall => Mode::Character,
        _ => Mode::Control,
    }
}

/// The item that `bytes` begin with, and its length. Data that `GDV` could not give back bit for bit is a constant.
fn data(mode: Mode, address: u32, bytes: &[u8]) -> (Item, usize) {
    let begins_order = |at: usize| bytes[at] == SET_MODE && (address as usize + at).is_multiple_of(2);
    let before_order =
        |most: usize| (1..most.min(bytes.len())).find(|&at| begins_order(at)).unwrap_or(most.min(bytes.len()));
    let run = |code: u8| bytes.iter().take_while(|&&byte| byte == code).count();
    match (mode, bytes) {
        (Mode::Absolute, &[a, b, c, d, ..]) if Absolute::decode([a, b, c, d]).encode() == [a, b, c, d] => {
            let Absolute { x, y, blanked } = Absolute::decode([a, b, c, d]);
            (Item::Vector { x: x.into(), y: y.into(), blanked }, 4)
        }
        (Mode::Absolute, _) => (Item::Constant, before_order(4)),
        (Mode::Incremental, &[a, b, ..]) if Increment::decode([a, b]).encode() == [a, b] => {
            let Increment { dx, dy, blanked } = Increment::decode([a, b]);
            (Item::Vector { x: 4 * i32::from(dx), y: 4 * i32::from(dy), blanked }, 2)
        }
        (Mode::Incremental, _) => (Item::Constant, before_order(2)),
        (Mode::Character, [charset::NEW_LINE, ..]) => (Item::NewLines, run(charset::NEW_LINE)),
        (Mode::Character, [charset::NULL, ..]) => (Item::Nulls, run(charset::NULL)),
        (Mode::Character, _) => {
            let text: String = bytes.iter().take(LONGEST_TEXT).map_while(|&code| charset::decode(code)).collect();
            match text.chars().count() {
                0 => (Item::Constant, 1),
                length => (Item::Text(text), length),
            }
        }
        (Mode::Control, _) if run(0) >= LONGEST_CONSTANT => (Item::Zeros, run(0)),
        (Mode::Control, _) => (Item::Constant, before_order(LONGEST_CONSTANT)),
    }
}
