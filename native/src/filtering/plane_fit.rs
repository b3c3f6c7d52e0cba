//! The least-squares fit of Aᵀ X B to a complex plane with any pattern of flags.
//!
//! Each row is first reduced to its own normal equations in B. Conjugate gradients then find X,
//! preconditioned by the separable flags that are most like the real ones.

use napi::Result;
use napi_derive::napi;

use super::least_squares::{Cholesky, Design, add_scaled, dot};
use super::require;
use crate::buffers::Out;

const RIDGE: f64 = 1e-10;
const PRECONDITIONER_RIDGE: f64 = 1e-8;
const MOST_ITERATIONS: usize = 500;
/// Of the preconditioned residual, against its first value: where to stop, and what is enough.
const TOLERANCE: f64 = 1e-10;
const ACCEPTABLE: f64 = 1e-6;

/// Unknowns are laid out as [term of A][real, imaginary][term of B].
struct Equations<'a> {
    down: &'a [f64],
    across_terms: usize,
    grams: Vec<Vec<f64>>,
    gram_of_row: Vec<usize>,
}

impl Equations<'_> {
    #[inline(always)]
    fn gather(&self, unknowns: &[f64], row: usize, out: &mut [f64]) {
        out.fill(0.0);
        for (term, values) in unknowns.chunks(out.len()).enumerate() {
            add_scaled(out, self.down[term * self.gram_of_row.len() + row], values);
        }
    }

    #[inline(always)]
    fn scatter(&self, values: &[f64], row: usize, sums: &mut [f64]) {
        for (term, sum) in sums.chunks_mut(values.len()).enumerate() {
            add_scaled(sum, self.down[term * self.gram_of_row.len() + row], values);
        }
    }

    #[inline(always)]
    fn apply(&self, unknowns: &[f64]) -> Vec<f64> {
        let terms = self.across_terms;
        let mut sums: Vec<f64> = unknowns.iter().map(|value| RIDGE * value).collect();
        let (mut own, mut weighted) = (vec![0.0; 2 * terms], vec![0.0; 2 * terms]);
        for (row, &gram) in self.gram_of_row.iter().enumerate() {
            self.gather(unknowns, row, &mut own);
            for (term, line) in self.grams[gram].chunks(terms).enumerate() {
                weighted[term] = dot(line, &own[..terms]);
                weighted[terms + term] = dot(line, &own[terms..]);
            }
            self.scatter(&weighted, row, &mut sums);
        }
        sums
    }
}

struct Preconditioner {
    down: Cholesky,
    across: Cholesky,
    across_terms: usize,
}

impl Preconditioner {
    fn new(flags: &[u8], width: usize, down: &[f64], across: &[f64]) -> Self {
        let height = flags.len() / width;
        let (mut rows, mut columns) = (vec![0.0; height], vec![0.0; width]);
        for (row, flags) in flags.chunks(width).enumerate() {
            for column in (0..width).filter(|&column| flags[column] == 0) {
                rows[row] += 1.0 / width as f64;
                columns[column] += 1.0 / height as f64;
            }
        }
        let factor = |basis, weights: Vec<f64>| {
            let mut design = Design::new(basis, weights.len());
            design.set_weights(weights);
            Cholesky::new(&design.gram, design.terms, PRECONDITIONER_RIDGE)
        };
        Self {
            down: factor(down, rows),
            across: factor(across, columns),
            across_terms: across.len() / width,
        }
    }

    fn apply(&self, residual: &[f64]) -> Vec<f64> {
        let mut solved = residual.to_vec();
        for line in solved.chunks_mut(self.across_terms) {
            self.across.solve(line);
        }
        let stride = 2 * self.across_terms;
        for first in 0..stride {
            let mut column: Vec<f64> = solved[first..].iter().step_by(stride).copied().collect();
            self.down.solve(&mut column);
            for (place, value) in solved[first..].iter_mut().step_by(stride).zip(column) {
                *place = value;
            }
        }
        solved
    }
}

#[inline(always)]
fn conjugate_gradients(
    equations: &Equations,
    preconditioner: &Preconditioner,
    mut residual: Vec<f64>,
) -> (Vec<f64>, bool) {
    let mut unknowns = vec![0.0; residual.len()];
    let mut direction = preconditioner.apply(&residual);
    let first = dot(&residual, &direction);
    let mut size = first;
    for _ in 0..MOST_ITERATIONS {
        if size <= TOLERANCE.powi(2) * first || !size.is_finite() {
            break;
        }
        let image = equations.apply(&direction);
        let step = size / dot(&direction, &image);
        add_scaled(&mut unknowns, step, &direction);
        add_scaled(&mut residual, -step, &image);
        let mut next = preconditioner.apply(&residual);
        let last = std::mem::replace(&mut size, dot(&residual, &next));
        add_scaled(&mut next, size / last, &direction);
        direction = next;
    }
    (
        unknowns,
        size.is_finite() && size <= ACCEPTABLE.powi(2) * first,
    )
}

/// Replaces a [row][column] plane by its fit, and says whether the solution converged.
#[napi(catch_unwind)]
pub fn fit_plane(
    mut values: Out<f64>,
    flags: &[u8],
    down: &[f64],
    across: &[f64],
    width: u32,
) -> Result<bool> {
    let width = width as usize;
    require(!flags.is_empty() && values.len() == 2 * flags.len())?;
    require(flags.len().is_multiple_of(width) && across.len().is_multiple_of(width))?;
    let height = flags.len() / width;
    require(!across.is_empty() && !down.is_empty() && down.len().is_multiple_of(height))?;
    Ok(pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            let mut design = Design::new(across, width);
            let mut equations = Equations {
                down,
                across_terms: design.terms,
                grams: vec![design.gram.clone()],
                gram_of_row: vec![0; height],
            };
            let mut own = vec![0.0; 2 * design.terms];
            let mut right = vec![0.0; down.len() / height * own.len()];
            for (row, (series, flags)) in values
                .chunks(2 * width)
                .zip(flags.chunks(width))
                .enumerate()
            {
                if design.set_flags(flags) {
                    equations.grams.push(design.gram.clone());
                }
                equations.gram_of_row[row] = equations.grams.len() - 1;
                design.project(series, &mut own);
                equations.scatter(&own, row, &mut right);
            }
            let preconditioner = Preconditioner::new(flags, width, down, across);
            let (unknowns, converged) = conjugate_gradients(&equations, &preconditioner, right);
            for (row, series) in values.chunks_mut(2 * width).enumerate() {
                equations.gather(&unknowns, row, &mut own);
                design.expand(&own, series);
            }
            converged
        },
    ))
}
