//! Who has which head band and sector, and what is still to be written.
//!
//! Core display hides the drum, and there is one channel for all three consoles. So each console keeps a *window* of
//! three sectors empty in its bands, at a different place from the others, and does its core display then. The control
//! surface goes in sectors that are in nobody's window.

use cdc270::{BANDS, Byte, CONSOLES, Consoles, SECTORS};

use crate::display::{Sector, WRITTEN_BYTES, surface};

pub(super) const WINDOW_SECTORS: u8 = 3;
const CONTROL_SECTORS: [u8; surface::SECTORS] = [0, 1, 2, 3, 7, 11];
/// Three bands give 10 frames a second, and leave a spare one for another console.
const MOST_BANDS: usize = 3;

/// The first sector of a console's window.
pub(super) fn window(console: u8) -> u8 {
    SECTORS - (WINDOW_SECTORS + 1) * console
}

fn is_in_window(console: u8, sector: u8) -> bool {
    (window(console)..window(console) + WINDOW_SECTORS).contains(&sector)
}

/// The sectors of a console's chain that can hold its drawing, each with the place of its band in the chain.
fn places(console: u8, bands: usize) -> impl Iterator<Item = (usize, u8)> {
    let all = (0..bands).flat_map(|link| (0..SECTORS).map(move |sector| (link, sector)));
    all.filter(move |&(link, sector)| {
        !is_in_window(console, sector) && (link > 0 || !CONTROL_SECTORS.contains(&sector))
    })
}

#[derive(Clone, Default)]
struct Band {
    /// The console that it extends the picture of. The first three bands are always their own consoles'.
    lent_to: Option<u8>,
    wanted: [Sector; SECTORS as usize],
    written: [Sector; SECTORS as usize],
}

#[derive(Clone, Default)]
pub(super) struct Drum {
    bands: [Band; BANDS as usize],
}

impl Drum {
    /// A console's bands, in the order that it shows them.
    pub(super) fn chain(&self, console: u8) -> Vec<u8> {
        let lent = (CONSOLES..BANDS).filter(|&band| self.bands[usize::from(band)].lent_to == Some(console));
        std::iter::once(console - 1).chain(lent).collect()
    }

    /// How many sectors a console's drawing could have.
    pub(super) fn room(&self, console: u8) -> usize {
        let spare =
            self.bands[CONSOLES.into()..].iter().filter(|band| band.lent_to.is_none_or(|holder| holder == console));
        places(console, MOST_BANDS.min(1 + spare.count())).count()
    }

    /// Lends a console the bands for a drawing of so many sectors, and takes back any others.
    pub(super) fn allot(&mut self, console: u8, sectors: usize) {
        let wanted = (1..MOST_BANDS).filter(|&bands| places(console, bands).count() < sectors).count();
        let chain = self.chain(console);
        chain.iter().skip(1 + wanted).for_each(|&band| self.bands[usize::from(band)].lent_to = None);
        let free = self.bands[CONSOLES.into()..].iter_mut().filter(|band| band.lent_to.is_none());
        free.take((1 + wanted).saturating_sub(chain.len())).for_each(|band| band.lent_to = Some(console));
    }

    /// Says what a console's bands should hold.
    pub(super) fn lay_out(&mut self, console: u8, controls: &[Sector], picture: &[Sector]) {
        let chain = self.chain(console);
        let mut wanted = vec![Band::default().wanted; chain.len()];
        let control_places = CONTROL_SECTORS.into_iter().map(|sector| (0, sector)).zip(controls);
        for ((link, sector), bytes) in control_places.chain(places(console, chain.len()).zip(picture)) {
            wanted[link][usize::from(sector)] = bytes.clone();
        }
        for (link, mut sectors) in wanted.into_iter().enumerate() {
            if let ([.., last], 2..) = (&mut sectors, chain.len()) {
                let onward =
                    Byte::Assignment { consoles: Consoles::only(console), band: chain[(link + 1) % chain.len()] };
                *last = last.iter().copied().chain([Byte::WAIT, onward].map(Byte::encode)).collect();
            }
            self.bands[usize::from(chain[link])].wanted = sectors;
        }
    }

    /// A band whose `sector` is out of date. They take turns from one revolution to the next.
    pub(super) fn stale_band(&self, sector: u8, revolution: u64) -> Option<u8> {
        let mut bands = (0..BANDS).map(|band| (band + (revolution % u64::from(BANDS)) as u8) % BANDS);
        bands.find(|&band| {
            let Band { wanted, written, .. } = &self.bands[usize::from(band)];
            wanted[usize::from(sector)] != written[usize::from(sector)]
        })
    }

    /// The words that bring a sector up to date. What was there before is rubbed out.
    pub(super) fn words(&self, band: u8, sector: u8) -> Vec<u32> {
        let Band { wanted, written, .. } = &self.bands[usize::from(band)];
        let mut bytes = wanted[usize::from(sector)].to_vec();
        bytes.resize(bytes.len().max(written[usize::from(sector)].len()), 0);
        debug_assert!(bytes.len() <= WRITTEN_BYTES);
        cdc270::pack(&bytes)
    }

    pub(super) fn mark_written(&mut self, band: u8, sector: u8) {
        let band = &mut self.bands[usize::from(band)];
        band.written[usize::from(sector)] = band.wanted[usize::from(sector)].clone();
    }

    pub(super) fn mark_erased(&mut self, band: u8) {
        self.bands[usize::from(band)].written = Default::default();
    }
}
