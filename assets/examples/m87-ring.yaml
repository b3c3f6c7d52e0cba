# fringeworks fit m87-ring.yaml SR1_M87_2017_101_lo_hops_netcal_StokesI.uvfits -o ring
title: M87* as an m-ring and a Gaussian

parameters:
  diameterUas: { prior: { uniform: [20, 80] }, unit: uas }
  widthUas: { prior: { uniform: [1, 40] }, unit: uas } # FWHM
  # The ring's brightness is 1 + 2 Σ Re(βₘ exp(imφ)), with φ from north through east.
  betaReal: { prior: { uniform: [-0.5, 0.5] }, count: 2 }
  betaImaginary: { prior: { uniform: [-0.5, 0.5] }, count: 2 }
  # Closures know neither the total flux nor the position, so the ring sets both.
  gaussianFlux: { prior: { uniform: [0, 3] } }
  gaussianMajorUas: { prior: { uniform: [10, 200] }, unit: uas }
  gaussianMinorUas: { prior: { uniform: [10, 200] }, unit: uas }
  gaussianAngleDeg: { prior: { uniformAngle: [0, 180] }, unit: deg }
  gaussianEastUas: { prior: { uniform: [-80, 80] }, unit: uas }
  gaussianNorthUas: { prior: { uniform: [-80, 80] }, unit: uas }

sky:
  - kind: m-ring
    diameter: diameterUas
    real: betaReal
    imaginary: betaImaginary
    modifiers:
      - { kind: smooth, fwhm: widthUas }
  - kind: elliptical-gaussian
    major: gaussianMajorUas
    minor: gaussianMinorUas
    angle: gaussianAngleDeg
    modifiers:
      - { kind: shift, x: gaussianEastUas, y: gaussianNorthUas }
      - { kind: scale, flux: gaussianFlux }

derived:
  peakDiameterUas: { ringPeak: [diameterUas, widthUas] }

data:
  products: [closurePhases, logClosureAmplitudes]
  average: scan
  uvMin: 0.1 Glambda # Baselines within a site see the jet, which is not in the model.
  minSnr: 3
  noiseFraction: 2%
