//! Band-limited models of spectra and time series that have gaps.

pub mod clean;
pub mod fourier;
mod least_squares;
pub mod plane_fit;
pub mod row_sums;
pub mod series_fit;
pub mod slepian;

fn require(sizes_agree: bool) -> napi::Result<()> {
    match sizes_agree {
        true => Ok(()),
        false => Err(napi::Error::from_reason("the arrays do not fit the length")),
    }
}
