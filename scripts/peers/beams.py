"""Makes main/tasks/beams/fixtures/ with pyuvdata, pyuvsim and mwa-hyperbeam.

    python scripts/peers/beams.py DATA_DIR

Run it from the project's root, with bench/peers on PYTHONPATH.
"""

import json
import os
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import h5py
import mwa_hyperbeam
import no_network  # noqa: F401
import numpy as np
import yaml
from astropy.io import fits
from astropy_healpix import HEALPix
from digest import digest, digest_visibilities, write_fixture
from pyuvdata import UVBeam
from pyuvsim import uvsim

FIXTURES = Path("main/tasks/beams/fixtures").resolve()
SIMULATION = Path("main/tasks/simulation/fixtures").resolve()
DATA = Path(sys.argv[1]).resolve()
LATITUDE = np.deg2rad(-26.7)
DELAYS = [6, 9, 12, 15, 4, 7, 10, 13, 2, 5, 8, 11, 0, 3, 6, 9]
AMPLITUDES = [(7 * dipole % 11) / 10 for dipole in range(32)]
random = np.random.default_rng(6)


def write_waves():
    """Random coefficients in the MWA's layout, of degree 2 or 3."""
    modes = [(s, m, n) for n in range(1, 4) for m in range(-n, n + 1) for s in (1, 2)]
    with h5py.File(FIXTURES / "waves.h5", "w") as file:
        file["modes"] = np.array(modes, dtype=float).T
        for frequency in (110, 130, 150, 170):
            for name in (f"{side}{dipole}" for side in "XY" for dipole in range(1, 17)):
                count = 16 if frequency == 110 or name == "X3" else 30
                file[f"{name}_{frequency}000000"] = [random.uniform(0, 0.1, count), random.uniform(-180, 180, count)]


def write_tables():
    """Noise, which tells one spline from another better than any smooth beam."""
    common = dict(telescope_name="Test", data_normalization="physical", feed_array=["x", "y"], feed_angle=[np.pi / 2, 0], mount_type="fixed")
    grids = {
        "grid": dict(axis1_array=np.arange(9) * 2 * np.pi / 9, axis2_array=np.deg2rad(np.arange(7) * 20.0)),
        "nested": dict(nside=2, ordering="nested"),
    }
    for name, grid in grids.items():
        beam = UVBeam.new(freq_array=np.linspace(80e6, 200e6, 7), **common, **grid)
        beam.data_array = random.normal(size=beam.data_array.shape + (2,)) @ [1, 1j]
        beam.bandpass_array = np.linspace(1, 2, 7)
        beam.write_beamfits(FIXTURES / f"{name}.beamfits", clobber=True)
    beam.efield_to_power()
    beam.select(freq_chans=[2, 3])
    beam.write_beamfits(FIXTURES / "power.beamfits", clobber=True)
    beam.peak_normalize()
    return beam.data_array[0].transpose(1, 2, 0)[:, HEALPix(2, "nested").ring_to_nested(np.arange(48))]


def write_average_element():
    """A random pattern and random mutual impedances, in the layout of the MWA's two files."""
    patterns, couplings = fits.HDUList(), fits.HDUList()
    phi, theta = (axis.ravel() for axis in np.meshgrid(np.arange(0, 360, 40), np.arange(0, 91, 18), indexing="ij"))
    for frequency in (119.04e6, 138.24e6, 160e6):
        header = fits.Header({"FREQ": frequency})
        patterns.append(fits.ImageHDU(np.column_stack([theta, phi, random.normal(size=(theta.size, 8))]), header))
        polar = [random.uniform(0, 90, (32, 32)), random.uniform(-3, 3, (32, 32))]
        couplings.append(fits.ImageHDU(np.array(polar, dtype=np.float32), header))
    patterns.writeto(FIXTURES / "pattern.fits", overwrite=True)
    couplings.writeto(FIXTURES / "coupling.fits", overwrite=True)


def simulate(cases, case, folder):
    for path in [*FIXTURES.glob("*fits"), FIXTURES / "waves.h5", SIMULATION / "layout.csv", SIMULATION / "power-law.skyh5"]:
        shutil.copy(path, folder)
    beams = "".join(f"\n  {index}: {case['beams'][index % len(case['beams'])]}" for index in range(4))
    text = f"{cases['site']}\n{case.get('settings', '')}\nbeam_paths:{beams}\n"
    Path("telescope.yaml").write_text(text.replace("DATA", str(DATA / "beams")))
    if len(case["beams"]) == 1:  # Otherwise pyuvsim holds four copies.
        rows = [line.split() for line in Path("layout.csv").read_text().splitlines()]
        Path("layout.csv").write_text("\n".join(" ".join(row[:2] + [row[2] if row[0] == "Name" else "0"] + row[3:]) for row in rows))
    obsparam = {
        "sources": {"catalog": "power-law.skyh5"},
        "telescope": {"array_layout": "layout.csv", "telescope_config_name": "telescope.yaml"},
        "freq": {"freq_array": case.get("frequencies", [123e6, 140e6, 157e6]), "channel_width": 1e5},
        "time": cases["time"],
    }
    Path("obsparam.yaml").write_text(yaml.safe_dump(obsparam))
    return digest_visibilities(uvsim.run_uvsim(str(Path("obsparam.yaml").resolve()), return_uv=True, quiet=True))


def hyperbeam():
    """On rings that include the zenith, the horizon and both sides of the azimuth's wrap."""
    east_to_north, zenith_angle = (
        np.deg2rad(axis).ravel() for axis in np.meshgrid([0, 1e-7, 37, 89.999, 90, 90.001, 180, 251, 359.9999], [0, 0.1, 11, 47, 89.9, 90])
    )
    azimuth = (np.pi / 2 - east_to_north) % (2 * np.pi)
    off = zenith_angle > 1e-3  # The parallactic angle has no value at the zenith.
    found = {}  # hyperbeam 0.10.4 never picks the lowest frequency of a file, so none is asked for.
    for name, path in {"waves": FIXTURES / "waves.h5", "real": DATA / "beams/mwa_full_EE_test.h5"}.items():
        jones = mwa_hyperbeam.FEEBeam(str(path)).calc_jones_array
        turned = azimuth[off], zenith_angle[off], 151e6, DELAYS, AMPLITUDES[:16], True, LATITUDE
        found[f"{name} whole"] = jones(azimuth, zenith_angle, 138e6, [0] * 16, [1] * 16, False)
        found[f"{name} steered"] = jones(azimuth, zenith_angle, 175e6, DELAYS[:5] + [32] + DELAYS[6:], AMPLITUDES, True)
        found[f"{name} IAU"] = jones(*turned, True)
        found[f"{name} east-west"] = jones(*turned, False)
    analytic = mwa_hyperbeam.AnalyticBeam(rts_behaviour=True).calc_jones_array
    for name, amplitudes in {"whole": [1] * 16, "uneven": AMPLITUDES[:16]}.items():
        found[f"analytic {name}"] = analytic(azimuth[off], zenith_angle[off], 182e6, DELAYS, amplitudes, LATITUDE, True)
    return {name: digest(values) for name, values in found.items()}


def areas():
    paper = UVBeam.from_file(DATA / "delay-spectrum/test_paper_pI.beamfits")
    hera = UVBeam.from_file(DATA / "beams/NF_HERA_Dipole_small.fits", freq_range=[99e6, 100.5e6])
    hera.efield_to_pstokes()
    hera.peak_normalize()
    hera = hera.interp(healpix_nside=128, new_object=True)
    return {name: [float(np.real(area("pI")[0])) for area in (beam.get_beam_area, beam.get_beam_sq_area)] for name, beam in dict(paper=paper, hera=hera).items()}


def read_with_arrays(loader, node):
    """pyuvdata 3.2.8 wants delays as an array, which YAML cannot give it."""
    options = loader.construct_mapping(node, deep=True)
    return UVBeam.from_file(**{key: np.array(value) if key == "delays" else value for key, value in options.items()})


yaml.add_constructor("!UVBeam", read_with_arrays, Loader=yaml.SafeLoader)
warnings.simplefilter("ignore")
write_waves()
power = write_tables()
write_average_element()
write_fixture(FIXTURES / "patterns.json", {**hyperbeam(), "power": digest(power)})
write_fixture(FIXTURES / "areas.json", areas())
cases = json.loads((FIXTURES / "cases.json").read_text())
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    write_fixture(FIXTURES / "simulations.json", {name: simulate(cases, case, folder) for name, case in cases["cases"].items()})
