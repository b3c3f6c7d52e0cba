//! The normal equations of a real basis, [term][sample], over the samples that are not flagged.

const LANES: usize = 8;

#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

#[inline(always)]
pub fn add_scaled(sum: &mut [f64], factor: f64, values: &[f64]) {
    for (sum, value) in sum.iter_mut().zip(values) {
        *sum += factor * value;
    }
}

/// L, with L Lᵀ = A + ridge I.
pub struct Cholesky {
    lower: Vec<f64>,
    size: usize,
}

impl Cholesky {
    #[inline(always)]
    pub fn new(matrix: &[f64], size: usize, ridge: f64) -> Self {
        let mut lower = vec![0.0; size * size];
        for row in 0..size {
            for column in 0..=row {
                let known = dot(
                    &lower[row * size..][..column],
                    &lower[column * size..][..column],
                );
                let rest = matrix[row * size + column] - known;
                lower[row * size + column] = match row == column {
                    true => (rest.max(0.0) + ridge).sqrt(),
                    false => rest / lower[column * size + column],
                };
            }
        }
        Self { lower, size }
    }

    #[inline(always)]
    pub fn solve(&self, values: &mut [f64]) {
        let rows = self.lower.chunks(self.size).enumerate();
        for (at, row) in rows.clone() {
            values[at] = (values[at] - dot(&row[..at], &values[..at])) / row[at];
        }
        for (at, row) in rows.rev() {
            values[at] /= row[at];
            let solved = values[at];
            add_scaled(&mut values[..at], -solved, row);
        }
    }
}

pub struct Design<'a> {
    basis: &'a [f64],
    pub terms: usize,
    /// B W Bᵀ
    pub gram: Vec<f64>,
    weights: Vec<f64>,
    /// A series' real parts, and then its imaginary parts.
    parts: Vec<f64>,
}

impl<'a> Design<'a> {
    /// Every weight starts at zero.
    pub fn new(basis: &'a [f64], length: usize) -> Self {
        let terms = basis.len() / length;
        Self {
            basis,
            terms,
            gram: vec![0.0; terms * terms],
            weights: vec![0.0; length],
            parts: vec![0.0; 2 * length],
        }
    }

    #[inline(always)]
    pub fn set_weights(&mut self, weights: Vec<f64>) {
        let rows = || self.basis.chunks(weights.len()).enumerate();
        for (first, row) in rows() {
            let weighted: Vec<f64> = row.iter().zip(&weights).map(|(b, w)| b * w).collect();
            for (second, other) in rows().take(first + 1) {
                let product = dot(&weighted, other);
                self.gram[first * self.terms + second] = product;
                self.gram[second * self.terms + first] = product;
            }
        }
        self.weights = weights;
    }

    /// Says whether anything changed. Neighbouring series differ in few flags, which are updates.
    #[inline(always)]
    pub fn set_flags(&mut self, flags: &[u8]) -> bool {
        let length = flags.len();
        let weights: Vec<f64> = flags.iter().map(|&flag| f64::from(flag == 0)).collect();
        let changed: Vec<_> = (0..length)
            .filter(|&at| weights[at] != self.weights[at])
            .collect();
        if 8 * changed.len() > length {
            self.set_weights(weights);
            return true;
        }
        for &at in &changed {
            let column: Vec<f64> = self.basis[at..].iter().step_by(length).copied().collect();
            for (row, value) in self.gram.chunks_mut(self.terms).zip(&column) {
                add_scaled(row, (weights[at] - self.weights[at]) * value, &column);
            }
        }
        self.weights = weights;
        !changed.is_empty()
    }

    /// B d over the samples with weight, as [real, imaginary][term].
    #[inline(always)]
    pub fn project(&mut self, series: &[f64], projections: &mut [f64]) {
        let (real, imaginary) = self.parts.split_at_mut(self.weights.len());
        for (at, &pair) in series.as_chunks::<2>().0.iter().enumerate() {
            [real[at], imaginary[at]] = if self.weights[at] > 0.0 {
                pair
            } else {
                [0.0; 2]
            };
        }
        for (term, row) in self.basis.chunks(real.len()).enumerate() {
            projections[term] = dot(row, real);
            projections[self.terms + term] = dot(row, imaginary);
        }
    }

    /// Bᵀ x at every sample.
    #[inline(always)]
    pub fn expand(&mut self, coefficients: &[f64], series: &mut [f64]) {
        self.parts.fill(0.0);
        let (real, imaginary) = self.parts.split_at_mut(self.weights.len());
        for (term, row) in self.basis.chunks(real.len()).enumerate() {
            add_scaled(real, coefficients[term], row);
            add_scaled(imaginary, coefficients[self.terms + term], row);
        }
        for (at, pair) in series.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            *pair = [real[at], imaginary[at]];
        }
    }
}
