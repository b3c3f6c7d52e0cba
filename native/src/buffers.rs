//! Typed arrays that a function fills for its caller. Inputs are plain slices.

use std::ops::{Deref, DerefMut};

use napi::bindgen_prelude::FromNapiValue;
use napi::{Error, Result, check_status, sys};

/// A typed array, shared or not, borrowed for one call. It must not overlap another argument.
pub struct Out<'call, T>(pub &'call mut [T]);

pub trait Element {
    const ARRAY_TYPE: sys::napi_typedarray_type;
}

macro_rules! elements {
    ($($rust:ty => $array:ident),*) => {$(
        impl Element for $rust {
            const ARRAY_TYPE: sys::napi_typedarray_type = sys::TypedarrayType::$array;
        }
    )*};
}

elements!(u8 => uint8_array, i32 => int32_array, u32 => uint32_array, f32 => float32_array, f64 => float64_array);

impl<T: Element> FromNapiValue for Out<'_, T> {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> Result<Self> {
        use std::ptr::null_mut;
        let (mut array_type, mut length, mut data) = (0, 0, null_mut());
        check_status!(
            unsafe {
                sys::napi_get_typedarray_info(
                    env,
                    value,
                    &mut array_type,
                    &mut length,
                    &mut data,
                    null_mut(),
                    null_mut(),
                )
            },
            "expected a typed array to fill"
        )?;
        if array_type != T::ARRAY_TYPE {
            let element = std::any::type_name::<T>();
            return Err(Error::from_reason(format!(
                "expected an array of {element}"
            )));
        }
        if length == 0 {
            return Ok(Out(&mut []));
        }
        Ok(Out(unsafe {
            std::slice::from_raw_parts_mut(data.cast(), length)
        }))
    }
}

impl<T> Deref for Out<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.0
    }
}

impl<T> DerefMut for Out<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        self.0
    }
}
