//! The keys' names on the link.

use ta22::{Charset, Key, Selection};

const NAMED: [(&str, Key); 11] = [
    ("START1", Key::Start1),
    ("START2", Key::Start2),
    ("CORRECT", Key::Correct),
    ("SELECT_A", Key::Select(Selection::A)),
    ("SELECT_B", Key::Select(Selection::B)),
    ("SELECT_C", Key::Select(Selection::C)),
    ("SELECT_D", Key::Select(Selection::D)),
    ("SELECT_E", Key::Select(Selection::E)),
    ("SELECT_F", Key::Select(Selection::F)),
    ("OO", Key::DoubleZero),
    ("REPEAT", Key::Repeat),
];

/// The screen's ◇ and ‰ lie beyond the keyboard's seven bits.
pub(super) fn parse(name: &str, charset: Charset) -> Option<Key> {
    match name.parse() {
        Ok(character) => charset.code(character).filter(u8::is_ascii).map(Key::Character),
        Err(_) => NAMED.iter().find(|known| known.0.eq_ignore_ascii_case(name)).map(|known| known.1),
    }
}

pub(super) fn name(key: Key, charset: Charset) -> String {
    match key {
        Key::Character(code) => charset.character(code).into(),
        _ => NAMED.iter().filter(|known| known.1 == key).map(|known| known.0).collect(),
    }
}
