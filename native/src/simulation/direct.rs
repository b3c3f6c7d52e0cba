//! The two sums over sources: with one beam for all antennas, and with a Jones matrix for each.

use pulp::{Simd, WithSimd};

use super::block::{Block, Side, largest};
use super::real::Real;
use super::tiles::Tiling;

/// A source this much fainter than the brightest is left out, before it underflows.
const FAINTEST: f64 = 1e-18;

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
    baselines: Baselines,
    /// [tile][row][weight][real, imaginary]
    totals: Vec<f64>,
    block: Block<T>,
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
            baselines: Baselines {
                pairs,
                tiling: None,
            },
            ..Self::default()
        }
    }
}

/// Pairs of antennas, and the tiles that cover them.
#[derive(Default)]
struct Baselines {
    pairs: Vec<[usize; 2]>,
    /// With the height and the rows for each antenna that it was made for.
    tiling: Option<([usize; 2], Tiling)>,
}

impl Baselines {
    fn tiling(&mut self, height: usize, rows: usize) -> &Tiling {
        let shape = [height, rows];
        self.tiling.take_if(|(made_for, _)| *made_for != shape);
        let make = || (shape, Tiling::new(&row_pairs(&self.pairs, rows), height));
        &self.tiling.get_or_insert_with(make).1
    }
}

/// With `rows` for each antenna, every row of the first against every row of the second.
fn row_pairs(pairs: &[[usize; 2]], rows: usize) -> Vec<[usize; 2]> {
    let of_pair = |&[a, b]: &[usize; 2]| {
        (0..rows * rows).map(move |k| [rows * a + k / rows, rows * b + k % rows])
    };
    pairs.iter().flat_map(of_pair).collect()
}

fn zeroed<'a>(totals: &'a mut Vec<f64>, tiling: &Tiling, count: usize) -> &'a mut [f64] {
    totals.clear();
    totals.resize(2 * count * tiling.height * tiling.tiles.len(), 0.0);
    totals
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
        let tiling = self.workspace.baselines.tiling(HEIGHT, 1);
        let totals = zeroed(&mut self.workspace.totals, tiling, K);
        let (positions, block) = (&self.workspace.positions, &mut self.workspace.block);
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
        let tiling = self.workspace.baselines.tiling(HEIGHT, 2);
        let totals = zeroed(&mut self.workspace.totals, tiling, 1);
        let (positions, block) = (&self.workspace.positions, &mut self.workspace.block);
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
