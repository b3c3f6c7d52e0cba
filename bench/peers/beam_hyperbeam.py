"""Jones matrices of the MWA's embedded-element beam, by mwa-hyperbeam on every core."""

import json
import sys

import mwa_hyperbeam
import no_network  # noqa: F401
import numpy as np
from timing import measure

coefficients, source, settings, output = sys.argv[1:]
frequency, delays = json.loads(settings)
east, north, up = np.fromfile(source).reshape(-1, 3).T
azimuth, zenith_angle = np.arctan2(east, north), np.arctan2(np.hypot(east, north), up)
beam = mwa_hyperbeam.FEEBeam(coefficients)


def jones(count=None):
    return beam.calc_jones_array(azimuth[:count], zenith_angle[:count], frequency, delays, [1] * 16, True)


# Its second column is along −φ̂.
(measure(jones, warm_up=lambda: jones(100)) * [1, -1, 1, -1]).tofile(output)
