//! The invoice as it stands in the image memory: where its fields are, and its arithmetic.

use std::ops::Range;

use ta22::{POSITIONS, Place};

/// What an empty place of a field shows.
const RULE: u8 = b'_';
/// What the image memory of an entry has where no key has been struck. No key gives it.
pub(super) const UNTYPED: u8 = 0;
pub(super) const ITEM_LINES: Range<u8> = 5..9;
/// In pfennigs. A line's amount then always fits its column.
const DEAREST: u64 = 999_999;

/// What a field takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Text,
    Whole,
    Money,
}

/// A rectangle of the form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Field {
    pub(super) first: Place,
    pub(super) last: Place,
    pub(super) kind: Kind,
    /// The label of its question in the source.
    pub(super) prompt: &'static str,
}

const fn field(line: u8, first: u8, last: u8, kind: Kind, prompt: &'static str) -> Field {
    Field { first: Place::new(line, first), last: Place::new(line, last), kind, prompt }
}

const fn sum(line: u8, first: u8) -> Field {
    field(line, first, POSITIONS as u8, Kind::Money, "")
}

/// A line's quantity, article and price.
pub(super) const fn item(line: u8) -> [Field; 3] {
    [
        field(line, 1, 3, Kind::Whole, "QUANTITY"),
        field(line, 5, 21, Kind::Text, "ARTICLE"),
        field(line, 23, 29, Kind::Money, "PRICE"),
    ]
}

pub(super) const NAME: Field = field(2, 4, 40, Kind::Text, "NAME");
pub(super) const ADDRESS: Field = field(3, 4, 40, Kind::Text, "ADDRESS");
pub(super) const VAT: Field = field(10, 26, 27, Kind::Whole, "VAT");
pub(super) const NOTE: Field = Field { last: Place::new(11, 19), ..field(9, 6, 19, Kind::Text, "NOTE") };
pub(super) const NUMBER: Field = field(1, 37, 40, Kind::Whole, "");

impl Field {
    pub(super) fn size(self) -> usize {
        self.offsets().count()
    }

    /// Where it is typed. A number has a place to spare, since the card drops keys past the last without a word.
    pub(super) fn window(self) -> Self {
        let spare = u8::from(self.kind != Kind::Text);
        Self { last: Place::new(self.last.line, self.last.position + spare), ..self }
    }

    fn offsets(self) -> impl Iterator<Item = usize> {
        let offset = |line: u8, position: u8| usize::from(line - 1) * POSITIONS + usize::from(position - 1);
        let line = move |line| offset(line, self.first.position)..=offset(line, self.last.position);
        (self.first.line..=self.last.line).flat_map(line)
    }

    /// A whole number, or pfennigs. Marks may have a point or a comma after them.
    fn value(self, text: &[u8]) -> Option<u64> {
        let text = str::from_utf8(text).ok()?.trim();
        let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?;
        if self.kind == Kind::Whole {
            return digits(text);
        }
        let (marks, pfennigs) = text.split_once(['.', ',']).unwrap_or((text, ""));
        let has_digits = !marks.is_empty() || !pfennigs.is_empty();
        digits(&format!("{marks}{pfennigs:0<2}")).filter(|&value| has_digits && pfennigs.len() <= 2 && value <= DEAREST)
    }
}

/// The 11 lines of the form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Form(pub(super) Vec<u8>);

impl Form {
    /// What a field's window shows once `typed` has been typed in it. Typing in its first place replaces all of it.
    pub(super) fn overtyped(&self, field: Field, typed: &[u8]) -> Vec<u8> {
        let old = if typed[0] == UNTYPED { self.read(field) } else { Vec::new() };
        let shown = |(index, &code)| if code == UNTYPED { *old.get(index).unwrap_or(&b' ') } else { code };
        typed.iter().enumerate().map(shown).collect()
    }

    /// Takes what [`Self::overtyped`] shows, unless it should be a number that fits and is none.
    pub(super) fn accept_typed(&mut self, field: Field, typed: &[u8]) -> bool {
        let shown = self.overtyped(field, typed);
        trim(&shown).len() <= field.size() && self.enter(field, &shown)
    }

    /// Takes out the item whose quantity is `field`, if that is empty, and moves those below it up.
    pub(super) fn remove_if_emptied(&mut self, field: Field) {
        let line = field.first.line;
        if ITEM_LINES.contains(&line) && field == item(line)[0] && self.number(field).is_none() {
            let start = |line: u8| usize::from(line - 1) * POSITIONS;
            self.0.copy_within(start(line + 1)..start(ITEM_LINES.end), start(line));
            item(ITEM_LINES.end - 1).into_iter().for_each(|field| self.write(field, b""));
        }
    }

    /// How many of the items' fields have something in them.
    pub(super) fn filled_in(&self) -> usize {
        ITEM_LINES.flat_map(item).filter(|&field| !self.read(field).is_empty()).count()
    }

    /// As the first revision took an entry, in which the cursor got `reached` places along.
    pub(super) fn accept(&mut self, field: Field, entry: &[u8], reached: usize) -> bool {
        // A number is not mixed with what is left of the one before.
        let replaces = field.kind != Kind::Text && entry != self.overtyped(field, &vec![UNTYPED; field.size()]);
        self.enter(field, if replaces { &entry[..reached.min(entry.len())] } else { entry })
    }

    /// Makes `text` the field's contents, unless it should be a number and is none.
    pub(super) fn enter(&mut self, field: Field, text: &[u8]) -> bool {
        let text = trim(text);
        if text.is_empty() || field.kind == Kind::Text {
            self.write(field, text);
        } else if let Some(value) = field.value(text) {
            self.write_number(field, value);
        } else {
            return false;
        }
        true
    }

    /// The fields to visit, in order: the lines that have a quantity, and the first that has none.
    pub(super) fn fields(&self) -> Vec<Field> {
        let free = ITEM_LINES.into_iter().find(|&line| self.number(item(line)[0]).is_none());
        let items = ITEM_LINES.flat_map(|line| {
            let count = if self.number(item(line)[0]).is_some() { 3 } else { usize::from(free == Some(line)) };
            item(line).into_iter().take(count)
        });
        [NAME, ADDRESS].into_iter().chain(items).chain([VAT, NOTE]).collect()
    }

    /// Works out each line's amount, the tax to the nearest pfennig, and the total.
    pub(super) fn add_up(&mut self) {
        let mut net = 0;
        for line in ITEM_LINES {
            let [quantity, _, price] = item(line).map(|field| self.number(field));
            match quantity.zip(price).map(|(quantity, price)| quantity * price) {
                Some(amount) => {
                    self.write_number(sum(line, 31), amount);
                    net += amount;
                }
                None => self.write(sum(line, 31), b" "),
            }
        }
        let tax = (net * self.number(VAT).unwrap_or(0) + 50) / 100;
        for (line, value) in [(9, net), (10, tax), (11, net + tax)] {
            self.write_number(sum(line, 30), value);
        }
    }

    /// Makes it the next invoice: empty, but for the rate of tax.
    pub(super) fn turn_over(&mut self) {
        for field in ITEM_LINES.flat_map(item).chain([NAME, ADDRESS, NOTE]) {
            self.write(field, b"");
        }
        self.write_number(NUMBER, self.number(NUMBER).unwrap_or(0) % 9999 + 1);
    }

    pub(super) fn read(&self, field: Field) -> Vec<u8> {
        let bytes: Vec<u8> = field.offsets().map(|offset| self.0[offset]).collect();
        if field.kind == Kind::Text { trim(&bytes) } else { trim(&bytes).trim_ascii_start() }.to_vec()
    }

    pub(super) fn number(&self, field: Field) -> Option<u64> {
        field.value(&self.read(field)).filter(|_| field.kind != Kind::Text)
    }

    /// An empty field shows its rule.
    fn write(&mut self, field: Field, text: &[u8]) {
        let filler = if text.is_empty() { RULE } else { b' ' };
        for (index, offset) in field.offsets().enumerate() {
            self.0[offset] = text.get(index).copied().unwrap_or(filler);
        }
    }

    fn write_number(&mut self, field: Field, value: u64) {
        let text = match field.kind {
            Kind::Money => format!("{}.{:02}", value / 100, value % 100),
            _ => value.to_string(),
        };
        self.write(field, format!("{text:>0$}", field.size()).as_bytes());
    }
}

/// Without the blanks and the rule at its end.
fn trim(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte != b' ' && byte != RULE).map_or(0, |last| last + 1)]
}
