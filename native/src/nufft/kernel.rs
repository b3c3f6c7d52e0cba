//! The exponential of a semicircle, φ(d) = exp(β (√(1 − (2d/W)²) − 1)) at d cells from a point.

use std::f64::consts::{PI, TAU};

pub const WIDEST: usize = 16;

pub struct Kernel {
    pub width: usize,
    beta: f64,
    /// The highest frequency that it serves, in turns per cell: ½ over the upsampling.
    band: f64,
    /// The Chebyshev series of its Fourier transform, in 2 (ξ / band)² − 1.
    spectrum: Vec<f64>,
}

/// The series that passes through `function` at the Chebyshev nodes.
fn chebyshev_series(terms: usize, function: impl Fn(f64) -> f64) -> Vec<f64> {
    let angles = (0..terms).map(|node| PI * (node as f64 + 0.5) / terms as f64);
    let samples: Vec<_> = angles.map(|angle| (angle, function(angle.cos()))).collect();
    let coefficient = |k: usize| {
        let products = samples
            .iter()
            .map(|(angle, value)| value * (k as f64 * angle).cos());
        products.sum::<f64>() * if k == 0 { 1.0 } else { 2.0 } / terms as f64
    };
    (0..terms).map(coefficient).collect()
}

/// The coefficients of 1, t, t², … in a Chebyshev series.
fn powers_of(series: &[f64]) -> Vec<f64> {
    let length = series.len();
    let [mut powers, mut previous, mut current] = [(); 3].map(|_| vec![0.0; length + 1]);
    // T₋₁ = T₁ starts the recurrence.
    (previous[1], current[0]) = (1.0, 1.0);
    for coefficient in series {
        for power in 0..length {
            powers[power] += coefficient * current[power];
            let raised = if power > 0 { current[power - 1] } else { 0.0 };
            previous[power] = 2.0 * raised - previous[power];
        }
        std::mem::swap(&mut previous, &mut current);
    }
    powers.truncate(length);
    powers
}

impl Kernel {
    pub fn new(width: usize, upsampling: f64) -> Self {
        let band = 0.5 / upsampling;
        let mut kernel = Self {
            width,
            beta: 0.97 * PI * width as f64 * (1.0 - band),
            band,
            spectrum: Vec::new(),
        };
        kernel.spectrum = chebyshev_series(width + 4, |t| {
            kernel.integrate(band * (0.5 + 0.5 * t).sqrt())
        });
        kernel
    }

    fn at(&self, distance: f64) -> f64 {
        let z = 2.0 * distance / self.width as f64;
        (self.beta * ((1.0 - z * z).sqrt() - 1.0)).exp()
    }

    /// ∫ φ(d) cos 2πξd, by the midpoint rule in θ with d = (W/2) sin θ, which smooths the ends.
    fn integrate(&self, frequency: f64) -> f64 {
        let (half, steps) = (self.width as f64 / 2.0, 2 * self.width + 8);
        let step = PI / 2.0 / steps as f64;
        let integrand = |node: usize| {
            let (sin, cos) = (step * (node as f64 + 0.5)).sin_cos();
            self.at(half * sin) * (TAU * frequency * half * sin).cos() * half * cos
        };
        2.0 * step * (0..steps).map(integrand).sum::<f64>()
    }

    /// A polynomial for each cell j under the kernel, which gives φ(j − W/2 + (t + 1)/2) for
    /// |t| ≤ 1. As [cell][power].
    pub fn polynomials(&self) -> Vec<Vec<f64>> {
        let of_cell = |cell: usize| {
            let middle = cell as f64 - self.width as f64 / 2.0 + 0.5;
            powers_of(&chebyshev_series(self.width + 2, |t| {
                self.at(middle + t / 2.0)
            }))
        };
        (0..self.width).map(of_cell).collect()
    }

    /// Replaces each frequency ξ, in turns per cell, by 1 / φ̂(ξ), which undoes the spreading.
    pub fn corrections(&self, frequencies: &mut [f64]) {
        const TOGETHER: usize = 8;
        let scale = 4.0 / (self.band * self.band);
        for chunk in frequencies.chunks_mut(TOGETHER) {
            let [mut twice, mut next, mut later] = [[0.0; TOGETHER]; 3];
            for (twice, frequency) in twice.iter_mut().zip(&*chunk) {
                *twice = scale * frequency * frequency - 2.0;
            }
            for coefficient in self.spectrum[1..].iter().rev() {
                let sum = std::array::from_fn(|at| coefficient - later[at] + twice[at] * next[at]);
                (later, next) = (next, sum);
            }
            for (at, value) in chunk.iter_mut().enumerate() {
                *value = 1.0 / (self.spectrum[0] - later[at] + 0.5 * twice[at] * next[at]);
            }
        }
    }
}
