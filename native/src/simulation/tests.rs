use std::f64::consts::TAU;

use pulp::{Scalar, Simd};

use super::direct::{Response, Slice, Workspace};
use super::real::Real;

const ANTENNAS: usize = 7;
const SOURCES: usize = 601;
const WAVELENGTH: f64 = 1.7;
const BEAM_OF_ANTENNA: [i32; ANTENNAS] = [0, 1, 1, 0, 2, 1, 0];

/// Scattered between −size and size.
fn scatter(count: usize, size: f64) -> Vec<f64> {
    (0..count)
        .map(|k| size * (size + (k * k) as f64 * 0.7368).sin())
        .collect()
}

/// What multiplies a source's fringe in one of a pair's sums.
fn factor(response: Response, pair: [usize; 2], source: usize, k: usize) -> [f64; 2] {
    match response {
        Response::Weights { values, count } => [values[source * count + k], 0.0],
        Response::Jones { left, right, .. } => {
            (0..2).fold([0.0; 2], |[real, imaginary], column| {
                let at = |antenna: usize, feed: usize| {
                    8 * (BEAM_OF_ANTENNA[antenna] as usize * SOURCES + source)
                        + 4 * feed
                        + 2 * column
                };
                let (a, b) = (&left[at(pair[0], k / 2)..], &right[at(pair[1], k % 2)..]);
                [
                    real + a[0] * b[0] + a[1] * b[1],
                    imaginary + a[1] * b[0] - a[0] * b[1],
                ]
            })
        }
    }
}

/// The tolerance is a fraction of the sum of the terms' sizes, with which rounding errors grow.
fn check_sum<T: Real>(
    simd: impl Simd,
    pairs: &[[usize; 2]],
    response: Response,
    count: usize,
    tolerance: f64,
) {
    let positions = scatter(3 * ANTENNAS, 3000.0).as_chunks().0.to_vec();
    let directions = scatter(3 * SOURCES, 0.6);
    let directions = directions.as_chunks().0;
    let mut sums = vec![f64::NAN; 2 * count * pairs.len()];
    let workspace = &mut Workspace::<T>::new(positions.clone(), pairs.to_vec());
    simd.vectorize(Slice {
        workspace,
        directions,
        wavelength: WAVELENGTH,
        response,
        sums: &mut sums,
    });
    for (at, found) in sums.as_chunks::<2>().0.iter().enumerate() {
        let pair = pairs[at / count];
        let (mut error, mut size) = (*found, 0.0);
        for (source, direction) in directions.iter().enumerate() {
            let path: f64 = (0..3)
                .map(|axis| (positions[pair[1]][axis] - positions[pair[0]][axis]) * direction[axis])
                .sum();
            let (sin, cos) = (TAU * path / WAVELENGTH).sin_cos();
            let [real, imaginary] = factor(response, pair, source, at % count);
            size += real.hypot(imaginary);
            error[0] -= real * cos - imaginary * sin;
            error[1] -= real * sin + imaginary * cos;
        }
        assert!(
            error[0].hypot(error[1]) < tolerance * size,
            "{pair:?} of {count}: {error:?}"
        );
    }
}

fn check_every_sum(simd: impl Simd) {
    let dense: Vec<_> = (0..ANTENNAS * ANTENNAS)
        .map(|k| [k / ANTENNAS, k % ANTENNAS])
        .collect();
    for pairs in [&dense[..], &[[6, 0], [0, 3]]] {
        for count in [1, 3, 4] {
            let mut values = scatter(count * SOURCES, 1.0);
            values
                .iter_mut()
                .step_by(5)
                .for_each(|weight| *weight = 0.0);
            let response = Response::Weights {
                values: &values,
                count,
            };
            check_sum::<f32>(simd, pairs, response, count, 1e-6);
            check_sum::<f64>(simd, pairs, response, count, 1e-12);
        }
        let right = scatter(3 * 8 * SOURCES, 1.0);
        let left: Vec<_> = right.iter().map(|value| 0.5 * value).collect();
        let response = Response::Jones {
            beam_of_antenna: &BEAM_OF_ANTENNA,
            left: &left,
            right: &right,
        };
        check_sum::<f32>(simd, pairs, response, 4, 1e-6);
        check_sum::<f64>(simd, pairs, response, 4, 1e-12);
    }
}

#[test]
fn scalar_sums_match_a_plain_loop() {
    check_every_sum(Scalar::new());
}

#[test]
fn every_instruction_set_here_matches_a_plain_loop() {
    #[cfg(target_arch = "x86_64")]
    {
        pulp::x86::V3::try_new()
            .into_iter()
            .for_each(check_every_sum);
        pulp::x86::V4::try_new()
            .into_iter()
            .for_each(check_every_sum);
    }
    #[cfg(target_arch = "aarch64")]
    pulp::aarch64::Neon::try_new()
        .into_iter()
        .for_each(check_every_sum);
}
