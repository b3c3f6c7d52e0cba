//! Discrete prolate spheroidal sequences, as eigenvectors of the tridiagonal matrix of Slepian (1978).

use std::f64::consts::TAU;

use napi::Result;
use napi_derive::napi;

use super::least_squares::dot;
use super::require;
use crate::buffers::Out;

const LANES: usize = 8;
/// Stands in for a pivot of exactly zero.
const TINY: f64 = 1e-100;

/// `beside[n]` joins samples n − 1 and n, and is zero past both ends.
struct Tridiagonal {
    diagonal: Vec<f64>,
    beside: Vec<f64>,
}

#[inline(always)]
fn next_pivot(shifted: f64, beside: f64, last: f64) -> f64 {
    let pivot = shifted - beside * beside / last;
    if pivot == 0.0 { TINY } else { pivot }
}

impl Tridiagonal {
    /// From the greatest down, starting at rank `first`, by bisection on Sturm's count.
    #[inline(always)]
    fn eigenvalues(&self, first: usize) -> [f64; LANES] {
        let bound = (self.diagonal.len() as f64).powi(2);
        let (mut middle, mut step) = ([0.0; LANES], bound / 2.0);
        for _ in 0..f64::MANTISSA_DIGITS + 2 {
            let (mut pivots, mut above) = ([1.0; LANES], [0.0; LANES]);
            for (&diagonal, &beside) in self.diagonal.iter().zip(&self.beside) {
                pivots =
                    std::array::from_fn(|i| next_pivot(diagonal - middle[i], beside, pivots[i]));
                above = std::array::from_fn(|i| above[i] + f64::from(pivots[i] > 0.0));
            }
            for lane in 0..LANES {
                middle[lane] += if above[lane] > (first + lane) as f64 {
                    step
                } else {
                    -step
                };
            }
            step /= 2.0;
        }
        middle
    }

    /// By the twisted factorisation of Parlett and Dhillon (1997).
    fn eigenvector(&self, eigenvalue: f64, vector: &mut [f64]) {
        let length = vector.len();
        let shifted = |n: usize| self.diagonal[n] - eigenvalue;
        let (mut down, mut up) = (vec![1.0; length + 1], vec![1.0; length + 1]);
        for (n, m) in (0..length).zip((0..length).rev()) {
            down[n + 1] = next_pivot(shifted(n), self.beside[n], down[n]);
            up[m] = next_pivot(shifted(m), self.beside[m + 1], up[m + 1]);
        }
        let misfit = |n: usize| (down[n + 1] + up[n] - shifted(n)).abs();
        let twist = (0..length)
            .min_by(|&a, &b| misfit(a).total_cmp(&misfit(b)))
            .unwrap_or(0);
        vector[twist] = 1.0;
        for n in (0..twist).rev() {
            vector[n] = -self.beside[n + 1] * vector[n + 1] / down[n + 1];
        }
        for n in twist + 1..length {
            vector[n] = -self.beside[n] * vector[n - 1] / up[n];
        }
        let norm = dot(vector, vector).sqrt();
        vector.iter_mut().for_each(|value| *value /= norm);
    }
}

/// Fills [sequence][sample] with unit vectors of either sign, the most concentrated first.
/// The half-width is in cycles a sample.
#[napi(catch_unwind)]
pub fn slepian_sequences(mut sequences: Out<f64>, length: u32, half_width: f64) -> Result<()> {
    let (size, length) = (f64::from(length), length as usize);
    require(length > 0 && sequences.len().is_multiple_of(length))?;
    require(sequences.len() <= length * length)?;
    let squared = |n: usize| ((size - 1.0) / 2.0 - n as f64).powi(2);
    let matrix = Tridiagonal {
        diagonal: (0..length)
            .map(|n| squared(n) * (TAU * half_width).cos())
            .collect(),
        beside: (0..=length)
            .map(|n| n as f64 * (size - n as f64) / 2.0)
            .collect(),
    };
    pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            for (batch, vectors) in sequences.chunks_mut(LANES * length).enumerate() {
                let eigenvalues = matrix.eigenvalues(batch * LANES);
                for (vector, eigenvalue) in vectors.chunks_mut(length).zip(eigenvalues) {
                    matrix.eigenvector(eigenvalue, vector);
                }
            }
        },
    );
    Ok(())
}
