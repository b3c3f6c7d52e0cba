//! Many directions at once: their unit vectors, and where they appear from a site.

use std::array::from_fn;
use std::f64::consts::TAU;

use bytemuck::{bytes_of, cast_slice, cast_slice_mut, pod_read_unaligned};
use napi::{Error, Result};
use napi_derive::napi;
use pulp::{Arch, Simd, WithSimd};
use sofars::astro::IauAstrom;
use sofars::consts::SRS;

use super::observer::{Matrix, Observer, on_to_horizon};
use crate::buffers::Out;
use crate::simulation::panel::{nearest_fraction, unit_phasor};

/// Directions that are worked on side by side.
const TOGETHER: usize = 32;

type Run = [f64; TOGETHER];

/// Aberration and the Sun's deflection raise a source by far less than this.
const HORIZON_MARGIN: f64 = 2e-3;

#[inline(always)]
fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// What turns ICRS directions into those seen from a site at one instant.
struct View {
    astrom: IauAstrom,
    rotation: Matrix,
}

impl View {
    fn new(observer: &Observer) -> Result<Self> {
        let astrom = observer.parameters()?;
        let rotation = on_to_horizon(astrom.bpn, &astrom);
        Ok(Self { astrom, rotation })
    }

    /// Deflection by the Sun, aberration and rotation, in place (Explanatory Supplement to the
    /// Astronomical Almanac, 3rd edition, 7.63 and 7.40). SOFA's routines take one at a time.
    #[inline(always)]
    fn see(&self, [x, y, z]: &mut [Run; 3]) {
        let IauAstrom { eh, em, v, bm1, .. } = self.astrom;
        let (potential, nearest) = (SRS / em, 1e-6 / (em * em).max(1.0));
        let boost = 1.0 / (1.0 + bm1);
        for at in 0..TOGETHER {
            let p = [x[at], y[at], z[at]];
            let (square, along) = (dot(p, p), dot(p, eh));
            let bend = potential / (square + along).max(nearest);
            let p: [f64; 3] = from_fn(|k| p[k] + bend * (square * eh[k] - along * p[k]));
            let speed = dot(p, v);
            let (own, moved) = (bm1 - potential * speed, 1.0 + speed * boost + potential);
            let p: [f64; 3] = from_fn(|k| own * p[k] + moved * v[k]);
            let scale = 1.0 / dot(p, p).sqrt();
            x[at] = scale * dot(self.rotation[0], p);
            y[at] = scale * dot(self.rotation[1], p);
            z[at] = scale * dot(self.rotation[2], p);
        }
    }
}

/// Keeps the directions whose third part is above `floor`, and notes which they are.
struct Seeing<'a> {
    view: View,
    floor: Option<f64>,
    icrs: &'a [[f64; 3]],
    seen: &'a mut [[f64; 3]],
    places: &'a mut [i32],
}

impl WithSimd for Seeing<'_> {
    type Output = usize;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> usize {
        let (keeps_all, floor) = (self.floor.is_none(), self.floor.unwrap_or_default());
        let (mut run, mut places) = ([[1.0; TOGETHER]; 3], [0; TOGETHER]);
        let (mut waiting, mut count) = (0, 0);
        // Branches on the height would be guessed wrongly half of the time.
        for (place, &direction) in self.icrs.iter().enumerate() {
            places[waiting] = place as i32;
            [run[0][waiting], run[1][waiting], run[2][waiting]] = direction;
            let is_near = dot(self.view.rotation[2], direction) > floor - HORIZON_MARGIN;
            waiting += usize::from(keeps_all | is_near);
            if waiting < TOGETHER && place + 1 < self.icrs.len() {
                continue;
            }
            self.view.see(&mut run);
            for at in 0..std::mem::take(&mut waiting) {
                self.seen[count] = [run[0][at], run[1][at], run[2][at]];
                if let Some(kept) = self.places.get_mut(count) {
                    *kept = places[at];
                }
                count += usize::from(keeps_all | (run[2][at] > floor));
            }
        }
        count
    }
}

fn see(
    observer: &Observer,
    floor: Option<f64>,
    icrs: &[f64],
    seen: &mut [f64],
    places: &mut [i32],
) -> Result<usize> {
    if icrs.len() != seen.len() || !icrs.len().is_multiple_of(3) {
        return Err(Error::from_reason("expected two equal lists of 3-vectors"));
    }
    Ok(Arch::new().dispatch(Seeing {
        view: View::new(observer)?,
        floor,
        icrs: icrs.as_chunks().0,
        seen: seen.as_chunks_mut().0,
        places,
    }))
}

/// Unit vectors, [source][3].
#[napi(catch_unwind)]
pub fn icrs_to_horizon(observer: Observer, icrs: &[f64], east_north_up: Out<f64>) -> Result<()> {
    see(&observer, None, icrs, east_north_up.0, &mut []).map(drop)
}

/// The same for only those that are up, whose places among all are noted. Gives their count.
#[napi(catch_unwind)]
pub fn above_horizon(
    observer: Observer,
    icrs: &[f64],
    east_north_up: Out<f64>,
    places: Out<i32>,
) -> Result<u32> {
    see(&observer, Some(0.0), icrs, east_north_up.0, places.0).map(|count| count as u32)
}

/// The cosines and the sines.
#[inline(always)]
fn phasors<S: Simd>(simd: S, angles: &[f64]) -> [Run; 2] {
    let [mut turns, mut cosines, mut sines] = [[0.0; TOGETHER]; 3];
    for (turn, angle) in turns.iter_mut().zip(angles) {
        *turn = nearest_fraction(angle / TAU);
    }
    let size = size_of::<S::f64s>();
    for start in (0..size_of::<Run>()).step_by(size) {
        let span = start..start + size;
        let vector = pod_read_unaligned(&cast_slice(&turns)[span.clone()]);
        let (cos, sin) = unit_phasor::<f64, S>(simd, vector);
        cast_slice_mut(&mut cosines)[span.clone()].copy_from_slice(bytes_of(&cos));
        cast_slice_mut(&mut sines)[span].copy_from_slice(bytes_of(&sin));
    }
    [cosines, sines]
}

struct Pointing<'a>(&'a [f64], &'a [f64], &'a mut [[f64; 3]]);

impl WithSimd for Pointing<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let angles = self.0.chunks(TOGETHER).zip(self.1.chunks(TOGETHER));
        for ((longitudes, latitudes), vectors) in angles.zip(self.2.chunks_mut(TOGETHER)) {
            let ([cos, sin], [across, z]) = (phasors(simd, longitudes), phasors(simd, latitudes));
            for (at, vector) in vectors.iter_mut().enumerate() {
                *vector = [across[at] * cos[at], across[at] * sin[at], z[at]];
            }
        }
    }
}

/// Fills [direction][3].
#[napi(catch_unwind)]
pub fn unit_vectors(longitudes: &[f64], latitudes: &[f64], vectors: Out<f64>) {
    Arch::new().dispatch(Pointing(longitudes, latitudes, vectors.0.as_chunks_mut().0));
}
