"""Writes, with astropy, a FITS file that has every kind of image and column.

    python scripts/peers/fits.py
"""

from pathlib import Path

import numpy as np
from astropy.io import fits

PATH = Path(__file__).parents[2] / "main/formats/fits/fixtures/astropy.fits"
TYPES = {8: "u1", 16: "i2", 32: "i4", 64: "i8", -32: "f4", -64: "f8"}

primary = fits.PrimaryHDU()
primary.header["HIERARCH a long name"] = "it's " * 40
primary.header.add_history("first")
primary.header.add_history("second")
images = [fits.ImageHDU(np.arange(24, dtype=kind).reshape(2, 3, 4), name=f"BITPIX{bits}") for bits, kind in TYPES.items()]
scaled = fits.ImageHDU(np.array([1, -99, 3], dtype="i2"), name="SCALED")
scaled.header.update(BSCALE=0.5, BZERO=10, BLANK=-99)
unsigned = fits.ImageHDU(np.array([1, 4e9], dtype="u4"), name="UNSIGNED")

bits = np.eye(3, 10, dtype=bool)
bits[1, 9] = True
ragged = np.array([[1], [], [2, 3, 4]], dtype=object)
binary = [
    fits.Column("L", "L", array=[True, False, True]),
    fits.Column("X", "10X", array=bits),
    fits.Column("A", "6A", array=["one", "", "three"]),
    *[fits.Column(kind, kind, array=[1, 2, 100]) for kind in "BIJKED"],
    *[fits.Column(kind, kind, array=[1 + 2j, 3 - 4j, 0.5j]) for kind in "CM"],
    fits.Column("unsigned", "I", bzero=32768, array=np.array([0, 40000, 65535], dtype="u2")),
    fits.Column("holes", "J", null=-1, array=[1, -1, 3]),
    fits.Column("matrix", "6E", dim="(3,2)", array=np.arange(18).reshape(3, 2, 3)),
    fits.Column("P", "PJ()", array=ragged),
    fits.Column("Q", "QD()", array=ragged),
]
text = [fits.Column("name", "A4", array=["a", "bc"]), fits.Column("flux", "D12.4", array=[1.5, -2e-3])]
tables = [fits.BinTableHDU.from_columns(binary, name="BINARY"), fits.TableHDU.from_columns(text, name="ASCII")]

PATH.parent.mkdir(exist_ok=True)
fits.HDUList([primary, *images, scaled, unsigned, *tables]).writeto(PATH, overwrite=True)
