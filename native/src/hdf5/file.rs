//! An open HDF5 file as JavaScript sees it.

use std::collections::HashMap;
use std::rc::Rc;

use hdf5_metno::sync::sync;
use hdf5_metno_sys::h5::H5_index_t::H5_INDEX_NAME;
use hdf5_metno_sys::h5::H5_iter_order_t::H5_ITER_INC;
use hdf5_metno_sys::h5a::*;
use hdf5_metno_sys::h5d::*;
use hdf5_metno_sys::h5f::*;
use hdf5_metno_sys::h5g::*;
use hdf5_metno_sys::h5i::{H5I_type_t, H5Iget_type};
use hdf5_metno_sys::h5l::H5Lget_name_by_idx;
use hdf5_metno_sys::h5o::H5Oopen;
use hdf5_metno_sys::h5p::*;
use napi::{Error, Result};
use napi_derive::napi;

use super::dataset::Dataset;
use super::id::{Id, c_string, check, query_name};
use super::item::{Description, Item, Slab, dataspace, extents};
use super::{datatype, filters};
use crate::buffers::Out;

const OPTIONAL_FILTER: u32 = 1;

/// A dataset, one of its fields, or an attribute of a dataset or group.
#[napi(object)]
pub struct Address {
    pub path: String,
    pub attribute: Option<String>,
    pub field: Option<String>,
}

#[napi(object)]
pub struct Layout {
    pub element_type: String,
    /// The width of a string.
    pub element_bytes: Option<u32>,
    pub shape: Option<Vec<i64>>,
    pub chunk_shape: Option<Vec<i64>>,
    pub compression: Option<String>,
    /// For booleans: what is never written reads as true.
    pub starts_true: Option<bool>,
}

#[napi]
pub struct Hdf5Handle {
    datasets: HashMap<String, Rc<Dataset>>,
    file: Option<Id>,
}

fn access_properties() -> Result<Id> {
    unsafe {
        let access = Id::new(H5Pcreate(*hdf5_metno::globals::H5P_FILE_ACCESS))?;
        // Inputs are only read and outputs are private until renamed; network disks refuse locks.
        check(H5Pset_file_locking(access.0, 0, 1))?;
        Ok(access)
    }
}

fn creation_properties(layout: &Layout, element: &Id) -> Result<Id> {
    unsafe {
        let creation = Id::new(H5Pcreate(*hdf5_metno::globals::H5P_DATASET_CREATE))?;
        check(H5Pset_obj_track_times(creation.0, 0))?;
        if let Some(chunk) = &layout.chunk_shape {
            check(H5Pset_chunk(
                creation.0,
                chunk.len() as i32,
                extents(chunk).as_ptr(),
            ))?;
        }
        if layout.starts_true == Some(true) && datatype::size(element) == 1 {
            check(H5Pset_fill_value(
                creation.0,
                element.0,
                [1u8].as_ptr().cast(),
            ))?;
        }
        check(match layout.compression.as_deref() {
            None => 0,
            Some("gzip") => H5Pset_deflate(creation.0, 4),
            Some("lzf") => {
                let elements = layout.chunk_shape.iter().flatten().product::<i64>() as usize;
                let settings = filters::lzf_settings(elements * datatype::size(element));
                H5Pset_filter(
                    creation.0,
                    filters::LZF,
                    OPTIONAL_FILTER,
                    settings.len(),
                    settings.as_ptr(),
                )
            }
            Some(other) => return Err(Error::from_reason(format!("unknown compression {other}"))),
        })?;
        Ok(creation)
    }
}

impl Hdf5Handle {
    fn file(&self) -> Result<i64> {
        let file = self.file.as_ref().map(|file| file.0);
        file.ok_or_else(|| Error::from_reason("the file is closed"))
    }

    fn object(&self, path: &str) -> Result<Id> {
        Id::new(unsafe { H5Oopen(self.file()?, c_string(path)?.as_ptr(), H5P_DEFAULT) })
    }

    fn item(&mut self, address: &Address) -> Result<Item> {
        if let Some(name) = &address.attribute {
            let owner = self.object(&address.path)?;
            let id = unsafe { H5Aopen(owner.0, c_string(name)?.as_ptr(), H5P_DEFAULT) };
            return Ok(Item::Attribute(Id::new(id)?));
        }
        if !self.datasets.contains_key(&address.path) {
            let dataset = Dataset::open(self.file()?, &address.path)?;
            // Each holds buffers, which add up over the files of a night.
            self.datasets.retain(|_, kept| kept.is_streamed);
            self.datasets.insert(address.path.clone(), Rc::new(dataset));
        }
        Ok(Item::Dataset(self.datasets[&address.path].clone()))
    }
}

#[napi]
impl Hdf5Handle {
    /// `mode` is "read", "update" or "create".
    #[napi(constructor, catch_unwind)]
    pub fn new(path: String, mode: String) -> Result<Self> {
        sync(|| unsafe {
            filters::register();
            let (path, access) = (c_string(&path)?, access_properties()?);
            let file = Id::new(match mode.as_str() {
                "create" => H5Fcreate(path.as_ptr(), H5F_ACC_TRUNC, H5P_DEFAULT, access.0),
                "update" => H5Fopen(path.as_ptr(), H5F_ACC_RDWR, access.0),
                _ => H5Fopen(path.as_ptr(), H5F_ACC_RDONLY, access.0),
            })?;
            Ok(Hdf5Handle {
                datasets: HashMap::new(),
                file: Some(file),
            })
        })
    }

    /// Reports a failure to write cached data, which dropping the handle would hide.
    #[napi(catch_unwind)]
    pub fn flush(&self) -> Result<()> {
        sync(|| check(unsafe { H5Fflush(self.file()?, H5F_scope_t::H5F_SCOPE_LOCAL) }).map(drop))
    }

    #[napi(catch_unwind)]
    pub fn close(&mut self) {
        self.datasets.clear();
        self.file = None;
    }

    #[napi(catch_unwind)]
    pub fn kind(&self, path: String) -> Option<&'static str> {
        sync(|| unsafe {
            // Absence is the common answer, so HDF5's costly account of it is not asked for.
            let id = H5Oopen(
                self.file().ok()?,
                c_string(&path).ok()?.as_ptr(),
                H5P_DEFAULT,
            );
            let object = (id >= 0).then(|| Id(id))?;
            match H5Iget_type(object.0) {
                H5I_type_t::H5I_GROUP => Some("group"),
                H5I_type_t::H5I_DATASET => Some("dataset"),
                _ => None,
            }
        })
    }

    #[napi(catch_unwind)]
    pub fn members(&self, path: String) -> Result<Vec<String>> {
        sync(|| unsafe {
            let group = self.object(&path)?;
            let mut info = H5G_info_t::default();
            check(H5Gget_info(group.0, &mut info))?;
            (0..info.nlinks)
                .map(|index| {
                    query_name(|name, size| {
                        H5Lget_name_by_idx(
                            group.0,
                            c".".as_ptr(),
                            H5_INDEX_NAME,
                            H5_ITER_INC,
                            index,
                            name,
                            size,
                            H5P_DEFAULT,
                        )
                    })
                })
                .collect()
        })
    }

    #[napi(catch_unwind)]
    pub fn attribute_names(&self, path: String) -> Result<Vec<String>> {
        sync(|| unsafe {
            let owner = self.object(&path)?;
            let name_at = |index| {
                query_name(|name, size| {
                    H5Aget_name_by_idx(
                        owner.0,
                        c".".as_ptr(),
                        H5_INDEX_NAME,
                        H5_ITER_INC,
                        index,
                        name,
                        size,
                        H5P_DEFAULT,
                    )
                })
            };
            Ok((0..).map_while(|index| name_at(index).ok()).collect())
        })
    }

    #[napi(catch_unwind)]
    pub fn describe(&mut self, address: Address) -> Result<Description> {
        sync(|| self.item(&address)?.describe(address.field.as_deref()))
    }

    #[napi(catch_unwind)]
    pub fn read(
        &mut self,
        address: Address,
        element_type: String,
        slab: Option<Slab>,
        target: Out<u8>,
    ) -> Result<()> {
        let field = address.field.as_deref();
        sync(|| {
            self.item(&address)?
                .read(&element_type, field, slab.as_ref(), target.0)
        })
    }

    #[napi(catch_unwind)]
    pub fn read_strings(&mut self, address: Address, slab: Option<Slab>) -> Result<Vec<String>> {
        sync(|| {
            self.item(&address)?
                .read_strings(address.field.as_deref(), slab.as_ref())
        })
    }

    #[napi(catch_unwind)]
    pub fn create_group(&self, path: String) -> Result<()> {
        sync(|| unsafe {
            let path = c_string(&path)?;
            Id::new(H5Gcreate2(
                self.file()?,
                path.as_ptr(),
                H5P_DEFAULT,
                H5P_DEFAULT,
                H5P_DEFAULT,
            ))
            .map(drop)
        })
    }

    #[napi(catch_unwind)]
    pub fn create(&self, address: Address, layout: Layout) -> Result<()> {
        sync(|| unsafe {
            let element = match layout.element_type.as_str() {
                "string" => datatype::fixed_string(layout.element_bytes.unwrap_or(1) as usize)?,
                name => datatype::by_name(name, None)?,
            };
            let space = dataspace(layout.shape.as_deref())?;
            let created = match &address.attribute {
                Some(name) => {
                    let (owner, name) = (self.object(&address.path)?, c_string(name)?);
                    Id::new(H5Acreate2(
                        owner.0,
                        name.as_ptr(),
                        element.0,
                        space.0,
                        H5P_DEFAULT,
                        H5P_DEFAULT,
                    ))
                }
                None => {
                    let (path, creation) = (
                        c_string(&address.path)?,
                        creation_properties(&layout, &element)?,
                    );
                    Id::new(H5Dcreate2(
                        self.file()?,
                        path.as_ptr(),
                        element.0,
                        space.0,
                        H5P_DEFAULT,
                        creation.0,
                        H5P_DEFAULT,
                    ))
                }
            };
            created.map(drop)
        })
    }

    #[napi(catch_unwind)]
    pub fn write(&mut self, address: Address, slab: Option<Slab>, source: &[u8]) -> Result<()> {
        sync(|| self.item(&address)?.write(slab.as_ref(), source))
    }
}
