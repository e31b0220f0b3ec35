//! The TA 22's exhibits.

mod file;
mod form;
mod invoice;
mod memories;
#[cfg(test)]
mod tests;

use machine::Device;

use crate::Exhibit;
use crate::demonstration::scripts;

pub(crate) const EXHIBITS: &[Exhibit] = &[
    Exhibit {
        name: "invoice",
        device: Device::Ta22,
        title: "Invoice",
        hint: "Fill in the form: Enter or Tab goes to the next field, Shift+Enter back, and Esc takes back what you \
               typed. Leave a quantity empty to finish, or give it a letter and see the machine object.",
        touch_hint: Some(
            "Fill in the form: START 1 goes to the next field, START 2 back, and the red C takes back what you typed. \
             Leave a quantity empty to finish, or give it a letter and see the machine object.",
        ),
        install: invoice::install,
        demonstrate: Some(scripts::invoice),
        ..Exhibit::PLAIN
    },
    Exhibit {
        name: "memories",
        device: Device::Ta22,
        title: "Four memories",
        hint: "Be the program. Write a new page, and nothing shows until BBS brings it. DIS lays a message over it, DEL \
               takes that away, and PUT lets you type. Try a wrong command too.",
        install: memories::install,
        demonstrate: Some(scripts::memories),
        ..Exhibit::PLAIN
    },
];
