//! One plane's part of I(l, m) = Re Σ w V exp(−2πi (u l + v m + w (n − 1))), and of its adjoint.

use std::sync::atomic::{AtomicU32, Ordering};

use bytemuck::{Zeroable, fill_zeroes};
use napi::Result;
use pulp::{Simd, WithSimd};
use rustfft::FftDirection;

use super::band::{BLANK, Bands, add_chunk};
use super::pieces::{Index, Piece, Samples, channels_of};
use super::plan::{Cell, Chunk, GridPlan, TILE};
use super::screen::fill_screen;
use super::stage::{ROOM, Stager};
use super::tile::{Spreader, Subtracter, Tile, UvTaps};

/// A tile is poured after this many samples, so that rounding does not grow with their number.
const SAMPLES_PER_POUR: usize = 4096;
const ROWS_PER_CHECK: usize = 256;

pub struct Plane<'a> {
    pub plan: &'a GridPlan,
    pub number: usize,
    pub samples: &'a Samples<'a>,
    pub index: Index<'a>,
    pub checkpoint: &'a dyn Fn() -> Result<()>,
}

impl Plane<'_> {
    /// The tiles of a band that have samples on this plane.
    fn tiles(&self, band: usize) -> Vec<(usize, &[Piece])> {
        let ([bands, count], width) = (self.plan.tile_counts(), self.plan.w_width as usize);
        let tiles = 0..if band < bands { count } else { 0 };
        let reaching = tiles.map(|tile| {
            (
                tile,
                self.index.reaching(band * count + tile, self.number, width),
            )
        });
        reaching.filter(|(_, pieces)| !pieces.is_empty()).collect()
    }

    /// Those with samples, and those that their kernels overhang.
    fn bands(&self) -> Vec<usize> {
        let occupied = (0..self.plan.tile_counts()[0]).filter(|&band| !self.tiles(band).is_empty());
        let mut bands: Vec<_> = occupied.flat_map(|band| [band, band + 1]).collect();
        bands.dedup();
        bands
    }

    fn w(&self) -> f64 {
        self.plan.w_first + self.number as f64 * self.plan.w_step
    }

    /// For each band, its place in `halfway` and in an FFT.
    fn places(&self, bands: &[usize]) -> Vec<(usize, usize)> {
        let stride = Bands::halfway_shape(self.plan)[0];
        bands
            .iter()
            .map(|&band| (band * stride, self.plan.wrapped(band)))
            .collect()
    }
}

fn blank_tile() -> Tile {
    [Cell::zeroed(); size_of::<Tile>() / size_of::<Cell>()]
}

/// Adds a plane to an image.
pub struct Gridding<'a> {
    pub plane: Plane<'a>,
    pub values: &'a [Cell],
    pub halfway: &'a mut [Chunk],
    pub image: &'a mut [f32],
}

#[inline(always)]
fn spread_bands<S: Simd>(
    simd: S,
    plane: &Plane,
    values: &[Cell],
    used: &[usize],
    bands: &mut Bands,
) -> Result<()> {
    let (taps, mut tile) = (UvTaps::new(plane.plan), blank_tile());
    let mut stager = Stager::new(plane.plan, plane.samples, plane.number);
    let weights = plane.samples.weights;
    let mut spreader = Spreader {
        simd,
        taps,
        weighted: [[0.0; 2]; ROOM],
        weights,
        values,
        tile: &mut tile,
    };
    for &band in used {
        (plane.checkpoint)()?;
        for (tile, pieces) in plane.tiles(band) {
            let mut count = 0;
            let is_full = |piece: &Piece| {
                count = count % SAMPLES_PER_POUR + channels_of(piece).len();
                count >= SAMPLES_PER_POUR
            };
            for pieces in pieces.split_inclusive(is_full) {
                stager.run(pieces, [band * TILE[0], tile * TILE[1]], &mut spreader);
                bands.pour(spreader.tile, [band, tile]);
            }
        }
        bands.put_away(band);
    }
    Ok(())
}

impl WithSimd for Gridding<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Result<()> {
        let (plane, plan, used) = (&self.plane, self.plane.plan, self.plane.bands());
        if used.is_empty() {
            return Ok(());
        }
        let mut bands = Bands::new(plan, FftDirection::Forward, self.halfway);
        spread_bands(simd, plane, self.values, &used, &mut bands)?;
        let (size, half, places) = (
            plan.size as usize,
            plan.size as usize / 2,
            plane.places(&used),
        );
        let (mut line, mut screen) = (vec![BLANK; plan.chunks()], vec![[0.0; 2]; 2 * half + 1]);
        for offset in 0..=half {
            if offset % ROWS_PER_CHECK == 0 {
                (plane.checkpoint)()?;
            }
            fill_screen(plan, plane.w(), offset, &mut screen);
            for row in plan.rows_at(offset) {
                fill_zeroes(&mut line);
                for &(from, to) in &places {
                    add_chunk(&mut line[to], &bands.halfway[from + row]);
                }
                bands.fft.run(&mut line);
                let (west, east) = line.as_flattened().split_at(plan.length as usize - half);
                for (first, cells) in [(0, east), (half, west)] {
                    let pixels = &mut self.image[row * size..][first..size];
                    for ((pixel, cell), turn) in pixels.iter_mut().zip(cells).zip(&screen[first..])
                    {
                        *pixel += cell[0] * turn[0] - cell[1] * turn[1];
                    }
                }
            }
        }
        Ok(())
    }
}

/// Takes a plane's part of a model's visibilities from the samples.
pub struct Subtraction<'a> {
    pub plane: Plane<'a>,
    pub values: &'a mut [Cell],
    pub halfway: &'a mut [Chunk],
    pub model: &'a [f32],
    /// One for each tile, since other threads' planes reach the same samples.
    pub locks: &'a [AtomicU32],
}

#[inline(always)]
fn transform_model(plane: &Plane, model: &[f32], used: &[usize], bands: &mut Bands) -> Result<()> {
    let plan = plane.plan;
    let (size, half, places) = (
        plan.size as usize,
        plan.size as usize / 2,
        plane.places(used),
    );
    let (mut line, mut screen) = (vec![BLANK; plan.chunks()], vec![[0.0; 2]; 2 * half + 1]);
    for (row, pixels) in model.chunks_exact(size).enumerate() {
        if row % ROWS_PER_CHECK == 0 {
            (plane.checkpoint)()?;
        }
        fill_zeroes(&mut line);
        if pixels
            .iter()
            .fold(false, |any, &pixel| any | (pixel != 0.0))
        {
            fill_screen(plan, -plane.w(), row.abs_diff(half), &mut screen);
            let (west, east) = line
                .as_flattened_mut()
                .split_at_mut(plan.length as usize - half);
            for (first, cells) in [(0, east), (half, west)] {
                for ((cell, pixel), turn) in
                    cells.iter_mut().zip(&pixels[first..]).zip(&screen[first..])
                {
                    *cell = [pixel * turn[0], pixel * turn[1]];
                }
            }
            bands.fft.run(&mut line);
        }
        for &(to, from) in &places {
            bands.halfway[to + row] = line[from];
        }
    }
    Ok(())
}

impl WithSimd for Subtraction<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Result<()> {
        let (plane, plan, used) = (&self.plane, self.plane.plan, self.plane.bands());
        if used.is_empty() {
            return Ok(());
        }
        let mut bands = Bands::new(plan, FftDirection::Inverse, self.halfway);
        transform_model(plane, self.model, &used, &mut bands)?;
        let (mut taps, mut cells) = (UvTaps::new(plan), blank_tile());
        let mut stager = Stager::new(plan, plane.samples, plane.number);
        for &overhung in &used {
            (plane.checkpoint)()?;
            bands.bring_out(overhung);
            let Some(band) = overhung.checked_sub(1) else {
                continue;
            };
            for (tile, pieces) in plane.tiles(band) {
                bands.draw(&mut cells, [band, tile]);
                let mut subtracter = Subtracter {
                    simd,
                    taps: &mut taps,
                    values: self.values,
                    tile: &cells,
                    samples: [0; ROOM],
                };
                let lock = &self.locks[band * plan.tile_counts()[1] + tile];
                while lock.swap(1, Ordering::Acquire) == 1 {
                    (plane.checkpoint)()?;
                    std::thread::yield_now();
                }
                stager.run(pieces, [band * TILE[0], tile * TILE[1]], &mut subtracter);
                lock.store(0, Ordering::Release);
            }
        }
        Ok(())
    }
}
