//! Inner loops of interference detection, and where the Sun is.

pub mod median;
pub mod sun;
