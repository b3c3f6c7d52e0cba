"""Runs pyuvsim to make the expected values in main/tasks/simulation/fixtures/.

    python scripts/peers/simulate.py                  # our own small configurations
    python scripts/peers/simulate.py TEST_CONFIG_DIR  # pyuvsim's reference configurations

Run it from the project's root, with bench/peers on PYTHONPATH.
"""

import json
import os
import sys
import tempfile
import warnings
from pathlib import Path

import no_network  # noqa: F401
import numpy as np
import yaml
from astropy import units
from astropy.coordinates import EarthLocation, SkyCoord
from digest import digest_visibilities, write_fixture
from pyradiosky import SkyModel
from pyuvsim import simsetup, uvsim

FIXTURES = Path("main/tasks/simulation/fixtures").resolve()


def write_skies():
    """Polarized sources around the meridian of cases.json, the first a few arcminutes from zenith."""
    ra, dec = [113.95, 140.0, 80.0, 110.0, 300.0], [-26.6, -5.0, -50.0, -88.0, 10.0]
    random = np.random.default_rng(1)
    band = np.array([90, 110, 140, 150, 185, 220]) * 1e6 * units.Hz
    channels = np.array([100, 135, 170]) * 1e6 * units.Hz
    spectra = {
        "power-law": dict(
            spectral_type="spectral_index",
            reference_frequency=np.linspace(1e8, 2e8, 5) * units.Hz,
            spectral_index=np.linspace(-1.2, 0.4, 5),
        ),
        "subband": dict(spectral_type="subband", freq_array=band, freq_edge_array=np.array([band - 1 * units.MHz, band + 1 * units.MHz]) * units.Hz),
        "full": dict(spectral_type="full", freq_array=channels),
    }
    for name, spectrum in spectra.items():
        stokes = random.uniform(-0.5, 0.5, (4, len(spectrum.get("freq_array", [0])), 5))
        stokes[0] += 2
        if name == "subband":
            stokes[:, 0, 1] = stokes[:, 1:4, 2] = np.nan
        sky = SkyModel(
            name=list("abcde"),
            skycoord=SkyCoord(ra, dec, unit="deg", frame="fk5" if name == "full" else "icrs"),
            stokes=stokes * units.Jy,
            **spectrum,
        )
        sky.write_skyh5(FIXTURES / f"{name}.skyh5", clobber=True, data_compression=None)


def run_case(cases, name, folder):
    """Lays the case over the defaults, as the test does, and writes its files."""
    case = {**cases["defaults"], **cases["cases"][name]}
    for fixture in FIXTURES.iterdir():
        (folder / fixture.name).write_bytes(fixture.read_bytes())
    beams = "".join(f"\n  {index}: {case['beams'][index % len(case['beams'])]}" for index in range(4))
    (folder / "telescope.yaml").write_text(f"{cases['site']}\nbeam_paths:{beams}\n")
    (folder / "catalogue.txt").write_text("\n".join(case.pop("catalogue")))
    del case["beams"]
    (folder / "obsparam.yaml").write_text(yaml.safe_dump(case))
    return uvsim.run_uvsim(str(folder / "obsparam.yaml"), return_uv=True, quiet=True)


def random_mock():
    """An obsparam cannot give pyuvsim a seed, so its sources are asked for directly."""
    site = EarthLocation.from_geodetic(116.67, -26.7, 377.0)
    options = dict(array_location=site, Nsrcs=700, min_alt=20, rseed=2458098)
    sky, _ = simsetup.create_mock_catalog(2460000.0, "random", **options)
    return {"ra": sky.ra.rad[::233].tolist(), "dec": sky.dec.rad[::233].tolist()}


warnings.simplefilter("ignore")
if len(sys.argv) > 1:
    obsparams = sorted(Path(sys.argv[1]).resolve().glob("obsparam_*.yaml"))
    os.chdir(tempfile.gettempdir())  # pyuvsim makes its output folder even when it writes nothing.
    runs = {path.name: uvsim.run_uvsim(str(path), return_uv=True, quiet=True) for path in obsparams}
    write_fixture(FIXTURES / "references.json", {name: digest_visibilities(uv) for name, uv in runs.items()})
else:
    write_skies()
    cases = json.loads((FIXTURES / "cases.json").read_text())
    with tempfile.TemporaryDirectory() as folder:
        runs = {name: run_case(cases, name, Path(folder)) for name in cases["cases"]}
    write_fixture(FIXTURES / "expected.json", {name: digest_visibilities(uv) for name, uv in runs.items()})
    write_fixture(FIXTURES / "random.json", random_mock())
