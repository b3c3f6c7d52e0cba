//! Outliers by modified z-score, in several columns at once.

use pulp::Simd;

use super::lanes::{Aligned, Lanes, Sample, presence, values_of};

/// The median absolute deviation of a unit normal distribution.
const NORMAL_MAD: f64 = 0.674_489_750_196_081_7;

/// One row's real parts, imaginary parts and weights, in neighbouring columns.
pub type Weighted<T, S> = Aligned<[Lanes<T, S>; 3]>;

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

pub struct Clipper<T: Sample, S: Simd> {
    sigma: f64,
    least: f64,
    network: Vec<[u32; 2]>,
    /// [row][real, imaginary]. Both go through the network together, to keep the processor busy.
    sorted: Vec<Aligned<[Lanes<T, S>; 2]>>,
}

impl<T: Sample, S: Simd> Clipper<T, S> {
    pub fn new(sigma: f64, least: u32) -> Self {
        Self {
            sigma,
            least: least.into(),
            network: Vec::new(),
            sorted: Vec::new(),
        }
    }

    /// Of the `counts` least values in each lane, for either part.
    #[inline(always)]
    fn medians(&mut self, simd: S, counts: &Lanes<T, S>) -> [Lanes<T, S>; 2] {
        let sorted = &mut self.sorted[..];
        for &[low, high] in &self.network {
            let (a, b) = (sorted[low as usize], sorted[high as usize]);
            *sorted[low as usize] = [T::least(simd, a[0], b[0]), T::least(simd, a[1], b[1])];
            *sorted[high as usize] = [T::greatest(simd, a[0], b[0]), T::greatest(simd, a[1], b[1])];
        }
        // The middle ranks are the last r with 2r < count, and the last with 2r < count + 1.
        let (mut lower, mut upper) = (*sorted[0], *sorted[0]);
        let (one, two) = (T::splat(simd, 1.0), T::splat(simd, 2.0));
        let (mut doubled, beyond) = (two, T::add(simd, *counts, one));
        for row in &sorted[1..=sorted.len() / 2] {
            for part in 0..2 {
                lower[part] = T::if_less(simd, [doubled, *counts], row[part], lower[part]);
                upper[part] = T::if_less(simd, [doubled, beyond], row[part], upper[part]);
            }
            doubled = T::add(simd, doubled, two);
        }
        for part in 0..2 {
            lower[part] = T::mul(
                simd,
                T::splat(simd, 0.5),
                T::add(simd, lower[part], upper[part]),
            );
        }
        lower
    }

    /// Takes the weight from samples whose real or imaginary part has
    /// 0.6745 |x − median| / MAD > `sigma`, in columns that have at least `least` samples.
    #[inline(always)]
    pub fn clip(&mut self, simd: S, rows: &mut [Weighted<T, S>]) {
        let (zero, infinity) = (T::splat(simd, 0.0), T::splat(simd, f64::INFINITY));
        let mut counts = zero;
        for row in rows.iter() {
            counts = T::add(simd, counts, presence::<T, S>(simd, row[2]));
        }
        let is_few = |&count: &T| count.into() < self.least;
        if self.sigma == 0.0 || values_of::<T, S>(&counts).iter().all(is_few) {
            return;
        }
        if self.sorted.len() != rows.len() {
            self.network = sorting_network(rows.len());
            self.sorted.resize(rows.len(), Aligned([zero; 2]));
        }
        for (slot, row) in self.sorted.iter_mut().zip(rows.iter()) {
            for part in 0..2 {
                slot[part] = T::if_less(simd, [zero, row[2]], row[part], infinity);
            }
        }
        let centres = self.medians(simd, &counts);
        for slot in &mut self.sorted {
            for part in 0..2 {
                slot[part] = T::magnitude(simd, T::sub(simd, slot[part], centres[part]));
            }
        }
        let mut reaches = self.medians(simd, &counts);
        // Without noise the MAD may be zero, and rounding alone would make outliers.
        let size = T::add(
            simd,
            T::magnitude(simd, centres[0]),
            T::magnitude(simd, centres[1]),
        );
        let floor = T::mul(simd, size, T::splat(simd, T::ROUNDING));
        for reach in &mut reaches {
            let limit = T::mul(simd, *reach, T::splat(simd, self.sigma / NORMAL_MAD));
            let limit = T::greatest(simd, limit, floor);
            *reach = T::if_less(simd, [counts, T::splat(simd, self.least)], infinity, limit);
        }
        for row in rows {
            for part in 0..2 {
                let distance = T::magnitude(simd, T::sub(simd, row[part], centres[part]));
                row[2] = T::if_less(simd, [reaches[part], distance], zero, row[2]);
            }
        }
    }
}
