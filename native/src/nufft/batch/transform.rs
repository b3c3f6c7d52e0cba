//! The steps of a batch. Real weights have Hermitian transforms, so two rows share each lane of an
//! FFT, and only the columns from just below u = 0 are kept.

use std::mem::take;
use std::ops::Range;

use pulp::{Arch, Simd, WithSimd};

use super::fft::Fft;
use super::lanes::{Complex, Lanes, pairs_under, prefetch};
use super::reading::{Reading, STRIP, Value};
use super::recycled::Recycled;
use super::spreading::{BAND, Sources, Spreading};
use super::weights::Weights;
use crate::nufft::kernel::Kernel;
use crate::nufft::transform::{NufftShape, cell_factors, target_factors};
use crate::simulation::real::Real;

/// A strip's cells lie too far apart for the processor to foresee.
const BANDS_AHEAD: usize = 4;

/// In this order. Bands and strips must each be taken from the first to the last.
pub enum Step<'a> {
    Choose(&'a [[f64; 4]]),
    Spread(Range<usize>),
    Read(Range<usize>, &'a mut [Value]),
}

/// A batch, whatever its precision.
pub trait Steps {
    /// Of bands and of strips.
    fn counts(&self) -> [usize; 2];
    fn take(&mut self, step: Step);
}

/// [point][2] in cells, [point][count], and [point].
pub struct Given<'a> {
    pub points: &'a [[f64; 2]],
    pub weights: &'a [f64],
    pub count: usize,
    pub depths: &'a [f64],
}

pub struct Batch<T: 'static> {
    sources: Sources<T>,
    weights: Weights<T>,
    spreading: Spreading<T>,
    ffts: [Fft<T>; 2],
    factors: [Vec<T>; 2],
    /// Where the first FFT leaves each kept column's mode u, and −u.
    columns: Vec<[usize; 2]>,
    /// Where the second leaves each row's mode.
    rows: Vec<usize>,
    /// Between the FFTs, as [band][strip][row].
    halfway: Recycled<[Complex<T>; BAND]>,
    /// Counted from the most negative mode.
    first_strip: usize,
    reading: Reading<T>,
}

impl<T: Real + Into<f64>> Batch<T> {
    /// Gives nothing if a point or a target is off the grid.
    pub fn new(shape: &NufftShape, given: &Given, targets: &[[f64; 2]]) -> Option<Self> {
        let (axes, width) = (&shape.axes, shape.width as usize);
        let kernel = Kernel::new(width, shape.upsampling);
        let cell_reach = [0, 1].map(|axis| axes[axis].cell_reach as usize);
        let mode_reach = [0, 1].map(|axis| axes[axis].mode_reach as usize);
        let sources = Sources::new(given.points, cell_reach, width)?;
        let ffts = [0, 1].map(|axis| Fft::new(axes[axis].length as usize));
        let first_strip = (mode_reach[0] + 1).checked_sub(width.div_ceil(2))? / STRIP;
        let end_strip = (2 * mode_reach[0] + 1).checked_sub(width)? / STRIP + pairs_under(width);
        let [u_reach, v_reach] = mode_reach.map(usize::cast_signed);
        let modes = (STRIP * first_strip..STRIP * end_strip).map(|at| at as isize - u_reach);
        let cells = (end_strip - first_strip) * (2 * cell_reach[1] + 1).div_ceil(BAND);
        Some(Self {
            weights: Weights::new(sources.sorted(), given.weights, given.count, given.depths),
            sources,
            spreading: Spreading::new(&kernel, 2 * cell_reach[0] + 1),
            factors: [0, 1].map(|axis| {
                let factors = cell_factors(&kernel, &axes[axis], false);
                factors.into_iter().map(T::from_f64).collect()
            }),
            columns: modes
                .map(|u| [u, -u].map(|mode| ffts[0].place_of(mode)))
                .collect(),
            rows: (-v_reach..=v_reach).map(|v| ffts[1].place_of(v)).collect(),
            ffts,
            halfway: Recycled::with_capacity(cells),
            first_strip,
            reading: Reading::new(
                &kernel,
                targets,
                mode_reach,
                &target_factors(&kernel, targets, axes),
            )?,
        })
    }

    /// Rows a and b go through as a + ib, and part again as 2A = F(u) + F*(−u) and
    /// 2iB = F(u) − F*(−u).
    #[inline(always)]
    fn spread<S: Simd>(&mut self, simd: S, band: usize) {
        self.spreading
            .add_band(simd, &self.sources, band, &self.weights.products);
        let ([upper, lower], _) = self.spreading.rows.split_first_chunk_mut().expect("a band");
        self.ffts[0].transform(
            simd,
            &self.factors[0],
            #[inline(always)]
            |at| [take(&mut upper[at]), take(&mut lower[at])],
        );
        self.spreading.rows.rotate_left(2);
        let line = &self.ffts[0].line;
        for &[left, right] in self.columns.as_chunks::<STRIP>().0 {
            let left = parted(simd, line[left[0]], line[left[1]]);
            let right = parted(simd, line[right[0]], line[right[1]]);
            let mut cells = [Complex::default(); BAND];
            for (row, cell) in cells.iter_mut().enumerate() {
                let (left, right, line) = (&left[row / 2], &right[row / 2], row % 2);
                *cell = [
                    Lanes::of([left[0].cell(line), right[0].cell(line)]),
                    Lanes::of([left[1].cell(line), right[1].cell(line)]),
                ];
            }
            self.halfway.push(cells);
        }
    }

    #[inline(always)]
    fn read<S: Simd>(&mut self, simd: S, strip: usize, values: &mut [Value]) {
        let (cells, strips) = (&self.halfway[strip..], self.counts()[1]);
        self.ffts[1].transform(
            simd,
            &self.factors[1],
            #[inline(always)]
            |at| {
                if let Some(later) = cells.get((at / BAND + BANDS_AHEAD) * strips) {
                    prefetch(&later[at % BAND]);
                }
                cells[at / BAND * strips][at % BAND]
            },
        );
        for (mode, &place) in self.reading.strips[0].iter_mut().zip(&self.rows) {
            *mode = self.ffts[1].line[place];
        }
        self.reading.strips.rotate_left(1);
        if let Some(oldest) = (strip + 1).checked_sub(self.reading.strips.len()) {
            self.reading.read(
                simd,
                self.first_strip + oldest,
                self.weights.unit / 2.0,
                values,
            );
        }
    }
}

/// 2A and 2B, from F(u) and F(−u).
#[inline(always)]
fn parted<T: Real, S: Simd>(simd: S, own: Complex<T>, mirror: Complex<T>) -> [Complex<T>; 2] {
    let (real, imaginary) = (
        mirror[0].both_ways(simd, own[0]),
        own[1].both_ways(simd, mirror[1]),
    );
    [[real[0], imaginary[1]], [imaginary[0], real[1]]]
}

struct Taking<'a, 'b, T: 'static>(&'a mut Batch<T>, Step<'b>);

impl<T: Real + Into<f64>> WithSimd for Taking<'_, '_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(batch, step) = self;
        match step {
            Step::Choose(lanes) => {
                batch.weights.choose(lanes);
                batch.halfway.clear();
            }
            Step::Spread(bands) => {
                for band in bands {
                    batch.spread(simd, band);
                }
            }
            Step::Read(strips, values) => {
                for strip in strips {
                    batch.read(simd, strip, values);
                }
            }
        }
    }
}

impl<T: Real + Into<f64>> Steps for Batch<T> {
    fn counts(&self) -> [usize; 2] {
        [
            self.factors[1].len().div_ceil(BAND),
            self.columns.len() / STRIP,
        ]
    }

    fn take(&mut self, step: Step) {
        Arch::new().dispatch(Taking(self, step));
    }
}
