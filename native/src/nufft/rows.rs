//! A kernel's width of complex numbers, padded to N reals so that it fills whole SIMD vectors.

use std::array::from_fn;

use bytemuck::{bytes_of, cast_slice, cast_slice_mut, pod_read_unaligned};
use pulp::Simd;

use super::kernel::Kernel;
use crate::simulation::real::Real;

/// The N for a kernel: whole cache lines.
pub fn row_length<T>(width: usize) -> usize {
    (2 * width).next_multiple_of(64 / size_of::<T>())
}

/// c + ab
#[inline(always)]
pub fn plus_product<T: Real, S: Simd, const N: usize>(
    simd: S,
    mut c: [T; N],
    a: &[T; N],
    b: &[T; N],
) -> [T; N] {
    let size = size_of::<T::Vector<S>>();
    for vector in 0..size_of::<[T; N]>() / size {
        let read = |row: &[T; N]| pod_read_unaligned(&cast_slice(row)[vector * size..][..size]);
        let sum = T::plus_product(simd, read(&c), read(a), read(b));
        cast_slice_mut(&mut c)[vector * size..][..size].copy_from_slice(bytes_of(&sum));
    }
    c
}

/// The kernel's polynomials side by side, each repeated: twice serves a real part and an imaginary.
pub struct Taps<T, const N: usize> {
    /// From the highest power down.
    coefficients: Vec<[T; N]>,
}

impl<T: Real, const N: usize> Taps<T, N> {
    pub fn new(kernel: &Kernel, repeats: usize) -> Self {
        let polynomials = kernel.polynomials();
        let of_power = |power: usize| {
            from_fn(|at| {
                T::from_f64(
                    polynomials
                        .get(at / repeats)
                        .map_or(0.0, |cell| cell[power]),
                )
            })
        };
        Self {
            coefficients: (0..polynomials[0].len()).rev().map(of_power).collect(),
        }
    }

    /// The kernel's values along both axes.
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, [x, y]: [T; 2]) -> ([T; N], [T; N]) {
        let (mut along, mut across) = (self.coefficients[0], self.coefficients[0]);
        for &coefficient in &self.coefficients[1..] {
            along = plus_product(simd, coefficient, &along, &[x; N]);
            across = plus_product(simd, coefficient, &across, &[y; N]);
        }
        (along, across)
    }
}
