//! The panels for one block of sources.

use pulp::Simd;

use super::panel::{Panel, ROW_BYTES};
use super::real::Real;
use super::tiles::{Tiling, add_tile};

const JONES_LENGTH: usize = 8;

#[derive(Default)]
pub struct Block<T> {
    directions: [Vec<f64>; 3],
    phasors: Panel<T>,
    factors: Panel<T>,
    ratios: Panel<T>,
    left: Panel<T>,
    right: Panel<T>,
}

pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

impl<T: Real> Block<T> {
    pub const SOURCES: usize = ROW_BYTES / size_of::<T>();

    #[inline(always)]
    pub fn aim<S: Simd>(
        &mut self,
        simd: S,
        positions: &[[f64; 3]],
        wavelength: f64,
        directions: &[[f64; 3]],
        sources: &[usize],
    ) {
        for (axis, along) in self.directions.iter_mut().enumerate() {
            along.clear();
            along.extend(sources.iter().map(|&source| directions[source][axis]));
        }
        self.phasors
            .fill_phasors(simd, positions, wavelength, &self.directions);
    }

    /// The first weight goes into the left phasors, which saves a multiplication for each
    /// baseline. The others become ratios to it, so it is kept away from zero.
    #[inline(always)]
    pub fn weigh<const K: usize>(&mut self, weights: &[[f64; K]], sources: &[usize], unit: f64) {
        let pivot = |source: usize| {
            let least = T::NEGLIGIBLE * largest(&weights[source]);
            if weights[source][0].abs() < least {
                least
            } else {
                weights[source][0]
            }
        };
        self.factors.reshape(1, sources.len());
        self.factors
            .fill(0, sources.iter().map(|&source| pivot(source) / unit));
        self.ratios.reshape(K, sources.len());
        (1..K).for_each(|k| {
            self.ratios.fill(
                k - 1,
                sources
                    .iter()
                    .map(|&source| weights[source][k] / pivot(source)),
            );
        });
    }

    #[inline(always)]
    pub fn add_weighted<S: Simd, const K: usize, const HEIGHT: usize>(
        &mut self,
        simd: S,
        tiling: &Tiling,
        antennas: usize,
        totals: &mut [f64],
    ) {
        self.left.reshape(2 * HEIGHT, self.directions[0].len());
        let mut loaded = None;
        for (tile, sums) in tiling
            .tiles
            .iter()
            .zip(totals.chunks_exact_mut(2 * K * HEIGHT))
        {
            if loaded.replace(tile.first_left) != Some(tile.first_left) {
                for row in 0..HEIGHT {
                    let phasor = self
                        .phasors
                        .complex::<S>((tile.first_left + row).min(antennas - 1));
                    for (target, part) in self.left.complex_mut::<S>(row).into_iter().zip(phasor) {
                        for ((target, &value), &weight) in target
                            .iter_mut()
                            .zip(part)
                            .zip(self.factors.vectors::<S>(0))
                        {
                            *target = T::mul(simd, value, weight);
                        }
                    }
                }
            }
            let right = self.phasors.complex::<S>(tile.right);
            add_tile::<T, S, K, HEIGHT>(simd, &self.left, 0, right, &self.ratios, sums);
        }
    }

    /// Sets row 2 × antenna + feed to conj(J[feed][column]) × the antenna's phasor.
    #[inline(always)]
    pub fn apply_jones<S: Simd>(
        &mut self,
        simd: S,
        side: Side,
        beam_of_antenna: &[i32],
        sources: &[usize],
        column: usize,
    ) {
        let beams = side.jones.len() / side.source_count;
        self.factors.reshape(4 * beams, sources.len());
        for row in 0..4 * beams {
            let (beam, part) = (row / 4, 4 * (row / 2 % 2) + 2 * column + row % 2);
            let of_beam = &side.jones[beam * side.source_count..];
            self.factors.fill(
                row,
                sources
                    .iter()
                    .map(|&source| of_beam[source][part] / side.unit),
            );
        }
        let target = if side.is_left {
            &mut self.left
        } else {
            &mut self.right
        };
        // The last tile may reach past the last row.
        target.reshape(4 * beam_of_antenna.len() + 8, sources.len());
        for row in 0..2 * beam_of_antenna.len() {
            let [a, b] = self
                .factors
                .complex::<S>(2 * beam_of_antenna[row / 2] as usize + row % 2);
            let [c, d] = self.phasors.complex::<S>(row / 2);
            let [real, imaginary] = target.complex_mut::<S>(row);
            for at in 0..real.len() {
                real[at] = T::plus_product(simd, T::mul(simd, a[at], c[at]), b[at], d[at]);
                imaginary[at] = T::minus_product(simd, T::mul(simd, a[at], d[at]), b[at], c[at]);
            }
        }
    }

    #[inline(always)]
    pub fn add_products<S: Simd, const HEIGHT: usize>(
        &self,
        simd: S,
        tiling: &Tiling,
        totals: &mut [f64],
    ) {
        for (tile, sums) in tiling.tiles.iter().zip(totals.chunks_exact_mut(2 * HEIGHT)) {
            let right = self.right.complex::<S>(tile.right);
            add_tile::<T, S, 1, HEIGHT>(
                simd,
                &self.left,
                tile.first_left,
                right,
                &self.ratios,
                sums,
            );
        }
    }
}

/// The Jones matrices of the first or the second antennas, and the size of the largest element.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub jones: &'a [[f64; JONES_LENGTH]],
    pub source_count: usize,
    pub unit: f64,
    pub is_left: bool,
}
