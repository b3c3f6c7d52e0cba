//! The inner loops of redundant calibration.

pub mod align;
mod lanes;
mod newton;
pub mod omnical;
