//! What the first page says of each system.

use link::Device;
use serde_json::{Value, json};

/// Every system with its exhibits.
pub(super) fn systems() -> Value {
    Device::ALL.into_iter().map(system).collect()
}

fn system(device: Device) -> Value {
    let (name, year, about) = match device {
        Device::Ibm2250 => (
            "IBM 2250",
            Some(1967),
            "The System/360's graphics console. Its control unit ran a program of its own, and could follow the light \
             pen without troubling the mainframe.",
        ),
        Device::Cdc270 => (
            "CDC Digigraphic 270",
            Some(1965),
            "One of the first drafting systems that money could buy. A spinning drum redrew the picture on a round \
             20-inch tube, thirty times a second.",
        ),
        Device::Xds7580 => (
            "XDS 7580",
            Some(1969),
            "The Sigma computers' display. It drew straight from the host's memory, the shapes of its letters too, and \
             was worked with a light gun.",
        ),
        Device::Ta22 => (
            "TA 22 Display",
            None,
            "Twelve lines of forty yellow characters on a 5-inch screen, which led the clerk at an office computer \
             through invoices and accounts.",
        ),
    };
    let first = u32::from(device == Device::Cdc270);
    let exhibits = exhibits::all().filter(|exhibit| exhibit.device == device).map(|exhibit| {
        let consoles: Vec<_> = (first..first + exhibit.consoles).collect();
        json!({"name": exhibit.name, "title": exhibit.title, "hint": exhibit.hint, "consoles": consoles})
    });
    json!({"device": device, "name": name, "year": year, "about": about, "exhibits": exhibits.collect::<Value>()})
}
