"""Noisy power laws under a beam, as codex-africanus fits them.

python scripts/peers/spectral_indices.py > main/science/sources/fixtures/africanus.json
"""

import json

import offline  # noqa: F401
import numpy as np
from africanus.model.spi import fit_spi_components

random = np.random.default_rng(9)
frequencies = np.linspace(0.9e9, 1.7e9, 6)
ratio = frequencies / 1.2e9
noise = random.uniform(0.02, 0.1, 6)
beam = np.exp(-random.uniform(0, 0.6, (8, 1)) * ratio**2).round(4)
truth = random.uniform(1, 5, (8, 1)) * ratio ** random.uniform(-2, 1.5, (8, 1))
fluxes = (beam * truth + noise * random.normal(size=beam.shape)).round(4)
weights = (noise**-2).round(1)
fits = fit_spi_components(fluxes, weights, frequencies, 1.2e9, beam=beam, tol=1e-12)
arrays = dict(frequencies=frequencies, weights=weights, beam=beam, fluxes=fluxes, fits=fits.T)
print(json.dumps({name: array.tolist() for name, array in arrays.items()}))
