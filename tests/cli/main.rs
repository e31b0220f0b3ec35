//! The built command, used as people and their programs use it.

mod assembler;
mod draft;
mod guards;
mod import;
mod keeping;
mod limits;
mod museum;
mod render;
mod rig;
mod server;
mod usage;

/// A triangle of three vectors on the 2250.
const TRIANGLE: &str = "\
TOP GSRT
    GEVM
    GDV 400,400,B
    GDV 3600,400,U
    GDV 2000,3600,U
    GDV 400,400,U
    GTRU TOP
";
