//! One statement, and the ways of taking its operands apart.

use crate::error::{Problem, Result, quoted};

/// Why an operand field cannot be read. It counts only if the operation has operands, since otherwise it is a remark.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    OpenQuote,
    OpenParenthesis,
}

/// A statement in plain form: capitals and no blanks outside quotes. A field that was left out is empty.
#[derive(Clone, Debug)]
pub(crate) struct Statement<'a> {
    pub line: u32,
    pub label: &'a str,
    pub operation: &'a str,
    pub(super) operands: Vec<&'a str>,
    pub(super) fault: Option<Fault>,
}

impl<'a> Statement<'a> {
    /// All the operands.
    pub(crate) fn operands(&self) -> Result<&[&'a str]> {
        let last = self.operands.last().copied().unwrap_or_default();
        match self.fault {
            None => Ok(&self.operands),
            Some(Fault::OpenQuote) if last.contains(['‘', '’']) => {
                Err(Problem::at(last, "this text opens with a straight quote and closes with a curly one")
                    .help("use ' at both ends"))
            }
            Some(Fault::OpenQuote) => Err(Problem::at(last, "this text has no closing quote")
                .help("end it with ', and write '' for a quote inside it")),
            Some(Fault::OpenParenthesis) => Err(Problem::at(last, "a parenthesis is not closed").help("add a `)`")),
        }
    }

    /// Up to `N` operands, of which the first `required` must be there. `usage` is like `x,y[,beam]`.
    pub(crate) fn take<const N: usize>(&self, required: usize, usage: &str) -> Result<[&'a str; N]> {
        self.take_with(required, usage, []).map(|(positional, [])| positional)
    }

    /// The same, and the values of operands like `KEY=value`, which may stand anywhere.
    pub(crate) fn take_with<const N: usize, const K: usize>(
        &self,
        required: usize,
        usage: &str,
        keys: [&str; K],
    ) -> Result<([&'a str; N], [&'a str; K])> {
        let (mut positional, mut values, mut count) = ([""; N], [""; K], 0);
        for &operand in self.operands()? {
            if let Some((key, value)) = keyword(operand) {
                let Some(index) = keys.iter().position(|&known| known == key) else {
                    let message = format!("{} has no keyword {}", self.operation, quoted(key));
                    return Err(self.misuse(key, message, usage).suggest(key, keys));
                };
                if !values[index].is_empty() {
                    return Err(self.misuse(key, format!("{key} is given twice"), usage));
                }
                values[index] = value;
            } else if count < N {
                positional[count] = operand;
                count += 1;
            } else if !operand.is_empty() {
                return Err(self.misuse(operand, format!("{} has too many operands", self.operation), usage));
            }
        }
        if positional[..required].contains(&"") {
            let place = self.operands.last().filter(|last| !last.is_empty()).unwrap_or(&self.operation);
            return Err(self.misuse(place, format!("{} lacks an operand", self.operation), usage));
        }
        Ok((positional, values))
    }

    /// At least `N` operands, and those after them.
    pub(crate) fn take_at_least<const N: usize>(&self, usage: &str) -> Result<([&'a str; N], &[&'a str])> {
        match self.operands()?.split_first_chunk() {
            Some((first, rest)) if !first.contains(&"") => Ok((*first, rest)),
            _ => Err(self.misuse(self.operation, format!("{} lacks an operand", self.operation), usage)),
        }
    }

    /// A fault at `place`, with the statement's proper form as help.
    pub(crate) fn misuse(&self, place: &str, message: impl Into<String>, usage: &str) -> Problem {
        Problem::at(place, message).help(format!("write `{} {usage}`", self.operation))
    }
}

/// The two sides of an operand like `KEY=value`.
pub(crate) fn keyword(operand: &str) -> Option<(&str, &str)> {
    operand.split_once('=').filter(|(key, _)| is_name(key))
}

/// The value of the one of `choices` that `operand` names.
pub(crate) fn choice<T: Copy>(operand: &str, choices: &[(&str, T)]) -> Result<T> {
    choices.iter().find(|choice| choice.0 == operand).map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
        Problem::at(operand, format!("{} is not one of {}", quoted(operand), names.join(", ")))
            .help("use one of those; if this is a remark, put `;` before it")
            .suggest(operand, names)
    })
}

/// The characters of an operand like `'IT''S'`, each with its place for errors. `''` and `&&` stand for one.
pub(crate) fn string(operand: &str) -> Result<Vec<(char, &str)>> {
    let not_text = || Problem::at(operand, format!("{} is not text in quotes", quoted(operand))).help("write 'TEXT'");
    let mut rest = operand.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).ok_or_else(not_text)?;
    let mut characters = Vec::with_capacity(rest.len());
    while let Some(character) = rest.chars().next() {
        let (place, after) = rest.split_at(character.len_utf8());
        rest = match (character, after.strip_prefix(character)) {
            ('\'' | '&', Some(after)) => after,
            ('\'', None) => return Err(Problem::at(place, "the text ends here").help("write '' for a quote inside it")),
            _ => after,
        };
        characters.push((character, place));
    }
    Ok(characters)
}

pub(crate) fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$' | '#' | '@')
}

/// Whether `word` can be a label.
pub(crate) fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| !c.is_ascii_digit()) && word != "$" && word.chars().all(is_name_character)
}
