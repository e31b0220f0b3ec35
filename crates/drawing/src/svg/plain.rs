//! Cuts a file down to the geometry, counting what goes. usvg drops things without a word, and text too when it has no
//! fonts; here each line of text becomes a stand-in path, which usvg places like any other.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use usvg::roxmltree::{Document, Node};

use super::cascade::{Cascade, Properties};
use super::lettering::{self, Font, Line};
use super::write::Escaped;
use crate::{MAX_BYTES, Warnings};

const SVG: &str = "http://www.w3.org/2000/svg";
const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// The attributes that bear on geometry or on the kind of line.
const KEPT: &str = "href d points x y x1 y1 x2 y2 cx cy r rx ry width height viewBox preserveAspectRatio transform \
    transform-origin display visibility color fill stroke stroke-width stroke-dasharray font-size marker-start marker-mid \
    marker-end markerWidth markerHeight markerUnits refX refY orient systemLanguage requiredFeatures requiredExtensions";

#[derive(Default)]
pub(super) struct Plain {
    pub(super) source: String,
    /// The text that each stand-in stands for, by its id.
    pub(super) lines: HashMap<String, Line>,
    /// The layer that an element names, by its id.
    pub(super) layers: HashMap<String, String>,
    /// The ids of the author's own groups.
    pub(super) groups: HashSet<String>,
}

impl Plain {
    pub(super) fn of(document: &Document, warnings: &mut Warnings) -> Result<Self, String> {
        let ids = document.descendants().filter_map(|node| node.attribute("id")).collect();
        let kept = KEPT.split_whitespace().collect();
        let mut cutter = Cutter { plain: Self::default(), cascade: Cascade::of(document), ids, kept, warnings };
        cutter.element(document.root_element(), Font::default())?;
        Ok(cutter.plain)
    }
}

struct Cutter<'a> {
    plain: Plain,
    cascade: Cascade<'a>,
    ids: HashSet<&'a str>,
    kept: HashSet<&'static str>,
    warnings: &'a mut Warnings,
}

impl<'a> Cutter<'a> {
    fn element(&mut self, node: Node<'a, 'a>, font: Font) -> Result<(), String> {
        let name = node.tag_name().name();
        if !node.is_element() || node.tag_name().namespace().is_some_and(|namespace| namespace != SVG) {
            return Ok(());
        }
        let tag = match name {
            "svg" | "g" | "defs" | "symbol" | "use" | "switch" | "marker" => name,
            "path" | "line" | "polyline" | "polygon" | "rect" | "circle" | "ellipse" => name,
            "a" | "text" => "g",
            _ => {
                self.count_element(name);
                return Ok(());
            }
        };
        let properties = self.cascade.properties(node)?;
        self.count_properties(name, &properties);
        let id = node.attribute("id").map_or_else(|| format!(" {}", node.id().get()), str::to_owned);
        let is_layer = node.attribute((INKSCAPE, "groupmode")) == Some("layer");
        if let Some(layer) = node.attribute("data-layer").or(node.attribute((INKSCAPE, "label")).filter(|_| is_layer)) {
            self.plain.layers.insert(id.clone(), layer.chars().take(255).collect());
        }
        if matches!(name, "g" | "use" | "text") && !is_layer {
            self.plain.groups.insert(id.clone());
        }
        self.open(tag, &id, &properties, node.parent_element().is_none());
        let font = font.with(&properties);
        if name == "text" {
            for (index, line) in lettering::lines(node, font, &self.cascade, self.warnings)?.into_iter().enumerate() {
                let id = format!(" {} {index}", node.id().get());
                let _ = write!(self.plain.source, r#"<path id="{id}" d="M0 0h1v1" fill="black" stroke="none"/>"#);
                self.plain.lines.insert(id, line);
            }
        } else {
            node.children().try_for_each(|child| self.element(child, font))?;
        }
        let _ = write!(self.plain.source, "</{tag}>");
        if self.plain.source.len() > 2 * MAX_BYTES {
            return Err(format!("the file's styles expand beyond the limit of {} MB", MAX_BYTES >> 19));
        }
        Ok(())
    }

    fn open(&mut self, tag: &str, id: &str, properties: &Properties, root: bool) {
        let source = &mut self.plain.source;
        let _ = write!(source, r#"<{tag} id="{}""#, Escaped(id));
        if root {
            let _ = write!(source, r#" xmlns="{SVG}""#);
        }
        for (name, value) in properties.iter().filter(|(name, _)| self.kept.contains(*name)) {
            // Gradients and patterns are gone, but what they painted must stay visible.
            let painted = matches!(*name, "fill" | "stroke") && value.contains("url(");
            let _ = write!(source, r#" {name}="{}""#, Escaped(if painted { "gray" } else { value }));
        }
        source.push('>');
    }

    fn count_element(&mut self, name: &str) {
        match name {
            "style" | "title" | "desc" | "metadata" | "view" => {}
            // These are counted where they are used.
            "linearGradient" | "radialGradient" | "pattern" | "clipPath" | "mask" | "filter" => {}
            "image" => self.warnings.count("images left out"),
            "animate" | "animateMotion" | "animateTransform" | "set" => self.warnings.count("animations left out"),
            "script" | "foreignObject" | "flowRoot" | "font" => {
                self.warnings.count(&format!("{name} elements left out"))
            }
            _ => self.warnings.count("unknown elements left out"),
        }
    }

    fn count_properties(&mut self, name: &str, properties: &Properties) {
        for (property, what) in [("clip-path", "clipping paths"), ("mask", "masks"), ("filter", "filters")] {
            if properties.get(property).is_some_and(|value| *value != "none") {
                self.warnings.count(&format!("{what} ignored"));
            }
        }
        let target = properties.get("href").and_then(|href| href.trim().strip_prefix('#'));
        if name == "use" && !target.is_some_and(|id| self.ids.contains(id)) {
            self.warnings.count("references to other files or missing elements left out");
        }
        if name == "path" && svgtypes::PathParser::from(*properties.get("d").unwrap_or(&"")).any(|step| step.is_err()) {
            self.warnings.count("damaged paths read only up to the damage");
        }
        let lengths = ["x1", "y1", "x2", "y2", "cx", "cy", "r"].iter().filter_map(|name| properties.get(name));
        if lengths.into_iter().any(|value| value.trim().parse::<svgtypes::Length>().is_err()) {
            self.warnings.count("shapes with an unreadable length, taken as 0");
        }
    }
}
