//! Precession, nutation and the Earth's orbit. Their series cost thousands of sines, and have no
//! period under days, so they are evaluated every six hours and interpolated over six nodes.
//! The nodes are fixed in TT, so a result does not depend on which times were asked before it.

use std::cell::RefCell;
use std::collections::HashMap;

use napi::{Error, Result};
use sofars::eph::epv00;
use sofars::pnp::{bpn2xy, eors, pnm06a, s06};

const J2000: f64 = 2_451_545.0;
const NODE_SPACING_DAYS: f64 = 0.25;
const STENCIL: [i64; 6] = [-2, -1, 0, 1, 2, 3];
const CACHED_NODES: usize = 4096;

/// X, Y, s, the equation of the origins, then the Earth's three vectors.
type Terms = [f64; 13];

pub struct SlowTerms {
    pub pole_x: f64,
    pub pole_y: f64,
    pub cio_locator: f64,
    pub equation_of_origins: f64,
    /// Position and velocity, in au and au a day.
    pub barycentric: [[f64; 3]; 2],
    pub heliocentric: [f64; 3],
}

thread_local! {
    static NODES: RefCell<HashMap<i64, Terms>> = RefCell::default();
}

fn evaluate(days: f64) -> Result<Terms> {
    let (heliocentric, barycentric) = epv00(J2000, days)
        .ok_or_else(|| Error::from_reason("the date is outside the years 1900 to 2100"))?;
    let rotation = pnm06a(J2000, days);
    let (x, y) = bpn2xy(&rotation);
    let s = s06(J2000, days, x, y);
    let mut terms = [0.0; 13];
    terms[..4].copy_from_slice(&[x, y, s, eors(&rotation, s)]);
    terms[4..10].copy_from_slice(barycentric.as_flattened());
    terms[10..].copy_from_slice(&heliocentric[0]);
    Ok(terms)
}

fn node(index: i64) -> Result<Terms> {
    NODES.with_borrow_mut(|nodes| {
        if let Some(terms) = nodes.get(&index) {
            return Ok(*terms);
        }
        if nodes.len() >= CACHED_NODES {
            nodes.clear();
        }
        let terms = evaluate(index as f64 * NODE_SPACING_DAYS)?;
        nodes.insert(index, terms);
        Ok(terms)
    })
}

fn interpolate(days: f64) -> Result<Terms> {
    let position = days / NODE_SPACING_DAYS;
    let fraction = position - position.floor();
    let mut sum = [0.0; 13];
    for offset in STENCIL {
        let weight: f64 = STENCIL
            .iter()
            .filter(|&&other| other != offset)
            .map(|&other| (fraction - other as f64) / (offset - other) as f64)
            .product();
        for (total, term) in sum.iter_mut().zip(node(position.floor() as i64 + offset)?) {
            *total += weight * term;
        }
    }
    Ok(sum)
}

pub fn at(tt: (f64, f64)) -> Result<SlowTerms> {
    let t = interpolate((tt.0 - J2000) + tt.1)?;
    Ok(SlowTerms {
        pole_x: t[0],
        pole_y: t[1],
        cio_locator: t[2],
        equation_of_origins: t[3],
        barycentric: [[t[4], t[5], t[6]], [t[7], t[8], t[9]]],
        heliocentric: [t[10], t[11], t[12]],
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn interpolation_follows_the_full_series() {
        for step in 0..200 {
            let days = -9000.0 + 97.137 * f64::from(step);
            let (exact, interpolated) = (evaluate(days).unwrap(), interpolate(days).unwrap());
            for angle in 0..4 {
                assert!((exact[angle] - interpolated[angle]).abs() < 1e-13);
            }
            for vector in 4..13 {
                assert!((exact[vector] - interpolated[vector]).abs() < 1e-11);
            }
        }
    }
}
