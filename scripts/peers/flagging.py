"""Writes hera_qm's and pyuvdata's answers for the flagging tests.

python scripts/peers/flagging.py DATA_FOLDER
"""

import json
import sys
from pathlib import Path

import offline  # noqa: F401
import numpy as np
from astropy.coordinates import AltAz, EarthLocation, get_sun
from astropy.time import Time
from hera_qm import ant_metrics, metrics_io, xrfi
from pyuvdata import Telescope, UVCal, UVData, UVFlag

data = Path(sys.argv[1])
main = Path(__file__).parents[2] / "main"
STRIDE = 997


def sampled(values):
    return [float(f"{value:.10g}") if np.isfinite(value) else None for value in np.ravel(values)[::STRIDE]]


wide = UVData.from_file(data / "hera-smooth/zen.2458101.46106.xx.HH.OCR_53x_54x_only.uvh5")
waterfall = wide.get_data(53, 54, "xx").astype(complex)
flags = wide.get_flags(53, 54, "xx")
complex_scores = xrfi.detrend_medfilt(waterfall, flags=flags)
real_scores = xrfi.detrend_medfilt(np.abs(waterfall), flags=flags)
sizes = np.where(np.isfinite(real_scores), np.abs(real_scores), 0)
grown = xrfi._ws_flag_waterfall(sizes, sizes >= 6, nsig=2)

small = UVData.from_file(data / "hera-redcal/zen.2458098.43124.downsample.uvh5")
pairs = {(1, other, "ee"): small.get_data(1, other, "ee").astype(complex) for other in small.get_ants()[1:]}

site = EarthLocation.from_geodetic(21.4, -30.7, 1050)
times = Time([2459000.25, 2459000.7, 2459000.95], format="jd")

answers = {
    "stride": STRIDE,
    "real": sampled(real_scores),
    "complexReal": sampled(complex_scores.real),
    "complexImaginary": sampled(complex_scores.imag),
    "watershedCount": int(grown.sum()),
    "correlationOf1x": float(np.mean(list(ant_metrics.calc_corr_stats(pairs).values()))),
    "sunJd": list(times.jd),
    "sunElevationDeg": list(get_sun(times).transform_to(AltAz(obstime=times, location=site)).alt.deg),
}
(main / "science/flagging/fixtures/peers.json").write_text(json.dumps(answers) + "\n")

metrics_io.write_metric_file(
    str(main / "formats/hera/fixtures/ant_metrics.hdf5"),
    {
        "xants": [(3, "Jee"), (3, "Jnn"), (300, "Jnn")],
        "dead_ants": [(300, "Jnn")],
        "crossed_ants": [(3, "Jee"), (3, "Jnn")],
        "final_metrics": {"corr": {(3, "Jee"): 0.25, (300, "Jnn"): 0.125}},
    },
    overwrite=True,
)

# Three antennas of a made-up array, with one flag: antenna 7, channel 2, time 1, Jyy.
positions = {0: [0.0, 0, 0], 7: [10.0, 0, 0], 9: [0.0, 10, 0]}
telescope = Telescope.new("Testbed", site, antenna_positions=positions, instrument="Testbed", x_orientation="east", feeds=["x", "y"], mount_type="fixed", update_from_known=False)
gains = UVCal.new(
    cal_style="redundant",
    gain_convention="divide",
    jones_array=np.array([-5, -6]),
    telescope=telescope,
    time_array=2459000.25 + np.arange(3) * 10 / 86400,
    freq_array=150e6 + 1e5 * np.arange(5),
    empty=True,
)
table = UVFlag(gains, mode="flag")
table.flag_array[1, 2, 1, 1] = True
table.write(str(main / "formats/uvflag/fixtures/antenna.h5"), clobber=True)
