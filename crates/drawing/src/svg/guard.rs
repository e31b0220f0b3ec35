//! What the XML parser needs done first: refusing files that would take it too deep or too long, and reading the DOCTYPE.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::{MAX_BYTES, MAX_DEPTH, Warnings};

pub(super) fn too_deep() -> String {
    format!("elements or references nest deeper than the limit of {MAX_DEPTH}, or refer to themselves")
}

fn too_large() -> String {
    format!("the file's entities expand beyond the limit of {} MB", MAX_BYTES >> 20)
}

/// Checks the depth of the elements, and that entities are plain text that expands within the limit.
pub(super) fn check_source(source: &str) -> Result<(), String> {
    let (mut rest, mut depth, mut longest_entity) = (source, 0_usize, 0);
    while let Some((_, tag)) = rest.split_once('<') {
        let ending =
            [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")].into_iter().find(|(open, _)| tag.starts_with(open));
        if let Some((_, close)) = ending {
            rest = tag.split_once(close).map_or("", |(_, after)| after);
            continue;
        }
        let (inside, after) = tag.split_at(tag_length(tag));
        if inside.starts_with("!ENTITY") {
            if inside.contains('<') || inside.replace("&#", "").contains('&') {
                return Err("an entity in the DOCTYPE holds markup or other entities, which is not read".into());
            }
            longest_entity = longest_entity.max(inside.len());
        } else if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.starts_with('!') && !inside.ends_with('/') {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        rest = after;
    }
    if longest_entity.saturating_mul(source.matches('&').count()) > MAX_BYTES { Err(too_large()) } else { Ok(()) }
}

/// Up to the end of a tag, or the start of a DOCTYPE's declarations.
fn tag_length(tag: &str) -> usize {
    let mut quote = None;
    let end = tag.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'>' | b'[') => return true,
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        false
    });
    end.unwrap_or(tag.len())
}

/// The source with the namespaces that its DOCTYPE declares put on its first element, where the parser looks for them.
pub(super) fn with_declared_namespaces<'a>(source: &'a str, warnings: &mut Warnings) -> Cow<'a, str> {
    let is_element = |&(at, _): &(usize, &str)| source[..at].rsplit_once("<!--").is_none_or(|it| it.1.contains("-->"));
    let root = source.match_indices("<svg").take(8).find(is_element).map(|(at, _)| at);
    let Some((prolog, tag)) = root.map(|at| source.split_at(at)) else { return source.into() };
    let (own, mut declared) = (&tag[..tag_length(tag)], BTreeMap::new());
    for list in prolog.split("<!ATTLIST").skip(1) {
        let pieces: Vec<_> = list[..tag_length(list)].split(['"', '\'']).collect();
        for [words, value] in pieces.as_chunks().0 {
            match words.split_whitespace().rev().take(3).find(|word| word.starts_with("xmlns")) {
                Some(name) => declared.extend((name != "xmlns" && declared.len() < 64).then_some((name, *value))),
                None => warnings.count("default attributes in the DOCTYPE ignored"),
            }
        }
    }
    declared.retain(|name, _| !own.contains(&format!("{name}=")));
    let Some(end) = own.find(char::is_whitespace).or(Some(own.len())).filter(|_| !declared.is_empty()) else {
        return source.into();
    };
    let added: String = declared.iter().map(|(name, value)| format!(r#" {name}="{value}""#)).collect();
    [prolog, &tag[..end], &added, &tag[end..]].concat().into()
}
