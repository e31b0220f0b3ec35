//! Splits a source into labels, operations and operands.
//!
//! They are copied to one string in a plain form: continuations joined, quotes straight, and capitals outside quotes.

use std::ops::Range;

use crate::card::Card;
use crate::statement::{Fault, Statement};

/// The statements of a source, in plain form.
pub(crate) struct Deck<'s> {
    source: &'s str,
    text: String,
    /// Offsets in `text` with the same places in `source`. The two run in step from each to the next.
    anchors: Vec<(usize, usize)>,
    fields: Vec<Fields>,
}

/// A statement, as ranges of [`Deck::text`].
struct Fields {
    line: u32,
    label: Range<usize>,
    operation: Range<usize>,
    operands: Vec<Range<usize>>,
    fault: Option<Fault>,
}

impl<'s> Deck<'s> {
    /// Reads `source`. A word in column 1 is a label, unless it is an operation and the next word is not.
    pub(crate) fn read(source: &'s str, is_operation: impl Fn(&str) -> bool) -> Self {
        let mut deck = Self { source, text: String::new(), anchors: Vec::new(), fields: Vec::new() };
        let mut lines =
            source.split('\n').map(|line| line.trim_start_matches(['\u{c}', '\u{feff}'])).zip(1..).peekable();
        let mut continuations = Vec::new();
        while let Some((line, number)) = lines.next() {
            let first = Card::read(line, lines.peek().map(|next| next.0), true);
            if is_comment(first.text) && !first.continued {
                continue;
            }
            continuations.clear();
            let mut card = first;
            while card.continued
                && let Some((line, _)) = lines.next()
            {
                card = Card::read(line, lines.peek().map(|next| next.0), false);
                continuations.push(card.resumed());
            }
            if !is_comment(first.text) {
                deck.statement(number, first, &continuations, &is_operation);
            }
        }
        deck
    }

    /// Everything that the statements' fields are slices of.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn statements(&self) -> Vec<Statement<'_>> {
        let slice = |range: &Range<usize>| &self.text[range.clone()];
        let statement = |fields: &Fields| Statement {
            line: fields.line,
            label: slice(&fields.label),
            operation: slice(&fields.operation),
            operands: fields.operands.iter().map(slice).collect(),
            fault: fields.fault,
        };
        self.fields.iter().map(statement).collect()
    }

    /// Where a span of [`Self::text`] came from.
    pub(crate) fn source_span(&self, span: Range<usize>) -> Range<usize> {
        let place = |at: usize| {
            let before = self.anchors.partition_point(|anchor| anchor.0 <= at);
            self.anchors[..before].last().map_or(0, |&(plain, source)| source + (at - plain))
        };
        let start = place(span.start);
        start..if span.is_empty() { start } else { place(span.end - 1) + 1 }
    }

    fn statement(&mut self, line: u32, card: Card, continuations: &[&str], is_operation: impl Fn(&str) -> bool) {
        let (first, after_first) = word(card.text);
        let (label, (operation, rest)) = if let Some((label, _)) = first.split_once(':') {
            (label, word(&card.text.trim_start()[label.len() + 1..]))
        } else {
            let known = |word: &str| is_operation(&word.to_ascii_uppercase());
            let second = word(after_first);
            let indented = card.text.starts_with(char::is_whitespace);
            // START is a label far more often than it is the assembler's instruction.
            if indented || (known(first) && !known(second.0) && !first.eq_ignore_ascii_case("START")) {
                ("", (first, after_first))
            } else {
                (first, second)
            }
        };
        let (label, mut operation) = (self.push_word(label), self.push_word(operation));
        // A Sigma's register may follow a blank, as in `LW, 10`.
        let rest = if self.text[operation.clone()].ends_with(',') && is_operation(&self.text[operation.clone()]) {
            let (register, rest) = word(rest);
            self.text.pop();
            operation.end = self.push_word(register).end;
            rest
        } else {
            rest
        };
        let mut scanner = Scanner::new(self, card.punched);
        if !operation.is_empty() {
            for (index, piece) in [rest].iter().chain(continuations).enumerate() {
                if !scanner.piece(piece, index < continuations.len()) {
                    break;
                }
            }
        }
        let (operands, fault) = scanner.finish();
        self.fields.push(Fields { line, label, operation, operands, fault });
    }

    fn push_word(&mut self, word: &str) -> Range<usize> {
        let start = self.text.len();
        if !word.is_empty() {
            self.anchor(word);
            self.text += word;
            self.text[start..].make_ascii_uppercase();
            self.text.push(' ');
        }
        start..start + word.len()
    }

    /// Notes that what is pushed next comes from `from`, a slice of the source.
    fn anchor(&mut self, from: &str) {
        let here = (self.text.len(), from.as_ptr().addr() - self.source.as_ptr().addr());
        if self.anchors.last().is_none_or(|last| last.1 + (here.0 - last.0) != here.1) {
            self.anchors.push(here);
        }
    }
}

/// Blank lines, comments, and the job control cards around a deck.
fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.is_empty() || ["*", ".*", ";", "//", "/*", "# "].iter().any(|mark| line.starts_with(mark)) || line == "#"
}

/// The next word and what follows it.
fn word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(text.find(|c: char| c.is_whitespace() || c == ';').unwrap_or(text.len()))
}

/// The kinds of quotation mark. Word processors curl them.
#[derive(Clone, Copy, PartialEq)]
enum Quote {
    Straight,
    Curly,
    Double,
}

impl Quote {
    fn of(character: char) -> Option<Self> {
        match character {
            '\'' => Some(Self::Straight),
            '‘' | '’' | '‚' => Some(Self::Curly),
            '"' | '“' | '”' | '„' => Some(Self::Double),
            _ => None,
        }
    }
}

/// Copies one operand field, and finds its commas and its end.
struct Scanner<'d, 's> {
    deck: &'d mut Deck<'s>,
    punched: bool,
    field_start: usize,
    operand_start: usize,
    operands: Vec<Range<usize>>,
    quote: Option<Quote>,
    depth: usize,
}

impl<'d, 's> Scanner<'d, 's> {
    fn new(deck: &'d mut Deck<'s>, punched: bool) -> Self {
        let start = deck.text.len();
        Self { deck, punched, field_start: start, operand_start: start, operands: Vec::new(), quote: None, depth: 0 }
    }

    fn field(&self) -> &str {
        &self.deck.text[self.field_start..]
    }

    /// Takes one card's share of the field. Returns whether the field may go on in the next.
    fn piece(&mut self, piece: &str, continued: bool) -> bool {
        let mut rest = if self.field().is_empty() { piece.trim_start() } else { piece };
        while let Some(character) = rest.chars().next() {
            let mut after = &rest[character.len_utf8()..];
            if self.quote.is_none() && character.is_whitespace() {
                if continued && self.field().ends_with(',') {
                    return true;
                }
                if self.punched || !self.goes_on_after_blank(rest) {
                    return false;
                }
                rest = rest.trim_start();
                continue;
            }
            self.deck.anchor(rest);
            match self.quote {
                Some(quote) => after = self.quoted(quote, character, after),
                None if character == ';' => return false,
                None => self.unquoted(character, after),
            }
            rest = after;
        }
        true
    }

    /// Free form allows blanks after a comma, inside parentheses, and one on each side of an operator.
    fn goes_on_after_blank(&self, rest: &str) -> bool {
        const OPERATORS: [&str; 9] = ["+", "-", "*", "/", "%", "&", "|", "<<", ">>"];
        let field = self.field();
        let before_operator = OPERATORS.iter().any(|operator| {
            let term = rest.strip_prefix(' ').and_then(|rest| rest.strip_prefix(operator)?.strip_prefix(' '));
            term.is_some_and(|term| term.starts_with(|c: char| c.is_alphanumeric() || "($*-_@#".contains(c)))
        });
        // A star after a term multiplies; any other is the location.
        let after_operator = match field.strip_suffix('*') {
            Some(before) => before.ends_with(|c: char| c.is_alphanumeric() || ")'".contains(c)),
            None => OPERATORS.iter().any(|operator| field.ends_with(operator)),
        };
        let after_comma = field.ends_with(',') && field != ",";
        self.depth > 0 || after_comma || rest.starts_with(" ,") || before_operator || after_operator
    }

    fn quoted<'t>(&mut self, quote: Quote, character: char, after: &'t str) -> &'t str {
        let text = &mut self.deck.text;
        match (quote, Quote::of(character)) {
            (Quote::Double, Some(Quote::Double)) if character == '"' && after.starts_with('"') => {
                text.push('"');
                return &after[1..];
            }
            (Quote::Double, Some(Quote::Straight | Quote::Curly)) => *text += "''",
            (Quote::Double, Some(Quote::Double)) | (_, Some(Quote::Straight)) | (Quote::Curly, Some(Quote::Curly)) => {
                text.push('\'');
                self.quote = None;
            }
            _ => text.push(if character == '\u{a0}' { ' ' } else { character }),
        }
        after
    }

    fn unquoted(&mut self, character: char, after: &str) {
        let mut plain = character.to_ascii_uppercase();
        match character {
            '(' => self.depth += 1,
            ')' => self.depth = self.depth.saturating_sub(1),
            '−' | '–' => plain = '-',
            ',' if self.depth == 0 => {
                self.operands.push(self.operand_start..self.deck.text.len());
                self.operand_start = self.deck.text.len() + 1;
            }
            _ if Quote::of(character).is_some() => {
                plain = '\'';
                let before = self.field().strip_suffix('L');
                let length_attribute = before.is_some_and(|before| !before.ends_with(char::is_alphanumeric))
                    && after.starts_with(char::is_alphabetic);
                self.quote = Quote::of(character).filter(|_| !length_attribute);
            }
            _ => {}
        }
        self.deck.text.push(plain);
    }

    fn finish(mut self) -> (Vec<Range<usize>>, Option<Fault>) {
        // A lone comma is how a card says that what follows is a remark.
        if matches!(self.field(), "" | ",") {
            self.operands.clear();
        } else {
            self.operands.push(self.operand_start..self.deck.text.len());
        }
        self.deck.text.push(' ');
        let fault = self.quote.map(|_| Fault::OpenQuote).or((self.depth > 0).then_some(Fault::OpenParenthesis));
        (self.operands, fault)
    }
}
