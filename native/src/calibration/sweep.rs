//! With the others fixed, antenna p has χ² = Σ w |V|² − 2 Re tr(Jₚᴴ N) + tr(Jₚ D Jₚᴴ), where
//! N = Σ w V J_q Mᴴ and D = Σ w M J_qᴴ J_q Mᴴ. It is least at Jₚ = N D⁻¹.

use std::array::from_fn;

use rustfft::num_complex::Complex64 as Complex;

type Matrix<const S: usize> = [[Complex; S]; S];

/// D counts as singular below this ratio of its determinant to its squared trace.
const LEAST_CONDITION: f64 = 1e-12;

pub struct Problem<'call> {
    pub starts: &'call [i32],
    pub links: &'call [[i32; 3]],
    /// For each baseline, Σ w V[a][b] M*[i][j] and then Σ w M[a][b] M*[i][j], as [a][b][i][j].
    pub sums: &'call [f64],
}

#[derive(Clone, Copy)]
struct Normal<const S: usize> {
    numerator: Matrix<S>,
    denominator: Matrix<S>,
}

#[inline(always)]
fn at(values: &[f64], place: usize) -> Complex {
    Complex::new(values[2 * place], values[2 * place + 1])
}

#[inline(always)]
fn gram<const S: usize>(jones: &Matrix<S>) -> Matrix<S> {
    from_fn(|j| from_fn(|l| (0..S).map(|b| jones[b][j].conj() * jones[b][l]).sum()))
}

impl<const S: usize> Normal<S> {
    /// Reversing a baseline takes the Hermitian conjugate of both V and M.
    #[inline(always)]
    fn add<const REVERSED: bool>(&mut self, sums: &[f64], jones: &Matrix<S>, gram: &Matrix<S>) {
        let sums = &sums[..4 * S * S * S * S];
        let term = |which: usize, a: usize, b: usize, i: usize, j: usize| {
            let [a, b, i, j] = if REVERSED { [b, a, j, i] } else { [a, b, i, j] };
            let value = at(sums, (((which * S + a) * S + b) * S + i) * S + j);
            if REVERSED { value.conj() } else { value }
        };
        for a in 0..S {
            for i in 0..S {
                let (mut numerator, mut denominator) = (Complex::ZERO, Complex::ZERO);
                for b in 0..S {
                    for j in 0..S {
                        numerator += term(0, a, b, i, j) * jones[b][j];
                        denominator += term(1, a, b, i, j) * gram[b][j];
                    }
                }
                self.numerator[a][i] += numerator;
                self.denominator[a][i] += denominator;
            }
        }
    }

    #[inline(always)]
    fn cost(&self, jones: &Matrix<S>) -> f64 {
        let gram = gram(jones);
        let term = |a: usize, i: usize| {
            (self.denominator[a][i] * gram[i][a] - 2.0 * jones[a][i].conj() * self.numerator[a][i])
                .re
        };
        (0..S * S).map(|place| term(place / S, place % S)).sum()
    }

    /// N D⁻¹, and the inverse variance of a row of it, 1 / tr D⁻¹.
    #[inline(always)]
    fn solve(&self) -> Option<(Matrix<S>, f64)> {
        let (n, d, last) = (&self.numerator, &self.denominator, S - 1);
        if S == 1 {
            let power = d[0][0].re;
            return (power > 0.0).then(|| ([[n[0][0] / power; S]; S], power));
        }
        let trace = d[0][0].re + d[last][last].re;
        let determinant = (d[0][0] * d[last][last] - d[0][last] * d[last][0]).re;
        let element = |a: usize, i: usize| {
            let other = last - i;
            (n[a][i] * d[other][other] - n[a][other] * d[other][i]) / determinant
        };
        (determinant > LEAST_CONDITION * trace * trace)
            .then(|| (from_fn(|a| from_fn(|i| element(a, i))), determinant / trace))
    }
}

impl Problem<'_> {
    /// `antennas` is given each one's own part of the result, and its inverse variance.
    #[inline(always)]
    pub fn sweep<const S: usize>(
        &self,
        gains: &mut [f64],
        antennas: &mut [f64],
        updates: bool,
    ) -> f64 {
        let mut all: Vec<(Matrix<S>, Matrix<S>)> = gains
            .chunks_exact(2 * S * S)
            .map(|own| from_fn(|a| from_fn(|i| at(own, a * S + i))))
            .map(|jones| (jones, gram(&jones)))
            .collect();
        let mut total = 0.0;
        for (antenna, ends) in self.starts.windows(2).enumerate() {
            let links = &self.links[ends[0] as usize..ends[1] as usize];
            let split = links.partition_point(|link| (link[0] as usize) < antenna);
            let mut normal = Normal {
                numerator: [[Complex::ZERO; S]; S],
                denominator: [[Complex::ZERO; S]; S],
            };
            // Baselines to earlier antennas are final after this step, and are counted here.
            self.gather(&links[..split], &all, &mut normal);
            let settled = normal;
            self.gather(&links[split..], &all, &mut normal);
            let solution = normal.solve();
            if let (true, Some((jones, _))) = (updates, solution) {
                all[antenna] = (jones, gram(&jones));
            }
            let jones = &all[antenna].0;
            total += settled.cost(jones);
            antennas[2 * antenna] = normal.cost(jones);
            antennas[2 * antenna + 1] = solution.map_or(0.0, |(_, weight)| weight);
        }
        let elements = all.iter().flat_map(|(jones, _)| jones.as_flattened());
        for (pair, element) in gains.as_chunks_mut::<2>().0.iter_mut().zip(elements) {
            *pair = [element.re, element.im];
        }
        total
    }

    #[inline(always)]
    fn gather<const S: usize>(
        &self,
        links: &[[i32; 3]],
        all: &[(Matrix<S>, Matrix<S>)],
        normal: &mut Normal<S>,
    ) {
        for &[other, baseline, reversed] in links {
            let sums = &self.sums[baseline as usize * 4 * S * S * S * S..];
            let (jones, gram) = &all[other as usize];
            if reversed == 0 {
                normal.add::<false>(sums, jones, gram);
            } else {
                normal.add::<true>(sums, jones, gram);
            }
        }
    }
}
