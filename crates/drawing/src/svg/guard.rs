//! Refuses files that would take the libraries too deep or too long, before they see them.

use std::collections::HashMap;

use usvg::roxmltree::{Document, Node};

use crate::{MAX_BYTES, MAX_DEPTH, MAX_SHAPES};

fn too_deep() -> String {
    format!("elements or references nest deeper than the limit of {MAX_DEPTH}, or refer to themselves")
}

fn too_large() -> String {
    format!("the file's references expand beyond the limit of {MAX_SHAPES} elements or {} MB", MAX_BYTES >> 20)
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

/// Follows every `use` and marker of the plain source, as usvg will.
pub(super) fn check_expansion(document: &Document) -> Result<(), String> {
    let mut ids = HashMap::new();
    for node in document.descendants() {
        ids.extend(node.attribute("id").map(|id| (id, node)));
    }
    Expansion { ids, elements: 0, bytes: 0 }.visit(document.root_element(), [None; 3], 1, 0)
}

struct Expansion<'a> {
    ids: HashMap<&'a str, Node<'a, 'a>>,
    elements: usize,
    bytes: usize,
}

impl<'a> Expansion<'a> {
    fn target(&self, reference: &str) -> Option<Node<'a, 'a>> {
        self.ids.get(reference.split_once('#')?.1.trim_end_matches([')', '"', '\'', ' '])).copied()
    }

    fn visit(
        &mut self,
        node: Node<'a, 'a>,
        markers: [Option<&'a str>; 3],
        times: usize,
        depth: usize,
    ) -> Result<(), String> {
        let size: usize = node.attributes().map(|attribute| attribute.value().len()).sum();
        self.elements = self.elements.saturating_add(times);
        self.bytes = self.bytes.saturating_add(size.saturating_mul(times));
        if self.elements > MAX_SHAPES || self.bytes > MAX_BYTES {
            return Err(too_large());
        }
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        let [start, mid, end] = markers;
        let markers = [("marker-start", start), ("marker-mid", mid), ("marker-end", end)]
            .map(|(name, inherited)| node.attribute(name).or(inherited));
        match node.tag_name().name() {
            "use" => {
                if let Some(target) = node.attribute("href").and_then(|href| self.target(href)) {
                    self.visit(target, markers, times, depth + 1)?;
                }
            }
            "path" | "line" | "polyline" | "polygon" | "rect" | "circle" | "ellipse" => {
                // A corner takes at least two characters to write.
                let corners = node.attribute("d").or(node.attribute("points")).map_or(8, |data| data.len() / 2);
                for (marker, uses) in markers.into_iter().zip([1, corners, 1]) {
                    if let Some(marker) = marker.and_then(|reference| self.target(reference)) {
                        self.visit(marker, [None; 3], times.saturating_mul(uses.max(1)), depth + 1)?;
                    }
                }
            }
            name => {
                let markers = if name == "marker" { [None; 3] } else { markers };
                for child in node.children() {
                    self.visit(child, markers, times, depth + 1)?;
                }
            }
        }
        Ok(())
    }
}
