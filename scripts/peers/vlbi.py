"""Expected values from eht-imaging.

    python scripts/peers/vlbi.py DATA/vlbi [FULL.json]

Writes the fixtures of the VLBI tests. FULL.json gets every closure, for scripts/checks/closures.ts.
"""

import json
import sys
from pathlib import Path

import offline  # noqa: F401
import ehtim as eh
import numpy as np

FIXTURES = Path(__file__).parents[2] / "main/tasks/vlbi/fixtures"
# Position, SEFD, the factors of parallactic angle and elevation, feed offset, leakages.
STATIONS = {
    "AA": (2225061.164, -5440057.370, -2481681.150, 90, 1, 0, 0, 0.02 + 0.01j, -0.03j),
    "AZ": (-1828796.200, -5054406.800, 3427865.200, 5000, 1, 1, 0, 0.05 - 0.02j, 0.04),
    "LM": (-768713.964, -5988541.798, 2063275.947, 600, 1, -1, 0, -0.06j, 0.01 + 0.07j),
    "SM": (-5464523.400, -2493147.080, 2150611.750, 4900, 1, -1, 45, 0.03, -0.02 - 0.05j),
}


def closures(path):
    observation = eh.obsdata.load_uvfits(str(path))
    amplitudes = [
        observation.c_amplitudes(count="max", ctype="logcamp", debias=debias)
        for debias in (False, True)
    ]
    return {
        "phases": [
            [row["time"], [row[f"t{n}"] for n in (1, 2, 3)], row["cphase"], row["sigmacp"]]
            for row in observation.c_phases(count="max")
        ],
        **{
            name: [
                [row["time"], [row[f"t{n}"] for n in (1, 2, 3, 4)], row["camp"], row["sigmaca"]]
                for row in table
            ]
            for name, table in zip(("amplitudes", "debiased"), amplitudes)
        },
    }


def polarized_gaussian():
    """Without noise or gains, but with leakage and feed rotation."""
    rows = [
        (name, x, y, z, sefd, sefd, right, left, parallactic, elevation, offset)
        for name, (x, y, z, sefd, parallactic, elevation, offset, right, left) in STATIONS.items()
    ]
    array = eh.array.Array(np.array(rows, dtype=eh.DTARR))
    micro = eh.RADPERUAS
    sky = eh.model.Model(ra=12.5137, dec=12.3911, rf=230e9, mjd=57854, source="Gaussian")
    sky = sky.add_circ_gauss(
        1.5, 20 * micro, 10 * micro, -5 * micro, pol_frac=0.3, pol_evpa=0.5, cpol_frac=0.1
    )
    empty = array.obsdata(
        sky.ra, sky.dec, sky.rf, 2e9, 10, 5400, 3.5, 8.5, mjd=sky.mjd, polrep="circ"
    )
    ideal = sky.observe_same_nonoise(empty)
    ideal.data = eh.observing.obs_simulate.add_jones_and_noise(
        ideal, add_th_noise=False, frcal=False, dcal=False, dterm_offset=0, verbose=False
    )
    return ideal


FIXTURES.mkdir(exist_ok=True)
polarized_gaussian().save_txt(str(FIXTURES / "polarized.txt"))
every = {path.name: closures(path) for path in sorted(Path(sys.argv[1]).glob("*.uvfits"))}
some = {
    name: {kind: rows[:: len(rows) // 8] for kind, rows in tables.items()}
    for name, tables in every.items()
}
(FIXTURES / "closures.json").write_text(json.dumps(some))
if len(sys.argv) > 2:
    Path(sys.argv[2]).write_text(json.dumps(every))
