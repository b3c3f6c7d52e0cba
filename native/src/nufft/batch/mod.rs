//! A type 3 transform of eight real weights at once, which share each kernel and each butterfly.
//! Rows go through the FFT as soon as they are spread, and targets are read as soon as their
//! columns have been through it, so only the half-plane between the two FFTs is ever whole.

pub mod binding;
mod fft;
mod lanes;
mod reading;
mod recycled;
mod spreading;
mod transform;
mod weights;
