//! The points' weights, and their products with Chebyshev polynomials of the points' depths.

use std::array::from_fn;

use super::lanes::{BATCH, prefetch};
use super::recycled::Recycled;
use crate::nufft::points::Point;
use crate::simulation::real::Real;

/// Points whose polynomials are evaluated side by side.
const TOGETHER: usize = 32;

/// All in the order of the sorted points.
pub struct Weights<T: 'static> {
    /// [chunk of points][weight]
    columns: Recycled<[T; TOGETHER]>,
    count: usize,
    depths: Recycled<[f64; TOGETHER]>,
    /// They count in the largest, which keeps single precision within its range.
    pub unit: f64,
    pub products: Recycled<[T; BATCH]>,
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

impl<T: Real + Into<f64>> Weights<T> {
    /// `weights` are [point][count], and `depths` may be empty if every order is to be 0.
    pub fn new(points: &[Point<T>], weights: &[f64], count: usize, depths: &[f64]) -> Self {
        let sizes = weights.iter().map(|weight| weight.abs());
        let unit = sizes.fold(1e-300, |most, size| if size > most { size } else { most });
        let scale = 1.0 / unit;
        let scaled = |weight: f64| {
            // Numbers near underflow are slow.
            T::from_f64(if (weight * scale).abs() < 1e-20 {
                0.0
            } else {
                weight * scale
            })
        };
        let chunks = points.len().div_ceil(TOGETHER);
        let mut columns = Recycled::with_capacity(chunks * count);
        let mut sorted_depths = Recycled::with_capacity(chunks);
        let later = points.chunks(TOGETHER).skip(1).chain([&[][..]]);
        for (points, later) in points.chunks(TOGETHER).zip(later) {
            for index in later.iter().map(|point| point.index as usize) {
                prefetch(&weights[index * count]);
                if let Some(depth) = depths.get(index) {
                    prefetch(depth);
                }
            }
            let places = from_fn(|at| points[at.min(points.len() - 1)].index as usize);
            let gathered = |numbers: &[f64], stride: usize| -> [f64; TOGETHER] {
                let places: &[usize; TOGETHER] = &places;
                from_fn(|at| {
                    numbers
                        .get(places[at] * stride)
                        .copied()
                        .unwrap_or_default()
                })
            };
            sorted_depths.push(gathered(depths, 1));
            columns.extend((0..count).map(|first| gathered(&weights[first..], count).map(scaled)));
        }
        let mut products = Recycled::with_capacity(chunks * TOGETHER);
        products.resize(chunks * TOGETHER, [T::default(); BATCH]);
        Self {
            columns,
            count,
            depths: sorted_depths,
            unit,
            products,
        }
    }

    /// Sets the products. A lane is an order, a weight, and a second order with its share.
    #[inline(always)]
    pub fn choose(&mut self, lanes: &[[f64; 4]]) {
        let chunks = self.products.as_chunks_mut::<TOGETHER>().0.iter_mut();
        for (chunk, (products, t)) in chunks.zip(self.depths.iter()).enumerate() {
            let mut by_lane = [[T::default(); TOGETHER]; BATCH];
            let (mut known, mut factors) = ([0.0; 3], [1.0; TOGETHER]);
            for (row, &[order, weight, folded, share]) in by_lane.iter_mut().zip(lanes) {
                let weights = &self.columns[chunk * self.count + weight as usize];
                if known != [order, folded, share] {
                    (known, factors) = ([order, folded, share], chebyshev(order as u32, t));
                    for (factor, other) in factors.iter_mut().zip(&chebyshev(folded as u32, t)) {
                        *factor += share * other;
                    }
                }
                for at in 0..TOGETHER {
                    row[at] = T::from_f64(weights[at].into() * factors[at]);
                }
            }
            for (at, cell) in products.iter_mut().enumerate() {
                *cell = from_fn(|lane| by_lane[lane][at]);
            }
        }
    }
}
