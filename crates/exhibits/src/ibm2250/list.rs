//! Orders and data that a host program makes as it runs.

use ibm2250::{Absolute, Order, Size, charset};

/// A place in raster units.
pub(super) type Point = [u16; 2];

/// Part of a buffer program in the making.
#[derive(Clone, Debug, Default)]
pub(super) struct List {
    origin: u16,
    bytes: Vec<u8>,
    /// Whether the last order was GEVM.
    in_vectors: bool,
}

impl List {
    pub(super) fn at(origin: u16) -> Self {
        Self { origin, ..Self::default() }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Where the next byte goes.
    pub(super) fn address(&self) -> u16 {
        self.origin + self.bytes.len() as u16
    }

    pub(super) fn order(&mut self, order: Order) {
        self.bytes.extend(order.encode());
        self.in_vectors = order == Order::Gevm;
    }

    /// Takes the beam to a place, drawing a line if it is `lit`.
    pub(super) fn vector(&mut self, [x, y]: Point, lit: bool) {
        if !self.in_vectors {
            self.order(Order::Gevm);
        }
        self.bytes.extend(Absolute::at(x, y, !lit).encode());
    }

    /// Protected text whose first character is centred on `start`.
    pub(super) fn text(&mut self, start: Point, size: Size, text: &str) {
        self.vector(start, false);
        self.order(Order::Gecp(size));
        self.bytes.extend(charset::encode_text(text));
        self.bytes.resize(self.bytes.len().next_multiple_of(2), charset::NULL);
    }

    /// A line of text in the middle of the screen.
    pub(super) fn centred_text(&mut self, y: u16, size: Size, text: &str) {
        let width = text.chars().count().saturating_sub(1) as u16 * size.character_spacing();
        self.text([512_u16.saturating_sub(width / 2), y], size, text);
    }
}
