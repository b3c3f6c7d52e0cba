"""Small MWA observations written with astropy, and pyuvdata's reading of them and of real ones.

    python scripts/peers/mwa.py DATA_FOLDER [--all]

The real legacy observation is slow to check, so it is read with every option only under --all.
"""

import os
import sys
import tempfile
import warnings
from pathlib import Path

import no_network  # noqa: F401
import numpy as np
from astropy.io import fits
from casa_tables import FORMATS, pack
from digest import digest_visibilities, write_fixture
from pyuvdata import UVData

warnings.simplefilter("ignore")
DATA = Path(sys.argv[1]).resolve()
FIXTURES = FORMATS / "mwa/fixtures"
random = np.random.default_rng(128)
GPS, UNIX = 1200000000, 1515964782

# Our options, and the same in pyuvdata's words.
UNFLAGGED = {"edge_width": 0, "flag_dc_offset": False, "start_flag": 0}
CHOICES = {
    "{}": {},
    '{"correctCableLengths":false}': {"correct_cable_len": False},
    '{"removeDigitalGains":false}': {"remove_dig_gains": False},
    '{"removeCoarseBand":false}': {"remove_coarse_band": False},
    '{"keepFlaggedTiles":true}': {"remove_flagged_ants": False},
    '{"phaseToPointing":true}': {"phase_to_pointing_center": True},
    '{"edgeWidth":0}': {"edge_width": 0},
    '{"edgeWidth":0,"flagCentreChannel":false,"flagStartSeconds":0}': UNFLAGGED,
    '{"edgeWidth":0,"flagCentreChannel":false,"flagStartSeconds":0,"flagIncompleteTimes":false}': {**UNFLAGGED, "propagate_coarse_flags": False},
    '{"edgeWidth":0,"flagCentreChannel":false,"flagIncompleteTimes":false,"useMwafFlags":false,"flagEndSeconds":2}': {
        "edge_width": 0, "flag_dc_offset": False, "propagate_coarse_flags": False, "use_aoflagger_flags": False, "end_flag": 2,
    },
}  # fmt: skip


def primary(**keywords):
    hdu = fits.PrimaryHDU()
    hdu.header.update(keywords)
    return hdu


def write_metafits(folder, tile_count, channels, width_khz, **more):
    order = np.repeat(random.permutation(tile_count), 2)
    each = lambda values: np.asarray(values)[order]  # noqa: E731
    lengths = [f"EL_{n % 9 * 20.5 - 70}" if n % 3 else f"{n % 7 + 0.25}" for n in range(tile_count)]
    columns = [
        ("Input", "I", np.arange(2 * tile_count)), ("Antenna", "I", order), ("Tile", "I", 1 + 2 * order),
        ("TileName", "8A", [f"Tile{n:03}" for n in 1 + 2 * order]), ("Pol", "A", ["Y", "X"] * tile_count),
        ("Flag", "I", order == 3), ("Length", "14A", each(lengths)),
        *[(name, "E", each(random.integers(-99, 99, tile_count))) for name in ["North", "East"]],
        ("Height", "E", 375 + order % 4), ("Gains", "24I", 60 + (order[:, None] + 3 * np.arange(24)) % 11),
        ("Delays", "16I", np.where(np.arange(16) == np.arange(2 * tile_count)[:, None], 32, 2)),
    ]  # fmt: skip
    header = primary(
        GPSTIME=GPS, EXPOSURE=8, FILENAME="drift", RA=60.0, DEC=-27.0, AZIMUTH=90.0, ALTITUDE=80.0, TELESCOP="MWA",
        INSTRUME="test", DELAYS=",".join(["2"] * 16), CHANNELS=",".join(map(str, channels)), FINECHAN=width_khz,
        INTTIME=2.0, NAV_FREQ=width_khz // 10, NCHANS=len(channels) * 1280 // width_khz, BANDWDTH=1.28 * len(channels),
        CENTCHAN=channels[len(channels) // 2], GOODTIME=UNIX + 1.5,
        FREQCENT=1.28 * channels[len(channels) // 2] - 0.64 + (width_khz - 10) / 2000, **more,
    )  # fmt: skip
    table = fits.BinTableHDU.from_columns([fits.Column(name, form, array=array) for name, form, array in columns], name="TILEDATA")
    Path(folder).mkdir()
    fits.HDUList([header, table]).writeto(f"{folder}/{GPS}.metafits")


def write_flags(path, rows, fine_count, **keywords):
    bits = np.resize(random.random(61) < 0.3, (rows, fine_count))
    table = fits.BinTableHDU.from_columns([fits.Column("FLAGS", f"{fine_count}X", array=bits)])
    fits.HDUList([primary(NSCANS=4, NPOLS=1, **keywords), table]).writeto(path)


def timed(hdu, step, **more):
    hdu.header.update(TIME=UNIX + 2 * step, MILLITIM=0, **more)
    return hdu


def legacy():
    """Channels on both sides of 128, a missing time, and one Rice-compressed file. Values repeat, to pack small."""
    write_metafits("legacy", 128, [127, 128, 129, 130], 320)
    for box, steps in [(2, [0, 1]), (3, [1]), (4, [0, 1])]:
        images = []
        for step in steps:
            values = np.resize(random.integers(-9999, 9999, 61, dtype=np.int32), (4, 66048))
            image = fits.CompImageHDU(values, compression_type="RICE_1") if box == 3 else fits.ImageHDU(values)
            images.append(timed(image, step, BSCALE=0.5))
        header = timed(primary(OBSID=GPS, INTTIME=2.0), steps[0])
        fits.HDUList([header, *images]).writeto(f"legacy/{GPS}_20180114_gpubox{box:02}_00.fits")
        write_flags(f"legacy/{GPS}_{box:02}.mwaf", 8256 * (box - 1), 4, GPSTIME=GPS, NANTENNA=128, GPUBOXNO=box)


def mwax(folder, **more):
    """Two batches of files, with a gap in time and a missing coarse channel."""
    write_metafits(folder, 5, [100, 101, 102, 103], 80, **{"DELAYMOD": "NODELAYS", **more})
    versions = dict(CORR_VER=2, U2S_VER="2", CBF_VER="1", DB2F_VER="1")
    values = np.random.default_rng(2021)
    for channel, batch, steps in [(100, 0, [0, 1]), (100, 1, [3]), (102, 0, [1]), (102, 1, [3])]:
        hdus = [timed(primary(OBSID=GPS, INTTIME=2.0, **versions), steps[0])]
        for step in steps:
            hdus += [timed(fits.ImageHDU(values.integers(-9, 9, (15, 128)).astype(np.float32)), step)]
            hdus += [timed(fits.ImageHDU(np.ones((15, 4), np.float32)), step)]
        fits.HDUList(hdus).writeto(f"{folder}/{GPS}_20180114_ch{channel}_{batch:03}.fits")


def compressed_images():
    """Every kind of Rice block, in each width: flat, smooth, spiky and wholly random."""
    hdus = [fits.PrimaryHDU()]
    for kind, tile in [(np.uint8, (1, 70)), (np.int16, (3, 70)), (np.int32, (1, 70))]:
        limits = np.iinfo(kind)
        rows = [np.full(70, 7), np.arange(70), np.arange(70) % 40 // 39 * 200, random.integers(limits.min, limits.max, 70)]
        hdus += [fits.ImageHDU(np.array(rows).astype(kind))]
        hdus += [fits.CompImageHDU(np.array(rows).astype(kind), compression_type="RICE_1", tile_shape=tile)]
    hdus += [fits.CompImageHDU(np.ones((2, 2), np.int16), compression_type="GZIP_1")]
    fits.HDUList(hdus).writeto("rice.fits")


def reading(paths, **options):
    files = [str(path) for path in sorted(paths) if path.suffix != ".uvfits"]
    uv = UVData.from_file(files, file_type="mwa_corr_fits", check_autos=False, fix_autos=False, **options)
    return {**digest_visibilities(uv), "windows": uv.spw_array.tolist()}


def main():
    legacy()
    mwax("mwax")
    mwax("corrected", DELAYMOD="FULLTRACK", CABLEDEL=1, GEODEL=3, DERIPPLE=1, RAPHASE=61.0, DECPHASE=-20.0)
    for channel in [100, 102]:
        write_flags(f"corrected/{GPS}_ch{channel}.mwaf", 15, 16, OBSID=GPS, NANTENNA=5, GPUBOXNO=channel, GPSSTART=GPS + 3.0)
    compressed_images()
    pack(".", FIXTURES / "observations.tar.gz")
    sets = {name: list(Path(name).iterdir()) for name in ["legacy", "mwax"]}
    sets |= {id: list((DATA / "mwa").glob(f"{id}*")) for id in ["1131733552", "1320409688"]}
    cases = {}
    for name, paths in sets.items():
        for ours, theirs in CHOICES.items():
            if name == "1131733552" and theirs and "--all" not in sys.argv:
                continue
            # pyuvdata wants edges of whole channels, where we round up.
            edge = {"edge_width": 320e3} if name == "legacy" else {}
            cases[f"{name} {ours}"] = reading(paths, **{**edge, **theirs})
    exact = {"correct_van_vleck": True, "cheby_approx": False, "flag_small_auto_ants": False, "propagate_coarse_flags": False}
    ours = '{"edgeWidth":0,"flagCentreChannel":false,"flagStartSeconds":0,"flagIncompleteTimes":false,"correctVanVleck":true}'
    cases[f"1131733552 {ours}"] = reading(sets["1131733552"], **UNFLAGGED, **exact)
    write_fixture(FIXTURES / "pyuvdata.json", cases)


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    main()
