//! Time scales, geodesy and apparent places, computed with routines derived from the IAU SOFA
//! collection (the `sofars` crate).

pub mod apparent;
pub mod frames;
pub mod geodesy;
pub mod intermediate;
pub mod observer;
mod slow_terms;
pub mod time_scales;
