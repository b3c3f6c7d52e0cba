//! Inner loops and library bindings. Every function fills buffers that its caller allocates,
//! because Electron's V8 forbids external ArrayBuffers.

pub mod astrometry;
pub mod beams;
pub mod buffers;
pub mod calibration;
pub mod filtering;
pub mod flagging;
pub mod hdf5;
pub mod imaging;
pub mod lst;
pub mod memory;
pub mod models;
pub mod nufft;
pub mod redundant;
pub mod samples;
pub mod simulation;
