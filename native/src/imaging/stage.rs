//! A tile's samples, a few at a time, with their places and their weights on one plane.

use std::f64::consts::TAU;

use super::pieces::{Piece, Samples, channels_of, first_plane};
use super::plan::{Axes, Cell, GridPlan, split};
use super::screen::half_turns;
use super::tile::TILE_STRIDE;

/// Samples are placed this many at a time, and what overruns a piece is written over.
pub const TOGETHER: usize = 8;
const CAPACITY: usize = 128;
const ROOM: usize = CAPACITY + TOGETHER;

pub struct Stage {
    pub count: usize,
    /// The first cell under the kernel, in the tile.
    pub corners: [i32; ROOM],
    /// The t of the polynomials along u, v and w.
    pub offsets: [[f32; ROOM]; 3],
    pub samples: [u32; ROOM],
    /// The kernel along w, turned so that its spectrum is centred on the field's range of n.
    pub factors: [Cell; ROOM],
}

pub struct Stager<'a> {
    samples: &'a Samples<'a>,
    axes: Axes,
    plane: usize,
    /// [cell][power], and empty without w-correction.
    w_polynomials: Vec<Vec<f64>>,
    /// Radians for each plane between a sample and this one.
    w_slope: f64,
    stage: Stage,
}

/// What is done with each filling of a stage.
pub trait StageUser {
    fn take(&mut self, stage: &Stage);
}

#[inline(always)]
pub fn product([a, b]: Cell, [c, d]: Cell) -> Cell {
    [a * c - b * d, a * d + b * c]
}

impl<'a> Stager<'a> {
    pub fn new(plan: &GridPlan, samples: &'a Samples, plane: usize) -> Self {
        Self {
            samples,
            axes: plan.axes(),
            plane,
            w_polynomials: plan
                .w_kernel()
                .map_or(Vec::new(), |kernel| kernel.polynomials()),
            w_slope: -TAU * plan.w_step * plan.n_shift,
            stage: Stage {
                count: 0,
                corners: [0; ROOM],
                offsets: [[0.0; ROOM]; 3],
                samples: [0; ROOM],
                factors: [[1.0, 0.0]; ROOM],
            },
        }
    }

    #[inline(always)]
    fn place(&mut self, slopes: [f64; 3], channel: usize, sample: usize, origin: i32) {
        let frequencies: [f64; TOGETHER] = *self.samples.frequencies[channel..]
            .first_chunk()
            .expect("padding");
        let (at, mut cells) = (self.stage.count.min(CAPACITY), [[0; TOGETHER]; 3]);
        for axis in 0..3 {
            let offsets = &mut self.stage.offsets[axis][at..at + TOGETHER];
            for lane in 0..TOGETHER {
                (cells[axis][lane], offsets[lane]) =
                    split(slopes[axis] * frequencies[lane] + self.axes.intercepts[axis]);
            }
        }
        for (lane, (line, place)) in cells[0].into_iter().zip(cells[1]).enumerate() {
            self.stage.corners[at + lane] = line * TILE_STRIDE as i32 + place - origin;
            self.stage.samples[at + lane] = (sample + lane) as u32;
        }
    }

    /// φ(d) exp(−2πi d Δw s), at a distance d from each sample to the plane.
    #[inline(always)]
    fn weigh(&mut self, cell: usize) {
        const LANES: usize = 16;
        let Some(polynomial) = self.w_polynomials.get(cell) else {
            return;
        };
        let middle = cell as f64 - (self.w_polynomials.len() as f64 - 1.0) / 2.0;
        let (sin, cos) = (self.w_slope * middle).sin_cos();
        let rate = (self.w_slope / TAU) as f32;
        let offsets = self.stage.offsets[2].as_chunks::<LANES>().0;
        let factors = self.stage.factors.as_chunks_mut::<LANES>().0;
        for (offsets, factors) in offsets
            .iter()
            .zip(factors)
            .take(self.stage.count.div_ceil(LANES))
        {
            let mut sizes = [0.0f32; LANES];
            for &coefficient in polynomial.iter().rev() {
                for lane in 0..LANES {
                    sizes[lane] = sizes[lane].mul_add(offsets[lane], coefficient as f32);
                }
            }
            for lane in 0..LANES {
                let scaled = [sizes[lane] * cos as f32, sizes[lane] * sin as f32];
                factors[lane] = product(scaled, half_turns(rate * offsets[lane]));
            }
        }
    }

    #[inline(always)]
    fn hand_over(&mut self, cell: usize, user: &mut impl StageUser) {
        self.weigh(cell);
        user.take(&self.stage);
        self.stage.count = 0;
    }

    /// `origin` is the tile's first line and place.
    #[inline(always)]
    pub fn run(&mut self, pieces: &[Piece], origin: [usize; 2], user: &mut impl StageUser) {
        let origin = (origin[0] * TILE_STRIDE + origin[1]) as i32;
        for group in pieces.chunk_by(|a, b| first_plane(a) == first_plane(b)) {
            let cell = self.plane - first_plane(&group[0]);
            for piece in group {
                let (row, channels) = (piece[0] as usize, channels_of(piece));
                let slopes = self.axes.slopes(self.samples.uvw[row]);
                for channel in channels.clone().step_by(TOGETHER) {
                    if self.stage.count + TOGETHER > CAPACITY {
                        self.hand_over(cell, user);
                    }
                    self.place(
                        slopes,
                        channel,
                        row * self.samples.channel_count + channel,
                        origin,
                    );
                    self.stage.count += TOGETHER.min(channels.end - channel);
                }
            }
            self.hand_over(cell, user);
        }
    }
}
