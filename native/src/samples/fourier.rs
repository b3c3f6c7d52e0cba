//! The discrete Fourier transform of one spectrum, of any length.

use std::cell::RefCell;

use napi_derive::napi;
use rustfft::FftPlanner;
use rustfft::num_complex::Complex;

use crate::buffers::Out;

thread_local! {
    static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new());
}

/// X[k] = Σ x[n] exp(−2πi nk / N), in place, on interleaved parts.
#[napi(catch_unwind)]
pub fn fourier_transform(values: Out<f64>) {
    let pairs = values.0.as_chunks_mut::<2>().0;
    let mut spectrum: Vec<_> = pairs.iter().map(|&[re, im]| Complex::new(re, im)).collect();
    PLANNER
        .with_borrow_mut(|planner| planner.plan_fft_forward(spectrum.len()))
        .process(&mut spectrum);
    for (pair, value) in pairs.iter_mut().zip(spectrum) {
        *pair = [value.re, value.im];
    }
}
