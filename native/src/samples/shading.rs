//! Counts samples in the bins of two measures, for a density-shaded scatter plot.

use napi::{Error, Result};
use napi_derive::napi;

use crate::buffers::Out;

#[napi(string_enum = "lowercase")]
#[derive(Clone, Copy)]
pub enum Measure {
    Amplitude,
    Phase,
    Real,
    Imaginary,
    Count,
    /// A factor from the sample's row times one from its channel.
    Product,
}

#[napi(object)]
pub struct Bins {
    pub measure: Measure,
    pub log: bool,
    pub low: f64,
    pub high: f64,
    pub bin_count: u32,
}

/// One axis, and the values along it of the row in hand.
struct Axis<'a> {
    bins: Bins,
    row_factors: &'a [f64],
    /// One for each sample of a row.
    sample_factors: Vec<f64>,
    values: Vec<f64>,
    /// The bin of each value, or −1.
    places: Vec<i32>,
}

/// Extents are kept in this many lanes, so that the loop over a row is free to use SIMD.
const LANES: usize = 8;

#[inline(always)]
fn fill<I: Iterator>(values: &mut [f64], items: I, value_of: impl Fn(I::Item) -> f64) {
    for (value, item) in values.iter_mut().zip(items) {
        *value = value_of(item);
    }
}

impl<'a> Axis<'a> {
    fn new(bins: Bins, row_factors: &'a [f64], channel_factors: &[f64], per_row: usize) -> Self {
        let repeats = per_row.checked_div(channel_factors.len()).unwrap_or(0);
        let repeated = |&factor| std::iter::repeat_n(factor, repeats);
        Self {
            bins,
            row_factors,
            sample_factors: channel_factors.iter().flat_map(repeated).collect(),
            values: vec![f64::NAN; per_row.next_multiple_of(LANES)],
            places: vec![-1; per_row],
        }
    }

    fn fits(&self, row_count: usize) -> bool {
        !matches!(self.bins.measure, Measure::Product)
            || (self.row_factors.len() == row_count
                && self.sample_factors.len() == self.places.len())
    }

    #[inline(always)]
    fn measure<T: Copy + Into<f64>>(&mut self, row: usize, data: &[[T; 2]], counts: &[f32]) {
        let parts = data.iter().map(|&[re, im]| (re.into(), im.into()));
        let values = &mut self.values;
        match self.bins.measure {
            Measure::Amplitude => fill(values, parts, |(re, im)| (re * re + im * im).sqrt()),
            Measure::Phase => fill(values, parts, |(re, im)| im.atan2(re).to_degrees()),
            Measure::Real => fill(values, parts, |(re, _)| re),
            Measure::Imaginary => fill(values, parts, |(_, im)| im),
            Measure::Count => fill(values, counts.iter(), |&count| count.into()),
            Measure::Product => {
                let of_row = self.row_factors[row];
                fill(values, self.sample_factors.iter(), |factor| of_row * factor);
            }
        }
    }

    /// Bins the good values, and widens `extent` to hold them.
    #[inline(always)]
    fn place(&mut self, is_bad: &[u8], extent: &mut [f64]) {
        let floor = if self.bins.log {
            0.0
        } else {
            f64::NEG_INFINITY
        };
        for (value, &bad) in self.values.iter_mut().zip(is_bad) {
            let is_good = (bad == 0) & (*value > floor) & (*value < f64::INFINITY);
            *value = if is_good { *value } else { f64::NAN };
        }
        let (mut least, mut greatest) = ([extent[0]; LANES], [extent[1]; LANES]);
        for lanes in self.values.as_chunks::<LANES>().0 {
            for (lane, &value) in lanes.iter().enumerate() {
                least[lane] = if value < least[lane] {
                    value
                } else {
                    least[lane]
                };
                greatest[lane] = if value > greatest[lane] {
                    value
                } else {
                    greatest[lane]
                };
            }
        }
        extent[0] = least.into_iter().fold(f64::INFINITY, f64::min);
        extent[1] = greatest.into_iter().fold(f64::NEG_INFINITY, f64::max);

        let Bins {
            mut low, mut high, ..
        } = self.bins;
        if self.bins.log {
            self.values.iter_mut().for_each(|value| *value = value.ln());
            (low, high) = (low.ln(), high.ln());
        }
        let count = f64::from(self.bins.bin_count);
        let scale = count / (high - low);
        for (place, value) in self.places.iter_mut().zip(&self.values) {
            let bin = (value - low) * scale;
            let bin = if (bin >= 0.0) & (bin < count) {
                bin
            } else {
                -1.0
            };
            // SAFETY: it is from −1 up to `bin_count`, which the caller's grid keeps within an i32.
            *place = unsafe { bin.to_int_unchecked() };
        }
    }
}

struct Shading<'a, T> {
    axes: [Axis<'a>; 2],
    data: &'a [[T; 2]],
    flags: &'a [u8],
    counts: &'a [f32],
    grid: &'a mut [u32],
    extents: &'a mut [f64],
}

impl<T: Copy + Into<f64>> Shading<'_, T> {
    fn run(self) -> Result<()> {
        let (per_row, length) = (self.axes[0].places.len(), self.flags.len());
        let [width, height] = [0, 1].map(|axis| self.axes[axis].bins.bin_count as usize);
        let row_count = length.checked_div(per_row).unwrap_or(0);
        let agree = row_count > 0
            && [row_count * per_row, self.data.len(), self.counts.len()] == [length; 3]
            && self.axes.iter().all(|axis| axis.fits(row_count));
        let cells = self.grid.len();
        let holds_bins = cells == width * height && (1..=i32::MAX as usize).contains(&cells);
        if !agree || !holds_bins || self.extents.len() != 4 {
            return Err(Error::from_reason("the arrays do not fit the bins"));
        }
        pulp::Arch::new().dispatch(self);
        Ok(())
    }
}

impl<T: Copy + Into<f64>> pulp::WithSimd for Shading<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(mut self, _: S) {
        let per_row = self.axes[0].places.len();
        let width = self.axes[0].bins.bin_count as i32;
        let mut is_bad = vec![0; per_row];
        for (row, data) in self.data.chunks(per_row).enumerate() {
            let (flags, counts) = (&self.flags[row * per_row..], &self.counts[row * per_row..]);
            for ((bad, flag), &[re, im]) in is_bad.iter_mut().zip(flags).zip(data) {
                *bad = flag | u8::from(!(re.into() + im.into()).is_finite());
            }
            for (axis, extent) in self.axes.iter_mut().zip(self.extents.chunks_mut(2)) {
                axis.measure(row, data, counts);
                axis.place(&is_bad, extent);
            }
            let [across, up] = &mut self.axes;
            for (x, &y) in across.places.iter_mut().zip(&up.places) {
                *x = if *x | y >= 0 { y * width + *x } else { -1 };
            }
            for &cell in &across.places {
                // Without a branch, since flags fall unpredictably.
                self.grid[cell.max(0) as usize] += u32::from(cell >= 0);
            }
        }
    }
}

macro_rules! kernel {
    ($float:tt, $name:ident) => {
        #[napi(catch_unwind)]
        #[allow(clippy::too_many_arguments)]
        pub fn $name(
            x: Bins,
            x_rows: &[f64],
            x_channels: &[f64],
            y: Bins,
            y_rows: &[f64],
            y_channels: &[f64],
            per_row: u32,
            data: &[$float],
            flags: &[u8],
            counts: &[f32],
            grid: Out<u32>,
            extents: Out<f64>,
        ) -> Result<()> {
            let axes = [
                Axis::new(x, x_rows, x_channels, per_row as usize),
                Axis::new(y, y_rows, y_channels, per_row as usize),
            ];
            let data = data.as_chunks().0;
            let (grid, extents) = (grid.0, extents.0);
            Shading {
                axes,
                data,
                flags,
                counts,
                grid,
                extents,
            }
            .run()
        }
    };
}

kernel!(f32, shade_single);
kernel!(f64, shade_double);
