//! The working surface's bytes.

use std::cmp::Reverse;
use std::sync::Arc;

use cdc270::SECTOR_BYTES;
use drawing::{Rect, Style};

use super::byte_list::{ByteList, Ink, Sector};
use crate::Station;
use crate::document::Document;
use crate::entity::Entity;
use crate::grid::Address;
use crate::pick::PickTable;

/// The least that an entity costs: a move, a stroke and its ID bytes.
const LEAST_ENTITY_BYTES: usize = 8;

/// All that the picture depends on.
#[derive(Clone)]
pub(crate) struct Scene {
    document: Document,
    picks: PickTable,
    /// How many sectors it may take.
    room: usize,
}

impl PartialEq for Scene {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.document, &other.document);
        let same_picks = Arc::ptr_eq(&self.picks.items, &other.picks.items) || self.picks.items == other.picks.items;
        a.list.is_same(&b.list) && (a.view, a.unit, self.room) == (b.view, b.unit, other.room) && same_picks
    }
}

#[derive(Clone, Default)]
pub(crate) struct Picture {
    pub(crate) sectors: Vec<Sector>,
    /// How many entities that are in the frame did not fit.
    pub(crate) left_out: usize,
}

/// The inks for an entity's lines and for its lettering.
pub(super) fn inks(entity: &Entity) -> [Ink; 2] {
    [Ink::of(if entity.body.lettering().is_some() { Style::Thin } else { entity.style }), Ink::PLAIN]
}

impl Scene {
    pub(crate) fn of(station: &Station, room: usize) -> Self {
        Self {
            document: station.document.clone(),
            picks: PickTable { items: station.picks.items.clone(), ..PickTable::default() },
            room,
        }
    }

    pub(crate) fn draw(&self) -> Picture {
        let window = self.document.view.window();
        let mut visible: Vec<_> = self.document.list.shown().filter(|(.., bounds)| bounds.overlaps(window)).collect();
        if visible.len() * LEAST_ENTITY_BYTES < self.room * SECTOR_BYTES {
            let picture = self.draw_in_order(&visible, 1.0);
            if picture.left_out == 0 {
                return picture;
            }
        }
        // The largest go first, and those of one size in a scattered order, so that what is shown is the whole in outline.
        visible.sort_by_cached_key(|&(address, _, bounds)| {
            let size = bounds.intersect(window).size().max_side() * self.document.view.scale();
            (Reverse((libm::log2(size.max(1.0)) * 2.0) as u8), address.0.wrapping_mul(0x9E37_79B9))
        });
        self.draw_in_order(&visible, 1.6)
    }

    fn draw_in_order(&self, entities: &[(Address, &Entity, Rect)], haste: f64) -> Picture {
        let Document { list, view, unit, .. } = &self.document;
        let (mut bytes, projection) = (ByteList::new(self.room, view.frame.edges()), view.projection());
        let mut left_out = entities.len();
        for &(address, entity, _) in entities {
            let picked = self.picks.holder(list, address).is_some();
            // What is picked stands out by its own brightness, and by the dimming of the rest.
            let inks = inks(entity).map(|ink| match picked {
                true => Ink { pace: Ink::BOLD.pace * 1.5 * haste, dashes: ink.dashes, ..Ink::BOLD },
                false if self.picks.items.is_empty() => Ink { pace: ink.pace * haste, ..ink },
                false => Ink { pace: ink.pace * haste, brightness: ink.brightness / 2.0, ..ink },
            });
            bytes.entity(address, &entity.body.shapes(*unit), projection, inks);
            if bytes.is_full() {
                break;
            }
            left_out -= 1;
        }
        Picture { sectors: bytes.finish(), left_out }
    }
}
