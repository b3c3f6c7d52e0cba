//! Gauss–Newton steps on χ² = Σ w |V₁₂ − g₁ g₂* U|², with each group's U at its best for the gains.
//!
//! A step δ is in log gain. Its real parts (amplitudes) and imaginary parts (phases) then have
//! separate normal equations, which conjugate gradients solve side by side without forming them.

use std::ops::{Mul, Range};

use super::lanes::{Complex, Lanes};

/// Conjugate gradients stop when the squared residual has fallen to this fraction.
const FORCING: f64 = 1e-3;
/// A squared step this small is rounding, which would only wander along the degeneracies.
const ROUNDING: f64 = 1e-27;

#[derive(Clone, Copy, Default)]
pub struct Sample {
    pub value: Complex,
    pub weight: Lanes,
}

pub struct Problem {
    pub ends: Vec<[usize; 2]>,
    pub groups: Vec<Range<usize>>,
    pub samples: Vec<Sample>,
    /// [baseline]: w |g₁ g₂* U|², and [group]: one over its sum.
    strengths: Vec<Lanes>,
    inverse_totals: Vec<Lanes>,
    /// [antenna]
    gradient: Vec<Complex>,
    diagonal: Vec<Lanes>,
}

impl Problem {
    pub fn new(ends: Vec<[usize; 2]>, groups: Vec<Range<usize>>, antenna_count: usize) -> Self {
        Self {
            samples: vec![Sample::default(); ends.len()],
            strengths: vec![Lanes::default(); ends.len()],
            inverse_totals: vec![Lanes::default(); groups.len()],
            gradient: vec![Complex::default(); antenna_count],
            diagonal: vec![Lanes::default(); antenna_count],
            ends,
            groups,
        }
    }

    /// U = Σ w (g₁ g₂*)* V / Σ w |g₁ g₂|², and that divisor.
    #[inline(always)]
    fn visibility(&self, gains: &[Complex], members: Range<usize>) -> (Complex, Lanes) {
        let (mut sum, mut total) = (Complex::default(), Lanes::default());
        for (&[i, j], sample) in self.ends[members.clone()]
            .iter()
            .zip(&self.samples[members])
        {
            let product = gains[j] * gains[i].conj();
            sum += (product * sample.value).scaled(sample.weight);
            total += product.power() * sample.weight;
        }
        (sum.scaled(Lanes::all(1.0).over(total)), total)
    }

    /// Gives χ², and makes these gains the start of the next step.
    #[inline(always)]
    pub fn linearise(&mut self, gains: &[Complex]) -> Lanes {
        self.gradient.fill(Complex::default());
        self.diagonal.fill(Lanes::default());
        let mut chi_squared = Lanes::default();
        for group in 0..self.groups.len() {
            let (visibility, total) = self.visibility(gains, self.groups[group].clone());
            let inverse = Lanes::all(1.0).over(total * visibility.power());
            self.inverse_totals[group] = inverse;
            for baseline in self.groups[group].clone() {
                let ([i, j], sample) = (self.ends[baseline], &self.samples[baseline]);
                let model = gains[i] * gains[j].conj() * visibility;
                let residual = sample.value - model;
                let strength = model.power() * sample.weight;
                let pull = (model.conj() * residual).scaled(sample.weight);
                let stiffness = strength * (Lanes::all(1.0 + 1e-12) - strength * inverse);
                chi_squared += residual.power() * sample.weight;
                self.strengths[baseline] = strength;
                self.gradient[i] += pull;
                self.gradient[j] += pull.conj();
                self.diagonal[i] += stiffness;
                self.diagonal[j] += stiffness;
            }
        }
        chi_squared
    }

    /// The normal matrix times a step.
    #[inline(always)]
    fn curve(&self, step: &[Complex], curved: &mut [Complex]) {
        curved.fill(Complex::default());
        for (members, &inverse) in self.groups.iter().zip(&self.inverse_totals) {
            let (ends, strengths) = (
                &self.ends[members.clone()],
                &self.strengths[members.clone()],
            );
            let mut mean = Complex::default();
            for (&[i, j], &strength) in ends.iter().zip(strengths) {
                mean += (step[i] + step[j].conj()).scaled(strength);
            }
            mean = mean.scaled(inverse);
            for (&[i, j], &strength) in ends.iter().zip(strengths) {
                let push = (step[i] + step[j].conj() - mean).scaled(strength);
                curved[i] += push;
                curved[j] += push.conj();
            }
        }
    }

    /// The step, which is zero where `active` is, and the fall in χ² that it promises.
    #[inline(always)]
    pub fn step(&self, active: Lanes) -> (Vec<Complex>, Lanes) {
        let count = self.gradient.len();
        let [mut step, mut direction, mut curved, mut scaled] =
            [(); 4].map(|()| vec![Complex::default(); count]);
        let mut residual = self.gradient.clone();
        let mut inverses = self.diagonal.clone();
        let (mut floor, mut previous) = (Lanes::default(), Complex::default());
        for inverse in &mut inverses {
            floor += *inverse * Lanes::all(ROUNDING);
            *inverse = active.over(*inverse);
        }
        let mut going = Complex::new(active, active);
        for round in 0..count + 10 {
            for antenna in 0..count {
                scaled[antenna] = residual[antenna].scaled(inverses[antenna]);
            }
            let size = dot(&residual, &scaled);
            if round == 0 {
                floor += (size.re + size.im) * Lanes::all(FORCING);
            }
            let is_large = Complex::new(size.re.exceeds(floor), size.im.exceeds(floor));
            going = going.by_parts(is_large, Lanes::mul);
            if !going.power().any() {
                break;
            }
            let kept = size.by_parts(going, Lanes::mul);
            let carried = kept.by_parts(previous, Lanes::over);
            for antenna in 0..count {
                direction[antenna] =
                    scaled[antenna] + direction[antenna].by_parts(carried, Lanes::mul);
            }
            self.curve(&direction, &mut curved);
            let length = kept.by_parts(dot(&direction, &curved), Lanes::over);
            for antenna in 0..count {
                step[antenna] += direction[antenna].by_parts(length, Lanes::mul);
                residual[antenna] =
                    residual[antenna] - curved[antenna].by_parts(length, Lanes::mul);
            }
            previous = size;
        }
        let fall = dot(&step, &self.gradient);
        (step, fall.re + fall.im)
    }

    /// For each antenna, at the gains last linearised: the χ² of its baselines, how much of a
    /// degree of freedom their groups leave them, and how much of that the gains take.
    #[inline(always)]
    pub fn shares(&self, gains: &[Complex]) -> Vec<[Lanes; 3]> {
        let mut shares = vec![[Lanes::default(); 3]; gains.len()];
        let mut inverses = self.diagonal.clone();
        for inverse in &mut inverses {
            *inverse = Lanes::all(1.0).over(*inverse);
        }
        for (members, &inverse) in self.groups.iter().zip(&self.inverse_totals) {
            let (visibility, _) = self.visibility(gains, members.clone());
            for baseline in members.clone() {
                let ([i, j], sample) = (self.ends[baseline], &self.samples[baseline]);
                let residual = sample.value - gains[i] * gains[j].conj() * visibility;
                let strength = self.strengths[baseline];
                let left = sample.weight.exceeds(Lanes::default()) - strength * inverse;
                let taken = strength * left * (inverses[i] + inverses[j]);
                for end in [i, j] {
                    shares[end][0] += residual.power() * sample.weight;
                    shares[end][1] += left;
                    shares[end][2] += taken;
                }
            }
        }
        shares
    }
}

/// That of the real parts, and that of the imaginary parts.
#[inline(always)]
fn dot(first: &[Complex], second: &[Complex]) -> Complex {
    let mut sum = Complex::default();
    for (a, b) in first.iter().zip(second) {
        sum += Complex::new(a.re * b.re, a.im * b.im);
    }
    sum
}
