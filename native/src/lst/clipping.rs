//! Outliers by modified z-score, in several columns at once.

use std::ops::{Add, Mul, Sub};

use crate::simulation::real::Real;

pub const LANES: usize = 16;

/// One row's samples in neighbouring columns.
pub type Lanes<T> = [T; LANES];

/// The median absolute deviation of a unit normal distribution.
const NORMAL_MAD: f64 = 0.674_489_750_196_081_7;

pub trait Sample:
    Real + PartialOrd + Into<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// Values closer than this fraction of their size differ only by rounding.
    const ROUNDING: f64;

    fn magnitude(self) -> Self;
}

macro_rules! sample {
    ($($real:ty),*) => {$(
        impl Sample for $real {
            const ROUNDING: f64 = 16.0 * <$real>::EPSILON as f64;

            #[inline(always)]
            fn magnitude(self) -> Self {
                self.abs()
            }
        }
    )*};
}

sample!(f32, f64);

/// The comparisons of Batcher's merge exchange (Knuth, volume 3, algorithm 5.2.2M).
fn sorting_network(count: usize) -> Vec<[u32; 2]> {
    let mut pairs = Vec::new();
    let half = count.next_power_of_two() / 2;
    let mut p = half;
    while p > 0 {
        let (mut q, mut r, mut d) = (half, 0, p);
        loop {
            let lows = (0..count - d).filter(|low| low & p == r);
            pairs.extend(lows.map(|low| [low as u32, (low + d) as u32]));
            if q == p {
                break;
            }
            (d, q, r) = (q - p, q / 2, p);
        }
        p /= 2;
    }
    pairs
}

#[derive(Default)]
pub struct Clipper<T> {
    network: Vec<[u32; 2]>,
    sorted: Vec<Lanes<T>>,
}

impl<T: Sample> Clipper<T> {
    /// Of the `counts` least values in each lane.
    #[inline(always)]
    fn median(&mut self, counts: &Lanes<u32>) -> Lanes<T> {
        let sorted = &mut self.sorted[..];
        for &[low, high] in &self.network {
            let (a, b) = (sorted[low as usize], sorted[high as usize]);
            let (mut least, mut greatest) = (a, b);
            for lane in 0..LANES {
                least[lane] = if a[lane] < b[lane] { a[lane] } else { b[lane] };
                greatest[lane] = if a[lane] > b[lane] { a[lane] } else { b[lane] };
            }
            (sorted[low as usize], sorted[high as usize]) = (least, greatest);
        }
        let half = T::from_f64(0.5);
        let mut medians = [T::default(); LANES];
        for lane in 0..LANES {
            let count = counts[lane].max(1) as usize;
            medians[lane] = half * (sorted[(count - 1) / 2][lane] + sorted[count / 2][lane]);
        }
        medians
    }

    /// The median and the median absolute deviation of the values that have weight.
    #[inline(always)]
    fn measure(
        &mut self,
        values: &[Lanes<T>],
        weights: &[Lanes<f32>],
        counts: &Lanes<u32>,
    ) -> [Lanes<T>; 2] {
        let absent = T::from_f64(f64::INFINITY);
        for ((slot, values), weights) in self.sorted.iter_mut().zip(values).zip(weights) {
            let mut row = *values;
            for lane in 0..LANES {
                row[lane] = if weights[lane] > 0.0 {
                    row[lane]
                } else {
                    absent
                };
            }
            *slot = row;
        }
        let mut centre = self.median(counts);
        for lane in 0..LANES {
            centre[lane] = if counts[lane] > 0 {
                centre[lane]
            } else {
                T::default()
            };
        }
        for row in &mut self.sorted {
            for lane in 0..LANES {
                row[lane] = (row[lane] - centre[lane]).magnitude();
            }
        }
        [centre, self.median(counts)]
    }

    /// Takes the weight from samples whose real or imaginary part has
    /// 0.6745 |x − median| / MAD > `sigma`, in columns that have at least `least` samples.
    #[inline(always)]
    pub fn clip(
        &mut self,
        [real, imaginary]: [&[Lanes<T>]; 2],
        weights: &mut [Lanes<f32>],
        sigma: f64,
        least: u32,
    ) {
        let mut counts = [0; LANES];
        for row in weights.iter() {
            for lane in 0..LANES {
                counts[lane] += u32::from(row[lane] > 0.0);
            }
        }
        if counts.iter().all(|&count| count < least) {
            return;
        }
        if self.sorted.len() != weights.len() {
            self.network = sorting_network(weights.len());
            self.sorted.resize(weights.len(), [T::default(); LANES]);
        }
        let parts = [
            self.measure(real, weights, &counts),
            self.measure(imaginary, weights, &counts),
        ];
        let (factor, rounding) = (T::from_f64(sigma / NORMAL_MAD), T::from_f64(T::ROUNDING));
        for (values, [centre, deviation]) in [real, imaginary].into_iter().zip(parts) {
            let mut reach = [T::from_f64(f64::INFINITY); LANES];
            for lane in 0..LANES {
                // Without noise the MAD may be zero, and rounding alone would make outliers.
                let size = parts[0][0][lane].magnitude() + parts[1][0][lane].magnitude();
                let (limit, floor) = (factor * deviation[lane], rounding * size);
                let limit = if limit > floor { limit } else { floor };
                reach[lane] = if counts[lane] >= least {
                    limit
                } else {
                    reach[lane]
                };
            }
            for (values, weights) in values.iter().zip(weights.iter_mut()) {
                let mut row = *weights;
                for lane in 0..LANES {
                    let is_outlier = (values[lane] - centre[lane]).magnitude() > reach[lane];
                    row[lane] = if is_outlier { 0.0 } else { row[lane] };
                }
                *weights = row;
            }
        }
    }
}
