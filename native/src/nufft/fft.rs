//! Bₖ = Σⱼ cⱼ bⱼ exp(2πi jk / n) along one axis of a grid, in place, with j and k counted from the
//! middle. Only the lines that hold cells, or modes that are wanted, are transformed.

use std::ops::Range;
use std::sync::Arc;

use rustfft::num_complex::Complex;
use rustfft::{Fft, FftNum, FftPlanner};

use super::grid::Grid;
use crate::simulation::real::Real;

/// Columns that are transformed together, so that whole cache lines are used.
const COLUMNS: usize = 8;

/// Neighbours on the grid that are neighbours in the FFT too.
struct Run {
    grid: Range<usize>,
    line: Range<usize>,
}

/// Places −reach to reach around a line of `length`, as often as they go.
fn runs(reach: usize, length: usize) -> Vec<Run> {
    let (mut runs, mut cell, mut place) = (Vec::new(), 0, (length - reach % length) % length);
    while cell <= 2 * reach {
        let count = (length - place).min(2 * reach + 1 - cell);
        runs.push(Run {
            grid: cell..cell + count,
            line: place..place + count,
        });
        (cell, place) = (cell + count, 0);
    }
    runs
}

pub struct AxisFft<T> {
    fft: Arc<dyn Fft<T>>,
    /// c, for each cell.
    factors: Vec<T>,
    cells: Vec<Run>,
    modes: Vec<Run>,
    lines: Vec<Complex<T>>,
    scratch: Vec<Complex<T>>,
}

impl<T: Real + FftNum> AxisFft<T> {
    pub fn new(
        planner: &mut FftPlanner<T>,
        length: usize,
        factors: &[f64],
        mode_reach: usize,
    ) -> Self {
        let fft = planner.plan_fft_inverse(length);
        Self {
            factors: factors
                .iter()
                .map(|&factor| Real::from_f64(factor))
                .collect(),
            cells: runs(factors.len() / 2, length),
            modes: runs(mode_reach, length),
            lines: vec![Complex::default(); COLUMNS * (length + COLUMNS)],
            scratch: vec![Complex::default(); fft.get_inplace_scratch_len()],
            fft,
        }
    }

    pub fn transform_rows(&mut self, grid: &mut Grid<T>, rows: Range<usize>) {
        let line = &mut self.lines[..self.fft.len()];
        for row in rows {
            let row = grid.row_mut(0, row);
            line.fill(Complex::default());
            for run in &self.cells {
                let cells = row[run.grid.clone()]
                    .iter()
                    .zip(&self.factors[run.grid.clone()]);
                for (to, (&[re, im], &factor)) in line[run.line.clone()].iter_mut().zip(cells) {
                    *to = *to + Complex { re, im } * factor;
                }
            }
            self.fft.process_with_scratch(line, &mut self.scratch);
            for run in &self.modes {
                for (to, from) in row[run.grid.clone()]
                    .iter_mut()
                    .zip(&line[run.line.clone()])
                {
                    *to = [from.re, from.im];
                }
            }
        }
    }

    pub fn transform_columns(&mut self, grid: &mut Grid<T>, columns: Range<usize>) {
        let (length, stride) = (self.fft.len(), self.lines.len() / COLUMNS);
        let pairs = |run: &Run| run.grid.clone().zip(run.line.clone());
        for first in columns.clone().step_by(COLUMNS) {
            let count = COLUMNS.min(columns.end - first);
            self.lines.fill(Complex::default());
            for (row, place) in self.cells.iter().flat_map(pairs) {
                let factor = self.factors[row];
                for (column, &[re, im]) in grid.row(first, row)[..COLUMNS].iter().enumerate() {
                    let to = &mut self.lines[column * stride + place];
                    *to = *to + Complex { re, im } * factor;
                }
            }
            for line in self.lines.chunks_exact_mut(stride).take(count) {
                self.fft
                    .process_with_scratch(&mut line[..length], &mut self.scratch);
            }
            for (row, place) in self.modes.iter().flat_map(pairs) {
                for (column, to) in grid.row_mut(first, row)[..count].iter_mut().enumerate() {
                    let from = self.lines[column * stride + place];
                    *to = [from.re, from.im];
                }
            }
        }
    }
}
