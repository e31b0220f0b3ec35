//! An element's own properties, from its attributes, the style sheets and its `style`.

use std::cell::Cell;
use std::collections::BTreeMap;

use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};
use usvg::roxmltree::{Document, Node};

pub(super) type Properties<'a> = BTreeMap<&'a str, &'a str>;

/// Steps of selector matching for one file.
const MAX_STEPS: usize = 20_000_000;

pub(super) struct Cascade<'a> {
    sheet: StyleSheet<'a>,
    steps: Cell<usize>,
}

impl<'a> Cascade<'a> {
    pub(super) fn of(document: &'a Document) -> Self {
        let mut sheet = StyleSheet::new();
        let styles = document.descendants().filter(|node| node.tag_name().name() == "style");
        styles.filter_map(|node| node.text()).for_each(|text| sheet.parse_more(text));
        Self { sheet, steps: Cell::new(0) }
    }

    pub(super) fn properties(&self, node: Node<'a, 'a>) -> Result<Properties<'a>, String> {
        let own = node.attributes().filter(|attribute| attribute.namespace().is_none() || attribute.name() == "href");
        let mut properties: Properties = own.map(|attribute| (attribute.name(), attribute.value())).collect();
        let element = Element { node, steps: &self.steps };
        let matching = self.sheet.rules.iter().filter(|rule| element.step() && rule.selector.matches(&element));
        let mut declarations: Vec<_> = matching.flat_map(|rule| rule.declarations.iter().copied()).collect();
        declarations.extend(DeclarationTokenizer::from(node.attribute("style").unwrap_or_default()));
        self.steps.set(self.steps.get() + declarations.len());
        if !element.step() {
            return Err("the style sheet has too many rules for so many elements".into());
        }
        declarations.sort_by_key(|declaration| declaration.important);
        for simplecss::Declaration { name, value, .. } in declarations {
            match name {
                "marker" => properties.extend(["marker-start", "marker-mid", "marker-end"].map(|name| (name, value))),
                "font" => properties
                    .extend(svgtypes::FontShorthand::from_str(value).map(|font| ("font-size", font.font_size))),
                "id" | "href" => {}
                _ => properties.extend([(name, value)]),
            }
        }
        properties.retain(|_, value| *value != "inherit");
        Ok(properties)
    }
}

#[derive(Clone, Copy)]
struct Element<'a> {
    node: Node<'a, 'a>,
    steps: &'a Cell<usize>,
}

impl Element<'_> {
    fn step(&self) -> bool {
        self.steps.set(self.steps.get() + 1);
        self.steps.get() < MAX_STEPS
    }
}

impl simplecss::Element for Element<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.node.parent_element().filter(|_| self.step()).map(|node| Self { node, ..*self })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.node.prev_sibling_element().filter(|_| self.step()).map(|node| Self { node, ..*self })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
