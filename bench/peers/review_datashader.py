"""Shades amplitude against uv distance with h5py and datashader, a block at a time on every core."""

import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import datashader
import h5py
import numpy as np
import pandas
from timing import measure

source, bins, output = sys.argv[1:]
x_edges, y_edges = json.loads(Path(bins).read_text())
canvas = datashader.Canvas(
    len(x_edges) - 1, len(y_edges) - 1, (x_edges[0], x_edges[-1]), (y_edges[0], y_edges[-1])
)
ROWS_PER_BLOCK = 512
SPEED_OF_LIGHT = 299_792_458


def draw(row_count=None):
    with h5py.File(source) as file:
        header, data, flags = file["Header"], file["Data/visdata"], file["Data/flags"]
        metres = np.hypot(*header["uvw_array"][:, :2].T)
        metres[header["ant_1_array"][:] == header["ant_2_array"][:]] = np.nan
        per_metre = np.repeat(header["freq_array"][:] / SPEED_OF_LIGHT, data.shape[2])

        def count(first):
            rows = slice(first, first + ROWS_PER_BLOCK)
            amplitude = np.abs(data[rows]).ravel()
            amplitude[flags[rows].ravel()] = np.nan
            distance = np.outer(metres[rows], per_metre).ravel()
            return canvas.points(pandas.DataFrame({"x": distance, "y": amplitude}, copy=False), "x", "y")

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            counts = sum(pool.map(count, range(0, row_count or len(metres), ROWS_PER_BLOCK)))
    datashader.transfer_functions.shade(counts, how="log")
    return counts.values


measure(draw, warm_up=lambda: draw(1)).astype("uint32").tofile(output)
