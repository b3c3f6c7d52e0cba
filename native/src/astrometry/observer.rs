//! ICRS directions as seen from a site, without refraction: SOFA's `atco13` in vector form.

use napi::{Error, Result};
use napi_derive::napi;
use sofars::astro::{IauAstrom, apco, aticq};
use sofars::erst::era00;
use sofars::pnp::sp00;
use sofars::vm::{c2s, rx, ry, rz, s2c};

use super::slow_terms;
use super::time_scales::Instant;
use crate::buffers::Out;

pub type Matrix = [[f64; 3]; 3];

#[napi(object)]
pub struct Observer {
    pub utc_jd: f64,
    pub ut1_minus_utc: f64,
    pub pole_x: f64,
    pub pole_y: f64,
    pub longitude: f64,
    pub latitude: f64,
    pub height: f64,
}

impl Observer {
    pub fn parameters(&self) -> Result<IauAstrom> {
        let Instant { tt, ut1 } = Instant::new(self.utc_jd, self.ut1_minus_utc)?;
        let slow = slow_terms::at(tt)?;
        let mut astrom = IauAstrom::default();
        apco(
            tt.0,
            tt.1,
            &slow.barycentric,
            &slow.heliocentric,
            slow.pole_x,
            slow.pole_y,
            slow.cio_locator,
            era00(ut1.0, ut1.1),
            self.longitude,
            self.latitude,
            self.height,
            self.pole_x,
            self.pole_y,
            sp00(tt.0, tt.1),
            0.0,
            0.0,
            &mut astrom,
        );
        Ok(astrom)
    }
}

/// Continues a rotation into CIRS through the Earth's spin and polar motion to east, north, up.
pub fn on_to_horizon(mut rotation: Matrix, astrom: &IauAstrom) -> Matrix {
    rz(astrom.eral, &mut rotation);
    ry(-astrom.xpl, &mut rotation);
    rx(-astrom.ypl, &mut rotation);
    let [meridian, east, pole] = rotation;
    let north = std::array::from_fn(|k| astrom.cphi * pole[k] - astrom.sphi * meridian[k]);
    let up = std::array::from_fn(|k| astrom.cphi * meridian[k] + astrom.sphi * pole[k]);
    [east, north, up]
}

fn map_vectors(
    from: &[f64],
    to: &mut [f64],
    mut map: impl FnMut([f64; 3]) -> [f64; 3],
) -> Result<()> {
    if from.len() != to.len() || !from.len().is_multiple_of(3) {
        return Err(Error::from_reason("expected two equal lists of 3-vectors"));
    }
    for (source, target) in from
        .as_chunks::<3>()
        .0
        .iter()
        .zip(to.as_chunks_mut::<3>().0)
    {
        *target = map(*source);
    }
    Ok(())
}

#[napi(catch_unwind)]
pub fn horizon_to_icrs(observer: Observer, east_north_up: &[f64], icrs: Out<f64>) -> Result<()> {
    let mut astrom = observer.parameters()?;
    let identity = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let [east, north, up] = on_to_horizon(identity, &astrom);
    map_vectors(east_north_up, icrs.0, |[e, n, u]| {
        let (ra, dec) = c2s(&std::array::from_fn(|k| {
            e * east[k] + n * north[k] + u * up[k]
        }));
        let (ra, dec) = aticq(ra, dec, &mut astrom);
        s2c(ra, dec)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astrometry::apparent::icrs_to_horizon;
    use sofars::astro::{apco13, atciq, atioq};

    fn mwa() -> Observer {
        Observer {
            utc_jd: 2_460_000.37,
            ut1_minus_utc: -0.015,
            pole_x: -2e-7,
            pole_y: 1.5e-6,
            longitude: 2.036,
            latitude: -0.466,
            height: 377.8,
        }
    }

    #[test]
    fn vector_form_matches_sofa_angles() {
        let o = mwa();
        let (mut astrom, mut origins) = (IauAstrom::default(), 0.0);
        let (day, fraction) = (2_460_000.0, o.utc_jd - 2_460_000.0);
        apco13(
            day,
            fraction,
            o.ut1_minus_utc,
            o.longitude,
            o.latitude,
            o.height,
            o.pole_x,
            o.pole_y,
            0.0,
            0.0,
            0.0,
            1.0,
            &mut astrom,
            &mut origins,
        )
        .unwrap();
        for step in 0..50 {
            let (ra, dec) = (0.37 * f64::from(step), (1.1 * f64::from(step)).sin() * 1.5);
            let (cirs_ra, cirs_dec) = atciq(ra, dec, 0.0, 0.0, 0.0, 0.0, &mut astrom);
            let (azimuth, zenith_angle, ..) = atioq(cirs_ra, cirs_dec, &astrom);
            let expected = [
                azimuth.sin() * zenith_angle.sin(),
                azimuth.cos() * zenith_angle.sin(),
                zenith_angle.cos(),
            ];
            let (mut found, mut back) = ([0.0; 3], [0.0; 3]);
            icrs_to_horizon(mwa(), &s2c(ra, dec), Out(&mut found)).unwrap();
            horizon_to_icrs(mwa(), &found, Out(&mut back)).unwrap();
            for axis in 0..3 {
                assert!((found[axis] - expected[axis]).abs() < 1e-12);
                assert!((back[axis] - s2c(ra, dec)[axis]).abs() < 1e-11);
            }
        }
    }
}
