//! An index of the samples by tile and plane. Frequencies ascend, so each row's path through the
//! grid falls into a few pieces.

use std::ops::Range;

use super::plan::{GridPlan, TILE, split};

/// A row, a first channel, and the first plane under the kernel × 2¹⁶ + the number of channels.
pub type Piece = [u32; 3];

pub fn first_plane(piece: &Piece) -> usize {
    (piece[2] >> 16) as usize
}

pub fn channels_of(piece: &Piece) -> Range<usize> {
    piece[1] as usize..(piece[1] + (piece[2] & 0xffff)) as usize
}

/// The lists by sample and by channel are padded, so that whole vectors can be read at their ends.
pub struct Samples<'a> {
    /// In light-seconds.
    pub uvw: &'a [[f64; 3]],
    pub frequencies: &'a [f64],
    pub channel_count: usize,
    pub weights: &'a [f32],
}

/// The end of the run that passes a test, which `start` passes and nothing after a failure does.
fn run_end(start: usize, limit: usize, passes: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (start, (start + 16).min(limit));
    while high < limit && passes(high) {
        (low, high) = (high, (2 * high - start).min(limit));
    }
    while high - low > 1 {
        let middle = (low + high) / 2;
        (low, high) = if passes(middle) {
            (middle, high)
        } else {
            (low, middle)
        };
    }
    high
}

/// Visits each piece that has any weight, with its tile.
pub fn for_each_piece(plan: &GridPlan, samples: &Samples, mut visit: impl FnMut(usize, Piece)) {
    let (axes, [bands, tiles]) = (plan.axes(), plan.tile_counts());
    let weights = samples.weights.chunks_exact(samples.channel_count);
    for (row, (&uvw, weights)) in samples.uvw.iter().zip(weights).enumerate() {
        let slopes = axes.slopes(uvw);
        let key_of = |channel: usize| {
            let frequency = samples.frequencies[channel];
            let cell = |axis: usize| {
                split(slopes[axis] * frequency + axes.intercepts[axis]).0 as u32 as usize
            };
            (cell(0) / TILE[0], cell(1) / TILE[1], cell(2))
        };
        let mut end = 0;
        while let Some(skipped) = weights[end..].iter().position(|&weight| weight != 0.0) {
            let start = end + skipped;
            let key @ (band, tile, plane) = key_of(start);
            let last_plane = (plan.plane_count - plan.w_width) as usize;
            assert!(
                band < bands && tile < tiles && plane <= last_plane,
                "a sample is off the grid"
            );
            end = run_end(start, weights.len().min(start + 0xffff), |channel| {
                key_of(channel) == key
            });
            visit(
                band * tiles + tile,
                [row, start, (plane << 16) + end - start].map(|part| part as u32),
            );
        }
    }
}

pub struct Index<'a> {
    /// For each tile, and one more.
    pub starts: &'a [u32],
    /// By tile, and then by plane.
    pub pieces: &'a [Piece],
}

impl Index<'_> {
    /// Those of a tile whose kernels reach a plane.
    pub fn reaching(&self, tile: usize, plane: usize, w_width: usize) -> &[Piece] {
        let pieces = &self.pieces[self.starts[tile] as usize..self.starts[tile + 1] as usize];
        let pieces = &pieces[..pieces.partition_point(|piece| first_plane(piece) <= plane)];
        &pieces[pieces.partition_point(|piece| first_plane(piece) + w_width <= plane)..]
    }
}
