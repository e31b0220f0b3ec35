//! Input on the screen: what each key does to a waiting PUT.

use std::collections::BTreeMap;

use crate::memory::Memory;
use crate::screen::Entry;
use crate::{Area, Cell, Key, Place, Screen, Selection, Space, Status};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Put {
    pub(crate) status: Status,
    area: Area,
    /// Assumed: `r` chooses the memory in which the characters are filed, at the image memory's addresses, since the
    /// communication area has no such bit of its own.
    space: Space,
    /// Where the field begins in the image memory.
    start: usize,
    capacity: usize,
    /// How far the cursor is from the start. It stands one past a full field.
    at: usize,
    /// What the image memory and the main memory held at each offset that has been typed over.
    overwritten: BTreeMap<usize, (u8, Entry)>,
    counter: u32,
}

impl Put {
    pub(crate) fn new(area: Area, space: Space, start: usize, capacity: usize, counter: u32) -> Self {
        let status = Status { busy: true, ..Status::default() };
        Self { status, area, space, start, capacity, at: 0, overwritten: BTreeMap::new(), counter }
    }

    /// Assumed: after the image's last place the cursor has nowhere to go, and stays on it.
    pub(crate) fn cursor(&self) -> Place {
        self.area.place(self.start + self.shown_at())
    }

    fn shown_at(&self) -> usize {
        self.at.min(self.area.size() - 1 - self.start)
    }

    /// With `past_the_end`, the cursor keys count from one past a full image, where the cursor is not.
    pub(crate) fn key(&mut self, key: Key, memory: &mut Memory, screen: &mut Screen, past_the_end: bool) {
        let image = &mut memory.all_mut(self.space)[self.area.image.into()..];
        match key {
            Key::Start1 | Key::Start2 => {
                self.status.marker1 = key == Key::Start1;
                self.status.busy = false;
            }
            Key::Correct => self.correct(image, screen),
            // The input is over, and wants only its start key.
            _ if self.status.marker2 => {}
            Key::Character(code) if self.at < self.length() => {
                let offset = self.start + self.at;
                let byte = std::mem::replace(&mut image[offset], code);
                let entry = screen.write(self.area.place(offset), Entry::text(code, self.counter));
                screen.set_typed_over(self.area.place(offset), true);
                self.overwritten.entry(offset).or_insert((byte, entry));
                self.move_to(self.at + 1);
                self.status.marker2 = self.at == self.length() && self.at < self.capacity;
            }
            Key::Select(key) if self.area.cursor_keys.allow(key) => {
                self.select(key, if past_the_end { self.at } else { self.shown_at() }, screen);
            }
            _ => {}
        }
    }

    /// The keys that take away the character before the cursor, and close up the words after it.
    pub(crate) fn keys_to_rub_out(&self, screen: &Screen) -> Vec<Key> {
        const LEFT: Key = Key::Select(Selection::A);
        const BLANK: Key = Key::Character(b' ');
        if !self.area.cursor_keys.left || self.status.marker2 {
            return Vec::new();
        }
        if self.at == 0 {
            // In a field that has not been touched, the user can only mean what it came with.
            return if self.status.auxiliary1 == 0 { vec![BLANK, LEFT] } else { Vec::new() };
        }
        let shown: Vec<_> = screen.main_memory().map(Cell::code).collect();
        let code_at = |at: usize| shown[self.area.place(self.start + at).index()];
        let end_of_image = self.area.size() - self.start;
        // The cursor stands on the character that is meant, and reaches it afresh only from the one before.
        if self.at == end_of_image {
            let Some(before) = self.at.checked_sub(2) else { return vec![Key::Correct] };
            let before = Key::Character(code_at(before));
            return vec![LEFT, before, BLANK, LEFT, before];
        }
        let rest: Vec<_> = (self.at..self.length()).map(code_at).collect();
        // Blanks, or a form's dotted line.
        let is_filler = |(index, code): (usize, &u8)| {
            !code.is_ascii()
                || (b" _.".contains(code) && rest.get(index + 1).map_or(*code == b' ', |next| next == code))
        };
        let words = &rest[..rest.iter().enumerate().position(is_filler).unwrap_or(rest.len())];
        let typed = words.iter().map(|&code| Key::Character(code)).chain([BLANK]);
        let back = words.len() + usize::from(self.at + words.len() < end_of_image);
        [LEFT].into_iter().chain(typed).chain(std::iter::repeat_n(LEFT, back)).collect()
    }

    /// How many places of the field lie in the image memory.
    fn length(&self) -> usize {
        self.capacity.min(self.area.size() - self.start)
    }

    fn move_to(&mut self, at: usize) {
        self.at = at;
        self.status.auxiliary1 = self.status.auxiliary1.max(at as u16);
    }

    /// Assumed: the characters typed are "replaced" by those that they covered, so that a form keeps its dotted lines.
    fn correct(&mut self, image: &mut [u8], screen: &mut Screen) {
        for (&offset, &(byte, entry)) in &self.overwritten {
            image[offset] = byte;
            screen.write(self.area.place(offset), entry);
            screen.set_typed_over(self.area.place(offset), false);
        }
        *self = Self::new(self.area, self.space, self.start, self.capacity, self.counter);
    }

    fn select(&mut self, key: Selection, from: usize, screen: &mut Screen) {
        let target = match key {
            Selection::A => from.checked_sub(1),
            Selection::B => Some(from + 1),
            Selection::C => from.checked_sub(self.area.width()),
            Selection::D => Some(from + self.area.width()),
            Selection::E => Some(0),
            // Assumed: Screen Clear leaves the system line and the cursor alone.
            Selection::F => {
                screen.clear_picture();
                None
            }
        };
        self.status.marker3 |= matches!(key, Selection::E | Selection::F);
        if let Some(target) = target.filter(|&target| target < self.length()) {
            self.move_to(target);
        }
    }
}
