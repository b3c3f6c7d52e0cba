//! The sums of the measurement equation.
