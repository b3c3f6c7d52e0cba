//! Reading the bitshuffle filter (Masui et al. 2015), which HERA's correlator writes. Each block of
//! elements is stored as bit planes, and then compressed by itself.

const DEFAULT_BLOCK_BYTES: usize = 8192;
const SMALLEST_DEFAULT_BLOCK: usize = 128;
const LZ4: u32 = 2;
const ZSTD: u32 = 3;

/// Transposes the 8 × 8 bit matrix whose rows are the word's bytes.
fn transpose_bits(mut word: u64) -> u64 {
    for (shift, mask) in [
        (7, 0x00AA_00AA_00AA_00AA),
        (14, 0x0000_CCCC_0000_CCCC),
        (28, 0xF0F0_F0F0),
    ] {
        let swapped = (word ^ (word >> shift)) & mask;
        word ^= swapped ^ (swapped << shift);
    }
    word
}

/// `planes` is [byte of element][bit][group of eight elements].
fn unshuffle(planes: &[u8], elements: &mut [u8], element_bytes: usize) {
    let groups = planes.len() / element_bytes / 8;
    for (byte, bits) in planes.chunks_exact(8 * groups).enumerate() {
        for (group, target) in elements.chunks_exact_mut(8 * element_bytes).enumerate() {
            let word = u64::from_le_bytes(std::array::from_fn(|bit| bits[bit * groups + group]));
            for (element, value) in transpose_bits(word).to_le_bytes().into_iter().enumerate() {
                target[element * element_bytes + byte] = value;
            }
        }
    }
}

fn big_endian(input: &mut &[u8], bytes: usize) -> Option<usize> {
    let digits = input.split_off(..bytes)?;
    Some(
        digits
            .iter()
            .fold(0, |value, &byte| value << 8 | usize::from(byte)),
    )
}

fn read_planes(input: &mut &[u8], planes: &mut [u8], compression: u32) -> Option<()> {
    if compression == 0 {
        planes.copy_from_slice(input.split_off(..planes.len())?);
        return Some(());
    }
    let length = big_endian(input, 4)?;
    let packed = input.split_off(..length)?;
    let found = match compression {
        LZ4 => lz4_flex::block::decompress_into(packed, planes).ok()?,
        ZSTD => ruzstd::decoding::FrameDecoder::new()
            .decode_all(packed, planes)
            .ok()?,
        _ => return None,
    };
    (found == planes.len()).then_some(())
}

/// `settings` are the filter's: two version numbers, element size, block size and compression.
pub fn decode(settings: &[u32], mut input: &[u8], limit: usize) -> Option<Vec<u8>> {
    let setting = |index: usize| settings.get(index).copied().unwrap_or(0);
    let (element_bytes, compression) = (setting(2) as usize, setting(4));
    let (total, mut block_elements) = match compression {
        0 => (input.len(), setting(3) as usize),
        _ => (
            big_endian(&mut input, 8)?,
            big_endian(&mut input, 4)?.checked_div(element_bytes)?,
        ),
    };
    if block_elements == 0 {
        let fitting = DEFAULT_BLOCK_BYTES.checked_div(element_bytes)?;
        block_elements = (fitting / 8 * 8).max(SMALLEST_DEFAULT_BLOCK);
    }
    if total > limit || !block_elements.is_multiple_of(8) {
        return None;
    }
    let mut output = vec![0; total];
    // Elements beyond the last whole group of eight are stored as they are.
    let (grouped, rest) = output.split_at_mut(total - total.checked_rem(8 * element_bytes)?);
    let mut planes = Vec::new();
    for block in grouped.chunks_mut(block_elements * element_bytes) {
        planes.resize(block.len(), 0);
        read_planes(&mut input, &mut planes, compression)?;
        unshuffle(&planes, block, element_bytes);
    }
    rest.copy_from_slice(input.get(..rest.len())?);
    Some(output)
}
