//! The program as its users meet it: through the pen, the keys, the link and files.

mod applications;
mod consoles;
mod drawing;
mod editing;
mod files;
mod operator;
mod properties;
mod tracking;
mod unfinished;
mod viewing;
