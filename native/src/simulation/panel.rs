//! Rows of numbers for one block of sources, laid out for SIMD loads.

use std::f64::consts::PI;
use std::marker::PhantomData;

use bytemuck::{cast_slice, cast_slice_mut};
use pulp::Simd;

use super::real::Real;

const CACHE_LINE: usize = 64;

/// The bytes in a full row. Some hundreds of rows then stay in the second-level cache, and the
/// rows of a tile in the first.
pub const ROW_BYTES: usize = 2048;

/// A cache line between rows keeps them from competing for the same cache sets.
const STRIDE_BYTES: usize = ROW_BYTES + CACHE_LINE;

/// Rows that each start on a cache line. A complex row takes two: real parts, then imaginary.
#[derive(Default)]
pub struct Panel<T> {
    storage: Vec<u8>,
    start: usize,
    /// The bytes in use in each row: whole cache lines.
    used: usize,
    element: PhantomData<T>,
}

impl<T: Real> Panel<T> {
    /// Makes room for `sources` in each row. What the rows hold is then arbitrary.
    pub fn reshape(&mut self, rows: usize, sources: usize) {
        let bytes = rows * STRIDE_BYTES + CACHE_LINE;
        if self.storage.len() < bytes {
            self.storage = vec![0; bytes];
            self.start = self.storage.as_ptr().align_offset(CACHE_LINE);
        }
        self.used = (sources * size_of::<T>()).next_multiple_of(CACHE_LINE);
    }

    #[inline(always)]
    pub fn vectors<S: Simd>(&self, row: usize) -> &[T::Vector<S>] {
        cast_slice(&self.storage[self.start + row * STRIDE_BYTES..][..self.used])
    }

    #[inline(always)]
    pub fn complex<S: Simd>(&self, row: usize) -> [&[T::Vector<S>]; 2] {
        [self.vectors::<S>(2 * row), self.vectors::<S>(2 * row + 1)]
    }

    #[inline(always)]
    pub fn complex_mut<S: Simd>(&mut self, row: usize) -> [&mut [T::Vector<S>]; 2] {
        let (real, imaginary) =
            self.storage[self.start + 2 * row * STRIDE_BYTES..].split_at_mut(STRIDE_BYTES);
        [
            cast_slice_mut(&mut real[..self.used]),
            cast_slice_mut(&mut imaginary[..self.used]),
        ]
    }

    /// Sets a row, with zeros after the last value.
    #[inline(always)]
    pub fn fill(&mut self, row: usize, values: impl ExactSizeIterator<Item = f64>) {
        let row: &mut [T] =
            cast_slice_mut(&mut self.storage[self.start + row * STRIDE_BYTES..][..self.used]);
        row[values.len()..].fill(T::default());
        for (target, value) in row.iter_mut().zip(values) {
            *target = T::from_f64(value);
        }
    }

    /// Sets complex row i to exp(2πi xᵢ·ŝ). Whole turns are dropped in double precision.
    #[inline(always)]
    pub fn fill_phasors<S: Simd>(
        &mut self,
        simd: S,
        positions: &[[f64; 3]],
        wavelength: f64,
        directions: &[Vec<f64>; 3],
    ) {
        let [east, north, up] = directions;
        self.reshape(2 * positions.len(), east.len());
        for (antenna, position) in positions.iter().enumerate() {
            let [x, y, z] = position.map(|metres| metres / wavelength);
            let turns = east
                .iter()
                .zip(north)
                .zip(up)
                .map(|((l, m), n)| x * l + y * m + z * n);
            self.fill(2 * antenna, turns.map(nearest_fraction));
            let [real, imaginary] = self.complex_mut::<S>(antenna);
            for (real, imaginary) in real.iter_mut().zip(imaginary) {
                (*real, *imaginary) = unit_phasor::<T, S>(simd, *real);
            }
        }
    }
}

/// Adding and removing 1.5 × 2⁵² rounds to a whole number, on any processor's vectors.
pub const ROUNDER: f64 = 6_755_399_441_055_744.0;

#[inline(always)]
pub fn nearest_fraction(turns: f64) -> f64 {
    turns - ((turns + ROUNDER) - ROUNDER)
}

/// The coefficients of tⁿ in cos πt (even n) and sin πt (odd n).
const TAYLOR: [f64; 22] = {
    let mut terms = [1.0; 22];
    let mut n = 1;
    while n < terms.len() {
        let sign = if n % 2 == 0 { -1.0 } else { 1.0 };
        terms[n] = sign * terms[n - 1] * PI / n as f64;
        n += 1;
    }
    terms
};

/// exp(2πi t) for |t| ≤ ½, as the square of exp(πi t).
#[inline(always)]
pub fn unit_phasor<T: Real, S: Simd>(simd: S, t: T::Vector<S>) -> (T::Vector<S>, T::Vector<S>) {
    let square = T::mul(simd, t, t);
    let mut cos = T::splat(simd, TAYLOR[2 * T::SERIES_TERMS - 2]);
    let mut sin = T::splat(simd, TAYLOR[2 * T::SERIES_TERMS - 1]);
    for term in (0..T::SERIES_TERMS - 1).rev() {
        cos = T::plus_product(simd, T::splat(simd, TAYLOR[2 * term]), cos, square);
        sin = T::plus_product(simd, T::splat(simd, TAYLOR[2 * term + 1]), sin, square);
    }
    let sin = T::mul(simd, sin, t);
    let real = T::minus_product(simd, T::mul(simd, cos, cos), sin, sin);
    (real, T::mul(simd, T::add(simd, sin, sin), cos))
}
