telescope:
  array_layout: layout.csv
  telescope_config_name: telescope.yaml
sources:
  catalog: catalogue.txt
freq:
  start_freq: 120000000.0
  Nfreqs: 64
  channel_width: 781250.0
time:
  start_time: 2460615.46
  Ntimes: 60
  integration_time: 10.0
corruptions:
  seed: 1
  sefd: 2000
  gain_spread: 0.1
  delay_rms_ns: 10
