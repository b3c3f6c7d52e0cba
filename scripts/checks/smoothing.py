"""Compares smooth-cal and delay-filter with hera_cal and hera_filters on HERA's own files.

Arguments: the hera-smooth folder, a scratch folder, and the command that runs Fringeworks.
"""

import glob
import json
import subprocess
import sys
import time

import offline  # noqa: F401
import h5py
import numpy as np
from astropy.io import fits
from hera_cal import smooth_cal
from hera_filters import dspec
from scipy.signal import windows

folder, scratch, *command = sys.argv[1:]
gain_files = sorted(glob.glob(f"{folder}/*calfits*"))
(data_file,) = glob.glob(f"{folder}/*.uvh5")


def run(*arguments):
    done = subprocess.run([*command, *arguments, "--overwrite", "--json"], check=True, stdout=subprocess.PIPE)
    return json.loads(done.stdout)


def smoothed(*options):
    result = run("smooth-cal", *gain_files, "-o", f"{scratch}/smooth.calfits", *options)
    cube = fits.getdata(f"{scratch}/smooth.calfits", memmap=False)[0, 0, :, :, 0]
    return (cube[..., 0] + 1j * cube[..., 1]).T, cube[..., 2].T != 0, 1e-9 * result["feeds"][0]["delayNs"]


def compare(name, ours, theirs, good):
    errors = np.abs(ours - theirs)[good] / np.sqrt(np.mean(np.abs(theirs[good]) ** 2))
    print(f"{name}: rms {np.sqrt(np.mean(errors**2)):.1e}, worst {errors.max():.1e}", flush=True)


def one_more(length, half_width):
    """The cutoff at which hera_filters, which drops the last sequence above it, keeps all above 1e-9."""
    shares = windows.dpss(length, length * half_width, 80, return_ratios=True)[1]
    return shares[shares < 1e-9][0] / 2


own_delay = smooth_cal.single_iterative_fft_dly
for options in [[], ["--flags", data_file, "--band-edges", "64"]]:
    print("With", options or "the gains' own flags")
    gains, flags, _ = smoothed("--time-scale", "0", "--frequency-scale", "0", *options)
    peer = smooth_cal.CalibrationSmoother(gain_files)
    (key,) = peer.gain_grids
    weights = 1.0 * ~flags
    for seconds, mirrors in [(900, 1), (1800, 2)]:
        in_time = smooth_cal.time_filter(peer.gain_grids[key], weights, peer.time_grid, seconds, mirrors)
        ours = smoothed("--time-scale", str(seconds), "--frequency-scale", "0", *options)[0]
        compare(f"  {seconds} s", ours, in_time, ~flags)
        # hera_cal's second mirror joins the end of the night to its start. NumPy's is a reflection.
        count = len(weights)
        padded = [np.pad(plane, [(3 * count, 3 * count), (0, 0)], "reflect") for plane in (gains, weights)]
        reflected = smooth_cal.time_filter(*padded, peer.dt * np.arange(7 * count), seconds)
        compare(f"  {seconds} s, reflected by NumPy", ours, reflected[3 * count : 4 * count], ~flags)
        ours, _, delay = smoothed("--time-scale", str(seconds), *options)
        print(f"  delays: ours {1e9 * delay:.3f} ns, its own {1e9 * own_delay(in_time, weights, peer.freqs):.3f} ns")
        for name, finder in [("its own delay", own_delay), ("our delay", lambda *_: delay)]:
            smooth_cal.single_iterative_fft_dly = finder
            theirs = smooth_cal.filter_1d(in_time.copy(), weights, peer.freqs, 10.0, tol=1e-9, window="tukey", alpha=0.3)[0]
            compare(f"  {seconds} s and 10 MHz, {name}", ours, theirs, ~flags)
    ours, _, delay = smoothed("--method", "dpss", *options)
    box = np.ix_(*[np.arange(*np.flatnonzero(weights.sum(axis))[[0, -1]] + [0, 1]) for axis in (1, 0)])
    seconds, hertz = (peer.time_grid[box[0][:, 0]] - peer.time_grid[0]) * 86400, peer.freqs[box[1][0]]
    down, across = [
        dspec.dpss_operator(x, [0], [width], eigenval_cutoff=[one_more(len(x), width * (x[1] - x[0]))])[0].real
        for x, width in [(np.linspace(seconds[0], seconds[-1], len(seconds)), 1 / 1800), (hertz, 1e-7)]
    ]
    turn = np.exp(2j * np.pi * delay * hertz)
    theirs = smooth_cal.solve_2D_DPSS(gains[box] / turn, weights[box], down, across)[0] * turn
    compare("  DPSS in both, our delay", ours[box], theirs, ~flags[box])

with h5py.File(data_file) as file:
    cross = file["Header/ant_1_array"][:] != file["Header/ant_2_array"][:]
    data, flags = [np.squeeze(file[f"Data/{name}"][:])[cross] for name in ("visdata", "flags")]
    hertz = np.squeeze(file["Header/freq_array"][:])
for method in ["clean", "dpss"]:
    # 70 ns is more than the horizon plus 15 ns, and is a whole number of tenths of a delay bin.
    options = ["--min-delay-ns", "70"] if method == "dpss" else []
    result = run("delay-filter", data_file, "-o", f"{scratch}/filtered.uvh5", "--method", method, *options)
    width = 1e-9 * result["halfWidthRangeNs"][1]
    settings = dict(mode="clean", window="tukey", alpha=0.5, tol=1e-9)
    if method == "dpss":
        settings = dict(mode="dpss_leastsq", eigenval_cutoff=[one_more(len(hertz), width * (hertz[1] - hertz[0]))])
        settings["max_contiguous_edge_flags"] = len(hertz)
    start = time.process_time()
    theirs = dspec.fourier_filter(hertz, data.astype(complex), 1.0 * ~flags, [0.0], [width], **settings)[1]
    print(f"hera_filters' {method}: {1e3 * (time.process_time() - start) / len(data):.2f} ms a spectrum")
    with h5py.File(f"{scratch}/filtered.uvh5") as file:
        compare(f"Residual by {method}", np.squeeze(file["Data/visdata"][:])[cross], theirs, theirs != 0)
