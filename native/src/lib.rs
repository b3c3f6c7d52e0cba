//! Inner loops and library bindings. Every function fills buffers that its caller allocates,
//! because Electron's V8 forbids external ArrayBuffers.

pub mod astrometry;
pub mod beams;
pub mod buffers;
pub mod flagging;
pub mod hdf5;
pub mod memory;
pub mod nufft;
pub mod samples;
pub mod simulation;
