//! Band-limited models of spectra and time series that have gaps.

pub mod fourier;
