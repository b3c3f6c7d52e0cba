//! The batch as JavaScript sees it. Its steps are separate calls, so that a job can be cancelled
//! between them.

use napi::{Error, Result};
use napi_derive::napi;

use super::transform::{Batch, Given, Step, Steps};
use crate::buffers::Out;
use crate::nufft::kernel::WIDEST;
use crate::nufft::transform::NufftShape;

#[napi]
pub struct NufftBatch {
    steps: Option<Box<dyn Steps>>,
}

#[napi]
impl NufftBatch {
    #[napi(constructor, catch_unwind)]
    pub fn new(
        shape: NufftShape,
        points: &[f64],
        targets: &[f64],
        weights: &[f64],
        depths: &[f64],
    ) -> Result<Self> {
        let (points, targets) = (points.as_chunks().0, targets.as_chunks().0);
        let count = weights.len() / points.len().max(1);
        let given = Given {
            points,
            weights,
            count,
            depths,
        };
        let steps: Option<Box<dyn Steps>> = if shape.width as usize > WIDEST {
            None
        } else if shape.is_double {
            Batch::<f64>::new(&shape, &given, targets).map(|batch| Box::new(batch) as _)
        } else {
            Batch::<f32>::new(&shape, &given, targets).map(|batch| Box::new(batch) as _)
        };
        let misfit = || Error::from_reason("the points of a batch do not fit its grid");
        Ok(Self {
            steps: Some(steps.ok_or_else(misfit)?),
        })
    }

    fn steps(&mut self) -> &mut dyn Steps {
        self.steps
            .as_deref_mut()
            .expect("a batch that is not released")
    }

    #[napi(catch_unwind)]
    pub fn counts(&mut self) -> Vec<u32> {
        self.steps().counts().map(|count| count as u32).to_vec()
    }

    #[napi(catch_unwind)]
    pub fn choose(&mut self, lanes: &[f64]) {
        self.steps().take(Step::Choose(lanes.as_chunks().0));
    }

    #[napi(catch_unwind)]
    pub fn spread(&mut self, start: u32, end: u32) {
        self.steps()
            .take(Step::Spread(start as usize..end as usize));
    }

    #[napi(catch_unwind)]
    pub fn read(&mut self, start: u32, end: u32, values: Out<f64>) {
        let values = bytemuck::cast_slice_mut(values.0);
        self.steps()
            .take(Step::Read(start as usize..end as usize, values));
    }

    #[napi]
    pub fn release(&mut self) {
        self.steps = None;
    }
}
