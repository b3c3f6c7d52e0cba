//! The transform as JavaScript sees it. Its steps are separate calls, so that a job can be
//! cancelled between them.

use napi::{Error, Result};
use napi_derive::napi;

use super::kernel::WIDEST;
use super::transform::{NufftShape, Steps, Transform};
use crate::buffers::Out;

#[napi]
pub struct Nufft {
    steps: Option<Box<dyn Steps>>,
}

fn boxed(steps: impl Steps + 'static) -> Box<dyn Steps> {
    Box::new(steps)
}

#[napi]
impl Nufft {
    #[napi(constructor, catch_unwind)]
    pub fn new(shape: NufftShape, points: &[f64], targets: &[f64]) -> Result<Self> {
        let (points, targets) = (points.as_chunks().0, targets.as_chunks().0);
        let steps = if shape.width as usize > WIDEST {
            None
        } else if shape.is_double {
            Transform::<f64>::new(&shape, points, targets).map(boxed)
        } else {
            Transform::<f32>::new(&shape, points, targets).map(boxed)
        };
        match steps {
            Some(_) => Ok(Self { steps }),
            None => Err(Error::from_reason(
                "the points of a NUFFT do not fit its grid",
            )),
        }
    }

    fn steps(&mut self) -> &mut dyn Steps {
        self.steps
            .as_deref_mut()
            .expect("a NUFFT that is not released")
    }

    #[napi(catch_unwind)]
    pub fn clear_rows(&mut self, start: u32, end: u32) {
        self.steps().clear_rows(start as usize..end as usize);
    }

    #[napi(catch_unwind)]
    pub fn spread(&mut self, weights: &[f64]) {
        self.steps().spread(weights.as_chunks().0);
    }

    #[napi(catch_unwind)]
    pub fn transform_rows(&mut self, start: u32, end: u32) {
        self.steps().transform_rows(start as usize..end as usize);
    }

    #[napi(catch_unwind)]
    pub fn transform_columns(&mut self, start: u32, end: u32) {
        self.steps().transform_columns(start as usize..end as usize);
    }

    #[napi(catch_unwind)]
    pub fn read(&mut self, values: Out<f64>) {
        self.steps().read(values.0.as_chunks_mut().0);
    }

    #[napi]
    pub fn release(&mut self) {
        self.steps = None;
    }
}
