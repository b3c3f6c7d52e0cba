//! Högbom's CLEAN of complex series, with components only near zero.
//!
//! With weights w and what is left of the data d, components are chosen from r = F⁻¹(w d), and
//! progress is judged by S = Σ|r|². A step s at p changes S by |s|² F⁻¹(w²)[0] − 2 Re(s̄ c[p]),
//! where c = F⁻¹(w² d). So r and c are needed only in the bins that may hold components, and a
//! step costs their number and not the length of the series.

use napi::Result;
use napi_derive::napi;
use rustfft::FftDirection;
use rustfft::num_complex::Complex64;

use super::fourier::{as_complex, transform};
use super::require;
use crate::buffers::Out;

const LANES: usize = 8;
/// After this many steps with no new least S, that least is taken as the minimum.
const PATIENCE: u32 = 100;
/// The low bits of a bin's power are replaced by its place, so that one maximum finds both.
const PLACE_BITS: i64 = (1 << 20) - 1;

#[napi(object)]
pub struct CleanSettings {
    pub half_bins: u32,
    pub loop_gain: f64,
    pub tolerance: f64,
    pub max_iterations: u32,
}

/// Bins −half to +half of a transform, and then enough others to fill the last lanes.
struct Bins {
    real: Vec<f64>,
    imaginary: Vec<f64>,
}

impl Bins {
    fn around_zero(mut series: Vec<Complex64>, half: usize) -> Self {
        let length = series.len();
        transform(&mut series, length, FftDirection::Inverse);
        let bins = || (0..2 * half + LANES).map(|bin| series[(bin + length - half) % length]);
        Self {
            real: bins().map(|value| value.re).collect(),
            imaginary: bins().map(|value| value.im).collect(),
        }
    }

    fn at(&self, bin: usize) -> Complex64 {
        Complex64::new(self.real[bin], self.imaginary[bin])
    }

    #[inline(always)]
    fn subtract(&mut self, kernel: &Bins, offset: usize, step: Complex64) {
        let own = (self.real.as_chunks_mut::<LANES>().0.iter_mut())
            .zip(self.imaginary.as_chunks_mut::<LANES>().0);
        let shifted = (kernel.real[offset..].as_chunks::<LANES>().0.iter())
            .zip(kernel.imaginary[offset..].as_chunks::<LANES>().0);
        for ((real, imaginary), (&a, &b)) in own.zip(shifted) {
            *real = std::array::from_fn(|i| real[i] - (a[i] * step.re - b[i] * step.im));
            *imaginary = std::array::from_fn(|i| imaginary[i] - (a[i] * step.im + b[i] * step.re));
        }
    }

    #[inline(always)]
    fn brightest(&self, count: usize) -> usize {
        let parts =
            (self.real.as_chunks::<LANES>().0.iter()).zip(self.imaginary.as_chunks::<LANES>().0);
        let mut best = [0i64; LANES];
        for (chunk, (real, imaginary)) in parts.enumerate() {
            best = std::array::from_fn(|i| {
                let place = (chunk * LANES + i) as i64;
                let power = (real[i] * real[i] + imaginary[i] * imaginary[i]).to_bits() as i64;
                let key = power & !PLACE_BITS | place;
                best[i].max(if place < count as i64 { key } else { 0 })
            });
        }
        (best.into_iter().fold(0, i64::max) & PLACE_BITS) as usize
    }
}

/// What depends on the flags alone: w, and the transforms of w and of w².
struct Response {
    weights: Vec<f64>,
    beam: Bins,
    squared: Bins,
}

impl Response {
    fn new(taper: &[f64], flags: &[u8], half: usize) -> Self {
        let weight = |(&height, &flag): (&f64, &u8)| if flag == 0 { height } else { 0.0 };
        let weights: Vec<f64> = taper.iter().zip(flags).map(weight).collect();
        let of_power = |power| weights.iter().map(|w| w.powi(power).into()).collect();
        Self {
            beam: Bins::around_zero(of_power(1), 2 * half),
            squared: Bins::around_zero(of_power(2), 2 * half),
            weights,
        }
    }
}

/// The components of w d, scaled so that S starts at 1, and whether they met the tolerance.
#[inline(always)]
fn find_components(
    weighted: Vec<Complex64>,
    response: &Response,
    settings: &CleanSettings,
) -> (Vec<Complex64>, bool) {
    let half = settings.half_bins as usize;
    let twice = weighted.iter().zip(&response.weights).map(|(d, w)| d * w);
    let mut correlation = Bins::around_zero(twice.collect(), half);
    let mut residual = Bins::around_zero(weighted, half);
    let share = settings.loop_gain / response.beam.real[2 * half];
    let mut components = vec![Complex64::ZERO; 2 * half + 1];
    let mut best = components.clone();
    let (mut power, mut least, mut since_least) = (1.0f64, 1.0f64, 0);
    for _ in 0..settings.max_iterations {
        let peak = residual.brightest(components.len());
        let step = residual.at(peak) * share;
        let fall = 2.0 * (step.conj() * correlation.at(peak)).re
            - step.norm_sqr() * response.squared.real[2 * half];
        if fall < 0.0 && since_least == 0 {
            best.copy_from_slice(&components);
        }
        components[peak] += step;
        residual.subtract(&response.beam, 2 * half - peak, step);
        correlation.subtract(&response.squared, 2 * half - peak, step);
        power -= fall;
        // √S has fallen by fall / 2√S. Below ε, S is lost in rounding.
        if fall >= 0.0 && fall * fall <= 4.0 * settings.tolerance.powi(2) * power.max(f64::EPSILON)
        {
            return (components, true);
        }
        if power <= least && fall >= 0.0 {
            (least, since_least) = (power, 0);
        } else if since_least == PATIENCE {
            return (best, true);
        } else {
            since_least += 1;
        }
    }
    (if since_least > 0 { best } else { components }, false)
}

#[inline(always)]
fn clean_one(series: &mut [Complex64], response: &Response, settings: &CleanSettings) -> bool {
    let (length, half) = (series.len(), settings.half_bins as usize);
    let weigh = |(d, &w): (&Complex64, &f64)| if w > 0.0 { d * w } else { Complex64::ZERO };
    let mut weighted: Vec<_> = series.iter().zip(&response.weights).map(weigh).collect();
    let rms = (weighted.iter().map(|d| d.norm_sqr()).sum::<f64>() / length as f64).sqrt();
    series.fill(Complex64::ZERO);
    if !rms.is_normal() {
        return rms.is_finite();
    }
    weighted.iter_mut().for_each(|d| *d *= rms.recip());
    let (components, converged) = find_components(weighted, response, settings);
    for (bin, component) in components.into_iter().enumerate() {
        series[(bin + length - half) % length] = component * rms;
    }
    transform(series, length, FftDirection::Forward);
    converged
}

/// Replaces each series by its model, and marks those that ran out of iterations.
#[napi(catch_unwind)]
pub fn clean_series(
    values: Out<f64>,
    flags: &[u8],
    taper: &[f64],
    settings: CleanSettings,
    mut unconverged: Out<u8>,
) -> Result<()> {
    let (length, half) = (taper.len(), settings.half_bins as usize);
    require(values.len() == 2 * flags.len() && flags.len() == length * unconverged.len())?;
    require(2 * half < length && length <= PLACE_BITS as usize)?;
    let series = as_complex(values.0)
        .chunks_mut(length)
        .zip(flags.chunks(length));
    pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            let mut last: Option<(&[u8], Response)> = None;
            for ((series, flags), failed) in series.zip(unconverged.iter_mut()) {
                last.take_if(|(known, _)| *known != flags);
                let (_, response) =
                    last.get_or_insert_with(|| (flags, Response::new(taper, flags, half)));
                *failed = u8::from(!clean_one(series, response, &settings));
            }
        },
    );
    Ok(())
}
