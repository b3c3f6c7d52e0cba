//! From points to a grid and back, with the kernel φ(column − x) φ(row − y).

use std::array::from_fn;

use pulp::{Arch, Simd, WithSimd};

use super::grid::Grid;
use super::kernel::Kernel;
use super::points::{Point, Points, TILE};
use super::rows::{Taps, plus_product, row_length};
use crate::simulation::real::Real;

/// Adding up this many points apart from the rest keeps rounding from growing with their number.
const BATCH: usize = 512;

/// A kernel made ready for one precision.
pub trait Spreader<T> {
    /// Adds each point's weight, times `scale`, to the cells around it.
    fn spread(&self, points: &Points<T>, weights: &[[f64; 2]], scale: f64, grid: &mut Grid<T>);
    /// Sets each point's value from the cells around it.
    fn interpolate(&self, points: &Points<T>, grid: &Grid<T>, values: &mut [[f64; 2]]);
}

pub fn spreader<T: Real + Into<f64>>(kernel: &Kernel) -> Box<dyn Spreader<T>> {
    match row_length::<T>(kernel.width) {
        8 => Box::new(Padded::<T, 8>::new(kernel)),
        16 => Box::new(Padded::<T, 16>::new(kernel)),
        24 => Box::new(Padded::<T, 24>::new(kernel)),
        _ => Box::new(Padded::<T, 32>::new(kernel)),
    }
}

struct Padded<T, const N: usize> {
    taps: Taps<T, N>,
    width: usize,
}

struct Spread<'a, T, const N: usize> {
    kernel: &'a Padded<T, N>,
    points: &'a Points<T>,
    weights: &'a [[f64; 2]],
    scale: f64,
    grid: &'a mut Grid<T>,
}

struct Interpolate<'a, T, const N: usize> {
    kernel: &'a Padded<T, N>,
    points: &'a Points<T>,
    grid: &'a Grid<T>,
    values: &'a mut [[f64; 2]],
}

impl<T: Real + Into<f64>, const N: usize> Spreader<T> for Padded<T, N> {
    fn spread(&self, points: &Points<T>, weights: &[[f64; 2]], scale: f64, grid: &mut Grid<T>) {
        Arch::new().dispatch(Spread {
            kernel: self,
            points,
            weights,
            scale,
            grid,
        });
    }

    fn interpolate(&self, points: &Points<T>, grid: &Grid<T>, values: &mut [[f64; 2]]) {
        Arch::new().dispatch(Interpolate {
            kernel: self,
            points,
            grid,
            values,
        });
    }
}

impl<T: Real, const N: usize> Padded<T, N> {
    fn new(kernel: &Kernel) -> Self {
        Self {
            taps: Taps::new(kernel, 2),
            width: kernel.width,
        }
    }

    #[inline(always)]
    fn add_point<S: Simd>(&self, simd: S, point: &Point<T>, weight: [T; 2], tile: &mut Grid<T>) {
        let (along, across) = self.taps.at(simd, point.offset);
        let weighted = plus_product(
            simd,
            [T::default(); N],
            &along,
            &from_fn(|at| weight[at % 2]),
        );
        let [column, row] = point.corner.map(usize::from);
        let cells = tile.cells[row * tile.stride + column..].as_flattened_mut();
        for step in 0..self.width.min(N / 2) {
            let cells = cells[2 * step * tile.stride..]
                .first_chunk_mut()
                .expect("padding");
            *cells = plus_product(simd, *cells, &weighted, &[across[2 * step]; N]);
        }
    }

    #[inline(always)]
    fn sum_around<S: Simd>(&self, simd: S, offset: [T; 2], cells: &[T], stride: usize) -> [T; N] {
        let (along, across) = self.taps.at(simd, offset);
        let mut sum = [T::default(); N];
        for step in 0..self.width.min(N / 2) {
            let cells = cells[2 * step * stride..].first_chunk().expect("padding");
            sum = plus_product(simd, sum, cells, &[across[2 * step]; N]);
        }
        plus_product(simd, [T::default(); N], &sum, &along)
    }
}

/// Adds a tile to the grid, and leaves it empty. What overhangs the grid is zero.
#[inline(always)]
fn pour<T: Real>(tile: &mut Grid<T>, [column, row]: [usize; 2], grid: &mut Grid<T>) {
    let rows = grid.cells[row * grid.stride..].chunks_exact_mut(grid.stride);
    for (to, from) in rows.zip(tile.cells.chunks_exact(tile.stride)) {
        for (to, &from) in to[column..]
            .as_flattened_mut()
            .iter_mut()
            .zip(from.as_flattened())
        {
            *to += from;
        }
    }
    tile.clear();
}

impl<T: Real, const N: usize> WithSimd for Spread<'_, T, N> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let mut tile = Grid::new([TILE[0], TILE[1] + self.kernel.width]);
        let mut weights = [[T::default(); 2]; BATCH];
        for (origin, points) in self.points.tiles() {
            for batch in points.chunks(BATCH) {
                for (weight, point) in weights.iter_mut().zip(batch) {
                    *weight = self.weights[point.index as usize].map(|part| {
                        let scaled = part * self.scale;
                        // Numbers near underflow are slow.
                        T::from_f64(if scaled.abs() < 1e-20 { 0.0 } else { scaled })
                    });
                }
                for (point, &weight) in batch.iter().zip(&weights) {
                    self.kernel.add_point(simd, point, weight, &mut tile);
                }
                pour(&mut tile, origin, self.grid);
            }
        }
    }
}

impl<T: Real + Into<f64>, const N: usize> WithSimd for Interpolate<'_, T, N> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Grid { cells, stride } = self.grid;
        for (origin, points) in self.points.tiles() {
            for point in points {
                let [column, row] =
                    [0, 1].map(|axis| origin[axis] + usize::from(point.corner[axis]));
                let cells = cells[row * stride + column..].as_flattened();
                let terms = self.kernel.sum_around(simd, point.offset, cells, *stride);
                let mut value = [T::default(); 2];
                for &[real, imaginary] in terms.as_chunks().0 {
                    value[0] += real;
                    value[1] += imaginary;
                }
                self.values[point.index as usize] = value.map(T::into);
            }
        }
    }
}
