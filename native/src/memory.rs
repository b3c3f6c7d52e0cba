//! Handing freed memory back to the system.

use napi_derive::napi;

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

/// Gives the system back the pages of a buffer, whose contents are then undefined.
#[napi]
pub fn discard_pages(bytes: crate::buffers::Out<u8>) {
    #[cfg(target_os = "linux")]
    {
        unsafe extern "C" {
            fn madvise(start: *mut u8, length: usize, advice: i32) -> i32;
        }
        const DONT_NEED: i32 = 4;
        const LARGEST_PAGE: usize = 1 << 16;
        let skipped = bytes.0.as_ptr().align_offset(LARGEST_PAGE);
        if let Some(pages) = bytes.0.get_mut(skipped..) {
            let length = pages.len() / LARGEST_PAGE * LARGEST_PAGE;
            unsafe { madvise(pages.as_mut_ptr(), length, DONT_NEED) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = bytes;
}
