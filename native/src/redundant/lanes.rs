//! Arithmetic on eight independent channels at once, in loops that the compiler vectorises.

use std::ops::{Add, AddAssign, Mul, Sub};

pub const WIDTH: usize = 8;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes(pub [f64; WIDTH]);

impl Lanes {
    #[inline(always)]
    pub fn all(value: f64) -> Self {
        Self([value; WIDTH])
    }

    #[inline(always)]
    pub fn zip(mut self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..WIDTH {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    /// The quotient, or zero where the divisor is not positive.
    #[inline(always)]
    pub fn over(self, divisor: Self) -> Self {
        self.zip(divisor, |a, b| if b > 0.0 { a / b } else { 0.0 })
    }

    /// One where this is the greater, and otherwise zero.
    #[inline(always)]
    pub fn exceeds(self, other: Self) -> Self {
        self.zip(other, |a, b| if a > b { 1.0 } else { 0.0 })
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.0.iter().any(|&value| value != 0.0)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Complex {
    pub re: Lanes,
    pub im: Lanes,
}

impl Complex {
    #[inline(always)]
    pub fn new(re: Lanes, im: Lanes) -> Self {
        Self { re, im }
    }

    #[inline(always)]
    pub fn conj(self) -> Self {
        Self::new(self.re, self.im.zip(self.im, |a, _| -a))
    }

    #[inline(always)]
    pub fn power(self) -> Lanes {
        self.re * self.re + self.im * self.im
    }

    #[inline(always)]
    pub fn scaled(self, factor: Lanes) -> Self {
        Self::new(self.re * factor, self.im * factor)
    }

    /// Real part by real part, and imaginary by imaginary.
    #[inline(always)]
    pub fn by_parts(self, other: Self, combine: impl Fn(Lanes, Lanes) -> Lanes) -> Self {
        Self::new(combine(self.re, other.re), combine(self.im, other.im))
    }
}

macro_rules! operator {
    ($type:ty, $name:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl $name for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self, $b: Self) -> Self {
                let $a = self;
                $body
            }
        }
    };
}

operator!(Lanes, Add, add, |a, b| a.zip(b, f64::add));
operator!(Lanes, Sub, sub, |a, b| a.zip(b, f64::sub));
operator!(Lanes, Mul, mul, |a, b| a.zip(b, f64::mul));
operator!(Complex, Add, add, |a, b| Self::new(
    a.re + b.re,
    a.im + b.im
));
operator!(Complex, Sub, sub, |a, b| Self::new(
    a.re - b.re,
    a.im - b.im
));
operator!(Complex, Mul, mul, |a, b| Self::new(
    a.re * b.re - a.im * b.im,
    a.re * b.im + a.im * b.re
));

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl AddAssign for Complex {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
