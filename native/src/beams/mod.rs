//! Antenna patterns.

mod spherical_waves;
