//! Antenna patterns.

pub mod spherical_waves;
