//! Reading and writing the values of one dataset or attribute.

use std::ffi::{CStr, c_char, c_void};
use std::ptr::{null, null_mut};
use std::rc::Rc;

use hdf5_metno_sys::h5::H5free_memory;
use hdf5_metno_sys::h5a::*;
use hdf5_metno_sys::h5d::*;
use hdf5_metno_sys::h5p::*;
use hdf5_metno_sys::h5s::*;
use hdf5_metno_sys::h5t::*;
use napi::{Error, Result};
use napi_derive::napi;

use super::dataset::Dataset;
use super::datatype;
use super::id::{Id, check};

pub enum Item {
    Dataset(Rc<Dataset>),
    Attribute(Id),
}

#[napi(object)]
pub struct Description {
    /// Absent for an empty (null) dataspace.
    pub shape: Option<Vec<i64>>,
    pub element_type: String,
    pub element_bytes: u32,
    pub fields: Vec<String>,
    pub chunk_shape: Option<Vec<i64>>,
    /// HDF5's registered filter numbers, in the order they were applied.
    pub filters: Vec<i32>,
}

#[napi(object)]
pub struct Slab {
    pub start: Vec<i64>,
    pub count: Vec<i64>,
}

pub fn extents(values: &[i64]) -> Vec<u64> {
    values.iter().map(|&value| value as u64).collect()
}

pub fn dataspace(shape: Option<&[i64]>) -> Result<Id> {
    Id::new(unsafe {
        match shape {
            None => H5Screate(H5S_NULL),
            Some([]) => H5Screate(H5S_SCALAR),
            Some(shape) => H5Screate_simple(shape.len() as i32, extents(shape).as_ptr(), null()),
        }
    })
}

/// The file and memory spaces of one transfer, checked against the caller's buffer.
struct Transfer {
    file: Id,
    memory: Id,
}

impl Item {
    fn space(&self) -> Result<Id> {
        Id::new(match self {
            Item::Dataset(dataset) => unsafe { H5Dget_space(dataset.id.0) },
            Item::Attribute(id) => unsafe { H5Aget_space(id.0) },
        })
    }

    fn whole_type(&self) -> Result<Id> {
        Id::new(match self {
            Item::Dataset(dataset) => unsafe { H5Dget_type(dataset.id.0) },
            Item::Attribute(id) => unsafe { H5Aget_type(id.0) },
        })
    }

    fn stored_type(&self, field: Option<&str>) -> Result<Id> {
        let whole = self.whole_type()?;
        match field {
            Some(name) => datatype::member_type(&whole, name),
            None => Ok(whole),
        }
    }

    pub fn describe(&self, field: Option<&str>) -> Result<Description> {
        let space = self.space()?;
        let stored = self.stored_type(field)?;
        let mut description = Description {
            shape: None,
            element_type: datatype::name_of(&stored),
            element_bytes: datatype::size(&stored) as u32,
            fields: datatype::member_names(&stored),
            chunk_shape: None,
            filters: Vec::new(),
        };
        unsafe {
            let rank = check(H5Sget_simple_extent_ndims(space.0))?;
            let mut lengths = vec![0i64; rank as usize];
            if H5Sget_simple_extent_type(space.0) != H5S_NULL {
                check(H5Sget_simple_extent_dims(
                    space.0,
                    lengths.as_mut_ptr().cast(),
                    null_mut(),
                ))?;
                description.shape = Some(lengths.clone());
            }
            let Item::Dataset(dataset) = self else {
                return Ok(description);
            };
            let creation = Id::new(H5Dget_create_plist(dataset.id.0))?;
            if H5Pget_layout(creation.0) == H5D_layout_t::H5D_CHUNKED {
                check(H5Pget_chunk(creation.0, rank, lengths.as_mut_ptr().cast()))?;
                description.chunk_shape = Some(lengths);
            }
            for index in 0..check(H5Pget_nfilters(creation.0))? as u32 {
                let (flags, values, name) = (null_mut(), null_mut(), null_mut());
                let filter = H5Pget_filter2(
                    creation.0,
                    index,
                    flags,
                    null_mut(),
                    values,
                    0,
                    name,
                    null_mut(),
                );
                description.filters.push(filter);
            }
        }
        Ok(description)
    }

    fn transfer(&self, slab: Option<&Slab>, element: &Id, buffer_bytes: usize) -> Result<Transfer> {
        let file = self.space()?;
        let memory = match slab {
            None => self.space()?,
            Some(Slab { start, count }) => unsafe {
                let rank = check(H5Sget_simple_extent_ndims(file.0))? as usize;
                if start.len() != rank || count.len() != rank || matches!(self, Item::Attribute(_))
                {
                    return Err(Error::from_reason(format!(
                        "the selection does not fit {rank} axes"
                    )));
                }
                let (first, lengths) = (extents(start), extents(count));
                check(H5Sselect_hyperslab(
                    file.0,
                    H5S_SELECT_SET,
                    first.as_ptr(),
                    null(),
                    lengths.as_ptr(),
                    null(),
                ))?;
                dataspace(Some(count))?
            },
        };
        let elements = check(unsafe { H5Sget_simple_extent_npoints(memory.0) })? as usize;
        if elements.checked_mul(datatype::size(element)) != Some(buffer_bytes) {
            return Err(Error::from_reason(format!(
                "{elements} elements do not fill a buffer of {buffer_bytes} bytes"
            )));
        }
        Ok(Transfer { file, memory })
    }

    fn read_as(
        &self,
        element: &Id,
        field: Option<&str>,
        slab: Option<&Slab>,
        target: &mut [u8],
    ) -> Result<()> {
        let one_field = field
            .map(|name| datatype::compound(&[name], element))
            .transpose()?;
        let element = one_field.as_ref().unwrap_or(element);
        let Transfer { file, memory } = self.transfer(slab, element, target.len())?;
        if target.is_empty() {
            return Ok(());
        }
        let pointer: *mut c_void = target.as_mut_ptr().cast();
        check(match self {
            Item::Dataset(dataset) => unsafe {
                H5Dread(
                    dataset.id.0,
                    element.0,
                    memory.0,
                    file.0,
                    H5P_DEFAULT,
                    pointer,
                )
            },
            Item::Attribute(id) => unsafe { H5Aread(id.0, element.0, pointer) },
        })?;
        Ok(())
    }

    pub fn read(
        &self,
        element_type: &str,
        field: Option<&str>,
        slab: Option<&Slab>,
        target: &mut [u8],
    ) -> Result<()> {
        let element = datatype::by_name(element_type, Some(&self.stored_type(field)?))?;
        let bytes = datatype::size(&element);
        if let (Item::Dataset(dataset), Some(slab), None) = (self, slab, field)
            && let Some(chunking) = &dataset.chunking
            && chunking.is_slow_in_hdf5(slab, bytes)
        {
            self.transfer(Some(slab), &element, target.len())?;
            return chunking.read(slab, bytes, target, |piece, buffer| {
                self.read_as(&element, None, Some(piece), buffer)
            });
        }
        self.read_as(&element, field, slab, target)
    }

    pub fn read_strings(&self, field: Option<&str>, slab: Option<&Slab>) -> Result<Vec<String>> {
        let stored = self.stored_type(field)?;
        let count = match slab {
            Some(slab) => slab.count.iter().product::<i64>() as usize,
            None => check(unsafe { H5Sget_simple_extent_npoints(self.space()?.0) })? as usize,
        };
        if check(unsafe { H5Tis_variable_str(stored.0) })? == 0 {
            let width = datatype::size(&stored).max(1);
            let mut bytes = vec![0u8; count * width];
            self.read_as(&stored, field, slab, &mut bytes)?;
            let text = |cell: &[u8]| {
                let end = cell
                    .iter()
                    .rposition(|&byte| byte != 0)
                    .map_or(0, |last| last + 1);
                String::from_utf8_lossy(&cell[..end]).into_owned()
            };
            return Ok(bytes.chunks(width).map(text).collect());
        }
        let element =
            Id::new(unsafe { H5Tget_native_type(stored.0, H5T_direction_t::H5T_DIR_DEFAULT) })?;
        let mut addresses = vec![0usize; count];
        self.read_as(
            &element,
            field,
            slab,
            bytemuck::cast_slice_mut(&mut addresses),
        )?;
        let take = |address: usize| unsafe {
            if address == 0 {
                return String::new();
            }
            let text = CStr::from_ptr(address as *const c_char)
                .to_string_lossy()
                .into_owned();
            H5free_memory(address as *mut c_void);
            text
        };
        Ok(addresses.into_iter().map(take).collect())
    }

    /// Writes bytes that are laid out as the item's own type.
    pub fn write(&self, slab: Option<&Slab>, source: &[u8]) -> Result<()> {
        let element = self.whole_type()?;
        let Transfer { file, memory } = self.transfer(slab, &element, source.len())?;
        if source.is_empty() {
            return Ok(());
        }
        let pointer: *const c_void = source.as_ptr().cast();
        check(match self {
            Item::Dataset(dataset) => unsafe {
                H5Dwrite(
                    dataset.id.0,
                    element.0,
                    memory.0,
                    file.0,
                    H5P_DEFAULT,
                    pointer,
                )
            },
            Item::Attribute(id) => unsafe { H5Awrite(id.0, element.0, pointer) },
        })?;
        Ok(())
    }
}
