//! An exact running median in two dimensions.
//!
//! A tile is sorted once. A set of its samples is then a bit for each rank, a window is
//! (the ranks in its rows) AND (the ranks in its columns), and the median is its middle set bit.

use napi::{Error, Result};
use napi_derive::napi;

use crate::buffers::Out;

/// Outputs along a tile's side. Larger tiles sort less halo, and have longer sets to count.
const SIDE: usize = 32;

/// A run of outputs along one axis, with the half-width of their windows.
#[derive(Clone, Copy)]
struct Span {
    first: usize,
    count: usize,
    half: usize,
    axis_length: usize,
}

impl Span {
    fn padded(self) -> usize {
        self.count + 2 * self.half
    }

    /// Where each padded place lies on the axis, mirrored as `c b a | a b c | c b a`.
    fn sources(self) -> impl Iterator<Item = usize> {
        let period = 2 * self.axis_length;
        (0..self.padded()).map(move |place| {
            let index = (self.first + place + period * self.half - self.half) % period;
            index.min(period - 1 - index)
        })
    }
}

fn spans(axis_length: usize, half: usize, longest: usize) -> impl Iterator<Item = Span> {
    let step = axis_length.div_ceil(axis_length.div_ceil(longest));
    (0..axis_length).step_by(step).map(move |first| Span {
        first,
        count: step.min(axis_length - first),
        half,
        axis_length,
    })
}

/// The value in single precision, as an integer that sorts as it does, above the sample's place.
fn sort_key(value: f64, place: u32) -> u64 {
    let bits = (value as f32).to_bits();
    let ordered = bits ^ (((bits as i32 >> 31) as u32) | (1 << 31));
    u64::from(ordered) << 32 | u64::from(place)
}

/// By their upper halves, a byte at a time.
#[inline(always)]
fn radix_sort(keys: &mut Vec<u64>, spare: &mut Vec<u64>) {
    let digit = |key: u64, pass: usize| usize::from((key >> (32 + 8 * pass)) as u8);
    let mut places = [[0u32; 256]; 4];
    for &key in keys.iter() {
        for (pass, counts) in places.iter_mut().enumerate() {
            counts[digit(key, pass)] += 1;
        }
    }
    spare.resize(keys.len(), 0);
    for (pass, next) in places.iter_mut().enumerate() {
        let mut total = 0;
        for place in next.iter_mut() {
            total += std::mem::replace(place, total);
        }
        for &key in keys.iter() {
            let place = &mut next[digit(key, pass)];
            spare[*place as usize] = key;
            *place += 1;
        }
        std::mem::swap(keys, spare);
    }
}

const UNRANKED: u32 = u32::MAX;

#[derive(Default)]
struct Tile {
    values: Vec<f64>,
    keys: Vec<u64>,
    spare: Vec<u64>,
    sorted: Vec<f64>,
    ranks: Vec<u32>,
    /// [word][output]: the ranks within each output's rows, and within its columns.
    in_rows: Vec<u64>,
    in_columns: Vec<u64>,
}

/// Turns [word][place] sets of single lines into sets of `2 half + 1` lines, in place.
#[inline(always)]
fn widen(sets: &mut [u64], span: Span) {
    for lines in sets.chunks_exact_mut(span.padded()) {
        let mut window = lines[..2 * span.half].iter().fold(0, |all, set| all | set);
        for place in 0..span.count {
            window |= lines[place + 2 * span.half];
            let leaving = std::mem::replace(&mut lines[place], window);
            window ^= leaving;
        }
    }
}

impl Tile {
    #[inline(always)]
    fn rank(&mut self, plane: &[f64], rows: Span, columns: Span) {
        let sources: Vec<usize> = columns.sources().collect();
        self.values.clear();
        for row in rows.sources() {
            let line = &plane[row * columns.axis_length..][..columns.axis_length];
            self.values.extend(sources.iter().map(|&at| line[at]));
        }
        let values = &self.values;
        let value_of = |key: &u64| values[*key as u32 as usize];
        self.keys.clear();
        for (&value, place) in values.iter().zip(0..) {
            if !value.is_nan() {
                self.keys.push(sort_key(value, place));
            }
        }
        radix_sort(&mut self.keys, &mut self.spare);
        for ties in self.keys.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
            if ties.len() > 1 {
                ties.sort_unstable_by(|a, b| value_of(a).total_cmp(&value_of(b)));
            }
        }
        self.sorted.clear();
        self.sorted.extend(self.keys.iter().map(value_of));
        self.ranks.clear();
        self.ranks.resize(values.len(), UNRANKED);
        for (key, rank) in self.keys.iter().zip(0..) {
            self.ranks[*key as u32 as usize] = rank;
        }
    }

    #[inline(always)]
    fn gather_sets(&mut self, rows: Span, columns: Span) {
        let (height, width) = (rows.padded(), columns.padded());
        let words = self.sorted.len().div_ceil(64);
        for (sets, length) in [(&mut self.in_rows, height), (&mut self.in_columns, width)] {
            sets.clear();
            sets.resize(words * length, 0);
        }
        for (row, ranks) in self.ranks.chunks_exact(width).enumerate() {
            for (column, &rank) in ranks.iter().enumerate() {
                if rank != UNRANKED {
                    let (word, bit) = (rank as usize / 64, 1 << (rank % 64));
                    self.in_rows[word * height + row] |= bit;
                    self.in_columns[word * width + column] |= bit;
                }
            }
        }
        widen(&mut self.in_rows, rows);
        widen(&mut self.in_columns, columns);
        // Lets every word's sets be read a whole side at a time.
        self.in_columns.extend([0; SIDE]);
    }

    /// The medians of one row of outputs, each leaving out its own sample.
    #[inline(always)]
    fn select<const LANES: usize>(&self, row: usize, rows: Span, columns: Span, out: &mut [f64]) {
        let (height, width) = (rows.padded(), columns.padded());
        let words = self.sorted.len().div_ceil(64);
        let centres = &self.ranks[(row + rows.half) * width + columns.half..][..out.len()];
        let mut centre_words = [u64::MAX; LANES];
        for (word, &rank) in centre_words.iter_mut().zip(centres) {
            *word = u64::from(rank) / 64;
        }
        let add_word = |word: usize, counts: &mut [u64; LANES]| {
            let in_rows = self.in_rows[word * height + row];
            let in_columns = &self.in_columns[word * width..][..LANES];
            for lane in 0..LANES {
                counts[lane] += u64::from((in_rows & in_columns[lane]).count_ones());
                counts[lane] =
                    counts[lane].wrapping_sub(u64::from(centre_words[lane] == word as u64));
            }
        };
        let mut totals = [((2 * rows.half + 1) * (2 * columns.half + 1) - 1) as u64; LANES];
        if self.sorted.len() < self.values.len() {
            totals = [0; LANES];
            for word in 0..words {
                add_word(word, &mut totals);
            }
        }
        let (mut counts, mut below, mut found) = ([0; LANES], [0; LANES], [0; LANES]);
        for word in 0..words {
            add_word(word, &mut counts);
            for lane in 0..LANES {
                // Arithmetic and not a choice, which the compiler would not vectorise.
                let is_below = counts[lane].wrapping_sub(totals[lane] / 2 + 1) >> 63;
                found[lane] += is_below as usize;
                below[lane] = below[lane].max(counts[lane] & is_below.wrapping_neg());
            }
        }
        for (lane, median) in out.iter_mut().enumerate() {
            let word = found[lane];
            if word == words {
                *median = f64::NAN;
                continue;
            }
            let mut bits = self.in_rows[word * height + row] & self.in_columns[word * width + lane];
            bits &= !(u64::from(centre_words[lane] == word as u64) << (centres[lane] % 64));
            let place = nth_set_bit(bits, (totals[lane] / 2 - below[lane]) as u32);
            *median = self.sorted[64 * word + place as usize];
        }
    }
}

/// By bisection, with no branch to mispredict.
#[inline(always)]
fn nth_set_bit(bits: u64, n: u32) -> u32 {
    [32, 16, 8, 4, 2, 1].iter().fold(0, |place, step| {
        let lower = bits & ((1 << (place + step)) - 1);
        place + step * u32::from(lower.count_ones() <= n)
    })
}

struct Filter<'a> {
    plane: &'a [f64],
    width: usize,
    halves: [usize; 2],
    out: &'a mut [f64],
}

impl Filter<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        let [half_rows, half_columns] = self.halves;
        let mut tile = Tile::default();
        let height = self.plane.len() / self.width;
        for rows in spans(height, half_rows, SIDE.max(4 * half_rows)) {
            for columns in spans(self.width, half_columns, LANES) {
                tile.rank(self.plane, rows, columns);
                tile.gather_sets(rows, columns);
                for row in 0..rows.count {
                    let first = (rows.first + row) * self.width + columns.first;
                    let out = &mut self.out[first..][..columns.count];
                    tile.select::<LANES>(row, rows, columns, out);
                }
            }
        }
    }
}

impl pulp::WithSimd for Filter<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        // Windows one column wide share nothing with their neighbours.
        if self.halves[1] == 0 {
            self.run::<1>();
        } else {
            self.run::<SIDE>();
        }
    }
}

/// For each sample of a [row][column] plane, the upper median of the others in its window. Edges
/// are mirrored. NaN is left out, and is the median of nothing.
#[napi(catch_unwind)]
pub fn neighbour_medians(
    plane: &[f64],
    width: u32,
    half_rows: u32,
    half_columns: u32,
    out: Out<f64>,
) -> Result<()> {
    if plane.is_empty() {
        return Ok(());
    }
    if !plane.len().is_multiple_of(width as usize) || out.len() != plane.len() {
        return Err(Error::from_reason("the arrays do not fit the width"));
    }
    pulp::Arch::new().dispatch(Filter {
        plane,
        width: width as usize,
        halves: [half_rows as usize, half_columns as usize],
        out: out.0,
    });
    Ok(())
}
