//! Element types by the names that `native/hdf5.ts` uses, laid out as h5py lays them out.

use std::ffi::CStr;

use hdf5_metno::globals::{
    H5T_C_S1, H5T_NATIVE_DOUBLE, H5T_NATIVE_FLOAT, H5T_NATIVE_INT8, H5T_NATIVE_INT16,
    H5T_NATIVE_INT32, H5T_NATIVE_INT64, H5T_NATIVE_UINT8, H5T_NATIVE_UINT16, H5T_NATIVE_UINT32,
    H5T_NATIVE_UINT64,
};
use hdf5_metno_sys::h5::H5free_memory;
use hdf5_metno_sys::h5t::*;
use napi::{Error, Result};

use super::id::{Id, c_string, check};

pub fn size(datatype: &Id) -> usize {
    unsafe { H5Tget_size(datatype.0) }
}

pub fn member_names(datatype: &Id) -> Vec<String> {
    unsafe {
        if H5Tget_class(datatype.0) != H5T_COMPOUND {
            return Vec::new();
        }
        (0..H5Tget_nmembers(datatype.0).max(0) as u32)
            .map(|index| {
                let pointer = H5Tget_member_name(datatype.0, index);
                if pointer.is_null() {
                    return String::new();
                }
                let name = CStr::from_ptr(pointer).to_string_lossy().into_owned();
                H5free_memory(pointer.cast());
                name
            })
            .collect()
    }
}

pub fn member_type(datatype: &Id, name: &str) -> Result<Id> {
    unsafe {
        let index = check(H5Tget_member_index(datatype.0, c_string(name)?.as_ptr()))?;
        Id::new(H5Tget_member_type(datatype.0, index as u32))
    }
}

/// The names of the real and imaginary members, where a compound is a complex number.
fn complex_parts(datatype: &Id) -> Option<[&'static str; 2]> {
    let names = member_names(datatype);
    [["r", "i"], ["real", "imag"], ["re", "im"]]
        .into_iter()
        .find(|parts| names.len() == 2 && parts.iter().all(|p| names.iter().any(|n| n == p)))
}

pub fn name_of(datatype: &Id) -> String {
    let bits = 8 * size(datatype);
    match unsafe { H5Tget_class(datatype.0) } {
        H5T_INTEGER if unsafe { H5Tget_sign(datatype.0) } == H5T_SGN_NONE => format!("uint{bits}"),
        H5T_INTEGER => format!("int{bits}"),
        H5T_FLOAT if bits <= 32 => "float32".into(),
        H5T_FLOAT => "float64".into(),
        H5T_ENUM if bits == 8 => "bool".into(),
        H5T_STRING => "string".into(),
        H5T_COMPOUND => {
            let part = complex_parts(datatype).and_then(|[re, _]| member_type(datatype, re).ok());
            match part.map(|part| name_of(&part)).as_deref() {
                None => "compound",
                Some("float32") => "complex64",
                Some("float64") => "complex128",
                Some(_) => "complexInt32",
            }
            .into()
        }
        _ => "other".into(),
    }
}

/// A compound of equal members, packed in order.
pub fn compound(names: &[&str], member: &Id) -> Result<Id> {
    unsafe {
        let whole = Id::new(H5Tcreate(H5T_COMPOUND, names.len() * size(member)))?;
        for (index, name) in names.iter().enumerate() {
            let offset = index * size(member);
            check(H5Tinsert(
                whole.0,
                c_string(name)?.as_ptr(),
                offset,
                member.0,
            ))?;
        }
        Ok(whole)
    }
}

pub fn fixed_string(length: usize) -> Result<Id> {
    unsafe {
        let datatype = Id::new(H5Tcopy(*H5T_C_S1))?;
        check(H5Tset_size(datatype.0, length.max(1)))?;
        check(H5Tset_strpad(datatype.0, H5T_STR_NULLPAD))?;
        Ok(datatype)
    }
}

fn boolean() -> Result<Id> {
    unsafe {
        let datatype = Id::new(H5Tenum_create(*H5T_NATIVE_INT8))?;
        for (name, value) in [(c"FALSE", 0i8), (c"TRUE", 1i8)] {
            check(H5Tenum_insert(
                datatype.0,
                name.as_ptr(),
                (&raw const value).cast(),
            ))?;
        }
        Ok(datatype)
    }
}

/// The in-memory type called `name`. Given the `stored` type, it takes that type's own member
/// names, so that HDF5 copies without converting wherever it can.
pub fn by_name(name: &str, stored: Option<&Id>) -> Result<Id> {
    let parts = stored.and_then(complex_parts).unwrap_or(["r", "i"]);
    let native = match name {
        "int8" => *H5T_NATIVE_INT8,
        "int16" => *H5T_NATIVE_INT16,
        "int32" => *H5T_NATIVE_INT32,
        "int64" => *H5T_NATIVE_INT64,
        "uint8" => *H5T_NATIVE_UINT8,
        "uint16" => *H5T_NATIVE_UINT16,
        "uint32" => *H5T_NATIVE_UINT32,
        "uint64" => *H5T_NATIVE_UINT64,
        "float32" => *H5T_NATIVE_FLOAT,
        "float64" => *H5T_NATIVE_DOUBLE,
        "bool" => match stored {
            None => return boolean(),
            Some(stored) if name_of(stored) == "bool" => stored.0,
            Some(_) => *H5T_NATIVE_UINT8,
        },
        "complex64" => return compound(&parts, &by_name("float32", None)?),
        "complex128" => return compound(&parts, &by_name("float64", None)?),
        "complexInt32" => return compound(&parts, &by_name("int32", None)?),
        _ => return Err(Error::from_reason(format!("unknown element type {name}"))),
    };
    Id::new(unsafe { H5Tcopy(native) })
}
