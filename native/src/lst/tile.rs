//! A stretch of the spectrum, for every row of one cell.

use pulp::Simd;

use super::clipping::{Clipper, Weighted};
use super::lanes::{Aligned, Lanes, Sample, presence, values_of};
use super::line::{Line, Row, Samples, WIDTH};

/// The weighted mean and variance of one part. Both are zero without weight. The second pass also
/// mends the rounding of the first.
#[inline(always)]
fn moments<T: Sample, S: Simd>(
    simd: S,
    rows: &[Weighted<T, S>],
    part: usize,
    totals: Lanes<T, S>,
) -> [Lanes<T, S>; 2] {
    let zero = T::splat(simd, 0.0);
    let totals = T::if_less(simd, [zero, totals], totals, T::splat(simd, 1.0));
    let (mut sum, mut excess, mut squares) = (zero, zero, zero);
    for row in rows {
        sum = T::plus_product(simd, sum, row[2], row[part]);
    }
    let mean = T::over(simd, sum, totals);
    for row in rows {
        let residual = T::sub(simd, row[part], mean);
        let weighted = T::mul(simd, row[2], residual);
        excess = T::add(simd, excess, weighted);
        squares = T::plus_product(simd, squares, weighted, residual);
    }
    let excess = T::over(simd, excess, totals);
    let variance = T::minus_product(simd, T::over(simd, squares, totals), excess, excess);
    [
        T::add(simd, mean, excess),
        T::greatest(simd, variance, zero),
    ]
}

/// The part of the result that a tile fills.
pub struct Binned<'a, T> {
    pub means: &'a mut [[T; 2]],
    pub deviations: &'a mut [[T; 2]],
    pub flags: &'a mut [u8],
    pub counts: &'a mut [f32],
}

pub struct Tile<T: Sample, S: Simd> {
    simd: S,
    line: Line<T>,
    clipper: Clipper<T, S>,
    row_count: usize,
    /// [group of lanes][row]
    columns: Vec<Weighted<T, S>>,
}

impl<T: Sample, S: Simd> Tile<T, S> {
    const LANES: usize = size_of::<Lanes<T, S>>() / size_of::<T>();

    pub fn new(simd: S, clipper: Clipper<T, S>) -> Self {
        Self {
            simd,
            line: Line::new(),
            clipper,
            row_count: 0,
            columns: Vec::new(),
        }
    }

    /// Takes `frequencies.len()` samples of each row, from `first` on.
    #[inline(always)]
    pub fn fill(&mut self, samples: &Samples<T>, rows: &[Row], first: usize, frequencies: &[f64]) {
        self.row_count = rows.len();
        let size = rows.len() * frequencies.len().div_ceil(Self::LANES);
        self.columns
            .resize(size, Aligned([T::splat(self.simd, 0.0); 3]));
        let mut padded = [0.0; WIDTH];
        padded[..frequencies.len()].copy_from_slice(frequencies);
        for (index, row) in rows.iter().enumerate() {
            self.line.load(samples, row, first, frequencies.len());
            let out = self.columns[index..].iter_mut().step_by(rows.len());
            self.line.rephase(self.simd, &padded, row.delay, out);
        }
    }

    /// Adds each row's samples that have weight to one of its two tallies.
    #[inline(always)]
    pub fn tally(&self, tallies: &mut [[u32; 2]], which: usize) {
        for (index, tally) in tallies.iter_mut().enumerate() {
            let mut counts = T::splat(self.simd, 0.0);
            for row in self.columns[index..].iter().step_by(self.row_count) {
                counts = T::add(self.simd, counts, presence::<T, S>(self.simd, row[2]));
            }
            tally[which] += T::total(self.simd, counts) as u32;
        }
    }

    /// Clips and averages.
    #[inline(always)]
    pub fn reduce(&mut self, out: Binned<T>) {
        let simd = self.simd;
        for group in 0..out.flags.len().div_ceil(Self::LANES) {
            let rows = &mut self.columns[group * self.row_count..][..self.row_count];
            self.clipper.clip(simd, rows);
            let mut totals = T::splat(simd, 0.0);
            for row in rows.iter() {
                totals = T::add(simd, totals, row[2]);
            }
            let real = moments::<T, S>(simd, rows, 0, totals);
            let imaginary = moments::<T, S>(simd, rows, 1, totals);
            for (lane, at) in (0..Self::LANES).zip(group * Self::LANES..out.flags.len()) {
                let own = |lanes| values_of::<T, S>(lanes)[lane];
                let root = |lanes| T::from_f64(own(lanes).into().sqrt());
                let total: f64 = own(&totals).into();
                out.means[at] = [own(&real[0]), own(&imaginary[0])];
                out.deviations[at] = [root(&real[1]), root(&imaginary[1])];
                out.counts[at] = total as f32;
                out.flags[at] = u8::from(total == 0.0);
            }
        }
    }
}
