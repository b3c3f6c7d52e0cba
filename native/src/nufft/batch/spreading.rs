//! From points to the few rows of the grid that are open, a band of four rows at a time.

use pulp::Simd;

use super::lanes::{BATCH, Lanes, Stencil, pairs_under};
use crate::nufft::kernel::{Kernel, WIDEST};
use crate::nufft::points::{Point, Points};
use crate::nufft::rows::Taps;
use crate::simulation::real::Real;

pub const BAND: usize = 4;
const TILE_COLUMNS: usize = 32;

/// Points whose kernels are evaluated before any is used.
const TOGETHER: usize = 16;

/// A tile with more points than this adds them up apart from the rest, `APART` at a time, which
/// keeps rounding from growing with their number.
const CROWD: usize = 128;
const APART: usize = 512;

pub type Sources<T> = Points<T, TILE_COLUMNS, BAND>;

/// Pairs of rows, from the first of a band.
type Rows<T> = Vec<Vec<Lanes<T>>>;

struct Brush<T> {
    taps: Taps<T, WIDEST>,
    width: usize,
    stencils: [Stencil<T>; TOGETHER],
}

pub struct Spreading<T> {
    brush: Brush<T>,
    pub rows: Rows<T>,
    tile: Rows<T>,
}

impl<T: Real> Brush<T> {
    #[inline(always)]
    fn add<S: Simd>(
        &mut self,
        simd: S,
        points: &[Point<T>],
        weights: &[[T; BATCH]],
        origin: usize,
        rows: &mut Rows<T>,
    ) {
        for (points, weights) in points.chunks(TOGETHER).zip(weights.chunks(TOGETHER)) {
            for (stencil, point) in self.stencils.iter_mut().zip(points) {
                stencil.set(simd, &self.taps, point.offset);
            }
            for ((stencil, point), &weight) in self.stencils.iter().zip(points).zip(weights) {
                let [column, row] = point.corner;
                let (column, weight) = (origin + usize::from(column), Lanes::of([weight; 2]));
                let under = &mut rows[usize::from(row / 2)..][..pairs_under(self.width)];
                for (pair, cells) in under.iter_mut().enumerate() {
                    let share =
                        Lanes::default().plus_product(simd, weight, stencil.across(row, pair));
                    let cells = &mut cells[column..][..self.width];
                    // A loop of known length is unrolled.
                    for at in 0..WIDEST {
                        if let Some(cell) = cells.get_mut(at) {
                            *cell = cell.plus_scaled(simd, share, stencil.along[at]);
                        }
                    }
                }
            }
        }
    }
}

impl<T: Real> Spreading<T> {
    pub fn new(kernel: &Kernel, columns: usize) -> Self {
        let width = kernel.width;
        let rows = |columns| vec![vec![Lanes::default(); columns]; 1 + pairs_under(width)];
        Self {
            brush: Brush {
                taps: Taps::new(kernel, 1),
                width,
                stencils: Default::default(),
            },
            rows: rows(columns),
            tile: rows(TILE_COLUMNS + width),
        }
    }

    /// Adds a band's points, which completes the first two pairs of rows.
    #[inline(always)]
    pub fn add_band<S: Simd>(
        &mut self,
        simd: S,
        sources: &Sources<T>,
        band: usize,
        weights: &[[T; BATCH]],
    ) {
        for (origin, span) in sources.tiles_in_row(band) {
            let (points, weights) = (&sources.sorted()[span.clone()], &weights[span]);
            if points.len() <= CROWD {
                self.brush
                    .add(simd, points, weights, origin, &mut self.rows);
                continue;
            }
            for (points, weights) in points.chunks(APART).zip(weights.chunks(APART)) {
                self.brush.add(simd, points, weights, 0, &mut self.tile);
                for (to, from) in self.rows.iter_mut().zip(&mut self.tile) {
                    for (to, from) in to[origin..].iter_mut().zip(from) {
                        *to = to.plus(simd, std::mem::take(from));
                    }
                }
            }
        }
    }
}
