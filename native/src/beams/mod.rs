//! Beam models whose evaluation is an inner loop.
