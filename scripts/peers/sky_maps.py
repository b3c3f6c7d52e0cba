"""Makes a partial HEALPix map and an image cube in main/tasks/skies/fixtures/, with their components.

    python scripts/peers/sky_maps.py

Run it from the project's root, with bench/peers on PYTHONPATH.
"""

import json
from pathlib import Path

import no_network  # noqa: F401
import healpy
import numpy as np
from astropy import units
from astropy.io import fits
from astropy.wcs import WCS

FIXTURES = Path("main/tasks/skies/fixtures")
random = np.random.default_rng(7)


def partial_map():
    """Each component as [ra, dec, I]."""
    nside, pixels = 16, np.array([0, 5, 700, 1501, 3071])
    values = np.full(healpy.nside2npix(nside), healpy.UNSEEN)
    values[pixels] = random.uniform(10, 500, len(pixels))
    healpy.write_map(
        FIXTURES / "partial.fits", values, nest=True, partial=True, coord="C", dtype=np.float64,
        column_units="K", extra_header=[("FREQ", 150e6)], overwrite=True,
    )
    ra, dec = np.radians(healpy.pix2ang(nside, pixels, nest=True, lonlat=True))
    area = healpy.nside2pixarea(nside) * units.sr
    flux = (values[pixels] * units.K).to_value(units.Jy, units.brightness_temperature(150 * units.MHz, area))
    return np.column_stack([ra, dec, flux]).tolist()


def cube():
    """Each component as [ra, dec], then [frequency, I, Q, U, V] in order of frequency."""
    wcs = WCS(naxis=4)
    wcs.wcs.ctype = ["RA---SIN", "DEC--SIN", "FREQ", "STOKES"]
    wcs.wcs.cunit = ["deg", "deg", "Hz", ""]
    wcs.wcs.crval = [50.67, -37.2, 150e6, 1]
    wcs.wcs.crpix = [2, 1, 2, 1]
    wcs.wcs.radesys = "ICRS"
    steps = np.array([-0.5, 0.5, -20e6, 1])
    data = random.uniform(0.1, 2, (4, 3, 2, 2)).astype(np.float32)
    # astropy writes the steps as CDELT, or as a PC matrix if the WCS has a CD one.
    for name, form in [("cube.fits", "cdelt"), ("cube-matrix.fits", "cd")]:
        own = wcs.deepcopy()
        setattr(own.wcs, form, steps if form == "cdelt" else np.diag(steps))
        header = own.to_header()
        header["BUNIT"] = "Jy/pixel"
        fits.writeto(FIXTURES / name, data, header, overwrite=True)
    wcs = WCS(fits.getheader(FIXTURES / "cube-matrix.fits"))
    components = []
    for row, column in np.ndindex(2, 2):
        ra, dec, hertz, _ = wcs.pixel_to_world_values(column, row, np.arange(3), 0)
        entries = np.column_stack([hertz, data[:, :, row, column].T])[np.argsort(hertz)]
        components.append([np.radians(ra[0]), np.radians(dec[0]), *entries.ravel()])
    return components


(FIXTURES / "maps.json").write_text(json.dumps({"partial": partial_map(), "cube": cube()}) + "\n")
