"""Expected values for imaging: images.py VLA.ms, from the project's folder. It needs wsclean.

The Measurement Set is pyuvdata's day2_TDEM0003_10s_norx_1src_1spw.ms.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from astropy.io import fits
from astropy.wcs import WCS

# WSClean counts uniform weights on its padded grid, and by default trims the largest.
WSCLEAN = "wsclean -j 1 -use-wgridder -no-small-inversion -padding 1 -weighting-rank-filter 0 -size 256 256 -scale 0.4asec"


def wsclean_pixels(path):
    """For each weighting, the peak and some other pixels, as [number, value]."""
    expected = {}
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(path, f"{folder}/in.ms", copy_function=shutil.copyfile)
        for weight in ["natural", "uniform", "briggs 0"]:
            subprocess.run(f"{WSCLEAN} -weight {weight} in.ms".split(), cwd=folder, check=True, capture_output=True)
            pixels = fits.getdata(f"{folder}/wsclean-dirty.fits").ravel()
            chosen = [pixels.argmax(), *range(0, pixels.size, 5001)]
            expected[weight.split()[0]] = [[int(at), float(f"{pixels[at]:.5g}")] for at in chosen]
    return expected


def projections():
    """Headers, each with the ICRS positions of two pixels."""
    cases = [(code, {}) for code in "SIN TAN ARC STG ZEA CAR SFL AIT NCP".split()] + [
        ("SIN", {"PV2_1": 0.2, "PV2_2": -0.1, "RADESYS": "FK5", "EQUINOX": 1975.0}),
        ("TAN", {"CROTA2": 30.0, "LONPOLE": 170.0, "RADESYS": "FK4", "EQUINOX": 1950.0}),
        ("CAR", {"CTYPE1": "GLON-CAR", "CTYPE2": "GLAT-CAR"}),
    ]
    for code, more in cases:
        cards = {"CTYPE1": f"RA---{code}", "CTYPE2": f"DEC--{code}", "CRVAL1": 355.0, "CRVAL2": -40.0}
        cards |= {"CRPIX1": 3.0, "CRPIX2": 2.5, "CDELT1": -4.0, "CDELT2": 5.0} | more
        sky = WCS(fits.Header(cards)).pixel_to_world([0, 5], [0, 3]).icrs
        yield {"cards": cards, "corners": np.transpose([sky.ra.rad, sky.dec.rad]).round(11).tolist()}


Path("main/tasks/imaging/fixtures/wsclean.json").write_text(json.dumps(wsclean_pixels(sys.argv[1])))
Path("main/formats/fits-image/fixtures/astropy.json").write_text(json.dumps(list(projections())))
