//! The TA 22's exhibit.

mod file;
mod form;
mod invoice;
#[cfg(test)]
mod tests;

use machine::Device;

use crate::Exhibit;

pub(crate) const EXHIBITS: &[Exhibit] = &[Exhibit {
    name: "invoice",
    device: Device::Ta22,
    title: "Invoice",
    hint: "Fill in the form: Enter goes to the next field, Shift+Enter back, and Esc takes back what you typed. \
           Leave a quantity empty to finish, or give it a letter and see the machine object.",
    consoles: 1,
    install: invoice::install,
}];
