//! The gridder as JavaScript sees it. `native/imaging.ts` describes the arrays.

use napi::Result;
use napi::bindgen_prelude::Function;
use napi_derive::napi;
use pulp::Arch;

use super::band::Bands;
use super::correction::correct;
use super::pieces::{Index, Samples, first_plane, for_each_piece};
use super::plan::{CHUNK, Chunk, GridPlan};
use super::plane::{Gridding, Plane, Subtraction};
use super::stage::TOGETHER;
use crate::buffers::Out;

fn samples_of<'a>(uvw: &'a [f64], frequencies: &'a [f64], weights: &'a [f32]) -> Samples<'a> {
    Samples {
        uvw: uvw.as_chunks().0,
        frequencies,
        channel_count: frequencies.len() - TOGETHER,
        weights,
    }
}

fn chunks_of(floats: &mut [f32]) -> &mut [Chunk] {
    floats.as_chunks_mut().0.as_chunks_mut().0
}

/// The tiles, and the floats that a thread needs for a plane.
#[napi(catch_unwind)]
pub fn grid_sizes(plan: GridPlan) -> Vec<f64> {
    let [bands, tiles] = plan.tile_counts();
    vec![
        (bands * tiles) as f64,
        (2 * CHUNK * Bands::halfway_shape(&plan)[1]) as f64,
    ]
}

#[napi(catch_unwind)]
pub fn count_pieces(
    plan: GridPlan,
    uvw: &[f64],
    frequencies: &[f64],
    weights: &[f32],
    mut starts: Out<u32>,
) {
    for_each_piece(&plan, &samples_of(uvw, frequencies, weights), |tile, _| {
        starts[tile + 1] += 1
    });
    for tile in 1..starts.len() {
        starts[tile] += starts[tile - 1];
    }
}

#[napi(catch_unwind)]
pub fn sort_pieces(
    plan: GridPlan,
    uvw: &[f64],
    frequencies: &[f64],
    weights: &[f32],
    starts: &[u32],
    pieces: Out<u32>,
) {
    let (pieces, mut next) = (pieces.0.as_chunks_mut().0, starts.to_vec());
    for_each_piece(
        &plan,
        &samples_of(uvw, frequencies, weights),
        |tile, piece| {
            pieces[next[tile] as usize] = piece;
            next[tile] += 1;
        },
    );
    for ends in starts.windows(2) {
        pieces[ends[0] as usize..ends[1] as usize].sort_by_key(first_plane);
    }
}

#[napi(catch_unwind)]
#[allow(clippy::too_many_arguments)]
pub fn grid_plane(
    plan: GridPlan,
    plane: u32,
    uvw: &[f64],
    frequencies: &[f64],
    weights: &[f32],
    starts: &[u32],
    pieces: &[u32],
    halfway: Out<f32>,
    checkpoint: Function<(), ()>,
    values: &[f32],
    image: Out<f32>,
) -> Result<()> {
    Arch::new().dispatch(Gridding {
        plane: Plane {
            plan: &plan,
            number: plane as usize,
            samples: &samples_of(uvw, frequencies, weights),
            index: Index {
                starts,
                pieces: pieces.as_chunks().0,
            },
            checkpoint: &|| checkpoint.call(()),
        },
        values: values.as_chunks().0,
        halfway: chunks_of(halfway.0),
        image: image.0,
    })
}

#[napi(catch_unwind)]
#[allow(clippy::too_many_arguments)]
pub fn subtract_plane(
    plan: GridPlan,
    plane: u32,
    uvw: &[f64],
    frequencies: &[f64],
    weights: &[f32],
    starts: &[u32],
    pieces: &[u32],
    halfway: Out<f32>,
    checkpoint: Function<(), ()>,
    values: Out<f32>,
    model: &[f32],
    locks: Out<u32>,
) -> Result<()> {
    // An AtomicU32 is laid out as a u32, and no thread touches these in any other way.
    let locks = unsafe { std::slice::from_raw_parts(locks.0.as_mut_ptr().cast(), locks.0.len()) };
    Arch::new().dispatch(Subtraction {
        plane: Plane {
            plan: &plan,
            number: plane as usize,
            samples: &samples_of(uvw, frequencies, weights),
            index: Index {
                starts,
                pieces: pieces.as_chunks().0,
            },
            checkpoint: &|| checkpoint.call(()),
        },
        values: values.0.as_chunks_mut().0,
        halfway: chunks_of(halfway.0),
        model,
        locks,
    })
}

#[napi(catch_unwind)]
pub fn correct_gridding(plan: GridPlan, image: Out<f32>) {
    correct(&plan, image.0);
}
