//! Handing freed memory back to the system.

use napi_derive::napi;

use crate::buffers::Out;

/// glibc keeps what a thread has freed for that thread's own later use, even once it has ended.
/// Other systems' allocators give it back by themselves.
#[napi]
pub fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}

/// Tells Linux how the whole pages of a buffer are to be used.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
fn advise(bytes: &mut [u8], advice: i32) {
    #[cfg(target_os = "linux")]
    {
        unsafe extern "C" {
            fn madvise(start: *mut u8, length: usize, advice: i32) -> i32;
        }
        const LARGEST_PAGE: usize = 1 << 16;
        let skipped = bytes.as_ptr().align_offset(LARGEST_PAGE);
        if let Some(pages) = bytes.get_mut(skipped..) {
            let length = pages.len() / LARGEST_PAGE * LARGEST_PAGE;
            unsafe { madvise(pages.as_mut_ptr(), length, advice) };
        }
    }
}

/// Gives the system back the pages of a buffer, whose contents are then undefined.
#[napi]
pub fn discard_pages(bytes: Out<u8>) {
    const DONT_NEED: i32 = 4;
    advise(bytes.0, DONT_NEED);
}

#[napi]
pub fn prefer_huge_pages(bytes: Out<u8>) {
    const HUGE_PAGE: i32 = 14;
    advise(bytes.0, HUGE_PAGE);
}
