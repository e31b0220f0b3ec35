//! What is on the drum.
//!
//! Band 0 has the airliner, and bands 1 and 2 the halves of the surface. The last six sectors of bands 0 and 2 are a
//! caption for each console, which termination bytes hide from the other two.

use std::sync::LazyLock;

use beam::Level;
use cdc270::{BAND_BYTES, Byte, CONSOLES, Consoles, Input, SECTOR_BYTES, Stream, Until, font, status, unpack};

use super::{airliner, surface};

pub(super) type Point = [f64; 2];

pub(super) const LAYERS: [&str; 3] = ["Structure", "Fuel", "Controls"];
pub(super) static DRUM: LazyLock<Drum> = LazyLock::new(Drum::new);

const PICTURE_SECTORS: u8 = 10;
const PICTURE_BYTES: usize = PICTURE_SECTORS as usize * SECTOR_BYTES;
const CAPTION_SECTORS: u8 = 2;
const CAPTION_BYTES: usize = CAPTION_SECTORS as usize * SECTOR_BYTES;
/// The address in the ID bytes of lettering, which is no part's.
const NO_PART: u16 = 0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Scene {
    #[default]
    OneBand,
    TwoBands,
}

impl Scene {
    pub(super) const ALL: [Self; 2] = [Self::OneBand, Self::TwoBands];

    pub(super) fn other(self) -> Self {
        Self::ALL[1 - self as usize]
    }

    pub(super) fn first_band(self) -> u8 {
        self as u8
    }

    pub(super) fn last_band(self) -> u8 {
        2 * self as u8
    }

    /// The address in the ID bytes of its light button.
    fn button_address(self) -> u16 {
        1 + self as u16
    }
}

/// Something that can be picked.
pub(super) struct Part {
    pub name: String,
    pub lines: Vec<Vec<Point>>,
}

/// What a caption reports.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum News {
    Pick(Pick),
    Fault { name: &'static str, register: u16 },
}

/// What an ID read gave.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pick {
    /// The two ID bytes together.
    pub address: u16,
    position: [i32; 2],
}

impl Pick {
    pub(super) fn from_record(input: &Input) -> Option<Self> {
        let &[place, ids] = &input.words[..] else { return None };
        let address = unpack(&[ids]).into_iter().fold(0, |address, id| address << 8 | id);
        (input.end_of_record && address != NO_PART).then_some(Self { address, position: status::position(place) })
    }
}

pub(super) fn caption_sector(console: u8) -> u8 {
    PICTURE_SECTORS + CAPTION_SECTORS * (console - 1)
}

#[derive(Default)]
pub(super) struct Drum {
    /// From [`Self::FIRST_PART`] on.
    parts: Vec<Part>,
    airliner: Vec<u16>,
    /// Where each layer's termination byte is in `airliner`.
    terminations: [usize; LAYERS.len()],
    pub surface: [Vec<u16>; 2],
}

impl Drum {
    const FIRST_PART: u16 = 3;

    fn new() -> Self {
        let mut drum = Self::default();
        drum.draw_airliner();
        drum.draw_surface();
        drum
    }

    fn draw_airliner(&mut self) {
        let mut stream = heading(Scene::OneBand, "ONE BAND, THREE VIEWS");
        self.add_parts(airliner::outline(), &mut stream);
        for (layer, parts) in airliner::layers().into_iter().enumerate() {
            let label = [760.0, 1160.0 - 130.0 * layer as f64];
            stream.position(label).terminate(Consoles::ALL, Until::Reset);
            self.terminations[layer] = stream.len() - 1;
            stream.text(label, 68.0, &format!("{}  {}", layer + 3, LAYERS[layer])).id(&NO_PART.to_be_bytes());
            self.add_parts(parts, &mut stream);
        }
        self.airliner = padded(stream, PICTURE_BYTES);
    }

    fn draw_surface(&mut self) {
        let [along, across] = surface::curves();
        let mut stream = heading(Scene::TwoBands, "TWO BANDS, ONE PICTURE");
        for (row, line) in
            ["Each band ends with an", "assignment byte that", "names the other."].into_iter().enumerate()
        {
            stream.text([620.0, 1230.0 - 105.0 * row as f64], 56.0, line);
        }
        stream.id(&NO_PART.to_be_bytes());
        self.add_parts(along, &mut stream);
        stream.chain(Consoles::ALL, Scene::TwoBands.last_band());
        self.surface[0] = padded(stream, BAND_BYTES);

        let mut stream = stream_for(Scene::TwoBands);
        self.add_parts(across, &mut stream);
        self.surface[1] = padded(stream, PICTURE_BYTES);
    }

    fn add_parts(&mut self, parts: Vec<Part>, stream: &mut Stream) {
        for part in parts {
            draw_part(&part, Self::FIRST_PART + self.parts.len() as u16, stream);
            self.parts.push(part);
        }
    }

    /// Band 0, with each layer hidden from the consoles that are `blind` to it.
    pub(super) fn airliner(&self, blind: [Consoles; LAYERS.len()]) -> Vec<u16> {
        let mut bytes = self.airliner.clone();
        for (index, consoles) in self.terminations.into_iter().zip(blind) {
            let byte =
                if consoles.is_empty() { Byte::WAIT } else { Byte::Termination { consoles, until: Until::Reset } };
            bytes[index] = byte.encode();
        }
        bytes
    }

    /// The scene whose light button was picked, if one was.
    pub(super) fn button(&self, pick: Pick) -> Option<Scene> {
        Scene::ALL.into_iter().find(|scene| scene.button_address() == pick.address)
    }

    fn part(&self, pick: Pick) -> Option<&Part> {
        self.parts.get(usize::from(pick.address.checked_sub(Self::FIRST_PART)?))
    }

    /// A console's own sectors: its caption, and what it has picked drawn over again.
    pub(super) fn caption(&self, scene: Scene, console: u8, news: Option<News>) -> Vec<u16> {
        let mut stream = stream_for(scene);
        stream.terminate(Consoles::except(console), Until::Reset);
        let picked = match news {
            Some(News::Pick(pick)) => self.part(pick).map(|part| (pick, part)),
            _ => None,
        };
        let (title, detail) = match (picked, news, scene) {
            (Some((Pick { address, position: [x, y] }, part)), ..) => {
                let [high, low] = address.to_be_bytes();
                (part.name.clone(), format!("ID bytes {high:03o} {low:03o}, struck at {x}, {y}"))
            }
            (_, Some(News::Fault { name, register }), _) => {
                (name.into(), format!("Maintenance interrupts {register:04o}, now cleared"))
            }
            (.., Scene::OneBand) => (format!("Console {console}"), "Termination bytes hide the other views".into()),
            (.., Scene::TwoBands) => (format!("Console {console}"), "Two turns of the drum: 15 frames a second".into()),
        };
        stream.centred_text([0.0, -1530.0], 80.0, &title).centred_text([0.0, -1680.0], 56.0, &detail);
        stream.id(&NO_PART.to_be_bytes());
        if let Some((pick, part)) = picked {
            let pace = if scene == Scene::OneBand { 8.0 } else { 4.0 };
            draw_part(part, pick.address, stream.intensity(Level::Bright).pace(pace));
        }

        // Every console wakes at the reset byte, in time to be sent back to the first band.
        let ends_chain = scene == Scene::TwoBands && console == CONSOLES;
        let back = [Byte::Reset { x: 0, y: 0 }, Byte::Assignment { consoles: Consoles::ALL, band: scene.first_band() }];
        let tail = if ends_chain { &back[..] } else { &[] };
        let mut bytes = padded(stream, CAPTION_BYTES - tail.len());
        bytes.extend(tail.iter().map(|byte| byte.encode()));
        bytes
    }
}

/// A picture that is refreshed half as often needs twice the intensity.
fn stream_for(scene: Scene) -> Stream {
    let mut stream = Stream::new();
    stream.intensity(level_for(scene));
    stream
}

fn level_for(scene: Scene) -> Level {
    if scene == Scene::OneBand { Level::Normal } else { Level::Bright }
}

fn draw_part(part: &Part, address: u16, stream: &mut Stream) {
    for line in &part.lines {
        stream.polyline(line);
    }
    stream.id(&address.to_be_bytes());
}

/// The title and the light buttons.
fn heading(scene: Scene, title: &str) -> Stream {
    let mut stream = stream_for(scene);
    stream.centred_text([0.0, 1610.0], 84.0, title).id(&NO_PART.to_be_bytes());
    for (button, label) in Scene::ALL.into_iter().zip(["ONE BAND", "TWO BANDS"]) {
        let (left, right, bottom) = (-1400.0, -760.0, 1110.0 - 200.0 * f64::from(button as u8));
        let (top, height) = (bottom + 144.0, 60.0);
        stream.intensity(if button == scene { Level::Bright } else { Level::Dim });
        stream.rectangle([left, bottom], [right, top]).intensity(level_for(scene));
        stream.text([(left + right - font::width(label, height)) / 2.0, bottom + 42.0], height, label);
        // Faint lines, closer together than the pen's aperture is wide, let it see the whole button.
        stream.intensity(Level::Dim).pace(Stream::MAX_PACE);
        for y in (1..6).map(|row| bottom + 24.0 * f64::from(row)) {
            stream.line([left, y], [right, y]);
        }
        stream.pace(Stream::PACE).intensity(level_for(scene)).id(&button.button_address().to_be_bytes());
    }
    stream
}

fn padded(stream: Stream, length: usize) -> Vec<u16> {
    let mut bytes = stream.finish();
    assert!(bytes.len() <= length, "{} bytes do not fit in {length}", bytes.len());
    bytes.resize(length, 0);
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_caption_fits_its_sectors() {
        let is_curve = |part: &Part| part.name.starts_with("Band");
        for (address, part) in (Drum::FIRST_PART..).zip(&DRUM.parts) {
            let scene = if is_curve(part) { Scene::TwoBands } else { Scene::OneBand };
            let pick = Pick { address, position: [-1888, -1888] };
            assert_eq!(DRUM.caption(scene, CONSOLES, Some(News::Pick(pick))).len(), CAPTION_BYTES);
        }
    }

    #[test]
    fn the_surface_is_too_long_for_one_band() {
        let used = |bytes: &Vec<u16>| bytes.iter().rposition(|&byte| byte != 0).unwrap();
        assert!(DRUM.surface.iter().map(used).sum::<usize>() > BAND_BYTES);
    }
}
