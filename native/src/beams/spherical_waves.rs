//! Sums a series of spherical waves in many directions. `native/beams.ts` gives the arrays' axes.

use bytemuck::{cast_slice, cast_slice_mut};
use napi::{Error, Result};
use napi_derive::napi;
use pulp::{Arch, Simd, WithSimd};

use crate::buffers::Out;

/// The real numbers in a Jones matrix.
const PARTS: usize = 8;

/// What multiplies cos mφ, then what multiplies sin mφ.
type Term = [f64; 2 * PARTS];

/// The Legendre functions of one order, divided by sin θ.
struct Recurrence {
    /// The first function, over the power of sin θ that it holds.
    seed: f64,
    /// a and b in Sₙ₊₁ = a cos θ Sₙ − b Sₙ₋₁, from the first degree on.
    steps: Vec<[f64; 2]>,
}

impl Recurrence {
    fn new(order: usize, last_degree: usize) -> Self {
        let epsilon = |n: usize| ((n * n - order * order) as f64 / (4 * n * n - 1) as f64).sqrt();
        let growth: f64 = (1..=order).map(|m| 1.0 + 0.5 / m as f64).product();
        Self {
            seed: (growth / 2.0).sqrt(),
            steps: (order..=last_degree)
                .map(|n| [1.0 / epsilon(n + 1), epsilon(n) / epsilon(n + 1)])
                .collect(),
        }
    }

    /// Σₙ termₙ Sₙ, where the first S is the seed times `sine_power`.
    #[inline(always)]
    fn sum<S: Simd>(
        &self,
        simd: S,
        terms: &[Term],
        cosine: S::f64s,
        sine_power: S::f64s,
    ) -> [S::f64s; 2 * PARTS] {
        let zero = simd.splat_f64s(0.0);
        let mut sums = [zero; 2 * PARTS];
        let mut before = zero;
        let mut now = simd.mul_f64s(sine_power, simd.splat_f64s(self.seed));
        for (term, &[a, b]) in terms.iter().zip(&self.steps) {
            for part in 0..2 * PARTS {
                sums[part] = simd.mul_add_e_f64s(simd.splat_f64s(term[part]), now, sums[part]);
            }
            let rise = simd.mul_f64s(cosine, simd.splat_f64s(a));
            let fall = simd.mul_f64s(before, simd.splat_f64s(-b));
            (before, now) = (now, simd.mul_add_e_f64s(rise, now, fall));
        }
        sums
    }
}

/// cos θ, sin θ, cos φ and sin φ, with a direction in each lane. At the zenith, φ is north.
#[inline(always)]
fn angles_of<S: Simd>(simd: S, directions: &[[f64; 3]]) -> [S::f64s; 4] {
    let mut angles = [simd.splat_f64s(0.0); 4];
    let numbers: &mut [f64] = cast_slice_mut(&mut angles);
    for (lane, &[east, north, up]) in directions.iter().enumerate() {
        let sine = (east * east + north * north).sqrt();
        let own = if sine > 0.0 {
            [up, sine, east / sine, north / sine]
        } else {
            [up, 0.0, 0.0, 1.0]
        };
        for (row, value) in own.into_iter().enumerate() {
            numbers[row * S::F64_LANES + lane] = value;
        }
    }
    angles
}

struct Series<'a> {
    terms: &'a [Term],
    degree: usize,
    directions: &'a [[f64; 3]],
    jones: &'a mut [[f64; PARTS]],
}

impl WithSimd for Series<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let row = self.degree + 2;
        let recurrences: Vec<_> = (1..=self.degree)
            .map(|order| Recurrence::new(order, self.degree + 1))
            .collect();
        let groups = self.directions.chunks(S::F64_LANES);
        for (directions, matrices) in groups.zip(self.jones.chunks_mut(S::F64_LANES)) {
            let [cosine, sine, cos_phi, sin_phi] = angles_of(simd, directions);
            let mut totals = recurrences[0].sum(simd, &self.terms[1..row], cosine, sine);
            let mut sine_power = simd.splat_f64s(1.0);
            let (mut cos_m, mut sin_m) = (cos_phi, sin_phi);
            for (order, recurrence) in (1..).zip(&recurrences) {
                let terms = &self.terms[order * row + order..(order + 1) * row];
                let sums = recurrence.sum(simd, terms, cosine, sine_power);
                for part in 0..PARTS {
                    let even = simd.mul_add_e_f64s(sums[part], cos_m, totals[part]);
                    totals[part] = simd.mul_add_e_f64s(sums[PARTS + part], sin_m, even);
                }
                sine_power = simd.mul_f64s(sine_power, sine);
                (cos_m, sin_m) = (
                    simd.sub_f64s(simd.mul_f64s(cos_m, cos_phi), simd.mul_f64s(sin_m, sin_phi)),
                    simd.add_f64s(simd.mul_f64s(sin_m, cos_phi), simd.mul_f64s(cos_m, sin_phi)),
                );
            }
            let numbers: &[f64] = cast_slice(&totals);
            for (lane, matrix) in matrices.iter_mut().enumerate() {
                *matrix = std::array::from_fn(|part| numbers[part * S::F64_LANES + lane]);
            }
        }
    }
}

#[napi(catch_unwind)]
pub fn sum_spherical_waves(
    terms: &[f64],
    degree: u32,
    directions: &[f64],
    jones: Out<f64>,
) -> Result<()> {
    let degree = degree as usize;
    let (terms, directions) = (terms.as_chunks().0, directions.as_chunks().0);
    let jones = jones.0.as_chunks_mut().0;
    if degree == 0 || terms.len() != (degree + 1) * (degree + 2) || jones.len() < directions.len() {
        return Err(Error::from_reason(
            "the arrays of the spherical waves do not fit one another",
        ));
    }
    Arch::new().dispatch(Series {
        terms,
        degree,
        directions,
        jones: &mut jones[..directions.len()],
    });
    Ok(())
}
