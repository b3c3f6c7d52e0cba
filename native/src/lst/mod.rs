//! Combining the integrations that share a sidereal bin.
//!
//! A cell is one baseline in one bin. Its rows are rephased into `tile`, a stretch of the spectrum
//! at a time. `clipping` then works across the rows, with neighbouring samples along the SIMD lanes.

pub mod binding;
mod clipping;
mod lanes;
mod line;
mod tile;
