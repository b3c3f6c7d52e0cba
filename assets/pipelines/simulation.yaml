# One simulation, spread over many jobs. Describe it in obsparam.yaml, beside this file.
# Check it with: fringeworks run THIS_FILE --dry-run
description: Simulate an observation in parts, by time or frequency, then merge and corrupt them

variables:
  obsparam: obsparam.yaml
  products: products
  # time or frequency. There must be at least as many times, or channels, as parts.
  split: time
  precision: single

steps:
  # The sky alone. These files are deleted once they are merged.
  sky:
    task: simulate
    parts: 4
    intermediate: true
    resources: { threads: 1, memory: 2GB }
    with:
      obsparam: $obsparam
      split: $split
      part: $part
      parts: $parts
      precision: $precision
      output: $products/parts/sky_$part.uvh5

  # What one simulation would have written, with the obsparam's corruptions.
  merged:
    task: simulate
    with:
      obsparam: $obsparam
      merge: $sky
      precision: $precision
      output: $products/simulated.uvh5
      # Remove this line if the obsparam has no corruptions.
      true_gains: $products/true_gains.calfits
