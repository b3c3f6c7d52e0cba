//! F(u) = Σ w exp(2πi u·x), from points x anywhere to frequencies u that are whole numbers (type 1)
//! or anything (type 3). A type 3 spreads as a type 1 does, and then takes a type 2 of the grid.

use std::ops::Range;

use napi_derive::napi;
use rustfft::{FftNum, FftPlanner};

use super::fft::AxisFft;
use super::grid::Grid;
use super::kernel::Kernel;
use super::points::Points;
use super::spreading::{Spreader, spreader};
use crate::simulation::real::Real;

/// `native/nufft.ts` describes the fields.
#[napi(object)]
pub struct NufftAxis {
    pub cell_reach: u32,
    pub length: u32,
    pub mode_reach: u32,
}

#[napi(object)]
pub struct NufftShape {
    pub width: u32,
    pub upsampling: f64,
    pub is_double: bool,
    pub is_periodic: bool,
    pub axes: Vec<NufftAxis>,
}

/// The steps of a transform, in order, whatever its precision.
pub trait Steps {
    fn clear_rows(&mut self, rows: Range<usize>);
    fn spread(&mut self, weights: &[[f64; 2]]);
    fn transform_rows(&mut self, rows: Range<usize>);
    fn transform_columns(&mut self, columns: Range<usize>);
    fn read(&self, values: &mut [[f64; 2]]);
}

enum Targets<T> {
    /// As places in the grid.
    Modes(Vec<usize>),
    Between(Points<T>),
}

pub struct Transform<T> {
    spreader: Box<dyn Spreader<T>>,
    points: Points<T>,
    grid: Grid<T>,
    ffts: [AxisFft<T>; 2],
    targets: Targets<T>,
    corrections: Vec<f64>,
    /// The grid counts in the largest weight, which keeps single precision within its range.
    unit: f64,
}

/// What each cell is multiplied by before the FFT, to undo the interpolation after it.
pub fn cell_factors(kernel: &Kernel, axis: &NufftAxis, is_periodic: bool) -> Vec<f64> {
    let reach = i64::from(axis.cell_reach);
    let mut factors: Vec<_> = (-reach..=reach)
        .map(|cell| cell as f64 / f64::from(axis.length))
        .collect();
    if is_periodic {
        factors.fill(1.0);
    } else {
        kernel.corrections(&mut factors);
    }
    factors
}

/// What each target's value is multiplied by, to undo the spreading.
pub fn target_factors(kernel: &Kernel, targets: &[[f64; 2]], axes: &[NufftAxis]) -> Vec<f64> {
    let [mut along, across] = [0, 1].map(|axis| {
        let step = 1.0 / f64::from(axes[axis].length);
        let mut factors: Vec<_> = targets.iter().map(|mode| mode[axis] * step).collect();
        kernel.corrections(&mut factors);
        factors
    });
    along
        .iter_mut()
        .zip(across)
        .for_each(|(factor, other)| *factor *= other);
    along
}

fn mode_places(targets: &[[f64; 2]], reach: [usize; 2], stride: usize) -> Option<Vec<usize>> {
    let place = |mode: &[f64; 2]| {
        let [column, row] = [0, 1].map(|axis| (mode[axis] + reach[axis] as f64) as usize);
        (column <= 2 * reach[0] && row <= 2 * reach[1]).then_some(row * stride + column)
    };
    targets.iter().map(place).collect()
}

impl<T: Real + FftNum + Into<f64>> Transform<T> {
    /// Gives nothing if a point or a target is off the grid.
    pub fn new(shape: &NufftShape, points: &[[f64; 2]], targets: &[[f64; 2]]) -> Option<Self> {
        let NufftShape {
            axes, is_periodic, ..
        } = shape;
        let kernel = Kernel::new(shape.width as usize, shape.upsampling);
        let cell_reach = [0, 1].map(|axis| axes[axis].cell_reach as usize);
        let mode_reach = [0, 1].map(|axis| axes[axis].mode_reach as usize);
        let grid = Grid::new([0, 1].map(|axis| 2 * cell_reach[axis].max(mode_reach[axis]) + 1));
        let mut planner = FftPlanner::new();
        Some(Self {
            spreader: spreader(&kernel),
            points: Points::new(points, cell_reach, kernel.width)?,
            ffts: [0, 1].map(|axis| {
                let factors = cell_factors(&kernel, &axes[axis], *is_periodic);
                AxisFft::new(
                    &mut planner,
                    axes[axis].length as usize,
                    &factors,
                    mode_reach[axis],
                )
            }),
            targets: if *is_periodic {
                Targets::Modes(mode_places(targets, mode_reach, grid.stride)?)
            } else {
                Targets::Between(Points::new(targets, mode_reach, kernel.width)?)
            },
            corrections: target_factors(&kernel, targets, axes),
            grid,
            unit: 1.0,
        })
    }
}

impl<T: Real + FftNum + Into<f64>> Steps for Transform<T> {
    fn clear_rows(&mut self, rows: Range<usize>) {
        rows.for_each(|row| bytemuck::fill_zeroes(self.grid.row_mut(0, row)));
    }

    fn spread(&mut self, weights: &[[f64; 2]]) {
        assert_eq!(
            weights.len(),
            self.points.sorted().len(),
            "a weight for each point"
        );
        let sizes = weights
            .iter()
            .map(|[real, imaginary]| real.abs() + imaginary.abs());
        self.unit = sizes.fold(1e-300, |most, size| if size > most { size } else { most });
        self.spreader
            .spread(&self.points, weights, 1.0 / self.unit, &mut self.grid);
    }

    fn transform_rows(&mut self, rows: Range<usize>) {
        self.ffts[0].transform_rows(&mut self.grid, rows);
    }

    fn transform_columns(&mut self, columns: Range<usize>) {
        self.ffts[1].transform_columns(&mut self.grid, columns);
    }

    fn read(&self, values: &mut [[f64; 2]]) {
        assert_eq!(
            values.len(),
            self.corrections.len(),
            "a value for each target"
        );
        match &self.targets {
            Targets::Between(points) => self.spreader.interpolate(points, &self.grid, values),
            Targets::Modes(places) => {
                for (value, &place) in values.iter_mut().zip(places) {
                    *value = self.grid.cells[place].map(T::into);
                }
            }
        }
        for (value, correction) in values.iter_mut().zip(&self.corrections) {
            *value = value.map(|part| part * correction * self.unit);
        }
    }
}
