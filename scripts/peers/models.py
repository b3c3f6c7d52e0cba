"""Source models, FITS images and CLEAN components as eht-imaging has them, and SciPy's Bessel functions.

    python scripts/peers/models.py
"""

import json
from pathlib import Path

import offline  # noqa: F401
import ehtim as eh
import numpy as np
from astropy.io import fits
from scipy.special import jv

np.complex_ = np.complex128  # eht-imaging's m-rings use the name that NumPy 2 dropped.

MAIN = Path(__file__).parents[2] / "main"
UAS = eh.RADPERUAS
U = np.array([0, 1.1, -2.3, 3.9, 0.4, -6.2, 7.7]) * 1e9
V = np.array([0, 0.7, 3.1, -1.2, -5.5, -2.0, 3.3]) * 1e9
PLACE = dict(F0=0.7, x0=6 * UAS, y0=-4 * UAS)
BETAS = [-0.2 + 0.15j, 0.05 - 0.1j, 0.03j]


def pairs(values):
    return np.column_stack([values.real, values.imag]).ravel().tolist()


def save(path, values):
    (MAIN / path).write_text(json.dumps(values) + "\n")


new = eh.model.Model
models = {
    "gaussian": new().add_gauss(FWHM_maj=40 * UAS, FWHM_min=20 * UAS, PA=0.5, **PLACE),
    "disk": new().add_disk(d=45 * UAS, **PLACE),
    "crescent": new().add_crescent(d=50 * UAS, fr=0.6, fo=0.5, ff=0.1, phi=0.8, **PLACE),
    "mRing": new().add_thick_mring(d=42 * UAS, alpha=16 * UAS, beta_list=BETAS, **PLACE),
    "stretched": new().add_stretched_ring(d=42 * UAS, stretch=1.4, stretch_PA=0.6, **PLACE),
    "polarized": new().add_circ_gauss(
        FWHM=25 * UAS, pol_frac=0.3, pol_evpa=0.4, cpol_frac=-0.1, **PLACE
    ),
}
ring = models["mRing"]
save(
    "science/models/fixtures/ehtim.json",
    {
        "u": U.tolist(),
        "v": V.tolist(),
        "models": {name: pairs(model.sample_uv(U, V)) for name, model in models.items()},
        "coherencies": [
            pairs(models["polarized"].sample_uv(U, V, pol=pol)) for pol in ["RR", "RL", "LR", "LL"]
        ],
    },
)

image = models["polarized"].add_gauss(F0=0.4, FWHM_maj=40 * UAS, FWHM_min=20 * UAS, PA=0.5)
image = image.make_image(120 * UAS, 18)
image.ra, image.dec, image.rf, image.source, image.mjd = 12.5, 12.4, 227e9, "M87", 57854
image.pulse = eh.observing.pulses.trianglePulse2D
image.save_fits(str(MAIN / "formats/intensity-map/fixtures/ehtim.fits"))
sampled = image.sample_uv(np.column_stack([U, V]), ttype="direct")
save(
    "formats/intensity-map/fixtures/ehtim.json",
    {"u": U.tolist(), "v": V.tolist(), "stokes": [pairs(values) for values in sampled]},
)

# A restored image as AIPS writes it, with east to the left and the beam in its history.
cell = 4 * UAS / eh.DEGREE
header = fits.Header()
for axis, (kind, value, step, pixel) in enumerate(
    [("RA---SIN", 187.7, -cell, 12), ("DEC--SIN", 12.4, cell, 13), ("FREQ", 43e9, 1e6, 1), ("STOKES", 1, 1, 1)], 1
):
    header.update({f"CTYPE{axis}": kind, f"CRVAL{axis}": value, f"CDELT{axis}": step, f"CRPIX{axis}": pixel})
header["BUNIT"] = "JY/BEAM"
header["HISTORY"] = f"AIPS   CLEAN BMAJ= {5 * cell:.8E} BMIN= {3 * cell:.8E} BPA= 30.00"
rows = np.array([[1.0, 0, 0], [0.5, 3, 2], [-0.1, -2, 4]])
north, east = np.mgrid[-12:12, 11:-13:-1]
pixels = np.zeros((1, 1, 24, 24), np.float32)
for flux, x, y in rows:
    along = (east - x) * np.sin(np.pi / 6) + (north - y) * np.cos(np.pi / 6)
    across = (east - x) * np.cos(np.pi / 6) - (north - y) * np.sin(np.pi / 6)
    pixels[0, 0] += flux * np.exp(-4 * np.log(2) * ((along / 5) ** 2 + (across / 3) ** 2))
columns = zip(["FLUX", "DELTAX", "DELTAY"], (rows * [1, cell, cell]).T)
table = fits.BinTableHDU.from_columns(
    [fits.Column(name, "1E", array=values) for name, values in columns], name="AIPS CC"
)
path = MAIN / "formats/clean-components/fixtures/restored.fits"
fits.HDUList([fits.PrimaryHDU(pixels, header), table]).writeto(path, overwrite=True)
gridded = eh.image.load_fits(str(path), aipscc=True).imarr()[::-1]
save(
    "formats/clean-components/fixtures/ehtim.json",
    [[int(at), float(gridded.ravel()[at])] for at in np.flatnonzero(gridded)],
)

Z = np.array([1e-3, 0.06, 1, 2.404825557695773, 7.3, 19.9, 33.0625, 63.99, 64.01, 150, 2e4])
ORDERS = [0, 1, 2, 5, 16, 33]
save(
    "science/numerics/fixtures/bessel.json",
    {"z": Z.tolist(), "orders": ORDERS, "values": [jv(order, Z).tolist() for order in ORDERS]},
)
