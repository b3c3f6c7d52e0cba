"""Writes the UVFITS fixtures with pyuvdata and astropy, and digests pyuvdata's reading of each.

    python scripts/peers/uvfits.py DATA_FOLDER
"""

import sys
import warnings
from pathlib import Path

import no_network  # noqa: F401
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.io import fits
from digest import digest, digest_visibilities, write_fixture
from pyuvdata import Telescope, UVData

FIXTURES = Path(__file__).parents[2] / "main/formats/uvfits/fixtures"
SITE = EarthLocation.from_geodetic(21.4, -30.7, 1050)
LIGHT = 299792458
random = np.random.default_rng(117)


def observation(numbers, frequencies, windows=None, dtype=np.complex64):
    """Whole-number noise, which every BITPIX holds exactly, phased to one source."""
    telescope = Telescope.new(
        name="Testbed",
        instrument="Testbed",
        location=SITE,
        antenna_positions={number: random.normal(0, 200, 3) for number in numbers},
        antenna_names=[f"A{number}" for number in numbers],
        x_orientation="north",
        feeds=["x", "y"],
        mount_type="equatorial",
        update_from_known=False,
    )
    uv = UVData.new(
        freq_array=np.array(frequencies),
        channel_width=np.full(len(frequencies), 1e5),
        flex_spw_id_array=windows,
        polarization_array=np.array([-5, -6]),
        antpairs=[(a, b) for a in numbers for b in numbers if a < b],
        times=2459000.25 + np.arange(3) * 8 / 86400,
        do_blt_outer=True,
        telescope=telescope,
        empty=True,
    )
    uv.phase(lon=2.2, lat=-0.6, epoch=2000, phase_frame="fk5", cat_name="first")
    shape = uv.data_array.shape
    uv.data_array = (random.integers(-50, 50, shape) + 1j * random.integers(-50, 50, shape)).astype(dtype)
    uv.nsample_array = random.integers(1, 5, shape).astype(np.float32)
    uv.flag_array = random.random(shape) < 0.2
    return uv


def write_by_hand(name, uv, *, order="CSFIRD", bitpix=-32, weights=True, edit=None):
    """Random groups laid out as other writers do. `edit` changes the parameters and antenna table."""
    uv.write_uvfits(FIXTURES / name)
    table = fits.open(FIXTURES / name, memmap=False)["AIPS AN"].copy()
    weight = np.where(uv.flag_array, -1, 1) * uv.nsample_array
    planes = [uv.data_array.real, -uv.data_array.imag, weight][: 3 if weights else 2]
    cube = np.stack(planes, axis=-1)[:, None, None, None]
    cube = cube.transpose(0, *[1 + "DRIFSC".index(axis) for axis in reversed(order)])
    day = uv.time_array - 2458999.5
    seconds = -uv.uvw_array / LIGHT
    parts = {
        "names": ["UU---SIN", "VV---SIN", "WW---SIN", "BASELINE", "DATE", "DATE"],
        "values": [*(seconds.T * 1e8), 256.0 * uv.ant_1_array + uv.ant_2_array, day * 0, day - 0.75],
        "scales": [1e-8] * 3 + [1, 1, 1],
        "zeros": [0, 0, 0, 0, 2459000.25, 0],
        "tables": [table],
        "cube": cube,
    }
    if bitpix > 0:
        steps = 2.0 ** (min(bitpix, 40) - 2)
        parts["values"][:3] = np.round(seconds.T / 4e-6 * steps)
        parts["scales"][:3] = [4e-6 / steps] * 3
        parts["values"][5], parts["scales"][5] = np.round((day - 0.75) * 86400), 1 / 86400
        parts["cube"] = (cube - 1) * 2
    if edit:
        edit(parts)
    centre = next(iter(uv.phase_center_catalog.values()))
    axes = {
        "C": ("COMPLEX", 1, 1, 1),
        "S": ("STOKES", -5, -1, 1),
        "F": ("FREQ", uv.freq_array[2], uv.freq_array[1] - uv.freq_array[0], 3),
        "I": ("IF", 1, 1, 1),
        "R": ("RA", np.degrees(centre["cat_lon"]), 1, 1),
        "D": ("DEC", np.degrees(centre["cat_lat"]), 1, 1),
    }
    header = fits.Header({"SIMPLE": True, "BITPIX": bitpix, "NAXIS": 7, "NAXIS1": 0})
    header.update({f"NAXIS{2 + index}": length for index, length in enumerate(cube.shape[:0:-1])})
    header.update(EXTEND=True, GROUPS=True, PCOUNT=len(parts["names"]), GCOUNT=len(cube))
    header.update(TELESCOP="Testbed", INSTRUME="Testbed", OBJECT="first", EPOCH=2000.0)
    if bitpix > 0:
        header.update(BSCALE=0.5, BZERO=1.0)
    for number, axis in enumerate(order, 2):
        header.update({f"{key}{number}": value for key, value in zip(["CTYPE", "CRVAL", "CDELT", "CRPIX"], axes[axis])})
    for number, described in enumerate(zip(parts["names"], parts["scales"], parts["zeros"]), 1):
        header.update({f"{key}{number}": value for key, value in zip(["PTYPE", "PSCAL", "PZERO"], described)})
    groups = np.column_stack([*parts["values"], parts["cube"].reshape(len(cube), -1)])
    data = groups.astype(f">{'i' if bitpix > 0 else 'f'}{abs(bitpix) // 8}").tobytes()
    (FIXTURES / name).write_bytes(header.tostring().encode() + data + bytes(-len(data) % 2880))
    for extension in parts["tables"]:
        with fits.open(FIXTURES / name, mode="append") as file:
            file.append(extension)


def flip(parts):
    parts["values"][:3] = [-values for values in parts["values"][:3]]
    parts["cube"][..., 1] *= -1


def towards_pole(parts):
    parts["names"][:3] = ["UU---NCP", "VV---NCP", "WW---NCP"]


def mix_baselines(parts):
    a, b = large.ant_1_array, large.ant_2_array
    parts["values"][3] = np.where(b < 256, 256 * a + b, 2048 * a + b + 65536)


def make_geocentric(parts):
    parts["tables"][0].data["STABXYZ"] = plain.telescope.antenna_positions + [x.value for x in SITE.geocentric]


def move_to_subarray(parts):
    """The last time goes in a second subarray, which numbers the antennas from 11."""
    second = parts["tables"][0].copy()
    second.header["EXTVER"] = 2
    second.data["NOSTA"] += 10
    parts["tables"].append(second)
    parts["values"][3] += (plain.time_array == plain.time_array.max()) * (2570 + 0.01)


def describe(uv):
    centres = [uv.phase_center_catalog[key] for key in sorted(uv.phase_center_catalog)]
    telescope = uv.telescope
    return {
        **digest_visibilities(uv),
        "apparent": digest([uv.phase_center_app_ra, uv.phase_center_app_dec, uv.phase_center_frame_pa]),
        "centres": [[centre["cat_name"], centre["cat_frame"]] for centre in centres],
        "site": [x.value for x in telescope.location.geocentric],
        "antenna": [str(telescope.antenna_names[0]).strip(), telescope.mount_type and telescope.mount_type[0]],
        "feedAngles": None if telescope.feed_angle is None else telescope.feed_angle[0].tolist(),
    }


warnings.simplefilter("ignore")
FIXTURES.mkdir(exist_ok=True)
band = 150e6 + 1e5 * np.arange(4)
plain = observation([1, 2, 5], band)
large = observation([1, 255, 256], band)

windows = observation([0, 2, 5], [*band[:3], *(160e6 - 1e5 * np.arange(3))], np.repeat([0, 1], 3))
windows.phase(lon=2.5, lat=-0.2, epoch=2000, phase_frame="fk5", cat_name="second", select_mask=np.arange(9) > 5)
windows.data_array = windows.data_array.astype(np.complex64)
windows.write_uvfits(FIXTURES / "windows-and-sources.uvfits")
observation([1, 300, 3000], band, dtype=np.complex128).write_uvfits(FIXTURES / "double-3000.uvfits")
write_by_hand("plain.uvfits", plain)
write_by_hand("descending.uvfits", observation([1, 2, 5], band[::-1]))
write_by_hand("flipped.uvfits", plain, edit=flip)
write_by_hand("ncp.uvfits", plain, edit=towards_pole)
cases = {path.name: describe(UVData.from_file(path)) for path in sorted(FIXTURES.glob("*.uvfits")) if not path.name.startswith("beyond")}

# pyuvdata cannot read these, so what went into them is what is expected.
beyond = {
    "axis-order": (plain, {"order": "FDSICR"}),
    "bitpix-16": (plain, {"bitpix": 16}),
    "bitpix-32": (plain, {"bitpix": 32}),
    "bitpix-64": (plain, {"bitpix": 64}),
    "geocentric": (plain, {"edit": make_geocentric}),
    "subarrays": (plain, {"edit": move_to_subarray}),
    "mixed-baselines": (large, {"edit": mix_baselines}),
}
unweighted = plain.copy()
unweighted.flag_array[:], unweighted.nsample_array[:] = False, 1
beyond["no-weights"] = (unweighted, {"weights": False})
for name, (uv, options) in beyond.items():
    write_by_hand(f"beyond-{name}.uvfits", uv, **options)
    cases[f"beyond-{name}.uvfits"] = describe(uv)
write_fixture(FIXTURES / "variants.json", cases)

data = Path(sys.argv[1])
real = {str(path.relative_to(data)): describe(UVData.from_file(path)) for path in sorted(data.rglob("*.uvfits"))}
write_fixture(FIXTURES / "real.json", real)
