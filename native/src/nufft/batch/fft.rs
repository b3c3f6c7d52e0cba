//! Bₖ = Σⱼ bⱼ exp(2πi jk / n) in every lane, in place, by decimation in frequency. The modes are
//! left in digit-reversed order. n has no prime factor above 5.

use std::f64::consts::TAU;

use pulp::Simd;

use super::lanes::Complex;
use crate::simulation::real::Real;

/// A block this long stays in the first-level cache, and goes through all its stages at once.
const CACHED: usize = 200;

struct Stage<T> {
    radix: usize,
    /// The length of the transforms that it splits.
    span: usize,
    /// exp(2πi jk / span), as [j][k − 1].
    twiddles: Vec<[[T; 2]; 4]>,
}

pub struct Fft<T> {
    stages: Vec<Stage<T>>,
    pub line: Vec<Complex<T>>,
}

/// a ± b
#[inline(always)]
fn both_ways<T: Real, S: Simd>(simd: S, a: Complex<T>, b: Complex<T>) -> [Complex<T>; 2] {
    let (real, imaginary) = (a[0].both_ways(simd, b[0]), a[1].both_ways(simd, b[1]));
    [[real[0], imaginary[0]], [real[1], imaginary[1]]]
}

/// a ± ib
#[inline(always)]
fn turned_both_ways<T: Real, S: Simd>(simd: S, a: Complex<T>, b: Complex<T>) -> [Complex<T>; 2] {
    let (real, imaginary) = (a[0].both_ways(simd, b[1]), a[1].both_ways(simd, b[0]));
    [[real[1], imaginary[0]], [real[0], imaginary[1]]]
}

/// a + factor × b
#[inline(always)]
fn plus_scaled<T: Real, S: Simd>(simd: S, a: Complex<T>, b: Complex<T>, factor: f64) -> Complex<T> {
    let factor = T::from_f64(factor);
    [
        a[0].plus_scaled(simd, b[0], factor),
        a[1].plus_scaled(simd, b[1], factor),
    ]
}

/// The transform of R numbers.
#[inline(always)]
fn butterfly<T: Real, S: Simd, const R: usize>(simd: S, x: &mut [Complex<T>; R]) {
    let zero = Complex::default();
    match &mut x[..] {
        [a, b] => [*a, *b] = both_ways(simd, *a, *b),
        [a, b, c] => {
            let [sum, difference] = both_ways(simd, *b, *c);
            let even = plus_scaled(simd, *a, sum, -0.5);
            let odd = plus_scaled(simd, zero, difference, 0.75_f64.sqrt());
            [*b, *c] = turned_both_ways(simd, even, odd);
            *a = both_ways(simd, *a, sum)[0];
        }
        [a, b, c, d] => {
            let (even, odd) = (both_ways(simd, *a, *c), both_ways(simd, *b, *d));
            [*a, *c] = both_ways(simd, even[0], odd[0]);
            [*b, *d] = turned_both_ways(simd, even[1], odd[1]);
        }
        [a, b, c, d, e] => {
            let (outer, inner) = (both_ways(simd, *b, *e), both_ways(simd, *c, *d));
            let (sin, cos) = (TAU / 5.0).sin_cos();
            let (sin_twice, cos_twice) = (2.0 * sin * cos, 2.0 * cos * cos - 1.0);
            let even = plus_scaled(
                simd,
                plus_scaled(simd, *a, outer[0], cos),
                inner[0],
                cos_twice,
            );
            let odd = plus_scaled(
                simd,
                plus_scaled(simd, zero, outer[1], sin),
                inner[1],
                sin_twice,
            );
            [*b, *e] = turned_both_ways(simd, even, odd);
            let even = plus_scaled(
                simd,
                plus_scaled(simd, *a, outer[0], cos_twice),
                inner[0],
                cos,
            );
            let odd = plus_scaled(
                simd,
                plus_scaled(simd, zero, outer[1], sin_twice),
                inner[1],
                -sin,
            );
            [*c, *d] = turned_both_ways(simd, even, odd);
            *a = both_ways(simd, *a, both_ways(simd, outer[0], inner[0])[0])[0];
        }
        _ => unreachable!("a radix from 2 to 5"),
    }
}

impl<T: Real> Stage<T> {
    fn new(radix: usize, span: usize) -> Self {
        let twiddle = |turns: usize| {
            let (sin, cos) = (TAU * turns as f64 / span as f64).sin_cos();
            [cos, sin].map(T::from_f64)
        };
        let twiddles = (0..span / radix)
            .map(|j| [1, 2, 3, 4].map(|k| twiddle(j * k)))
            .collect();
        Self {
            radix,
            span,
            twiddles,
        }
    }

    #[inline(always)]
    fn run<S: Simd, const R: usize>(&self, simd: S, blocks: &mut [Complex<T>]) {
        let step = self.twiddles.len();
        for block in blocks.chunks_exact_mut(R * step) {
            for (first, twiddles) in self.twiddles.iter().enumerate() {
                let mut x = [Complex::default(); R];
                for k in 0..R {
                    x[k] = block[first + k * step];
                }
                butterfly(simd, &mut x);
                block[first] = x[0];
                for k in 1..R {
                    let ([real, imaginary], [cos, sin]) = (x[k], twiddles[k - 1]);
                    block[first + k * step] = [
                        real.scaled(simd, cos).plus_scaled(simd, imaginary, -sin),
                        real.scaled(simd, sin).plus_scaled(simd, imaginary, cos),
                    ];
                }
            }
        }
    }
}

impl<T: Real> Fft<T> {
    pub fn new(length: usize) -> Self {
        let (mut stages, mut span) = (Vec::new(), length);
        for radix in [5, 4, 3, 2] {
            while span > 1 && span.is_multiple_of(radix) {
                stages.push(Stage::new(radix, span));
                span /= radix;
            }
        }
        assert_eq!(span, 1, "a length with small factors");
        Self {
            stages,
            line: vec![Complex::default(); length],
        }
    }

    /// Where a mode, which may be negative, is left in the line.
    pub fn place_of(&self, mode: isize) -> usize {
        let (mut rest, mut place) = (mode.rem_euclid(self.line.len() as isize) as usize, 0);
        for stage in &self.stages {
            place += rest % stage.radix * stage.twiddles.len();
            rest /= stage.radix;
        }
        place
    }

    /// Transforms cells that are counted from the middle one, each times its factor.
    #[inline(always)]
    pub fn transform<S: Simd>(
        &mut self,
        simd: S,
        factors: &[T],
        mut cell: impl FnMut(usize) -> Complex<T>,
    ) {
        let (length, reach) = (self.line.len(), factors.len() / 2);
        self.line[reach + 1..length - reach].fill(Complex::default());
        for (at, &factor) in factors.iter().enumerate() {
            let [real, imaginary] = cell(at);
            let place = if at < reach { length + at } else { at } - reach;
            self.line[place] = [real.scaled(simd, factor), imaginary.scaled(simd, factor)];
        }
        let mut spans = self.stages.iter().map(|stage| stage.span);
        let cached = spans.find(|&span| span <= CACHED).unwrap_or(length);
        for start in (0..length).step_by(cached) {
            for stage in &self.stages {
                let size = stage.span.max(cached);
                if !start.is_multiple_of(size) {
                    continue;
                }
                let blocks = &mut self.line[start..start + size];
                match stage.radix {
                    2 => stage.run::<S, 2>(simd, blocks),
                    3 => stage.run::<S, 3>(simd, blocks),
                    4 => stage.run::<S, 4>(simd, blocks),
                    _ => stage.run::<S, 5>(simd, blocks),
                }
            }
        }
    }
}
