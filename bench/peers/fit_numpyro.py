"""NumPyro's NUTS on an m-ring and a Gaussian: single precision, dense mass, chains in parallel, compiled once."""

import json
import os
import sys

import no_network  # noqa: F401
import numpy as np
import numpyro
from scipy import linalg, special, stats
from timing import measure

source, output = sys.argv[1:]
with open(source) as file:
    given = json.load(file)
numpyro.set_host_device_count(given["chains"])

import jax  # noqa: E402
import jax.numpy as jnp  # noqa: E402
from numpyro.diagnostics import effective_sample_size  # noqa: E402
from numpyro.infer.hmc import hmc  # noqa: E402

MODES = 4
LOWER = np.array([20, 1] + [-0.5] * 2 * MODES + [0, 10])
UPPER = np.array([80, 40] + [0.5] * 2 * MODES + [3, 200])

u, v = np.array(given["uv"]).T * np.pi / 180 / 3600e6
reach = np.pi * np.hypot(u, v)
orders = np.arange(1, MODES + 1)[:, None]
angles = orders * np.arctan2(u, v)
turns = 2 * 1j**orders

# JAX has no quick Bessel function, so it gets polynomials that are good to single precision over the prior.
LONGEST = UPPER[0] * reach.max()
nodes = np.cos(np.pi * (np.arange(200) + 0.5) / 200)
BESSEL = np.polyfit(nodes, special.jv(np.arange(MODES + 2), (nodes[:, None] + 1) * LONGEST / 2), 19)


def bessel_orders(x):
    total = 0
    for coefficients in BESSEL:
        total = total * (2 * x / LONGEST - 1) + coefficients[:, None]
    return total


@jax.custom_jvp
def bessel(x):
    return bessel_orders(x)[:-1]


@bessel.defjvp
def bessel_slope(primals, tangents):
    j = bessel_orders(primals[0])
    return j[:-1], jnp.concatenate([-j[1:2], (j[:-2] - j[2:]) / 2]) * tangents[0]


def closure_terms(kind):
    closures = given[kind]["closures"]
    design = np.zeros((len(closures), len(u)))
    for row, closure in enumerate(closures):
        design[row, closure["legs"]] = closure["signs"]
    whitening = linalg.block_diag(*[np.linalg.inv(np.linalg.cholesky(c)) for c in given[kind]["covariances"]])
    return design, np.array([closure["value"] for closure in closures]), whitening


phase_design, phases, phase_whitening = closure_terms("closurePhases")
amplitude_design, amplitudes, amplitude_whitening = closure_terms("logClosureAmplitudes")
variances = np.array(given["variances"])
# One matrix takes log amplitudes to what is left of each baseline's residual after the best station gains.
sharing = variances[:, None] * (amplitude_whitening @ amplitude_design).T @ amplitude_whitening
projection, projected = sharing @ amplitude_design, sharing @ amplitudes


def chi_squared(theta):
    diameter, width, flux, fwhm = theta[0], theta[1], theta[-2], theta[-1]
    real, imaginary = theta[2 : 2 + MODES, None], theta[2 + MODES : -2, None]
    j = bessel(diameter * reach)
    modes = j[1:] * (real * np.cos(angles) - imaginary * np.sin(angles))
    blur, halo = (jnp.exp(-(size**2) * (reach**2 / (4 * np.log(2)))) for size in (width, fwhm))
    x = (j[0] + (turns.real * modes).sum(0)) * blur + flux * halo
    y = (turns.imag * modes).sum(0) * blur
    delta = phase_design @ jnp.arctan2(y, x) - phases
    phase_pulls = phase_whitening @ jnp.stack([jnp.cos(delta) - 1, jnp.sin(delta)], 1)
    left = projection @ jnp.log(x**2 + y**2) / 2 - projected
    amplitude_pulls = (jnp.exp(jnp.minimum(left, 1)) * jnp.maximum(left, 1) - 1) * variances**-0.5
    return (phase_pulls**2).sum() + (amplitude_pulls**2).sum()


def constrain(flat):
    return LOWER + (UPPER - LOWER) * jax.nn.sigmoid(flat)


def potential(flat):
    return chi_squared(constrain(flat)) / 2 + (jax.nn.softplus(flat) + jax.nn.softplus(-flat)).sum()


peak = np.array(given["peak"])
np.testing.assert_allclose(chi_squared(peak), given["peakChi2"], rtol=1e-4)


def chain(key):
    start, step = hmc(potential, algo="NUTS")
    flat = special.logit((peak - LOWER) / (UPPER - LOWER))
    state = start(flat, given["warmup"], dense_mass=True, target_accept_prob=given["targetAcceptance"], rng_key=key)

    def advance(state, _):
        state = step(state)
        return state, state.z

    _, points = jax.lax.scan(advance, state, length=given["warmup"] + given["draws"])
    return constrain(points[given["warmup"] :])


def keys_of(seed):
    return jax.random.split(jax.random.PRNGKey(seed), given["chains"])


chains = jax.pmap(chain).lower(keys_of(0)).compile()
runs = []


def sample():
    runs.append(np.asarray(chains(keys_of(len(runs))), dtype=float))


def least_bulk_ess(draws):
    halves = draws.reshape(2 * len(draws), -1, draws.shape[-1])
    ranks = stats.rankdata(halves.reshape(-1, draws.shape[-1]), axis=0)
    return effective_sample_size(special.ndtri((ranks - 3 / 8) / (len(ranks) + 1 / 4)).reshape(halves.shape)).min()


measure(sample)
pooled = np.concatenate(runs)
with open(output, "w") as file:
    json.dump([{"mean": mean, "sd": sd} for mean, sd in zip(pooled.mean((0, 1)), pooled.std((0, 1)))], file)
with open(os.environ["BENCH_REPORT"]) as file:
    report = json.load(file)
report["seconds"] = [1000 * seconds / least_bulk_ess(draws) for seconds, draws in zip(report["seconds"], runs)]
with open(os.environ["BENCH_REPORT"], "w") as file:
    json.dump(report, file)
