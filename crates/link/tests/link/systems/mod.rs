//! Each system's own methods.

mod cdc270;
mod ibm2250;
mod sigma;
mod ta22;
mod xds7580;
