//! The direct sum as JavaScript sees it. `native/simulation.ts` gives the arrays' axes.

use napi::{Error, Result};
use napi_derive::napi;
use pulp::Arch;

use super::direct::{Response, Slice, Workspace};
use crate::buffers::Out;

enum Precision {
    Single(Workspace<f32>),
    Double(Workspace<f64>),
}

#[napi]
pub struct DirectSum {
    workspace: Precision,
    antenna_count: usize,
    pair_count: usize,
}

fn require(holds: bool) -> Result<()> {
    holds
        .then_some(())
        .ok_or_else(|| Error::from_reason("the arrays of the direct sum do not fit one another"))
}

fn all_below(indices: &[i32], limit: usize) -> bool {
    indices.iter().all(|&index| (index as usize) < limit)
}

#[napi]
impl DirectSum {
    #[napi(constructor)]
    pub fn new(positions: &[f64], pairs: &[i32], is_double: bool) -> Result<Self> {
        let positions = positions.as_chunks().0.to_vec();
        require(all_below(pairs, positions.len()))?;
        let pairs: Vec<_> = pairs
            .as_chunks()
            .0
            .iter()
            .map(|pair| pair.map(|antenna| antenna as usize))
            .collect();
        Ok(Self {
            antenna_count: positions.len(),
            pair_count: pairs.len(),
            workspace: if is_double {
                Precision::Double(Workspace::new(positions, pairs))
            } else {
                Precision::Single(Workspace::new(positions, pairs))
            },
        })
    }

    #[napi]
    pub fn release(&mut self) {
        self.workspace = Precision::Single(Workspace::default());
    }

    fn run(&mut self, directions: &[f64], wavelength: f64, response: Response, sums: &mut [f64]) {
        let directions = directions.as_chunks().0;
        match &mut self.workspace {
            Precision::Single(workspace) => Arch::new().dispatch(Slice {
                workspace,
                directions,
                wavelength,
                response,
                sums,
            }),
            Precision::Double(workspace) => Arch::new().dispatch(Slice {
                workspace,
                directions,
                wavelength,
                response,
                sums,
            }),
        }
    }

    #[napi(catch_unwind)]
    pub fn weighted(
        &mut self,
        directions: &[f64],
        wavelength: f64,
        weights: &[f64],
        weight_count: u32,
        sums: Out<f64>,
    ) -> Result<()> {
        let count = weight_count as usize;
        require(matches!(count, 1 | 3 | 4) && 3 * weights.len() == count * directions.len())?;
        require(sums.len() >= 2 * count * self.pair_count)?;
        self.run(
            directions,
            wavelength,
            Response::Weights {
                values: weights,
                count,
            },
            sums.0,
        );
        Ok(())
    }

    #[napi(catch_unwind)]
    pub fn with_jones(
        &mut self,
        directions: &[f64],
        wavelength: f64,
        beam_of_antenna: &[i32],
        left: &[f64],
        right: &[f64],
        sums: Out<f64>,
    ) -> Result<()> {
        let beam_count = (3 * left.len())
            .checked_div(8 * directions.len())
            .unwrap_or(usize::MAX);
        require(
            beam_of_antenna.len() == self.antenna_count && all_below(beam_of_antenna, beam_count),
        )?;
        require(left.len() == right.len() && sums.len() >= 8 * self.pair_count)?;
        self.run(
            directions,
            wavelength,
            Response::Jones {
                beam_of_antenna,
                left,
                right,
            },
            sums.0,
        );
        Ok(())
    }
}
