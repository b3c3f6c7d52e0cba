//! Finds the delay and phase of each baseline against the others of its redundant group.

use std::cell::RefCell;
use std::f64::consts::TAU;
use std::sync::Arc;

use napi_derive::napi;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::buffers::Out;

/// Noise alone passes ln(channels) by this much about twice in a thousand tries.
const SIGNIFICANCE: f64 = 7.0;
/// With few channels nothing can be so significant, and this squared coherence is enough.
const COHERENT: f64 = 0.4;
/// Phasors are advanced in this many independent chains, so that the products overlap.
const CHAINS: usize = 4;

thread_local! {
    static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new());
}

/// Slope in radians a cell, phase at the middle cell, and squared signal-to-noise ratio.
type Alignment = [f64; 3];

struct Aligner {
    fft: Arc<dyn Fft<f64>>,
    padded: Vec<Complex64>,
    scratch: Vec<Complex64>,
    product: Vec<Complex64>,
    phasors: Vec<Complex64>,
    template: Vec<Complex64>,
}

impl Aligner {
    fn new(cell_count: usize) -> Self {
        let length = (2 * cell_count).next_power_of_two();
        let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(length));
        let zeros = |count| vec![Complex64::ZERO; count];
        Self {
            padded: zeros(length),
            scratch: zeros(fft.get_inplace_scratch_len()),
            product: zeros(cell_count),
            phasors: zeros(cell_count),
            template: zeros(cell_count),
            fft,
        }
    }

    /// The slope at the peak of the product's transform, by a parabola through three magnitudes.
    fn coarse_slope(&mut self) -> f64 {
        let length = self.padded.len();
        self.padded.fill(Complex64::ZERO);
        self.padded[..self.product.len()].copy_from_slice(&self.product);
        self.fft
            .process_with_scratch(&mut self.padded, &mut self.scratch);
        let (mut peak, mut height) = (0, 0.0);
        for (bin, value) in self.padded.iter().enumerate() {
            if value.norm_sqr() > height {
                (peak, height) = (bin, value.norm_sqr() * (1.0 + 1e-9));
            }
        }
        let [before, at, after] =
            [length - 1, 0, 1].map(|shift| self.padded[(peak + shift) % length].norm_sqr().sqrt());
        let bend = 2.0 * at - before - after;
        let shift = if bend > 1e-6 * at {
            0.5 * (after - before) / bend
        } else {
            0.0
        };
        TAU * (peak as f64 + shift) / length as f64
    }

    /// Σ xⁿ p(x) exp(−i slope x) for n = 0, 1, 2, with x counted from the middle cell.
    fn moments(&mut self, slope: f64) -> [Complex64; 3] {
        let middle = (self.product.len() / 2) as f64;
        let turn = Complex64::cis(-slope);
        let (mut next, stride) = (Complex64::cis(slope * middle), turn.powu(CHAINS as u32));
        for phasor in self.phasors.iter_mut().take(CHAINS) {
            *phasor = next;
            next *= turn;
        }
        for cell in CHAINS..self.phasors.len() {
            self.phasors[cell] = self.phasors[cell - CHAINS] * stride;
        }
        let (mut sums, mut x) = ([Complex64::ZERO; 3], -middle);
        for (value, phasor) in self.product.iter().zip(&self.phasors) {
            let term = value * phasor;
            sums = [sums[0] + term, sums[1] + term * x, sums[2] + term * (x * x)];
            x += 1.0;
        }
        sums
    }

    /// Aligns a spectrum with the template, and adds it in, unless they do not correlate.
    fn absorb(&mut self, spectrum: &[Complex64]) -> Option<Alignment> {
        let (mut noise, mut count) = (0.0, 0.0_f64);
        for ((product, value), known) in self.product.iter_mut().zip(spectrum).zip(&self.template) {
            *product = value * known.conj();
            noise += product.norm_sqr();
            count += f64::from(product.norm_sqr() > 0.0);
        }
        let mut slope = self.coarse_slope();
        let [sum, first, second] = self.moments(slope);
        // One Newton step towards the greatest |sum|².
        let bend = (sum.conj() * second).re - first.norm_sqr();
        if bend > 1e-6 * sum.norm_sqr() {
            let bin = TAU / self.padded.len() as f64;
            slope += ((sum.conj() * first).im / bend).clamp(-bin, bin);
        }
        let [sum, ..] = self.moments(slope);
        let significance = sum.norm_sqr() / noise;
        if count == 0.0 || significance < (count.ln() + SIGNIFICANCE).min(COHERENT * count) {
            return None;
        }
        let back = sum.conj() / sum.norm();
        for ((known, value), phasor) in self.template.iter_mut().zip(spectrum).zip(&self.phasors) {
            *known += value * phasor * back;
        }
        Some([slope, sum.arg(), significance])
    }

    /// Aligns a group from one of its members. One that fails keeps a significance of zero.
    fn align_from(&mut self, spectra: &[&[Complex64]], reference: usize) -> Vec<Alignment> {
        let mut found = vec![Alignment::default(); spectra.len()];
        self.template.copy_from_slice(spectra[reference]);
        for member in (0..spectra.len()).filter(|&member| member != reference) {
            found[member] = self.absorb(spectra[member]).unwrap_or_default();
            found[reference][2] = found[reference][2].max(found[member][2]);
        }
        found
    }

    /// The first member may belong to a dead antenna, so others are tried until most agree.
    fn align(&mut self, spectra: &[&[Complex64]]) -> Vec<Alignment> {
        let agreeing = |found: &[Alignment]| found.iter().filter(|one| one[2] > 0.0).count();
        let tries = (spectra.len() - 1).min(4);
        let mut best = vec![Alignment::default(); spectra.len()];
        for attempt in 0..tries {
            let found = self.align_from(spectra, attempt * spectra.len() / tries);
            if agreeing(&found) > agreeing(&best) {
                best = found;
            }
            if 2 * agreeing(&best) > spectra.len() {
                break;
            }
        }
        best
    }
}

/// The arrays are described in `native/redundant.ts`.
#[napi(catch_unwind)]
pub fn align_redundant(cells: &[i32], starts: &[i32], values: &[f64], alignments: Out<f64>) {
    let cell_count = cells.iter().max().map_or(0, |&last| last as usize + 1);
    let mut aligner = Aligner::new(cell_count);
    let alignments = alignments.0.as_chunks_mut::<3>().0;
    let (mut gridded, mut members) = (Vec::new(), Vec::new());
    for bounds in starts.windows(2) {
        gridded.clear();
        members.clear();
        for baseline in bounds[0] as usize..bounds[1] as usize {
            let spectrum = &values[2 * baseline * cells.len()..][..2 * cells.len()];
            if spectrum.iter().all(|&part| part == 0.0) {
                continue;
            }
            let start = gridded.len();
            gridded.resize(start + cell_count, Complex64::ZERO);
            // Only the phases count, so that no channel of interference can outweigh the rest.
            for (&[re, im], &cell) in spectrum.as_chunks::<2>().0.iter().zip(cells) {
                let size = (re * re + im * im).sqrt().max(f64::MIN_POSITIVE);
                gridded[start + cell as usize] += Complex64::new(re, im) * (1.0 / size);
            }
            members.push(baseline);
        }
        if members.len() > 1 {
            let spectra: Vec<_> = gridded.chunks_exact(cell_count).collect();
            for (&baseline, found) in members.iter().zip(aligner.align(&spectra)) {
                alignments[baseline] = found;
            }
        }
    }
}
