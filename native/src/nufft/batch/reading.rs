//! From the few columns of modes that are open to the targets, a strip of two columns at a time.

use pulp::Simd;

use super::lanes::{BATCH, Complex, Lanes, Stencil, pairs_under, prefetch};
use crate::nufft::kernel::{Kernel, WIDEST};
use crate::nufft::points::Points;
use crate::nufft::rows::Taps;
use crate::simulation::real::Real;

pub const STRIP: usize = 2;
const TILE_ROWS: usize = 32;

/// Targets whose kernels are evaluated before any is used.
const TOGETHER: usize = 16;

/// [lane][real, imaginary]
pub type Value = [[f64; 2]; BATCH];

pub struct Reading<T> {
    taps: Taps<T, WIDEST>,
    width: usize,
    /// As (v, u), and reversed if u is negative.
    targets: Points<T, TILE_ROWS, STRIP>,
    /// For the real and the imaginary part. The second is negative for a reversed target.
    factors: Vec<[f64; 2]>,
    /// The strips under a kernel.
    pub strips: Vec<Vec<Complex<T>>>,
}

impl<T: Real + Into<f64>> Reading<T> {
    /// Gives nothing if a target is off the grid.
    pub fn new(
        kernel: &Kernel,
        targets: &[[f64; 2]],
        reach: [usize; 2],
        factors: &[f64],
    ) -> Option<Self> {
        let width = kernel.width;
        let turned: Vec<_> = targets
            .iter()
            .map(|[u, v]| [v * u.signum(), u.abs()])
            .collect();
        let sorted = Points::new(&turned, [reach[1], reach[0]], width)?;
        let indices = sorted.sorted().iter().map(|target| target.index as usize);
        Some(Self {
            taps: Taps::new(kernel, 1),
            width,
            factors: indices
                .map(|at| [factors[at], factors[at] * targets[at][0].signum()])
                .collect(),
            targets: sorted,
            strips: vec![vec![Complex::default(); 2 * reach[1] + 1]; pairs_under(width)],
        })
    }

    /// Sets the values of the targets whose kernels start in `strip`, the first that is open.
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, strip: usize, unit: f64, values: &mut [Value]) {
        let mut stencils = [Stencil::default(); TOGETHER];
        for (origin, span) in self.targets.tiles_in_row(strip) {
            let (targets, factors) = (&self.targets.sorted()[span.clone()], &self.factors[span]);
            for (targets, factors) in targets.chunks(TOGETHER).zip(factors.chunks(TOGETHER)) {
                for (stencil, target) in stencils.iter_mut().zip(targets) {
                    stencil.set(simd, &self.taps, target.offset);
                    prefetch(&values[target.index as usize]);
                }
                for ((stencil, target), factors) in stencils.iter().zip(targets).zip(factors) {
                    let [row, column] = target.corner;
                    let sum = self.sum_under(simd, stencil, origin + usize::from(row), column);
                    let value = &mut values[target.index as usize];
                    for part in 0..2 {
                        let (left, right) = (sum[part].cell(0), sum[part].cell(1));
                        for lane in 0..BATCH {
                            value[lane][part] =
                                (left[lane].into() + right[lane].into()) * (factors[part] * unit);
                        }
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn sum_under<S: Simd>(
        &self,
        simd: S,
        stencil: &Stencil<T>,
        row: usize,
        column: u16,
    ) -> Complex<T> {
        let mut sum = Complex::<T>::default();
        for (pair, modes) in self.strips.iter().enumerate() {
            let [mut real, mut imaginary] = [Lanes::default(); 2];
            for (mode, &tap) in modes[row..][..self.width].iter().zip(&stencil.along) {
                real = real.plus_scaled(simd, mode[0], tap);
                imaginary = imaginary.plus_scaled(simd, mode[1], tap);
            }
            let across = stencil.across(column, pair);
            sum = [
                sum[0].plus_product(simd, real, across),
                sum[1].plus_product(simd, imaginary, across),
            ];
        }
        sum
    }
}
