"""Small MIRIAD datasets written by pyuvdata, and its reading of them and of real MIRIAD and FHD files.

    python scripts/peers/miriad_fhd.py DATA_FOLDER
"""

import shutil
import sys
import warnings
from pathlib import Path

import no_network  # noqa: F401
import numpy as np
from astropy.coordinates import EarthLocation
from digest import digest, digest_visibilities, write_fixture
from pyuvdata import Telescope, UVCal, UVData
from pyuvdata.uvdata.aipy_extracts import UV

warnings.simplefilter("ignore")
DATA = Path(sys.argv[1])
FORMATS = Path(__file__).resolve().parents[2] / "main/formats"
FIXTURES = FORMATS / "miriad/fixtures"
random = np.random.default_rng(1420)


def noise(numbers, polarizations, **spectrum):
    site = EarthLocation.from_geodetic(-118.14, 37.28, 2196)
    telescope = Telescope.new(
        name="Testbed",
        instrument="Correlator",
        location=site,
        antenna_positions={number: random.normal(0, 80, 3) for number in numbers},
        antenna_names=[f"dish{number}" for number in numbers],
        antenna_diameters=[6.1] * len(numbers),
        x_orientation="north",
        feeds=["x", "y"],
        mount_type="alt-az",
    )
    uv = UVData.new(
        **{"freq_array": 1.4e9 + 1e6 * np.arange(5), **spectrum},
        polarization_array=polarizations,
        times=2459000.25 + np.arange(3) * 30 / 86400,
        telescope=telescope,
        antpairs=[(a, b) for a in numbers for b in numbers if a < b],
        do_blt_outer=True,
        empty=True,
    )
    uv.polarization_array = np.array(uv.polarization_array)
    shape = uv.data_array.shape
    uv.data_array = random.normal(size=shape) + 1j * random.normal(size=shape)
    uv.flag_array = random.uniform(size=shape) < 0.2
    uv.nsample_array = random.integers(1, 4, shape).astype(float)
    uv.history = "Seeded noise."
    return uv


def drift_past_255(path):
    uv = noise([3, 254, 255], ["xx", "yy"])
    uv.extra_keywords = {"observer": "nobody", "cycles": 7, "gain": 0.25, "tuned": True}
    uv.reorder_blts("baseline")
    uv.write_miriad(path)


def sources_and_windows(path):
    uv = noise(
        [0, 1, 4],
        ["xx", "yy", "xy", "yx"],
        freq_array=np.array([1.4e9, 1.401e9, 1.402e9, 1.7e9, 1.698e9]),
        channel_width=np.array([1e6, 1e6, 1e6, 2e6, 2e6]),
        flex_spw_id_array=np.array([0, 0, 0, 1, 1]),
    )
    first = uv.time_array == uv.time_array[0]
    uv.phase(ra=3.8, dec=0.5, cat_name="first", select_mask=first)
    uv.phase(ra=3.9, dec=0.7, cat_name="second", phase_frame="fk5", epoch="J2000", select_mask=~first)
    uv.write_miriad(path)


def scaled_and_ragged(path):
    """In AIPY's manner: 16-bit samples, no altitude or names, and polarizations apart or absent."""
    uv = UV(path, status="new", corrmode="j")
    uv._wrhd("obstype", "crosscorrelation")
    uv._wrhd("history", "Seeded noise.\n")
    positions = np.array([[0, 0, 1e-3], [50, -200, 10], [0, 0, 0], [-80, 120, 60]], dtype=float)
    for name, kind, value in [
        ("telescop", "a", "Testbed"),
        ("source", "a", "3c286"),
        ("latitud", "d", 0.6),
        ("longitu", "d", 4.2),
        ("nants", "i", 4),
        ("antpos", "d", positions.T.flatten()),
        ("npol", "i", 2),
        ("nspect", "i", 1),
        ("nchan", "i", 37),
        ("sfreq", "d", 0.2),
        ("sdf", "d", -0.001),
        ("inttime", "r", 8.5),
        ("epoch", "r", 1950.0),
        ("ra", "d", 3.5),
        ("dec", "d", 0.53),
        ("lst", "d", 3.4),
        ("pol", "i", -2),
        ("phasor", "c", 1.5 - 2j),
    ]:
        uv.add_var(name, kind)
        uv[name] = value
    for step in [1, 0]:
        for code in [-2, -1]:
            uv["pol"] = code
            for first, second in [(1, 3), (0, 1), (0, 3)]:
                if (step, code, second) == (0, -1, 1):
                    continue
                data = 10.0 ** random.integers(-3, 4) * (random.normal(size=37) + 1j * random.normal(size=37))
                preamble = (positions[second] - positions[first], 2459000.25 + step / 8640, (first, second))
                uv.write(preamble, data, random.uniform(size=37) < 0.2)
    uv.close()


def summary(uv):
    return {
        **digest_visibilities(uv),
        "site": list(uv.telescope._location.xyz()),
        "names": [name.strip() for name in uv.telescope.antenna_names][:3],
        "centres": [
            [entry["cat_name"], entry["cat_type"], entry["cat_frame"]]
            for entry in uv.phase_center_catalog.values()
        ],
        "apparentRa": digest(uv.phase_center_app_ra),
        "apparentDec": digest(uv.phase_center_app_dec),
        "framePositionAngle": digest(uv.phase_center_frame_pa),
    }


def miriad_cases():
    cases = {}
    FIXTURES.mkdir(exist_ok=True)
    for write in [drift_past_255, sources_and_windows, scaled_and_ragged]:
        path = FIXTURES / (write.__name__.replace("_", "-") + ".uv")
        shutil.rmtree(path, ignore_errors=True)
        write(str(path))
        cases[path.name] = summary(UVData.from_file(str(path)))
    for path in sorted((DATA / "miriad").iterdir()):
        cases[path.name] = summary(UVData.from_file(str(path), fix_autos=False, check_autos=False))
    return cases


def fhd_cases():
    def part(run, folder, name):
        return str(DATA / "fhd" / run / folder / f"1061316296_{name}")

    cases = {}
    layout = part("fhd_vis_data", "metadata", "layout.sav")
    for name, stem in [("data", "vis"), ("model", "vis_model"), ("noLayout", "vis")]:
        cases[name] = summary(
            UVData.from_file(
                [part("fhd_vis_data", "vis_data", f"{stem}_{pol}.sav") for pol in ["XX", "YY"]],
                flags_file=part("fhd_vis_data", "vis_data", "flags.sav"),
                params_file=part("fhd_vis_data", "metadata", "params.sav"),
                layout_file=None if name == "noLayout" else layout,
                settings_file=part("fhd_vis_data", "metadata", "settings.txt"),
                fix_autos=False,
                check_autos=False,
            )
        )
    for name in ["raw", "fitted"]:
        cal = UVCal.from_file(
            part("fhd_cal_data", "calibration", "cal.sav"),
            obs_file=part("fhd_cal_data", "metadata", "obs.sav"),
            layout_file=part("fhd_cal_data", "metadata", "layout.sav"),
            settings_file=part("fhd_cal_data", "metadata", "settings.txt"),
            raw=name == "raw",
        )
        cases[name] = {
            "gains": digest(cal.gain_array),
            "flags": digest(cal.flag_array),
            "quality": digest(cal.quality_array),
            "frequency": digest(cal.freq_array),
            "antennaPositions": digest(cal.telescope.antenna_positions),
            "antennas": cal.ant_array.tolist(),
            "timeRange": cal.time_range[0].tolist(),
            "lstRange": cal.lst_range[0].tolist(),
            "referenceAntenna": cal.ref_antenna_name,
            "catalogue": cal.sky_catalog,
            "diffuseModel": cal.diffuse_model,
            "observer": cal.observer,
            "keywords": {key: np.asarray(value).item() for key, value in cal.extra_keywords.items()},
        }
    return cases


write_fixture(FIXTURES / "pyuvdata.json", miriad_cases())
write_fixture(FORMATS / "fhd/fixtures/pyuvdata.json", fhd_cases())
