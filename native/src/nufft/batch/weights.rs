//! The points' weights, and their products with Chebyshev polynomials of the points' depths.

use super::lanes::BATCH;
use crate::nufft::points::Point;
use crate::simulation::real::Real;

/// Points whose polynomials are evaluated side by side.
const TOGETHER: usize = 32;

/// All in the order of the sorted points.
pub struct Weights<T> {
    /// For each weight, of each point.
    columns: Vec<Vec<T>>,
    depths: Vec<f64>,
    /// They count in the largest, which keeps single precision within its range.
    pub unit: f64,
    pub products: Vec<[T; BATCH]>,
}

/// Tₖ(t), from T₂ₙ = 2Tₙ² − 1 and T₂ₙ₊₁ = 2TₙTₙ₊₁ − t for each bit of k.
#[inline(always)]
fn chebyshev(order: u32, t: &[f64; TOGETHER]) -> [f64; TOGETHER] {
    let (mut own, mut next) = ([1.0; TOGETHER], *t);
    for bit in (0..u32::BITS - order.leading_zeros()).rev() {
        let (doubled, between) = if order >> bit & 1 == 0 {
            (&mut own, &mut next)
        } else {
            (&mut next, &mut own)
        };
        for at in 0..TOGETHER {
            between[at] = 2.0 * doubled[at] * between[at] - t[at];
            doubled[at] = 2.0 * doubled[at] * doubled[at] - 1.0;
        }
    }
    own
}

/// A number for each point, from its place before sorting, and then zeros up to `length`.
fn sorted<T>(points: &[Point<T>], length: usize, number: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut numbers = Vec::with_capacity(length);
    numbers.extend(points.iter().map(|point| number(point.index as usize)));
    numbers.resize(length, 0.0);
    numbers
}

impl<T: Real + Into<f64>> Weights<T> {
    /// `weights` are [point][count], and `depths` may be empty if every order is to be 0.
    pub fn new(points: &[Point<T>], weights: &[f64], count: usize, depths: &[f64]) -> Self {
        let sizes = weights.iter().map(|weight| weight.abs());
        let unit = sizes.fold(1e-300, |most, size| if size > most { size } else { most });
        let (length, scale) = (points.len().next_multiple_of(TOGETHER), 1.0 / unit);
        let scaled = |weight: f64| {
            // Numbers near underflow are slow.
            T::from_f64(if (weight * scale).abs() < 1e-20 {
                0.0
            } else {
                weight * scale
            })
        };
        let column = |first| sorted(points, length, |at| weights[at * count + first]);
        Self {
            columns: (0..count)
                .map(|first| column(first).into_iter().map(scaled).collect())
                .collect(),
            depths: sorted(points, length, |at| {
                depths.get(at).copied().unwrap_or_default()
            }),
            unit,
            products: vec![[T::default(); BATCH]; length],
        }
    }

    /// Sets the products, from the order of the polynomial and the weight for each lane.
    #[inline(always)]
    pub fn choose(&mut self, lanes: &[[u32; 2]]) {
        let chunks = self.products.as_chunks_mut::<TOGETHER>().0.iter_mut();
        for (chunk, (products, t)) in chunks.zip(self.depths.as_chunks().0).enumerate() {
            let mut by_lane = [[T::default(); TOGETHER]; BATCH];
            let (mut known, mut factors) = (0, [1.0; TOGETHER]);
            for (row, &[order, weight]) in by_lane.iter_mut().zip(lanes) {
                let weights = &self.columns[weight as usize].as_chunks::<TOGETHER>().0[chunk];
                if order != known {
                    (known, factors) = (order, chebyshev(order, t));
                }
                for at in 0..TOGETHER {
                    row[at] = T::from_f64(weights[at].into() * factors[at]);
                }
            }
            for (at, cell) in products.iter_mut().enumerate() {
                *cell = std::array::from_fn(|lane| by_lane[lane][at]);
            }
        }
    }
}
