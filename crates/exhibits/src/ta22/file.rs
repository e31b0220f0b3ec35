//! The invoice's work, as it is saved. The sums are left out, since they follow from the rest.

use serde::{Deserialize, Serialize};
use ta22::{LINES, POSITIONS};

use super::form::{self, Field, Form};
use crate::work_file::WorkFile;

/// Each field's text, with the character of ASCII for each of the display's codes.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct InvoiceFile {
    number: String,
    name: String,
    address: String,
    /// A quantity, an article and a price for each line.
    items: [[String; 3]; 4],
    vat: String,
    note: String,
    /// The field that is being asked for, counting from the name; after the note, whether to book it.
    #[serde(default)]
    at: usize,
}

/// In the order of [`InvoiceFile::texts`].
fn fields() -> impl Iterator<Item = Field> {
    let items = form::ITEM_LINES.flat_map(form::item);
    [form::NAME, form::ADDRESS].into_iter().chain(items).chain([form::VAT, form::NOTE, form::NUMBER])
}

impl InvoiceFile {
    pub(super) fn of(form: &Form, at: Option<Field>) -> Self {
        let shown = |&code: &u8| if (b' '..=0x7F).contains(&code) { char::from(code) } else { ' ' };
        let text = |field: Field| match form.read(field) {
            // Only another host can have put a number there that is none.
            _ if field.kind != form::Kind::Text && form.number(field).is_none() => String::new(),
            codes => codes.iter().map(shown).collect(),
        };
        Self {
            number: text(form::NUMBER),
            name: text(form::NAME),
            address: text(form::ADDRESS),
            items: std::array::from_fn(|index| form::item(form::ITEM_LINES.start + index as u8).map(text)),
            vat: text(form::VAT),
            note: text(form::NOTE),
            at: fields().position(|field| field == at.unwrap_or(form::NUMBER)).unwrap_or(0),
        }
    }

    fn texts(&self) -> impl Iterator<Item = &String> {
        let items = self.items.iter().flatten();
        [&self.name, &self.address].into_iter().chain(items).chain([&self.vat, &self.note, &self.number])
    }

    /// Writes it on a form, and gives the field to ask for, if any is left.
    pub(super) fn fill_in(&self, form: &mut Form) -> Option<Field> {
        fields().zip(self.texts()).for_each(|(field, text)| _ = form.enter(field, text.as_bytes()));
        fields().nth(self.at).filter(|&field| field != form::NUMBER)
    }
}

impl WorkFile for InvoiceFile {
    const EXHIBIT: &str = "invoice";

    fn checked(self) -> Result<Self, String> {
        let mut form = Form(vec![b' '; LINES * POSITIONS]);
        for (field, text) in fields().zip(self.texts()) {
            let (line, size) = (field.first.line, field.size());
            if text.len() > size || !text.bytes().all(|code| (b' '..=0x7F).contains(&code)) {
                return Err(format!("{text:?}, on line {line} of the form, is not at most {size} characters of ASCII"));
            }
            if !form.enter(field, text.as_bytes()) {
                return Err(format!("{text:?}, on line {line} of the form, is not a number that its field takes"));
            }
        }
        Ok(self)
    }
}
