//! Complex numbers on a plane, a row at a time.

use super::kernel::WIDEST;
use crate::simulation::real::Real;

pub struct Grid<T> {
    pub cells: Vec<[T; 2]>,
    pub stride: usize,
}

impl<T: Real> Grid<T> {
    /// A padded kernel may overhang a row. An odd stride in cache lines keeps a column's cells
    /// from competing for the same cache sets.
    pub fn new([columns, rows]: [usize; 2]) -> Self {
        let line = 64 / size_of::<[T; 2]>();
        let stride = ((columns + WIDEST).div_ceil(line) | 1) * line;
        Self {
            cells: vec![[T::default(); 2]; stride * rows],
            stride,
        }
    }

    pub fn clear(&mut self) {
        bytemuck::fill_zeroes(&mut self.cells);
    }

    #[inline(always)]
    pub fn row(&self, column: usize, row: usize) -> &[[T; 2]] {
        &self.cells[row * self.stride + column..(row + 1) * self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, column: usize, row: usize) -> &mut [[T; 2]] {
        &mut self.cells[row * self.stride + column..(row + 1) * self.stride]
    }
}
