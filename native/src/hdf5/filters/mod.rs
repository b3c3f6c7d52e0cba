//! The compression filters that HDF5 itself lacks.

mod bitshuffle;
mod lzf;

use std::ffi::{CStr, c_uint, c_void};
use std::sync::Once;

use hdf5_metno_sys::h5::{H5allocate_memory, H5free_memory};
use hdf5_metno_sys::h5z::*;

pub const LZF: i32 = 32000;
const BITSHUFFLE: i32 = 32008;

/// Far above any real chunk; it keeps a damaged one from exhausting memory.
const LARGEST_CHUNK_BYTES: usize = 1 << 31;

/// The settings that h5py's LZF filter expects: its version, liblzf's, and the chunk's size.
pub fn lzf_settings(chunk_bytes: usize) -> [c_uint; 3] {
    [4, 0x0105, chunk_bytes as c_uint]
}

fn apply(filter: i32, is_reading: bool, settings: &[u32], input: &[u8]) -> Option<Vec<u8>> {
    match (filter, is_reading) {
        (LZF, true) => {
            let expected = settings.get(2).map_or(0, |&bytes| bytes as usize);
            let mut output = Vec::with_capacity(expected.min(128 * input.len()));
            lzf::decompress(input, &mut output, LARGEST_CHUNK_BYTES)?;
            (output.len() >= expected).then_some(output)
        }
        (LZF, false) => Some(lzf::compress(input)).filter(|output| output.len() < input.len()),
        (_, true) => bitshuffle::decode(settings, input, LARGEST_CHUNK_BYTES),
        (_, false) => None,
    }
}

/// Replaces HDF5's buffer with the filtered bytes, and returns their number, or zero on failure.
unsafe extern "C" fn callback<const FILTER: i32>(
    flags: c_uint,
    setting_count: usize,
    settings: *const c_uint,
    length: usize,
    capacity: *mut usize,
    buffer: *mut *mut c_void,
) -> usize {
    unsafe {
        let settings = match setting_count {
            0 => &[],
            _ => std::slice::from_raw_parts(settings, setting_count),
        };
        let input = std::slice::from_raw_parts((*buffer).cast::<u8>(), length);
        let Some(output) = apply(FILTER, flags & H5Z_FLAG_REVERSE != 0, settings, input) else {
            return 0;
        };
        if output.len() > *capacity {
            let larger = H5allocate_memory(output.len(), 0);
            if larger.is_null() {
                return 0;
            }
            H5free_memory(*buffer);
            (*buffer, *capacity) = (larger, output.len());
        }
        std::ptr::copy_nonoverlapping(output.as_ptr(), (*buffer).cast(), output.len());
        output.len()
    }
}

fn register_filter<const FILTER: i32>(name: &'static CStr) {
    let class = H5Z_class2_t {
        version: H5Z_CLASS_T_VERS as _,
        id: FILTER,
        encoder_present: c_uint::from(FILTER == LZF),
        decoder_present: 1,
        name: name.as_ptr(),
        can_apply: None,
        set_local: None,
        filter: Some(callback::<FILTER>),
    };
    unsafe { H5Zregister((&raw const class).cast()) };
}

/// Call while holding the library's lock.
pub fn register() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        register_filter::<LZF>(c"lzf");
        register_filter::<BITSHUFFLE>(c"bitshuffle");
    });
}
