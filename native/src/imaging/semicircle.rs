//! The exponential of a semicircle for a whole stage at once. These loops have no branches, so that
//! the polynomials of many samples are under way together.

use std::array::from_fn;

use pulp::Simd;

use super::plan::{Cell, WIDTH};
use super::stage::{LANES, ROOM, Stage};
use crate::nufft::kernel::Kernel;
use crate::nufft::rows::plus_product;

const TERMS: usize = WIDTH + 2;

/// A kernel's width of complex numbers, or one number for each of as many samples.
pub type Vector = [f32; LANES];
pub const ZEROS: Vector = [0.0; LANES];

#[repr(align(64))]
pub struct Semicircle {
    /// [sample]: the kernel along a line, times the sample's value.
    pub along: [Vector; ROOM],
    /// [line][sample]
    pub across: [[f32; ROOM]; WIDTH],
    /// [power][cell], with each cell twice, for a real part and an imaginary.
    coefficients: [Vector; TERMS],
}

impl Semicircle {
    pub fn new(kernel: &Kernel) -> Self {
        let polynomials = kernel.polynomials();
        Self {
            along: [ZEROS; ROOM],
            across: [[0.0; ROOM]; WIDTH],
            coefficients: from_fn(|power| from_fn(|lane| polynomials[lane / 2][power] as f32)),
        }
    }

    /// The kernel is even, so a line and its mirror image are the even terms ± the odd.
    #[inline(always)]
    fn fill_across<S: Simd>(&mut self, simd: S, stage: &Stage) {
        let offsets = stage.offsets[0].as_chunks::<LANES>().0;
        for (chunk, t) in offsets.iter().enumerate().take(stage.count.div_ceil(LANES)) {
            let square = plus_product(simd, ZEROS, t, t);
            for line in 0..WIDTH / 2 {
                let term = |power: usize| [self.coefficients[power][2 * line]; LANES];
                let (mut even, mut odd) = (term(TERMS - 2), term(TERMS - 1));
                for pair in (0..TERMS / 2 - 1).rev() {
                    even = plus_product(simd, term(2 * pair), &even, &square);
                    odd = plus_product(simd, term(2 * pair + 1), &odd, &square);
                }
                self.across[line].as_chunks_mut().0[chunk] = plus_product(simd, even, &odd, t);
                self.across[WIDTH - 1 - line].as_chunks_mut().0[chunk] =
                    plus_product(simd, even, &odd, &t.map(|t| -t));
            }
        }
    }

    #[inline(always)]
    pub fn fill<S: Simd>(&mut self, simd: S, stage: &Stage, values: &[Cell; ROOM]) {
        const TOGETHER: usize = 4;
        self.fill_across(simd, stage);
        let coefficients = self.coefficients;
        let offsets = stage.offsets[1].as_chunks::<TOGETHER>().0.iter();
        let inputs = offsets.zip(values.as_chunks::<TOGETHER>().0);
        let lines = self.along.as_chunks_mut::<TOGETHER>().0.iter_mut();
        for (lines, (offsets, values)) in lines.zip(inputs).take(stage.count.div_ceil(TOGETHER)) {
            let mut sums = [coefficients[TERMS - 1]; TOGETHER];
            for power in (0..TERMS - 1).rev() {
                for at in 0..TOGETHER {
                    sums[at] =
                        plus_product(simd, coefficients[power], &sums[at], &[offsets[at]; LANES]);
                }
            }
            for at in 0..TOGETHER {
                let value = bytemuck::cast([bytemuck::cast::<Cell, u64>(values[at]); WIDTH]);
                lines[at] = plus_product(simd, ZEROS, &sums[at], &value);
            }
        }
    }
}
