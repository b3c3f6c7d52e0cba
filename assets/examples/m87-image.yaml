# fringeworks fit m87-image.yaml SR1_M87_2017_101_lo_hops_netcal_StokesI.uvfits -o image
title: M87* as a 32 × 32 image, with station gains

parameters:
  fluxJy: { prior: { uniform: [0.3, 0.9] }, unit: Jy }
  # Smooth fluctuations about a plain Gaussian. Nothing here suggests a ring.
  pixels:
    field:
      columns: 32
      rows: 32
      order: 2
      correlationLength: { fixed: 3 }
      sd: { fixed: 0.6 }
      fieldOfView: 100 uas
      mean: { kind: gaussian, fwhm: 40 uas }
      # Free phases lose the position. Held any more loosely, the image drifts and every phase with it.
      centroidSd: 0.05

sky:
  - kind: raster
    columns: 32
    rows: 32
    fieldOfView: 100 uas
    fluxes: pixels
    modifiers:
      - { kind: scale, flux: fluxJy }

data:
  products: [visibilities]
  average: scan
  uvMin: 0.1 Glambda # Baselines within a site see the jet, which lies outside the image.
  minSnr: 3
  noiseFraction: 2%

instrument:
  terms:
    - kind: gain
      logAmplitude:
        per: scan
        prior: { normal: [0, 0.1] }
        stations:
          LM: { prior: { normal: [0, 0.3] } } # It pointed poorly in 2017.
      phase:
        per: scan
        prior: { uniformAngle: [] }
        reference: sefd

image: { fieldOfView: 100 uas, pixels: 64 }

# Enough for the image, flux and gain amplitudes. The phases need more --draws: watch R-hat.
sampling: { chains: 4, warmup: 250, draws: 400, maxTreeDepth: 7, starts: 4, maxIterations: 1500 }
