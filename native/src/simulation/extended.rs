//! Gaussians and shapelets, whose visibilities do not factor by antenna. Baselines lie along the
//! SIMD lanes. `native/extended.ts` gives the equation and the arrays' axes.

use napi::{Error, Result};
use napi_derive::napi;
use pulp::{Arch, Simd, WithSimd};

use super::panel::{ROUNDER, unit_phasor};
use super::shapelet::Shapelet;
use crate::buffers::Out;

/// 1 / n!
const EXPONENTIAL: [f64; 12] = {
    let mut terms = [1.0; 12];
    let mut n = 1;
    while n < terms.len() {
        terms[n] = terms[n - 1] / n as f64;
        n += 1;
    }
    terms
};

/// exp(−r / 2) as the 128th power of a series. It levels off at 4e-18.
#[inline(always)]
fn gaussian<S: Simd>(simd: S, r: S::f64s) -> S::f64s {
    let bounded = simd.min_f64s(r, simd.splat_f64s(80.0));
    let x = simd.mul_f64s(bounded, simd.splat_f64s(-0.5 / 128.0));
    let mut value = simd.splat_f64s(0.0);
    for term in EXPONENTIAL.iter().rev() {
        value = simd.mul_add_e_f64s(value, x, simd.splat_f64s(*term));
    }
    for _ in 0..7 {
        value = simd.mul_f64s(value, value);
    }
    value
}

#[inline(always)]
fn project<S: Simd>(simd: S, baseline: &[S::f64s; 3], axis: &[f64; 3]) -> S::f64s {
    let east = simd.mul_f64s(baseline[0], simd.splat_f64s(axis[0]));
    let level = simd.mul_add_e_f64s(baseline[1], simd.splat_f64s(axis[1]), east);
    simd.mul_add_e_f64s(baseline[2], simd.splat_f64s(axis[2]), level)
}

struct ExtendedSum<'a> {
    baselines: &'a [[f64; 3]],
    wavelength: f64,
    geometry: &'a [[[f64; 3]; 3]],
    shapelets: Vec<Option<Shapelet>>,
    weights: &'a [f64],
    count: usize,
    sums: &'a mut [f64],
}

/// Vectors worked on together, so that one's series need not wait for its last term.
const ABREAST: usize = 2;

impl ExtendedSum<'_> {
    #[inline(always)]
    fn run<S: Simd, const COUNT: usize>(self, simd: S) {
        let lanes = S::F64_LANES;
        let (zero, rounder) = (simd.splat_f64s(0.0), simd.splat_f64s(ROUNDER));
        let mut functions = Vec::new();
        let groups = self.baselines.chunks(ABREAST * lanes);
        for (group, sums) in groups.zip(self.sums.chunks_mut(ABREAST * lanes * 2 * COUNT)) {
            let mut baselines = [[zero; 3]; ABREAST];
            let flat: &mut [f64] = bytemuck::cast_slice_mut(baselines.as_flattened_mut());
            for (place, baseline) in group.iter().enumerate() {
                for (axis, metres) in baseline.iter().enumerate() {
                    flat[(place / lanes * 3 + axis) * lanes + place % lanes] =
                        metres / self.wavelength;
                }
            }
            let mut totals = [[[zero; 2]; COUNT]; ABREAST];
            let sources = self.geometry.iter().zip(&self.shapelets);
            for (([direction, first, second], shapelet), weights) in
                sources.zip(self.weights.as_chunks::<COUNT>().0)
            {
                for (baseline, totals) in baselines.iter().zip(&mut totals) {
                    let turns = project(simd, baseline, direction);
                    let whole = simd.sub_f64s(simd.add_f64s(turns, rounder), rounder);
                    let (cos, sin) = unit_phasor::<f64, S>(simd, simd.sub_f64s(turns, whole));
                    let x = project(simd, baseline, first);
                    let y = project(simd, baseline, second);
                    let term = if let Some(shapelet) = shapelet {
                        let [even, odd] = shapelet.transform(simd, x, y, &mut functions);
                        [
                            simd.negate_mul_add_e_f64s(odd, sin, simd.mul_f64s(even, cos)),
                            simd.mul_add_e_f64s(odd, cos, simd.mul_f64s(even, sin)),
                        ]
                    } else {
                        let level = gaussian(simd, simd.mul_add_e_f64s(x, x, simd.mul_f64s(y, y)));
                        [simd.mul_f64s(level, cos), simd.mul_f64s(level, sin)]
                    };
                    for (total, weight) in totals.iter_mut().zip(weights) {
                        let weight = simd.splat_f64s(*weight);
                        total[0] = simd.mul_add_e_f64s(weight, term[0], total[0]);
                        total[1] = simd.mul_add_e_f64s(weight, term[1], total[1]);
                    }
                }
            }
            let flat: &[f64] = bytemuck::cast_slice(totals.as_flattened().as_flattened());
            for (place, sums) in sums.chunks_mut(2 * COUNT).enumerate() {
                for (part, sum) in sums.iter_mut().enumerate() {
                    *sum += flat[(place / lanes * 2 * COUNT + part) * lanes + place % lanes];
                }
            }
        }
    }
}

impl WithSimd for ExtendedSum<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        match self.count {
            1 => self.run::<S, 1>(simd),
            3 => self.run::<S, 3>(simd),
            4 => self.run::<S, 4>(simd),
            _ => self.run::<S, 8>(simd),
        }
    }
}

#[napi(catch_unwind)]
pub fn add_extended(
    baselines: &[f64],
    wavelength: f64,
    geometry: &[f64],
    starts: &[i32],
    terms: &[f64],
    weights: &[f64],
    sums: Out<f64>,
) -> Result<()> {
    let geometry = geometry.as_chunks().0.as_chunks().0;
    let baselines = baselines.as_chunks().0;
    let count = weights.len().checked_div(geometry.len()).unwrap_or(0);
    let fits = matches!(count, 1 | 3 | 4 | 8) && starts.len() == geometry.len() + 1;
    if !fits || sums.len() < 2 * count * baselines.len() {
        let cause = "the arrays of the extended sum do not fit one another";
        return Err(Error::from_reason(cause));
    }
    let rows = starts
        .windows(2)
        .map(|ends| &terms[ends[0] as usize..ends[1] as usize]);
    Arch::new().dispatch(ExtendedSum {
        baselines,
        wavelength,
        geometry,
        shapelets: rows.map(Shapelet::from_terms).collect(),
        weights,
        count,
        sums: &mut sums.0[..2 * count * baselines.len()],
    });
    Ok(())
}
