# fringeworks fit m87-ring.yaml SR1_M87_2017_101_lo_hops_netcal_StokesI.uvfits -o ring
title: M87* as an m-ring and a Gaussian

parameters:
  diameterUas: { prior: { uniform: [20, 80] }, unit: uas }
  widthUas: { prior: { uniform: [1, 40] }, unit: uas } # FWHM
  # The ring's brightness is 1 + 2 Σ Re(βₘ exp(imφ)), with φ from north through east.
  # It is brighter in the south where betaReal[0] is below zero.
  betaReal: { prior: { uniform: [-0.5, 0.5] }, count: 4 }
  betaImaginary: { prior: { uniform: [-0.5, 0.5] }, count: 4 }
  # Closures do not measure the total flux, so this is relative to the ring's.
  gaussianFlux: { prior: { uniform: [0, 3] } }
  gaussianFwhmUas: { prior: { uniform: [10, 200] }, unit: uas }

sky:
  - kind: m-ring
    diameter: diameterUas
    real: betaReal
    imaginary: betaImaginary
    modifiers:
      - { kind: smooth, fwhm: widthUas }
  - kind: gaussian
    fwhm: gaussianFwhmUas
    modifiers:
      - { kind: scale, flux: gaussianFlux }

derived:
  peakDiameterUas: { ringPeak: [diameterUas, widthUas] }

data:
  products: [closurePhases, logClosureAmplitudes]
  average: scan
  uvMin: 0.1 Glambda # Baselines within a site see the jet, which is not in the model.
  minSnr: 3
  noiseFraction: 2% # For errors that do not close, such as leakage.

sampling: { targetAcceptance: 0.95 }
