//! The Digigraphic: a byte moves the beam one pace, so a picture costs by its length. What overflows a band at the
//! quickest pace goes on in further bands, each of which takes a turn of the drum.

use beam::Level;
use cdc270::{BAND_BYTES, BANDS, Byte, REVOLUTION, Stream, font};
use drawing::Text;
use kurbo::Point;

use super::{Face, Limits, System};
use crate::figure::{Figure, Label, Spot, spot};
use crate::fit;
use crate::source::{List, quote};

/// The first that fits is taken. A quicker beam gives less light, which the brighter level makes up for.
const PACES: [(u8, Level); 4] = [(12, Level::Normal), (18, Level::Normal), (30, Level::Bright), (48, Level::Bright)];
/// So many fit in a line of source.
const SPOTS_A_LINE: usize = 4;
const MOST_CHARACTERS: usize = 24;
/// The bytes of `CHAIN`, and one that ends the band dark.
const BAND_END: usize = 3;

pub(super) struct Drum;

/// One statement of the assembler.
#[derive(Clone, Copy)]
enum Statement<'a> {
    /// `LINE`; or `DRAW`, without the first spot, if the beam is there.
    Line(&'a [Spot]),
    Whole(&'a Figure),
}

impl Statement<'_> {
    /// Draws it on `stream` as the assembler will, and returns its operation and operands.
    fn draw(self, stream: &mut Stream) -> (&'static str, String) {
        let float = |spot: Spot| spot.map(f64::from);
        let written = match self {
            Self::Line(spots) => {
                let goes_on = stream.len() > 1 && stream.cursor() == float(spots[0]);
                stream.polyline(&spots.iter().copied().map(float).collect::<Vec<_>>());
                let pairs: Vec<String> =
                    spots[usize::from(goes_on)..].iter().map(|[x, y]| format!("{x},{y}")).collect();
                (if goes_on { "DRAW" } else { "LINE" }, pairs.join(", "))
            }
            Self::Whole(&Figure::Dot(at @ [x, y])) => {
                stream.dot(float(at));
                ("DOT", format!("{x},{y}"))
            }
            Self::Whole(&Figure::Circle { centre: centre @ [x, y], radius }) => {
                stream.circle(float(centre), radius.into());
                ("CIRCLE", format!("{x},{y},{radius}"))
            }
            Self::Whole(&Figure::Label(Label { at: at @ [x, y], height, angle, ref text })) => {
                stream.turned_text(float(at), height.into(), f64::from(angle).to_radians(), text);
                let angle = if angle == 0 { String::new() } else { format!(",ANGLE={angle}") };
                ("TEXT", format!("{x},{y},{height},{}{angle}", quote(text)))
            }
            Self::Whole(Figure::Line(spots)) => return Self::Line(spots).draw(stream),
        };
        stream.lift();
        written
    }
}

fn statements(figures: &[Figure]) -> impl Iterator<Item = Statement<'_>> {
    figures.iter().flat_map(|figure| match figure {
        Figure::Line(spots) => {
            let firsts = (0..spots.len() - 1).step_by(SPOTS_A_LINE - 1);
            firsts.map(|first| Statement::Line(&spots[first..spots.len().min(first + SPOTS_A_LINE)])).collect()
        }
        _ => vec![Statement::Whole(figure)],
    })
}

/// Begins a band, and returns the stream that follows its beam.
fn begin_band(list: &mut List, band: usize, (pace, level): (u8, Level)) -> Stream {
    list.gap();
    list.statement("BAND", band, 0);
    list.statement("PACE", pace, 0);
    list.statement("INTEN", if level == Level::Bright { "BRIGHT" } else { "NORMAL" }, 1);
    let mut stream = Stream::new();
    stream.pace(pace.into()).push(Byte::Intensity { beam: false, level });
    stream
}

/// The list at one pace, unless it takes more than `bands`. Its bytes include the unused ends of all bands but the last.
fn at_pace(figures: &[Figure], pace: (u8, Level), bands: usize) -> Option<List> {
    let (mut list, mut band) = (List::default(), 0);
    let mut stream = begin_band(&mut list, band, pace);
    for statement in statements(figures) {
        loop {
            let before = stream.len();
            let (operation, operands) = statement.draw(&mut stream);
            if stream.len() + BAND_END <= BAND_BYTES {
                list.statement(operation, operands, stream.len() - before);
                break;
            }
            band += 1;
            if band == bands {
                return None;
            }
            list.statement("CHAIN", band, BAND_BYTES - before);
            stream = begin_band(&mut list, band, pace);
        }
    }
    if band > 0 {
        list.statement("CHAIN", 0, 2);
    }
    Some(list)
}

impl System for Drum {
    fn limits(&self) -> Limits {
        let (bytes, refresh_rate) = (usize::from(BANDS) * BAND_BYTES, REVOLUTION.as_seconds().recip().round());
        Limits { face: Face::Round, bytes, refresh_rate, has_circles: true }
    }

    fn label(&self, text: &Text) -> Option<Label> {
        let degrees = text.angle.to_degrees().rem_euclid(360.0);
        let (height, angle) = (text.height.floor() as i32, degrees.round() as i32 % 360);
        // The assembler would take a curly quote for the end of the text.
        let has = |character: char| font::has(character) && !"‘’“”".contains(character) && !character.is_control();
        let short = quote(&text.text).chars().count() <= MOST_CHARACTERS + 2;
        let plain = (degrees - degrees.round()).abs() < 0.05 && height > 0 && short && text.text.chars().all(has);
        let at = spot(fit::lettering(text, font::width(&text.text, height.into())) * Point::ZERO);
        plain.then(|| Label { at, height, angle, text: text.text.clone() })
    }

    fn least_bytes(&self, figure: &Figure) -> f64 {
        1.0 + figure.length() / Stream::MAX_PACE
    }

    fn encode(&self, figures: &[Figure]) -> List {
        let in_one_band = PACES.iter().find_map(|&pace| at_pace(figures, pace, 1));
        let chained = || at_pace(figures, PACES[PACES.len() - 1], BANDS.into());
        in_one_band.or_else(chained).unwrap_or(List { text: String::new(), bytes: usize::MAX })
    }

    fn refresh_rate(&self, list: &List) -> Result<f64, String> {
        Ok(self.limits().refresh_rate / list.bytes.div_ceil(BAND_BYTES) as f64)
    }
}
