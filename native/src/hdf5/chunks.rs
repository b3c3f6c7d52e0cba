//! Reading arrays whose chunks split the last axis, as h5py's default chunks split polarizations.
//! HDF5 would move such an array an element at a time. Here it hands over each chunk's rows in one
//! piece, and a typed loop puts them in place.

use napi::Result;

use super::item::Slab;

fn strides(lengths: &[i64]) -> Vec<usize> {
    (0..lengths.len())
        .map(|axis| lengths[axis + 1..].iter().product::<i64>() as usize)
        .collect()
}

/// Every index of a box, last axis fastest.
fn for_each_index(lengths: &[i64], mut visit: impl FnMut(&[i64]) -> Result<()>) -> Result<()> {
    let mut index = vec![0; lengths.len()];
    for _ in 0..lengths.iter().product::<i64>() {
        visit(&index)?;
        for axis in (0..lengths.len()).rev() {
            index[axis] = (index[axis] + 1) % lengths[axis];
            if index[axis] != 0 {
                break;
            }
        }
    }
    Ok(())
}

/// Copies the part of `piece` that lies inside `slab`, for elements of `BYTES` bytes.
fn place<const BYTES: usize>(
    source: &[u8],
    piece: &Slab,
    target: &mut [u8],
    slab: &Slab,
) -> Result<()> {
    let (source, target) = (
        source.as_chunks::<BYTES>().0,
        target.as_chunks_mut::<BYTES>().0,
    );
    let axes = 0..slab.start.len();
    let first: Vec<i64> = axes
        .clone()
        .map(|a| piece.start[a].max(slab.start[a]))
        .collect();
    let end = |a: usize| (piece.start[a] + piece.count[a]).min(slab.start[a] + slab.count[a]);
    let mut lengths: Vec<i64> = axes.clone().map(|a| end(a) - first[a]).collect();
    let (from_strides, to_strides) = (strides(&piece.count), strides(&slab.count));
    // The inner loop takes the axis before the last, since the last is only a few elements long.
    let inner = lengths.len() - 2;
    let steps = std::mem::replace(&mut lengths[inner], 1) as usize;
    let width = std::mem::replace(&mut lengths[inner + 1], 1) as usize;
    for_each_index(&lengths, |index| {
        let offset = |origin: &[i64], strides: &[usize]| -> usize {
            axes.clone()
                .map(|a| (first[a] + index[a] - origin[a]) as usize * strides[a])
                .sum()
        };
        let (from, to) = (
            offset(&piece.start, &from_strides),
            offset(&slab.start, &to_strides),
        );
        for part in 0..width {
            for step in 0..steps {
                target[to + part + step * to_strides[inner]] =
                    source[from + part + step * from_strides[inner]];
            }
        }
        Ok(())
    })
}

pub struct Chunking {
    pub shape: Vec<i64>,
    pub chunk: Vec<i64>,
}

impl Chunking {
    pub fn is_slow_in_hdf5(&self, slab: &Slab, element_bytes: usize) -> bool {
        let rank = self.shape.len();
        let fits = slab.start.len() == rank
            && slab.count.len() == rank
            && (0..rank).all(|a| {
                slab.start[a] >= 0
                    && slab.count[a] > 0
                    && slab.start[a] + slab.count[a] <= self.shape[a]
            });
        fits && rank >= 3
            && self.chunk[1..] != self.shape[1..]
            && matches!(element_bytes, 1 | 2 | 4 | 8 | 16)
    }

    /// The bytes of all the chunks that one index along the first axis touches.
    pub fn band_bytes(&self, element_bytes: usize) -> f64 {
        let padded =
            |a: usize| (self.shape[a] as f64 / self.chunk[a] as f64).ceil() * self.chunk[a] as f64;
        (1..self.shape.len()).map(padded).product::<f64>()
            * self.chunk[0] as f64
            * element_bytes as f64
    }

    pub fn read(
        &self,
        slab: &Slab,
        element_bytes: usize,
        target: &mut [u8],
        mut read_piece: impl FnMut(&Slab, &mut [u8]) -> Result<()>,
    ) -> Result<()> {
        let axes = 0..self.shape.len();
        let first_chunk = |a: usize| slab.start[a] / self.chunk[a];
        let last_chunk = |a: usize| (slab.start[a] + slab.count[a] - 1) / self.chunk[a];
        let chunk_counts: Vec<i64> = axes
            .clone()
            .map(|a| last_chunk(a) - first_chunk(a) + 1)
            .collect();
        let mut bytes = Vec::new();
        for_each_index(&chunk_counts, |index| {
            let mut start: Vec<i64> = axes
                .clone()
                .map(|a| (first_chunk(a) + index[a]) * self.chunk[a])
                .collect();
            let mut end: Vec<i64> = axes
                .clone()
                .map(|a| (start[a] + self.chunk[a]).min(self.shape[a]))
                .collect();
            start[0] = start[0].max(slab.start[0]);
            end[0] = end[0].min(slab.start[0] + slab.count[0]);
            let piece = Slab {
                count: axes.clone().map(|a| end[a] - start[a]).collect(),
                start,
            };
            bytes.resize(
                piece.count.iter().product::<i64>() as usize * element_bytes,
                0,
            );
            read_piece(&piece, &mut bytes)?;
            match element_bytes {
                1 => place::<1>(&bytes, &piece, target, slab),
                2 => place::<2>(&bytes, &piece, target, slab),
                4 => place::<4>(&bytes, &piece, target, slab),
                8 => place::<8>(&bytes, &piece, target, slab),
                _ => place::<16>(&bytes, &piece, target, slab),
            }
        })
    }
}
