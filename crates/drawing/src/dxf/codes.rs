//! The codes inside texts: for characters, and for MTEXT's formatting.

use std::str::Chars;

use crate::outline::{self, DECORATED};
use crate::{Anchor, Warnings};

const UNKNOWN: &str = "unknown codes left in texts as they are";

/// The character that `text` begins with a code for, and the code's length.
fn character(text: &str) -> Option<(char, usize)> {
    let hex = |digits: &str| u32::from_str_radix(digits, 16).ok();
    let unit = |text: &str| hex(text.strip_prefix("\\U+").or(text.strip_prefix("\\u+"))?.get(..4)?);
    if let Some(high) = unit(text) {
        let pair = || char::decode_utf16([high as u16, unit(&text[7..])? as u16]).next()?.ok().map(|it| (it, 14));
        return char::from_u32(high).map(|it| (it, 7)).or_else(pair);
    }
    let (page, code) = text.strip_prefix("\\M+")?.get(..5)?.split_at_checked(1)?;
    let page =
        ["ANSI_932", "ANSI_950", "ANSI_949", "JOHAB", "ANSI_936"].get(page.parse::<usize>().ok()?.checked_sub(1)?)?;
    Some((text::decode_in(page, &(hex(code)? as u16).to_be_bytes())?.chars().next()?, 8))
}

/// The same for a `%%` code. Some of those stand for no character.
fn symbol(text: &str, warnings: &mut Warnings) -> Option<(Option<char>, usize)> {
    let code = text.strip_prefix("%%")?;
    let digits = code.bytes().take(3).take_while(u8::is_ascii_digit).count();
    Some(match code.bytes().next()?.to_ascii_lowercase() {
        b'd' => (Some('°'), 3),
        b'p' => (Some('±'), 3),
        b'c' => (Some('Ø'), 3),
        b'%' => (Some('%'), 3),
        b'u' | b'o' | b'k' => {
            warnings.count(DECORATED);
            (None, 3)
        }
        // The first fonts had these three just after ASCII.
        _ if digits > 0 => match code[..digits].parse().ok()? {
            number @ 127..=129 => (['°', '±', 'Ø'].get(number as usize - 127).copied(), 5),
            number => (char::from_u32(number), 2 + digits),
        },
        _ => {
            warnings.count(UNKNOWN);
            return None;
        }
    })
}

fn replace(mut text: &str, mut code: impl FnMut(&str) -> Option<(Option<char>, usize)>) -> String {
    let mut plain = String::new();
    while let Some(first) = text.chars().next() {
        let (character, length) = code(text).unwrap_or((Some(first), first.len_utf8()));
        plain.extend(character);
        text = &text[length..];
    }
    plain
}

/// A name, with its `\U+` and `\M+` codes replaced.
pub(super) fn characters(name: &str) -> String {
    replace(name, |text| character(text).map(|(character, length)| (Some(character), length)))
}

/// A line of text, with all its codes for characters replaced.
pub(super) fn symbols(text: &str, warnings: &mut Warnings) -> String {
    replace(text, |text| match (text.as_bytes(), character(text)) {
        (_, Some((character, length))) => Some((Some(character), length)),
        ([b'^', b' ', ..], _) => Some((Some('^'), 2)),
        ([b'^', b'I' | b'J' | b'M', ..], _) => Some((Some(' '), 2)),
        ([b'\\', b'U' | b'M', b'+', ..], _) => {
            warnings.count(UNKNOWN);
            None
        }
        _ => symbol(text, warnings),
    })
}

/// A paragraph of MTEXT, as it begins.
#[derive(Clone, Default)]
pub(super) struct Paragraph {
    pub(super) words: String,
    pub(super) height: f64,
    /// If it has its own.
    pub(super) alignment: Option<Anchor>,
    pub(super) begins_column: bool,
}

/// Takes a code's argument off `rest`. A number needs no semicolon after it.
fn argument<'a>(rest: &mut Chars<'a>, code: char) -> &'a str {
    let is_number = "ACcHWQT".contains(code);
    let ends = |it: char| it == ';' || (is_number && !it.is_ascii_digit() && !".-+xX".contains(it));
    let (argument, after) = rest.as_str().split_at(rest.as_str().find(ends).unwrap_or(rest.as_str().len()));
    *rest = after.strip_prefix(';').unwrap_or(after).chars();
    argument
}

/// A fraction, a tolerance, or a raised or lowered piece, on one level and apart from any figures beside it.
fn unstacked(stack: &str, before: &str, after: &str) -> String {
    let Some((above, below)) = stack.split_once(['#', '/', '^']) else { return stack.into() };
    let gap = |is_needed| if is_needed { " " } else { "" };
    let is_figure = |it: char| it.is_ascii_digit();
    let own = match (above.trim(), below.trim()) {
        (above, "") => ["^", above].concat(),
        ("", below) => ["_", below].concat(),
        (above, below) => [gap(before.ends_with(is_figure)), above, "/", below].concat(),
    };
    own + gap(after.trim_start_matches('}').starts_with(is_figure))
}

/// In these fonts a letter stands for some other sign.
pub(super) fn count_symbol_font(font: &str, warnings: &mut Warnings) {
    let font = font.to_ascii_lowercase();
    if ["gdt", "symbol", "wingding", "webding", "greek", "symath", "symap"].iter().any(|name| font.contains(name)) {
        warnings.count("texts in a font of signs, drawn as plain letters");
    }
}

pub(super) fn paragraphs(text: &str, mut height: f64, warnings: &mut Warnings) -> Vec<Paragraph> {
    let (mut all, mut open, mut outer) = (Vec::new(), Paragraph { height, ..Paragraph::default() }, Vec::new());
    let text = text.replace("^J", "\\P");
    let (mut rest, mut is_blank) = (text.chars(), true);
    while let Some(character) = rest.next() {
        is_blank &= open.words.is_empty();
        open.height = if is_blank && character != '}' { height } else { open.height };
        let code = if character == '\\' { rest.next() } else { None };
        let argument = code.filter(|&code| "ACcFfHpQSTW".contains(code)).map_or("", |code| argument(&mut rest, code));
        let number = argument.trim_end_matches(['x', 'X']).parse::<f64>().ok();
        match (character, code) {
            ('{', _) => outer.push(height),
            ('}', _) => height = outer.pop().unwrap_or(height),
            (_, Some(code @ ('P' | 'N' | 'X'))) => {
                let next = Paragraph { words: String::new(), height, begins_column: code == 'N', ..open };
                all.push(std::mem::replace(&mut open, next));
                is_blank = true;
            }
            (_, Some('~')) => open.words.push('\u{a0}'),
            (_, Some('L' | 'O' | 'K')) => warnings.count(DECORATED),
            (_, Some('S')) => open.words += &unstacked(argument, &open.words, rest.as_str()),
            (_, Some('H')) => {
                let size = number.map(|size| size.abs() * if argument.ends_with(['x', 'X']) { height } else { 1.0 });
                height = size.filter(|size| size.is_normal()).unwrap_or(height);
            }
            (_, Some(code @ ('W' | 'Q' | 'T'))) => {
                if number.is_some_and(|it| (it - if code == 'Q' { 0.0 } else { 1.0 }).abs() > 0.02) {
                    warnings.count(outline::STRETCHED);
                }
            }
            (_, Some('p')) => match argument.split_once('q').and_then(|(_, kind)| kind.chars().next()) {
                Some('c') => open.alignment = Some(Anchor::Middle),
                Some('r') => open.alignment = Some(Anchor::End),
                Some(kind) => open.alignment = (kind != '*').then_some(Anchor::Start),
                None => {}
            },
            (_, Some('F' | 'f')) => count_symbol_font(argument, warnings),
            (_, Some('A' | 'C' | 'c' | 'l' | 'o' | 'k')) => {}
            (_, Some(plain @ ('{' | '}'))) => open.words.push(plain),
            (_, Some('\\')) => open.words += "\\U+005C",
            (_, Some(code)) => {
                if !matches!(code, 'U' | 'M') {
                    warnings.count(UNKNOWN);
                }
                open.words.extend(['\\', code]);
            }
            (character, None) => open.words.push(character),
        }
    }
    all.push(open);
    all.into_iter().map(|it| Paragraph { words: symbols(&it.words, warnings), ..it }).collect()
}
