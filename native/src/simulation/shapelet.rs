//! Σ c iⁿ¹⁺ⁿ² hₙ₁(x) hₙ₂(y), with hₙ(x) = Hₙ(x) exp(−x² / 2) / √(2ⁿ n!).

use pulp::Simd;

pub struct Shapelet {
    /// [n₁][n₂ / 4][n₂ % 4], so that each of the four sums has one power of i.
    rows: Vec<Vec<[f64; 4]>>,
    /// hₙ₊₁ = a x hₙ − b hₙ₋₁, as [n][a, b], for as many orders as either axis has.
    recurrence: Vec<[f64; 2]>,
}

impl Shapelet {
    /// From [term][n₁, n₂, c]. A negative order has no basis function, and adds nothing.
    pub fn from_terms(terms: &[f64]) -> Option<Self> {
        if terms.is_empty() {
            return None;
        }
        let mut rows: Vec<Vec<[f64; 4]>> = Vec::new();
        for &[first, second, coefficient] in terms.as_chunks().0 {
            if first < 0.0 || second < 0.0 {
                continue;
            }
            let (first, second) = (first as usize, second as usize);
            rows.resize(rows.len().max(first + 1), Vec::new());
            let row = &mut rows[first];
            row.resize(row.len().max(second / 4 + 1), [0.0; 4]);
            row[second / 4][second % 4] += coefficient;
        }
        let widest = rows.iter().map(|row| 4 * row.len()).max().unwrap_or(0);
        let recurrence = (0..widest.max(rows.len()))
            .map(|n| [2.0, n as f64].map(|above| (above / (n + 1) as f64).sqrt()))
            .collect();
        Some(Self { rows, recurrence })
    }

    #[inline(always)]
    fn push_functions<S: Simd>(&self, simd: S, x: S::f64s, functions: &mut Vec<S::f64s>) {
        let (mut before, mut current) = (simd.splat_f64s(0.0), [x]);
        for lane in bytemuck::cast_slice_mut::<_, f64>(&mut current) {
            *lane = (-0.5 * *lane * *lane).exp();
        }
        let [mut current] = current;
        for &[a, b] in &self.recurrence {
            functions.push(current);
            let ahead = simd.mul_f64s(simd.mul_f64s(x, simd.splat_f64s(a)), current);
            let next = simd.negate_mul_add_e_f64s(simd.splat_f64s(b), before, ahead);
            (before, current) = (current, next);
        }
    }

    /// The real and imaginary parts. `functions` is scratch space.
    #[inline(always)]
    pub fn transform<S: Simd>(
        &self,
        simd: S,
        x: S::f64s,
        y: S::f64s,
        functions: &mut Vec<S::f64s>,
    ) -> [S::f64s; 2] {
        functions.clear();
        self.push_functions(simd, x, functions);
        self.push_functions(simd, y, functions);
        let (along_x, along_y) = functions.split_at(self.recurrence.len());
        let mut by_power = [simd.splat_f64s(0.0); 4];
        for (first, (row, h)) in self.rows.iter().zip(along_x).enumerate() {
            let mut sums = [simd.splat_f64s(0.0); 4];
            for (coefficients, functions) in row.iter().zip(along_y.as_chunks::<4>().0) {
                for part in 0..4 {
                    let coefficient = simd.splat_f64s(coefficients[part]);
                    sums[part] = simd.mul_add_e_f64s(coefficient, functions[part], sums[part]);
                }
            }
            for (second, sum) in sums.into_iter().enumerate() {
                let total = &mut by_power[(first + second) % 4];
                *total = simd.mul_add_e_f64s(*h, sum, *total);
            }
        }
        [
            simd.sub_f64s(by_power[0], by_power[2]),
            simd.sub_f64s(by_power[1], by_power[3]),
        ]
    }
}
