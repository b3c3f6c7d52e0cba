//! From a stage's samples to the cells of a tile, and back.

use std::array::from_fn;

use pulp::Simd;

use super::classic::ClassicTaps;
use super::plan::{CHUNK, Cell, GridPlan, TILE, WIDTH};
use super::stage::{Stage, StageUser, product};
use crate::nufft::rows::{Taps, plus_product};

/// A kernel may overhang a tile by a chunk.
pub const TILE_STRIDE: usize = TILE[1] + CHUNK;
pub type Tile = [Cell; (TILE[0] + CHUNK) * TILE_STRIDE];

/// A kernel's width of complex numbers.
type Line = [f32; 2 * WIDTH];
const ZEROS: Line = [0.0; 2 * WIDTH];

pub enum UvTaps {
    Semicircle(Taps<f32, { 2 * WIDTH }>),
    Classic(ClassicTaps, usize),
}

impl UvTaps {
    pub fn new(plan: &GridPlan) -> Self {
        match plan.classic {
            Some(kernel) => Self::Classic(ClassicTaps::new(kernel), kernel.width()),
            None => Self::Semicircle(Taps::new(&plan.uv_kernel(), 2)),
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
    pub taps: &'a UvTaps,
    pub weights: &'a [f32],
    /// Empty for the beam, whose every visibility is 1.
    pub values: &'a [Cell],
    pub tile: &'a mut Tile,
}

impl<S: Simd> Spreader<'_, S> {
    #[inline(always)]
    fn weighted(&self, stage: &Stage, at: usize) -> Cell {
        let sample = stage.samples[at] as usize;
        let value = self.values.get(sample).copied().unwrap_or([1.0, 0.0]);
        product(
            value.map(|part| part * self.weights[sample]),
            stage.factors[at],
        )
    }

    /// Neighbouring channels mostly share their cells, so their sums stay in registers.
    #[inline(always)]
    fn spread(&mut self, taps: &Taps<f32, { 2 * WIDTH }>, stage: &Stage) {
        let (simd, mut at) = (self.simd, 0);
        while at < stage.count {
            let (corner, mut sums) = (stage.corners[at], [ZEROS; WIDTH]);
            while at < stage.count && stage.corners[at] == corner {
                let (along, across) = taps.at(simd, [stage.offsets[1][at], stage.offsets[0][at]]);
                let value = self.weighted(stage, at);
                let line = plus_product(simd, ZEROS, &along, &from_fn(|part| value[part % 2]));
                for (step, sum) in sums.iter_mut().enumerate() {
                    *sum = plus_product(simd, *sum, &line, &[across[2 * step]; 2 * WIDTH]);
                }
                at += 1;
            }
            let cells = &mut self.tile[corner as usize..][..(WIDTH - 1) * TILE_STRIDE + WIDTH];
            for (step, sum) in sums.iter().enumerate() {
                let cells = cells[step * TILE_STRIDE..]
                    .as_flattened_mut()
                    .first_chunk_mut()
                    .expect("a line");
                *cells = plus_product(simd, *cells, sum, &[1.0; 2 * WIDTH]);
            }
        }
    }
}

impl<S: Simd> StageUser for Spreader<'_, S> {
    #[inline(always)]
    fn take(&mut self, stage: &Stage) {
        match self.taps {
            UvTaps::Semicircle(taps) => self.spread(taps, stage),
            UvTaps::Classic(taps, width) => {
                for at in 0..stage.count {
                    let [real, imaginary] = self.weighted(stage, at);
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
    pub taps: &'a UvTaps,
    pub values: &'a mut [Cell],
    pub tile: &'a Tile,
}

impl<S: Simd> Subtracter<'_, S> {
    #[inline(always)]
    fn predicted(&self, stage: &Stage, at: usize) -> Cell {
        match self.taps {
            UvTaps::Semicircle(taps) => {
                let (along, across) =
                    taps.at(self.simd, [stage.offsets[1][at], stage.offsets[0][at]]);
                let cells =
                    &self.tile[stage.corners[at] as usize..][..(WIDTH - 1) * TILE_STRIDE + WIDTH];
                let mut sum = ZEROS;
                for step in 0..WIDTH {
                    let line = cells[step * TILE_STRIDE..]
                        .as_flattened()
                        .first_chunk()
                        .expect("a line");
                    sum = plus_product(self.simd, sum, line, &[across[2 * step]; 2 * WIDTH]);
                }
                let terms = plus_product(self.simd, ZEROS, &sum, &along);
                let halves: [f32; WIDTH] = from_fn(|at| terms[at] + terms[at + WIDTH]);
                from_fn(|part| {
                    (halves[part] + halves[part + 4]) + (halves[part + 2] + halves[part + 6])
                })
            }
            UvTaps::Classic(taps, width) => shares(taps, *width, stage, at)
                .fold([0.0; 2], |sum, (cell, share)| {
                    from_fn(|part| sum[part] + share * self.tile[cell][part])
                }),
        }
    }
}

impl<S: Simd> StageUser for Subtracter<'_, S> {
    #[inline(always)]
    fn take(&mut self, stage: &Stage) {
        for at in 0..stage.count {
            let [cos, sin] = stage.factors[at];
            let [real, imaginary] = product(self.predicted(stage, at), [cos, -sin]);
            let value = &mut self.values[stage.samples[at] as usize];
            *value = [value[0] - real, value[1] - imaginary];
        }
    }
}
