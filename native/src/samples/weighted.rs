//! UVFITS's samples: groups of big-endian triples, each the two parts of a conjugate and a weight.

use napi::{Error, Result};
use napi_derive::napi;

use crate::buffers::Out;

/// Where the samples lie among the stored bytes. Group `n` starts at `offset + n * stride`.
#[napi(object)]
pub struct Groups {
    pub offset: u32,
    pub stride: u32,
    pub samples_per_group: u32,
}

/// A weight of zero or less is a flag, so an unflagged sample with no count is given this weight.
const WEIGHT_OF_NO_COUNT: f32 = f32::MIN_POSITIVE;

impl Groups {
    /// The range of bytes that each group's samples fill, once the arrays are known to agree.
    fn spans(
        &self,
        sample_bytes: usize,
        stored: usize,
        [data, flags, counts]: [usize; 3],
    ) -> Result<impl Iterator<Item = std::ops::Range<usize>> + use<>> {
        let (offset, stride) = (self.offset as usize, self.stride as usize);
        let samples = self.samples_per_group as usize;
        let count = flags.checked_div(samples).unwrap_or(0);
        let length = samples * sample_bytes;
        let agree = count > 0 && count * samples == flags && data == 2 * flags && counts == flags;
        if !agree || offset + (count - 1) * stride + length > stored {
            return Err(Error::from_reason("the arrays do not fit the groups"));
        }
        Ok((0..count).map(move |group| offset + group * stride..offset + group * stride + length))
    }
}

macro_rules! kernels {
    ($float:ty, $unpack:ident, $pack:ident) => {
        #[napi]
        pub fn $unpack(
            groups: Groups,
            stored: &[u8],
            mut data: Out<$float>,
            mut flags: Out<u8>,
            mut counts: Out<f32>,
        ) -> Result<()> {
            const SIZE: usize = size_of::<$float>();
            let lengths = [data.len(), flags.len(), counts.len()];
            let samples = groups.samples_per_group as usize;
            for (group, span) in groups.spans(3 * SIZE, stored.len(), lengths)?.enumerate() {
                let triples = stored[span].as_chunks::<SIZE>().0.as_chunks::<3>().0;
                let data = data[2 * group * samples..].as_chunks_mut::<2>().0;
                let (flags, counts) = (
                    &mut flags[group * samples..],
                    &mut counts[group * samples..],
                );
                pulp::Arch::new().dispatch(
                    #[inline(always)]
                    || {
                        let targets = data.iter_mut().zip(flags).zip(counts);
                        for (triple, ((value, flag), count)) in triples.iter().zip(targets) {
                            let real = <$float>::from_be_bytes(triple[0]);
                            let imaginary = <$float>::from_be_bytes(triple[1]);
                            let weight = <$float>::from_be_bytes(triple[2]) as f32;
                            *value = [real, -imaginary];
                            *flag = if weight > 0.0 { 0 } else { 1 };
                            *count = if weight == WEIGHT_OF_NO_COUNT {
                                0.0
                            } else {
                                weight.abs()
                            };
                        }
                    },
                );
            }
            Ok(())
        }

        #[napi]
        pub fn $pack(
            groups: Groups,
            mut stored: Out<u8>,
            data: Out<$float>,
            flags: &[u8],
            counts: &[f32],
        ) -> Result<()> {
            const SIZE: usize = size_of::<$float>();
            let lengths = [data.len(), flags.len(), counts.len()];
            let samples = groups.samples_per_group as usize;
            for (group, span) in groups.spans(3 * SIZE, stored.len(), lengths)?.enumerate() {
                let triples = stored[span]
                    .as_chunks_mut::<SIZE>()
                    .0
                    .as_chunks_mut::<3>()
                    .0;
                let data = data[2 * group * samples..].as_chunks::<2>().0;
                let (flags, counts) = (&flags[group * samples..], &counts[group * samples..]);
                pulp::Arch::new().dispatch(
                    #[inline(always)]
                    || {
                        let sources = data.iter().zip(flags).zip(counts);
                        for (triple, ((value, &flag), &count)) in triples.iter_mut().zip(sources) {
                            let count = if count.abs() > 0.0 { count.abs() } else { 0.0 };
                            let unflagged = if count > 0.0 {
                                count
                            } else {
                                WEIGHT_OF_NO_COUNT
                            };
                            let weight = if flag == 0 { unflagged } else { -count };
                            *triple = [
                                value[0].to_be_bytes(),
                                (-value[1]).to_be_bytes(),
                                <$float>::from(weight).to_be_bytes(),
                            ];
                        }
                    },
                );
            }
            Ok(())
        }
    };
}

kernels!(f32, unpack_weighted_single, pack_weighted_single);
kernels!(f64, unpack_weighted_double, pack_weighted_double);
