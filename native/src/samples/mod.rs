//! Loops over visibility samples.

pub mod fourier;
pub mod shading;
pub mod weighted;
