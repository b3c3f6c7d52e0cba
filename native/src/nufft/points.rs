//! Points on a grid, sorted by tile so that neighbours in memory touch the same cells.

use std::ops::Range;

use crate::simulation::real::Real;

/// Columns and rows. With a kernel's overhang, a tile stays in the first-level cache.
pub const TILE: [usize; 2] = [64, 32];

#[derive(Clone, Copy, Default)]
pub struct Point<T> {
    /// Its place before sorting.
    pub index: u32,
    /// The first column and row under the kernel, within the tile.
    pub corner: [u16; 2],
    /// The arguments of the kernel's polynomials.
    pub offset: [T; 2],
}

#[derive(Default)]
pub struct Points<T, const COLUMNS: usize = { TILE[0] }, const ROWS: usize = { TILE[1] }> {
    sorted: Vec<Point<T>>,
    /// Where each tile's points end.
    ends: Vec<u32>,
    tiles_across: usize,
}

impl<T: Real, const COLUMNS: usize, const ROWS: usize> Points<T, COLUMNS, ROWS> {
    /// Positions are in cells from the middle of a grid that has `reach` cells on either side.
    /// Gives nothing unless every point's kernel lies on that grid.
    pub fn new(positions: &[[f64; 2]], reach: [usize; 2], width: usize) -> Option<Self> {
        let shift = reach.map(|cells| cells as f64 - width as f64 / 2.0 + 1.0);
        let limit = reach.map(|cells| (2 * cells + 2).saturating_sub(width) as f64);
        let shifted = |position: &[f64; 2]| [0, 1].map(|axis| position[axis] + shift[axis]);
        let tiles = [0, 1].map(|axis| (2 * reach[axis] + 1).div_ceil([COLUMNS, ROWS][axis]));
        let tile_of = |[x, y]: [u32; 2]| y as usize / ROWS * tiles[0] + x as usize / COLUMNS;

        let mut ends = vec![0; tiles[0] * tiles[1]];
        for [x, y] in positions.iter().map(shifted) {
            if !((0.0..limit[0]).contains(&x) && (0.0..limit[1]).contains(&y)) {
                return None;
            }
            ends[tile_of([x as u32, y as u32])] += 1;
        }
        let mut start = 0;
        for end in &mut ends {
            (*end, start) = (start, start + *end);
        }
        let mut sorted = vec![Point::default(); positions.len()];
        for (index, place) in (0..).zip(positions.iter().map(shifted)) {
            let cell = place.map(|cells| cells as u32);
            let end = &mut ends[tile_of(cell)];
            sorted[*end as usize] = Point {
                index,
                corner: [0, 1].map(|axis| (cell[axis] % [COLUMNS, ROWS][axis] as u32) as u16),
                offset: [0, 1]
                    .map(|axis| T::from_f64(1.0 - 2.0 * (place[axis] - f64::from(cell[axis])))),
            };
            *end += 1;
        }
        Some(Self {
            sorted,
            ends,
            tiles_across: tiles[0],
        })
    }

    pub fn sorted(&self) -> &[Point<T>] {
        &self.sorted
    }

    /// Along one row of tiles: each one's first column, and where its points are among the sorted.
    pub fn tiles_in_row(&self, row: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
        (0..self.tiles_across).map(move |across| {
            let tile = row * self.tiles_across + across;
            let start = tile.checked_sub(1).map_or(0, |before| self.ends[before]);
            (across * COLUMNS, start as usize..self.ends[tile] as usize)
        })
    }

    /// Each tile's first column and row, and its points.
    pub fn tiles(&self) -> impl Iterator<Item = ([usize; 2], &[Point<T>])> {
        let starts = [0].iter().chain(&self.ends);
        starts
            .zip(&self.ends)
            .enumerate()
            .map(|(tile, (&start, &end))| {
                let origin = [
                    tile % self.tiles_across * COLUMNS,
                    tile / self.tiles_across * ROWS,
                ];
                (origin, &self.sorted[start as usize..end as usize])
            })
    }
}
