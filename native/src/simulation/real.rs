//! One spelling for SIMD arithmetic in either precision.

use std::ops::{AddAssign, Neg};

use bytemuck::Pod;
use pulp::Simd;

pub trait Real: Pod + Default + AddAssign + Neg<Output = Self> {
    type Vector<S: Simd>: Pod;

    /// The Taylor terms that give sine and cosine to this precision, up to a right angle.
    const SERIES_TERMS: usize;
    /// A fraction too small to change a sum.
    const NEGLIGIBLE: f64;

    fn from_f64(value: f64) -> Self;
    fn splat<S: Simd>(simd: S, value: f64) -> Self::Vector<S>;
    fn add<S: Simd>(simd: S, a: Self::Vector<S>, b: Self::Vector<S>) -> Self::Vector<S>;
    fn sub<S: Simd>(simd: S, a: Self::Vector<S>, b: Self::Vector<S>) -> Self::Vector<S>;
    fn mul<S: Simd>(simd: S, a: Self::Vector<S>, b: Self::Vector<S>) -> Self::Vector<S>;
    /// c + ab
    fn plus_product<S: Simd>(
        simd: S,
        c: Self::Vector<S>,
        a: Self::Vector<S>,
        b: Self::Vector<S>,
    ) -> Self::Vector<S>;
    /// c − ab
    fn minus_product<S: Simd>(
        simd: S,
        c: Self::Vector<S>,
        a: Self::Vector<S>,
        b: Self::Vector<S>,
    ) -> Self::Vector<S>;
    fn total<S: Simd>(simd: S, a: Self::Vector<S>) -> f64;
}

macro_rules! real {
    ($real:ty, $vector:ident, $terms:expr, $negligible:expr,
     $splat:ident, $add:ident, $sub:ident, $mul:ident, $plus:ident, $minus:ident, $total:ident) => {
        impl Real for $real {
            type Vector<S: Simd> = S::$vector;
            const SERIES_TERMS: usize = $terms;
            const NEGLIGIBLE: f64 = $negligible;

            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn splat<S: Simd>(simd: S, value: f64) -> S::$vector {
                simd.$splat(value as Self)
            }
            #[inline(always)]
            fn add<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                simd.$add(a, b)
            }
            #[inline(always)]
            fn sub<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                simd.$sub(a, b)
            }
            #[inline(always)]
            fn mul<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                simd.$mul(a, b)
            }
            #[inline(always)]
            fn plus_product<S: Simd>(
                simd: S,
                c: S::$vector,
                a: S::$vector,
                b: S::$vector,
            ) -> S::$vector {
                simd.$plus(a, b, c)
            }
            #[inline(always)]
            fn minus_product<S: Simd>(
                simd: S,
                c: S::$vector,
                a: S::$vector,
                b: S::$vector,
            ) -> S::$vector {
                simd.$minus(a, b, c)
            }
            #[inline(always)]
            fn total<S: Simd>(simd: S, a: S::$vector) -> f64 {
                simd.$total(a).into()
            }
        }
    };
}

real! { f32, f32s, 7, 1e-10,
splat_f32s, add_f32s, sub_f32s, mul_f32s, mul_add_e_f32s, negate_mul_add_e_f32s, reduce_sum_f32s }
real! { f64, f64s, 11, 1e-18,
splat_f64s, add_f64s, sub_f64s, mul_f64s, mul_add_e_f64s, negate_mul_add_e_f64s, reduce_sum_f64s }
