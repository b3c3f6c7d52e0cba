//! The measurement equation summed source by source.
//!
//! With aᵢ = exp(2πi xᵢ·ŝ / λ), a baseline's visibility is Σ w conj(a₁) a₂. Sources go through in
//! blocks: `panel` holds each antenna's phasors for a block, and `tiles` multiplies the rows of two
//! panels, with the sources along the SIMD lanes.

pub mod binding;
mod block;
mod direct;
pub mod extended;
pub mod panel;
pub mod real;
mod shapelet;
#[cfg(test)]
mod tests;
mod tiles;
