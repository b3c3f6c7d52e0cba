//! The direct Fourier sum of an image at scattered points, and its transpose. The phasors part into
//! a factor for the column and one for the row, and both come from recurrences.

use std::array::from_fn;

use napi::{Error, Result};
use napi_derive::napi;
use pulp::{Arch, Simd, WithSimd};

use crate::buffers::Out;

/// The points that are summed side by side.
const LANES: usize = 16;
/// The first pixel's phasor, and the steps to the next column and the next row.
type Phasors = [[f64; 2]; 3];

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Lanes {
    re: [f64; LANES],
    im: [f64; LANES],
}

impl Lanes {
    #[inline(always)]
    fn gather(points: &[Phasors], which: usize) -> Self {
        let mut lanes = Self::default();
        for (lane, point) in points.iter().enumerate() {
            [lanes.re[lane], lanes.im[lane]] = point[which];
        }
        lanes
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        Self {
            re: from_fn(|at| self.re[at] * other.re[at] - self.im[at] * other.im[at]),
            im: from_fn(|at| self.re[at] * other.im[at] + self.im[at] * other.re[at]),
        }
    }
}

/// total += weight · values, in as many registers as the lanes fill.
#[inline(always)]
fn add_scaled<S: Simd>(simd: S, total: &mut [f64; LANES], weight: f64, values: &[f64; LANES]) {
    let weight = simd.splat_f64s(weight);
    let totals = S::as_mut_simd_f64s(total).0;
    for (total, &value) in totals.iter_mut().zip(S::as_simd_f64s(values).0) {
        *total = simd.mul_add_e_f64s(weight, value, *total);
    }
}

#[inline(always)]
fn fill_powers(powers: &mut [Lanes], first: Lanes, step: &Lanes) {
    let mut power = first;
    for slot in powers {
        *slot = power;
        power = power.times(step);
    }
}

struct Sum<'a> {
    pixels: &'a [f64],
    columns: usize,
    phasors: &'a [Phasors],
    re: &'a mut [f64],
    im: &'a mut [f64],
}

impl WithSimd for Sum<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let mut across = vec![Lanes::default(); self.columns];
        let outputs = self.re.chunks_mut(LANES).zip(self.im.chunks_mut(LANES));
        for (points, (re, im)) in self.phasors.chunks(LANES).zip(outputs) {
            fill_powers(
                &mut across,
                Lanes::gather(points, 0),
                &Lanes::gather(points, 1),
            );
            let up = Lanes::gather(points, 2);
            // Horner's rule, from the last row down.
            let mut total = Lanes::default();
            for row in self.pixels.chunks_exact(self.columns).rev() {
                total = total.times(&up);
                for (&flux, phasor) in row.iter().zip(&across) {
                    add_scaled(simd, &mut total.re, flux, &phasor.re);
                    add_scaled(simd, &mut total.im, flux, &phasor.im);
                }
            }
            re.copy_from_slice(&total.re[..points.len()]);
            im.copy_from_slice(&total.im[..points.len()]);
        }
    }
}

struct Transpose<'a> {
    pixels: &'a mut [f64],
    columns: usize,
    phasors: &'a [Phasors],
    re: &'a [f64],
    im: &'a [f64],
}

impl WithSimd for Transpose<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let mut across = vec![Lanes::default(); self.columns];
        // The same phasors with columns side by side: [run of columns][point].
        let mut runs = vec![[Lanes::default(); LANES]; self.columns.div_ceil(LANES)];
        let inputs = self.re.chunks(LANES).zip(self.im.chunks(LANES));
        for (points, (re, im)) in self.phasors.chunks(LANES).zip(inputs) {
            fill_powers(
                &mut across,
                Lanes::gather(points, 0),
                &Lanes::gather(points, 1),
            );
            for (column, phasor) in across.iter().enumerate() {
                for (point, run) in runs[column / LANES].iter_mut().enumerate() {
                    run.re[column % LANES] = phasor.re[point];
                    run.im[column % LANES] = phasor.im[point];
                }
            }
            let up = Lanes::gather(points, 2);
            let mut weights = Lanes::default();
            for (point, (&re, &im)) in re.iter().zip(im).enumerate() {
                (weights.re[point], weights.im[point]) = (re, -im);
            }
            for row in self.pixels.chunks_exact_mut(self.columns) {
                for (pixels, run) in row.chunks_mut(LANES).zip(&runs) {
                    add_run(simd, pixels, run, &weights);
                }
                weights = weights.times(&up);
            }
        }
    }
}

#[inline(always)]
fn add_run<S: Simd>(simd: S, pixels: &mut [f64], run: &[Lanes; LANES], weights: &Lanes) {
    let mut sums = Lanes::default();
    for (point, phasors) in run.iter().enumerate() {
        add_scaled(simd, &mut sums.re, weights.re[point], &phasors.re);
        add_scaled(simd, &mut sums.im, weights.im[point], &phasors.im);
    }
    let real: [f64; LANES] = from_fn(|column| sums.re[column] - sums.im[column]);
    for (pixel, sum) in pixels.iter_mut().zip(real) {
        *pixel += sum;
    }
}

fn checked(
    pixels: usize,
    columns: usize,
    phasors: &[f64],
    lengths: [usize; 2],
) -> Result<&[Phasors]> {
    let points = phasors.as_chunks::<2>().0.as_chunks::<3>().0;
    if columns == 0 || !pixels.is_multiple_of(columns) || lengths != [points.len(); 2] {
        return Err(Error::from_reason("pixels and points differ in shape"));
    }
    Ok(points)
}

#[napi(catch_unwind)]
pub fn sum_pixels(
    pixels: &[f64],
    columns: u32,
    phasors: &[f64],
    re: Out<f64>,
    im: Out<f64>,
) -> Result<()> {
    let columns = columns as usize;
    let phasors = checked(pixels.len(), columns, phasors, [re.len(), im.len()])?;
    Arch::new().dispatch(Sum {
        pixels,
        columns,
        phasors,
        re: re.0,
        im: im.0,
    });
    Ok(())
}

#[napi(catch_unwind)]
pub fn add_to_pixels(
    pixels: Out<f64>,
    columns: u32,
    phasors: &[f64],
    re: &[f64],
    im: &[f64],
) -> Result<()> {
    let columns = columns as usize;
    let phasors = checked(pixels.len(), columns, phasors, [re.len(), im.len()])?;
    Arch::new().dispatch(Transpose {
        pixels: pixels.0,
        columns,
        phasors,
        re,
        im,
    });
    Ok(())
}
