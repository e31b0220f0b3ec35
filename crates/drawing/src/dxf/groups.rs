//! A file's group codes and values, as text or binary, gathered into records.

use std::borrow::Cow;
use std::fmt;

pub(crate) const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

pub(super) type Xyz = [f64; 3];

#[derive(Clone, Copy)]
pub(super) enum Place {
    Line(usize),
    Byte(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(line) => write!(out, "line {line}"),
            Self::Byte(byte) => write!(out, "byte {byte}"),
        }
    }
}

pub(super) struct Group<'a> {
    pub(super) code: i16,
    pub(super) text: Cow<'a, str>,
    /// Not a number, if the value is none.
    pub(super) number: f64,
}

/// How a value is held in a binary file.
#[derive(PartialEq)]
enum Kind {
    Text,
    Bytes,
    Double,
    /// Of so many bytes.
    Integer(usize),
}

impl Kind {
    fn of(code: i16) -> Self {
        match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => Self::Double,
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => Self::Integer(2),
            90..=99 | 420..=429 | 440..=459 | 1071 => Self::Integer(4),
            160..=169 => Self::Integer(8),
            290..=299 => Self::Integer(1),
            310..=319 | 1004 => Self::Bytes,
            _ => Self::Text,
        }
    }
}

impl Group<'_> {
    /// Whether it should be a number that places something, and is none.
    pub(super) fn is_damaged(&self) -> bool {
        matches!(self.code, 10..=65 | 67 | 70..=76 | 90 | 210..=230 | 370) && !self.number.is_finite()
    }
}

pub(super) fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

pub(super) fn of_text(text: &str) -> impl Iterator<Item = Result<(Group<'_>, Place), String>> {
    let mut lines = text.lines().zip(1..).skip_while(|(line, _)| line.trim().is_empty());
    std::iter::from_fn(move || {
        let ((code, line), (value, _)) = (lines.next()?, lines.next()?);
        let Ok(code) = code.trim().parse() else {
            return Some(Err(format!("line {line}: expected a group code, found {:?}", excerpt(code))));
        };
        let number = if Kind::of(code) == Kind::Text { None } else { value.trim().parse().ok() };
        Some(Ok((Group { code, text: value.into(), number: number.unwrap_or(f64::NAN) }, Place::Line(line + 1))))
    })
}

pub(super) fn of_binary(file: &[u8]) -> impl Iterator<Item = Result<(Group<'_>, Place), String>> {
    let mut rest = &file[BINARY_MARK.len()..];
    let (wide_codes, mut page, mut is_page_next) = (rest.get(1) == Some(&0), String::new(), false);
    std::iter::from_fn(move || {
        let place = Place::Byte(file.len() - rest.len());
        let code = match rest.split_off_first()? {
            &low if wide_codes => i16::from_le_bytes([low, *rest.split_off_first()?]),
            255 => i16::from_le_bytes(rest.split_off(..2)?.try_into().ok()?),
            &code => code.into(),
        };
        let (mut text, mut number) = (Cow::from(""), f64::NAN);
        match Kind::of(code) {
            _ if !(0..=1071).contains(&code) => return Some(Err(format!("{place}: {code} is not a group code"))),
            Kind::Double => number = f64::from_le_bytes(rest.split_off(..8)?.try_into().ok()?),
            Kind::Integer(size) => {
                let (high, low) = rest.split_off(..size)?.split_last()?;
                number =
                    low.iter().rev().fold(f64::from(high.cast_signed()), |sum, &byte| sum * 256.0 + f64::from(byte));
            }
            Kind::Bytes => drop(rest.split_off_first().and_then(|&length| rest.split_off(..length.into()))?),
            Kind::Text => {
                let length = rest.iter().position(|&byte| byte == 0)?;
                let bytes = &rest.split_off(..=length)?[..length];
                let in_page = || text::decode_in(&page, bytes).or_else(|| text::decode(bytes).ok()).unwrap_or_default();
                text = str::from_utf8(bytes).map_or_else(|_| in_page().into(), Cow::from);
                if std::mem::replace(&mut is_page_next, text == "$DWGCODEPAGE") {
                    page = text.to_string();
                }
            }
        }
        Some(Ok((Group { code, text, number }, place)))
    })
}

/// Some of a record's groups. Of two with one code, the first is meant.
#[derive(Clone, Copy)]
pub(super) struct Groups<'a>(pub(super) &'a [Group<'a>]);

impl<'a> Groups<'a> {
    pub(super) fn all(self, code: i16) -> impl Iterator<Item = &'a Group<'a>> {
        self.0.iter().filter(move |group| group.code == code)
    }

    pub(super) fn numbers(self, code: i16) -> impl Iterator<Item = f64> {
        self.all(code).map(|group| group.number).filter(|number| number.is_finite())
    }

    pub(super) fn get(self, code: i16) -> Option<f64> {
        self.numbers(code).next()
    }

    /// 0 if it is absent.
    pub(super) fn number(self, code: i16) -> f64 {
        self.get(code).unwrap_or(0.0)
    }

    pub(super) fn integer(self, code: i16) -> i32 {
        self.number(code) as i32
    }

    /// Empty if it is absent.
    pub(super) fn name(self, code: i16) -> &'a str {
        self.all(code).next().map_or("", |group| group.text.trim())
    }

    /// The point whose x has this code.
    pub(super) fn point(self, code: i16) -> Xyz {
        [0, 10, 20].map(|axis| self.number(code + axis))
    }

    /// The same, unless it is absent or zero.
    pub(super) fn direction(self, code: i16) -> Option<Xyz> {
        Some(self.point(code)).filter(|it| *it != [0.0; 3])
    }

    /// The runs that each begin with this code.
    pub(super) fn runs(self, code: i16) -> impl Iterator<Item = Self> {
        self.0.chunk_by(move |_, next| next.code != code).filter(move |run| run[0].code == code).map(Self)
    }

    pub(super) fn points(self, code: i16) -> impl Iterator<Item = Xyz> {
        self.runs(code).map(move |run| Self(&run.0[..run.0.len().min(3)]).point(code))
    }

    /// Those before the first with this code, and those from it on.
    pub(super) fn split(self, code: i16) -> (Self, Self) {
        let (before, after) =
            self.0.split_at(self.0.iter().position(|group| group.code == code).unwrap_or(self.0.len()));
        (Self(before), Self(after))
    }
}
