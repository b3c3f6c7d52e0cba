//! Products of panel rows, several at a time so that each load is used more than once.

use pulp::Simd;

use super::panel::Panel;
use super::real::Real;

/// Neighbouring left rows against one right row.
pub struct Tile {
    pub first_left: usize,
    pub right: usize,
}

/// The tiles that cover some pairs of rows. Tiles with the same left rows follow one another.
pub struct Tiling {
    pub height: usize,
    pub tiles: Vec<Tile>,
    /// For each pair, tile × height + its row in the tile, and whether its rows were swapped.
    pub places: Vec<(usize, bool)>,
}

impl Tiling {
    /// Uses tiles of one row where taller ones would be mostly empty.
    pub fn new(pairs: &[[usize; 2]], height: usize) -> Self {
        let tall = Self::of_height(pairs, height);
        if height * tall.tiles.len() > 2 * pairs.len() {
            return Self::of_height(pairs, 1);
        }
        tall
    }

    fn of_height(pairs: &[[usize; 2]], height: usize) -> Self {
        let key = |&[a, b]: &[usize; 2]| (a.min(b) / height * height, a.max(b));
        let mut keys: Vec<_> = pairs.iter().map(key).collect();
        keys.sort_unstable();
        keys.dedup();
        let place = |pair: &[usize; 2]| {
            let tile = keys.partition_point(|other| *other < key(pair));
            (
                tile * height + pair[0].min(pair[1]) % height,
                pair[0] > pair[1],
            )
        };
        Self {
            height,
            places: pairs.iter().map(place).collect(),
            tiles: keys
                .iter()
                .map(|&(first_left, right)| Tile { first_left, right })
                .collect(),
        }
    }
}

/// Adds Σ r conj(left) right to each of `sums`, [row][K][real, imaginary]. The factor r is 1 for
/// the first of the K, and a row of `ratios` for each of the others.
#[inline(always)]
pub fn add_tile<T: Real, S: Simd, const K: usize, const HEIGHT: usize>(
    simd: S,
    left: &Panel<T>,
    first_left: usize,
    [c, d]: [&[T::Vector<S>]; 2],
    ratios: &Panel<T>,
    sums: &mut [f64],
) {
    let length = c.len();
    let d = &d[..length];
    // Slices of one length need no bounds checks in the loop.
    let mut rows = [[c, d]; HEIGHT];
    for (row, parts) in rows.iter_mut().enumerate() {
        let [a, b] = left.complex::<S>(first_left + row);
        *parts = [&a[..length], &b[..length]];
    }
    let mut factors = [c; K];
    for (k, factor) in factors.iter_mut().enumerate().skip(1) {
        *factor = &ratios.vectors::<S>(k - 1)[..length];
    }
    let mut totals = [[[T::splat(simd, 0.0); 2]; K]; HEIGHT];
    for at in 0..length {
        let (c, d) = (c[at], d[at]);
        for (total, [a, b]) in totals.iter_mut().zip(rows) {
            let (a, b) = (a[at], b[at]);
            if K == 1 {
                let [real, imaginary] = total[0];
                total[0] = [
                    T::plus_product(simd, T::plus_product(simd, real, a, c), b, d),
                    T::minus_product(simd, T::plus_product(simd, imaginary, a, d), b, c),
                ];
                continue;
            }
            let product = [
                T::plus_product(simd, T::mul(simd, a, c), b, d),
                T::minus_product(simd, T::mul(simd, a, d), b, c),
            ];
            for part in 0..2 {
                total[0][part] = T::add(simd, total[0][part], product[part]);
                for k in 1..K {
                    total[k][part] =
                        T::plus_product(simd, total[k][part], factors[k][at], product[part]);
                }
            }
        }
    }
    let sums = &mut sums[..2 * K * HEIGHT];
    for (sum, total) in sums.iter_mut().zip(totals.as_flattened().as_flattened()) {
        *sum += T::total(simd, *total);
    }
}
