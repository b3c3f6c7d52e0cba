//! The non-uniform FFT.
