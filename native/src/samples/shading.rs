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
        let values = self.values.iter_mut();
        match self.bins.measure {
            Measure::Amplitude => values
                .zip(parts)
                .for_each(|(value, (re, im))| *value = (re * re + im * im).sqrt()),
            Measure::Phase => values
                .zip(parts)
                .for_each(|(value, (re, im))| *value = im.atan2(re).to_degrees()),
            Measure::Real => values.zip(parts).for_each(|(value, (re, _))| *value = re),
            Measure::Imaginary => values.zip(parts).for_each(|(value, (_, im))| *value = im),
            Measure::Count => values
                .zip(counts)
                .for_each(|(value, &count)| *value = count.into()),
            Measure::Product => {
                let of_row = self.row_factors[row];
                values
                    .zip(&self.sample_factors)
                    .for_each(|(value, factor)| *value = of_row * factor);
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

struct Samples<'a, T> {
    data: &'a [[T; 2]],
    flags: &'a [u8],
    counts: &'a [f32],
}

fn shade<T: Copy + Into<f64>>(
    mut axes: [Axis; 2],
    samples: Samples<T>,
    grid: &mut [u32],
    extents: &mut [f64],
) -> Result<()> {
    let (per_row, length) = (axes[0].places.len(), samples.flags.len());
    let [width, height] = [0, 1].map(|axis| axes[axis].bins.bin_count as usize);
    let row_count = length.checked_div(per_row).unwrap_or(0);
    let agree = row_count * per_row == length
        && [samples.data.len(), samples.counts.len()] == [length; 2]
        && axes.iter().all(|axis| axis.fits(row_count));
    let holds_bins = grid.len() == width * height && (1..=i32::MAX as usize).contains(&grid.len());
    if !agree || !holds_bins || extents.len() != 4 {
        return Err(Error::from_reason("the arrays do not fit the bins"));
    }
    let mut is_bad = vec![0; per_row];
    pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            for row in 0..row_count {
                let span = row * per_row..(row + 1) * per_row;
                let data = &samples.data[span.clone()];
                for ((bad, flag), &[re, im]) in is_bad
                    .iter_mut()
                    .zip(&samples.flags[span.clone()])
                    .zip(data)
                {
                    *bad = flag | u8::from(!(re.into() + im.into()).is_finite());
                }
                for (axis, extent) in axes.iter_mut().zip(extents.chunks_mut(2)) {
                    axis.measure(row, data, &samples.counts[span.clone()]);
                    axis.place(&is_bad, extent);
                }
                for (&x, &y) in axes[0].places.iter().zip(&axes[1].places) {
                    // Without a branch, since flags fall unpredictably.
                    let cell = y.max(0) as usize * width + x.max(0) as usize;
                    grid[cell] += u32::from(x | y >= 0);
                }
            }
        },
    );
    Ok(())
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
            shade(
                axes,
                Samples {
                    data,
                    flags,
                    counts,
                },
                grid.0,
                extents.0,
            )
        }
    };
}

kernel!(f32, shade_single);
kernel!(f64, shade_double);
