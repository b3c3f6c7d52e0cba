"""Compares apply-cal with pyuvdata, abscal with hera_cal, and skycal with scipy, on real files.

Arguments: the folder of real data, a scratch folder, and the command that runs Fringeworks.
"""

import glob
import subprocess
import sys
import warnings

import offline  # noqa: F401
import numpy as np
from hera_cal import abscal
from pyuvdata import UVCal, UVData, utils
from scipy.optimize import least_squares

warnings.simplefilter("ignore")
folder, scratch, *command = sys.argv[1:]
RAW = f"{folder}/uvh5/zen.2458098.45361.HH_downselected.uvh5"
OMNICAL = f"{folder}/cal/zen.2458098.45361.HH.omni_downselected.calfits"
MODELS = sorted(glob.glob(f"{folder}/hera-abscal/*_downselected"))


def run(output, *arguments):
    path = f"{scratch}/{output}"
    subprocess.run([*command, *arguments, "-o", path, "--overwrite"], check=True, capture_output=True)
    return path


def noise_for(gains):
    """Random visibilities on the antennas, times and channels of a calibration file."""
    cal = UVCal.from_file(gains)
    numbers = cal.ant_array[:6].tolist()
    cal.telescope.instrument = "HERA"
    data = UVData.new(
        freq_array=np.linspace(110e6, 190e6, 9) if cal.wide_band else cal.freq_array,
        polarization_array=cal.jones_array,
        times=cal.time_array if cal.time_range is None else cal.time_range.mean(axis=1),
        antpairs=[(a, b) for a in numbers for b in numbers if a < b],
        telescope=cal.telescope.copy(),
        integration_time=10.0,
        do_blt_outer=True,
        empty=True,
    )
    data.data_array = np.random.default_rng(1).normal(size=(*data.data_array.shape, 2)) @ [1, 1j]
    data.flag_array[:] = False
    data.write_uvh5(f"{scratch}/noise.uvh5", clobber=True)
    return f"{scratch}/noise.uvh5"


def check_apply_cal(raw, gains, undo=False):
    data, cal = UVData.from_file(raw), UVCal.from_file(gains)
    # pyuvdata matches antennas by name, and these files agree only on their numbers.
    names = dict(zip(data.telescope.antenna_numbers, data.telescope.antenna_names))
    cal.telescope.antenna_names = [names.get(n, f"x{n}") for n in cal.telescope.antenna_numbers]
    theirs = utils.uvcalibrate(data, cal, inplace=False, undo=undo)
    ours = UVData.from_file(run("applied.uvh5", "apply-cal", raw, "--gains", gains, *["--undo"] * undo))
    good = ~ours.flag_array & ~theirs.flag_array & (theirs.data_array != 0)
    flags = theirs.flag_array | ~np.isfinite(theirs.data_array)
    worst = np.abs(ours.data_array[good] / theirs.data_array[good] - 1).max()
    # pyuvdata also flags a product of gains below 1e-8, whatever their units.
    if (flags != ours.flag_array).any():
        print("  products of gains where flags differ:", np.abs(data.data_array / ours.data_array)[flags != ours.flag_array])
    print(f"apply-cal, {gains.split('/')[-1]}, undo={undo}: {worst:.1e} at worst,", (flags != ours.flag_array).sum(), "flags differ")


def check_abscal():
    abscal.post_redcal_abscal_run(RAW, OMNICAL, MODELS, output_file=f"{scratch}/theirs.calfits", verbose=False)
    theirs = UVCal.from_file(f"{scratch}/theirs.calfits")
    ours = UVCal.from_file(run("ours.calfits", "abscal", RAW, "--gains", OMNICAL, "--model", *MODELS))
    good = ~ours.flag_array
    ratio = ours.gain_array / theirs.gain_array
    ratio *= np.exp(-1j * np.angle(ratio[list(ours.ant_array).index(12)]))
    print("abscal:", (ours.flag_array != theirs.flag_array).sum(), "flags differ")
    for name, miss in ("amplitude", np.abs(np.abs(ratio) - 1)), ("phase", np.abs(np.angle(ratio))):
        print(f"  {name}: median {np.median(miss[good]):.1e}, 90th percentile {np.percentile(miss[good], 90):.1e}")
    apart = (good & (np.abs(ratio - 1) > 0.1)).any(axis=0)
    print(f"  {apart.sum()} of {good.any(axis=0).sum()} solutions differ by over 10 %")
    print(f"  there hera_cal's own median χ² is {np.median(theirs.total_quality_array[apart]):.3g}, against", f"{np.median(theirs.total_quality_array[good.any(axis=0)]):.3g}")


def check_skycal():
    fhd = f"{folder}/fhd/fhd_vis_data"
    data = UVData.from_file(run("data.uvh5", "convert", fhd))
    model = UVData.from_file(run("model.uvh5", "convert", fhd, "--column", "model"))
    options = ["--model-column", "model", "--interval-seconds", "0", "--interval-channels", "0", "--weights", "equal"]
    ours = UVCal.from_file(run("sky.calfits", "skycal", fhd, "--model", fhd, *options))
    first, second = (np.searchsorted(ours.ant_array, end)[:, None] for end in (data.ant_1_array, data.ant_2_array))
    for term in range(2):
        good = ~data.flag_array[..., term] & ~model.flag_array[..., term] & (first != second)

        def residuals(parts):
            gains = parts.view(complex)
            fitted = gains[first] * gains[second].conj() * model.data_array[..., term]
            return (data.data_array[..., term] - fitted)[good].view(float)

        start = np.ones(ours.Nants_data, complex).view(float)
        theirs = least_squares(residuals, start, xtol=1e-15, ftol=1e-15, gtol=1e-15, jac="3-point").x.view(complex)
        ratio = ours.gain_array[:, 0, 0, term] / theirs
        print(f"skycal, term {term}: {np.abs(ratio * np.exp(-1j * np.angle(ratio[0])) - 1).max():.1e} at worst")


check_apply_cal(RAW, OMNICAL)
check_apply_cal(RAW, OMNICAL, undo=True)
check_apply_cal(*(glob.glob(f"{folder}/hera-abscal/*.{end}")[0] for end in ("uncalibrated.uvh5", "abs.calfits")))
check_abscal()
check_skycal()
for kind in "gain", "delay":
    gains = f"{folder}/cal/zen.2457698.40355.xx.{kind}.calfits"
    check_apply_cal(noise_for(gains), gains)
