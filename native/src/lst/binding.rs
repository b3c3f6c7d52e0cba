//! Binning as JavaScript sees it. `native/lst.ts` gives the arrays' axes.

use std::marker::PhantomData;

use bytemuck::{cast_slice, cast_slice_mut};
use napi_derive::napi;
use pulp::{Arch, Simd, WithSimd};

use super::clipping::Clipper;
use super::lanes::Sample;
use super::line::{Row, Samples, WIDTH};
use super::tile::{Binned, Tile};
use crate::buffers::Out;

#[napi(object)]
pub struct BinSettings {
    pub is_double: bool,
    pub polarization_count: u32,
    pub clip_sigma: f64,
    pub clip_least: u32,
}

struct Work<'a> {
    settings: BinSettings,
    /// One for each sample of a cell.
    frequencies: Vec<f64>,
    rows: Vec<Row<'a>>,
    cell_ends: &'a [i32],
    samples: (&'a [u8], &'a [u8], &'a [f32]),
    binned: (&'a mut [u8], &'a mut [u8], &'a mut [u8], &'a mut [f32]),
    tallies: &'a mut [[u32; 2]],
}

struct InPrecision<'a, T>(Work<'a>, PhantomData<T>);

impl<T: Sample> WithSimd for InPrecision<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let work = self.0;
        let (data, flags, counts) = work.samples;
        let samples = Samples::<T> {
            // An empty array need not be aligned.
            data: if data.is_empty() {
                &[]
            } else {
                cast_slice(data)
            },
            flags,
            counts,
        };
        let (means, deviations, flags, counts) = work.binned;
        let means: &mut [[T; 2]] = cast_slice_mut(means);
        let deviations: &mut [[T; 2]] = cast_slice_mut(deviations);
        let BinSettings {
            clip_sigma,
            clip_least,
            ..
        } = work.settings;
        let mut tile = Tile::new(simd, Clipper::new(clip_sigma, clip_least));
        let mut start = 0;
        for (cell, &end) in work.cell_ends.iter().enumerate() {
            let rows = &work.rows[start..end as usize];
            let tallies = &mut work.tallies[start..end as usize];
            for (index, frequencies) in work.frequencies.chunks(WIDTH).enumerate() {
                tile.fill(&samples, rows, index * WIDTH, frequencies);
                tile.tally(tallies, 0);
                let first = cell * work.frequencies.len() + index * WIDTH;
                let part = first..first + frequencies.len();
                let out = Binned {
                    means: &mut means[part.clone()],
                    deviations: &mut deviations[part.clone()],
                    flags: &mut flags[part.clone()],
                    counts: &mut counts[part],
                };
                tile.reduce(out);
                tile.tally(tallies, 1);
            }
            start = end as usize;
        }
    }
}

#[napi(catch_unwind)]
#[allow(clippy::too_many_arguments)]
pub fn bin_cells(
    settings: BinSettings,
    frequencies: &[f64],
    cell_ends: &[i32],
    layouts: &[i32],
    delays: &[f64],
    data: &[u8],
    flags: &[u8],
    counts: &[f32],
    means: Out<u8>,
    deviations: Out<u8>,
    binned_flags: Out<u8>,
    binned_counts: Out<f32>,
    tallies: Out<u32>,
) {
    let polarization_count = settings.polarization_count as usize;
    let rows = layouts.chunks_exact(2 + 2 * polarization_count).zip(delays);
    let rows = rows.map(|(layout, &delay)| Row {
        start: layout[0] as usize,
        polarization_count: layout[1] as usize,
        planes: layout[2..].as_chunks().0,
        delay,
    });
    let frequencies = frequencies
        .iter()
        .flat_map(|&hertz| std::iter::repeat_n(hertz, polarization_count));
    let work = Work {
        settings,
        frequencies: frequencies.collect(),
        rows: rows.collect(),
        cell_ends,
        samples: (data, flags, counts),
        binned: (means.0, deviations.0, binned_flags.0, binned_counts.0),
        tallies: tallies.0.as_chunks_mut().0,
    };
    if work.settings.is_double {
        Arch::new().dispatch(InPrecision::<f64>(work, PhantomData));
    } else {
        Arch::new().dispatch(InPrecision::<f32>(work, PhantomData));
    }
}
