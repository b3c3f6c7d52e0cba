"""Small Measurement Sets in the styles of several observatories, and pyuvdata's reading of them
and of real ones.

    python scripts/peers/measurement_sets.py DATA_FOLDER
"""

import os
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import no_network  # noqa: F401
import numpy as np
from astropy.coordinates import EarthLocation
from casa_tables import DIRECT, FORMATS, column, pack
from casacore import tables
from digest import digest, digest_visibilities, write_fixture
from pyuvdata import Telescope, UVData

warnings.simplefilter("ignore")
DATA = Path(sys.argv[1]).resolve()
FIXTURES = FORMATS / "measurement-set/fixtures"
random = np.random.default_rng(229)
START = 58400.3 * 86400
CIRCULAR, LINEAR = [5, 6, 7, 8], [9, 10, 11, 12]


def put_rows(path, rows):
    with tables.table(path, readonly=False, ack=False) as table:
        table.addrows(len(rows))
        for row, cells in enumerate(rows):
            for name, cell in cells.items():
                table.putcell(name, row, cell)


def noise(shape):
    return random.integers(-9, 9, shape) + 1j * random.integers(1, 9, shape)


def observe(name, telescope, lon_lat, windows, products, *, tiles=None, columns=("DATA",),
            spectrum=True, scale="UTC", frame="J2000", fields=1, skip=lambda *_: False):  # fmt: skip
    """A set made by casacore alone. `windows` are (channels, width); `products` one list a window."""
    kinds = {**dict.fromkeys(columns, "complex"), **({"WEIGHT_SPECTRUM": "float"} if spectrum else {})}
    description = tables.maketabdesc([column(each, kind, None) for each, kind in kinds.items()])
    managers = {}
    if tiles:
        for each in [*kinds, "FLAG"]:
            spec = {"DEFAULTTILESHAPE": np.int32(tiles)}
            managers[each] = {"TYPE": "TiledShapeStMan", "NAME": each, "SPEC": spec, "COLUMNS": [each]}
        slow = ["TIME", "EXPOSURE", "FIELD_ID", "FLAG_ROW", "SCAN_NUMBER"]
        managers["slow"] = {"TYPE": "IncrementalStMan", "NAME": "slow", "SPEC": {}, "COLUMNS": slow}
    numbered = {f"*{n}": each for n, each in enumerate(managers.values(), 1)}
    with tables.default_ms(name, description, numbered) as main:
        main.putcolkeyword("TIME", "MEASINFO", {"type": "epoch", "Ref": scale})
    site = np.array([part.value for part in EarthLocation.from_geodetic(*lon_lat).geocentric])
    positions = site + random.integers(-900, 900, (4, 3))
    put_rows(f"{name}/OBSERVATION", [{"TELESCOPE_NAME": telescope, "OBSERVER": "night shift"}])
    put_rows(f"{name}/ANTENNA", [
        {"NAME": f"a{n}", "STATION": f"pad{n}", "POSITION": position, "DISH_DIAMETER": 12.0, "MOUNT": "ALT-AZ"}
        for n, position in enumerate(positions)
    ])  # fmt: skip
    feeds = ["R", "L"] if products[0][0] in CIRCULAR else ["X", "Y"]
    put_rows(f"{name}/FEED", [
        {"ANTENNA_ID": n, "NUM_RECEPTORS": 2, "POLARIZATION_TYPE": feeds, "RECEPTOR_ANGLE": np.array([0.1 * n, 1.5])}
        for n in range(4)
    ])  # fmt: skip
    put_rows(f"{name}/SPECTRAL_WINDOW", [
        {"NUM_CHAN": count, "CHAN_FREQ": 1e9 + 1e8 * n + width * np.arange(count), "CHAN_WIDTH": np.full(count, width)}
        for n, (count, width) in enumerate(windows)
    ])  # fmt: skip
    put_rows(f"{name}/POLARIZATION", [{"NUM_CORR": len(each), "CORR_TYPE": np.int32(each)} for each in products])
    put_rows(f"{name}/DATA_DESCRIPTION", [{"SPECTRAL_WINDOW_ID": n, "POLARIZATION_ID": n} for n in range(len(windows))])
    directions = [[1.0 + n, -0.2 * n] for n in range(fields)]
    put_rows(f"{name}/FIELD", [
        {"NAME": f"field {n}", "PHASE_DIR": np.array([direction]), "SOURCE_ID": fields - 1 - n}
        for n, direction in enumerate(directions)
    ])  # fmt: skip
    with tables.table(f"{name}/FIELD", readonly=False, ack=False) as table:
        table.putcolkeyword("PHASE_DIR", "MEASINFO", {"type": "direction", "Ref": frame})
    rows = []
    for step in range(3):
        for window, (count, _) in enumerate(windows):
            for first, second in zip(*np.triu_indices(4, 1)):
                if skip(step, window, first):
                    continue
                shape = (count, len(products[window]))
                rows.append({
                    "TIME": START + 8 * step, "EXPOSURE": 7.5, "ANTENNA1": int(first), "ANTENNA2": int(second),
                    "DATA_DESC_ID": window, "FIELD_ID": step % fields, "SCAN_NUMBER": 1 + step,
                    "UVW": positions[first] - positions[second], "FLAG": random.random(shape) < 0.2,
                    "WEIGHT": random.integers(1, 9, shape[1]) / 4, **{each: noise(shape) for each in columns},
                    **({"WEIGHT_SPECTRUM": random.integers(1, 9, shape) / 4} if spectrum is True else {}),
                })  # fmt: skip
    put_rows(name, rows)


def from_pyuvdata():
    """Sparse antenna numbers, windows with their own ids, two sources and an ephemeris."""
    telescope = Telescope.new(
        name="Testbed", instrument="Testbed", location=EarthLocation.from_geodetic(21.4, -30.7, 1050),
        antenna_positions={number: random.uniform(-300, 300, 3) for number in [1, 2, 6]},
        x_orientation="east", feeds=["x", "y"], mount_type="fixed",
    )  # fmt: skip
    times = 2459000.3 + np.arange(4) / 8640
    uv = UVData.new(
        freq_array=1e8 + 1e5 * np.array([0, 1, 2, 9, 10]), channel_width=1e5, flex_spw_id_array=np.array([3, 3, 3, 7, 7]),
        polarization_array=["xx", "yy"], times=times, antpairs=[(1, 2), (1, 6), (2, 6)], telescope=telescope,
        do_blt_outer=True, empty=True, vis_units="Jy", pol_convention="avg", history="Made for a test.",
        extra_keywords={"PROJECT": "fringes", "GAIN": 2.5},
    )  # fmt: skip
    uv.phase(ra=1.0, dec=-0.5, cat_name="fixed", select_mask=uv.time_array < times[2])
    track = 2459000.29 + np.arange(5) / 100
    uv.phase(lon=2 + track - track[0], lat=np.full(5, -0.3), cat_type="ephem", ephem_times=track,
             cat_name="moving", select_mask=uv.time_array >= times[2])  # fmt: skip
    uv.data_array = noise(uv.data_array.shape)
    uv.write_ms("pyuvdata.ms", flip_conj=False)
    uv.write_ms("pyuvdata-casa.ms", flip_conj=True)
    shutil.copytree("pyuvdata.ms", "contrary.ms")
    with tables.table("contrary.ms", readonly=False, ack=False) as table:
        table.putkeyword("pyuvdata_flip_conj", True)


def beyond_pyuvdata():
    """Sets that pyuvdata misreads or refuses. The tests know their values by construction."""
    observe("mosaic.ms", "ASKAP", (116.6, -26.7), [(2, 1e6)], [[9]], fields=3)
    tables.taql("update mosaic.ms::FIELD set SOURCE_ID = 0")
    tables.taql("update mosaic.ms::FIELD set PHASE_DIR = [[3, -0.4], [1e-4, 2e-4]], TIME = %r where rownumber() == 2" % START)
    tables.taql("update mosaic.ms set FLAG = False, FLAG_ROW = (rownumber() == 4)")
    tables.taql("update mosaic.ms set ARRAY_ID = 1 where FIELD_ID == 1")
    observe("dysco.ms", "LOFAR", (6.87, 52.9), [(2, 1e6)], [LINEAR], columns=["MODEL_DATA"])
    spec = {"dataBitCount": 8, "weightBitCount": 12, "distribution": "TruncatedGaussian",
            "normalization": "AF", "distributionTruncation": 2.5}  # fmt: skip
    with tables.table("dysco.ms", readonly=False, ack=False) as table:
        table.addcols(column("DATA", "complex", (2, 4), DIRECT), {"TYPE": "DyscoStMan", "NAME": "d", "SPEC": spec})
    observe("contradictory.ms", "VLA", (-107.6, 34.1), [(2, 1e6), (3, 1e6)], [CIRCULAR] * 2)
    tables.taql("update contradictory.ms::DATA_DESCRIPTION set SPECTRAL_WINDOW_ID = 1 - SPECTRAL_WINDOW_ID")


def reading(path, **options):
    uv = UVData.from_file(str(path), file_type="ms", fix_autos=False, check_autos=False, **options)
    telescope = uv.telescope
    if uv.flex_spw_polarization_array is not None:
        uv.polarization_array = uv.flex_spw_polarization_array[:1]
    return {
        **digest_visibilities(uv),
        "apparentRa": digest(uv.phase_center_app_ra), "apparentDec": digest(uv.phase_center_app_dec),
        "centreIds": digest(uv.phase_center_id_array), "scans": digest(uv.scan_number_array),
        "feedAngles": digest(telescope.feed_angle), "windows": uv.spw_array.tolist(), "units": uv.vis_units,
        "labels": [telescope.name, telescope.antenna_names[-1], telescope.mount_type[-1], telescope.feed_array[-1][0]],
    }  # fmt: skip


def main():
    observe("alma.ms", "ALMA", (-67.75, -23.02, 5050), [(5, -2e6), (1, 2e9), (3, 1e6)], [[9, 12], [9, 12], [9, 12]],
            tiles=[2, 2, 4], spectrum=False, frame="ICRS", fields=3, skip=lambda step, window, _: (step, window) == (1, 2))  # fmt: skip
    observe("meerkat.ms", "MeerKAT", (21.44, -30.71), [(6, 2e5)], [LINEAR], tiles=[4, 4, 5], fields=2,
            columns=["DATA", "CORRECTED_DATA", "MODEL_DATA"])  # fmt: skip
    observe("gmrt.ms", "GMRT", (74.05, 19.09), [(4, -1e5)], [[5, 8]], spectrum="empty", scale="TAI", frame="B1950")
    observe("mixed.ms", "EVLA", (-107.6, 34.1), [(2, 1e6), (3, 1e6)], [CIRCULAR, [5, 8]], scale="TT")
    observe("one-each.ms", "SMA", (-155.48, 19.82, 4080), [(2, 1e6), (3, 1e6)], [[9], [12]], scale="TDB")
    from_pyuvdata()
    cases = {name: reading(name) for name in sorted(os.listdir())}
    for each in ["CORRECTED_DATA", "MODEL_DATA"]:
        cases[f"meerkat.ms {each}"] = reading("meerkat.ms", data_column=each)
    cases["alma.ms all"] = reading("alma.ms", ignore_single_chan=False)
    with tables.table("meerkat.ms", ack=False) as table:
        table.query("ANTENNA1 != 1", "selection.ms", "ANTENNA2, TIME").close()
    tables.table("selection.ms", ack=False).copy("deep.ms", deep=True).close()
    cases["selection.ms"] = reading("deep.ms")
    shutil.rmtree("deep.ms")
    beyond_pyuvdata()
    pack(".", FIXTURES / "sets.tar.gz")
    for path in sorted((DATA / "ms").iterdir()):
        cases[f"ms/{path.name}"] = reading(shutil.copytree(path, path.name))
    write_fixture(FIXTURES / "pyuvdata.json", cases)


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    main()
