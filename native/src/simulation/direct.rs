//! The two sums over sources: with one beam for all antennas, and with a Jones matrix for each.

use std::collections::HashMap;

use pulp::{Simd, WithSimd};

use super::panel::{Panel, ROW_BYTES};
use super::real::Real;
use super::tiles::{Tiling, add_tile};

/// A source this much fainter than the brightest is left out, before it underflows.
const FAINTEST: f64 = 1e-18;
const JONES_LENGTH: usize = 8;

/// What multiplies each source's fringe.
#[derive(Clone, Copy)]
pub enum Response<'a> {
    /// [source][count]
    Weights { values: &'a [f64], count: usize },
    /// Both are [beam][source][2][2][real, imaginary].
    Jones {
        beam_of_antenna: &'a [i32],
        left: &'a [f64],
        right: &'a [f64],
    },
}

/// An array, and the scratch space that its sums reuse.
#[derive(Default)]
pub struct Workspace<T> {
    positions: Vec<[f64; 3]>,
    pairs: Vec<[usize; 2]>,
    /// By height, and by the rows that an antenna has.
    tilings: HashMap<(usize, usize), Tiling>,
    /// [tile][row][weight][real, imaginary]
    totals: Vec<f64>,
    block: Block<T>,
}

#[derive(Default)]
struct Block<T> {
    directions: [Vec<f64>; 3],
    phasors: Panel<T>,
    factors: Panel<T>,
    ratios: Panel<T>,
    left: Panel<T>,
    right: Panel<T>,
}

/// One time and channel.
pub struct Slice<'a, T> {
    pub workspace: &'a mut Workspace<T>,
    pub directions: &'a [[f64; 3]],
    pub wavelength: f64,
    pub response: Response<'a>,
    pub sums: &'a mut [f64],
}

impl<T: Real> Workspace<T> {
    pub fn new(positions: Vec<[f64; 3]>, pairs: Vec<[usize; 2]>) -> Self {
        Self {
            positions,
            pairs,
            ..Self::default()
        }
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

/// With `rows` for each antenna, every row of the first against every row of the second.
fn row_pairs(pairs: &[[usize; 2]], rows: usize) -> Vec<[usize; 2]> {
    let of_pair = |&[a, b]: &[usize; 2]| {
        (0..rows * rows).map(move |k| [rows * a + k / rows, rows * b + k % rows])
    };
    pairs.iter().flat_map(of_pair).collect()
}

impl<T: Real> Block<T> {
    const SOURCES: usize = ROW_BYTES / size_of::<T>();

    #[inline(always)]
    fn aim<S: Simd>(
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
    fn weigh<const K: usize>(&mut self, weights: &[[f64; K]], sources: &[usize], unit: f64) {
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
    fn add_weighted<S: Simd, const K: usize, const HEIGHT: usize>(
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
    fn apply_jones<S: Simd>(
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
    fn add_products<S: Simd, const HEIGHT: usize>(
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
struct Side<'a> {
    jones: &'a [[f64; JONES_LENGTH]],
    source_count: usize,
    unit: f64,
    is_left: bool,
}

/// Copies the tiles' totals to their pairs. Swapping a pair's rows conjugates its sums.
fn gather_sums(tiling: &Tiling, totals: &[f64], count: usize, unit: f64, sums: &mut [f64]) {
    for (&(place, is_swapped), sums) in tiling.places.iter().zip(sums.chunks_exact_mut(2 * count)) {
        let imaginary_unit = if is_swapped { -unit } else { unit };
        for (k, [real, imaginary]) in sums.as_chunks_mut().0.iter_mut().enumerate() {
            *real = unit * totals[2 * (place * count + k)];
            *imaginary = imaginary_unit * totals[2 * (place * count + k) + 1];
        }
    }
}

impl<T: Real> Slice<'_, T> {
    #[inline(always)]
    fn sum_weighted<S: Simd, const K: usize, const HEIGHT: usize>(self, simd: S, values: &[f64]) {
        let Workspace {
            positions,
            pairs,
            tilings,
            totals,
            block,
        } = self.workspace;
        let tiling = tilings
            .entry((HEIGHT, 1))
            .or_insert_with(|| Tiling::new(pairs, HEIGHT));
        totals.clear();
        totals.resize(2 * K * tiling.height * tiling.tiles.len(), 0.0);
        let (weights, unit) = (values.as_chunks::<K>().0, largest(values));
        let faintest = (FAINTEST * unit).max(f64::MIN_POSITIVE / T::NEGLIGIBLE);
        let bright: Vec<_> = (0..weights.len())
            .filter(|&source| largest(&weights[source]) > faintest)
            .collect();
        for sources in bright.chunks(Block::<T>::SOURCES) {
            block.aim(simd, positions, self.wavelength, self.directions, sources);
            block.weigh(weights, sources, unit);
            if tiling.height == 1 {
                block.add_weighted::<S, K, 1>(simd, tiling, positions.len(), totals);
            } else {
                block.add_weighted::<S, K, HEIGHT>(simd, tiling, positions.len(), totals);
            }
        }
        gather_sums(tiling, totals, K, unit, self.sums);
    }

    /// Each feed is a row, and each column of the matrices is summed as if it were another source.
    #[inline(always)]
    fn sum_jones<S: Simd>(self, simd: S, beam_of_antenna: &[i32], left: &[f64], right: &[f64]) {
        const HEIGHT: usize = 4;
        let Workspace {
            positions,
            pairs,
            tilings,
            totals,
            block,
        } = self.workspace;
        let tiling = tilings
            .entry((HEIGHT, 2))
            .or_insert_with(|| Tiling::new(&row_pairs(pairs, 2), HEIGHT));
        totals.clear();
        totals.resize(2 * tiling.height * tiling.tiles.len(), 0.0);
        let source_count = self.directions.len();
        let sides = [(left, true), (right, false)].map(|(jones, is_left)| Side {
            jones: jones.as_chunks().0,
            source_count,
            unit: largest(jones).max(f64::MIN_POSITIVE),
            is_left,
        });
        let all: Vec<_> = (0..source_count).collect();
        for sources in all.chunks(Block::<T>::SOURCES) {
            block.aim(simd, positions, self.wavelength, self.directions, sources);
            for column in 0..2 {
                for side in sides {
                    block.apply_jones(simd, side, beam_of_antenna, sources, column);
                }
                if tiling.height == 1 {
                    block.add_products::<S, 1>(simd, tiling, totals);
                } else {
                    block.add_products::<S, HEIGHT>(simd, tiling, totals);
                }
            }
        }
        gather_sums(tiling, totals, 1, sides[0].unit * sides[1].unit, self.sums);
    }
}

impl<T: Real> WithSimd for Slice<'_, T> {
    type Output = ();

    /// A tile is as tall as the registers have room for its totals.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        match self.response {
            Response::Jones {
                beam_of_antenna,
                left,
                right,
            } => self.sum_jones(simd, beam_of_antenna, left, right),
            Response::Weights { values, count: 1 } => self.sum_weighted::<S, 1, 4>(simd, values),
            Response::Weights { values, count: 3 } if S::REGISTER_COUNT >= 32 => {
                self.sum_weighted::<S, 3, 3>(simd, values)
            }
            Response::Weights { values, count: 3 } => self.sum_weighted::<S, 3, 2>(simd, values),
            Response::Weights { values, .. } if S::REGISTER_COUNT >= 32 => {
                self.sum_weighted::<S, 4, 2>(simd, values)
            }
            Response::Weights { values, .. } => self.sum_weighted::<S, 4, 1>(simd, values),
        }
    }
}
