//! The gridding functions of Taylor, Carilli & Perley (1999), chapter 7, with distances in cells.

use std::f64::consts::{PI, TAU};

use napi_derive::napi;

use super::plan::CHUNK;

#[napi(string_enum = "kebab-case")]
#[derive(Clone, Copy)]
pub enum ClassicShape {
    Pillbox,
    Triangle,
    Sinc,
    Gaussian,
    GaussianSinc,
}

#[napi(object)]
#[derive(Clone, Copy)]
pub struct ClassicKernel {
    pub shape: ClassicShape,
    pub radius: f64,
    pub oversampling: u32,
}

fn sinc(x: f64) -> f64 {
    if x == 0.0 {
        1.0
    } else {
        (PI * x).sin() / (PI * x)
    }
}

impl ClassicKernel {
    /// The nearest cell is in the middle.
    pub fn width(&self) -> usize {
        2 * (self.radius - 0.5).ceil() as usize + 1
    }

    fn at(&self, distance: f64) -> f64 {
        match self.shape {
            _ if distance.abs() > self.radius => 0.0,
            ClassicShape::Pillbox => 1.0,
            ClassicShape::Triangle => 1.0 - distance.abs() / self.radius,
            ClassicShape::Sinc => sinc(distance),
            ClassicShape::Gaussian => (-distance * distance).exp(),
            ClassicShape::GaussianSinc => {
                (-(distance / 2.52).powi(2)).exp() * sinc(distance / 1.55)
            }
        }
    }

    /// The values, which sum to one, when the middle cell is at this distance from the sample.
    fn exact(&self, distance: f64) -> [f32; CHUNK] {
        let mut values = [0.0; CHUNK];
        let first = distance - (self.width() / 2) as f64;
        for (cell, value) in values[..self.width()].iter_mut().enumerate() {
            *value = self.at(first + cell as f64);
        }
        let sum: f64 = values.iter().sum();
        values.map(|value| (value / sum) as f32)
    }
}

pub struct ClassicTaps {
    kernel: ClassicKernel,
    /// At each oversampled distance, from the most negative. It is empty for an exact kernel.
    table: Vec<[f32; CHUNK]>,
}

impl ClassicTaps {
    pub fn new(kernel: ClassicKernel) -> Self {
        let (steps, reach) = (
            f64::from(kernel.oversampling),
            kernel.oversampling as i32 / 2,
        );
        let distances = (-reach..=reach).map(|step| f64::from(step) / steps);
        let table = match kernel.oversampling {
            0 => Vec::new(),
            _ => distances.map(|distance| kernel.exact(distance)).collect(),
        };
        Self { kernel, table }
    }

    pub fn at(&self, t: f32) -> [f32; CHUNK] {
        // A triangle of radius ½ is zero on both sides of a sample halfway between cells.
        let distance = f64::from(t).clamp(-1.0 + 1e-9, 1.0 - 1e-9) / 2.0;
        if self.table.is_empty() {
            return self.kernel.exact(distance);
        }
        let step = (distance * f64::from(self.kernel.oversampling)).round();
        self.table[(step + (self.table.len() / 2) as f64) as usize]
    }

    /// As `Kernel::corrections`, for the kernel as it is applied: normalised, and perhaps stepped.
    pub fn corrections(&self, frequencies: &mut [f64]) {
        let steps = 2 * self.kernel.oversampling.max(1) as usize;
        let nodes = 128usize.next_multiple_of(steps);
        let width = self.kernel.width();
        let mut samples = Vec::new();
        for node in 0..nodes {
            let distance = (node as f64 + 0.5) / nodes as f64 - 0.5;
            let values = self.at(2.0 * distance as f32);
            let first = distance - (width / 2) as f64;
            samples.extend((0..width).map(|cell| (first + cell as f64, f64::from(values[cell]))));
        }
        for frequency in frequencies {
            let terms = samples
                .iter()
                .map(|(distance, value)| value * (TAU * *frequency * distance).cos());
            *frequency = nodes as f64 / terms.sum::<f64>();
        }
    }
}
