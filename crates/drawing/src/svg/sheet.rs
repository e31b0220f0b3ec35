//! Style sheets, and the declarations that apply to an element.

use std::cell::Cell;
use std::collections::HashMap;

use roxmltree::Document;
use simplecss::{AttributeOperator, PseudoClass, Selector, SelectorToken, SelectorTokenizer};

use super::{Element, tag};
use crate::{MAX_DEPTH, Warnings};

/// Steps of matching for one element.
const MAX_STEPS: usize = 1_000_000;
/// What the selector library lacks. They are passed through it as attributes of these names after a `_`.
const PSEUDO_CLASSES: &str = "root last-child only-child first-of-type last-of-type nth-child nth-of-type not is where";

#[derive(Clone, Copy)]
pub(super) struct Declaration<'a> {
    pub(super) name: &'a str,
    pub(super) value: &'a str,
    pub(super) important: bool,
}

/// The parts of `text` between those `separators` that are outside all quotes and brackets. A closing brace ends a part too.
pub(super) fn split<'a>(mut text: &'a str, separators: &'a [u8]) -> impl Iterator<Item = &'a str> {
    std::iter::from_fn(move || {
        let (mut depth, mut quote) = (0_usize, None);
        let end = text.bytes().position(|byte| {
            match (quote, byte) {
                (Some(open), _) => quote = Some(open).filter(|&open| open != byte),
                (_, b'"' | b'\'') => quote = Some(byte),
                (_, b'(' | b'[' | b'{') => depth += 1,
                (_, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth == 0 && quote.is_none() && (byte == b'}' || separators.contains(&byte))
        });
        let (part, rest) = end.map_or((text, ""), |end| (&text[..end], &text[end + 1..]));
        (!std::mem::replace(&mut text, rest).is_empty()).then_some(part.trim())
    })
    .filter(|part| !part.is_empty())
}

pub(super) fn declarations(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    split(block, b";").filter_map(|declaration| {
        let (name, value) = declaration.split_once(':')?;
        let marked = value.rsplit_once('!').filter(|(_, mark)| mark.trim().eq_ignore_ascii_case("important"));
        Some(Declaration {
            name: name.trim(),
            value: marked.map_or(value, |it| it.0).trim(),
            important: marked.is_some(),
        })
    })
}

pub(super) fn without_comments(text: &str) -> String {
    let mut parts = text.split("/*");
    let first = parts.next().unwrap_or_default();
    [first].into_iter().chain(parts.map(|part| part.split_once("*/").map_or("", |(_, after)| after))).collect()
}

/// The selector and the block of each rule that a browser's window would apply, in order.
pub(super) fn texts(document: &Document, warnings: &mut Warnings) -> Vec<(Vec<String>, String)> {
    let mut rules = Vec::new();
    for node in document.descendants() {
        if node.pi().is_some_and(|it| it.target == "xml-stylesheet") {
            warnings.count("style sheets in other files left out");
        } else if tag(node) == Some("style") && applies(node.attribute("media").unwrap_or("all"), warnings) {
            let text: String = node.children().filter(|it| it.is_text()).filter_map(|it| it.text()).collect();
            gather(&without_comments(&text), 0, &mut rules, warnings);
        }
    }
    rules
}

fn gather(sheet: &str, depth: usize, rules: &mut Vec<(Vec<String>, String)>, warnings: &mut Warnings) {
    for rule in split(sheet, b";") {
        let (head, block) = rule.split_once('{').unwrap_or((rule, ""));
        let name_ends = head.find(|it: char| it.is_whitespace() || "(\"'".contains(it)).unwrap_or(head.len());
        match head[..name_ends].to_ascii_lowercase().as_str() {
            "@media" if !applies(&head[name_ends..], warnings) => {}
            "@media" | "@supports" | "@layer" if depth < 8 => gather(block, depth + 1, rules, warnings),
            "@import" => warnings.count("style sheets in other files left out"),
            // An animation is counted where it is used.
            "@keyframes" | "@-webkit-keyframes" | "@font-face" | "@charset" | "@namespace" | "@page" => {}
            name if name.starts_with('@') => warnings.count_named(name, "rules ignored"),
            _ if block.contains('{') => warnings.count("nested style rules ignored"),
            _ => rules.push((split(head, b",").map(disguised).collect(), block.to_owned())),
        }
    }
}

/// Whether a media query holds on a light screen.
fn applies(queries: &str, warnings: &mut Warnings) -> bool {
    let mut holds = |term: &str| match term.replace(' ', "").trim_start_matches("only") {
        "" | "all" | "screen" | "(prefers-color-scheme:light)" | "(prefers-reduced-motion:no-preference)" => true,
        "print" | "speech" => false,
        term if term.starts_with("(prefers-") || term.starts_with("(forced-") => false,
        _ => {
            warnings.count("styles for particular windows ignored");
            false
        }
    };
    queries.to_ascii_lowercase().split(',').any(|query| match query.trim().strip_prefix("not ") {
        Some(query) => !query.split(" and ").all(&mut holds),
        None => query.split(" and ").all(&mut holds),
    })
}

/// A selector with [`PSEUDO_CLASSES`] as attributes.
fn disguised(selector: &str) -> String {
    let (mut parts, mut plain) = (split(selector, b":"), String::new());
    plain.extend((!selector.starts_with(':')).then(|| parts.next()).flatten());
    for part in parts {
        let (name, rest) =
            part.split_at(part.find(|it: char| !it.is_ascii_alphabetic() && it != '-').unwrap_or(part.len()));
        let (argument, rest) = rest.strip_prefix('(').and_then(|it| it.rsplit_once(')')).unwrap_or(("", rest));
        // Splitting drops the space that makes it a descendant.
        let before = &selector[..part.as_ptr() as usize - selector.as_ptr() as usize];
        plain.extend(before.ends_with(" :").then_some(' '));
        plain += &match PSEUDO_CLASSES.split(' ').any(|known| known == name) {
            true => format!("[_{name}='{}']{rest}", argument.replace('\'', "\"")),
            false => format!(":{part}"),
        };
    }
    plain
}

pub(super) struct Sheet<'a> {
    /// The weakest first.
    rules: Vec<(Selector<'a>, &'a str)>,
    /// The rules by a class or id that their subject must have, or else by "".
    by_name: HashMap<&'a str, Vec<usize>>,
}

impl<'a> Sheet<'a> {
    pub(super) fn of(texts: &'a [(Vec<String>, String)], warnings: &mut Warnings) -> Self {
        let mut rules = Vec::new();
        for (selectors, block) in texts {
            for text in selectors {
                match Selector::parse(text).filter(|_| SelectorTokenizer::from(text.as_str()).count() <= MAX_DEPTH) {
                    Some(selector) => rules.push((selector, block.as_str(), key(text))),
                    None => warnings.count("style rules ignored for their selectors"),
                }
            }
        }
        rules.sort_by_cached_key(|(selector, ..)| selector.specificity());
        let mut by_name = HashMap::<_, Vec<_>>::new();
        rules.iter().enumerate().for_each(|(number, (.., key))| by_name.entry(*key).or_default().push(number));
        Self { rules: rules.into_iter().map(|(selector, block, _)| (selector, block)).collect(), by_name }
    }

    /// The blocks that apply to an element, the weakest first, and the steps that it took to find them.
    pub(super) fn blocks(&self, node: Element<'a>) -> (Vec<&'a str>, usize) {
        let classes = node.attribute("class").unwrap_or_default().split_ascii_whitespace();
        let mut names: Vec<_> = classes.chain(node.attribute("id")).chain([""]).collect();
        names.sort_unstable();
        names.dedup();
        let mut numbers: Vec<_> = names.iter().filter_map(|name| self.by_name.get(name)).flatten().copied().collect();
        numbers.sort_unstable();
        let steps = Cell::new(numbers.len());
        let rules = numbers.into_iter().map(|number| &self.rules[number]);
        let matching = rules.filter(|(selector, _)| selector.matches(&Subject { node, steps: &steps }));
        let blocks = matching.map(|(_, block)| *block).collect();
        (blocks, if steps.get() < MAX_STEPS { steps.get() * 4 } else { usize::MAX })
    }
}

fn key(selector: &str) -> &str {
    SelectorTokenizer::from(selector).map_while(Result::ok).fold("", |key, token| match token {
        SelectorToken::ClassSelector(name) | SelectorToken::IdSelector(name) => name,
        SelectorToken::DescendantCombinator | SelectorToken::ChildCombinator | SelectorToken::AdjacentCombinator => "",
        _ => key,
    })
}

#[derive(Clone, Copy)]
struct Subject<'a> {
    node: Element<'a>,
    steps: &'a Cell<usize>,
}

impl Subject<'_> {
    fn step(&self, count: usize) -> bool {
        self.steps.set(self.steps.get() + count);
        self.steps.get() < MAX_STEPS
    }

    fn has_pseudo_class(&self, name: &str, argument: &str) -> bool {
        let counts = |other: &Element| {
            self.step(1) && other.is_element() && (!name.ends_with("type") || other.tag_name() == self.node.tag_name())
        };
        let (mut before, mut after) =
            (self.node.prev_siblings().skip(1).filter(counts), self.node.next_siblings().skip(1).filter(counts));
        let is_any = || {
            let matches = |text: String| Selector::parse(&text).is_some_and(|selector| selector.matches(self));
            argument.len() < 4 * MAX_DEPTH
                && self.step(argument.len())
                && split(argument, b",").map(disguised).any(matches)
        };
        match name {
            "root" => self.node.parent_element().is_none(),
            "first-of-type" => before.next().is_none(),
            "last-child" | "last-of-type" => after.next().is_none(),
            "only-child" => before.next().is_none() && after.next().is_none(),
            "nth-child" | "nth-of-type" => is_nth(argument, before.count() as i64 + 1).unwrap_or(false),
            _ => is_any() != (name == "not"),
        }
    }
}

/// Whether `place` is one of `an+b`.
fn is_nth(formula: &str, place: i64) -> Option<bool> {
    let formula = formula.replace(' ', "").replace("odd", "2n+1").replace("even", "2n");
    let number = |text: &str| text.parse::<i32>().ok().map(i64::from);
    let Some((step, first)) = formula.split_once('n') else { return Some(number(&formula)? == place) };
    let step = number(step).or_else(|| number(&format!("{step}1")))?;
    let beyond = place - if first.is_empty() { 0 } else { number(first)? };
    Some(beyond == 0 || (beyond.checked_rem(step)? == 0 && beyond / step > 0))
}

impl simplecss::Element for Subject<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.node.parent_element().filter(|_| self.step(1)).map(|node| Self { node, ..*self })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.node.prev_sibling_element().filter(|_| self.step(1)).map(|node| Self { node, ..*self })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        match (name.strip_prefix('_'), operator) {
            (Some(class), AttributeOperator::Matches(argument)) => self.has_pseudo_class(class, argument),
            _ => self.node.attribute(name).is_some_and(|value| self.step(value.len() / 16) && operator.matches(value)),
        }
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
