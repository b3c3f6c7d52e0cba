//! HDF5 files, through the C API. The library takes one call at a time, so each entry point
//! holds its lock from start to end and does no arithmetic.

mod chunks;
mod dataset;
mod datatype;
mod file;
mod filters;
mod id;
mod item;

pub use file::Hdf5Handle;
