//! What must hold for every exhibit, and so on every system, whatever is done to it.

mod demonstrations;
mod memory;
mod monkey;
mod replay;
mod revisions;
