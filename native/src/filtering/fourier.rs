//! Discrete Fourier transforms of many series of one length.

use std::cell::RefCell;

use napi::{Error, Result};
use napi_derive::napi;
use rustfft::num_complex::Complex64;
use rustfft::{FftDirection, FftPlanner};

use crate::buffers::Out;

thread_local! {
    static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new());
}

pub fn as_complex(values: &mut [f64]) -> &mut [Complex64] {
    // `Complex` is `repr(C)`: a real part and then an imaginary part.
    unsafe { std::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), values.len() / 2) }
}

/// In place, on series of `length` that lie end to end. The inverse divides by `length`.
pub fn transform(series: &mut [Complex64], length: usize, direction: FftDirection) {
    if series.is_empty() {
        return;
    }
    let plan = PLANNER.with_borrow_mut(|planner| planner.plan_fft(length, direction));
    plan.process(series);
    if direction == FftDirection::Inverse {
        let scale = 1.0 / length as f64;
        series.iter_mut().for_each(|value| *value *= scale);
    }
}

#[napi(catch_unwind)]
pub fn fourier_transform_rows(values: Out<f64>, length: u32, inverse: bool) -> Result<()> {
    let length = length as usize;
    if length == 0 || !values.len().is_multiple_of(2 * length) {
        return Err(Error::from_reason("expected a whole number of rows"));
    }
    let direction = match inverse {
        true => FftDirection::Inverse,
        false => FftDirection::Forward,
    };
    transform(as_complex(values.0), length, direction);
    Ok(())
}
