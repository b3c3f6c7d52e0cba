"""Expected values for tapers, DPSS, the delay filter and gain smoothing. Argument: the JSON file to write."""

import json
import sys

import offline  # noqa: F401
import numpy as np
from hera_cal import smooth_cal
from hera_filters import dspec
from scipy.signal import windows


def pairs(values):
    parts = np.ascontiguousarray(values, dtype=complex).view(float).ravel()
    return [float(f"{part:.11g}") for part in parts]


random = np.random.default_rng(45)


def noise(*shape):
    return random.normal(size=shape) + 1j * random.normal(size=shape)


frequencies = 100e6 + 1e6 * np.arange(48)
flags = np.zeros((2, 48), bool)
flags[1, [0, 1, 11, 20, 21, 40]] = True
sky = np.exp(2j * np.pi * 43e-9 * frequencies) + 0.5 * np.exp(-2j * np.pi * 17e-9 * frequencies)
spectra = np.round(sky + 0.01 * noise(2, 48), 4)
weights = 1.0 * ~flags
band = dict(filter_centers=[0.0], filter_half_widths=[65e-9])
clean = dspec.fourier_filter(frequencies, spectra, weights, mode="clean", window="tukey", alpha=0.5, tol=1e-9, **band)[0]
sequences, shares = windows.dpss(48, 48e6 * 65e-9, 20, return_ratios=True)
# hera_filters drops the last sequence above its cutoff, so it is given a cutoff one sequence lower.
cutoff = shares[shares < 1e-9][0] / 2
dpss = dspec.fourier_filter(frequencies, spectra, weights, mode="dpss_leastsq", eigenval_cutoff=[cutoff], **band)[0]

seconds = 60.0 * np.arange(30)
gains = np.round(1 + np.linspace(0, 1, 30)[:, None] + 0.1 * noise(30, 2), 4)
gain_flags = random.uniform(size=gains.shape) < 0.3
in_time = smooth_cal.time_filter(gains, 1.0 * ~gain_flags, seconds / 86400, filter_scale=500, nMirrors=1)

tapers = {
    "none": windows.boxcar(9),
    "tukey": windows.tukey(9, 0.7),
    "hann": windows.hann(9),
    "hamming": windows.hamming(9),
    "blackman": windows.blackman(9),
    "blackman-harris": windows.blackmanharris(9),
    "blackman-harris-7": dspec.gen_window("bh7", 9),
}
expected = {
    "tapers": {name: window.tolist() for name, window in tapers.items()},
    "slepian": {"shares": shares.tolist(), "first": sequences[0].tolist(), "tenth": sequences[9].tolist()},
    "delay": {"spectra": pairs(spectra), "flags": (1 * flags).ravel().tolist(), "clean": pairs(clean), "dpss": pairs(dpss)},
    "time": {"gains": pairs(gains), "flags": (1 * gain_flags).ravel().tolist(), "smoothed": pairs(in_time)},
}
with open(sys.argv[1], "w") as file:
    json.dump(expected, file)
