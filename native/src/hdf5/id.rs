//! Ownership of HDF5 identifiers, and HDF5's failures as errors.

use std::ffi::CString;

use hdf5_metno::sync::sync;
use hdf5_metno_sys::h5i::{H5Idec_ref, hid_t};
use napi::{Error, Result};

/// An open file, dataset, type, space or property list, released when dropped.
pub struct Id(pub hid_t);

impl Id {
    pub fn new(id: hid_t) -> Result<Self> {
        check(id).map(Id)
    }
}

impl Drop for Id {
    fn drop(&mut self) {
        sync(|| unsafe { H5Idec_ref(self.0) });
    }
}

/// Turns a negative status into the innermost message on HDF5's error stack.
pub fn check<T: PartialOrd + Default>(status: T) -> Result<T> {
    if status >= T::default() {
        return Ok(status);
    }
    let cause = match hdf5_metno::Error::query() {
        Ok(hdf5_metno::Error::HDF5(stack)) => stack.expand().ok(),
        _ => None,
    }
    .and_then(|frames| frames.last().map(|frame| frame.desc().to_owned()));
    Err(Error::from_reason(cause.unwrap_or_else(|| {
        "the HDF5 library gave no reason".to_owned()
    })))
}

pub fn c_string(text: &str) -> Result<CString> {
    CString::new(text).map_err(|_| Error::from_reason("a name holds a NUL character"))
}

/// Reads a name from a C function that reports its length when given no buffer.
pub fn query_name(query: impl Fn(*mut std::ffi::c_char, usize) -> isize) -> Result<String> {
    let length = check(query(std::ptr::null_mut(), 0))? as usize;
    let mut bytes = vec![0u8; length + 1];
    check(query(bytes.as_mut_ptr().cast(), bytes.len()))?;
    Ok(String::from_utf8_lossy(&bytes[..length]).into_owned())
}
