//! From a stage's samples to the cells of a tile, and back.

use std::array::from_fn;
use std::ops::Range;

use pulp::Simd;

use super::classic::ClassicTaps;
use super::plan::{CHUNK, Cell, GridPlan, TILE, WIDTH};
use super::semicircle::{Semicircle, ZEROS};
use super::stage::{LANES, ROOM, Stage, StageUser, TOGETHER, prefetch, product};
use crate::nufft::rows::plus_product;

/// A kernel may overhang a tile by a chunk.
pub const TILE_STRIDE: usize = TILE[1] + CHUNK;
pub type Tile = [Cell; (TILE[0] + CHUNK) * TILE_STRIDE];

pub enum UvTaps {
    Semicircle(Box<Semicircle>),
    Classic(ClassicTaps, usize),
}

impl UvTaps {
    pub fn new(plan: &GridPlan) -> Self {
        match plan.classic {
            Some(kernel) => Self::Classic(ClassicTaps::new(kernel), kernel.width()),
            None => Self::Semicircle(Box::new(Semicircle::new(&plan.uv_kernel()))),
        }
    }
}

/// Each cell under a classic kernel, and its share of the sample.
fn shares(
    taps: &ClassicTaps,
    width: usize,
    stage: &Stage,
    at: usize,
) -> impl Iterator<Item = (usize, f32)> {
    let [across, along] = [0, 1].map(|axis| taps.at(stage.offsets[axis][at]));
    let corner = stage.corners[at] as usize;
    (0..width).flat_map(move |line| {
        (0..width).map(move |place| {
            (
                corner + line * TILE_STRIDE + place,
                across[line] * along[place],
            )
        })
    })
}

pub struct Spreader<'a, S> {
    pub simd: S,
    pub taps: UvTaps,
    pub weights: &'a [f32],
    /// Empty for the beam, whose every visibility is 1.
    pub values: &'a [Cell],
    pub tile: &'a mut Tile,
    /// The stage's values, times their weights and factors.
    pub weighted: [Cell; ROOM],
}

/// Neighbouring channels mostly share their cells, so their sums stay in registers.
#[inline(always)]
fn spread<S: Simd>(simd: S, taps: &Semicircle, stage: &Stage, tile: &mut Tile) {
    let (count, mut at) = (stage.count.min(ROOM), 0);
    while at < count {
        let (corner, mut sums) = (stage.corners[at], [ZEROS; WIDTH]);
        while at < count && stage.corners[at] == corner {
            for (sum, across) in sums.iter_mut().zip(&taps.across) {
                *sum = plus_product(simd, *sum, &taps.along[at], &[across[at]; LANES]);
            }
            at += 1;
        }
        let cells = &mut tile[corner as usize..][..(WIDTH - 1) * TILE_STRIDE + WIDTH];
        for (step, sum) in sums.iter().enumerate() {
            let line = cells[step * TILE_STRIDE..]
                .as_flattened_mut()
                .first_chunk_mut()
                .expect("a line");
            *line = plus_product(simd, *line, sum, &[1.0; LANES]);
        }
    }
}

/// The items from one on, and as many of `beyond` as make up the number.
#[inline(always)]
fn items_from<T: Copy>(items: &[T], first: usize, beyond: T) -> [T; TOGETHER] {
    match items.get(first..).unwrap_or_default() {
        [] => [beyond; TOGETHER],
        rest => match rest.first_chunk() {
            Some(&whole) => whole,
            None => from_fn(|lane| rest.get(lane).copied().unwrap_or(beyond)),
        },
    }
}

impl<S: Simd> StageUser for Spreader<'_, S> {
    #[inline(always)]
    fn expect(&self, samples: Range<usize>) {
        prefetch(&self.weights[samples.clone()]);
        prefetch(self.values.get(samples).unwrap_or_default());
    }

    #[inline(always)]
    fn note(&mut self, at: usize, sample: usize) {
        let weights = items_from(self.weights, sample, 0.0);
        let values = bytemuck::cast(items_from(self.values, sample, [1.0, 0.0]));
        let weighted = plus_product(
            self.simd,
            ZEROS,
            &values,
            &from_fn(|lane| weights[lane / 2]),
        );
        self.weighted[at..at + TOGETHER].copy_from_slice(weighted.as_chunks().0);
    }

    #[inline(always)]
    fn take(&mut self, stage: &Stage) {
        let weighted = &mut self.weighted[..stage.count];
        for (weighted, &factor) in weighted.iter_mut().zip(&stage.factors) {
            *weighted = product(*weighted, factor);
        }
        match &mut self.taps {
            UvTaps::Semicircle(taps) => {
                taps.fill(self.simd, stage, &self.weighted);
                spread(self.simd, taps, stage, self.tile);
            }
            UvTaps::Classic(taps, width) => {
                for (at, [real, imaginary]) in weighted.iter().enumerate() {
                    for (cell, share) in shares(taps, *width, stage, at) {
                        self.tile[cell][0] += share * real;
                        self.tile[cell][1] += share * imaginary;
                    }
                }
            }
        }
    }
}

/// Takes what a tile predicts from the samples' values.
pub struct Subtracter<'a, S> {
    pub simd: S,
    pub taps: &'a mut UvTaps,
    pub values: &'a mut [Cell],
    pub tile: &'a Tile,
    /// The stage's, by number.
    pub samples: [u32; ROOM],
}

#[inline(always)]
fn interpolate<S: Simd>(simd: S, taps: &Semicircle, stage: &Stage, at: usize, tile: &Tile) -> Cell {
    let cells = &tile[stage.corners[at] as usize..][..(WIDTH - 1) * TILE_STRIDE + WIDTH];
    let mut sum = ZEROS;
    for (step, across) in taps.across.iter().enumerate() {
        let line = cells[step * TILE_STRIDE..]
            .as_flattened()
            .first_chunk()
            .expect("a line");
        sum = plus_product(simd, sum, line, &[across[at]; LANES]);
    }
    let terms = plus_product(simd, ZEROS, &sum, &taps.along[at]);
    let halves: [f32; WIDTH] = from_fn(|at| terms[at] + terms[at + WIDTH]);
    from_fn(|part| (halves[part] + halves[part + 4]) + (halves[part + 2] + halves[part + 6]))
}

impl<S: Simd> StageUser for Subtracter<'_, S> {
    #[inline(always)]
    fn expect(&self, samples: Range<usize>) {
        prefetch(&self.values[samples]);
    }

    #[inline(always)]
    fn note(&mut self, at: usize, sample: usize) {
        let samples: [u32; TOGETHER] = from_fn(|lane| (sample + lane) as u32);
        self.samples[at..at + TOGETHER].copy_from_slice(&samples);
    }

    #[inline(always)]
    fn take(&mut self, stage: &Stage) {
        let mut predicted = [[0.0; 2]; ROOM];
        let predicted = &mut predicted[..stage.count];
        match self.taps {
            UvTaps::Semicircle(taps) => {
                taps.fill(self.simd, stage, &[[1.0; 2]; ROOM]);
                for (at, value) in predicted.iter_mut().enumerate() {
                    *value = interpolate(self.simd, taps, stage, at, self.tile);
                }
            }
            UvTaps::Classic(taps, width) => {
                for (at, value) in predicted.iter_mut().enumerate() {
                    for (cell, share) in shares(taps, *width, stage, at) {
                        *value = from_fn(|part| value[part] + share * self.tile[cell][part]);
                    }
                }
            }
        }
        for (value, &[cos, sin]) in predicted.iter_mut().zip(&stage.factors) {
            *value = product(*value, [cos, -sin]);
        }
        for ([real, imaginary], &sample) in predicted.iter().zip(&self.samples) {
            let value = &mut self.values[sample as usize];
            *value = [value[0] - real, value[1] - imaginary];
        }
    }
}
