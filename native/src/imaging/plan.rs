//! The shape of the grid, and where a sample falls on it.

use napi_derive::napi;

use super::classic::ClassicKernel;
use crate::nufft::kernel::Kernel;

/// Of the exponential of a semicircle along u and v: one vector of complex numbers.
pub const WIDTH: usize = 8;

/// The grid is worked on in bands of this many lines of constant u, and moved in chunks of this
/// many cells. No kernel is wider.
pub const CHUNK: usize = 16;

/// A tile's cells across its band, and along it.
pub const TILE: [usize; 2] = [CHUNK, 2 * CHUNK];

pub type Cell = [f32; 2];
pub type Chunk = [Cell; CHUNK];

#[napi(object)]
pub struct GridPlan {
    pub size: u32,
    pub cell: f64,
    pub length: u32,
    pub classic: Option<ClassicKernel>,
    pub w_width: u32,
    pub w_upsampling: f64,
    pub w_first: f64,
    pub w_step: f64,
    pub plane_count: u32,
    pub n_shift: f64,
}

/// Adding this leaves the nearest whole number in the low bits, in a way that vectorises.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// The first cell under a kernel, and the t at which to take its polynomials.
#[inline(always)]
pub fn split(position: f64) -> (i32, f32) {
    let rounded = position + ROUNDER;
    let offset = 2.0 * (rounded - ROUNDER - position);
    (rounded.to_bits() as i32, offset as f32)
}

/// A row's position along u, v and w is slope × frequency + intercept, in cells.
#[derive(Clone, Copy)]
pub struct Axes {
    scales: [f64; 3],
    pub intercepts: [f64; 3],
}

impl Axes {
    #[inline(always)]
    pub fn slopes(&self, uvw: [f64; 3]) -> [f64; 3] {
        [0, 1, 2].map(|axis| self.scales[axis] * uvw[axis])
    }
}

impl GridPlan {
    pub fn width(&self) -> usize {
        self.classic.as_ref().map_or(WIDTH, ClassicKernel::width)
    }

    pub fn uv_kernel(&self) -> Kernel {
        Kernel::new(WIDTH, f64::from(self.length) / f64::from(self.size))
    }

    pub fn w_kernel(&self) -> Option<Kernel> {
        (self.w_width > 1).then(|| Kernel::new(self.w_width as usize, self.w_upsampling))
    }

    /// The rows of the image at this distance from the middle one.
    pub fn rows_at(&self, offset: usize) -> impl Iterator<Item = usize> + use<> {
        let (size, half) = (self.size as usize, self.size as usize / 2);
        let above = (offset > 0 && half + offset < size).then_some(half + offset);
        std::iter::once(half - offset).chain(above)
    }

    /// In an FFT's length.
    pub fn chunks(&self) -> usize {
        self.length as usize / CHUNK
    }

    /// The chunks before the one that starts at u = 0 or v = 0.
    fn margin(&self) -> usize {
        self.chunks() / 2 + 2
    }

    /// Where a chunk of the grid, which has margins, lies in an FFT, which wraps around.
    pub fn wrapped(&self, chunk: usize) -> usize {
        (chunk + 3 * self.chunks() - self.margin()) % self.chunks()
    }

    /// The bands, and the tiles in each.
    pub fn tile_counts(&self) -> [usize; 2] {
        TILE.map(|cells| (2 * self.margin() * CHUNK).div_ceil(cells))
    }

    /// Columns count towards the west, and so against u.
    pub fn axes(&self) -> Axes {
        let scale = self.cell * f64::from(self.length);
        let middle = (self.margin() * CHUNK) as f64 - (self.width() as f64 - 1.0) / 2.0;
        let w_scale = if self.w_width > 1 {
            1.0 / self.w_step
        } else {
            0.0
        };
        let w_start = -self.w_first * w_scale - (f64::from(self.w_width) - 1.0) / 2.0;
        Axes {
            scales: [-scale, scale, w_scale],
            intercepts: [middle, middle, w_start],
        }
    }
}
