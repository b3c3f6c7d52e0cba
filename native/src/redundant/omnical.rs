//! Fits gains to redundant baselines, each channel by itself.

use napi_derive::napi;
use pulp::{Arch, Simd, WithSimd};

use super::lanes::{Complex, Lanes, WIDTH};
use super::newton::Problem;
use crate::buffers::Out;

/// A change in χ² below this fraction of it is rounding.
const FLAT: f64 = 1e-13;
const MOST_HALVINGS: usize = 12;

#[napi(object)]
pub struct FitLimits {
    pub channel_count: u32,
    pub max_iterations: u32,
    pub tolerance: f64,
}

/// exp(δ) to second order, as (2 + δ) / (2 − δ).
#[inline(always)]
fn growth(step: Complex) -> Complex {
    let two = Complex::new(Lanes::all(2.0), Lanes::default());
    let divisor = two - step;
    ((two + step) * divisor.conj()).scaled(Lanes::all(1.0).over(divisor.power()))
}

/// Moves along a step as far as χ² falls. Gives the new χ², and the fraction of the step taken.
#[inline(always)]
fn descend(
    problem: &mut Problem,
    gains: &mut [Complex],
    step: &[Complex],
    mut fraction: Lanes,
    chi_squared: Lanes,
) -> (Lanes, Lanes) {
    let start = gains.to_vec();
    let ceiling = chi_squared * Lanes::all(1.0 + FLAT);
    let mut halvings = 0;
    loop {
        for antenna in 0..gains.len() {
            gains[antenna] = start[antenna] * growth(step[antenna].scaled(fraction));
        }
        let reached = problem.linearise(gains);
        let rose = reached.exceeds(ceiling);
        if !rose.any() || halvings > MOST_HALVINGS {
            return (reached, fraction);
        }
        let cut = if halvings < MOST_HALVINGS { 0.5 } else { 1.0 };
        fraction = fraction - fraction * rose * Lanes::all(cut);
        halvings += 1;
    }
}

struct Progress {
    iterations: Lanes,
    /// The greatest |δ| of the last step.
    change: Lanes,
    /// χ² at the start, and after each iteration.
    history: Vec<Lanes>,
}

#[inline(always)]
fn fit(problem: &mut Problem, gains: &mut [Complex], limits: &FitLimits) -> Progress {
    let (zero, one) = (Lanes::default(), Lanes::all(1.0));
    let mut chi_squared = problem.linearise(gains);
    let (mut active, mut iterations, mut change) = (one, zero, zero);
    let mut history = vec![chi_squared];
    while active.any() && history.len() <= limits.max_iterations as usize {
        let (step, fall) = problem.step(active);
        let mut greatest = zero;
        for part in &step {
            greatest = greatest.zip(part.power(), f64::max);
        }
        greatest = Lanes(greatest.0.map(f64::sqrt));
        change = change * (one - active) + greatest;
        active = greatest.exceeds(Lanes::all(limits.tolerance))
            * fall.exceeds(chi_squared * Lanes::all(FLAT));
        if !active.any() {
            break;
        }
        let fraction = active.over(greatest.zip(one, f64::max));
        let (reached, taken) = descend(problem, gains, &step, fraction, chi_squared);
        iterations += active;
        active = taken.exceeds(zero);
        chi_squared = reached;
        history.push(reached);
    }
    Progress {
        iterations,
        change,
        history,
    }
}

struct Fitting<'a> {
    problem: Problem,
    limits: FitLimits,
    values: &'a [f64],
    weights: &'a [f64],
    gains: &'a mut [f64],
    shares: &'a mut [f64],
    progress: &'a mut [f64],
}

impl WithSimd for Fitting<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, _: S) {
        let channel_count = self.limits.channel_count as usize;
        let antenna_count = self.gains.len() / (2 * channel_count);
        let record_length = self.progress.len() / channel_count;
        let mut gains = vec![Complex::default(); antenna_count];
        for first in (0..channel_count).step_by(WIDTH) {
            let width = WIDTH.min(channel_count - first);
            for (baseline, sample) in self.problem.samples.iter_mut().enumerate() {
                let start = baseline * channel_count + first;
                let values = &self.values[2 * start..][..2 * width];
                sample.weight = Lanes::default();
                for (lane, &weight) in self.weights[start..][..width].iter().enumerate() {
                    sample.value.re.0[lane] = values[2 * lane];
                    sample.value.im.0[lane] = values[2 * lane + 1];
                    sample.weight.0[lane] = weight;
                }
            }
            let place = |lane: usize, antenna: usize| (first + lane) * antenna_count + antenna;
            for (antenna, gain) in gains.iter_mut().enumerate() {
                for lane in 0..width {
                    gain.re.0[lane] = self.gains[2 * place(lane, antenna)];
                    gain.im.0[lane] = self.gains[2 * place(lane, antenna) + 1];
                }
            }
            let progress = fit(&mut self.problem, &mut gains, &self.limits);
            let shares = self.problem.shares(&gains);
            for lane in 0..width {
                for (antenna, gain) in gains.iter().enumerate() {
                    let at = place(lane, antenna);
                    self.gains[2 * at] = gain.re.0[lane];
                    self.gains[2 * at + 1] = gain.im.0[lane];
                    for (part, share) in shares[antenna].iter().enumerate() {
                        self.shares[3 * at + part] = share.0[lane];
                    }
                }
                let record = &mut self.progress[(first + lane) * record_length..][..record_length];
                record[0] = progress.iterations.0[lane];
                record[1] = progress.change.0[lane];
                for (iteration, value) in record[2..].iter_mut().enumerate() {
                    *value = progress.history[iteration.min(progress.history.len() - 1)].0[lane];
                }
            }
        }
    }
}

/// The arrays are described in `native/redundant.ts`.
#[allow(clippy::too_many_arguments)]
#[napi(catch_unwind)]
pub fn fit_redundant_gains(
    limits: FitLimits,
    ends: &[i32],
    starts: &[i32],
    values: &[f64],
    weights: &[f64],
    gains: Out<f64>,
    shares: Out<f64>,
    progress: Out<f64>,
) {
    let pairs = ends.as_chunks::<2>().0.iter();
    let groups = starts.windows(2);
    let problem = Problem::new(
        pairs.map(|pair| pair.map(|end| end as usize)).collect(),
        groups.map(|at| at[0] as usize..at[1] as usize).collect(),
        gains.len() / (2 * limits.channel_count as usize),
    );
    Arch::new().dispatch(Fitting {
        problem,
        limits,
        values,
        weights,
        gains: gains.0,
        shares: shares.0,
        progress: progress.0,
    });
}
