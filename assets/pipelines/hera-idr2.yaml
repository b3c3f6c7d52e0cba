# The reduction of HERA Memo 45 (Dillon et al., H1C IDR 2.1), from raw drift scans to data binned in LST.
# Check it with: fringeworks run THIS_FILE --dry-run
description: Calibrate, flag, smooth, filter and bin nights of a redundant array, as HERA Memo 45 does

files: raw/$night/$file.uvh5

variables:
  # Calibrated or simulated visibilities that cover the nights' sidereal times.
  model: model/*.uvh5
  products: products
  stem: $products/$night/$file
  # By night, such as "2458098: 0,2,50x". A list in bad_antennas/NIGHT.txt is added to these.
  bad_antennas:
    default:
  # Channels to flag at each end of the band.
  band_edges: 50
  # Flag while the Sun is above this elevation, in degrees.
  sun_above: 0
  # The antenna of zero phase. It must be the same in every file; the memo's is 53.
  reference_antenna:
  # The memo's is clean. On a narrow band, or one with unflagged edges, dpss does better.
  filter: clean
  # Set this to $raw to keep cable reflections through the smoothing. The memo loses them.
  reflections_from:
  bin_seconds: 21.475

steps:
  # Dead and cross-polarized antennas, file by file.
  antenna-metrics:
    task: antenna-health
    per: file
    with:
      inputs: $raw
      bad_antennas: $bad_antennas
      flags: { of: bad_antennas/$night.txt, optional: true }
      output: $stem.bad_antennas.txt

  # Section 5.1: firstcal, then omnical.
  omnical:
    task: redcal
    per: file
    with:
      inputs: $raw
      exclude_antennas: $bad_antennas
      flags: [$antenna-metrics, { of: bad_antennas/$night.txt, optional: true }]
      firstcal: $stem.first.calfits
      output: $stem.omni.calfits
      visibilities: $stem.vis.uvh5
      crosstalk: $stem.xtalk.uvh5
      metrics: $stem.omni_metrics.json

  # Section 5.2: the degeneracies of omnical, from the model.
  abscal:
    task: abscal
    per: file
    with:
      inputs: $raw
      gains: $omnical
      model: $model
      reference_antenna: $reference_antenna
      sun_above: $sun_above
      output: $stem.abs.calfits

  calibrated:
    task: apply-cal
    per: file
    intermediate: true
    with:
      inputs: $raw
      gains: $abscal
      band_edges: $band_edges
      output: $stem.OC.uvh5

  # Section 5.3: outliers in the gains, their χ² and omnical's visibilities…
  cal-xrfi:
    task: flag
    per: night
    with:
      inputs: $omnical.visibilities
      gains: $abscal
      search: [visibilities, gains, chi2]
      keep: broadcast
      flag_type: waterfall
      output: $products/$night/cal_xrfi.flags.h5

  # …and then in the data, once their smooth part is gone.
  residuals:
    task: delay-filter
    per: file
    intermediate: true
    with:
      inputs: $calibrated
      flags: $cal-xrfi
      method: $filter
      output: $stem.OCD.uvh5

  delay-xrfi:
    task: flag
    per: night
    with:
      inputs: $residuals
      keep: broadcast
      flag_type: waterfall
      output: $products/$night/delay_xrfi.flags.h5

  flagged:
    task: apply-flags
    per: file
    with:
      inputs: $calibrated
      flags: $delay-xrfi
      output: $stem.OCR.uvh5

  # Section 5.4: a night's gains, smoothed over 30 minutes and 10 MHz.
  smooth-cal:
    task: smooth-cal
    per: night
    with:
      inputs: $abscal
      flags: $delay-xrfi
      method: $filter
      time_scale: 1800
      frequency_scale: 10e6
      autos: $reflections_from
      reference_antenna: $reference_antenna
      output: $products/$night/smooth_abs.calfits

  smoothed:
    task: apply-cal
    per: file
    after: abscal
    with:
      inputs: $raw
      gains: $smooth-cal
      flags: $delay-xrfi
      band_edges: $band_edges
      output: $stem.OCRS.uvh5

  # Section 5.5: the delays within the horizon and 15 ns beyond it are removed.
  filtered:
    task: delay-filter
    per: file
    with:
      inputs: $smoothed
      method: $filter
      standoff_ns: 15
      output: $stem.OCRSD.uvh5

  # Section 5.6: with foregrounds and without, in one, two and three groups of nights.
  # With fewer than three nights, lower "parts" to their number.
  binned:
    task: lstbin
    parts: 3
    with:
      inputs: $smoothed
      groups: $part
      bin_seconds: $bin_seconds
      output: $products/LSTBIN/groups_$part/LST.OCRSL.uvh5
      std: $products/LSTBIN/groups_$part/STD.OCRSL.uvh5

  binned-filtered:
    task: lstbin
    parts: 3
    with:
      inputs: $filtered
      groups: $part
      bin_seconds: $bin_seconds
      output: $products/LSTBIN/groups_$part/LST.OCRSDL.uvh5
      std: $products/LSTBIN/groups_$part/STD.OCRSDL.uvh5
