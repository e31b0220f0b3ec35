//! A station that is worked by typing alone, with no hardware.

use drafting::{Document, Format, Station};
use serde_json::{Value, json};

use crate::operator::{Place, place};

pub(crate) struct Desk(pub(crate) Station);

impl Desk {
    /// With these entities, at addresses from 1.
    pub(crate) fn with(entities: &[Value]) -> Self {
        let mut entities = entities.to_vec();
        entities.iter_mut().zip(1..).for_each(|(entity, address)| entity["address"] = address.into());
        let file = json!({"format": "lightpen drawing", "version": 1, "name": "a", "unit": "mm", "entities": entities});
        Self(Station::new(Document::read("a.json", file.to_string().as_bytes()).unwrap().0))
    }

    /// Enters each of the words, as far as the first refusal.
    pub(crate) fn attempt(&mut self, words: &str) -> Result<(), String> {
        words.split_whitespace().try_for_each(|word| self.0.enter(word)).map_err(|error| error.to_string())
    }

    #[track_caller]
    pub(crate) fn enter(&mut self, words: &str) -> &mut Self {
        self.attempt(words).unwrap();
        self
    }

    pub(crate) fn pick(&mut self, items: &[u32]) -> &mut Self {
        self.0.pick(&serde_json::from_value::<Vec<_>>(json!(items)).unwrap()).unwrap();
        self
    }

    pub(crate) fn entities(&self) -> Vec<Value> {
        let mut file: Value = self.0.document().write(Format::Json).0.parse().unwrap();
        serde_json::from_value(file["entities"].take()).unwrap()
    }

    /// Each entity in a few words, to three decimals.
    pub(crate) fn shapes(&self) -> Vec<String> {
        let number = |value: f64| ((value * 1e3).round() / 1e3 + 0.0).to_string();
        let point = |value: &Value| place(value).map(number).join(",");
        let describe = |entity: &Value| {
            let kind = if entity["closed"] == true { "loop" } else { entity["type"].as_str().unwrap() };
            let corners = entity["points"].as_array().into_iter().flatten();
            let points = ["from", "to", "centre"].iter().filter_map(|name| entity.get(name)).chain(corners).map(point);
            let sizes = ["radius", "start", "sweep"].iter().filter_map(|name| entity[name].as_f64()).map(number);
            [kind.to_owned()].into_iter().chain(points).chain(sizes).collect::<Vec<_>>().join(" ")
        };
        self.entities().iter().map(describe).collect()
    }

    /// The words of its lettering, each with its angle, as they go out in DXF.
    pub(crate) fn lettering(&self) -> Vec<(String, f64)> {
        let (dxf, _) = self.0.document().write(Format::Dxf);
        let again = Self(Station::new(Document::read("a.dxf", dxf.as_bytes()).unwrap().0)).entities();
        let read = |it: &Value| Some((it["text"].as_str()?.to_owned(), it["angle"].as_f64().unwrap_or(0.0).round()));
        again.iter().filter_map(read).collect()
    }
}

pub(crate) fn arc(centre: Place, radius: f64, start: f64, sweep: f64) -> Value {
    json!({"type": "arc", "centre": centre, "radius": radius, "start": start, "sweep": sweep})
}

pub(crate) fn polystring(points: &[Place], closed: bool) -> Value {
    json!({"type": "polystring", "points": points, "closed": closed})
}
