//! Catalogue places: from a reference frame to the ICRS and back, and the motion of a star.

use napi::{Error, Result};
use napi_derive::napi;
use sofars::astro::{IauAstrom, apcg, atciqz, aticq, pmpx};
use sofars::cal::{epb, epb2jd, epj2jd};
use sofars::coords::{g2icrs, icrs2g};
use sofars::pnp::{bp06, pmat76};
use sofars::star::{fk5hip, fk45z, fk54z};
use sofars::vm::{anp, c2s, s2c};

use super::observer::Observer;
use super::slow_terms;
use super::time_scales::Instant;

type Matrix = [[f64; 3]; 3];
type Angles = (f64, f64);

fn rotate(matrix: &Matrix, (longitude, latitude): Angles) -> Angles {
    let p = s2c(longitude, latitude);
    c2s(&matrix.map(|row| row[0] * p[0] + row[1] * p[1] + row[2] * p[2]))
}

fn rotate_back(matrix: &Matrix, angles: Angles) -> Angles {
    rotate(&std::array::from_fn(|k| matrix.map(|row| row[k])), angles)
}

/// IAU 2006, from J2000 to a Julian epoch.
fn fk5_precession(epoch: f64) -> Matrix {
    let (day, fraction) = epj2jd(epoch);
    bp06(day, fraction).1
}

/// Between Besselian epochs. SOFA lacks Newcomb's precession, and that of 1976 differs from it by
/// about 1″ for each century between the two.
fn precess_fk4(angles: Angles, from: f64, to: f64) -> Angles {
    let from_j2000 = |epoch| {
        let (day, fraction) = epb2jd(epoch);
        pmat76(day, fraction)
    };
    rotate(&from_j2000(to), rotate_back(&from_j2000(from), angles))
}

fn geocentre(utc_jd: f64) -> Result<IauAstrom> {
    let tt = Instant::new(utc_jd, 0.0)?.tt;
    let slow = slow_terms::at(tt)?;
    let mut astrom = IauAstrom::default();
    apcg(
        tt.0,
        tt.1,
        &slow.barycentric,
        &slow.heliocentric,
        &mut astrom,
    );
    Ok(astrom)
}

fn unknown_frame(frame: &str) -> Error {
    Error::from_reason(format!("{frame} is not a known frame"))
}

/// `equinox` is in Julian years for FK5 and Besselian for FK4. The object is at rest in the ICRS.
#[napi(catch_unwind)]
pub fn frame_to_icrs(
    frame: String,
    equinox: f64,
    utc_jd: f64,
    longitude: f64,
    latitude: f64,
) -> Result<Vec<f64>> {
    let given = (longitude, latitude);
    let (ra, dec) = match frame.as_str() {
        "icrs" => given,
        "fk5" => rotate(&fk5hip().0, rotate_back(&fk5_precession(equinox), given)),
        "fk4" => {
            let (ra, dec) = precess_fk4(given, equinox, 1950.0);
            rotate(&fk5hip().0, fk45z(ra, dec, epb(utc_jd, 0.0)))
        }
        "galactic" => g2icrs(longitude, latitude),
        "gcrs" => aticq(longitude, latitude, &mut geocentre(utc_jd)?),
        _ => return Err(unknown_frame(&frame)),
    };
    Ok(vec![anp(ra), dec])
}

#[napi(catch_unwind)]
pub fn icrs_to_frame(
    frame: String,
    equinox: f64,
    utc_jd: f64,
    ra: f64,
    dec: f64,
) -> Result<Vec<f64>> {
    let given = (ra, dec);
    let (longitude, latitude) = match frame.as_str() {
        "icrs" => given,
        "fk5" => rotate(&fk5_precession(equinox), rotate_back(&fk5hip().0, given)),
        "fk4" => {
            let (ra, dec) = rotate_back(&fk5hip().0, given);
            let (ra, dec, ..) = fk54z(ra, dec, epb(utc_jd, 0.0));
            precess_fk4((ra, dec), 1950.0, equinox)
        }
        "galactic" => icrs2g(ra, dec),
        "gcrs" => atciqz(ra, dec, &mut geocentre(utc_jd)?),
        _ => return Err(unknown_frame(&frame)),
    };
    Ok(vec![anp(longitude), latitude])
}

/// An ICRS place at J2000. Rates are in radians a year, that of RA without cos(dec).
#[napi(object)]
pub struct Star {
    pub ra: f64,
    pub dec: f64,
    pub ra_rate: f64,
    pub dec_rate: f64,
    pub parallax_arcsec: f64,
    pub radial_velocity_km_per_second: f64,
}

/// The ICRS unit vector from the observer, after proper motion and parallax.
#[napi(catch_unwind)]
pub fn star_direction(observer: Observer, star: Star) -> Result<Vec<f64>> {
    let astrom = observer.parameters()?;
    let direction = pmpx(
        star.ra,
        star.dec,
        star.ra_rate,
        star.dec_rate,
        star.parallax_arcsec,
        star.radial_velocity_km_per_second,
        astrom.pmt,
        astrom.eb,
    );
    Ok(direction.to_vec())
}
