//! Positions on the WGS84 ellipsoid.

use napi::{Error, Result};
use napi_derive::napi;
use sofars::coords::{gc2gd, gd2gc};

const WGS84: i32 = 1;

fn off_the_ellipsoid(_status: i32) -> Error {
    Error::from_reason("the position has no place on the WGS84 ellipsoid")
}

#[napi]
pub fn geodetic_to_itrf(longitude: f64, latitude: f64, height: f64) -> Result<Vec<f64>> {
    let xyz = gd2gc(WGS84, longitude, latitude, height).map_err(off_the_ellipsoid)?;
    Ok(xyz.to_vec())
}

/// Returns longitude, latitude and height.
#[napi]
pub fn itrf_to_geodetic(x: f64, y: f64, z: f64) -> Result<Vec<f64>> {
    let (longitude, latitude, height) = gc2gd(WGS84, [x, y, z]).map_err(off_the_ellipsoid)?;
    Ok(vec![longitude, latitude, height])
}
