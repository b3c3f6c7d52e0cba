//! Loops over visibility samples.

pub mod fourier;
pub mod weighted;
