//! A stretch of the spectrum, for every row of one cell.

use pulp::Simd;

use super::clipping::{Clipper, LANES, Lanes, Sample};
use crate::simulation::panel::{nearest_fraction, unit_phasor};

/// Long enough for the processor to fetch ahead along each row.
pub const WIDTH: usize = 256;

/// Rows as they were read, each [channel][its own polarizations].
pub struct Samples<'a, T> {
    pub data: &'a [[T; 2]],
    pub flags: &'a [u8],
    pub counts: &'a [f32],
}

pub struct Row<'a> {
    pub start: usize,
    pub polarization_count: usize,
    /// For each polarization of the result: its place in the row or −1, and a factor for its
    /// imaginary part.
    pub planes: &'a [[i32; 2]],
    pub delay: f64,
}

/// One row's part of a tile. A sample that cannot be used has no weight.
struct Line<T> {
    real: [T; WIDTH],
    imaginary: [T; WIDTH],
    weights: [f32; WIDTH],
}

impl<T: Sample> Line<T> {
    #[inline(always)]
    fn copy(&mut self, samples: &Samples<T>, start: usize, length: usize) {
        let data = &samples.data[start..][..length];
        let flags = &samples.flags[start..][..length];
        let counts = &samples.counts[start..][..length];
        for at in 0..length.min(WIDTH) {
            [self.real[at], self.imaginary[at]] = data[at];
            self.weights[at] = f32::from_bits(counts[at].to_bits() * u32::from(flags[at] == 0));
        }
    }

    #[inline(always)]
    fn pick(&mut self, samples: &Samples<T>, row: &Row, first: usize, length: usize) {
        let period = row.planes.len();
        for (offset, &[plane, _]) in row
            .planes
            .iter()
            .cycle()
            .skip(first % period)
            .take(period)
            .enumerate()
        {
            let Ok(plane) = usize::try_from(plane) else {
                continue;
            };
            let mut from = row.start + (first + offset) / period * row.polarization_count + plane;
            for at in (offset..length).step_by(period) {
                [self.real[at], self.imaginary[at]] = samples.data[from];
                let is_good = samples.flags[from] == 0;
                self.weights[at] = if is_good { samples.counts[from] } else { 0.0 };
                from += row.polarization_count;
            }
        }
    }

    #[inline(always)]
    fn load(&mut self, samples: &Samples<T>, row: &Row, first: usize, length: usize) {
        let period = row.planes.len();
        let is_in_order = row
            .planes
            .iter()
            .zip(0..)
            .all(|(plane, place)| plane[0] == place);
        self.weights = [0.0; WIDTH];
        if is_in_order && row.polarization_count == period {
            self.copy(samples, row.start + first, length);
        } else {
            self.pick(samples, row, first, length);
        }
        for offset in 0..period {
            let factor = row.planes[(first + offset) % period][1];
            if factor != 1 {
                let factor = T::from_f64(factor.into());
                for at in (offset..length).step_by(period) {
                    self.imaginary[at] = self.imaginary[at] * factor;
                }
            }
        }
    }

    /// V′ = V exp(2πi ν τ). What is not finite loses its weight, and what has no weight is zeroed.
    #[inline(always)]
    fn rephase<S: Simd>(&mut self, simd: S, frequencies: &[f64; WIDTH], delay: f64) {
        let (mut cos, mut sin) = ([T::default(); WIDTH], [T::default(); WIDTH]);
        for at in 0..WIDTH {
            cos[at] = T::from_f64(nearest_fraction(frequencies[at] * delay));
        }
        let cosines: &mut [T::Vector<S>] = bytemuck::cast_slice_mut(&mut cos);
        for (cos, sin) in cosines.iter_mut().zip(bytemuck::cast_slice_mut(&mut sin)) {
            (*cos, *sin) = unit_phasor::<T, S>(simd, *cos);
        }
        let (zero, infinity) = (T::default(), T::from_f64(f64::INFINITY));
        for at in 0..WIDTH {
            let real = self.real[at] * cos[at] - self.imaginary[at] * sin[at];
            let imaginary = self.real[at] * sin[at] + self.imaginary[at] * cos[at];
            let weight = self.weights[at];
            let is_finite = real.magnitude() + imaginary.magnitude() < infinity;
            let is_good = is_finite & (weight > 0.0) & (weight < f32::INFINITY);
            self.real[at] = if is_good { real } else { zero };
            self.imaginary[at] = if is_good { imaginary } else { zero };
            self.weights[at] = if is_good { weight } else { 0.0 };
        }
    }
}

/// The weighted mean of each lane, and the root mean square about it. Both are zero without weight.
#[inline(always)]
fn moments<T: Sample>(
    values: &[Lanes<T>],
    weights: &[Lanes<f32>],
    totals: &Lanes<f64>,
) -> [Lanes<f64>; 2] {
    let (mut means, mut spreads) = ([0.0; LANES], [0.0; LANES]);
    for (values, weights) in values.iter().zip(weights) {
        for lane in 0..LANES {
            means[lane] += f64::from(weights[lane]) * values[lane].into();
        }
    }
    for lane in 0..LANES {
        means[lane] /= totals[lane].max(f64::MIN_POSITIVE);
    }
    for (values, weights) in values.iter().zip(weights) {
        for lane in 0..LANES {
            let residual = values[lane].into() - means[lane];
            spreads[lane] += f64::from(weights[lane]) * residual * residual;
        }
    }
    for lane in 0..LANES {
        spreads[lane] = (spreads[lane] / totals[lane].max(f64::MIN_POSITIVE)).sqrt();
    }
    [means, spreads]
}

/// The part of the result that a tile fills.
pub struct Binned<'a, T> {
    pub means: &'a mut [[T; 2]],
    pub deviations: &'a mut [[T; 2]],
    pub flags: &'a mut [u8],
    pub counts: &'a mut [f32],
}

#[inline(always)]
fn count_weighted(weights: &[f32]) -> u32 {
    weights.iter().map(|&weight| u32::from(weight > 0.0)).sum()
}

#[derive(Default)]
pub struct Tile<T> {
    row_count: usize,
    /// Each is [group of lanes][row].
    real: Vec<Lanes<T>>,
    imaginary: Vec<Lanes<T>>,
    weights: Vec<Lanes<f32>>,
    clipper: Clipper<T>,
}

impl<T: Sample> Tile<T> {
    /// Takes `frequencies.len()` samples of each row, from `first` on, and tallies the usable ones.
    #[inline(always)]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        samples: &Samples<T>,
        rows: &[Row],
        first: usize,
        frequencies: &[f64],
        tallies: &mut [[u32; 2]],
    ) {
        self.row_count = rows.len();
        let size = rows.len() * WIDTH / LANES;
        self.real.resize(size, [T::default(); LANES]);
        self.imaginary.resize(size, [T::default(); LANES]);
        self.weights.resize(size, [0.0; LANES]);
        let mut padded = [0.0; WIDTH];
        padded[..frequencies.len()].copy_from_slice(frequencies);
        let mut line = Line {
            real: [T::default(); WIDTH],
            imaginary: [T::default(); WIDTH],
            weights: [0.0; WIDTH],
        };
        for (index, (row, tally)) in rows.iter().zip(tallies).enumerate() {
            line.load(samples, row, first, frequencies.len());
            line.rephase(simd, &padded, row.delay);
            tally[0] += count_weighted(&line.weights);
            for group in 0..frequencies.len().div_ceil(LANES) {
                let at = group * rows.len() + index;
                self.real[at] = line.real.as_chunks().0[group];
                self.imaginary[at] = line.imaginary.as_chunks().0[group];
                self.weights[at] = line.weights.as_chunks().0[group];
            }
        }
    }

    /// Clips and averages, and tallies the samples that are kept.
    #[inline(always)]
    pub fn reduce(&mut self, sigma: f64, least: u32, out: Binned<T>, tallies: &mut [[u32; 2]]) {
        for group in 0..out.flags.len().div_ceil(LANES) {
            let rows = group * self.row_count..(group + 1) * self.row_count;
            let (real, imaginary) = (&self.real[rows.clone()], &self.imaginary[rows.clone()]);
            let weights = &mut self.weights[rows];
            if sigma > 0.0 {
                self.clipper.clip([real, imaginary], weights, sigma, least);
            }
            let mut totals = [0.0; LANES];
            for (weights, tally) in weights.iter().zip(tallies.iter_mut()) {
                tally[1] += count_weighted(weights);
                for lane in 0..LANES {
                    totals[lane] += f64::from(weights[lane]);
                }
            }
            let real = moments(real, weights, &totals);
            let imaginary = moments(imaginary, weights, &totals);
            for (lane, at) in (0..LANES).zip(group * LANES..out.flags.len()) {
                out.means[at] = [real[0][lane], imaginary[0][lane]].map(T::from_f64);
                out.deviations[at] = [real[1][lane], imaginary[1][lane]].map(T::from_f64);
                out.counts[at] = totals[lane] as f32;
                out.flags[at] = u8::from(totals[lane] == 0.0);
            }
        }
    }
}
