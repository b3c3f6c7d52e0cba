//! The grid is never whole. Two bands of it are held, small enough to stay in cache, and the rest is
//! kept already transformed along v, as [band][row of the image][line].

use std::sync::Arc;

use bytemuck::fill_zeroes;
use rustfft::num_complex::Complex;
use rustfft::{Fft, FftDirection, FftPlanner};

use super::plan::{CHUNK, Cell, Chunk, GridPlan, TILE};
use super::tile::{TILE_STRIDE, Tile};

pub struct LineFft {
    fft: Arc<dyn Fft<f32>>,
    scratch: Vec<Complex<f32>>,
}

impl LineFft {
    pub fn new(length: usize, direction: FftDirection) -> Self {
        let fft = FftPlanner::new().plan_fft(length, direction);
        let scratch = vec![Complex::default(); fft.get_inplace_scratch_len()];
        Self { fft, scratch }
    }

    pub fn run(&mut self, line: &mut [Chunk]) {
        let cells = &mut line.as_flattened_mut()[..self.fft.len()];
        // A Complex is two floats in C's layout.
        let cells =
            unsafe { std::slice::from_raw_parts_mut(cells.as_mut_ptr().cast(), cells.len()) };
        self.fft.process_with_scratch(cells, &mut self.scratch);
    }
}

pub const BLANK: Chunk = [[0.0; 2]; CHUNK];

#[inline(always)]
pub fn add_chunk(to: &mut Chunk, from: &Chunk) {
    for (to, from) in to.as_flattened_mut().iter_mut().zip(from.as_flattened()) {
        *to += from;
    }
}

pub struct Bands<'a> {
    plan: &'a GridPlan,
    /// Odd, in chunks, so that lines do not compete for the same cache sets.
    stride: usize,
    /// Even bands are held in the first half, and odd ones in the second.
    lines: Vec<Chunk>,
    pub fft: LineFft,
    pub halfway: &'a mut [Chunk],
}

impl<'a> Bands<'a> {
    /// Of `halfway`, in chunks: for each band, and in all.
    pub fn halfway_shape(plan: &GridPlan) -> [usize; 2] {
        let stride = plan.size as usize | 1;
        [stride, stride * (plan.tile_counts()[0] + 1)]
    }

    pub fn new(plan: &'a GridPlan, direction: FftDirection, halfway: &'a mut [Chunk]) -> Self {
        let stride = plan.chunks() | 1;
        Self {
            plan,
            stride,
            lines: vec![BLANK; 2 * CHUNK * stride],
            fft: LineFft::new(plan.length as usize, direction),
            halfway,
        }
    }

    /// For each chunk of a tile and its overhang, its place in the tile and in `lines`.
    #[inline(always)]
    fn chunks_of(&self, [band, tile]: [usize; 2]) -> impl Iterator<Item = (usize, usize)> + use<> {
        const ACROSS: usize = TILE_STRIDE / CHUNK;
        let places: [usize; ACROSS] =
            std::array::from_fn(|chunk| self.plan.wrapped(tile * TILE[1] / CHUNK + chunk));
        let stride = self.stride;
        (0..(CHUNK + self.plan.width() - 1) * ACROSS).map(move |at| {
            let line = (band * CHUNK + at / ACROSS) % (2 * CHUNK);
            (at, line * stride + places[at % ACROSS])
        })
    }

    /// Adds a tile to the grid, and leaves it empty.
    #[inline(always)]
    pub fn pour(&mut self, tile: &mut Tile, place: [usize; 2]) {
        let chunks = tile.as_chunks_mut().0;
        for (from, to) in self.chunks_of(place) {
            add_chunk(&mut self.lines[to], &chunks[from]);
            chunks[from] = BLANK;
        }
    }

    #[inline(always)]
    pub fn draw(&self, tile: &mut Tile, place: [usize; 2]) {
        let chunks = tile.as_chunks_mut().0;
        for (to, from) in self.chunks_of(place) {
            chunks[to] = self.lines[from];
        }
    }

    #[inline(always)]
    fn parts(&mut self, band: usize) -> (&mut [Chunk], &mut [Chunk], &mut LineFft) {
        let (held, stride) = (CHUNK * self.stride, Self::halfway_shape(self.plan)[0]);
        (
            &mut self.lines[band % 2 * held..][..held],
            &mut self.halfway[band * stride..][..self.plan.size as usize],
            &mut self.fft,
        )
    }

    /// Transforms a band that is complete, and makes room for another.
    #[inline(always)]
    pub fn put_away(&mut self, band: usize) {
        let (stride, places) = (self.stride, modes(self.plan));
        let (lines, rows, fft) = self.parts(band);
        lines
            .chunks_exact_mut(stride)
            .for_each(|line| fft.run(line));
        let cells: &[Cell] = lines.as_flattened();
        for (row, place) in rows.iter_mut().zip(places) {
            *row = std::array::from_fn(|line| cells[line * stride * CHUNK + place]);
        }
        fill_zeroes(lines);
    }

    #[inline(always)]
    pub fn bring_out(&mut self, band: usize) {
        let (stride, places) = (self.stride, modes(self.plan));
        let (lines, rows, fft) = self.parts(band);
        fill_zeroes(lines);
        let cells = lines.as_flattened_mut();
        for (row, place) in rows.iter().zip(places) {
            for (line, &cell) in row.iter().enumerate() {
                cells[line * stride * CHUNK + place] = cell;
            }
        }
        lines
            .chunks_exact_mut(stride)
            .for_each(|line| fft.run(line));
    }
}

/// Where each pixel along an axis lies in an FFT.
#[inline(always)]
fn modes(plan: &GridPlan) -> impl Iterator<Item = usize> + use<> {
    let (size, length) = (plan.size as usize, plan.length as usize);
    (length - size / 2..length).chain(0..size - size / 2)
}
