//! LZF, h5py's default filter. Flags and sample counts are long runs, so both directions move whole
//! runs at a time, where liblzf moves bytes.
//!
//! A control byte under 32 is followed by that many literals plus one. Otherwise its top three bits
//! are a match's length less two (7: add the next byte), and its low five bits and one more byte
//! are the distance back less one.

const LONGEST_LITERAL: usize = 32;
const LONGEST_MATCH: usize = 264;
const FARTHEST_MATCH: usize = 8192;
const HASH_BITS: u32 = 13;

/// Appends to `output`, and gives up rather than let it grow past `limit`.
pub fn decompress(mut input: &[u8], output: &mut Vec<u8>, limit: usize) -> Option<()> {
    let take = |input: &mut &[u8]| input.split_off_first().map(|&byte| usize::from(byte));
    while let Some(control) = take(&mut input) {
        if control < LONGEST_LITERAL {
            output.extend_from_slice(input.split_off(..control + 1)?);
        } else {
            let extra = if control >> 5 == 7 {
                take(&mut input)?
            } else {
                0
            };
            let distance = ((control & 31) << 8) + take(&mut input)? + 1;
            let start = output.len().checked_sub(distance)?;
            let end = output.len() + (control >> 5) + extra + 2;
            while output.len() < end {
                let available = (output.len() - start).min(end - output.len());
                output.extend_from_within(start..start + available);
            }
        }
        if output.len() > limit {
            return None;
        }
    }
    Some(())
}

fn push_literals(literals: &[u8], output: &mut Vec<u8>) {
    for run in literals.chunks(LONGEST_LITERAL) {
        output.push(run.len() as u8 - 1);
        output.extend_from_slice(run);
    }
}

fn push_match(length: usize, distance: usize, output: &mut Vec<u8>) {
    let (length, distance) = (length - 2, distance - 1);
    output.push((length.min(7) << 5 | distance >> 8) as u8);
    if length >= 7 {
        output.push((length - 7) as u8);
    }
    output.push(distance as u8);
}

fn common_length(a: &[u8], b: &[u8]) -> usize {
    if a == b {
        return a.len();
    }
    let words = a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0);
    let whole = 8 * words.take_while(|(x, y)| x == y).count();
    whole
        + a[whole..]
            .iter()
            .zip(&b[whole..])
            .take_while(|(x, y)| x == y)
            .count()
}

pub fn compress(input: &[u8]) -> Vec<u8> {
    let mut output = Vec::with_capacity(input.len() / 16);
    let mut last_seen = vec![0u32; 1 << HASH_BITS];
    let (mut at, mut literal_start) = (0, 0);
    while let Some(&word) = input[at..].first_chunk::<4>() {
        let slot = u32::from_le_bytes(word).wrapping_mul(2_654_435_761) >> (32 - HASH_BITS);
        let earlier = std::mem::replace(&mut last_seen[slot as usize], at as u32) as usize;
        if earlier == at || at - earlier > FARTHEST_MATCH || input[earlier..earlier + 4] != word {
            at += 1;
            continue;
        }
        let most = LONGEST_MATCH.min(input.len() - at);
        let length = common_length(&input[earlier..earlier + most], &input[at..at + most]);
        push_literals(&input[literal_start..at], &mut output);
        push_match(length, at - earlier, &mut output);
        at += length;
        literal_start = at;
    }
    push_literals(&input[literal_start..], &mut output);
    output
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decompressed(input: &[u8], limit: usize) -> Option<Vec<u8>> {
        let mut output = Vec::new();
        decompress(input, &mut output, limit).map(|()| output)
    }

    #[test]
    fn a_match_may_overlap_what_it_writes() {
        assert_eq!(
            decompressed(&[1, b'a', b'b', 5 << 5, 1], 99).unwrap(),
            b"ababababa"
        );
    }

    #[test]
    fn damaged_streams_are_refused() {
        assert_eq!(decompressed(&[3, b'a'], 99), None);
        assert_eq!(decompressed(&[0, b'a', 1 << 5, 1], 99), None);
        assert_eq!(decompressed(&[0, b'a', 7 << 5, 255, 0], 99), None);
    }

    #[test]
    fn runs_and_noise_come_back() {
        let mut state = 1u32;
        for rarity in [1, 2, 7, 300, 20_000] {
            for length in [0, 3, 4, 33, 265, 30_011] {
                let mut next = || {
                    state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                    if (state >> 8).is_multiple_of(rarity) {
                        (state >> 24) as u8
                    } else {
                        0
                    }
                };
                let bytes: Vec<u8> = (0..length).map(|_| next()).collect();
                assert_eq!(decompressed(&compress(&bytes), length).unwrap(), bytes);
            }
        }
    }
}
