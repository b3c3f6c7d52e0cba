//! Least-squares fits of one real basis to many complex series.

use napi::Result;
use napi_derive::napi;

use super::least_squares::{Cholesky, Design};
use super::require;
use crate::buffers::Out;

/// Holds down combinations of terms that lie wholly in the gaps. The terms have unit norm.
const RIDGE: f64 = 1e-12;

/// Replaces each series by its fit.
#[napi(catch_unwind)]
pub fn fit_series(values: Out<f64>, flags: &[u8], basis: &[f64], length: u32) -> Result<()> {
    let length = length as usize;
    require(!basis.is_empty() && basis.len().is_multiple_of(length))?;
    require(values.len() == 2 * flags.len() && flags.len().is_multiple_of(length))?;
    let series = values.0.chunks_mut(2 * length).zip(flags.chunks(length));
    pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            let mut design = Design::new(basis, length);
            let mut factor = Cholesky::new(&design.gram, design.terms, RIDGE);
            let mut coefficients = vec![0.0; 2 * design.terms];
            for (series, flags) in series {
                if design.set_flags(flags) {
                    factor = Cholesky::new(&design.gram, design.terms, RIDGE);
                }
                design.project(series, &mut coefficients);
                for part in coefficients.chunks_mut(design.terms) {
                    factor.solve(part);
                }
                design.expand(&coefficients, series);
            }
        },
    );
    Ok(())
}
