//! One StEFCal sweep (Salvini & Wijnholds 2014) over sums of data and model, with each antenna's
//! Jones matrix replaced as soon as it is solved, so that χ² can only fall.

mod sweep;

use napi::{Error, Result};
use napi_derive::napi;

use crate::buffers::Out;
use sweep::Problem;

/// `size` is 1 for one feed and 2 for a Jones matrix. Returns χ² less Σ w |V|².
///
/// `links` has [other antenna, baseline, whether reversed] for each baseline of antenna `a`, from
/// `starts[a]` up to `starts[a + 1]`, with the others ascending.
#[napi]
pub fn stefcal_sweep(
    size: u32,
    starts: &[i32],
    links: &[i32],
    sums: &[f64],
    mut gains: Out<f64>,
    mut antennas: Out<f64>,
    updates: bool,
) -> Result<f64> {
    let elements = (size * size) as usize;
    let count = starts.len().saturating_sub(1);
    let links = links.as_chunks::<3>().0;
    let baselines = sums.len() / (4 * elements * elements).max(1);
    let within = |value: i32, limit: usize| usize::try_from(value).is_ok_and(|value| value < limit);
    let fits = (size == 1 || size == 2)
        && gains.len() == 2 * elements * count
        && antennas.len() == 2 * count
        && starts.is_sorted()
        && starts.iter().all(|&start| within(start, links.len() + 1))
        && links
            .iter()
            .all(|link| within(link[0], count) && within(link[1], baselines));
    if !fits {
        return Err(Error::from_reason("the arrays do not fit the antennas"));
    }
    let problem = Problem {
        starts,
        links,
        sums,
    };
    Ok(pulp::Arch::new().dispatch(
        #[inline(always)]
        || match size {
            1 => problem.sweep::<1>(&mut gains, &mut antennas, updates),
            _ => problem.sweep::<2>(&mut gains, &mut antennas, updates),
        },
    ))
}
