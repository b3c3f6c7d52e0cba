"""Comoving distances of the 21 cm line, from astropy.

python scripts/peers/cosmology.py > main/science/spectra/fixtures/cosmology.json
"""

import json

from astropy import constants, units
from astropy.cosmology import LambdaCDM, Planck15, Planck18, WMAP9

LINE = 1420405751.768
CURVED = dict(H0=70, Om0=0.3, Tcmb0=2.7255, Neff=3.046, m_nu=[0, 0, 0.06] * units.eV)
MODELS = {
    "planck15": Planck15,
    "planck18": Planck18,
    "wmap9": WMAP9,
    "open": LambdaCDM(Ode0=0.5, **CURVED),
    "closed": LambdaCDM(Ode0=0.9, **CURVED),
}


def row(name, frequency):
    model, z = MODELS[name], LINE / frequency - 1
    along = (constants.c * (1 + z) ** 2 / model.H(z) / LINE).to_value(units.Mpc)
    return [name, frequency, model.comoving_transverse_distance(z).to_value(units.Mpc), along]


print(json.dumps([row(name, frequency) for name in MODELS for frequency in (5e7, 1.5e8, 1e9)]))
