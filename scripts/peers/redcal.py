"""Solves HERA's sample with hera_cal, and keeps its χ², its delays and some channels' gains.

    python scripts/peers/redcal.py DATA_FOLDER
"""

import json
import sys
from pathlib import Path

import no_network  # noqa: F401
import numpy as np
from hera_cal import io, redcal
from hera_cal.datacontainer import DataContainer

FIXTURE = Path(__file__).parents[2] / "main/tasks/redcal/fixtures/hera-cal.json"
CHANNELS = [20, 45, 70, 95]

file = io.HERAData(str(Path(sys.argv[1]) / "hera-redcal/zen.2458098.43124.downsample.uvh5"))
data, _, _ = file.read()
answers = []
for polarization in ["ee", "nn"]:
    groups = redcal.get_reds(file.data_antpos, pols=[polarization])
    metadata, solution = redcal.redundantly_calibrate(data, groups)
    feeds = sorted(solution.gains)
    # Its default of 500 iterations in single precision stops short, so these go on in double.
    start = redcal.RedSol(groups, gains={feed: solution.gains[feed][:1, CHANNELS].astype(complex) for feed in feeds})
    some = DataContainer({key: data[key][:1, CHANNELS].astype(complex) for key in data})
    start.update_vis_from_data(some)
    weights = {(a, b, p): 1 / abs(some[a, a, p] * some[b, b, p]) for group in groups for a, b, p in group}
    _, finished = redcal.RedundantCalibrator(groups).omnical(some, start, wgts=weights, gain=0.4, maxiter=20000)
    gains = np.array([finished.gains[feed][0] for feed in feeds])
    answers.append(
        {
            "chiSquared": [float(f"{value:.6g}") if np.isfinite(value) else None for value in metadata["chisq"]["J" + polarization][0]],
            "delaysNs": [round(1e9 * np.median(metadata["fc_meta"]["dlys"][feed]), 2) for feed in feeds],
            "gains": gains.view(float).round(7).ravel().tolist(),
        }
    )
FIXTURE.parent.mkdir(exist_ok=True)
FIXTURE.write_text(json.dumps({"channels": CHANNELS, "polarizations": answers}) + "\n")
