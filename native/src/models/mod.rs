//! Kernels for source models.

pub mod pixels;
