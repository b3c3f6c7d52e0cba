"""Reads one baseline of a night with pyuvdata, its checks off, and draws its amplitude and phase."""

import sys
from pathlib import Path

import matplotlib
import no_network  # noqa: F401
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from pyuvdata import UVData
from timing import measure

folder, first, second, output = sys.argv[1:]
paths = [str(path) for path in sorted(Path(folder).glob("*.uvh5"))]


def draw(paths=paths):
    baseline = (int(first), int(second))
    night = UVData.from_file(paths, file_type="uvh5", bls=[baseline], axis="blt", run_check=False)
    data = np.where(night.flag_array, np.nan, night.data_array)[..., 0]
    amplitude = np.abs(data)
    figure = Figure(figsize=(5, 6), dpi=100)
    upper, lower = figure.subplots(2)
    quick = {"aspect": "auto", "interpolation": "nearest", "interpolation_stage": "data"}
    figure.colorbar(upper.imshow(amplitude, norm=matplotlib.colors.LogNorm(), **quick))
    figure.colorbar(lower.imshow(np.angle(data, deg=True), cmap="twilight", **quick))
    FigureCanvasAgg(figure).draw()
    return amplitude


measure(draw, warm_up=lambda: draw(paths[:2])).astype("float32").tofile(output)
