//! Geocentric apparent places in the celestial intermediate system, which the Earth turns under.

use napi::{Error, Result};
use napi_derive::napi;
use sofars::astro::{IauAstrom, ab, apci, refco};
use sofars::eph::{epv00, moon98, plan94};
use sofars::pnp::{bpn2xy, eors, pnm00b, s06};

use super::time_scales::Instant;
use crate::buffers::Out;

type Vector = [f64; 3];

const METRES_PER_AU: f64 = 149_597_870_700.0;
const LIGHT_DAYS_PER_AU: f64 = METRES_PER_AU / 299_792_458.0 / 86_400.0;
/// So far that parallax is below rounding.
const STAR_METRES: f64 = 1e24;
const SUN: i32 = 0;
const MOON: i32 = 3;

fn out_of_range() -> Error {
    Error::from_reason("the date or the body is outside the ephemeris")
}

fn length(p: Vector) -> f64 {
    p.iter().map(|x| x * x).sum::<f64>().sqrt()
}

/// Where a body was when its light left it, as a unit vector and a distance in au.
fn retarded(position: impl Fn(f64) -> Result<Vector>) -> Result<(Vector, f64)> {
    let mut p = position(0.0)?;
    for _ in 0..2 {
        p = position(length(p) * LIGHT_DAYS_PER_AU)?;
    }
    Ok((p.map(|x| x / length(p)), length(p)))
}

/// `bodies` has SOFA's number of each planet, 0 for the Sun, 3 for the Moon, and −1 where `icrs`
/// has a unit vector instead. `places` is [source][3] in metres. Returns the equation of the
/// origins. Nutation is IAU 2000B, which is good to a few milliarcseconds. Starlight is not bent.
#[napi(catch_unwind)]
pub fn intermediate_places(
    utc_jd: f64,
    bodies: &[i32],
    icrs: &[f64],
    places: Out<f64>,
) -> Result<f64> {
    if icrs.len() != 3 * bodies.len() || places.0.len() != icrs.len() {
        return Err(Error::from_reason("expected a 3-vector for each source"));
    }
    let (day, fraction) = Instant::new(utc_jd, 0.0)?.tt;
    let (heliocentric, barycentric) = epv00(day, fraction).ok_or_else(out_of_range)?;
    let earth = heliocentric[0];
    let rotation = pnm00b(day, fraction);
    let (x, y) = bpn2xy(&rotation);
    let s = s06(day, fraction, x, y);
    let mut astrom = IauAstrom::default();
    apci(day, fraction, &barycentric, &earth, x, y, s, &mut astrom);
    let aberrated = |p: Vector| ab(&p, &astrom.v, astrom.em, astrom.bm1);
    let from_earth = |body: i32, delay: f64| -> Result<Vector> {
        let position = match body {
            SUN => [0.0; 3],
            _ => {
                plan94(day, fraction - delay, body)
                    .map_err(|_| out_of_range())?
                    .0[0]
            }
        };
        Ok(std::array::from_fn(|k| position[k] - earth[k]))
    };
    let sources = bodies.iter().zip(icrs.as_chunks::<3>().0);
    for ((&body, &star), place) in sources.zip(places.0.as_chunks_mut::<3>().0) {
        let (p, metres) = match body {
            ..SUN => (aberrated(star), STAR_METRES),
            // The Moon's place is geocentric, so its light time is its aberration too.
            MOON => {
                let (p, au) = retarded(|delay| Ok(moon98(day, fraction - delay)[0]))?;
                (p, au * METRES_PER_AU)
            }
            _ => {
                let (p, au) = retarded(|delay| from_earth(body, delay))?;
                (aberrated(p), au * METRES_PER_AU)
            }
        };
        *place = (astrom.bpn).map(|row| metres * (row[0] * p[0] + row[1] * p[1] + row[2] * p[2]));
    }
    Ok(eors(&rotation, s))
}

/// A and B of Δz = A tan z + B tan³ z, for radio waves.
#[napi]
pub fn refraction_constants(pressure_hpa: f64, temperature_c: f64, humidity: f64) -> Vec<f64> {
    let (a, b) = refco(pressure_hpa, temperature_c, humidity, 1e5);
    vec![a, b]
}
