//! One row's samples over a stretch of the spectrum, put in the result's order and rephased.

use bytemuck::cast_slice;
use pulp::Simd;

use super::clipping::Weighted;
use super::lanes::{Lanes, Sample};
use crate::simulation::panel::{nearest_fraction, unit_phasor};

/// Long enough for the processor to fetch ahead along each row.
pub const WIDTH: usize = 256;

/// Rows as they were read, each [channel][its own polarizations].
pub struct Samples<'a, T> {
    pub data: &'a [[T; 2]],
    pub flags: &'a [u8],
    pub counts: &'a [f32],
}

pub struct Row<'a> {
    pub start: usize,
    pub polarization_count: usize,
    /// For each polarization of the result: its place in the row or −1, and a factor for its
    /// imaginary part.
    pub planes: &'a [[i32; 2]],
    pub delay: f64,
}

/// One row's part of a tile. A sample that cannot be used has no weight.
#[repr(C, align(64))]
pub struct Line<T> {
    real: [T; WIDTH],
    imaginary: [T; WIDTH],
    weights: [T; WIDTH],
}

impl<T: Sample> Line<T> {
    pub fn new() -> Self {
        let zeros = [T::default(); WIDTH];
        Self {
            real: zeros,
            imaginary: zeros,
            weights: zeros,
        }
    }

    #[inline(always)]
    fn copy(&mut self, samples: &Samples<T>, start: usize, length: usize) {
        let data = &samples.data[start..][..length];
        let flags = &samples.flags[start..][..length];
        let counts = &samples.counts[start..][..length];
        for at in 0..length.min(WIDTH) {
            [self.real[at], self.imaginary[at]] = data[at];
            let weight = f32::from_bits(counts[at].to_bits() * u32::from(flags[at] == 0));
            self.weights[at] = T::from_f64(weight.into());
        }
    }

    #[inline(always)]
    fn pick(&mut self, samples: &Samples<T>, row: &Row, first: usize, length: usize) {
        let period = row.planes.len();
        for (offset, &[plane, _]) in row
            .planes
            .iter()
            .cycle()
            .skip(first % period)
            .take(period)
            .enumerate()
        {
            let Ok(plane) = usize::try_from(plane) else {
                continue;
            };
            let mut from = row.start + (first + offset) / period * row.polarization_count + plane;
            for at in (offset..length).step_by(period) {
                [self.real[at], self.imaginary[at]] = samples.data[from];
                let is_good = samples.flags[from] == 0;
                let weight = if is_good { samples.counts[from] } else { 0.0 };
                self.weights[at] = T::from_f64(weight.into());
                from += row.polarization_count;
            }
        }
    }

    #[inline(always)]
    pub fn load(&mut self, samples: &Samples<T>, row: &Row, first: usize, length: usize) {
        let period = row.planes.len();
        let is_in_order = row
            .planes
            .iter()
            .zip(0..)
            .all(|(plane, place)| plane[0] == place);
        self.weights = [T::default(); WIDTH];
        if is_in_order && row.polarization_count == period {
            self.copy(samples, row.start + first, length);
        } else {
            self.pick(samples, row, first, length);
        }
        for offset in 0..period {
            let factor = row.planes[(first + offset) % period][1];
            if factor != 1 {
                for at in (offset..length).step_by(period) {
                    self.imaginary[at] = T::from_f64(self.imaginary[at].into() * f64::from(factor));
                }
            }
        }
    }

    /// V′ = V exp(2πi ν τ). What is not finite loses its weight, and what has no weight is zeroed.
    #[inline(always)]
    pub fn rephase<'a, S: Simd>(
        &self,
        simd: S,
        frequencies: &[f64; WIDTH],
        delay: f64,
        out: impl Iterator<Item = &'a mut Weighted<T, S>>,
    ) {
        let mut turns = [T::default(); WIDTH];
        for (turns, hertz) in turns.iter_mut().zip(frequencies) {
            *turns = T::from_f64(nearest_fraction(hertz * delay));
        }
        let turns: &[Lanes<T, S>] = cast_slice(&turns);
        let [real, imaginary, weights]: [&[Lanes<T, S>]; 3] = [
            cast_slice(&self.real),
            cast_slice(&self.imaginary),
            cast_slice(&self.weights),
        ];
        let (zero, infinity) = (T::splat(simd, 0.0), T::splat(simd, f64::INFINITY));
        for (at, out) in out.enumerate() {
            let (cos, sin) = unit_phasor::<T, S>(simd, turns[at]);
            let x = T::minus_product(simd, T::mul(simd, real[at], cos), imaginary[at], sin);
            let y = T::plus_product(simd, T::mul(simd, real[at], sin), imaginary[at], cos);
            let size = T::add(simd, T::magnitude(simd, x), T::magnitude(simd, y));
            let size = T::add(simd, size, weights[at]);
            let weight = T::if_less(simd, [size, infinity], weights[at], zero);
            let is_good = [zero, weight];
            **out = [
                T::if_less(simd, is_good, x, zero),
                T::if_less(simd, is_good, y, zero),
                T::if_less(simd, is_good, weight, zero),
            ];
        }
    }
}
