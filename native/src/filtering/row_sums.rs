//! A sparse matrix times a dense one.

use napi::Result;
use napi_derive::napi;

use super::least_squares::add_scaled;
use super::require;
use crate::buffers::Out;

/// For each link, `[to, from, factor]`, adds a multiple of a row of `source` to a row of `sums`.
#[napi(catch_unwind)]
pub fn add_rows(mut sums: Out<f64>, source: &[f64], width: u32, links: &[f64]) -> Result<()> {
    let width = width as usize;
    require(links.len().is_multiple_of(3))?;
    pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            for &[to, from, factor] in links.as_chunks::<3>().0 {
                let sum = &mut sums[to as usize * width..][..width];
                add_scaled(sum, factor, &source[from as usize * width..][..width]);
            }
        },
    );
    Ok(())
}
