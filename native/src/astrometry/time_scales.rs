//! From UTC to the scales that the Earth's rotation and orbit are written in.

use napi::{Error, Result};
use napi_derive::napi;
use sofars::cal::jd2cal;
use sofars::erst::era00;
use sofars::pnp::sp00;
use sofars::ts::{dat, taitt, utctai, utcut1};
use sofars::vm::anp;

use super::slow_terms;

/// Two-part Julian dates.
pub struct Instant {
    pub tt: (f64, f64),
    pub ut1: (f64, f64),
}

fn not_a_date(utc_jd: f64) -> Error {
    Error::from_reason(format!("{utc_jd} is not a usable Julian date"))
}

impl Instant {
    pub fn new(utc_jd: f64, ut1_minus_utc: f64) -> Result<Self> {
        if !utc_jd.is_finite() {
            return Err(not_a_date(utc_jd));
        }
        let (day, fraction) = (utc_jd.round(), utc_jd - utc_jd.round());
        let tt = utctai(day, fraction).and_then(|(tai1, tai2)| taitt(tai1, tai2));
        match (tt, utcut1(day, fraction, ut1_minus_utc)) {
            (Ok(tt), Ok(ut1)) => Ok(Instant { tt, ut1 }),
            _ => Err(not_a_date(utc_jd)),
        }
    }
}

/// Apparent sidereal time on the ITRF's prime meridian: ERA − EO + s′.
#[napi(catch_unwind)]
pub fn greenwich_sidereal_time(utc_jd: f64, ut1_minus_utc: f64) -> Result<f64> {
    let Instant { tt, ut1 } = Instant::new(utc_jd, ut1_minus_utc)?;
    let origins = slow_terms::at(tt)?.equation_of_origins;
    Ok(anp(era00(ut1.0, ut1.1) - origins + sp00(tt.0, tt.1)))
}

#[napi(catch_unwind)]
pub fn tai_minus_utc(utc_jd: f64) -> Result<f64> {
    jd2cal(utc_jd, 0.0)
        .and_then(|(year, month, day, fraction)| dat(year, month, day, fraction))
        .map_err(|_| not_a_date(utc_jd))
}
