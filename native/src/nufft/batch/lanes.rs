//! The unit of all arithmetic: a cell on each of two neighbouring lines of the grid.

use std::array::from_fn;

use bytemuck::{bytes_of, cast_slice, cast_slice_mut, pod_read_unaligned};
use pulp::Simd;

use crate::nufft::kernel::WIDEST;
use crate::nufft::rows::{Taps, plus_product};
use crate::simulation::real::Real;

/// The weights in a cell.
pub const BATCH: usize = 8;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes<T>([T; 2 * BATCH]);

/// Real parts, then imaginary.
pub type Complex<T> = [Lanes<T>; 2];

impl<T: Real> Lanes<T> {
    #[inline(always)]
    pub fn of(cells: [[T; BATCH]; 2]) -> Self {
        Self(pod_read_unaligned(cast_slice(cells.as_flattened())))
    }

    #[inline(always)]
    pub fn cell(&self, line: usize) -> [T; BATCH] {
        from_fn(|at| self.0[BATCH * line + at])
    }

    /// self + ab
    #[inline(always)]
    pub fn plus_product<S: Simd>(self, simd: S, a: Self, b: Self) -> Self {
        Self(plus_product(simd, self.0, &a.0, &b.0))
    }

    #[inline(always)]
    pub fn plus_scaled<S: Simd>(self, simd: S, other: Self, factor: T) -> Self {
        self.plus_product(simd, other, Self([factor; 2 * BATCH]))
    }

    #[inline(always)]
    pub fn scaled<S: Simd>(self, simd: S, factor: T) -> Self {
        Self::default().plus_scaled(simd, self, factor)
    }

    /// The sum and the difference.
    #[inline(always)]
    pub fn both_ways<S: Simd>(self, simd: S, other: Self) -> [Self; 2] {
        let size = size_of::<T::Vector<S>>();
        let (mut sum, mut difference) = (self, self);
        for vector in 0..size_of::<Self>() / size {
            let span = vector * size..(vector + 1) * size;
            let a = pod_read_unaligned(&cast_slice(&self.0)[span.clone()]);
            let b = pod_read_unaligned(&cast_slice(&other.0)[span.clone()]);
            cast_slice_mut(&mut sum.0)[span.clone()].copy_from_slice(bytes_of(&T::add(simd, a, b)));
            cast_slice_mut(&mut difference.0)[span].copy_from_slice(bytes_of(&T::sub(simd, a, b)));
        }
        [sum, difference]
    }

    #[inline(always)]
    pub fn plus<S: Simd>(self, simd: S, other: Self) -> Self {
        self.both_ways(simd, other)[0]
    }
}

/// A kernel's values around one point.
#[derive(Clone, Copy, Default)]
pub struct Stencil<T> {
    pub along: [T; WIDEST],
    /// After one zero, and before two.
    across: [T; WIDEST + 3],
}

impl<T: Real> Stencil<T> {
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, simd: S, taps: &Taps<T, WIDEST>, offset: [T; 2]) {
        let (along, across) = taps.at(simd, offset);
        self.along = along;
        self.across[1..=WIDEST].copy_from_slice(&across);
    }

    /// On one of the pairs of lines under a kernel that starts at `first_line`.
    #[inline(always)]
    pub fn across(&self, first_line: u16, pair: usize) -> Lanes<T> {
        let at = 2 * pair + 1 - usize::from(first_line % 2);
        Lanes::of([[self.across[at]; BATCH], [self.across[at + 1]; BATCH]])
    }
}

/// The pairs of lines that a kernel can touch.
pub fn pairs_under(width: usize) -> usize {
    width / 2 + 1
}

/// Starts to bring a value into the cache.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub fn prefetch<V>(value: &V) {
    #[cfg(target_arch = "x86_64")]
    for line in (0..size_of::<V>()).step_by(64) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // Every x86-64 has the instruction, and it changes nothing that a program can see.
        unsafe {
            _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(value).cast::<i8>().wrapping_add(line))
        };
    }
}
