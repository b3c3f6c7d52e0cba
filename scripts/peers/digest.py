"""Compact expected values from a peer's arrays. `main/testing/digest.ts` checks against them."""

import json
from pathlib import Path

import numpy as np
from pyuvdata.utils import polnum2str

SAMPLE_COUNT = 5


def digest(array):
    """A few values, and one sum over all of them with weights that depend on position."""
    values = np.ascontiguousarray(array).ravel()
    if np.iscomplexobj(values):
        values = values.astype(np.complex128).view(np.float64)
    values = values.astype(np.float64)
    finite = np.isfinite(values)
    values = np.where(finite, values, 0)
    index = np.arange(values.size, dtype=np.int64)
    weights = (index % 65521) ** 2 * 48271 % 65521 / 32760.5 - 1
    places = [(values.size - 1) * step // (SAMPLE_COUNT - 1) for step in range(SAMPLE_COUNT)]
    return {
        "count": int(values.size),
        "nonFinite": int((~finite).sum()),
        "peak": float(np.abs(values).max()),
        "samples": values[places].tolist(),
        "projection": float(weights @ (values - values[0]) / np.sqrt(values.size)),
    }


def digest_visibilities(uv):
    """The digest of a UVData object."""
    arrays = {
        "data": uv.data_array,
        "flags": uv.flag_array,
        "sampleCounts": uv.nsample_array,
        "antenna1": uv.ant_1_array,
        "antenna2": uv.ant_2_array,
        "timeJd": uv.time_array,
        "lst": uv.lst_array,
        "integrationTime": uv.integration_time,
        "uvw": uv.uvw_array,
        "frequency": uv.freq_array,
        "width": np.abs(uv.channel_width),
        "antennaNumbers": uv.telescope.antenna_numbers,
        "antennaPositions": uv.telescope.antenna_positions,
    }
    return {
        "polarizations": [polnum2str(code) for code in uv.polarization_array],
        **{name: digest(values) for name, values in arrays.items()},
    }


def write_fixture(path, cases):
    """Writes {name: digest} as JSON, a case to a line."""
    lines = [f"{json.dumps(name)}: {json.dumps(case)}" for name, case in cases.items()]
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text("{\n" + ",\n".join(lines) + "\n}\n")
