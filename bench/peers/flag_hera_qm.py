"""Median-filter z-scores of a complex waterfall, by hera_qm."""

import sys

import no_network  # noqa: F401
import numpy as np
from hera_qm.xrfi import detrend_medfilt
from timing import measure

source, channels, output = sys.argv[1:]
real, imaginary = np.fromfile(source).reshape(2, -1, int(channels))
waterfall = real + 1j * imaginary
scores = measure(lambda: detrend_medfilt(waterfall, Kt=8, Kf=8))
np.stack([scores.real, scores.imag]).tofile(output)
