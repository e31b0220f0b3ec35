//! The program as its users meet it: through the pen, the keys, the link and files.

mod applications;
mod consoles;
mod construction;
mod desk;
mod drawing;
mod editing;
mod files;
mod geometry;
mod models;
mod operator;
mod properties;
mod tracking;
mod typing;
mod unfinished;
mod viewing;
