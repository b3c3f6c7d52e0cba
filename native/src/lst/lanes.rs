//! The SIMD operations that sorting and selecting need, in either precision.

use std::ops::{Deref, DerefMut};

use pulp::Simd;

use crate::simulation::real::Real;

pub type Lanes<T, S> = <T as Real>::Vector<S>;

/// Keeps vectors from straddling cache lines, which would halve the speed of sorting.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Aligned<Value>(pub Value);

impl<Value> Deref for Aligned<Value> {
    type Target = Value;

    #[inline(always)]
    fn deref(&self) -> &Value {
        &self.0
    }
}

impl<Value> DerefMut for Aligned<Value> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Value {
        &mut self.0
    }
}

pub trait Sample: Real + Into<f64> {
    /// Values closer than this fraction of their size differ only by rounding.
    const ROUNDING: f64;

    fn least<S: Simd>(simd: S, a: Lanes<Self, S>, b: Lanes<Self, S>) -> Lanes<Self, S>;
    fn greatest<S: Simd>(simd: S, a: Lanes<Self, S>, b: Lanes<Self, S>) -> Lanes<Self, S>;
    fn over<S: Simd>(simd: S, a: Lanes<Self, S>, b: Lanes<Self, S>) -> Lanes<Self, S>;
    fn magnitude<S: Simd>(simd: S, a: Lanes<Self, S>) -> Lanes<Self, S>;
    /// `yes` where a < b, and `no` elsewhere, as where either is NaN.
    fn if_less<S: Simd>(
        simd: S,
        pair: [Lanes<Self, S>; 2],
        yes: Lanes<Self, S>,
        no: Lanes<Self, S>,
    ) -> Lanes<Self, S>;
}

macro_rules! sample {
    ($real:ty, $vector:ident, $min:ident, $max:ident, $div:ident, $abs:ident, $less:ident, $select:ident) => {
        impl Sample for $real {
            const ROUNDING: f64 = 16.0 * <$real>::EPSILON as f64;

            #[inline(always)]
            fn least<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                simd.$min(a, b)
            }
            #[inline(always)]
            fn greatest<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                simd.$max(a, b)
            }
            #[inline(always)]
            fn over<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                simd.$div(a, b)
            }
            #[inline(always)]
            fn magnitude<S: Simd>(simd: S, a: S::$vector) -> S::$vector {
                simd.$abs(a)
            }
            #[inline(always)]
            fn if_less<S: Simd>(
                simd: S,
                [a, b]: [S::$vector; 2],
                yes: S::$vector,
                no: S::$vector,
            ) -> S::$vector {
                simd.$select(simd.$less(a, b), yes, no)
            }
        }
    };
}

sample! { f32, f32s, min_f32s, max_f32s, div_f32s, abs_f32s, less_than_f32s, select_f32s }
sample! { f64, f64s, min_f64s, max_f64s, div_f64s, abs_f64s, less_than_f64s, select_f64s }

#[inline(always)]
pub fn values_of<T: Sample, S: Simd>(lanes: &Lanes<T, S>) -> &[T] {
    bytemuck::cast_slice(std::slice::from_ref(lanes))
}

/// One in each lane that has weight, and zero elsewhere.
#[inline(always)]
pub fn presence<T: Sample, S: Simd>(simd: S, weights: Lanes<T, S>) -> Lanes<T, S> {
    let zero = T::splat(simd, 0.0);
    T::if_less(simd, [zero, weights], T::splat(simd, 1.0), zero)
}
