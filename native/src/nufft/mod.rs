//! The steps of a non-uniform FFT on a plane (Barnett, Magland & af Klinteberg 2019): `spreading`
//! between points and a grid, with the `kernel`, and a pruned `fft` of the grid. Sizes and widths
//! are chosen in TypeScript. A `batch` takes the same steps for many real weights at once.

pub mod batch;
pub mod binding;
mod fft;
mod grid;
pub mod kernel;
mod points;
pub mod rows;
mod spreading;
mod transform;
