//! What the alphameric keyboard does to the buffer, as regeneration passes the cursor.

use crate::buffer::{Buffer, offset};
use crate::charset::{NEW_LINE, NULL, SPACE};
use crate::display::Display;
use crate::{BUFFER_BYTES, Key, Sense};

/// JUMP's search for an unprotected area, which follows the buffer program wherever it leads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Search {
    /// Where the cursor is meanwhile.
    from: u16,
    /// How many cycles have begun since.
    cycles: u8,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Editor {
    /// The first byte of the character area that is being drawn.
    pub(crate) area: u16,
    /// The first cursor after GSRT is the keyboard's, and it has been passed.
    cursor_passed: bool,
    /// This cycle has run from its GSRT without being stopped.
    pub(crate) unbroken: bool,
    pub(crate) search: Option<Search>,
}

impl Editor {
    /// Whether JUMP has been through a whole cycle in vain.
    pub(crate) fn searches_endlessly(&self) -> bool {
        self.search.is_some_and(|search| search.cycles >= 2)
    }
}

/// The next position of the area, over any New Lines.
fn position_after(buffer: &Buffer, address: u16) -> Option<u16> {
    let mut rest = (1..BUFFER_BYTES).map(|n| offset(address, n as i16)).take_while(|&at| !buffer.starts_order(at));
    rest.find(|&at| buffer.byte(at) != NEW_LINE)
}

/// The position before, over any New Lines, in the area that begins at `area`.
fn position_before(buffer: &Buffer, address: u16, area: u16) -> Option<u16> {
    let earlier = offset(address.wrapping_sub(area), 0).cast_signed();
    (1..=earlier).map(|n| offset(address, -n)).find(|&at| buffer.byte(at) != NEW_LINE)
}

/// The keys that take away the character before the cursor, and close up the words after it.
fn keys_to_rub_out(buffer: &Buffer, cursor: u16, area: u16) -> Vec<Key> {
    const LINE: usize = 74;
    let is_blank = |at: u16| matches!(buffer.byte(at), SPACE | NULL);
    // The cursor stays under the last character of a full area.
    if position_after(buffer, cursor).is_none() && !is_blank(cursor) {
        return vec![Key::Character(SPACE)];
    }
    if position_before(buffer, cursor, area).is_none() {
        return Vec::new();
    }
    let next = |at: u16| position_after(buffer, at).filter(|&next| next == offset(at, 1));
    let words: Vec<u16> = std::iter::successors(Some(cursor), |&at| next(at))
        .take(LINE)
        .take_while(|&at| !is_blank(at) || next(at).is_some_and(|next| !is_blank(next)))
        .collect();
    let ends_area = words.last().is_some_and(|&last| position_after(buffer, last).is_none());
    let typed = words.iter().map(|&at| buffer.byte(at)).chain([SPACE]).map(Key::Character);
    let back = std::iter::repeat_n(Key::Backspace, words.len() + usize::from(!ends_area));
    [Key::Backspace].into_iter().chain(typed).chain(back).collect()
}

fn move_cursor(buffer: &mut Buffer, from: u16, to: Option<u16>) {
    buffer.remove_cursor(from);
    buffer.insert_cursor(to.unwrap_or(from));
}

impl Display {
    /// GSRT has passed: the keyboards are interrogated, and the look-out for the cursor begins again.
    pub(crate) fn interrogate_at_timer_order(&mut self, buffer: &Buffer) {
        let editor = &mut self.editor;
        editor.search = editor.search.filter(|search| buffer.has_cursor(search.from));
        if editor.unbroken {
            match &mut editor.search {
                Some(search) => search.cycles = search.cycles.saturating_add(1),
                None => self.keys.refuse(),
            }
        }
        (editor.cursor_passed, editor.unbroken) = (false, true);
        self.keys.interrogate(self.overlay);
    }

    /// The timer has restarted itself while regeneration is stopped.
    pub(crate) fn interrogate_while_stopped(&mut self, buffer: &Buffer) {
        if !buffer.has_any_cursor() {
            self.keys.refuse();
        }
        self.keys.unlock_if_waiting_in_vain();
        self.keys.interrogate(self.overlay);
    }

    /// Regeneration has come to the character at `address`. An error is the check that stops it.
    pub(crate) fn edit(&mut self, buffer: &mut Buffer, address: u16, protected: bool) -> Result<(), Sense> {
        if let Some(search) = self.editor.search {
            if address == self.editor.area && !protected {
                let first =
                    if buffer.byte(address) == NEW_LINE { position_after(buffer, address) } else { Some(address) };
                // The host may have taken the cursor away meanwhile.
                if buffer.has_cursor(search.from) {
                    move_cursor(buffer, search.from, first);
                }
                self.end_search();
            }
            return Ok(());
        }
        if !buffer.has_cursor(address) || std::mem::replace(&mut self.editor.cursor_passed, true) {
            return Ok(());
        }
        let Some(key) = self.keys.at_cursor else { return Ok(()) };
        let to = match (key, key.code()) {
            (Key::Jump, _) => {
                self.editor.search = Some(Search { from: address, cycles: 0 });
                return Ok(());
            }
            (_, Some(_)) if protected => return Ok(()),
            (_, Some(code)) => {
                self.faults.on_input().inspect_err(|_| self.keys.release())?;
                buffer.write(address, code);
                position_after(buffer, address)
            }
            (Key::Rubout, _) if protected => None,
            (Key::Rubout, _) => {
                self.keys.type_first(keys_to_rub_out(buffer, address, self.editor.area));
                None
            }
            (Key::Backspace, _) => position_before(buffer, address, self.editor.area),
            _ => position_after(buffer, address),
        };
        move_cursor(buffer, address, to);
        self.keys.release();
        Ok(())
    }

    pub(crate) fn end_search(&mut self) {
        if self.editor.search.take().is_some() && self.keys.at_cursor == Some(Key::Jump) {
            self.keys.release();
        }
    }
}
