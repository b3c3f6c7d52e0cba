//! A dataset that is kept open, since its chunk cache lasts only as long as it does.

use hdf5_metno_sys::h5d::H5Dopen2;
use hdf5_metno_sys::h5i::hid_t;
use hdf5_metno_sys::h5p::{H5P_DEFAULT, H5Pcreate, H5Pset_chunk_cache};
use napi::Result;
use std::rc::Rc;

use super::chunks::Chunking;
use super::id::{Id, c_string, check};
use super::item::Item;

const LARGEST_CACHE_BYTES: f64 = 96e6;
const CACHE_SLOTS: usize = 8191;

pub struct Dataset {
    pub id: Id,
    pub chunking: Option<Chunking>,
    /// Whether it is the kind that is read piece by piece, unlike a header's.
    pub is_streamed: bool,
}

impl Dataset {
    /// Compressed chunks are cached a band of rows at a time, so that streaming through the rows
    /// decompresses each once. Plain chunks are not cached, so that one row costs one row.
    pub fn open(file: hid_t, path: &str) -> Result<Self> {
        let path = c_string(path)?;
        let open = |access| Id::new(unsafe { H5Dopen2(file, path.as_ptr(), access) });
        let plain = Dataset {
            id: open(H5P_DEFAULT)?,
            chunking: None,
            is_streamed: false,
        };
        let plain = Rc::new(plain);
        let description = Item::Dataset(plain.clone()).describe(None)?;
        let is_streamed = description
            .shape
            .as_ref()
            .is_some_and(|shape| shape.len() >= 3);
        // A chunk cache can be set only while the dataset is not open.
        if let Some(plain) = Rc::into_inner(plain)
            && description.chunk_shape.is_none()
        {
            return Ok(Dataset {
                is_streamed,
                ..plain
            });
        }
        let chunking = description
            .shape
            .zip(description.chunk_shape)
            .map(|(shape, chunk)| Chunking { shape, chunk });
        let cache_bytes = match &chunking {
            Some(chunking) if !description.filters.is_empty() => (1.1
                * chunking.band_bytes(description.element_bytes as usize))
            .min(LARGEST_CACHE_BYTES),
            _ => 0.0,
        };
        let access = Id::new(unsafe { H5Pcreate(*hdf5_metno::globals::H5P_DATASET_ACCESS) })?;
        check(unsafe { H5Pset_chunk_cache(access.0, CACHE_SLOTS, cache_bytes as usize, 0.0) })?;
        Ok(Dataset {
            id: open(access.0)?,
            is_streamed: true,
            chunking,
        })
    }
}
