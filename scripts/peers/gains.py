"""Writes calfits and calh5 fixtures with pyuvdata, and digests its reading of each.

    python scripts/peers/gains.py DATA_FOLDER
"""

import sys
import warnings
from pathlib import Path

import no_network  # noqa: F401
import numpy as np
from astropy.coordinates import EarthLocation
from digest import digest, write_fixture
from pyuvdata import Telescope, UVCal
from pyuvdata.utils import polnum2str

FIXTURES = Path(__file__).parents[2] / "main/formats/fixtures/gains"
TIMES = 2459000.25 + np.arange(3) * 10 / 86400
RANGES = np.stack([TIMES, TIMES + 9 / 86400], axis=1)
CHANNELS = {"freq_array": 150e6 + 1e5 * np.arange(4), "channel_width": np.full(4, 1e5)}
BANDS = np.array([[140e6, 160e6], [170e6, 180e6]])
random = np.random.default_rng(17)


def solutions(quality=True, **options):
    telescope = Telescope.new(
        name="Testbed",
        instrument="Testbed",
        location=EarthLocation.from_geodetic(21.4, -30.7, 1050),
        antenna_positions={number: random.normal(0, 200, 3) for number in [0, 3, 300, 7]},
        antenna_names=["A0", "A3", "A300", "A7"],
        x_orientation="north",
        feeds=["x", "y"],
        mount_type="fixed",
        update_from_known=False,
    )
    defaults = {"cal_style": "redundant", "gain_convention": "divide", "jones_array": np.array([-5, -6])}
    cal = UVCal.new(telescope=telescope, ant_array=np.array([0, 300, 7]), integration_time=9.0, empty=True, **defaults | options)
    shape = cal.flag_array.shape
    cal.flag_array = random.random(shape) < 0.2
    if cal.cal_type == "gain":
        cal.gain_array = random.normal(size=shape) + 1j * random.normal(size=shape)
    else:
        cal.delay_array = random.normal(0, 1e-7, shape)
    if quality:
        cal.quality_array, cal.total_quality_array = random.random(shape), random.random(shape[1:])
    cal.extra_keywords = {"NITER": 7, "SOLVER": "omnical"}
    return cal


def describe(cal):
    arrays = {
        "values": cal.gain_array if cal.cal_type == "gain" else cal.delay_array,
        "flags": cal.flag_array,
        "quality": cal.quality_array,
        "totalQuality": cal.total_quality_array,
        "antennas": cal.ant_array,
        "timeJd": cal.time_array if cal.time_range is None else cal.time_range,
        "lst": cal.lst_array if cal.time_range is None else cal.lst_range,
        "integrationTime": cal.integration_time,
        "frequency": cal.freq_range.mean(axis=1) if cal.wide_band else cal.freq_array,
        "width": np.diff(cal.freq_range) if cal.wide_band else cal.channel_width,
        "antennaPositions": cal.telescope.antenna_positions,
    }
    codes = cal.jones_array if cal.flex_jones_array is None else cal.flex_jones_array
    return {
        "summary": {
            "solution": cal.cal_type,
            "convention": cal.gain_convention,
            "style": cal.cal_style,
            "wideBand": bool(cal.wide_band),
            "jones": [polnum2str(int(code)) for code in codes],
            "referenceAntenna": cal.ref_antenna_name,
            "scale": cal.gain_scale,
            "xOrientation": cal.telescope.get_x_orientation_from_feeds(),
        },
        "arrays": {name: digest(values) for name, values in arrays.items() if values is not None},
    }


warnings.simplefilter("ignore")
FIXTURES.mkdir(parents=True, exist_ok=True)
sky = solutions(time_array=TIMES, cal_style="sky", gain_convention="multiply", sky_catalog="GLEAM", ref_antenna_name="A7", **CHANNELS)
sky.gain_scale, sky.pol_convention, sky.baseline_range = "Jy", "avg", np.array([10.0, 500.0])
sky.gain_array = sky.gain_array.astype(np.complex64)
flexible = solutions(False, time_array=TIMES, **CHANNELS)
flexible.convert_to_flex_jones()
written = {
    "sky.calfits": sky,
    "sky.calh5": sky,
    "range.calfits": solutions(False, time_range=RANGES[:1], **CHANNELS),
    "delay.calfits": solutions(time_array=TIMES, cal_type="delay", freq_range=BANDS[:1]),
    "delay-bands.calh5": solutions(time_range=RANGES, cal_type="delay", freq_range=BANDS),
    "wide-band.calh5": solutions(False, time_array=TIMES, cal_type="gain", freq_range=BANDS),
    "flexible-jones.calh5": flexible,
}
cases = {}
for name, cal in written.items():
    getattr(cal, f"write_{name.split('.')[1]}")(FIXTURES / name, clobber=True)
    cases[name] = describe(UVCal.from_file(FIXTURES / name))
write_fixture(FIXTURES / "written.json", cases)

converted = {}
for convention in ["minus", "plus"]:
    cal = UVCal.from_file(FIXTURES / "delay.calfits")
    cal.convert_to_gain(delay_convention=convention, **CHANNELS)
    converted[convention] = describe(cal)
write_fixture(FIXTURES / "from-delays.json", converted)

data = Path(sys.argv[1])
paths = sorted(data.rglob("*.calfits*"))
real = {str(path.relative_to(data)): describe(UVCal.from_file(path, file_type="calfits")) for path in paths}
write_fixture(FIXTURES / "real.json", real)
