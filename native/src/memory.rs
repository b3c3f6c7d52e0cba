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
