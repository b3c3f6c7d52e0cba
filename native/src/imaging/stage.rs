//! A tile's samples, a few at a time, with their places and their weights on one plane.

use std::f64::consts::TAU;
use std::ops::Range;

use super::pieces::{Piece, Samples, channels_of, first_plane};
use super::plan::{Axes, Cell, GridPlan, split};
use super::screen::half_turns;
use super::tile::TILE_STRIDE;

/// Samples are placed this many at a time, and what overruns a piece is written over.
pub const TOGETHER: usize = 8;
/// In pieces.
const LOOK_AHEAD: usize = 2;
const CAPACITY: usize = 128;
/// The floats in the widest vector.
pub const LANES: usize = 16;
pub const ROOM: usize = CAPACITY + LANES;

#[repr(C, align(64))]
pub struct Stage {
    /// The first cell under the kernel, in the tile.
    pub corners: [i32; ROOM],
    /// The t of the polynomials along u, v and w.
    pub offsets: [[f32; ROOM]; 3],
    /// The kernel along w, turned so that its spectrum is centred on the field's range of n.
    pub factors: [Cell; ROOM],
    pub count: usize,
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
    /// These samples are to come soon.
    fn expect(&self, samples: Range<usize>);
    /// `TOGETHER` places of the stage, from `at`, are the samples from this one on.
    fn note(&mut self, at: usize, sample: usize);
    fn take(&mut self, stage: &Stage);
}

/// Pieces lie far apart in memory, where the processor cannot foresee them.
#[inline(always)]
pub fn prefetch<T>(items: &[T]) {
    #[cfg(target_arch = "x86_64")]
    for line in items.chunks(64 / size_of::<T>()).take(16) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        unsafe { _mm_prefetch::<_MM_HINT_T0>(line.as_ptr().cast()) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = items;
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
                factors: [[1.0, 0.0]; ROOM],
            },
        }
    }

    #[inline(always)]
    fn place(&mut self, slopes: [f64; 3], channel: usize, origin: i32) {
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
        }
    }

    /// φ(d) exp(−2πi d Δw s), at a distance d from each sample to the plane.
    #[inline(always)]
    fn weigh(&mut self, cell: usize) {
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
        let (channel_count, mut ahead) =
            (self.samples.channel_count, pieces.iter().skip(LOOK_AHEAD));
        for group in pieces.chunk_by(|a, b| first_plane(a) == first_plane(b)) {
            let cell = self.plane - first_plane(&group[0]);
            for piece in group {
                if let Some(later) = ahead.next() {
                    let (first, channels) = (later[0] as usize * channel_count, channels_of(later));
                    user.expect(first + channels.start..first + channels.end);
                }
                let (row, channels) = (piece[0] as usize, channels_of(piece));
                let slopes = self.axes.slopes(self.samples.uvw[row]);
                for channel in channels.clone().step_by(TOGETHER) {
                    if self.stage.count + TOGETHER > CAPACITY {
                        self.hand_over(cell, user);
                    }
                    self.place(slopes, channel, origin);
                    user.note(
                        self.stage.count.min(CAPACITY),
                        row * channel_count + channel,
                    );
                    self.stage.count += TOGETHER.min(channels.end - channel);
                }
            }
            self.hand_over(cell, user);
        }
    }
}
