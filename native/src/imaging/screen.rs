//! The w term on the sky.

use pulp::Scalar;

use super::plan::{Cell, GridPlan, split};
use crate::simulation::panel::unit_phasor;

/// exp(iπt) for |t| ≤ 1. The compiler vectorises the loops around it.
#[inline(always)]
pub fn half_turns(t: f32) -> Cell {
    unit_phasor::<f32, _>(Scalar::new(), 0.5 * t).into()
}

/// 1 − n at these numbers of pixels from the centre. Beyond the horizon it stays at 1.
#[inline(always)]
pub fn depth(cell: f64, column: usize, row: usize) -> f64 {
    let (l, m) = (
        f64::from(column as i32) * cell,
        f64::from(row as i32) * cell,
    );
    let square = l * l + m * m;
    1.0 - if square < 1.0 { 1.0 - square } else { 0.0 }.sqrt()
}

/// exp(−2πi w (n − 1)) along the rows at ±`offset` from the middle one.
#[inline(always)]
pub fn fill_screen(plan: &GridPlan, w: f64, offset: usize, screen: &mut [Cell]) {
    let (east, rest) = screen.split_at_mut(plan.size as usize / 2);
    for (column, phasor) in rest.iter_mut().enumerate() {
        *phasor = half_turns(split(-w * depth(plan.cell, column, offset)).1);
    }
    for (mirrored, phasor) in east.iter_mut().rev().zip(&rest[1..]) {
        *mirrored = *phasor;
    }
}
