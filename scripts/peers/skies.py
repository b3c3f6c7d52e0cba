"""Makes the inputs and expected values in main/tasks/skies/fixtures/, and those of healpix.test.ts.

    python scripts/peers/skies.py DATA_FOLDER

Run it from the project's root, with bench/peers on PYTHONPATH.
"""

import json
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import no_network  # noqa: F401
import astropy_healpix
import healpy
import numpy as np
import yaml
from africanus.model import wsclean
from africanus.model.shape import gaussian
from africanus.model.spectral import spectral_model
from astropy import units
from astropy.coordinates import AltAz, SkyCoord
from astropy.io import fits
from astropy.table import Table
from astropy.time import Time
from astropy.wcs import WCS
from digest import digest_visibilities, write_fixture
from pyradiosky import SkyModel
from pyuvsim import uvsim

FIXTURES = Path("main/tasks/skies/fixtures").resolve()
SIMULATION = Path("main/tasks/simulation/fixtures").resolve()
CHANNELS = np.array([100e6, 135e6, 170e6])
random = np.random.default_rng(6)


def healpix_values():
    longitudes = [0, 6.28, 0.3, 2.0, 4.0, 5.5, 1.0, 3.3]
    latitudes = [0.01, -0.2, 1.56, -1.55, 0.74, -0.9, 1.2, -0.7]
    grids = []
    for nside, order in [(1, "nested"), (3, "ring"), (4, "nested"), (16, "ring"), (4096, "nested")]:
        where = (longitudes * units.rad, latitudes * units.rad)
        if nside == 3:  # Only healpy takes sides that are not powers of two.
            colatitudes = np.pi / 2 - np.array(latitudes)
            pixels = healpy.ang2pix(3, colatitudes, longitudes)
            theta, phi = healpy.pix2ang(3, pixels)
            centres = [phi, np.pi / 2 - theta]
        else:
            grid = astropy_healpix.HEALPix(nside, order)
            pixels = grid.lonlat_to_healpix(*where)
            centres = [angle.rad for angle in grid.healpix_to_lonlat(pixels)]
        near, weights = healpy.get_interp_weights(nside, np.pi / 2 - np.array(latitudes), longitudes, nest=order == "nested")
        grids.append(dict(nside=nside, order=order, pixels=pixels.tolist(), centres=np.transpose(centres).tolist(),
                          near=near.T.tolist(), weights=weights.T.tolist()))
    return dict(longitudes=dict(values=longitudes), latitudes=dict(values=latitudes), **{f"grid {g['nside']}": g for g in grids})


def write_maps():
    pixels = np.arange(1, 48, 2)
    band = np.array([90, 110, 140, 150, 185]) * 1e6 * units.Hz
    edges = units.Quantity([band - 1 * units.MHz, band + 1 * units.MHz])
    laws = dict(spectral_type="spectral_index", reference_frequency=np.full(24, 1.2e8) * units.Hz,
                spectral_index=random.uniform(-2.7, -2.3, 24))
    maps = {
        "indices": ("K", dict(laws, frame="galactic", hpx_order="nested")),
        "subband": ("K", dict(spectral_type="subband", freq_array=band, freq_edge_array=edges, frame="icrs")),
        "flat": ("K", dict(spectral_type="flat", frame="icrs")),
        "surface": ("Jy/sr", dict(laws, frame="fk5")),
    }
    for name, (unit, options) in maps.items():
        stokes = np.zeros((4, len(options.get("freq_array", [0])), 24))
        stokes[0] = random.uniform(100, 300, stokes.shape[1:])
        sky = SkyModel(nside=2, hpx_inds=pixels, stokes=stokes * units.Unit(unit), **options)
        sky.write_skyh5(FIXTURES / f"map-{name}.skyh5", clobber=True)


def run_pyuvsim(sources, folder):
    cases = json.loads((SIMULATION / "cases.json").read_text())
    case = {key: value for key, value in cases["defaults"].items() if key not in ("beams", "catalogue")}
    shutil.copy(SIMULATION / "layout.csv", folder)
    beams = "".join(f"\n  {index}: {{type: short_dipole}}" for index in range(4))
    (folder / "telescope.yaml").write_text(f"{cases['site']}\nbeam_paths:{beams}\n")
    sources = dict(sources)
    case["freq"] = dict(freq_array=sources.pop("channels", CHANNELS.tolist()), channel_width=1e5)
    own = FIXTURES / sources["catalog"]
    sources["catalog"] = str(own if own.exists() else Path(sys.argv[1]).resolve() / "sky" / sources["catalog"])
    if own.name.startswith("map") and (sky := SkyModel.from_file(own)).frame != "icrs":
        # pyuvsim takes only ICRS maps, so pyradiosky first does what it would have done to one.
        sky.at_frequencies(CHANNELS * units.Hz)
        sky.healpix_to_point()
        sky.transform_to("icrs")
        sources["catalog"] = str(folder / "points.skyh5")
        sky.write_skyh5(sources["catalog"], clobber=True)
    case.update(sources=sources, filing=dict(outdir=str(folder)))
    (folder / "obsparam.yaml").write_text(yaml.safe_dump(case))
    return uvsim.run_uvsim(str(folder / "obsparam.yaml"), return_uv=True, quiet=True)


def projected(drift, centre):
    """Each row's baseline along the ICRS east and north at a source, as astropy sees them."""
    local = AltAz(obstime=Time(drift.time_array, format="jd"), location=drift.telescope.location)

    def path(angle):
        north, east, up = centre.directional_offset_by(angle * units.deg, 1e-4 * units.rad).transform_to(local).cartesian.xyz.value
        return (drift.uvw_array * np.column_stack([east, north, up])).sum(axis=1)

    return np.column_stack([path(90) - path(270), path(0) - path(180), 0 * path(0)]) / 2e-4


def africanus_values(drift):
    """The envelopes are for each row of `drift`, with its baselines seen from each source."""
    listed = dict(wsclean.load(str(FIXTURES / "wsclean.txt")))
    column = {key: np.array(value) for key, value in listed.items() if key != "SpectralIndex"}
    terms = np.array([row + [0] * (3 - len(row)) for row in listed["SpectralIndex"]], dtype=float)
    fluxes = wsclean.spectra(column["I"], terms, column["LogarithmicSI"], column["ReferenceFrequency"], CHANNELS)
    shapes = np.column_stack([column[key] for key in ("MajorAxis", "MinorAxis", "Orientation")])
    envelopes = {}
    for source in np.flatnonzero(column["Type"] == "GAUSSIAN"):
        uvw = projected(drift, SkyCoord(column["Ra"][source], column["Dec"][source], unit="rad"))
        envelopes[str(column["Name"][source])] = gaussian(uvw, CHANNELS, shapes[[source]]).round(9).ravel().tolist()
    indices = np.array([[-0.7, 0.3, -0.1]])
    bases = {base: spectral_model(np.array([2.0]), indices, np.array([1.2e8]), CHANNELS, base=number)[0].tolist()
             for number, base in enumerate(["standard", "log", "log10"])}
    return dict(wsclean=dict(ra=column["Ra"].tolist(), dec=column["Dec"].tolist(), fluxes=fluxes.tolist()),
                envelopes=envelopes, bases=bases)


def positions(coordinates):
    return dict(ra=coordinates.icrs.ra.rad.ravel().tolist(), dec=coordinates.icrs.dec.rad.ravel().tolist())


def projected_pixels():
    """Headers for images of 3 × 2 pixels, and where astropy puts them."""
    base = dict(CRVAL1=200.0, CRVAL2=-35.0, CRPIX1=-1.5, CRPIX2=4.0, CDELT1=-5.0, CDELT2=4.0, RADESYS="ICRS")
    extras = dict(SIN=dict(CROTA2=20.0), TAN=dict(PC1_1=0.9, PC1_2=0.2, PC2_1=-0.1, PC2_2=1.1), ARC=dict(LONPOLE=150.0),
                  STG=dict(RADESYS="FK4", EQUINOX=1950.0), ZEA=dict(CRVAL2=90.0), CAR={}, SFL=dict(CRVAL2=10.0),
                  AIT=dict(CTYPE1="GLON-AIT", CTYPE2="GLAT-AIT", CRVAL2=0.0))
    images = {}
    for code, extra in extras.items():
        cards = {"CTYPE1": f"RA---{code}", "CTYPE2": f"DEC--{code}", **base, **extra}
        rows, columns = np.indices((2, 3))
        images[code] = dict(cards=cards, **positions(WCS(fits.Header(cards)).pixel_to_world(columns, rows)))
    return images


def write_tables():
    table = Table(dict(Name=["a & b", "c"], RAJ2000=[10.5, 350.25] * units.deg, DEJ2000=[-30.5, 45.0] * units.deg,
                       Total_flux=np.array([1500, 250], "f4") * units.mJy, Maj=[2.0, 0.0] * units.arcmin))
    table["PA"] = np.array([30, 0], "i2")
    table.write(FIXTURES / "table.fits", overwrite=True)
    for encoding in ("binary", "binary2"):
        table.write(FIXTURES / f"{encoding}.vot", format="votable", tabledata_format=encoding, overwrite=True)
    temperatures = np.arange(48.0) + 100
    temperatures[5] = healpy.UNSEEN
    healpy.write_map(FIXTURES / "map.fits", temperatures, nest=True, coord="G", column_units="K", overwrite=True, dtype="f8")
    seen = np.flatnonzero(temperatures > 0)[::9]
    longitude, latitude = healpy.pix2ang(2, seen, nest=True, lonlat=True)
    equivalence = units.brightness_temperature(408 * units.MHz, healpy.nside2pixarea(2) * units.sr)
    fluxes = (temperatures[seen] * units.K).to_value(units.Jy, equivalence)
    return dict(fluxes=fluxes.tolist(), **positions(SkyCoord(longitude, latitude, unit="deg", frame="galactic")))


warnings.simplefilter("ignore")
write_fixture(Path("main/science/numerics/fixtures/healpix.json"), healpix_values())
write_maps()
write_fixture(FIXTURES / "astropy.json", dict(images=projected_pixels(), map=write_tables()))
with tempfile.TemporaryDirectory() as scratch:
    runs = {name: run_pyuvsim(sources, Path(scratch)) for name, sources in json.loads((FIXTURES / "cases.json").read_text()).items()}
write_fixture(FIXTURES / "pyuvsim.json", {name: digest_visibilities(uv) for name, uv in runs.items()})
write_fixture(FIXTURES / "africanus.json", africanus_values(runs["a map of one temperature"]))
