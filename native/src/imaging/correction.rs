//! Undoes the taper that the kernels leave on an image.

use super::classic::ClassicTaps;
use super::plan::GridPlan;
use super::screen::depth;

/// Divides each pixel by the kernels' Fourier transforms along u, v and w.
pub fn correct(plan: &GridPlan, image: &mut [f32]) {
    let (size, half) = (plan.size as usize, plan.size as usize / 2);
    let frequencies = (0..=half).map(|pixel| pixel as f64 / f64::from(plan.length));
    let mut along: Vec<_> = frequencies.collect();
    match plan.classic {
        Some(kernel) => ClassicTaps::new(kernel).corrections(&mut along),
        None => plan.uv_kernel().corrections(&mut along),
    }
    let (w_kernel, mut factors) = (plan.w_kernel(), vec![1.0; half + 1]);
    for offset in 0..=half {
        if let Some(kernel) = &w_kernel {
            for (column, factor) in factors.iter_mut().enumerate() {
                *factor = plan.w_step * (plan.n_shift - depth(plan.cell, column, offset));
            }
            kernel.corrections(&mut factors);
        }
        for row in plan.rows_at(offset) {
            for (column, pixel) in image[row * size..][..size].iter_mut().enumerate() {
                let across = column.abs_diff(half);
                *pixel *= (factors[across] * along[across] * along[offset]) as f32;
            }
        }
    }
}
