//! The Sun's place, from SOFA's ephemeris of the Earth.

use napi::Result;
use napi_derive::napi;

use crate::astrometry::observer::Observer;

/// The ICRS unit vector from the observer to the Sun's centre, before aberration.
#[napi(catch_unwind)]
pub fn sun_direction(observer: Observer) -> Result<[f64; 3]> {
    Ok(observer.parameters()?.eh.map(|component| -component))
}
