"""Expected values for priors (SciPy) and convergence diagnostics (ArviZ).

Usage: inference.py main/science/inference/fixtures
It needs `pip install scipy arviz-stats`.
"""

import json
import sys
from pathlib import Path

import numpy as np
from arviz_stats.base import array_stats
from scipy import stats

folder = Path(sys.argv[1])
PROBABILITIES = [1e-12, 1e-4, 0.1, 0.5, 0.8, 0.9999]

SCALARS = {
    "normal": stats.norm(3, 0.5),
    "uniform": stats.uniform(0, 7),
    "logNormal": stats.lognorm(0.7, scale=np.exp(-1)),
    "logUniform": stats.loguniform(0.01, 30),
    "exponential": stats.expon(scale=4),
    "gamma": stats.gamma(0.3, scale=2),
    "narrowGamma": stats.gamma(900, scale=0.01),
    "inverseGamma": stats.invgamma(3, scale=2),
    "beta": stats.beta(0.5, 4),
    "studentT": stats.t(3.5, 1, 2),
    "cauchy": stats.cauchy(-1, 0.3),
    "laplace": stats.laplace(2, 3),
    "halfNormal": stats.halfnorm(scale=2),
    "truncated": stats.truncnorm(-1, 2, 1, 2),
    "truncatedTail": stats.truncnorm(12, np.inf),
    "truncatedAbove": stats.truncnorm(-np.inf, -0.5),
    "vonMises": stats.vonmises(2.5, 3),
    "narrowVonMises": stats.vonmises(40, 0),
}


def scalar(name, distribution):
    # Nearer a limit than this, a double cannot hold the distance to it.
    probabilities = PROBABILITIES[1:] if "runcated" in name or "Mises" in name or name in ("logUniform", "halfNormal") else PROBABILITIES
    values = distribution.ppf(probabilities)
    return [[p, value, distribution.logpdf(value)] for p, value in zip(probabilities, values)]


priors = {
    "scalars": {name: scalar(name, distribution) for name, distribution in SCALARS.items()},
    "dirichlet": stats.dirichlet([0.5, 2, 3, 1.5]).logpdf([0.1, 0.2, 0.3, 0.4]),
    "multivariateNormal": stats.multivariate_normal([1, -2], [[2, -0.9], [-0.9, 0.5]]).logpdf([0.3, -1]),
}
(folder / "priors.json").write_text(json.dumps(priors))


def chains(memory, length, offset=0.0, spread=0.0, step=0.0):
    """Autoregressive chains on Lehmer's generator, which the test repeats."""
    state, rows = 1, []
    for chain in range(4):
        value, row = 0.0, []
        for _ in range(length):
            state = state * 48271 % 2147483647
            value = memory * value + state / 2147483647 - 0.5
            draw = value * (1 + spread * chain) + offset * chain
            row.append(np.floor(draw / step) if step else draw)
        rows.append(row)
    return np.array(rows)


CASES = [
    {"memory": 0, "length": 200},
    {"memory": -0.6, "length": 301},
    {"memory": 0.98, "length": 1000},
    {"memory": 0.5, "length": 200, "offset": 0.3},
    {"memory": 0.2, "length": 200, "spread": 2},
    {"memory": 0.7, "length": 200, "step": 0.2},
    {"memory": 0.3, "length": 9},
]
diagnostics = [
    {
        **case,
        "rhat": float(array_stats.rhat(chains(**case), method="rank")),
        "essBulk": float(array_stats.ess(chains(**case), method="bulk")),
        "essTail": float(array_stats.ess(chains(**case), method="tail", prob=(0.05, 0.95))),
    }
    for case in CASES
]
(folder / "diagnostics.json").write_text(json.dumps(diagnostics))
